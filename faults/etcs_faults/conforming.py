"""Variants that use the freedom which the standards leave. The lab must pass each of them."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import groupby

from etcs_evc import Evc
from etcs_evc.base.acks import Acknowledgements
from etcs_evc.interfaces.recorder import Recorder
from etcs_evc.position.train import Fix, Position
from etcs_evc.stm.odometer import Odometer
from etcs_faults.fault import fault
from etcs_faults.hooks import Hook, Method, action, answer, channel, late
from etcs_node import Outcome
from etcs_proto.v1 import node_pb2 as pb
from etcs_stm import Stm
from etcs_wire import Record, WireError, decode, message_bits

_RESPONSE = "SUBSET-041 5.2.1"
_KINDS = {"radio": "radio", "prof": "stm", "jru": "jru"}
_LONG_TELEGRAM_BYTES = 104


def _outputs(step: Method, change: Callable[[Sequence[pb.Frame]], list[pb.Frame]]) -> Hook:
    def changed(node: object, right: Outcome, now_ms: int, inputs: Sequence[pb.Frame]) -> Outcome:
        return right._replace(outputs=change(right.outputs))

    return answer(step, changed)


def late_outputs(delay_ms: int, *payloads: str) -> Hook:
    def selected(frame: pb.Frame) -> bool:
        # The odometer multicast declares its own production time.
        return frame.WhichOneof("payload") in payloads and frame.prof.function != pb.Prof.FUNCTION_ODOMETER

    return late(Evc.step, delay_ms, selected)


def _state(frame: pb.Frame) -> tuple[int, int]:
    try:
        record = decode("jru", frame.jru.data)
    except WireError:
        record = decode("jru", frame.jru.data, system_version=2.1)
    return record["M_LEVEL"], record["M_MODE"]


def _reordered(frames: Sequence[pb.Frame]) -> list[pb.Frame]:
    """The channels in reverse; and so the kinds of record, among those of one level and mode."""
    by_channel: dict[object, list[pb.Frame]] = {}
    for frame in frames:
        by_channel.setdefault(channel(frame), []).append(frame)
    if len(records := by_channel.get(("jru",), [])) > 1:
        alike = (list(group) for _, group in groupby(records, _state))
        by_channel["jru",] = [f for group in alike for f in sorted(group, key=lambda f: -f.jru.data[0])]
    return [frame for group in reversed(by_channel.values()) for frame in group]


def _bits_used(kind: str, data: bytes) -> int:
    """The frame does not say which version its session has, so take the longest reading."""
    lengths = []
    for version in (1, 2, 2.1) if kind == "radio" else (2, 2.1):
        with suppress(WireError):
            lengths.append(message_bits(kind, data, system_version=version))
    return max(lengths, default=8 * len(data))


def _padded(frames: Sequence[pb.Frame]) -> list[pb.Frame]:
    """Ones, not zeros, up to the end of the last byte."""
    for frame in frames:
        name = frame.WhichOneof("payload") or ""
        if name in _KINDS and (data := getattr(frame, name).data):
            spare = min(8 * len(data) - _bits_used(_KINDS[name], data), 7)
            getattr(frame, name).data = data[:-1] + bytes([data[-1] | (1 << spare) - 1])
    return list(frames)


def _widest(position: Position, right: tuple[int, int], sense: int, since: Fix | None) -> tuple[int, int]:
    if since is None:
        return right
    # The sensors declare 2 %.
    more = 5000 + abs(position.odometer - since.odometer) * 3 // 100
    return right[0] + more, right[1] + more


def _fine_scale(position: Position, right: Record) -> Record:
    distances = ("D_LRBG", "L_DOUBTOVER", "L_DOUBTUNDER")
    # Case 6i.2 fixes Q_SCALE at 1 m, in level NTC.
    if position.evc.level_name == "LNTC":
        return right
    if right["Q_SCALE"] != 1 or any(right[name] > 3000 for name in distances):
        return right
    return right | {"Q_SCALE": 0} | {name: 10 * right[name] for name in distances}


def _coarse_odometer(odometer: Odometer, right: Record, now_ms: int, odometry: pb.Odometry) -> Record:
    return right | {"D_RES": 10, "D_MIN": right["D_MIN"] - 100, "D_MAX": right["D_MAX"] + 100}


def _record_whole_telegram(recorder: Recorder, data: bytes) -> None:
    # Ones behind a telegram that is cut short would make another telegram of it.
    with suppress(WireError):
        decode("balise", data)
        data = data.ljust(_LONG_TELEGRAM_BYTES, b"\xff")
    Recorder.telegram(recorder, data)


def _record_more(recorder: Recorder, number: int, body: Record) -> None:
    Recorder.record(recorder, 255, {"bits": "01" * 20})
    Recorder.record(recorder, number, body)
    if number == 21:
        Recorder.record(recorder, 1, {})
        Recorder.record(recorder, number, body)


def _arise_together(acks: Acknowledgements) -> bool:
    kinds, deadlines = [one.kind for one in acks.queue], {one.deadline_ms for one in acks.queue}
    return acks.shown is None and kinds == ["level", "mode"] and len(deadlines) == 1


def _mode_first(acks: Acknowledgements) -> None:
    acks.queue.reverse()
    Acknowledgements.update(acks)


VARIANTS = (
    fault(
        "other-order",
        "SUBSET-076-5-2",
        "Gives the outputs of one cycle in another order",
        _outputs(Evc.step, _reordered),
    ),
    fault(
        "slow",
        _RESPONSE,
        "Gives every output 0.8 s late; those to STMs 0.5 s, as Ts1 spans two outputs",
        late_outputs(800, "display", "speedometer", "train_commands", "jru", "radio"),
        late_outputs(500, "prof"),
    ),
    fault("slow-dmi", _RESPONSE, "Shows everything 1.4 s late", late_outputs(1400, "display", "speedometer")),
    fault("slow-jru", _RESPONSE, "Records everything 1.4 s late", late_outputs(1400, "jru")),
    fault(
        "late-records",
        "SUBSET-027 4.1.1.4",
        "Hands each record over 4 s late, with the time stamp of its event",
        late_outputs(4000, "jru"),
    ),
    fault("slow-radio", _RESPONSE, "Sends everything to the RBC 1.4 s late", late_outputs(1400, "radio")),
    fault("slow-tiu", _RESPONSE, "Commands the train 0.8 s late", late_outputs(800, "train_commands")),
    fault(
        "wide-confidence",
        "SUBSET-041 5.3.1.1",
        "Has the widest confidence interval allowed, 5 m + 5 %",
        answer(Position.doubts, _widest),
    ),
    fault(
        "other-values",
        "8.4.4.5",
        "Pads with ones, reports in steps of 10 cm, and has a coarser odometer",
        _outputs(Evc.step, _padded),
        answer(Position.describe, _fine_scale),
        answer(Odometer.reading, _coarse_odometer),
        action(Recorder.telegram, instead=_record_whole_telegram),
    ),
    fault(
        "extra-records",
        "SUBSET-027 4.2.1",
        "Adds proprietary, general and repeated records",
        action(Recorder.record, lambda recorder, number, body: number in (1, 4, 6, 11, 21), _record_more),
    ),
    fault(
        "mode-request-first",
        "ERA_ERTMS_015560 5.4.1.9",
        "Shows a mode request before a level request that arises with it",
        action(Acknowledgements.update, _arise_together, _mode_first),
    ),
    fault(
        "stm-device-slow",
        "SUBSET-035 10.3.2.4",
        "Answers after 4 s",
        late(Stm.step, 4000, lambda frame: True),
    ),
    fault(
        "stm-device-other-values",
        "SUBSET-058 6",
        "Pads with ones, and serves its connections in another order",
        _outputs(Stm.step, lambda frames: _reordered(_padded(frames))),
    ),
)
