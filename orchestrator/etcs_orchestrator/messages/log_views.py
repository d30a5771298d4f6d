"""A recorder's records as a timeline, as JSON and as CSV. Each is written as it comes."""

import csv
import io
import re
import shutil
from collections.abc import Callable
from functools import lru_cache
from tempfile import SpooledTemporaryFile
from typing import IO, Any

import orjson

from etcs_orchestrator.messages.log import Damage, Placed
from etcs_orchestrator.messages.records import Body, Entry, Layouts
from etcs_orchestrator.text.printable import one_line
from etcs_wire.codes import LEVEL_NAMES, MODE_NAMES

_Header = dict[str, int]

_UNKNOWN = {"YEAR": 127, "MONTH": 15, "DAY": 0, "HOUR": 31, "MINUTES": 63, "SECONDS": 63, "TTS": 31}
_STANDSTILL = 1023
_NO_GROUP, _NO_DISTANCE = 0xFFFFFF, 32767
_METRES_PER_STEP = {0: 0.1, 1: 1, 2: 10}
_SIDES = {0: "reverse", 1: "nominal"}
_SIGNS: dict[str | None, str] = {"reverse": "-", "nominal": "+"}
_FRAMING = ("L_TEXT", "X_TEXT", "L_STMPACKET", "NID_STMPACKET", "OTHER_DATA")
# Where a spreadsheet may begin a cell, also one that splits at semicolons or tabs.
_FORMULA = re.compile(r"""(^|[;\t])(?=[\s"]*[=+\-@＝＋－＠])""")
_STEERING = re.compile(rb"\x7f|\xc2[\x80-\x9f]|\xe2\x80[\xa8-\xae]|\xe2\x81[\xa6-\xa9]")


def _time(header: _Header) -> str:
    """UTC (SUBSET-027 4.2.3.4), with question marks for what the recorder did not know."""
    year, month, day, hour, minutes, seconds, tts = values = [header[name] for name in _UNKNOWN]
    parts = [
        f"{2000 + year}",
        f"{month:02}",
        f"{day:02}",
        f"{hour:02}",
        f"{minutes:02}",
        f"{seconds:02}",
        f"{50 * tts:03}",
    ]
    for index, unknown in enumerate(_UNKNOWN.values()):
        if values[index] == unknown:
            parts[index] = "?" * len(parts[index])
    return "{}-{}-{} {}:{}:{}.{}".format(*parts)


def _speed(header: _Header) -> int:
    return 0 if header["V_TRAIN"] == _STANDSTILL else header["V_TRAIN"]


def _position(header: _Header) -> tuple[int | None, int | None, float | None, str | None]:
    """NID_C and NID_BG, the metres from that group, and on which side of it."""
    group, step = header["NID_LRBG"], _METRES_PER_STEP.get(header["Q_SCALE"])
    if group == _NO_GROUP:
        return None, None, None, None
    metres = None if step is None or header["D_LRBG"] == _NO_DISTANCE else round(header["D_LRBG"] * step, 1)
    return group >> 14, group & 0x3FFF, metres, _SIDES.get(header["Q_DLRBG"])


def _state(header: _Header) -> tuple[str, str]:
    return LEVEL_NAMES.get(header["M_LEVEL"], "?"), MODE_NAMES[header["M_MODE"]]


def _made(body: Body, view: str, make: Callable[[Body], Any]) -> Any:
    if view not in body.made:
        body.made[view] = make(body)
    return body.made[view]


def _told(field: Entry) -> str:
    value = f"0x{field['hex']}" if "hex" in field else field["value"]
    if field["name"].endswith(("_STATUS", "STATUS_MESSAGE")) and field["bits"] > 2:
        return f"{field['name']}: {field.get('meaning')}"
    return f"{field['name']}={value}" + (f" ({field['meaning']})" if "meaning" in field else "")


def _details(body: Body) -> str:
    """The variables of the record. An embedded message is only named."""
    if body.carries:
        return body.carries
    fields = body.fields
    packets = dict.fromkeys(part for field in fields for part in field["path"][1:] if part.startswith("STM-"))
    words = [*packets, *(_told(field) for field in fields if field["name"] not in _FRAMING)]
    if text := bytes(field["value"] for field in fields if field["name"] == "X_TEXT"):
        words.append(repr(text.decode("utf-8", "replace") if packets else text.decode("latin-1")))
    return one_line(", ".join(words))


class View:
    """Writes bytes, so that no system changes the line ends."""

    def __init__(self, out: IO[bytes], layouts: Layouts, encoding: str = "utf-8") -> None:
        self._out, self._layouts, self._encoding = out, layouts, encoding

    def begin(self) -> None:
        raise NotImplementedError

    def add(self, number: int, placed: Placed) -> None:
        raise NotImplementedError

    def note(self, damage: Damage) -> None:
        """Damage is told on standard error, whatever the view."""

    def end(self) -> None:
        pass


