"""Words for bit-coded messages, and for how one falls short of a check."""

import re
from collections.abc import Iterator

from etcs_orchestrator.engine.judging.probes import MessageProbe
from etcs_orchestrator.engine.judging.telling.states import listing
from etcs_orchestrator.engine.watching.observer import Message
from etcs_wire import WireError, explain, title
from etcs_wire.codec import frame
from etcs_wire.tables import etcs_variables, stm
from etcs_wire.tables.etcs_v2_1 import RENAMED

_NOUNS = {"jru": "JRU message", "radio": "radio message"}
_EVENTS = {
    "connect": "request for a radio connection",
    "connected": "confirmation of the radio connection",
    "disconnect": "release of the radio connection",
    "lost": "loss of the connection",
    "open": "opening of the connection",
    "close": "closing of the connection",
}
_VALUE = re.compile(r"\b([A-Z]+_[A-Z_]+) = (\d+)\b(?!\.\d| or )")


def _numbered(kind: str, number: int) -> str:
    name = title(kind, {"NID_MESSAGE": number}).partition(f"{number} ")[2]
    return f"{_NOUNS[kind]} {number} ({name})"


def _stm_packet(number: int) -> str:
    return f"STM-{number} ({stm.PACKETS[number].title})" if number in stm.PACKETS else f"STM-{number}"


def _packets(message: Message) -> list[int]:
    return [packet["NID_PACKET"] for packet in message.record.get("packets", ())]


def _connection(function: str) -> str:
    return f"the {function if function in ('control', 'odometer') else function.upper()} connection"


def with_meanings(text: str, kind: str, version: float) -> str:
    """Says what each coded value stands for."""
    variables = stm.VARIABLES | etcs_variables.VARIABLES
    if kind != "radio":
        variables |= stm.VARIABLES if kind == "stm" else getattr(frame("jru", version), "variables", {})

    def meant(match: re.Match[str]) -> str:
        variable = variables.get(match[1])
        if not variable or variable.style == "scaled":  # A distance has been turned into metres.
            return match[0]
        raw, names = int(match[2]), variable.names
        flags = ", ".join(name for bit, name in names.items() if raw >> bit & 1)
        meaning = flags if variable.style == "flags" else names.get(raw)
        return f"{match[0]} ({meaning})" if meaning else match[0]

    return _VALUE.sub(meant, text)


def name(message: Message) -> str:
    """A message or connection event that has crossed."""
    if message.event != "data":
        return f"the {_EVENTS[message.event]}"
    if not message.record:
        return f"an undecodable {message.kind} message"
    if message.kind in _NOUNS:
        return _numbered(message.kind, message.record["NID_MESSAGE"])
    if message.kind == "stm":
        return _stm_packet(next((number for number in _packets(message) if number != 15), 15))
    return f"the telegram of {title(message.kind, message.record).partition(' P')[0]}"


def kind_wanted(question: MessageProbe) -> str:
    """What a check asks for, without its values."""
    check, kind = question.check, question.channel
    packets = list(dict.fromkeys(tuple(packet.packet_numbers) for packet in check.pattern.packets))
    if check.event != "data":
        what = f"the {'' if check.final is None else 'final ' if check.final else 'non-final '}"
        what += _EVENTS[check.event]
    elif kind == "stm":
        what = (
            " with ".join(" or ".join(map(_stm_packet, numbers)) for numbers in packets) or "an STM message"
        )
    else:
        what = (
            " or ".join(_numbered(kind, number) for number in check.pattern.messages) or f"a {_NOUNS[kind]}"
        )
        if packets:
            what += " with " + listing(["packet " + " or ".join(map(str, numbers)) for numbers in packets])
    if check.carries:
        what += f" carrying {check.carries}"
    if to := check.rbc or check.riu:
        what += f" to {'RBC' if check.rbc else 'RIU'} {to[0]}/{to[1]}"
    if check.function and check.event in ("open", "close"):
        what = what.replace("the connection", _connection(check.function))
    elif check.function:
        what += f" on {_connection(check.function)}"
    return f"{what} for STM {question.nid_stm}" if kind == "stm" and check.ntc != "X" else what


