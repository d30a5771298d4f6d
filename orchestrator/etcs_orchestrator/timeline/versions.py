"""The system version that lays out each message of a trace."""

from etcs_orchestrator.timeline.frames import Frame
from etcs_wire.sessions import SessionVersions


class Versions:
    def __init__(self, highest: float) -> None:
        self._highest = highest
        self._sessions = SessionVersions(highest)

    def follow(self, frame: Frame) -> float:
        """Takes every frame, shown or not."""
        rbc = frame.values.get("nid_c"), frame.values.get("nid_rbc")
        match frame.kind, frame.data, rbc:
            case "radio", bytes(data), (int(nid_c), int(nid_rbc)):
                if frame.source == "evc" or frame.fault in (None, "duplicated"):  # Else it never arrived.
                    self._sessions.follow((nid_c, nid_rbc), data)
                return self.of_session(nid_c, nid_rbc, data)
        return self._highest if frame.kind == "jru" else 2

    def of_session(self, nid_c: int, nid_rbc: int, data: bytes) -> float:
        return self._sessions.of((nid_c, nid_rbc), data)
