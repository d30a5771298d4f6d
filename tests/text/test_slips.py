"""Every kind of file, as people type it: read rightly, or named with its place."""

import copy
import pickle
from contextlib import suppress
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pydantic import TypeAdapter, ValidationError

from etcs_orchestrator.bench.config import load_lab
from etcs_orchestrator.curves import read_case
from etcs_orchestrator.scenario import messages
from etcs_orchestrator.scenario.catalogue import parse_scenario, read_scenario
from etcs_orchestrator.scenario.filling import Setting
from etcs_orchestrator.scenario.line_table import parse_table
from etcs_orchestrator.scenario.plan import plan
from etcs_orchestrator.scenario.profile import parse_profile
from etcs_orchestrator.scenario.shelf import shipped_folder
from etcs_orchestrator.text import slips, yamlfile
from etcs_orchestrator.text.doubts import doubts
from etcs_orchestrator.text.errors import InputError
from etcs_orchestrator.text.notices import collected
from etcs_orchestrator.text.quantities import quantity

EXAMPLES = Path(__file__).parents[2] / "examples"
SCENARIO = """id: mine
title: The request is shown
combinations:
  L0: [UN]
start:
  entered_from: L1
steps:
  - {step: 1, expect: {dmi: {shown: ack L0}, within: 1.5 s}}
"""
CURVES = (EXAMPLES / "curves.yaml").read_text(encoding="utf-8")
TABLE = (EXAMPLES / "table.csv").read_text(encoding="utf-8")
QUICK = settings(max_examples=100, deadline=None, derandomize=True)


def read(text):
    with collected() as notices:
        return yamlfile.parse(text, "t").data, notices


def refusal(reader, *arguments):
    with collected(), pytest.raises(InputError) as raised:
        reader(*arguments)
    return str(raised.value)


def validate(text):
    parse_scenario(text, "t").validate()


def saved(folder, text, name="t.yaml"):
    (folder / name).write_text(text, encoding="utf-8")
    return folder / name


@pytest.mark.parametrize("space", "\xa0\u2007\u2009\u202f\u3000")
@pytest.mark.parametrize("where", ["\n  ", ": ", ", ", "- "])
def test_any_space_between_values_is_a_space(space, where):
    assert read(SCENARIO.replace(where, where.replace(" ", space))) == read(SCENARIO)


@pytest.mark.parametrize(
    "line_end", ["\xa0\n", "\n\t\n", "\n\t# so\n", "\n\xa0#so\n", "\u200b\n", "\n\ufeff", "\n\u200e"]
)
def test_what_nobody_sees_at_the_end_of_a_line_is_ignored(line_end):
    assert read(SCENARIO.replace("\n", line_end)) == read(SCENARIO)


@pytest.mark.parametrize(
    ("written", "title"),
    [
        ("5\xa0s late", "5\xa0s late"),
        ("Niveau\xa00\xa0:\xa0demande", "Niveau\xa00\xa0:\xa0demande"),
        ("Build\xa0#4", "Build\xa0#4"),
        ('"\xa0a\u200bb"', "\xa0a\u200bb"),
        ("👩\u200d🔧", "👩\u200d🔧"),
        ("|\n  a\xa0b\n  \t\n  c", "a\xa0b\n\t\nc\n"),
        (">-\n\xa0\xa0a\n\xa0\xa0b", "a b"),
        ("“Start” and “Stop”", "“Start” and “Stop”"),
        ("Late  # 3 s are too few", "Late"),
        ("Late\t# by far", "Late"),
        ("R&D! Late", "R&D! Late"),
        ("'&c. ! late'", "&c. ! late"),
        ("'Build #4: late'", "Build #4: late"),
    ],
)
def test_a_text_keeps_its_own_characters_without_a_notice(written, title):
    assert read(f"title: {written}\nid: a\n") == ({"title": title, "id": "a"}, [])


@pytest.mark.parametrize(
    ("written", "data"),
    [
        ("{Ts1: 1,5 s, Ts10: 5 s}", {"Ts1": "1,5 s", "Ts10": "5 s"}),
        ("{by: T0 + 0,5 s}", {"by": "T0 + 0,5 s"}),
        ("[2,5 m, 3 m]", ["2,5 m", "3 m"]),
        ("{1: 120,2: 5}", {"1": 120, "2": 5}),
        ("[0,7 m/s2]", ["0,7 m/s2"]),
        ("{speeds: [40,80,120]}", {"speeds": [40, 80, 120]}),
        ("{packets: [27,21]}", {"packets": [27, 21]}),
        ("[12,21,27]", [12, 21, 27]),
        ("[−8, –2.5]", [-8, -2.5]),
    ],
)
def test_a_comma_between_digits_splits_only_what_can_be_two_values(written, data):
    assert read(f"a: {written}") == ({"a": data}, [])


