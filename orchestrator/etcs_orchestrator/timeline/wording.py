"""Puts frames into words. Whatever a device wrote is quoted, so that it cannot pass for a line of ours."""

import re
from itertools import groupby
from typing import Any

from etcs_orchestrator.text.names import describe_symbol
from etcs_orchestrator.text.symbols import named
from etcs_orchestrator.timeline.frames import Frame
from etcs_orchestrator.timeline.versions import Versions
from etcs_wire import KINDS, WireError, decode, explain, title
from etcs_wire.codes import LEVEL_NAMES, MODE_NAMES
from etcs_wire.sessions import far_end
from etcs_wire.symbols import symbols_of

_STATES = ("display", "speedometer", "train_inputs", "train_commands")
_FRAMING = ("NID_MESSAGE", "L_MESSAGE", "NID_PACKET", "L_PACKET", "NID_STM")
_COPIES = {5: "radio", 6: "balise", 7: "loop", 8: "radio", 9: "radio", 10: "radio"}
_WORD = re.compile(r"[\w.-]+", re.ASCII)
_Field = dict[str, Any]


def plain(text: str) -> str:
    return text if _WORD.fullmatch(text) else repr(text)


def _value(value: Any, key: str = "") -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list):
        return f"[{', '.join(_value(item, key) for item in value)}]"
    if isinstance(value, dict):
        return f"({_pairs(value)})"
    if not isinstance(value, str):
        return "none" if value is None else str(value)
    if key in ("text", "texts"):
        return repr(value)
    if key in ("symbols", "awaiting_ack", "acknowledge") and _WORD.fullmatch(value):
        short = describe_symbol(value)  # The name that scenarios use, for those that have one.
        return named(value) if short == value else short
    return plain(value) if value else "none"


def _pairs(values: dict[str, Any]) -> str:
    return ", ".join(f"{plain(key)} {_value(value, key)}" for key, value in values.items())


def _changes(values: dict[str, Any], before: dict[str, Any]) -> str:
    parts = []
    for key in {**values, **before}:
        new, old = values.get(key), before.get(key)
        if isinstance(new, list) and isinstance(old, list):
            come = [f"+{_value(item, key)}" for item in new if item not in old]
            gone = [f"-{_value(item, key)}" for item in old if item not in new]
            parts += [f"{plain(key)} {' '.join(come + gone)}"] if come or gone else []
        elif new != old:
            parts.append(_pairs({key: new}))
    return ", ".join(parts) or "no change"


def _field(field: _Field) -> str:
    if field["name"] == "DMI_SYMB_STATUS":
        return _pairs({"symbols": sorted(symbols_of(field["value"]))})
    meaning = f" ({field['meaning']})" if "meaning" in field else ""
    return f"{field['name']}={field.get('hex', field['value'])}{meaning}"


def _parts(fields: list[_Field], titled: int) -> list[str]:
    """A line for the header and one for each packet. `titled` levels of the path are in the title."""
    lines = []
    for path, group in groupby(fields, key=lambda field: field["path"][titled : titled + 1]):
        if text := " ".join(_field(field) for field in group if field["name"] not in _FRAMING):
            lines.append(": ".join([*path, text]))
    return lines


class Wording:
    """Remembers each state as it was last shown, so that the first one after a filter is whole."""

    def __init__(self, versions: Versions) -> None:
        self._versions = versions
        self._shown: dict[tuple[str, str], dict[str, Any]] = {}

    def lines(self, frame: Frame, version: float) -> list[str]:
        """A heading, and then the fields of a bit-coded message."""
        heading, *rest = (
            [self._typed(frame)] if frame.data is None else _coded(frame, frame.data, version, self._versions)
        )
        return [heading + (f" [link fault: {plain(frame.fault)}]" if frame.fault else ""), *rest]

    def _typed(self, frame: Frame) -> str:
        values = frame.values
        if frame.kind in _STATES:
            before = self._shown.get((frame.kind, frame.source))
            self._shown[frame.kind, frame.source] = values
            if before is not None:
                return f"{frame.kind}: {_changes(values, before)}"
        if frame.kind == "power":
            return "power on" if values.get("on") else "power off"
        if frame.kind == "balise":
            return "a balise that cannot be read"
        if frame.kind in ("radio", "prof"):
            values = {key: value for key, value in values.items() if value}
        filled = {key: value for key, value in values.items() if value not in ("", [], {})}
        return f"{plain(frame.kind)}: {_pairs(filled) or 'empty'}"


def _coded(frame: Frame, data: bytes, version: float, versions: Versions) -> list[str]:
    try:
        if frame.kind not in (*KINDS, "shaped"):
            raise WireError("the lab has no such codec")
        if frame.kind == "jru":
            return _record(data, version, versions)
        message = explain(frame.kind, data, system_version=version)
    except WireError as error:
        return [f"{plain(frame.kind)} message that does not decode: {error}", data.hex().upper()]
    heading = message["title"]
    if "function" in frame.values:
        heading = f"{_value(frame.values['function'])}: {heading}"
    if frame.values.get("high_priority"):
        heading += ", high priority"
    return [heading, *_parts(message["fields"], titled=int(frame.kind == "radio"))]


def _record(data: bytes, version: float, versions: Versions) -> list[str]:
    """Every record starts with the same long header, of which the level and the mode say most."""
    record = decode("jru", data, system_version=version)
    level, mode = LEVEL_NAMES.get(record["M_LEVEL"], "?"), MODE_NAMES.get(record["M_MODE"], "?")
    heading = f"{title('jru', record)}, in {level}-{mode}"
    if kind := _COPIES.get(record["NID_MESSAGE"]):
        # Its fields are a few lines away, where the message crossed its own interface.
        copy = record["data"]
        inner = versions.of_session(*far_end(record), copy) if kind == "radio" else 2
        try:
            return [f"{heading}: {title(kind, decode(kind, copy, system_version=inner))}"]
        except WireError as error:
            return [f"{heading}: a copy that does not decode: {error}", copy.hex().upper()]
    fields = explain("jru", data, system_version=version)["fields"]
    body = [field["name"] for field in fields].index("M_MODE") + 1
    return [heading, *_parts(fields[body:], titled=1)]
