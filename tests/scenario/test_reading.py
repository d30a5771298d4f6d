"""Scenario files as people write them: what is read alike, and what is refused with file and line."""

import json
import re
from pathlib import Path

import jsonschema_rs
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from etcs_orchestrator.scenario.catalogue import builtin, parse_scenario, select
from etcs_orchestrator.scenario.plan import plan
from etcs_orchestrator.scenario.profile import parse_profile
from etcs_orchestrator.scenario.schema import json_schema
from etcs_orchestrator.text import yamlfile
from etcs_orchestrator.text.errors import InputError
from etcs_orchestrator.text.textfile import decode_text

ROOT = Path(__file__).parents[2]
EXAMPLE = (ROOT / "examples/late-ack.yaml").read_text()
HEAD = "id: t\ntitle: t\ncombinations: {L1: [FS]}\n"


def refusal(text):
    with pytest.raises(InputError) as raised:
        parse_scenario(text, "t.yaml").validate()
    return str(raised.value)


@pytest.mark.parametrize(
    ("step", "message"),
    [
        (
            "expect: {tiu: {emergency_break: applied}}",
            "unknown key 'emergency_break' (closest: 'emergency_brake')",
        ),
        ("expect: {tiu: {service_brake: aplied}}", "(closest: 'applied')"),
        ("expct: {mode: FS}", "unknown key 'expct' (closest: 'expect')"),
        ("expect: {dmi: {shown: LE77}}", "unknown DMI symbol 'LE77'"),
        ("expect: {jru: {message: 11, M_DRIVERACTION: 6}}", "(closest: 'M_DRIVERACTIONS')"),
        ("expect: {jru: {message: 11, M_DRIVERACTIONS: 00001010}}", "may be decimal or bits"),
        ("expect: {jru: {message: 99}}", "there is no jru message 99"),
        ("expect: {dmi: {}}", "checks nothing"),
        ("expect: {mode: FS, level: L1}", "a check has one subject"),
        ("expect: {mode: FS, within: 5}", "is no duration"),
        ("expect: {mode: FS, by: swich + 1 s}", "no instant is called 'swich'"),
        ("expect_no: {mode: TR, within: 5 s}", "'within' has no meaning in this place"),
        ("expect: {mode: $profile}", "unknown variable '$profile'"),
        ("expect: {mode: FS, when: {mode: SF}}", "'mode' is never SF here"),
        ("expect: {speed: {speed_kmh: {above: m1.V_EST}}}", "nothing has been captured as 'm1'"),
        ("do: {radio: {message: 3, packets: [{packet: 80, M_MAMOD: 1}]}}", "(closest: 'M_MAMODE')"),
        ("do: {balise: {packets: [{packet: 12, V_MAIN: 83 km/h}]}}", "not a multiple of 5 km/h"),
        ("do: {balise: {packets: [{packet: 12, V_MAIN: 500}]}}", "V_MAIN"),
        ("do: {balise: {packets: [65]}}", "packet 65 needs a value for D_TSR"),
        ("do: {drive: {to: border}}", "no message has said yet where 'border' is"),
        ("do: {resend: 7}", "step 7 has sent no balise group"),
        ("expect_no: {jru: {message: 4, M_DRIVERACTIONS: 1}}", "message 4 has no M_DRIVERACTIONS"),
        ("expect_no: {jru: {message: 4, M_BRAKE_COMMAND_STATE: 10}}", "is 0 to 1, never 10"),
        ("expect_no: {jru: {message: 4, V_TRAIN: {min: 1, max: 0}}}", "no value from 0 to 1023"),
        ("expect_no: {jru: {message: []}}", "should be a whole number"),
        ("expect_no: {radio: {message: 24}}", "message 24 is not sent by the train"),
        ("expect_no: {radio: {message: 136, packets: [80]}}", "packet 80 is not sent in this direction"),
        ("expect_no: {radio: {message: 136, pakets: [{packet: 0}]}}", "(closest: 'packets')"),
        ("expect: {jru: {message: 21, symbols: {LE07: 1}, M_MODE: TR}}", "need a check of their own"),
        ("expect: {jru: {message: 21, symbols: {LE07: 0, ack L0: 1}}}", "given twice"),
        ("expect_no: {mode: TR, for: 0 s}", "longer than 0 s"),
        ("wait: 1 s, expect: ", "nothing follows this key"),
        ("wait: 1 s, mark: start", "names an instant already"),
        ("wait: 1 s, expect: {mode: TR}, instead: {note: skipped}", "drops the checks"),
        ("unless: {mode: FS}, expect: {mode: TR}", "applies to no run"),
        ("wait: 3 h", "outside the limit"),
        ("note: idle", "does nothing and checks nothing"),
        ("instead: {waive: SUBSET-026 4.7.2}", "a waiver needs a 'reason'"),
    ],
)
def test_a_mistake_is_located_and_explained(step, message):
    text = refusal(f"{HEAD}steps:\n  - {{step: 1, expect_no: {{mode: TR}}}}\n  - {{step: 2, {step}}}\n")
    assert text.startswith("t.yaml:6: ") and message in text


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "t.yaml:1: a scenario is a mapping"),
        (HEAD, "'steps' is missing"),
        (HEAD + "step: []", "t.yaml:4: unknown key 'step' (closest: 'steps')"),
        (HEAD + "title: again", "t.yaml:4: 'title' is given twice (first on line 2)"),
        (HEAD + "steps:\n\t- {step: 1}", "t.yaml:5: not YAML"),
        (HEAD.replace("t\n", "../up\n", 1), "t.yaml:1: '../up' must be"),
        (
            HEAD.replace("L1", "L0") + "steps: [{step: 1, expect: {mode: FS}}]",
            "FS does not exist in level L0",
        ),
        (HEAD + "steps: [{step: 1, do: {drive: stop}}]", "could never fail"),
        (HEAD + "steps: [{step: 1, wait: 2 h}, {step: 2, wait: 1 s}]", "limit of 2 h"),
        (HEAD + "steps: " + "[" * 100_000, "limit of 32 levels"),
        (HEAD + "note: !!python/object:os.system x", "is not supported"),
        (
            "a0: &a0 [1, 1, 1]\n"
            + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}, *a{n}]\n" for n in range(25)),
            "limit",
        ),
        ("a: &a [*a]", "names no finished anchor"),
    ],
    ids=lambda value: value[:20],
)
def test_a_bad_file_is_refused(text, message):
    assert message in refusal(text)


