"""Brings level and mode up to date with the position, the time and what has just happened.

The order of events within a cycle (A.3.5.2) is written here. A telegram is handled with the train and
the timers as they were at its passage: what lay before it is settled first, and what lies beyond it
only afterwards.
"""

from collections.abc import Sequence
from typing import Protocol

from etcs_evc.base.component import Component
from etcs_evc.base.events import Topic
from etcs_evc.procedures.levels import Levels
from etcs_evc.procedures.mission import Mission
from etcs_evc.procedures.modes import Modes
from etcs_evc.radio import RadioView
from etcs_proto.v1 import node_pb2 as pb

#: More transitions in a row than any input can cause; it stops a swapped table that loops.
_MOST_TRANSITIONS = 8


def instants(inputs: Sequence[pb.Frame], now_ms: int) -> list[int]:
    """When each input counts as received: at the end of the cycle, but no later than a telegram behind it."""
    at_ms, found = now_ms, []
    for frame in reversed(inputs):
        if frame.HasField("balise") or frame.HasField("loop"):
            at_ms = min(at_ms, frame.t_ms or now_ms)
        found.append(at_ms)
    return found[::-1]


class _View(RadioView, Protocol):
    levels: Levels
    mission: Mission
    modes: Modes


class Settlement(Component[_View]):
    def connect(self) -> None:
        #: Level and mode may have changed, and agree with each other.
        self.stepped: Topic[[]] = Topic()

    def go_to(self, at_ms: int) -> None:
        """Take up the position and the timers of an instant in this cycle."""
        self.clock.go_to(at_ms)
        self.evc.position.go_to(at_ms)

    def settle(self) -> None:
        """It follows each message, so that the next meets the result."""
        evc = self.evc
        for _ in range(_MOST_TRANSITIONS):
            mode = evc.mode
            evc.national.update()
            evc.linking.update()
            evc.levels.update()
            evc.authority.update()
            evc.contact.update()
            evc.brakes.release_at_standstill()
            evc.override.update()
            changed = evc.modes.update()
            if evc.events or evc.acknowledged:
                evc.override.review(mode)
                evc.forget_events()
            elif not changed:
                break
            self.stepped.publish()
        evc.mission.update()
        evc.profiles.update()
        evc.reversing.update()