def wanted(question: MessageProbe) -> str:
    """The same, with the values if they are few."""
    values = [str(condition) for condition in question.check.pattern.conditions()]
    if not 0 < len(values) <= 3:
        return kind_wanted(question)
    return (
        f"{kind_wanted(question)}{' and' if ' with ' in kind_wanted(question) else ' with'} {listing(values)}"
    )


def values_wanted(question: MessageProbe, differences: list[str]) -> str:
    """What the check asks of just those variables."""
    names = {difference.partition(" = ")[0] for difference in differences}
    names |= {other for pair in RENAMED.items() if names.intersection(pair) for other in pair}
    pattern = question.check.pattern
    found = [str(condition) for condition in pattern.conditions() if condition.name in names]
    strings = re.finditer(r"\b(\w+) = \[[^]]*\]", str(pattern))
    found += [string[0] for string in strings if string[1] in names]
    if "function_address" in names:
        found.append(f"function_address = {question.check.function_address}")
    return listing(found) if len(found) >= len({*differences}) else question.text()


def _shortfalls(question: MessageProbe, message: Message, nid_stm: int) -> Iterator[str]:
    check, link = question.check, message.link or {}
    if check.function not in (None, link.get("function")):
        yield f"on {_connection(link['function'])}"
    if check.final not in (None, link.get("final")):
        yield "as final" if link.get("final") else "not as final"
    if (to := check.rbc or check.riu) and to != (link["nid_c"], link["nid_rbc"]):
        yield f"to {link['nid_c']}/{link['nid_rbc']}"
    if question.channel == "stm" and link["function"] != "odometer" and link["nid_stm"] != nid_stm:
        yield f"for STM {link['nid_stm']}"
    if message.event == "data" and not check.pattern.selects(message.record):
        numbers = [str(number) for number in _packets(message)]
        yield f"with packet{'s' * (len(numbers) > 1)} {listing(numbers)}" if numbers else "with no packet"
    if check.carries and message.copy and not question.carried(message.copy):
        yield f"carrying {name(message.copy)}"


def near_miss(question: MessageProbe, message: Message, nid_stm: int) -> list[str]:
    """How a message of the right number is not the one meant. Empty for any other message."""
    pattern = question.check.pattern
    if message.event != question.check.event:
        return []
    if message.event == "data" and question.channel == "stm":
        asked = {number for packet in pattern.packets for number in packet.packet_numbers}
        akin = not asked or not asked.isdisjoint(_packets(message))
    else:
        akin = not pattern.messages or message.record.get("NID_MESSAGE") in pattern.messages
    return list(_shortfalls(question, message, nid_stm)) if akin else []


def common_bits(one: bytes, other: bytes) -> int:
    """How far two messages agree."""
    size = min(len(one), len(other))
    return 8 * size - (int.from_bytes(one[:size]) ^ int.from_bytes(other[:size])).bit_length()


def spoilt_variables(message: Message, copy: bytes) -> list[str]:
    """Those of a message that have other bits in its copy, as far as that goes."""
    try:
        fields = explain(message.kind, message.data, system_version=message.version)["fields"]
    except WireError:
        return []
    wrong = "".join(f"{one ^ other:08b}" for one, other in zip(message.data, copy, strict=False))
    return [one["name"] for one in fields if "1" in wrong[one["offset"] : one["offset"] + one["bits"]]]


def variable_at(message: Message, bit: int) -> str:
    try:
        fields = explain(message.kind, message.data, system_version=message.version)["fields"]
    except WireError:
        return ""
    return next((one["name"] for one in fields if 0 <= bit - one["offset"] < one["bits"]), "")
