"""The two published features: they import, they pass, and the shipped scenarios leave nothing of them out."""

import io
import re

import pytest

from etcs_orchestrator.importer import read_document
from etcs_orchestrator.scenario.catalogue import builtin
from etcs_orchestrator.scenario.checks import UNCHANGED, MessageCheck
from etcs_orchestrator.scenario.plan import plan
from etcs_orchestrator.text.names import LEVEL_SYMBOL
from tests.importer.documents import FEATURES, as_word, blocks_of, content, imported, published, run, variants


@pytest.fixture(scope="module")
def cases():
    return {case.id: case for feature in FEATURES for case in read_document(published(feature))}


def only(feature, number):
    text = published(feature).read_text(encoding="utf-8")
    return re.search(rf"Test case {number}\n.*?(?=Test case \d|\Z)", text, re.DOTALL)[0]


@pytest.mark.slow
def test_every_case_is_understood_and_passes(cases):
    assert len(cases) == 68
    assert [case.id for case in cases.values() if case.unresolved] == []
    # One run of each, taken in turn so that all the modes come up.
    runs = [variants(case) for case in cases.values()]
    results = run([own[index % len(own)] for index, own in enumerate(runs)])
    assert len(results) == 68
    assert [(result.id, result.failure) for result in results if result.verdict != "pass"] == []


@pytest.mark.parametrize(
    ("case", "reading"),
    [
        ("4080424.2", "lacks its packet 0/1"),
        ("4080424.3", "read as the radio session"),
        ("4080424.8", "read as once"),
        ("4080424.10", "read as PT"),
        ("4080424.11", "no end level; read as L2"),
        ("4080424.12", "read as OS/SH/LS"),
        ("5100400.15", "read as LE08"),
        ("5100400.44", "starting level L2"),
        ("5100400.49", "read as LE15"),
        ("5100400.51", "read as LE11/LE13/LE15"),
    ],
)
def test_known_misprints_are_warned_about(cases, case, reading):
    assert any(reading in warning.text for warning in cases[case].warnings)


@pytest.mark.parametrize(
    ("feature", "number", "old", "new"),
    [
        ("5100400", 1, "0000 1010", "0000 0110"),
        ("5100400", 1, "Bit08=0", "Bit08=1"),
        ("5100400", 2, "five seconds", "ten seconds"),
        ("5100400", 3, "M_BRAKE_COMMAND_STATE=1", "M_BRAKE_COMMAND_STATE=0"),
        ("5100400", 51, "NOT The Level symbol", "The Level symbol"),
        ("4080424", 3, "Q_EMERGENCYSTOP=<0|1>", "Q_EMERGENCYSTOP=3"),
        ("4080424", 9, "M_LEVELTR=2", "M_LEVELTR=4"),
    ],
)
def test_a_changed_value_turns_the_verdict(tmp_path, feature, number, old, new):
    (case,) = imported(tmp_path, only(feature, number).replace(old, new))
    assert run(variants(case)[:1])[0].verdict == "fail"


@pytest.mark.slow
@pytest.mark.parametrize("feature", FEATURES)
def test_renumbered_and_saved_in_word_it_imports_alike(tmp_path, cases, feature):
    text = published(feature).read_text(encoding="utf-8").replace(feature, "7770100")
    text = re.sub(
        r"(Test case |Test Case of Feature\n\t[^\t]*\t)(\d+)", lambda m: f"{m[1]}{900 - int(m[2])}", text
    )
    as_word(blocks_of(text)).save(data := io.BytesIO())
    again = imported(tmp_path, data.getvalue())
    before = [case for case in cases.values() if case.id.startswith(feature)]
    assert [case.id for case in again] == [f"7770100.{899 - index}" for index in range(len(before))]
    assert [lines[1:] for lines in content(again)] == [lines[1:] for lines in content(before)]


def message_facts(check):
    yield from (f"{name}={bit}" for name, bit in check.symbols.items())
    for prefix, pattern in (("", check.pattern), ("carries ", check.carries)):
        if pattern:
            yield from (f"{prefix}message {number}" for number in pattern.messages)
            yield from (f"{prefix}{condition}" for condition in pattern.conditions())
            yield from re.findall(r"packet \d+(?: or \d+)*", str(pattern))


def facts(role, checks, variant):
    """Each subject with each value that is asked of it, however a scenario spells them."""
    for check in checks:
        name, given = check.subject, getattr(check, check.subject)
        if isinstance(given, MessageCheck):
            found = list(message_facts(given))
        elif name in ("mode", "level"):
            found = [getattr(variant, name) if one == UNCHANGED else one for one in given]
        elif isinstance(given, str):
            found = [] if name == "not_observable" else [given]
        else:
            fields = given if isinstance(given, dict) else given.model_dump(exclude_defaults=True)
            found = [f"{k} {one}" for k, v in fields.items() for one in (v if isinstance(v, list) else [v])]
        yield from ((role, name, fact) for fact in found)


def actions(parts):
    for action in (action for part in parts for action in part.do):
        given = getattr(action, action.kind)
        yield "do", action.kind, given if isinstance(given, str) else getattr(given, "message", None)
        yield from (("do", action.kind, packet["packet"]) for packet in getattr(given, "packets", ()))


def demands(variant):
    made = plan(variant)
    found = {("end", *fact) for fact in facts("is", made.body.end, variant)}
    found |= {("start", *fact) for fact in facts("is", made.start.check, variant)}
    # The engine's own check of the starting level takes in its symbol.
    found.add(("start", "is", "dmi", f"shown {LEVEL_SYMBOL[made.level]}"))
    found |= {("start", "route", *made.route)} | {("control", *fact) for fact in actions(made.body.control)}
    for role in ("never", "always"):
        found |= {(role, *fact) for fact in facts(role, getattr(made.body, role), variant)}
    for step in made.body.steps:
        found |= {(step.step, *fact) for fact in actions([step])}
        for role in ("expect", "expect_no", "expect_still"):
            found |= {(step.step, *fact) for fact in facts(role, getattr(step, role), variant)}
    waived = {step.step for step in made.body.steps if any(other.waive for other in step.instead)}
    return found, {step.step for step in made.body.steps}, waived


def pooled(demanded):
    """It is all one in which step an absence is watched, as long as it is."""
    return {("absent", *fact[2:]) if fact[1] in ("expect_no", "never") else fact for fact in demanded}


@pytest.mark.slow
def test_the_shipped_and_the_imported_scenarios_ask_the_same(cases):
    shipped = {one.id: one for one in builtin() if one.id.startswith(FEATURES)}
    assert shipped.keys() == cases.keys()
    not_shipped, not_imported = set(), set()
    for name, case in cases.items():
        ours, theirs = ({one.id: one for one in runs} for runs in (shipped[name].variants(), variants(case)))
        assert ours.keys() == theirs.keys()
        for run_id, variant in theirs.items():
            (asked, steps, waived), (checked, our_steps, our_waived) = demands(variant), demands(ours[run_id])
            assert (our_steps, our_waived) == (steps, waived), run_id
            # Where a later step is about the record of the mode, the shipped case watches the mode there.
            moved = {fact for fact in asked if fact[2] == "mode" and pooled({fact}) <= pooled(checked)}
            not_shipped |= {(name, *fact) for fact in asked - checked - moved}
            not_imported |= {(name, *fact) for fact in pooled(checked) - pooled(asked)}
    assert (not_shipped, not_imported) == (set(), set())