def test_yaml_s_own_conversions_do_not_happen():
    assert yamlfile.parse("[010, off, no, 1:30, 0x10]", "t").data == [10, "off", "no", "1:30", 16]
    assert parse_scenario(HEAD.replace("id: t", "id: 4080424.10"), "t").id == "4080424.10"
    assert parse_scenario(HEAD.replace("id: t", "id: 007"), "t").id == "007"


def meaning(text):
    plans = [plan(variant) for variant in parse_scenario(text, "t.yaml").variants()]
    return re.sub(r" at 0x\w+|clause='[^']*'", "", repr([(one.level, one.mode, one.body) for one in plans]))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("line_end", ["\r\n", "  \n", "\r"])
def test_files_saved_by_windows_read_like_clean_ones(encoding, line_end):
    saved = EXAMPLE.replace("\n", line_end).encode(encoding)
    assert meaning(decode_text(saved, "t.yaml")) == meaning(EXAMPLE)


@pytest.mark.parametrize(
    "change", [str.upper, str.lower, lambda text: json.dumps(yamlfile.parse(text, "t").data)]
)
def test_letter_case_and_json_do_not_matter(change):
    assert meaning(change(EXAMPLE)) == meaning(EXAMPLE)


def test_json_may_escape_any_character():
    assert yamlfile.parse(json.dumps({"title": "é 🚆 \\ud83d"}), "t").data == {"title": "é 🚆 \\ud83d"}


def test_selection_by_id_glob_and_folder(tmp_path):
    assert [one.id for one in select(["5100400.1", "4080424.1?"])][:3] == [
        "5100400.1",
        "4080424.10",
        "4080424.11",
    ]
    (tmp_path / "a.YML").write_text(EXAMPLE)
    assert [one.id for one in select([str(tmp_path)])] == ["my.late-ack"]
    (tmp_path / "b.yaml").write_text(EXAMPLE.replace("5 s", "4 s"))
    with pytest.raises(InputError, match="is also used by"):
        select([str(tmp_path)])
    with pytest.raises(InputError, match=r"no case matches '5100400\.77' \(closest"):
        select(["5100400.77"])


def test_a_profile_is_checked_like_a_scenario():
    assert parse_profile("Delays: {ts3: 0.2 s}", "p").delays["Ts3"] == 200
    with pytest.raises(InputError, match=r"p:3: unknown supplier delay 'Ts18'"):
        parse_profile("name: x\ndelays:\n  Ts18: 1 s", "p")


ODD = [
    None,
    True,
    -1,
    10**30,
    1.5,
    "",
    "x",
    "$x",
    "5 s",
    "FS",
    [],
    [[]],
    [None],
    {},
    {"x": 1},
    {"when": 1},
    [{"x": []}],
]


def places(data, place=()):
    yield place
    if isinstance(data, dict | list):
        for key in data if isinstance(data, dict) else range(len(data)):
            yield from places(data[key], (*place, key))


@settings(max_examples=600, derandomize=True, deadline=None, database=None)
@given(st.data())
@pytest.mark.slow
def test_no_value_in_any_place_crashes_the_reader(data):
    scenario = data.draw(st.sampled_from(builtin()))
    content = json.loads(json.dumps(yamlfile.parse(scenario.text, "t").data))
    *path, last = data.draw(st.sampled_from(list(places(content))[1:]))
    holder = content
    for key in path:
        holder = holder[key]
    holder[last] = data.draw(st.sampled_from(ODD))
    try:
        plan(parse_scenario(json.dumps(content, indent=1), "t.json").variants()[0])
    except InputError as error:
        assert re.match(r"t\.json:\d+: \S", str(error))


@settings(max_examples=300, derandomize=True, deadline=None, database=None)
@given(st.binary(max_size=8), st.integers(0, len(EXAMPLE)))
def test_no_stray_bytes_crash_the_reader(stray, at):
    try:
        parse_scenario(
            decode_text(EXAMPLE.encode()[:at] + stray + EXAMPLE.encode()[at:], "t"), "t"
        ).validate()
    except InputError as error:
        assert re.match(r"t:\d+: \S", str(error))


def test_the_published_schema_is_current_and_fits_every_shipped_file():
    published = json.loads((ROOT / "docs/scenario.schema.json").read_text())
    assert published == json_schema(), "run: etcs-lab schema > docs/scenario.schema.json"
    validator = jsonschema_rs.validator_for(published)

    def plain(text):
        return json.loads(json.dumps(yamlfile.parse(text, "t").data))

    assert [one.id for one in builtin() if not validator.is_valid(plain(one.text))] == []
    assert not validator.is_valid(plain(EXAMPLE.replace("service_brake", "service_break")))


def test_the_manual_shows_the_example_that_is_run():
    assert EXAMPLE in (ROOT / "docs/scenarios.md").read_text()
