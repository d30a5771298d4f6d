"""The rules by which mutants are made. Each alters one output, by more than any tolerance allows."""

from collections.abc import Callable, Iterator
from random import Random
from typing import Any

from google.protobuf.descriptor import FieldDescriptor
from google.protobuf.message_factory import GetMessageClass

from etcs_node import CYCLE_MS
from etcs_orchestrator.mutation.mutant import Mutant, Overlay
from etcs_orchestrator.mutation.outputs import (
    RECORD_HEADER,
    STATES,
    Item,
    Output,
    Outputs,
    copy_of,
    items,
    kind_of,
)
from etcs_proto.v1 import node_pb2 as pb
from etcs_wire import Field
from etcs_wire.symbols import SYMBOL_BITS

SHIFT_MS = 4000  # Twice the most that the rules allow between two interfaces.
RECORD_SHIFT_MS = 8000  # A record may take 5 s (SUBSET-027 4.1.1.4).
STM_SHIFT_MS = 12_000  # An STM may take 10 s (SUBSET-035 10.3.2.4).
MOMENT_MS = 300
_HEADER_BITS = 308  # Of a juridical record.

Operator = Callable[[Output, Outputs, Random], Mutant | None]


def _drop(output: Output, outputs: Outputs, random: Random) -> Mutant | None:
    return Mutant("drop", output.name, output.t_ms, target=output, source=output)


def _delay(output: Output, outputs: Outputs, random: Random) -> Mutant | None:
    delay_ms = STM_SHIFT_MS if outputs.of_an_stm else RECORD_SHIFT_MS if output.kind == "jru" else SHIFT_MS
    return Mutant(
        "delay", output.name, output.t_ms, target=output, instead=[(delay_ms, output.frame)], source=output
    )


def _advance(output: Output, outputs: Outputs, random: Random) -> Mutant | None:
    t_ms = output.t_ms - SHIFT_MS
    if t_ms < 0:
        return None
    return Mutant(
        "bring forward", output.name, t_ms, target=output, extra=[(t_ms, output.frame)], source=output
    )


def _repeat(output: Output, outputs: Outputs, random: Random) -> Mutant | None:
    if output.kind in STATES:
        return None  # A state that is sent twice says nothing new.
    return Mutant(
        "repeat", output.name, output.t_ms, target=output, instead=[(0, output.frame)] * 2, source=output
    )


