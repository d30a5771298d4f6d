"""Virtual balise covers (3.15.9)."""

from etcs_evc.base.component import Component
from etcs_evc.position import PositionView

_DAY_MS = 86_400_000
#: For each X: the number of the marker packet, and the bit at which its NID_VBCMK starts (8.4.2, 6.5.1.6.3).
_MARKERS = {1: (200, 73), 2: (0, 58)}
_NID_C_BIT, _FIRST_PACKET_BIT = 25, 50


class Covers(Component[PositionView]):
    def reset(self) -> None:
        #: Until when each holds, by NID_C and NID_VBCMK.
        self.until_ms: dict[tuple[int, int], int] = {}

    def set(self, nid_c: int, marker: int, days: int) -> None:
        self.until_ms[nid_c, marker] = self.clock.now + days * _DAY_MS

    def remove(self, nid_c: int, marker: int) -> None:
        self.until_ms.pop((nid_c, marker), None)

    def check_country(self, nid_c: int) -> None:
        """3.15.9.5 d"""
        self.until_ms = {key: until for key, until in self.until_ms.items() if key[0] == nid_c}

    def holds(self, nid_c: int, marker: int) -> bool:
        return self.until_ms.get((nid_c, marker), 0) > self.clock.now

    def hides(self, data: bytes) -> bool:
        """By the marker that follows the header, whether or not the rest can be read (3.15.9.3 b)."""
        number, start = _MARKERS[data[0] >> 4 & 7]
        if not self.until_ms or 8 * len(data) < start + 6:
            return False

        def bits(first: int, count: int) -> int:
            return int.from_bytes(data) >> 8 * len(data) - first - count & (1 << count) - 1

        return bits(_FIRST_PACKET_BIT, 8) == number and self.holds(bits(_NID_C_BIT, 10), bits(start, 6))
