"""Steps in which the JRU records something (SUBSET-027)."""

from collections.abc import Callable
from functools import wraps

from etcs_orchestrator.importer import messages, outputs, symbols, values, vocabulary, waivers
from etcs_orchestrator.importer.cells import Line
from etcs_orchestrator.importer.draft import Data
from etcs_orchestrator.importer.sequence import Step
from etcs_orchestrator.importer.values import NotUnderstood, spoken
from etcs_orchestrator.text.model import listed
from etcs_wire.codes import M_LEVEL, M_MODE, MODE_NAMES

_CARRYING = (5, 8, 9, 10)


def _symbol_record(step: Step, bits: dict[str, int], entry: Data) -> Data:
    draft, meant = step.draft, symbols.identified(list(bits))
    draft.symbols.update(bits)
    for comment in step.remarks.take("ids"):
        symbols.compare_comment(draft, comment, list(bits), "recorded")
    # A record holds every symbol, so a wrong bit could pass by chance.
    number, before = step.sequence.last_symbols
    if number == step.number - 1 and before != bits and not set(bits.items()) < set(before.items()):
        due = ", ".join(f"{name}={bit}" for name, bit in before.items())
        draft.warn(step.said.line, f"step {number} is about {due}, and these bits are not; read as printed")
    if step.negated:
        window = outputs.absence(step, meant) if meant else {}
        return entry | {"expect_no": {"jru": {"message": 21, "symbols": bits}, **window}}
    if len(bits) > 1:
        if meant is None or len(set(bits.values())) > 1:
            raise NotUnderstood("nothing says which of these bits is meant in a run")
        bits = {meant.in_a_run(draft): bits[meant.ids[0]]}
    if any(bits.values()):
        entry |= outputs.approach(step, list(bits))
    entry |= {"expect": step.timed({"jru": {"message": 21, "symbols": bits}})}
    return outputs.only_if(step, entry | {"instead": waivers.symbol_change(draft, meant) if meant else []})


def _flags(step: Step, name: str, text: str) -> list[int] | int:
    """A check compares whole values, so the other bits are free only where they are few."""
    given, width = values.flags(text), values.width(name)
    if len(given) != 1 or not 0 < min(given) <= width:
        raise NotUnderstood(f"one bit of {name} can be checked, from 1 to {width}")
    ((bit, state),) = given.items()
    if width <= 4:
        return [raw for raw in range(1 << width) if raw >> (bit - 1) & 1 == state]
    # "Entering FS" and "Entering OS" stay for a train's length, and so stand beside many another message.
    step.draft.warn(
        step.said.line, "read as: no other status message is recorded, but for the entry in FS or OS"
    )
    others = [0, *(1 << (one - 1) for one in (4, 5) if one != bit)]
    return [raw | state << (bit - 1) for raw in others]


def _number(step: Step, given: dict[str, tuple[str, Line]]) -> int:
    named = vocabulary.RECORDS.all(step.said.part("name"))
    if step.said.part("number"):
        return int(step.said.part("number"))
    if "NID_MESSAGE_JRU" not in given:
        if not named:
            raise NotUnderstood("it names no JRU message")
        if named == [1] and not given and step.sequence.radio_in == 24:
            raise NotUnderstood("both JRU message 1 and radio message 24 have this name")
        return named[0]
    sign, text = given.pop("NID_MESSAGE_JRU")
    if sign != "=" or not (text.key.isascii() and text.key.isdecimal() and len(text.key) < 4):
        raise NotUnderstood("a JRU message has one number")
    number = int(text.key)
    if step.said.part("title"):
        step.draft.keep(step.said.piece("title"), f"not a name of JRU message {number}", comment=True)
    if named and number not in named:
        step.draft.warn(
            step.said.line, f"the name is that of JRU message {named[0]}, not {number}; read as {number}"
        )
    return number


def _entry(step: Step, number: int, fields: Data, entry: Data) -> Data:
    draft, sequence = step.draft, step.sequence
    check: Data = {"jru": {"message": number, **fields}}
    if step.said.part("still"):
        raise NotUnderstood("a record is no state that stays")
    if step.negated:
        if draft.profile and "M_MODE" in fields:
            modes = [MODE_NAMES.get(code, "?") for code in listed(fields["M_MODE"]) if isinstance(code, int)]
            if not set(draft.values(draft.profile.mode)) <= set(modes):
                draft.warn(
                    step.said.line, f"M_MODE is {spoken(modes)}, which is not the profile's; read as printed"
                )
        return entry | {"expect_no": check}
    step.remarks.take("recorded", *(["acknowledged"] if number == 11 else []))
    step.remarks.explain(fields)
    draft.fates += step.remarks.take("fate")
    if number == 1:
        for what, codes in (("mode", M_MODE), ("level", M_LEVEL)):
            reached = [name for name, code in codes.items() if code == fields.get(f"M_{what.upper()}")]
            draft.reach(what, reached)
    late = {"within": sequence.radio_within} if number == 10 and sequence.radio_within else {}
    instead = waivers.no_driver(draft) if number == 11 else []
    return entry | {"expect": check | late if late else step.timed(check), "instead": instead}


