import hashlib

import pytest

from etcs_orchestrator.campaign.provenance import profile_of
from etcs_orchestrator.scenario.catalogue import parse_scenario
from etcs_orchestrator.scenario.plan import plan
from etcs_orchestrator.scenario.profile import parse_profile
from etcs_orchestrator.scenario.shelf import collections
from etcs_orchestrator.text.errors import InputError

HEAD = "id: t\ntitle: t\ncombinations: {L1: FS}\n"
BRAKE = (
    "define:\n  brake: {takes: {which: null, by: 1 s}, is: {tiu: {emergency_brake: $which}, within: $by}}\n"
)


def body(text):
    return plan(parse_scenario(HEAD + text, "t").variants()[0]).body


def test_a_use_reads_as_its_definition_written_out():
    used = body(BRAKE + "steps: [{step: 1, expect: {USE: Brake, Which: applied, note: $by}}]")
    assert used == body(
        "steps: [{step: 1, expect: {tiu: {emergency_brake: applied}, within: 1 s, note: $by}}]"
    )


def test_a_list_is_spliced_and_keys_beside_the_use_go_to_each_item():
    used = body(
        "define: {both: {is: [{mode: $mode}, {level: L1}]}}\n"
        "steps: [{step: 1, expect: [{use: both, within: 2 s}, {mode: TR}]}]"
    )
    assert used == body(
        "steps: [{step: 1, expect: [{mode: FS, within: 2 s}, {level: L1, within: 2 s}, {mode: TR}]}]"
    )


def test_a_whole_body_can_be_used_and_added_to():
    used = body(
        "define: {all: {is: {steps: [{step: 1, wait: 1 s}], end: {mode: FS}}}}\nuse: all\nend: {level: L1}"
    )
    assert used == body("steps: [{step: 1, wait: 1 s}]\nend: [{mode: FS}, {level: L1}]")


@pytest.mark.parametrize(
    ("text", "error"),
    [
        (BRAKE + "steps: [{step: 1, expect: {use: break}}]", r"t:6: nothing is defined as 'break'.*'brake'"),
        (BRAKE + "steps: [{step: 1, expect: {use: brake}}]", r"t:6: 'brake' needs a value for 'which'"),
        (BRAKE + "steps: [{step: 1, expect: {use: brake, which: hard}}]", r"t:6: .*hard"),
        ("include: stm\nsteps: [{step: 1, expect: {use: order, state: DA, nct: Y}}]", r"t:5: .*'nct'"),
        ("include: ../stm\nsteps: []", r"t:4: unknown collection '../stm'"),
        ("define: {a: {is: {use: a}}}\nsteps: {use: a}", r"t:5: a definition uses itself"),
        (
            "define: {a: {takes: {x: 0}, is: {use: a, x: [$x, $x]}}}\nsteps: {use: a}",
            r"t:5: more than the limit",
        ),
        ("define:\n  a: {iz: 1}\nsteps: []", r"t:5: unknown key 'iz'"),
        ("steps: [{step: 1, expect: {mode: TR, within: Ts18}}]", r"t:4: unknown supplier delay 'Ts18'"),
    ],
)
def test_mistakes_name_their_line(text, error):
    with pytest.raises(InputError, match=error):
        body(text)


def test_what_is_included_counts_in_the_digest():
    text = HEAD + "include: stm\nsteps: []"
    assert (
        parse_scenario(text, "t").sha256 == hashlib.sha256((text + collections()["stm"]).encode()).hexdigest()
    )


def test_each_part_has_delays_of_its_own():
    profile = parse_profile("delays: {Ts1: 1 s}\npart_delays: {4: {ts0: 2 s, Ts1: 3 s}}", "p")
    assert [profile.delays_in(part)["Ts1"] for part in (None, "4", "5")] == [1000, 3000, 1500]
    assert profile_of(profile)["part_delays"] == {"4": {"Ts0": "2 s", "Ts1": "3 s"}}


def test_only_responses_of_the_on_board_widen_the_standing_rules():
    profile = parse_profile("part_delays: {1: {Ts8: 2 s, Ts10: 8 s, Ts20: 9 s}, 2: {Ts22: 7 s}}", "p")
    assert profile.declared_responses() == [2000, 3000]
