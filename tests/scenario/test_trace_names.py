"""Each run has a trace file of its own, under a name that Linux, macOS and Windows all allow."""

import random

import pytest

from etcs_orchestrator.scenario.catalogue import builtin, parse_scenario


def names(case, alternatives="{}"):
    text = (
        f"id: '{case}'\ntitle: T\ncombinations: {{L0: [SB]}}\nalternatives: {alternatives}\n"
        "steps:\n  - {step: 1, wait: 1 s, expect_no: {dmi: {shown: MO11}}}\n"
    )
    return [variant.trace_name for variant in parse_scenario(text, "case.yaml").variants()]


def are_distinct(found):
    return len({name.lower() for name in found}) == len(found)


@pytest.mark.parametrize("other", ["x_b-y", "X_B-Y"])
def test_only_the_runs_that_would_share_a_file_get_another_name(other):
    found = names("t", f"{{a: [x, {other}], b: [y_b-z, z]}}")
    assert are_distinct(found)
    assert found[1:3] == ["t_L0-SB_a-x_b-z.jsonl", f"t_L0-SB_a-{other}_b-y_b-z.jsonl"]


def test_two_cases_never_share_a_file():
    longer = names("t_l0-sb_a-x")
    assert longer == ["t_l0-sb_a-x_L0-SB.jsonl"]
    assert are_distinct(names("t", "{a: [x_L0-SB]}") + longer)


def test_random_words_never_share_a_file():
    rng = random.Random(0)

    def words(count):
        pieces = ["_a-x", "_b-x", "_L0-SB"]
        return sorted({"x" + "".join(rng.choices(pieces, k=rng.randrange(3))) for _ in range(count)})

    found = [name for case in words(40) for name in names(case, {"a": words(9), "b": words(9)})]
    found += [name for case in words(40) for name in names(case)]
    assert len(found) > 200
    assert are_distinct(found)


@pytest.mark.parametrize("case", ["aux.1", "CON.x", "nul.2.3", "com1.a", "Lpt9.b", "prn.0"])
def test_no_name_is_a_device_of_windows(case):
    (name,) = names(case)
    assert name.partition(".")[0].upper() not in ("AUX", "CON", "NUL", "COM1", "LPT9", "PRN")


def test_long_names_fit_a_file_system():
    found = names("t", {name * 60: ["x" * 63 + "1", "x" * 63 + "2"] for name in "ab"})
    assert are_distinct(found)
    assert max(map(len, found)) <= 255


def test_the_catalogue_keeps_its_plain_names():
    assert not [each.id for case in builtin() for each in case.variants() if "~" in each.trace_name]
    assert names("aux") + names("console.1") == ["aux_L0-SB.jsonl", "console.1_L0-SB.jsonl"]