def record(step: Step) -> Data:
    given = values.assignments(step.said.piece("values"))
    number, entry = _number(step, given), step.cause()
    if "DMI_SYMB_STATUS" in given:
        sign, text = given.pop("DMI_SYMB_STATUS")
        if sign != "=" or given or number != 21:
            raise NotUnderstood("the symbol bits stand alone in JRU message 21")
        return _symbol_record(step, values.symbol_bits(text.key), entry)
    bitwise = [name for name, (sign, text) in given.items() if sign == "=" and text.key.startswith("<bit")]
    fields: Data = {name: _flags(step, name, given.pop(name)[1].key) for name in bitwise}
    fields |= values.read(given, recorded=number not in _CARRYING)
    if number == 11 and not step.said.part("values") and step.sequence.driver_action is not None:
        fields["M_DRIVERACTIONS"] = step.sequence.driver_action
    if number in _CARRYING:
        if number == 9 and step.sequence.radio_in is not None:
            fields.setdefault("NID_MESSAGE", step.sequence.radio_in)
        own = {name: fields.pop(name) for name in ("NID_RBC", "NID_RIU") if name in fields}
        carried = {"message" if name == "NID_MESSAGE" else name: value for name, value in fields.items()}
        fields = own | ({"carries": carried} if carried else {})
    return _entry(step, number, fields, entry)


def symbol_recorded(step: Step) -> Data:
    meant = symbols.named(step.said)
    if " or " in meant.names[0]:
        raise NotUnderstood(f"nothing says whether {meant.names[0]} is meant")
    return _symbol_record(step, dict.fromkeys(meant.ids, int(not step.said.part("removal"))), step.cause())


def _in_words(find: Callable[[Step], tuple[int, Data]]) -> Callable[[Step], Data]:
    @wraps(find, assigned=("__name__", "__doc__"))
    def translate(step: Step) -> Data:
        return _entry(step, *find(step), step.cause())

    return translate


@_in_words
def change_recorded(step: Step) -> tuple[int, Data]:
    said, draft = step.said, step.draft
    what = "level" if said.part("levels") or said.part("what") == "level" else "mode"
    names = values.levels(said) or values.modes(said) or draft.values(getattr(draft, what))
    if len(names) > 1 or (said.part("what") and draft.before.get(what) == getattr(draft, what)):
        raise NotUnderstood(f"nothing says which {what} is meant")
    return 1, {f"M_{what.upper()}": (M_LEVEL if what == "level" else M_MODE).get(names[0], names[0])}


@_in_words
def action_recorded(step: Step) -> tuple[int, Data]:
    said, code = step.said, step.sequence.driver_action
    if said.part("action"):
        code = vocabulary.DRIVER_ACTIONS[said.part("action")]
    elif said.part("button"):
        code = vocabulary.BUTTON_CODES.get(vocabulary.BUTTONS[said.part("button")])
    if code is None:
        raise NotUnderstood("the last input is none of the driver's actions that SUBSET-027 has a code for")
    return 11, {"M_DRIVERACTIONS": code}


@_in_words
def brake_recorded(step: Step) -> tuple[int, Data]:
    number = 4 if step.said.part("brake").startswith("s") else 3
    return number, {"M_BRAKE_COMMAND_STATE": int(not step.said.part("removal"))}


@_in_words
def text_recorded(step: Step) -> tuple[int, Data]:
    sent, said = step.draft.sent, step.said
    text = sent.text(said.part("form"), said.piece("text").text)
    ended = int(bool(said.part("removal")))
    if said.part("form") == "fixed" or (not said.part("form") and sent.last(72, 76) == 76):
        if text not in vocabulary.FIXED_TEXTS:
            raise NotUnderstood(f"'{text}' is no fixed text")
        return 16 + ended, {"Q_TEXT": vocabulary.FIXED_TEXTS.index(text)}
    return 18 + ended, {"X_TEXT": text}


@_in_words
def message_recorded(step: Step) -> tuple[int, Data]:
    """A telegram or message by itself. The judge compares the record with what crossed the interface."""
    said, sequence, draft = step.said, step.sequence, step.draft
    packets, given = messages.described_packets(draft, said), values.variables(said.piece("values"))
    if message := messages.number_of(said):
        carried = given | {"message": message} | ({"packets": packets} if packets else {})
        carried.pop("NID_MESSAGE", None)
        return 10 if message >= messages.FROM_TRAIN else 9, {"carries": carried}
    number = 6 if said.part("balise") else 7 if said.part("loop") else sequence.last_message
    if number is None or given or said.part("title"):
        raise NotUnderstood("nothing says which message is meant")
    for packet in packets:
        sent = draft.sent.packets.get(packet["packet"], {})
        if not packet.items() <= sent.items() or draft.sent.steps[packet["packet"]] != sequence.cause_step:
            raise NotUnderstood(f"the last input had no such packet {packet['packet']}")
    message = {9: sequence.radio_in, 10: sequence.radio_out}.get(number)
    return number, {"carries": {"message": message}} if message else {}
