"""Reads bytes as a kind of message, and finds the kinds and versions that would fit them better."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from etcs_wire import KINDS, DecodeError, decode, explain
from etcs_wire.bare import explain_packets

#: The width of L_MESSAGE, which follows the first byte.
LENGTH_BITS = {"radio": 10, "stm": 8, "jru": 11}

_TELEGRAMS = ("balise", "loop")
_VERSIONS = (2, 1, 2.1)
# The bits of a telegram, for one that lies at the start of a larger buffer (SUBSET-036 4.3.1.2).
_SIZES = {"shaped": (341, 1023), "balise": (830,), "loop": (830,)}
_FILLING = re.compile(rb"\0+|\xff+[\xfe\xfc]?")  # A buffer of 1023 or 830 bits ends inside a byte.


@dataclass
class Reading:
    data: bytes
    explained: dict[str, Any]
    doubt: str = ""  # Why these bytes may be something else, though they decode.
    remarks: list[str] = field(default_factory=list)


def _doubt(kind: str, data: bytes, version: float, explained: dict[str, Any]) -> str:
    if kind == "shaped":
        return ""  # Its check bits hold.
    values = {one["name"]: one["value"] for one in reversed(explained["fields"])}
    if kind in _TELEGRAMS and (values["Q_UPDOWN"] != 1 or values["M_VERSION"] >> 4 not in (1, 2)):
        return "its header is not that of a telegram to the train of version 1 or 2"
    try:
        decode(kind, data, system_version=version, strict=True)
    except DecodeError as error:
        return str(error)
    return ""


def _as_message(kind: str, data: bytes, version: float) -> Reading:
    explained = explain(kind, data, system_version=version)
    reading = Reading(data, explained, _doubt(kind, data, version, explained))
    # The last byte of a short or long telegram is filled up with zeros, whatever came before.
    if kind in _TELEGRAMS and len(set(explained.get("padding", "")[7:-8])) > 1:
        reading.remarks.append(f"the {len(explained['padding'])} bits after packet 255 are not just filling")
    return reading


def _filled_up(kind: str, data: bytes) -> Iterator[bytes]:
    """The data without the zeros or ones that fill a buffer up."""
    sizes = [(bits + 7) // 8 for bits in _SIZES.get(kind, ())] or [length_of(kind, data)]
    return (data[:size] for size in sizes if _FILLING.fullmatch(data, size))


def length_of(kind: str, data: bytes) -> int:
    return int.from_bytes(data[1:3].ljust(2, b"\0")) >> 16 - LENGTH_BITS[kind]


def read(kind: str, data: bytes, version: float) -> Reading:
    """As a message, one that a buffer fills up, or bare packets. Raises why it is no message."""
    if kind == "packet":
        return Reading(data, explain_packets(kind, data, system_version=version))
    outcome: Reading | DecodeError
    try:
        outcome = _as_message(kind, data, version)
        if not outcome.doubt:
            return outcome
    except DecodeError as error:
        outcome = error
        for shorter in _filled_up(kind, data):
            with suppress(DecodeError):
                reading = _as_message(kind, shorter, version)
                reading.remarks.append(f"the last {len(data) - len(shorter)} bytes only fill a buffer up")
                return reading
    if kind not in ("jru", "shaped"):
        with suppress(DecodeError):
            return Reading(data, explain_packets(kind, data, system_version=version))
    if isinstance(outcome, DecodeError):
        raise outcome
    return outcome


def fits(kind: str, data: bytes, version: float) -> bool:
    try:
        return not read(kind, data, version).doubt
    except DecodeError:
        return False


def _fit(kind: str, data: bytes, versions: list[float]) -> str | None:
    for version in versions:
        with suppress(DecodeError):
            reading = read(kind, data, version)
            spare = any(one.get("meaning") == "spare value" for one in reading.explained["fields"])
            if not reading.doubt and (kind == "packet") == ("bare" in reading.explained) and not spare:
                option = f" --system-version {version:g}" if version != 2 else ""
                return f"`decode {kind}{option}` ({reading.explained['title']})"
    return None


def hint(kind: str, data: bytes, version: float) -> str:
    """What to append to an error or a doubt: the commands that would read these bytes without one."""
    found = []
    for other in dict.fromkeys((kind, *KINDS, "shaped", "packet")):
        versions = _VERSIONS if other in ("radio", "jru", "packet") else (2,)
        untried = [one for one in versions if other != kind or one != version]
        if fit := _fit(other, data, untried):
            found.append(fit)
    return f"; it would fit {' or '.join(found)}" if found else ""