class Timeline(View):
    def begin(self) -> None:
        self._out.write(
            b" record  time (UTC)               state       km/h  position              message\n"
        )

    def add(self, number: int, placed: Placed) -> None:
        header, body = placed.record.header, placed.record.body
        country, group, metres, side = _position(header)
        where = "" if group is None else f"{country}/{group}"
        if metres is not None:
            where += f" {_SIGNS.get(side, '')}{metres:g} m"
        what = _made(body, "text", lambda body: ": ".join(filter(None, (body.title, _details(body)))))
        train = f"{'-'.join(_state(header)):10} {_speed(header):5}  {where:21}"
        line = f"{number:7}  {_time(header)}  {train} {what}\n"
        self._out.write(line.encode(self._encoding, "backslashreplace"))


class Csv(View):
    _COLUMNS = (
        "record offset line time_utc nid_message title level mode speed_kmh nid_c nid_bg distance_m side "
        "nid_engine driver_id details hex"
    )

    def begin(self) -> None:
        self._row = io.StringIO()
        self._writer = csv.writer(self._row)
        self._out.write("\ufeff".encode())  # Without it, Excel takes UTF-8 for a code page.
        self._write(self._COLUMNS.split())

    def _write(self, cells: list[Any]) -> None:
        self._writer.writerow(cells)
        self._out.write(self._row.getvalue().encode())
        self._row.seek(0)
        self._row.truncate()

    def add(self, number: int, placed: Placed) -> None:
        data, header, body, _ = placed.record
        place = [number, placed.offset, placed.line, _time(header)]
        train = [*_state(header), _speed(header), *_position(header)]
        details = _made(body, "csv", lambda body: _cell(_details(body)))
        # With 0x before them, hex digits are not taken for a number.
        rest = [header["NID_ENGINE"], _driver(header["DRIVER_ID"]), details, f"0x{data.hex().upper()}"]
        self._write([*place, data[0], body.title.split(" ", 2)[2], *train, *rest])


def _cell(text: str) -> str:
    """A text that a spreadsheet will not take for a formula."""
    return _FORMULA.sub(r"\1'", one_line(text))


@lru_cache(maxsize=16)
def _driver(value: int) -> str:
    return _cell(value.to_bytes(16).rstrip(b"\0").decode("latin-1"))


def _dumped(value: Any) -> bytes:
    """With what could steer a terminal escaped, which orjson leaves as it is."""
    text = orjson.dumps(value)
    if text.isascii() and b"\x7f" not in text:
        return bytes(memoryview(text))  # A copy to keep: orjson's own holds on to kilobytes of buffer.
    return _STEERING.sub(lambda match: b"\\u%04x" % ord(match[0].decode()), text)


def _field(entry: Entry) -> bytes:
    """Its path starts below the record, which keeps a large file smaller by a third."""
    entry = dict(entry)
    if path := entry.pop("path")[1:]:
        entry["path"] = path
    if entry["bits"] >= 64:  # orjson takes no number as long as that.
        entry["value"] = orjson.Fragment(str(entry["value"]))
    return _dumped(entry)


def _tail(body: Body) -> bytes:
    padding = b',"padding":%b' % _dumped(body.explained["padding"]) if "padding" in body.explained else b""
    return b"%b]%b}" % (b"".join(b"," + _field(one) for one in body.fields), padding)


class Json(View):
    def begin(self) -> None:
        self._damage = SpooledTemporaryFile(1 << 20)  # noqa: SIM115
        self._first = True
        self._head = lru_cache(maxsize=1 << 13)(lambda *key: _field(self._layouts.entry(*key)))
        self._out.write(b'{"system_version":%b,"records":[' % _dumped(self._layouts.version))

    def add(self, number: int, placed: Placed) -> None:
        data, header, body, spare = placed.record
        level, mode = _state(header)
        time = _time(header)
        about = {
            "number": number,
            "offset": placed.offset,
            "line": placed.line,
            "time": None if "?" in time else f"{time.replace(' ', 'T')}Z",
            "message": data[0],
            "title": body.title,
            "level": level,
            "mode": mode,
            "speed_kmh": _speed(header),
            "problem": spare or body.spare or None,
            "hex": data.hex().upper(),
        }
        tail = _made(body, "json", _tail)
        head, scale = self._head, header["Q_SCALE"]
        fields = b",".join([head(name, value, scale) for name, value in header.items()])
        comma = b"" if self._first else b","
        self._out.write(b'%b\n%b,"fields":[%b%b' % (comma, orjson.dumps(about)[:-1], fields, tail))
        self._first = False

    def note(self, damage: Damage) -> None:
        about = {"offset": damage.offset, "line": damage.line, "bytes": damage.size, "cause": damage.cause}
        self._damage.write(b"%b\n%b" % (b"," if self._damage.tell() else b"", _dumped(about)))

    def end(self) -> None:
        self._out.write(b'\n],"damaged":[')
        with self._damage:
            self._damage.seek(0)
            shutil.copyfileobj(self._damage, self._out)
        self._out.write(b"\n]}\n")
