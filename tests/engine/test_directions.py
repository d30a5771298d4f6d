"""Scenarios work from cab B, with groups passed in reverse, and in sessions of version 1."""

import re

import pytest

from etcs_faults import FAULTS
from etcs_orchestrator.scenario.catalogue import parse_scenario
from etcs_orchestrator.scenario.profile import DeviceProfile
from tests.engine.harness import execute, execute_on, outcome, shipped, written

TURN = (
    "{drive: stop}, {train: {cab: none}}, {train: {cab: b}}, "
    "{procedure: start_of_mission}, {procedure: start}"
)
STARTS = ["cab: b", "groups: reverse", "cab: b, groups: reverse, rbc_version: 1.1"]


def restarted(run_id, keys):
    """A shipped run with further keys in its `start`."""
    text = shipped(run_id).scenario.text
    text = re.sub(r"(?m)^start: (.+)$", r"start:\n  - \1", text)
    block = re.search(r"^start:\n((?: .*\n)+)", text, re.MULTILINE)
    if block is None:
        text += f"start: {{{keys}}}\n"
    else:
        old = block[1] if block[1].startswith("  -") else "  -\n" + re.sub(r"(?m)^ ", "   ", block[1])
        text = text.replace(block[0], f"start:\n  - {{{keys}}}\n{old}")
    return next(variant for variant in parse_scenario(text, "t.yaml").variants() if variant.id == run_id)


@pytest.mark.parametrize("keys", STARTS)
@pytest.mark.parametrize(
    "run_id",
    [
        "5100400.4[L1-TR]",
        "5100400.30[LNTC-SL]",
        "4080424.2[L2-PT,profile=OS]",
        "4080424.8[L1-FS,profile=OS]",
        "own.post-trip-distance[L1-PT]",
    ],
)
def test_a_shipped_run_passes_mirrored(run_id, keys):
    result = execute(restarted(run_id, keys))
    assert result.verdict == "pass", result.failure


@pytest.mark.parametrize("fault", ["level-window-estimated-front", "level-window-15m-early"])
def test_tolerances_are_as_tight_from_cab_b(fault):
    result = execute_on(restarted("5100400.4[L1-FS]", "cab: b"), FAULTS[fault].node_type().open)
    assert outcome(result) == ("fail", "step", 1)


def after_turning(combination, actions, check, **settings):
    body = f"""steps:
      - {{step: 1, do: [{TURN}]}}
      - {{step: 2, do: [{actions[0]}]}}
      - {{step: 3, do: {actions[1]}, expect: {check}}}
    """
    return execute(written(body, combination), **settings)


@pytest.mark.parametrize("offset_b", [None, "30 m"])
@pytest.mark.parametrize(
    ("combination", "actions", "check"),
    [
        (
            "{L1: SR}",
            [
                "{balise: {packets: [{packet: 41, M_LEVELTR: L0, D_LEVELTR: 150 m ahead, "
                "L_ACKLEVELTR: 60}]}}",
                "{drive: {to: window, speed: 20 km/h}}",
            ],
            "{dmi: {shown: ack L0}}",
        ),
        (
            "{L1: SR}",
            [
                "{balise: {packets: [12, 21, 27, {packet: 5, D_LINK: 60 m, "
                "Q_LINKREACTION: 0, Q_LOCACC: 1}]}}",
                "{balise: {at: link, packets: [{packet: 72, X_TEXT: read}]}}",
            ],
            "{dmi: {text: read, shown: mode FS}}",
        ),
        (
            "{L2: SR}",
            [
                "{balise: {}}, {drive: {to: 10 m ahead}}, {radio: {message: 3, packets: [15, 21, 27, 80]}}",
                "{drive: {to: profile}}",
            ],
            "{mode: OS}",
        ),
    ],
)
def test_places_count_from_the_cab_that_a_step_has_opened(combination, actions, check, offset_b):
    result = after_turning(combination, actions, check, profile=DeviceProfile(antenna_offset_b=offset_b))
    assert result.verdict == "pass", result.failure


def test_a_group_may_still_be_laid_behind_by_hand():
    group = "{balise: {at: 20 m behind, packets: [{packet: 72, Q_DIR: 0, X_TEXT: read}]}}"
    result = after_turning("{L0: UN}", ["{drive: {speed: -18 km/h}}", group], "{dmi: {text: read}}")
    assert result.verdict == "pass", result.failure


def test_driving_backwards_by_mistake_is_not_the_devices_fault():
    result = after_turning("{L1: SR}", ["{drive: {speed: 18 km/h}}", "{balise: {count: 4}}"], "{mode: FS}")
    assert result.verdict == "inconclusive"
    assert "backwards" in result.failure.message


@pytest.mark.parametrize(("message", "verdict"), [(3, "inconclusive"), (33, "pass")])
def test_an_authority_from_a_group_ahead_needs_a_shifted_reference(message, verdict):
    authority = f"{{radio: {{message: {message}, packets: [15, 21, 27]}}}}"
    body = f"""steps:
      - {{step: 1, do: [{{drive: {{to: 60 m ahead}}}}, {TURN}]}}
      - {{step: 2, do: {authority}, expect: {{mode: FS}}}}
    """
    result = execute(written(body, "{L2: SR}"))
    assert result.verdict == verdict, result.failure
