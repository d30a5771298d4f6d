"""NID_RADIO as people write it: the digits to dial, or the 64 bits that code them (SUBSET-026 7.5.1.95)."""

import re
from typing import Any

from etcs_orchestrator.text.yamlfile import Raw, as_text

_DIGITS = 16
_LEAST_FILLED = 1 << 48  # A real number starts with at most three zeros.


def _is_coded_number(bits: int) -> bool:
    return re.fullmatch(r"\d*F*", f"{bits:016X}") is not None


def radio_number(name: str, given: Any) -> Raw:
    """The 64 bits. A decimal number is taken for them only where it can hardly be meant for dialling."""
    if isinstance(given, Raw):
        return given
    text = re.sub(r"(?<=\w)[\s-]+", "", str(as_text(given)).strip()).upper()
    if text == "SHORT":
        text = "F"
    if re.fullmatch(r"[01]{1,64}B", text):
        return Raw(int(text[:-1], 2))
    if re.fullmatch(r"0|[1-9][0-9]{0,19}", text) and (bits := int(text)) < 1 << 64:
        filled = bits >= _LEAST_FILLED and bits & 0xF == 0xF and _is_coded_number(bits)
        if filled or len(text) > _DIGITS:
            return Raw(bits)
        if not isinstance(given, str) and _is_coded_number(bits):
            raise ValueError(
                f'{name}: {text} may be digits to dial or raw bits; write "{text}" or 0x{bits:016X}'
            )
    if not 0 < len(text) <= _DIGITS or not re.fullmatch(r"[0-9]*F*", text):
        raise ValueError(
            f"{name} should be up to 16 digits to dial, 'short', or 64 bits as 0x1234FFFFFFFFFFFF; "
            f"found '{given!s:.60}'"
        )
    return Raw(int(text.ljust(_DIGITS, "F"), 16))
