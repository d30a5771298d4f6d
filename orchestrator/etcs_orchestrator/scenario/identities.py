"""The identities that the lab gives its own trackside."""

import re
from typing import Any

from etcs_orchestrator.text.yamlfile import as_text

Identity = tuple[int, int]  # NID_C, and NID_RBC or NID_RIU.

NID_C = 352
NID_RBC = 7
NID_RADIO = 0x00352007FFFFFFFF
NID_RIU = 70
NID_LOOP = 9
Q_SSCODE = 3
MAIN_SIGNAL_GROUP = 9000
UNKNOWN_LRBG = (1 << 24) - 1
UTC_AT_START_S = 1_767_254_400  # 2026-01-01 08:00, in every run, so that traces can be compared.


def identity(given: Any) -> Identity:
    """Reads an RBC or a radio infill unit: `8` in the lab's country, or `353/8`."""
    if isinstance(given, tuple):
        return given
    match = re.fullmatch(r"(?:([0-9]{1,4}) */ *)?([0-9]{1,5})", str(as_text(given)).strip())
    if not match or int(match[1] or 0) >= 1 << 10 or int(match[2]) >= 1 << 14:
        raise ValueError(
            f"'{given!s:.40}' is no identity; give a number up to 16383, or NID_C and that number as 353/8"
        )
    return int(match[1] or NID_C), int(match[2])
