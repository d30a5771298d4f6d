"""Ways to make a reference device tell an untruth, for the faults of the standing rules.

Those that act inside the EVC leave its records in step with the untruth, as a real defect would.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from etcs_evc import Evc
from etcs_evc.base.acks import Kind, Request
from etcs_evc.base.units import Level
from etcs_evc.interfaces.display import Display
from etcs_evc.interfaces.recorder import Recorder
from etcs_evc.interfaces.speedometer import Speedometer, Supervision
from etcs_evc.procedures.modes import Modes
from etcs_evc.radio.reports import Reports
from etcs_evc.radio.session import Session
from etcs_evc.stm.bus import Bus
from etcs_evc.supervision.brakes import Brakes
from etcs_faults.fault import Fault, fault
from etcs_faults.hooks import Hook, action, answer, memory, onboard, wrapped
from etcs_proto.v1 import node_pb2 as pb
from etcs_wire import Record

Deed = Callable[[Evc], object]
#: Takes a record or a packet, and gives those that go out in its place.
Rewrite = Callable[[Record], Sequence[Record]]


def breach(rule: str, witness: str, name: str, clause: str, description: str, *hooks: Hook) -> Fault:
    """A fault that passes every step and condition of the run `witness`, and breaches only that rule."""
    return replace(fault(name, clause, description, *hooks), rule=rule, witness=witness)


def dropped(**values: int) -> Rewrite:
    """Leaves out whatever has these values."""
    return lambda record: [] if values.items() <= record.items() else [record]


def setting(**values: int) -> Rewrite:
    return lambda record: [record | values]


def in_mode(mode: str) -> Deed:
    return lambda evc: evc.mode == mode


def once(when: Deed, begin: Deed, end: Deed | None = None, *, after_ms: int = 0, for_ms: int = 1000) -> Hook:
    """Does `begin` to the EVC `after_ms` after `when` first holds, and `end` `for_ms` later."""
    key = f"once {id(begin)}"

    def cycle(evc: Evc, proceed: Callable[..., None], *, stirred: bool) -> None:
        kept = memory(evc)
        if key not in kept and when(evc):
            start_ms = evc.clock.now + after_ms
            kept[key] = [(start_ms, begin)] + ([(start_ms + for_ms, end)] if end else [])
        while kept.get(key) and evc.clock.reached(kept[key][0][0]):
            kept[key].pop(0)[1](evc)
            stirred = True
        proceed(stirred=stirred)
        if kept.get(key) or (key not in kept and when(evc)):
            evc.clock.after(1)

    return wrapped(Evc.cycle, cycle)


def spell(when: Deed, *, after_ms: int = 0, for_ms: int = 1000) -> tuple[Hook, Deed]:
    """A hook that marks a stretch of time as `once` does, and the test for whether the EVC is in it."""
    key = f"spell {id(when)} {after_ms}"

    def marking(on: bool) -> Deed:
        return lambda evc: memory(evc).update({key: on})

    hook = once(when, marking(True), marking(False), after_ms=after_ms, for_ms=for_ms)
    return hook, lambda evc: memory(evc).get(key)


def detour(when: Deed, mode: str, *, after_ms: int = 0, for_ms: int = 1000) -> tuple[Hook, ...]:
    """For a while the EVC is in that mode, with no other effect, and then goes back."""

    def begin(evc: Evc) -> None:
        memory(evc.modes)["left"] = evc.mode
        evc.set_mode(mode)

    def end(evc: Evc) -> None:
        evc.set_mode(memory(evc.modes).pop("left"))

    held = wrapped(Modes.update, lambda modes, proceed: "left" not in memory(modes) and proceed())
    return once(when, begin, end, after_ms=after_ms, for_ms=for_ms), held


def switching(level: str) -> Deed:
    return lambda evc: evc.set_level(Level(level))


def asking(kind: Kind, subject: str) -> tuple[Deed, Deed]:
    """To ask for an acknowledgement, and to stop asking."""
    return (
        lambda evc: evc.acks.add(Request(kind, subject)),
        lambda evc: evc.acks.remove(evc.acks.find(kind, subject)),
    )


def recorded(number: int, rewrite: Rewrite) -> Hook:
    """Changes the juridical records with that number, and nothing that they tell of."""

    def record(recorder: Recorder, proceed: Callable[..., None], given: int, body: Record) -> None:
        for each in rewrite(body) if given == number else [body]:
            proceed(given, each)

    return wrapped(Recorder.record, record)


def stamped(change: Callable[[Record], Record]) -> Hook:
    """`change` gives other values for the header of every juridical record."""
    return answer(Recorder.header, lambda recorder, right: right | change(right))


def shown(when: Deed, change: Callable[[pb.Display], object]) -> Hook:
    """`change` alters the display while it is lit and `when` holds."""

    def compose(display: Display, right: pb.Display) -> pb.Display:
        wrong = pb.Display()
        wrong.CopyFrom(right)
        if right.symbols and when(onboard(display)):
            change(wrong)
        return wrong

    return answer(Display.compose, compose)


def flashed(when: Deed, change: Callable[[pb.Display], object], **timing: int) -> tuple[Hook, ...]:
    """As `shown`, but once and for a while."""
    hook, active = spell(when, **timing)
    return hook, shown(active, change)


def in_window(window: pb.Display.Window) -> Callable[[pb.Display], None]:
    return lambda display: setattr(display, "window", window)


def with_symbol(when: Deed, symbol: str) -> Hook:
    return shown(when, lambda display: display.symbols.append(symbol))


def without_symbol(symbol: str) -> Hook:
    return answer(Display.symbols, lambda display, right: [one for one in right if one != symbol])


def metered(when: Deed, **values: Any) -> Hook:
    """Other values on the speedometer, named as in its frame."""

    def compose(meter: Speedometer, right: Supervision) -> Supervision:
        return right._replace(**values) if when(onboard(meter)) else right

    return answer(Speedometer.compose, compose)


def commanded(when: Deed, *, after_ms: int = 0, for_ms: int = 1000, **values: Any) -> tuple[Hook, ...]:
    """For a while, the train gets these commands whatever the EVC has decided."""

    def overrule(evc: Evc, commands: dict[str, Any]) -> None:
        memory(evc.brakes)["overruled"] = commands
        evc.brakes.send_again()

    def command(brakes: Brakes, proceed: Callable[..., None], commands: pb.TrainCommands) -> None:
        for name, value in memory(brakes).get("overruled", {}).items():
            setattr(commands, name, value)
        if commands != brakes.commands or not brakes.commands.ByteSize():
            proceed(commands)

    begin, end = (lambda evc: overrule(evc, values)), (lambda evc: overrule(evc, {}))
    return once(when, begin, end, after_ms=after_ms, for_ms=for_ms), wrapped(Brakes.command, command)


def reported(change: Callable[[Record], Record]) -> Hook:
    """`change` gives other values for every position report."""
    return answer(Reports.position_packet, lambda reports, right: right | change(right))


def radioed(number: int, rewrite: Rewrite) -> Hook:
    """Changes each packet of the radio messages with that number."""

    def send(
        session: Session,
        proceed: Callable[..., int],
        given: int,
        fields: Record | None = None,
        packets: Sequence[Record] | None = None,
    ) -> int:
        if given == number:
            packets = [each for packet in packets or () for each in rewrite(packet)]
        return proceed(given, fields, packets)

    return wrapped(Session.send, send)


def unsent(number: int) -> Hook:
    """Radio messages with that number are neither sent nor recorded."""

    def send(session: Session, proceed: Callable[..., int], given: int, *rest: Any, **named: Any) -> int:
        return session.next_stamp() if given == number else proceed(given, *rest, **named)

    return wrapped(Session.send, send)


def told(number: int, rewrite: Rewrite) -> Hook:
    """Changes the packets with that number on their way to an STM."""

    def send(bus: Bus, proceed: Callable[..., bool], peer: object, function: int, *packets: Record) -> bool:
        kept = [each for one in packets for each in (rewrite(one) if one["NID_PACKET"] == number else [one])]
        return not kept or proceed(peer, function, *kept)

    return wrapped(Bus.send, send)


def multicast(change: Callable[[Record], Record]) -> Hook:
    """`change` gives other values for every STM-8."""
    return action(
        Bus.multicast,
        lambda bus, packet: packet["NID_PACKET"] == 8,
        lambda bus, packet: Bus.multicast(bus, packet | change(packet)),
    )
