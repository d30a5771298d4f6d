"""The contents of a step's message, from its description and its tables together."""

import re
from dataclasses import dataclass, field

from etcs_orchestrator.importer import phrases, values
from etcs_orchestrator.importer.cells import Line
from etcs_orchestrator.importer.draft import Data, Draft
from etcs_orchestrator.importer.phrases import Said
from etcs_orchestrator.importer.tables import MessageTable, VariableRow, joined
from etcs_orchestrator.importer.values import NotUnderstood, spoken
from etcs_wire.tables import etcs

PROFILE_MODES = ["OS", "SH", "LS"]  # By M_MAMODE.
_END = 255


@dataclass
class Content:
    """The fixed values of one telegram or message. Whatever is free is left to the lab."""

    header: Data = field(default_factory=dict)
    packets: list[Data] = field(default_factory=list)
    profile_modes: list[str] = field(default_factory=list)  # What the comment on M_MAMODE allows.

    def packet(self, number: int) -> Data | None:
        return next((packet for packet in self.packets if packet["packet"] == number), None)

    def written(self) -> Data:
        packets = [packet if len(packet) > 1 else packet["packet"] for packet in self.packets]
        return self.header | ({"packets": packets} if packets else {})


def _comments(draft: Draft, row: VariableRow, content: Content, fixed: values.Value | None) -> None:
    for line in phrases.sentences(row.comment):
        said = phrases.VARIABLE_REMARKS.match(line)
        modes = values.modes(said) if said else []
        if said is None or (modes and not row.name.key.startswith("m_mamode")):
            draft.keep(line, f"an unknown comment on {row.name.whole.text}")
        elif modes and row.name.key == "m_mamode":
            content.profile_modes = modes
            if isinstance(fixed, int) and not set(PROFILE_MODES[fixed : fixed + 1]) & set(modes):
                draft.warn(line, f"M_MAMODE {fixed} is not {spoken(modes)}; read as {fixed}")


def _row(draft: Draft, row: VariableRow, content: Content, seen: set[str]) -> None:
    name, _, index = row.name.key.upper().partition("(")
    if row.length.key != str(bits := values.width(name)):
        draft.warn(row.length.whole, f"{name} has {bits} bits, not {row.length.whole.text}; read as {bits}")
    fixed = None if row.value.key == "finitevalue" else values.value(name, row.value.key)
    again = bool(index) or name in seen
    if not index:
        seen.add(name)
    if name == "NID_PACKET":
        if not isinstance(fixed, int):
            raise NotUnderstood("a packet needs its number")
        content.packets.append({"packet": fixed})
        seen.clear()
        if row.comment.key == str(fixed):
            return
    elif fixed is not None and (name, fixed) != ("N_ITER", 0):  # The lab's lists are as short as can be.
        if again or name == "N_ITER":
            raise NotUnderstood("a fixed value in a list, or for a name that comes twice")
        (content.packets[-1] if content.packets else content.header)[name] = fixed
    _comments(draft, row, content, fixed)


def _table(draft: Draft, table: MessageTable) -> Content:
    content, seen = Content(), set[str]()
    for row in table.rows:
        with draft.reading(joined(*row)):
            _row(draft, row, content, seen)
    ends = [packet for packet in content.packets if packet["packet"] == _END]
    if len(ends) > 1:
        draft.warn(table.heading, f"packet {_END} comes {len(ends)} times; read as once")
    content.packets = [packet for packet in content.packets if packet["packet"] != _END]
    return content


def _tables(draft: Draft, step: int, kind: str) -> list[tuple[Said, Content]]:
    """Takes the step's tables of this kind out of the case, so that any left over can be reported."""
    found: list[tuple[Said, Content]] = []
    for table in list(draft.case.messages):
        heading = phrases.MESSAGE_HEADINGS.match(table.heading)
        if table.step == step and heading and heading.kind == kind and (kind == "balise" or not found):
            draft.case.messages.remove(table)
            found.append((heading, _table(draft, table)))
    return found


def _override(draft: Draft, line: Line, table: Data, described: Data) -> None:
    for name, value in described.items():
        if table.get(name, value) != value:
            draft.warn(line, f"{name} is {value} here and {table[name]} in the table; read as {value}")
        table[name] = value


