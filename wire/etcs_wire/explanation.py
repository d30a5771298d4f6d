"""A message for people to read: its fields with units and meanings, as JSON or as a tree."""

from collections.abc import Iterator
from typing import Any

from etcs_wire.catalogue import title
from etcs_wire.codec import frame
from etcs_wire.cursor import Field, Reader
from etcs_wire.errors import DecodeError
from etcs_wire.variable import Variable

_METRES_PER_STEP = {0: 0.1, 1: 1, 2: 10}


def explain(kind: str, data: bytes, *, system_version: float = 2) -> dict[str, Any]:
    """The object that ``etcs-lab decode --json`` prints. ``encode_fields`` reverses it.

    The kind may also be ``shaped``: a telegram in the air-gap format of SUBSET-036.
    """
    if kind == "shaped":
        return _explain_shaped(data)
    reader = Reader(data, trace=True)
    record = frame(kind, system_version).read(reader)
    stated = kind in ("balise", "loop") and system_version != 2.1
    explained = {
        "kind": kind,
        "system_version": record["M_VERSION"] >> 4 if stated else system_version,
        "title": title(kind, record, system_version=system_version),
        "bits": reader.pos,
        "fields": list(entries(reader.fields or [])),
    }
    padding = reader.take_text(8 * len(data) - reader.pos)
    if len(padding) > 7 or "1" in padding:
        explained["padding"] = padding
    return explained


def _explain_shaped(data: bytes) -> dict[str, Any]:
    from etcs_wire.shaping import deshape  # its tables are not worth loading for other kinds

    deshaped = deshape(data)
    user = deshaped.user
    try:
        explained = explain("loop" if user[1] >> 7 else "balise", user)  # by Q_MEDIA
    except DecodeError as error:
        # Shaping carries any bits, so this is a finding about the telegram and not bad input.
        explained = {"title": "No SUBSET-026 telegram", "fields": [], "user_error": str(error)}
    return explained | {
        "kind": "shaped",
        "long": deshaped.long,
        "user_hex": user.hex().upper(),
        "scrambling_bits": deshaped.scrambling_bits,
        "extra_shaping_bits": deshaped.extra_shaping_bits,
    }


def entries(fields: list[Field]) -> Iterator[dict[str, Any]]:
    """The fields as `explain` lists them."""
    scale: int | None = None
    for field in fields:
        if field.name == "Q_SCALE":
            scale = field.value
        entry = {
            "name": field.name,
            "bits": field.bits,
            "value": field.value,
            "offset": field.offset,
            "path": list(field.path),
        }
        if meaning := _meaning(field.variable, field.value, scale):
            entry["meaning"] = meaning
        if field.bits > 53:
            # JavaScript and many JSON tools round numbers as long as this.
            entry["hex"] = f"{field.value:0{(field.bits + 3) // 4}X}"
        yield entry


def _meaning(variable: Variable, raw: int, scale: int | None) -> str:
    if variable.is_spare(raw):
        return "spare value"
    if variable.style != "flags" and raw in variable.names:
        return variable.names[raw]
    match variable.style:
        case "flags":
            return ", ".join(name for bit, name in variable.names.items() if raw >> bit & 1) or "none"
        case "scaled":
            known = scale is not None and scale in _METRES_PER_STEP
            return _quantity(variable.number(raw) * _METRES_PER_STEP[scale or 0], "m") if known else ""
        case "digits":
            return f"digits {variable.digits(raw)}"
        case "group":
            return f"NID_C {raw >> 14}, NID_BG {raw & 0x3FFF}"
        case "version":
            return f"{raw >> 4}.{raw & 15}"
        case "text":
            if variable.unit == "utf-8" and raw > 127:
                return "part of a UTF-8 character"
            # repr() keeps control characters away from the terminal.
            return repr(raw.to_bytes(variable.bits // 8).rstrip(b"\0").decode("latin-1"))
    if variable.unit or variable.step != 1:
        return _quantity(variable.number(raw) * variable.step, variable.unit)
    return ""


def _quantity(amount: float, unit: str) -> str:
    """No step is finer than a hundredth."""
    digits = f"{amount:.2f}".rstrip("0").rstrip(".")
    return f"{digits} {unit}".rstrip()


def tree(kind: str, data: bytes, *, system_version: float = 2) -> str:
    """The message as indented text: each variable with its raw value and what that means."""
    return "\n".join(tree_of(explain(kind, data, system_version=system_version), len(data)))


def tree_of(explained: dict[str, Any], size: int) -> list[str]:
    """The lines of `tree`, for a message of `size` bytes that is explained already."""
    kind = explained["kind"]
    if kind == "shaped":
        summary = explained.get("user_error") or f"{explained['bits']} bits"
        form = "Long" if explained["long"] else "Short"
        lines = [
            f"{form} telegram with user data {explained['user_hex']}",
            f"{explained['title']}: {summary}",
        ]
    else:
        lines = [f"{explained['title']}: {explained['bits']} bits in {size} bytes"]
    # The heading has already named a radio or juridical message.
    named = int(kind in ("radio", "jru") and "bare" not in explained)
    above: list[str] = []
    for field in explained["fields"]:
        path = field["path"][named:]
        shared = 0
        while shared < min(len(path), len(above)) and path[shared] == above[shared]:
            shared += 1
        if field["name"] == "NID_PACKET":  # two packets in a row may have the same number
            shared = min(shared, len(path) - 1)
        lines += ["  " * (depth + 1) + path[depth] for depth in range(shared, len(path))]
        above = path
        name = "  " * (len(path) + 1) + field["name"]
        value = f"0x{field['hex']}" if "hex" in field else field["value"]
        lines.append(f"{name:<32} {value:>10}  {field.get('meaning', '')}".rstrip())
    return lines
