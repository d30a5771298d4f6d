"""An STM's connections (SUBSET-035 chapter 7), and the lab's hold on what goes out on them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from etcs_node import CYCLE_MS
from etcs_proto.v1 import node_pb2 as pb
from etcs_stm.rules import Rules
from etcs_wire import Record, codes, encode


@dataclass(slots=True)
class Link:
    opening: bool = False
    established: bool = False
    failures: int = 0
    #: When to try again, or to give up the attempt under way. None: not by itself.
    due_ms: int | None = None


class Links:
    def __init__(self, nid_stm: int, rules: Rules) -> None:
        self.nid_stm = nid_stm
        self.rules = rules
        self.by_function: dict[int, Link] = {}
        self.frames: list[pb.Frame] = []
        self.addresses: Record = {}
        self.dmi_channel = 1
        self.withheld: set[int] = set()
        self.alterations: dict[int, dict[str, int]] = {}
        self._kept: dict[tuple[int, tuple[int, ...]], Sequence[Record]] = {}

    def established(self, function: int) -> bool:
        return function in self.by_function and self.by_function[function].established

    def forget(self) -> None:
        """Lose power. The lab's orders stay."""
        self.by_function.clear()
        self._kept.clear()

    def open(self, now_ms: int, function: int, report: Record) -> None:
        """7.1.2.1"""
        link = self.by_function.setdefault(function, Link())
        link.opening, link.due_ms = True, now_ms + self.rules.attempt_ms
        self.frame(function, pb.Prof.EVENT_OPEN).station.CopyFrom(self.station(function))
        major, minor = self.rules.version
        self.send(function, ({"NID_PACKET": 1, "N_VERMAJOR": major, "N_VERMINOR": minor}, report))

    def station(self, function: int) -> pb.Prof.Station:
        """The function's address and highest safety level are those of STM-2 (6.3.1.3, 10.1.1.4)."""
        name = codes.FUNCTION_NAMES.get(pb.Prof.Function.Name(function).removeprefix("FUNCTION_").lower())
        name = f"{name}{self.dmi_channel or 1}" if function == pb.Prof.FUNCTION_DMI else name
        return pb.Prof.Station(
            address=codes.default_stm_address(self.nid_stm),
            function_address=self.addresses.get(f"N_ADDR_{name}", codes.CONTROL_ADDRESS),
            safety_level=2 * self.addresses.get(f"Q_ADDR_{name}", 2),
        )

    def check_version(self, function: int, version: Record) -> bool:
        """7.1.2.3 and 7.1.2.4"""
        if version["N_VERMAJOR"] != self.rules.version[0]:
            self.frame(function, pb.Prof.EVENT_CLOSE).final = True
            self.drop(function, None)
            return False
        self.by_function[function] = Link(established=True)
        return True

    def drop(self, function: int, retry_at_ms: int | None) -> None:
        if function in self.by_function:
            self.by_function[function] = Link(due_ms=retry_at_ms)

    def lose(self, now_ms: int, function: int) -> None:
        """A non-final disconnection, or an attempt that failed (7.1.1.3)."""
        link = self.by_function[function]
        if link.opening or link.established:
            failures = link.failures + link.opening
            pause = self.rules.retry_ms if failures >= 2 else CYCLE_MS
            self.by_function[function] = Link(failures=failures % 2, due_ms=now_ms + pause)

    def retry(self, now_ms: int, report: Record) -> None:
        for function, link in list(self.by_function.items()):
            if link.due_ms is not None and now_ms >= link.due_ms:
                if link.opening:
                    self.lose(now_ms, function)
                else:
                    self.open(now_ms, function, report)

    def send(self, function: int, packets: Sequence[Record]) -> None:
        """Send a message of the STM's own accord, unless the lab keeps it back."""
        numbers = tuple(packet["NID_PACKET"] for packet in packets)
        if not self.withheld.isdisjoint(numbers):
            self._kept[function, numbers] = packets
            return
        altered = [packet | self.alterations.pop(packet["NID_PACKET"], {}) for packet in packets]
        self.frame(function, pb.Prof.EVENT_DATA).data = self.encode(altered)

    def encode(self, packets: Sequence[Record]) -> bytes:
        return encode("stm", {"NID_STM": self.nid_stm, "packets": packets})

    def release(self, numbers: Iterable[int], report: Record) -> None:
        """Send the last kept message of each kind, with the present state in it."""
        self.withheld.difference_update(numbers)
        kept, self._kept = self._kept, {}
        for (function, _), packets in kept.items():
            self.send(function, [report if packet["NID_PACKET"] == 15 else packet for packet in packets])

    def frame(self, function: int, event: int) -> pb.Prof:
        frame = pb.Frame(prof={"event": event, "function": function, "nid_stm": self.nid_stm})
        self.frames.append(frame)
        return frame.prof