def other_value(field: Field, random: Random) -> int:
    """One that the variable can have, and far from its own if it is a quantity."""
    variable = field.variable
    if variable.style == "flags" or field.name in ("DMI_SYMB_STATUS", "DRIVER_ID"):
        return (
            field.value ^ 1 << random.randrange(field.bits)
            if field.name != "DRIVER_ID"
            else field.value ^ 1 << 120
        )
    size = variable.ordinary.stop - variable.ordinary.start
    if size > 2 and field.value in variable.ordinary:
        step = random.randrange(size // 3, size - size // 3) or 1
        return variable.ordinary.start + (field.value - variable.ordinary.start + step) % size
    if size > 2:
        return random.randrange(variable.ordinary.start + size // 3, variable.ordinary.stop - size // 3)
    others = [value for value in (*variable.ordinary, *variable.names) if value != field.value]
    return random.choice(others) if others else field.value ^ 1


def other_setting(described: FieldDescriptor, value: Any, random: Random) -> Any:
    """Another value for a typed field, or a further member for a list."""
    if described.enum_type:
        return random.choice([one.number for one in described.enum_type.values if one.number != value])
    if described.type == described.TYPE_BOOL:
        return not value
    if described.type == described.TYPE_STRING:
        return (
            "Made up"
            if described.name == "texts"
            else random.choice([one for one in SYMBOL_BITS if one != value])
        )
    if described.name == "stm_objects":
        return _other_objects(value, random)
    if described.message_type:
        first = described.message_type.fields[0]
        made = GetMessageClass(described.message_type)
        return made(**{first.name: other_setting(first, 0, random)})
    return (value or 0) + 50


def _other_objects(shown: pb.StmObjects | None, random: Random) -> pb.StmObjects:
    """One object is altered, or one is made up where there is none."""
    made = pb.StmObjects()
    made.MergeFrom(shown or pb.StmObjects())
    objects: list[Any] = [*made.buttons, *made.indicators, *made.texts, *made.sounds]
    objects += [made.supervision] * made.HasField("supervision")
    if not objects:
        return pb.StmObjects(indicators=[pb.StmObjects.Item(id=1, position=1, attribute=513)])
    chosen = random.choice(objects)
    field = random.choice([one for one in chosen.DESCRIPTOR.fields if not one.is_repeated])
    setattr(chosen, field.name, other_setting(field, getattr(chosen, field.name), random))
    return made


def _described(frame: pb.Frame, name: str) -> FieldDescriptor:
    found: FieldDescriptor = getattr(frame, kind_of(frame)).DESCRIPTOR.fields_by_name[name]
    return found


def shown_value(frame: pb.Frame, item: Item, value: Any) -> Any:
    """As a person would name it."""
    enum = _described(frame, item.field).enum_type
    if item.member is not None:
        member = enum.values_by_number[item.member].name if enum else " ".join(str(item.member).split())
        return member if value else "nothing"
    return enum.values_by_number[value].name if enum else " ".join(str(value).split())


def _typed_change(output: Output, random: Random) -> tuple[Item, Any] | None:
    fields = [one for one in getattr(output.frame, output.kind).DESCRIPTOR.fields if one.name != "data"]
    if not fields:
        return None
    described = random.choice(fields)
    if not described.is_repeated:
        item = Item(output.kind, described.name)
        return item, other_setting(described, item.read(output.frame), random)
    present = [item for item in items(output.frame) if item.field == described.name]
    if present and random.random() < 0.5:
        return random.choice(present), False
    item = Item(output.kind, described.name, other_setting(described, 0, random))
    return None if item.read(output.frame) else (item, True)


def _change(output: Output, outputs: Outputs, random: Random) -> Mutant | None:
    if output.fields and (output.kind == "jru" or random.random() < 0.85):
        # Every record has the same long header, which would crowd out the rest.
        body = [field for field in output.fields if field.offset >= _HEADER_BITS]
        field = random.choice(
            body if output.kind == "jru" and body and random.random() < 0.7 else output.fields
        )
        part, was, now = field.name, field.value, other_value(field, random)
        frame = output.with_field(field, now)
    elif chosen := _typed_change(output, random):
        item, value = chosen
        part, frame = item.field, item.written(output.frame, value)
        was, now = (shown_value(frame, item, one) for one in (item.read(output.frame), value))
    else:
        return None
    return Mutant("change", output.name, output.t_ms, part, was, now, output, [(0, frame)], source=output)


def for_a_moment(operator: str, frame: pb.Frame, item: Item, value: Any, t_ms: int) -> Mutant:
    overlay = Overlay(t_ms, t_ms + MOMENT_MS, lambda sent: item.written(sent, value), item.kind)
    was, now = (shown_value(frame, item, one) for one in (item.read(frame), value))
    return Mutant(operator, item.kind, t_ms, item.field, was, now, overlay=overlay)


def _quiet_moment(output: Output, outputs: Outputs, random: Random) -> int | None:
    """An instant at which a state has long been as it is, and will long stay so."""
    moments = outputs.moments(output.t_ms + SHIFT_MS * 3 // 4, outputs.until_ms(output) - SHIFT_MS * 3 // 4)
    return random.choice(moments) if moments else None


def _lapse(output: Output, outputs: Outputs, random: Random) -> Mutant | None:
    """Something that is on goes off for a moment."""
    if output.kind not in STATES or (t_ms := _quiet_moment(output, outputs, random)) is None:
        return None
    blank = copy_of(output.frame)
    getattr(blank, output.kind).Clear()
    on = [item for item in items(output.frame) if item.read(output.frame) != item.read(blank)]
    if not on:
        return None
    item = random.choice(on)
    return for_a_moment("lapse", output.frame, item, item.read(blank), t_ms)


def _insert(output: Output, outputs: Outputs, random: Random) -> Mutant | None:
    """A state shows something else for a moment; a message comes at a time at which it has no place."""
    if output.kind in STATES:
        t_ms, chosen = _quiet_moment(output, outputs, random), _typed_change(output, random)
        return for_a_moment("insert", output.frame, *chosen, t_ms) if t_ms and chosen and chosen[1] else None
    alike = [one.t_ms for one in outputs if one.name == output.name]
    moments = outputs.moments(outputs[0].t_ms + CYCLE_MS, outputs.end_ms - MOMENT_MS)
    far = [t_ms for t_ms in moments if all(abs(t_ms - other_ms) >= SHIFT_MS for other_ms in alike)]
    if not far:
        return None
    t_ms, frame = random.choice(far), output.frame
    if output.kind == "jru":
        body = {name: value for name, value in output.record.items() if name not in RECORD_HEADER}
        if (recorded := outputs.recorded(t_ms, body)) is None:
            return None
        frame = recorded
    return Mutant("insert", output.name, t_ms, extra=[(t_ms, frame)], source=output)


# A frame has many fields, so those get the largest share.
_OPERATORS: dict[Operator, int] = {
    _drop: 2,
    _delay: 1,
    _advance: 1,
    _repeat: 1,
    _change: 7,
    _insert: 3,
    _lapse: 3,
}


def sample(outputs: Outputs, random: Random) -> Iterator[Mutant]:
    """Mutants without end. Each kind of output has the same chance, however seldom it is sent."""
    by_kind: dict[str, dict[str, list[Output]]] = {}
    for output in outputs:
        by_kind.setdefault(output.kind, {}).setdefault(output.name, []).append(output)
    # A state has one name but many fields.
    weights = [len(names) ** 0.5 + 2 * (kind == "display") for kind, names in by_kind.items()]
    while by_kind:
        (names,) = random.choices(list(by_kind.values()), weights)
        (operator,) = random.choices(list(_OPERATORS), list(_OPERATORS.values()))
        if mutant := operator(random.choice(random.choice(list(names.values()))), outputs, random):
            yield mutant
