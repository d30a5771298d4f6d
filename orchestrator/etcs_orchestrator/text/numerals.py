"""Numbers as people type them: with a decimal comma, or with their thousands set apart."""

import re
from fractions import Fraction
from typing import Any

from etcs_orchestrator.text.characters import without_zero_width

#: Digits whose point or comma marks thousands in one country and decimals in the next.
TWO_READINGS = re.compile(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}")

_SPACED = re.compile(r"(?<![0-9.,])[0-9.,]++(?:[\s'’]++[0-9][0-9.,]*+)+")
_IN_THREES = re.compile(r"[0-9]{1,3}(?:[\s'’][0-9]{3})+(?:[.,][0-9]+)?|[0-9]+[.,](?:[0-9]{3}\s)+[0-9]{1,3}")
_NUMBER = re.compile(r"[-+]?(?:[0-9]{1,9}(?:[.,][0-9]{0,17})?|[.,][0-9]{1,17})")


def compact(value: Any) -> str:
    """In lower case and without spaces. `1 500` becomes one number, but `1 5` stays two."""

    def joined(digits: re.Match[str]) -> str:
        return re.sub(r"[\s'’]+", "" if _IN_THREES.fullmatch(digits[0]) else "\0", digits[0])

    text = _SPACED.sub(joined, without_zero_width(str(value)).lower())
    return "".join(text.split()).replace("\0", " ").replace("−", "-").replace("–", "-")


def both_readings(digits: str, unit: str = "") -> str:
    """The two things that digits like `1.500` may stand for, each spelt so that it has one meaning."""
    decimal = digits.replace(",", ".").rstrip("0").rstrip(".")
    if TWO_READINGS.fullmatch(decimal):
        decimal += "0"
    return " or ".join(f"{one} {unit}".strip() for one in (re.sub("[.,]", "", digits), decimal))


def two_readings(digits: str, unit: str) -> str:
    sign, both = "comma" if "," in digits else "point", both_readings(digits, unit)
    return f"the {sign} in '{digits} {unit}' may mark thousands or decimals; write {both}"


def read_as_decimal(digits: str, unit: str) -> str:
    return f"the point in '{digits} {unit}' is read as a decimal point; write {both_readings(digits, unit)}"


def exactly(digits: str, unit: str) -> Fraction | None:
    """Nothing if it is no number. Raises ValueError where a comma may mark thousands."""
    # No line is thousands of kilometres long.
    if "," in digits and TWO_READINGS.fullmatch(digits) and (unit != "km" or digits == "1,000"):
        raise ValueError(two_readings(digits, unit))
    if re.fullmatch(r"[-+]?[0-9]{1,3}(?:[.,][0-9]{3})+[.,][0-9]+", digits):
        raise ValueError(f"write '{digits} {unit}' without a thousands separator")
    return Fraction(digits.replace(",", ".")) if _NUMBER.fullmatch(digits) else None
