"""The contents of a step's message, from its description and its tables together."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field

from etcs_orchestrator.importer import phrases, values, vocabulary
from etcs_orchestrator.importer.cells import Line
from etcs_orchestrator.importer.draft import Data, Draft, Remarks, explains
from etcs_orchestrator.importer.grammar import PACKET
from etcs_orchestrator.importer.matching import Names, Said, pattern, sentences
from etcs_orchestrator.importer.tables import MessageTable, VariableRow, joined
from etcs_orchestrator.importer.values import NotUnderstood, spoken
from etcs_orchestrator.text.model import listed
from etcs_wire.layout import Item, Repeat, When, flatten
from etcs_wire.tables import etcs

PROFILE_MODES = ["OS", "SH", "LS"]  # By M_MAMODE.
_END = 255
FROM_TRAIN = 129
_PACKET = pattern(f"{PACKET} (?= , | and | or | packet | \\d | $)")


@dataclass
class Content:
    """The fixed values of one telegram or message. Whatever is free is left to the lab."""

    header: Data = field(default_factory=dict)
    packets: list[Data] = field(default_factory=list)
    profile_modes: list[str] = field(default_factory=list)  # What the comment on M_MAMODE allows.

    def packet(self, number: int) -> Data | None:
        return next((packet for packet in self.packets if number in listed(packet["packet"])), None)

    def written(self) -> Data:
        packets = [packet if len(packet) > 1 else packet["packet"] for packet in self.packets]
        return self.header | ({"packets": packets} if packets else {})


def _comments(draft: Draft, row: VariableRow, content: Content, name: str, fixed: object) -> None:
    for line in sentences(row.comment):
        said = phrases.VARIABLE_REMARKS.match(line)
        modes = values.modes(said) if said else []
        if modes and row.name.key == "m_mamode":
            content.profile_modes = modes
            if isinstance(fixed, int) and not set(PROFILE_MODES[fixed : fixed + 1]) & set(modes):
                draft.warn(line, f"M_MAMODE {fixed} is not {spoken(modes)}; read as {fixed}")
        elif said is None or (modes and name != "M_MAMODE"):
            names = {"NID_PACKET": _packet_names, "NID_MESSAGE": vocabulary.MESSAGES.all}.get(name)
            if not (explains(line, name, fixed) or (names and fixed in names(line.key.strip("\"'")))):
                draft.keep(line, f"an unknown comment on {row.name.whole.text}", comment=True)


def _packet_names(key: str) -> list[int]:
    ends = [_END] if key == "endofinformation" else []
    return [*vocabulary.PACKETS_TO_TRAIN.all(key), *vocabulary.PACKETS_TO_TRACK.all(key), *ends]


def _items(layout: Item) -> Iterator[str | Repeat]:
    """The variables and lists of one level, whether they are always sent or not."""
    for item in flatten(layout):
        if isinstance(item, When):
            yield from _items(item.body)
        elif isinstance(item, str | Repeat):
            yield item


class _Part:
    """The header or one packet of a table, as its rows are read."""

    def __init__(self, record: Data, layout: Item) -> None:
        self._record, self._items = record, list(_items(layout))
        self._seen: set[str] = set()
        self.count: int | None = None  # An N_ITER above 0 whose list has not begun yet.
        self._list: Repeat | None = None

    def _entries(self, name: str, index: str) -> list[Data]:
        lists = [one for one in self._items if isinstance(one, Repeat) and name in _items(one.body)]
        if self.count and len(lists) == 1:
            self._list = found = lists[0]
            own = [key for key in list(self._record) if found.ahead and key in _items(found.body)]
            first = [{key: self._record.pop(key) for key in own}] if found.ahead else []
            self._record[found.key], self.count = first + [{} for _ in range(self.count)], None
        if self._list not in lists or self._list is None:
            return []
        entries: list[Data] = self._record[self._list.key][self._list.ahead :]
        return entries if index == "K" else entries[int(index) - 1 : int(index)] if index.isdecimal() else []

    def put(self, name: str, index: str, fixed: object) -> None:
        if index:
            targets = self._entries(name, index)
        else:
            name = f"{name}_2" if name in self._seen and f"{name}_2" in self._items else name
            targets = [] if name in self._seen else [self._record]
            self._seen.add(name)
        if name == "N_ITER" and not index and isinstance(fixed, int) and not self.count:
            self.count = fixed
        elif fixed is not None and (name, fixed) != ("N_ITER", 0):  # The lab's lists are as short as can be.
            if not targets or name == "N_ITER":
                raise NotUnderstood(
                    "a fixed value in a list of no fixed length, or for a name that comes twice"
                )
            for target in targets:
                target[name] = fixed


def _table(draft: Draft, table: MessageTable, header: Item = (), from_train: bool = False) -> Content:
    content = Content()
    parts = [_Part(content.header, header)]
    layouts = etcs.TO_TRACK if from_train else etcs.TO_TRAIN
    for row in table.rows:
        with draft.reading(joined(*row)):
            name, _, index = row.name.key.upper().removesuffix(")").partition("(")
            bits = values.width(name)
            if row.length.key != str(bits) and name != "X_TEXT":
                draft.warn(
                    row.length.whole, f"{name} has {bits} bits, not {row.length.whole.text}; read as {bits}"
                )
            fixed = None if row.value.key in values.FREE else values.value(name, row.value.whole)
            if name != "NID_PACKET":
                parts[-1].put(name, "" if name == "X_TEXT" and isinstance(fixed, str) else index, fixed)
            elif isinstance(fixed, int):
                content.packets.append({"packet": fixed})
                parts.append(_Part(content.packets[-1], layouts[fixed].body if fixed in layouts else ()))
            else:
                raise NotUnderstood("a packet needs its number")
            if name != "NID_PACKET" or row.comment.key != str(fixed):
                _comments(draft, row, content, name, fixed)
    if any(part.count for part in parts):
        draft.keep(table.heading, "an N_ITER in this table is followed by no list that the lab can fill")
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
        if heading and heading.kind == "single":
            heading = heading._replace(kind="balise", parts={"index": "1", "count": "1"})
        if table.step == step and heading and heading.kind == kind and (kind == "balise" or not found):
            draft.case.messages.remove(table)
            number = int(heading.part("number") or 0)
            header = etcs.MESSAGES[number].body if number in etcs.MESSAGES else ()
            found.append((heading, _table(draft, table, header, number >= FROM_TRAIN)))
    return found


def _override(draft: Draft, line: Line, table: Data, described: Data) -> None:
    for name, value in described.items():
        if table.get(name, value) != value:
            draft.warn(line, f"{name} is {value} here and {table[name]} in the table; read as {value}")
        table[name] = value


def _named(draft: Draft, said: Said, names: Names[int], what: str, number: int | None) -> int | None:
    """The number counts where a name differs from it."""
    titled = names.all(said.part("name"))
    if number is not None and said.part("name") and number not in titled:
        other = f"that of {what} {titled[0]}" if titled else f"that of another {what}"
        draft.warn(said.line, f"the name is {other}, not {number}; read as {number}")
    return number if number is not None else next(iter(titled), None)


def described_packets(draft: Draft, said: Said) -> list[Data]:
    from_train = (number_of(said) or 0) >= FROM_TRAIN
    names = vocabulary.PACKETS_TO_TRACK if from_train else vocabulary.PACKETS_TO_TRAIN
    line, at = said.piece("packets"), 0
    packets: list[Data] = []
    while at < len(line.key):
        found = _PACKET.match(line.key, at)
        if found is None:
            raise NotUnderstood("its list of packets can be read in more than one way")
        one, at = Said.of("packet", found, line), found.end()
        given = values.number("NID_PACKET", one.part("number")) if one.part("number") else None
        if (number := _named(draft, one, names, "packet", given)) is None:
            raise NotUnderstood("no such packet is sent in this direction")
        packet = {"packet": number, **values.variables(one.piece("values"))}
        if one.part("either"):
            if not (from_train and packets):
                raise NotUnderstood("only a message from the train may have a choice of packets")
            if packets[-1] | {"packet": number} != packet:
                raise NotUnderstood("a choice of packets needs the same values for each")
            packet["packet"] = [*listed(packets.pop()["packet"]), number]
        packets.append(packet)
    # "A or B and C" has two readings, unless A and B are the two forms of the position report.
    if packets[1:] and any(listed(one["packet"])[1:] and {*one["packet"]} != {0, 1} for one in packets):
        raise NotUnderstood("its list of packets can be read in more than one way")
    return packets


def number_of(said: Said) -> int | None:
    """That of the radio message which a statement names, if it names one."""
    with suppress(NotUnderstood):
        given = values.assignments(said.piece("values"))
        if "NID_MESSAGE" in given:
            number = values.read({"NID_MESSAGE": given["NID_MESSAGE"]}).get("NID_MESSAGE")
            return number if isinstance(number, int) else None
    if said.part("number"):
        return int(said.part("number"))
    titled = sorted(vocabulary.MESSAGES.all(said.part("name")), reverse=said.kind == "radio_out")
    return next(iter(titled), None)


def drop_names(remarks: Remarks, number: int | None, contents: list[Content]) -> None:
    """A comment may name the message or one of its packets, or say what one of its values means."""
    packets = [packet for content in contents for packet in content.packets]
    numbers = {number for packet in packets for number in listed(packet["packet"])}
    remarks.drop(
        lambda line: number in vocabulary.MESSAGES.all(line.key) or numbers & set(_packet_names(line.key))
    )
    for record in (*packets, *(content.header for content in contents)):
        remarks.explain(record)


def stm(draft: Draft, said: Said) -> Data:
    number = _named(draft, said, vocabulary.STM_PACKETS, "packet", int(said.part("number")))
    function = {"function": said.part("function")} if said.part("function") else {}
    return {**function, "packets": [{"packet": number, **values.variables(said.piece("values"))}]}


def _merge_packets(
    draft: Draft, said: Said, contents: list[Content], tabled: bool, implied: set[int]
) -> None:
    """The description counts where it differs from the tables. It may leave out mandatory packets."""
    described = described_packets(draft, said)
    choices = [listed(packet.pop("packet")) for packet in described]
    in_tables = [packet["packet"] for content in contents for packet in content.packets]
    numbers = [next((one for one in choice if one in in_tables), choice[0]) for choice in choices]
    if numbers and tabled and (set(numbers) - set(in_tables) or set(in_tables) - set(numbers) - implied):
        differs = f"packets {spoken(numbers)} here and {spoken(in_tables)} in the table"
        draft.warn(said.line, f"{differs}; read as {spoken(numbers)}")
        for content in contents:
            content.packets = [one for one in content.packets if one["packet"] in {*numbers, *implied}]
    widened = []
    for at, (number, given) in enumerate(zip(numbers, described, strict=True)):
        alike = [packet for content in contents for packet in content.packets if packet["packet"] == number]
        if len(alike) <= (nth := numbers[:at].count(number)):
            contents[0].packets.append({"packet": number})
            alike.append(contents[0].packets[-1])
        _override(draft, said.line, alike[nth], given)
        widened += [(alike[nth], choices[at])] if choices[at][1:] else []
    for packet, choice in widened:
        packet["packet"] = sorted(set(choice))


def radio(draft: Draft, step: int, said: Said) -> tuple[int, Content]:
    tables = _tables(draft, step, "radio")
    content = tables[0][1] if tables else Content()
    _override(draft, said.line, content.header, values.variables(said.piece("values")))
    number = content.header.pop("NID_MESSAGE", None)
    if (
        said.part("number")
        and number not in (None, int(said.part("number")))
        and "nid_message" in said.part("values")
    ):
        raise NotUnderstood("it gives the message two numbers")
    number = number_of(said) if said.part("number") or number is None else number
    if number is None and said.kind == "radio_in" and said.part("packets"):
        number = 3 if any(one["packet"] == 15 for one in described_packets(draft, said)) else 24
    if not isinstance(number, int) or number not in etcs.MESSAGES:
        raise NotUnderstood("it names no known radio message")
    if tables and int(tables[0][0].part("number")) != number:
        draft.warn(tables[0][0].line, f"the step is about message {number}; read as {number}")
    _named(draft, said, vocabulary.MESSAGES, "message", number)
    if said.part("title"):
        draft.keep(said.piece("title"), f"not a name of message {number}", comment=True)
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
    described = values.variables(said.piece("values"))
    total = described.get("N_TOTAL", len(tables) - 1 if tables else 1)  # One balise has no direction.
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
    _override(draft, said.line, content.header, values.variables(said.piece("values")))
    content.header = _without(content.header, {"Q_UPDOWN": 1, "Q_MEDIA": 1})
    _merge_packets(draft, said, [content], bool(tables), {136})
    if content.packet(12) and not content.packet(136):
        content.packets.insert(0, {"packet": 136})
        draft.warn(said.line, "an infill MA needs packet 136 (SUBSET-026 3.8.4.6.3); read with it")
    return content
