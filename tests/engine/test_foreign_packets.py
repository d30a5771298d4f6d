"""Packets that the system version of their telegram does not define are plain bits to the standing rules."""

import pytest

from etcs_wire import encode
from tests.engine.harness import execute, outcome, written

HEADER = {"Q_UPDOWN": 1, "M_MCOUNT": 255, "NID_C": 1}
HEADER |= dict.fromkeys(("Q_MEDIA", "N_PIG", "N_TOTAL", "M_DUP", "Q_LINK"), 0)
NUMBERS = (2, 3, 5, 12, 21, 27, 41, 42, 44, 46, 57, 58, 65, 68, 70, 72, 76, 80, 88, 131, 133, 140, 203, 206)


def passing(version, combination):
    packets = [{"NID_PACKET": number, "Q_DIR": 2, "bits": "1"} for number in NUMBERS]
    telegram = encode("balise", HEADER | {"M_VERSION": version, "NID_BG": 900, "packets": packets})
    balise = f"{{count: 1, hex: '{telegram.hex()}'}}"
    steps = (
        f"  - {{step: 1, do: {{balise: {balise}}}}}\n  - {{step: 2, wait: 8 s, expect_no: {{mode: SF}}}}\n"
    )
    return execute(written(f"steps:\n{steps}", combination))


@pytest.mark.parametrize(
    ("version", "combination"),
    [(0b000_0001, "{L1: FS}"), (0b011_0000, "{L2: FS}"), (0b011_0000, "{LNTC: SN}")],
)
def test_a_telegram_of_a_foreign_version_breaks_no_rule(version, combination):
    assert outcome(passing(version, combination)) == ("pass",)
