"""The system version of each radio session, which decides how its messages are laid out."""

from etcs_wire import WireError, decode

Rbc = tuple[int, int]  # NID_C and NID_RBC

_SYSTEM_VERSION, _INITIATION, _ESTABLISHED = 32, 155, 159


class SessionVersions:
    """A session has the version that the RBC announced while it was being set up (SUBSET-026 3.5.3.7)."""

    def __init__(self, highest: float = 2) -> None:
        self._highest = highest  # That of the on-board equipment.
        self._announced: dict[Rbc, float] = {}
        self._settled: set[Rbc] = set()

    def of(self, rbc: Rbc) -> float:
        """As `etcs_wire` names it. A version outlasts its session, since the recorder may lag."""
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
                m_version = decode("radio", data)["M_VERSION"]
            except WireError:
                return
            self._announced[rbc] = 1 if m_version >> 4 == 1 else 2.1 if m_version > 32 else 2
