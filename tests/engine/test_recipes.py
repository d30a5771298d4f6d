"""Users combine starts in ways that the catalogue does not."""

import pytest

from tests.engine.harness import execute, written

# SUBSET-026 4.4: the modes of each level that the lab has a recipe for.
ANYWHERE = ["SB", "SH", "SL", "NL", "TR", "PS"]
SUPERVISED = [*ANYWHERE, "FS", "LS", "OS", "SR", "PT", "RV"]
MODES = {
    "L0": [*ANYWHERE, "UN"],
    "LNTC": [*ANYWHERE, "SN"],
    "L1": SUPERVISED,
    "L2": SUPERVISED,
    "L3": SUPERVISED,
}
STAYS = "steps: [{step: 1, expect_still: [{mode: $mode}, {level: $level}]}]"


@pytest.mark.parametrize(("level", "mode"), [(level, mode) for level in MODES for mode in MODES[level]])
def test_every_level_and_mode_is_reached(level, mode):
    result = execute(written(STAYS, f"{{{level}: {mode}}}"))
    assert result.verdict == "pass", result.failure


@pytest.mark.parametrize(
    ("old", "new"),
    [(a, b) for a in ("L0", "LNTC", "L1", "L2") for b in ("L0", "LNTC", "L1", "L3") if a != b or a == "LNTC"],
)
def test_every_transition_is_reached_in_every_mode(old, new):
    for mode in sorted(set(MODES[new]) - {"SH", "PT", "PS", "RV"}):
        result = execute(written(f"start: {{entered_from: {old}}}\n{STAYS}", f"{{{new}: {mode}}}"))
        assert result.verdict == "pass", (mode, str(result.failure))


def test_shaped_telegrams_give_the_same_verdict():
    body = (
        "steps: [{step: 1, do: {balise: {packets: [12, 21, 27]}}, expect: [{mode: FS}, {jru: {message: 6}}]}]"
    )
    assert execute(written(body, "{L1: SR}"), shaped=True).verdict == "pass"