@pytest.mark.parametrize(
    ("written", "told"),
    [
        ("name: EVC build #412", "' #' starts a comment, so '#412' is left out"),
        ("name: EVC build # 412", "'# 412' is left out"),
        ("name: EVC # beta", "'# beta' is left out; to keep it, put the text in quotes, or else put two"),
        ("name: EVC\t#412", "'#412' is left out"),
        ("title: Press #", "'#' is left out"),
        ("driver_id: AB #x", "'#x' is left out"),
        ("title: &c is shown", "'&c' is a sign of YAML, and is left out"),
        ("a: {note: ! late}", "'!' is a sign of YAML"),
        ("speeds: [40,5]", "'40,5' is read as two numbers"),
        ("version: 1.2 #beta", "'#beta' is left out"),
        ("text: “Stop”", "“Stop” is read with its quotes"),
        ("text: Stop\xa0here", "U+00A0 no-break space"),
        ("at: 1.500 m", "write 1500 m or 1.5 m"),
        ("at: border + 2.000 m", "write 2000 m or 2 m"),
        ("wait: 1.0005 s", "is rounded to 1000 ms"),
        ("at: 0.0004 m", "is rounded to 0 mm"),
        ("speeds: [40,5, 80]", "'40,5' is read as two numbers"),
        ("speeds: [1,000]", "'1,000' is read as two numbers"),
    ],
)
def test_what_may_be_misread_gets_a_notice(written, told):
    [notice] = read(f"id: a\n{written}\n")[1]
    assert notice.startswith("t:2: ")
    assert told in notice


def test_an_anchor_that_is_used_and_a_comment_on_a_key_give_no_notice():
    written = "note: &same Late\ntitle: *same\nrequirements: # of the SRS\n  - a\nwait: 5 s # or so\n"
    assert read(written)[1] == []


def test_the_lab_s_own_files_give_no_notice():
    files = [*shipped_folder().rglob("*.yaml"), *EXAMPLES.rglob("*.yaml")]
    assert [told for file in files for told in doubts(file.read_text("utf-8"), file.name)] == []


@pytest.mark.parametrize(
    ("clean", "typed", "line", "cause"),
    [
        ("The request", "Level 0: it's", 2, "in quotes: title: 'Level 0: it''s is shown'"),
        ("The request", "“Level 0: it”", 2, "typographic quotes"),
        ("The request", '"Start"', 2, "put the whole of it in quotes"),
        ("The request", "The\u2028request", 2, "U+2028 line separator"),
        ("The request is shown", r'"C:\Users"', 2, "backslash"),
        ("id: ", "```yaml\nid: ", 1, "fence of a code block"),
        ("id: ", "id:", 1, "needs a space"),
        ("  entered", "\tentered", 6, "not tabs"),
        ("  - ", "  – ", 8, "plain hyphen"),
        ("1, ", "1, note: see: this, ", 8, "note: 'see: this'"),
        ("1, ", "1, note: see #4, ", 8, "' #' starts a comment"),
        ("1, ", "1, note: first, then this, ", 8, "holds a comma in quotes"),
        ("step: 1", "step: 1.000", 8, "may mean 1000 or 1"),
        ("ack L0", "“ack L0”", 8, "typographic quotes"),
        ("ack L0", '"ack L0\u200b"', 8, "<U+200B zero width space>"),
        ("1.5 s", "1.500 ms", 8, "no whole number of milliseconds, and may mean 1500 ms"),
        ("1.5 s", "2.000 ms", 8, "write 2000 ms or 2 ms"),
        ("1.5 s", "1,500 s", 8, "write 1500 s or 1.5 s"),
        ("1.5 s", "1.000,5 ms", 8, "thousands separator"),
        ("1.5 s", "1 5 s", 8, "is no duration"),
        ("L1\n", "L1\n  session: established\n  report_every: 1.5 s\n", 8, "whole seconds"),
        ("entered_from: L1", "level_order: {to: L1, window: 99.5 m}", 6, "whole metres"),
        ("steps:", "line: {limits: [{from: 0 m, speed: 42 km/h}]}\nsteps:", 7, "multiple of 5 km/h"),
    ],
)
def test_a_slip_in_a_scenario_is_named_with_its_line(clean, typed, line, cause):
    message = refusal(validate, SCENARIO.replace(clean, typed))
    assert message.startswith(f"t:{line}: ")
    assert cause in message


def test_a_decimal_comma_is_read_in_a_scenario_and_a_profile():
    [run] = parse_scenario(SCENARIO.replace("1.5", "1,5"), "t").variants()
    assert plan(run).body.steps[0].expect[0].within.fixed_ms == 1500
    delays = parse_profile("delays: {Ts1: 1,2 s, Ts10: 5 000 ms}", "t").delays
    assert (delays["Ts1"], delays["Ts10"]) == (1200, 5000)


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ({"L_ENDSECTION": "1.500 m"}, "not a multiple of 1 m"),
        ({"Q_SCALE": 2, "L_ENDSECTION": "1234 m"}, "not a multiple of 10 m"),
        ({"V_MAIN": "40.4 km/h"}, "not a multiple of 5 km/h"),
        ({"V_MAIN": "1 2"}, "whole number"),
    ],
)
def test_a_value_of_a_packet_is_never_rounded(values, cause):
    with pytest.raises(ValueError, match=cause):
        messages.packet({"packet": 12, **values}, Setting({}))