def _merge_packets(
    draft: Draft, said: Said, contents: list[Content], tabled: bool, implied: set[int]
) -> None:
    """The description counts where it differs from the tables. It may leave out mandatory packets."""
    listed = re.findall(r"packet(\d+)(?:\(([^()]+)\))?", said.part("packets"))
    numbers = [values.number("NID_PACKET", number) for number, _ in listed]
    in_tables = [packet["packet"] for content in contents for packet in content.packets]
    if numbers and tabled and (set(numbers) - set(in_tables) or set(in_tables) - set(numbers) - implied):
        differs = f"packets {spoken(numbers)} here and {spoken(in_tables)} in the table"
        draft.warn(said.line, f"{differs}; read as {spoken(numbers)}")
        for content in contents:
            content.packets = [one for one in content.packets if one["packet"] in {*numbers, *implied}]
    for number, (_, given) in zip(numbers, listed, strict=True):
        packet = next(filter(None, (content.packet(number) for content in contents)), None)
        if packet is None:
            contents[0].packets.append(packet := {"packet": number})
        _override(draft, said.line, packet, values.variables(given))


def radio(draft: Draft, step: int, said: Said) -> tuple[int, Content]:
    tables = _tables(draft, step, "radio")
    content = tables[0][1] if tables else Content()
    _override(draft, said.line, content.header, values.variables(said.part("values")))
    number = content.header.pop("NID_MESSAGE", None)
    if not isinstance(number, int) or number not in etcs.MESSAGES:
        raise NotUnderstood("it names no known radio message")
    if tables and int(tables[0][0].part("number")) != number:
        draft.warn(tables[0][0].line, f"the step is about message {number}; read as {number}")
    titled = [n for n, layout in etcs.MESSAGES.items() if Line(0, layout.title).key == said.part("name")]
    if titled and number not in titled:
        draft.warn(said.line, f"the name is that of message {titled[0]}, not {number}; read as {number}")
    mandatory = etcs.MESSAGES[number].mandatory
    _merge_packets(draft, said, [content], bool(tables), {one for choice in mandatory for one in choice})
    for at, choice in enumerate(mandatory):
        if not any(map(content.packet, choice)):
            content.packets.insert(at, {"packet": choice[0] if len(choice) == 1 else list(choice)})
            if tables:
                lacks = f"message {number} lacks its packet {spoken(choice)} (SUBSET-026 chapter 8)"
                draft.warn(tables[0][0].line, f"{lacks}; read with it")
    return number, content


def reporting(message: Data, **values: object) -> Data:
    """A message as it is written, with these values in its position report unless the case gives others."""
    packets = [one if isinstance(one, dict) else {"packet": one} for one in message.get("packets", ())]
    filled = [{"packet": 0, **values, **one} if one["packet"] in (0, 1, [0, 1]) else one for one in packets]
    return message | {"packets": [one if len(one) > 1 else one["packet"] for one in filled]}


def _without(header: Data, usual: Data) -> Data:
    return {name: value for name, value in header.items() if usual.get(name) != value}


def telegrams(draft: Draft, step: int, said: Said) -> list[Content]:
    tables = _tables(draft, step, "balise")
    for index, (heading, _) in enumerate(tables, 1):
        if (heading.part("index"), heading.part("count")) != (str(index), str(len(tables))):
            draft.keep(heading.line, f"this is table {index} of {len(tables)} for the group")
    described = values.variables(said.part("values"))
    total = described.get("N_TOTAL", max(0, len(tables) - 1))
    if not isinstance(total, int):
        raise NotUnderstood("N_TOTAL is left open")
    contents = [content for _, content in tables] or [Content() for _ in range(total + 1)]
    if total + 1 != len(contents):
        raise NotUnderstood(f"N_TOTAL={total} does not go with {len(contents)} tables")
    for index, content in enumerate(contents):
        _override(draft, said.line, content.header, described)
        usual = {"Q_UPDOWN": 1, "Q_MEDIA": 0, "N_PIG": index, "N_TOTAL": total}
        content.header = _without(content.header, usual)
        for name in content.header.keys() & usual.keys():
            draft.warn(said.line, f"balise {index + 1} should have {name} {usual[name]}; sent as printed")
    _merge_packets(draft, said, contents, bool(tables), set())
    return contents


def group(contents: list[Content]) -> Data:
    first, *others = contents
    if any(other.packets or other.header != first.header for other in others):
        return {"telegrams": [content.written() for content in contents]}
    return {"count": len(contents), **first.written()}


def loop(draft: Draft, step: int, said: Said) -> Content:
    tables = _tables(draft, step, "loop")
    content = tables[0][1] if tables else Content()
    _override(draft, said.line, content.header, values.variables(said.part("values")))
    content.header = _without(content.header, {"Q_UPDOWN": 1, "Q_MEDIA": 1})
    _merge_packets(draft, said, [content], bool(tables), {136})
    if content.packet(12) and not content.packet(136):
        content.packets.insert(0, {"packet": 136})
        draft.warn(said.line, "an infill MA needs packet 136 (SUBSET-026 3.8.4.6.3); read with it")
    return content
