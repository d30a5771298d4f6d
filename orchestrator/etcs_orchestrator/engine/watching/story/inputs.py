"""What the driver and the train have given the device in a run."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

from etcs_orchestrator.engine.sight import Sight
from etcs_orchestrator.engine.watching.story.status import Device
from etcs_orchestrator.engine.watching.story.timeline import NEVER, Timeline, between
from etcs_orchestrator.engine.watching.story.tolerances import (
    CLOCK_MS,
    SKEW_MS,
)
from etcs_wire import Record

_LAST_RBC = 16383


def _contact(packet: Record) -> Iterator[tuple[int, int, int]]:
    if "NID_RADIO" in packet:
        yield packet["NID_C"], packet["NID_RBC" if "NID_RBC" in packet else "NID_RIU"], packet["NID_RADIO"]


class Inputs(Device):
    """Whether an entry took effect depends on the state of the device, so this builds on that."""

    @cached_property
    def _by_kind(self) -> dict[str, list[Sight]]:
        found = defaultdict(list)
        for action in self.actions:
            for name in action.value:
                found[name].append(action)
        return found

    def given(self, name: str, to_ms: int, from_ms: int = 0) -> Sequence[Sight]:
        """The driver's actions with that kind of DriverInput."""
        return between(self._by_kind.get(name, ()), from_ms, to_ms)

    def entries(self, name: str, to_ms: int, from_ms: int = 0) -> list[Any]:
        """What the driver gave as that kind of DriverInput."""
        return [one.value[name] for one in self.given(name, to_ms, from_ms)]

    def train_data_inputs(self, to_ms: int) -> list[dict[str, int]]:
        """Each state of the input for train data from the train (5.17), with the items that it gives."""
        return [items for items in self.train.field("train_data").during(0, to_ms) if items]

    def maximum_speeds(self, to_ms: int) -> list[int]:
        return [speed for t_ms, speed in self._maximum_speeds if t_ms <= to_ms]

    @cached_property
    def _maximum_speeds(self) -> list[tuple[int, int]]:
        given = [(one.t_ms, one.value["train_data"]) for one in self.given("train_data", NEVER)]
        given += [
            (span.start_ms, span.value) for span in self.train.field("train_data").spans(0) if span.value
        ]
        return [(t_ms, items["max_speed_kmh"]) for t_ms, items in given if "max_speed_kmh" in items]

    @cached_property
    def coverage(self) -> Timeline[list[int] | None]:
        """The radio networks in reach; None while all are."""
        return self._states("coverage").map(lambda state: state and state["networks"])

    @cached_property
    def cold_movement(self) -> Timeline[str]:
        """What the detector said at the last power-on."""
        return self._states("cold_movement")

    def pressed(self, button: str, to_ms: int, from_ms: int = 0) -> bool:
        return button in self.entries("press", to_ms, from_ms)

    def taken_ms(self, action: Sight) -> int:
        """When an entry of the driver took effect for certain: NEVER if the device can have refused it."""
        name, t_ms = next(iter(action.value), ""), action.t_ms
        before = self.display.at(t_ms - 1)
        if name == "slippery":
            return t_ms if before["window"] == "adhesion" or "adhesion" in before["enabled"] else NEVER
        windows = [display["window"] for display in self.display.during(t_ms, t_ms + SKEW_MS)]
        after = next((window for window in windows if window != name), None)
        if before["window"] != name or after is None or self.pressed("close", t_ms + SKEW_MS, t_ms):
            return NEVER
        if after != "validation":
            return (
                t_ms if self.is_working(t_ms) and len(self.cab.during(t_ms, t_ms + SKEW_MS)) == 1 else NEVER
            )
        answer = next((one for one in self.actions if one.seq > action.seq), None)
        return answer.t_ms if answer and answer.value.get("validate") else NEVER

    def contacts(self, t_ms: int) -> set[tuple[int, int, int]]:
        """Each RBC and infill unit that the train has been told of, with its number."""
        entered = {
            (one["nid_c"], one["nid_rbc"], one["nid_radio"]) for one in self.entries("rbc_contact", t_ms)
        }
        told = {*self.track.values((42, 131, 133, 143), _contact, t_ms + CLOCK_MS)}
        # "The last known RBC" and "the short number" leave the other half as it was (7.5.1.95, 7.5.1.96).
        known = entered | told
        return (
            {(nid_c, nid_rbc, number) for nid_c, nid_rbc, _ in known for _, _, number in known}
            if any(nid_rbc == _LAST_RBC for _, nid_rbc, _ in told)
            else known
        )