def test_the_lab_s_own_choices_fit_any_scale():
    assert messages.packet({"packet": 3, "Q_SCALE": 2}, Setting({}))["D_NVOVTRP"] == 20
    assert (
        messages.packet({"packet": 12, "Q_SCALE": 0, "L_ENDSECTION": "1,5 m"}, Setting({}))["L_ENDSECTION"]
        == 15
    )


def test_a_lab_file(tmp_path):
    lab = load_lab(saved(tmp_path, "nodes:\n\xa0\xa0evc:\xa0127.0.0.1:50051\u200b\n"))
    assert lab.nodes == {"evc": ["127.0.0.1:50051"]}
    assert "decimal comma" in refusal(load_lab, saved(tmp_path, "timeout_s: 1,5\n"))


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.line.yaml", "note: a\nstart: 1.500 m\n"),
        ("a.defs.yaml", "far:\n  is: 1.500 m\n"),
        ("a.csv", "position;hex\n1.500;A0127FAC00337FC0\n"),
    ],
)
def test_an_included_file_gives_its_notices_whenever_it_is_checked(tmp_path, name, text):
    saved(tmp_path, text, name)
    path = saved(tmp_path, SCENARIO.replace("start:\n  entered_from: L1", f"include: {name}"))
    for _ in range(2):
        with collected() as notices:
            read_scenario(path).validate()
        assert notices == [
            f"{name}:2: the point in '1.500 m' is read as a decimal point; write 1500 m or 1.5 m"
        ]


def test_a_table():
    for position in ('"12,400"', "\u200b12.4\xa0", "12 400 m", "“12.4”"):
        assert parse_table(TABLE.replace("12.400", position), "t").data == parse_table(TABLE, "t").data
    assert refusal(parse_table, TABLE.replace("12.400", "12,400"), "t").startswith(
        "t:2: the comma in '12,400'"
    )


def test_the_input_of_curves(tmp_path):
    assert read_case(saved(tmp_path, CURVES.replace("5000", "5\u202f000"))).target.location == 5000
    for clean, typed in (("135", "135,5"), ("-8]", "-8,5]"), ("25}", "25,5}")):
        assert "decimal comma" in refusal(read_case, saved(tmp_path, CURVES.replace(clean, typed)))
    with collected() as notices:
        read_case(saved(tmp_path, CURVES.replace("3500", "3.500").replace("135", "135.000")))
    assert [told.split(".yaml:")[1] for told in notices] == [
        "9: the point in '3.500 m' is read as a decimal point; write 3500 m or 3.5 m"
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('{"é": 1,\n\xa0"b": 2}', "U+00A0 no-break space"),
        ('{"é": 1, “b”: 2}', "typographic quotes"),
        ('{"é": 1,5}', "decimal comma"),
    ],
)
def test_what_spoils_json_is_named(text, cause):
    with pytest.raises(ValidationError) as raised:
        TypeAdapter(dict).validate_json(text)
    assert cause in slips.json_cause(text, raised.value.errors()[0]["msg"])


@pytest.mark.parametrize("filler", ["1", "1 ", "1,", "1.", "\t", " ", "\xa0", "\u200b", "“", " #"])
def test_a_long_run_of_one_character_does_not_stall_the_reader(filler):
    """A pattern that took quadratic time would need minutes here."""
    for place in ("1.5", "  - "):
        with collected(), suppress(InputError):
            validate(SCENARIO.replace(place, f"{filler * 100_000}x"))


def test_a_number_keeps_its_spelling_when_it_is_copied():
    numbers = yamlfile.parse("[1.10, 010]", "t").data
    for again in (copy.deepcopy(numbers), pickle.loads(pickle.dumps(numbers))):
        assert (again, list(map(yamlfile.as_text, again))) == ([1.1, 10], ["1.10", "010"])


@QUICK
@given(
    st.integers(0, 7199),
    st.text("0123456789", min_size=1, max_size=5),
    st.sampled_from(".,"),
    st.sampled_from(["s", "ms"]),
)
def test_a_duration_is_exact_or_the_user_is_told(whole, decimals, sign, unit):
    data, notices = read(f"{{wait: {whole}{sign}{decimals} {unit}}}")
    try:
        found = quantity(data["wait"], "duration")
    except ValueError:
        assert unit == "ms" or (sign, len(decimals)) == (",", 3)
    else:
        assert bool(notices) == (found != Fraction(f"{whole}.{decimals}") * (1000 if unit == "s" else 1))


@QUICK
@given(
    st.lists(
        st.tuples(st.integers(0, len(SCENARIO)), st.sampled_from("\xa0\u200b\u2028\t“”#:,–[{'\"\n")),
        max_size=4,
    )
)
def test_no_stray_character_crashes_the_reader(strays):
    text = SCENARIO
    for index, character in strays:
        text = text[:index] + character + text[index:]
    try:
        with collected():
            validate(text)
    except InputError as error:
        assert str(error).split(":")[1].isdigit()
