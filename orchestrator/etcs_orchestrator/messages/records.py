"""One JRU record. All have the same header and few have a new body, so each body is explained once."""

from functools import cached_property
from typing import Any, NamedTuple

from etcs_wire import DecodeError, Field, decode, explain, title
from etcs_wire.codec import frame
from etcs_wire.explanation import entries
from etcs_wire.frames import Numbered
from etcs_wire.layout import flatten
from etcs_wire.sessions import far_end
from etcs_wire.tables import jru

Entry = dict[str, Any]

_HEADER = [str(name) for name in flatten(("NID_MESSAGE L_MESSAGE", jru.HEADER))]
HEADER_BITS = sum(jru.VARIABLES[name].bits for name in _HEADER)
LEAST_BYTES = (HEADER_BITS + 7) // 8
MOST_BYTES = 2047

_PROPRIETARY = 255
_SPARE = "spare value"
_BYTES_KEPT = (
    12_000  # Of records whose bodies are remembered. Explained, they take several hundred times that.
)


class Body:
    """What follows the header."""

    def __init__(self, data: bytes, version: float) -> None:
        self._data, self._version = data, version
        record = decode("jru", data, system_version=version)
        self.title = title("jru", record, system_version=version)
        self.made: dict[str, Any] = {}  # What each way of printing has made of it.
        self.spare = ""
        self.carries = ""  # In a few words, what a record of any length holds.
        self.loose = False  # Nothing in it shows that its length is right.
        if data[0] == _PROPRIETARY:
            self.carries, self.loose = f"{8 * len(data) - HEADER_BITS} bits", True
        elif kind := jru.EMBEDDED.get(data[0]):
            operated = 1 if record["M_VERSION"] >> 4 == 1 else version
            try:
                inner = decode(kind, record["data"], system_version=operated)
            except DecodeError:
                self.carries, self.loose = "a message that does not decode", True
            else:
                self.carries = title(kind, inner, system_version=operated)
                self.loose = len(inner.get("padding", "")) > 8 * LEAST_BYTES
            if "NID_C" in record:
                far = "RIU" if "NID_RIU" in record else "RBC"
                self.carries += " ({} {}/{})".format(far, *far_end(record))
        else:
            spares = (one for one in self.fields if len(one["path"]) == 1 and one.get("meaning") == _SPARE)
            self.spare = next((f"{one['name']} is {one['value']}, a {_SPARE}" for one in spares), "")

    @cached_property
    def explained(self) -> dict[str, Any]:
        return explain("jru", self._data, system_version=self._version)

    @property
    def fields(self) -> list[Entry]:
        found: list[Entry] = self.explained["fields"][len(_HEADER) :]
        return found


class Record(NamedTuple):
    data: bytes
    header: dict[str, int]
    body: Body
    spare: str  # The first value of the header that no recorder may write.


class Layouts:
    """Reads the records of one version of SUBSET-027."""

    def __init__(self, version: float) -> None:
        codec = frame("jru", version)
        assert isinstance(codec, Numbered)
        self.version = version
        self.numbers = frozenset(codec.layouts)
        self._places: dict[str, tuple[Any, int]] = {}
        offset = 0
        for name in _HEADER:
            self._places[name] = codec.variables[name], offset
            offset += codec.variables[name].bits
        end = 8 * LEAST_BYTES
        self._shifts = [
            (name, end - at - one.bits, (1 << one.bits) - 1) for name, (one, at) in self._places.items()
        ]
        # Each of these is narrow enough for its spare values to be listed.
        self._spares = [
            (name, frozenset(filter(one.is_spare, range(1 << one.bits))))
            for name, (one, _) in self._places.items()
            if one.has_spares() and name != "NID_MESSAGE"
        ]
        self._bodies: dict[tuple[object, ...], Body] = {}
        self._kept = 0

    def header(self, data: bytes) -> tuple[dict[str, int], str]:
        bits = int.from_bytes(data[:LEAST_BYTES])
        header = {name: bits >> shift & mask for name, shift, mask in self._shifts}
        for name, spares in self._spares:
            if header[name] in spares:
                return header, f"{name} is {header[name]}, a {_SPARE}"
        return header, ""

    def read(self, data: bytes) -> Record:
        """Raises DecodeError."""
        if len(data) < LEAST_BYTES:
            raise DecodeError(
                f"says {len(data)} bytes, and a header takes {LEAST_BYTES}", variable="L_MESSAGE"
            )
        header, spare = self.header(data)
        last = LEAST_BYTES - 1
        rest = data[last] & (1 << -HEADER_BITS % 8) - 1, data[LEAST_BYTES:]
        key = data[0], header["Q_SCALE"], header["M_VERSION"], *rest
        if (body := self._bodies.get(key)) is None:
            if self._kept > _BYTES_KEPT:
                self._bodies, self._kept = {}, 0
            body = self._bodies[key] = Body(data, self.version)
            self._kept += len(data)
        return Record(data, header, body, spare)

    def entry(self, name: str, value: int, scale: int) -> Entry:
        """A variable of the header as `explain` lists it."""
        fields = [
            Field(one, self._places[one][0].bits, raw, self._places[one][1], None, (), self._places[one][0])
            for one, raw in (("Q_SCALE", scale), (name, value))
        ]
        *_, entry = entries(fields)
        return entry
