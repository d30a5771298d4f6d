"""The system version of each radio session, which decides how its messages are laid out."""

from etcs_wire.codec import decode
from etcs_wire.codes import system_version_of
from etcs_wire.cursor import Record
from etcs_wire.errors import WireError

Rbc = tuple[int, int]  # NID_C and NID_RBC

_SYSTEM_VERSION, _INITIATION, _ESTABLISHED = 32, 155, 159
_SUPPORTED_VERSIONS = 2


def far_end(record: Record) -> Rbc:
    """The RBC or infill unit that a JRU record or a packet names."""
    return record["NID_C"], record["NID_RIU" if "NID_RIU" in record else "NID_RBC"]


class SessionVersions:
    """A session has the version that the RBC announced while it was being set up (SUBSET-026 3.5.3)."""

    def __init__(self, highest: float = 2) -> None:
        self._highest = highest  # That of the on-board equipment.
        self._announced: dict[Rbc, float] = {}
        self._settled: set[Rbc] = set()

    def of(self, rbc: Rbc, data: bytes = b"") -> float:
        """The version by which to read a message. It outlasts the session, since the recorder may lag."""
        # Only version 2.1 has the packet with which a train tells its versions. It follows 74 bits of header.
        if data[:1] == bytes([_ESTABLISHED]) and int.from_bytes(data[9:11]) >> 6 & 255 == _SUPPORTED_VERSIONS:
            return 2.1
        return min(self._announced.get(rbc, 2), self._highest)

    def follow(self, rbc: Rbc, data: bytes) -> None:
        """Takes each message that the train has sent or received."""
        number = data[0] if data else None
        if number == _INITIATION:
            self._settled.discard(rbc)
        elif number == _ESTABLISHED:
            self._settled.add(rbc)
        elif number == _SYSTEM_VERSION and rbc not in self._settled:
            try:
                self._announced[rbc] = system_version_of(decode("radio", data)["M_VERSION"])
            except WireError:
                return
