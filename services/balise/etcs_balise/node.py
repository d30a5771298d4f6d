"""Turns the antenna's motion into the telegrams and loop messages that it picks up."""

from collections.abc import Iterator, Sequence

from etcs_balise.track import Loop, Track
from etcs_node import CYCLE_MS, Outcome
from etcs_proto.v1 import node_pb2 as pb

LOOP_REPEAT_MS = 500


class BaliseNode:
    def __init__(self, config: pb.BaliseConfig) -> None:
        self._shaped = config.shaped
        self._track = Track()
        #: None while a quiet stretch hides the train's movement.
        self._antenna_mm: int | None = None

    def step(self, now_ms: int, inputs: Sequence[pb.Frame]) -> Outcome:
        outputs: list[pb.Frame] = []
        moving = False
        for frame in inputs:
            payload = frame.WhichOneof("payload")
            if payload == "track_order":
                self._track.lay(frame.track_order)
                moving = False
            elif payload == "motion":
                outputs += self._pass(frame.motion, now_ms)
                self._antenna_mm = frame.motion.antenna_mm
                moving = frame.motion.speed_mm_s != 0

        antenna_mm = self._antenna_mm
        if antenna_mm is None:
            return Outcome(outputs)
        repeats = []
        for loop in self._track.loops.values():
            if not loop.covers(antenna_mm):
                loop.next_ms = None
                continue
            if loop.next_ms is None or loop.next_ms <= now_ms:
                outputs.append(_transmit(loop, now_ms, now_ms))
            repeats.append(loop.next_ms or now_ms)
        if repeats:
            return Outcome(outputs, min(repeats))
        # A standing train sends nothing, so it costs nothing to keep knowing where it is.
        quiet = self._track.clear_stretch(antenna_mm) if moving else None
        if quiet:
            self._antenna_mm = None
        return Outcome(outputs, None, quiet)

    def _pass(self, motion: pb.Motion, now_ms: int) -> Iterator[pb.Frame]:
        before, after = motion.antenna_before_mm, motion.antenna_mm
        met: list[tuple[int, Loop | None]] = [(place, None) for place in self._track.passed(before, after)]
        for candidate in self._track.loops.values():
            place = candidate.first_met(before, after)
            if candidate.next_ms is None and place is not None:
                met.append((place, candidate))
        for place, loop in sorted(met, key=lambda item: abs(item[0] - before)):
            t_ms = _instant(before, after, place, now_ms)
            if loop:
                yield _transmit(loop, t_ms, now_ms)
            else:
                data = self._track.balises[place]
                telegram = _shaped(data) if self._shaped else pb.Telegram(data=data)
                yield pb.Frame(t_ms=t_ms, balise=telegram)


def _transmit(loop: Loop, t_ms: int, now_ms: int) -> pb.Frame:
    loop.next_ms = now_ms + LOOP_REPEAT_MS
    return pb.Frame(t_ms=t_ms, loop=loop.message)


def _shaped(user: bytes) -> pb.Telegram:
    from etcs_balise.airgap import shaped_telegram  # Otherwise the node starts without any codec.

    return shaped_telegram(user)


def _instant(before_mm: int, after_mm: int, place_mm: int, now_ms: int) -> int:
    """The nearest millisecond of the cycle, taking the speed as constant within it."""
    moved = abs(after_mm - before_mm)
    if not moved:
        return now_ms
    ago = (2 * CYCLE_MS * abs(after_mm - place_mm) + moved) // (2 * moved)
    return max(0, now_ms - min(ago, CYCLE_MS - 1))
