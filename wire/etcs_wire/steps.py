"""Layouts compiled to steps, each of which both reads and writes its part of a record.

``write`` returns how many keys of the record it used, so that a surplus key is noticed by
comparing two numbers. Only then is it looked for.
"""

from collections.abc import Iterable, Iterator, Mapping
from itertools import groupby
from typing import Any, Protocol

from etcs_wire.cursor import Field, Reader, Record, Writer
from etcs_wire.errors import EncodeError
from etcs_wire.layout import Item, Octets, Repeat, Rest, When, flatten, variable_of
from etcs_wire.variable import Variable, number

Given = Mapping[str, Any]
Variables = Mapping[str, Variable]


class Step(Protocol):
    def read(self, reader: Reader, record: Record) -> None: ...

    def write(self, writer: Writer, record: Given) -> int: ...


class Block:
    """The steps for one stretch of a layout."""

    def __init__(self, layout: Item, variables: Variables) -> None:
        self.layout = layout
        self.steps: list[Step] = []
        for plain, items in groupby(flatten(layout), key=lambda item: isinstance(item, str)):
            if plain:
                self.steps.append(_Run([str(key) for key in items], variables))
                continue
            for item in items:
                if isinstance(item, When):
                    self.steps.append(_Condition(item, variables))
                elif isinstance(item, Repeat):
                    self.steps.append(_List(item, variables))
                elif isinstance(item, Octets):
                    self.steps.append(_Bytes(item, variables))
                else:
                    self.steps.append(_Bits())

    def read(self, reader: Reader, record: Record) -> None:
        for step in self.steps:
            step.read(reader, record)

    def write(self, writer: Writer, record: Given) -> int:
        used = 0
        for step in self.steps:
            used += step.write(writer, record)
        return used


class _Run:
    """Neighbouring variables, moved as one number.

    A signed value plus half its range is its two's complement with the top bit flipped, so one
    exclusive-or serves all the signed variables of the run.
    """

    def __init__(self, keys: list[str], variables: Variables) -> None:
        self.variables = {key: variables[variable_of(key)] for key in keys}
        self.bits = shift = sum(variable.bits for variable in self.variables.values())
        self.checked = [(key, one) for key, one in self.variables.items() if one.has_spares()]
        self.signs = 0
        self.reads: list[tuple[str, int, int, int]] = []
        self.writes: list[tuple[str, int, int]] = []
        for key, variable in self.variables.items():
            shift -= variable.bits
            bias = 1 << (variable.bits - 1) if variable.signed else 0
            self.signs |= bias << shift
            self.reads.append((key, shift, (1 << variable.bits) - 1, bias))
            self.writes.append((key, variable.bits, bias))
        self.biases = [(key, bias) for key, _, bias in self.writes if bias]

    def read(self, reader: Reader, record: Record) -> None:
        start = reader.pos
        if start + self.bits > reader.end:
            self._find_fault(reader, start)
        chunk = reader.take(self.bits) ^ self.signs
        for key, shift, mask, _ in self.reads:
            record[key] = chunk >> shift & mask
        for key, bias in self.biases:
            record[key] -= bias
        if reader.strict:
            for key, variable in self.checked:
                if variable.is_spare(record[key]):
                    self._find_fault(reader, start)
        if reader.fields is not None:
            path = reader.path()
            for key, variable in self.variables.items():
                raw = record[key] % (1 << variable.bits)
                reader.fields.append(
                    Field(variable.name, variable.bits, raw, start, reader.packet, path, variable)
                )
                start += variable.bits

    def _find_fault(self, reader: Reader, start: int) -> None:
        """Go through the run one variable at a time, so that the one at fault raises."""
        reader.pos = start
        for variable in self.variables.values():
            reader.read(variable)

    def write(self, writer: Writer, record: Given) -> int:
        chunk = 0
        try:
            for key, bits, bias in self.writes:
                value = record[key] + bias
                if value >> bits:
                    raise self._refusal(writer, record, key)
                chunk = chunk << bits | value
        except (KeyError, TypeError):
            raise self._refusal(writer, record, key) from None
        writer.put(chunk ^ self.signs, self.bits)
        return len(self.writes)

    def _refusal(self, writer: Writer, record: Given, key: str) -> EncodeError:
        bits = self.variables[key].bits
        shift, bias = next((shift, bias) for name, shift, _, bias in self.reads if name == key)
        offset = writer.pos + self.bits - shift - bits
        if key not in record:
            return missing(writer, record, key, offset)
        limits = f"{-bias} to {(1 << bits) - 1 - bias}"
        if isinstance(record[key], int):
            return writer.error(f"{shown(record[key])} is outside {limits}", key, offset)
        return writer.error(f"{shown(record[key])} is not a whole number ({limits})", key, offset)


class _Condition:
    def __init__(self, item: When, variables: Variables) -> None:
        self.key = item.key
        self.values = frozenset(item.values)
        self.body = Block(item.body, variables)

    def read(self, reader: Reader, record: Record) -> None:
        if (record if self.key in record else reader.outer)[self.key] in self.values:
            self.body.read(reader, record)

    def write(self, writer: Writer, record: Given) -> int:
        if (record if self.key in record else writer.outer)[self.key] in self.values:
            return self.body.write(writer, record)
        return 0


class _List:
    def __init__(self, item: Repeat, variables: Variables) -> None:
        self.key, self.ahead, self.least = item.key, item.ahead, item.least
        self.count = variables[item.count] if isinstance(item.count, str) else None
        self.most = self.least + ((1 << self.count.bits) - 1 if self.count else 0)
        self.place = item.key + "[{}]"
        self.body = Block(item.body, variables)

    def read(self, reader: Reader, record: Record) -> None:
        entries = [self._read_entry(reader, record, 0)] if self.ahead else []
        length = self.least + (reader.read(self.count) if self.count else 0)
        for index in range(self.ahead, length):
            entries.append(self._read_entry(reader, record, index))
        record[self.key] = entries

    def _read_entry(self, reader: Reader, record: Record, index: int) -> Record:
        entry: Record = {}
        reader.outer = record
        reader.places.append((self.place, index))
        self.body.read(reader, entry)
        reader.places.pop()
        return entry

    def write(self, writer: Writer, record: Given) -> int:
        if self.least and self.key not in record:
            raise missing(writer, record, self.key, writer.pos)
        entries = record.get(self.key, ())
        if not isinstance(entries, list | tuple):
            raise writer.error(f"must be a list, not {shown(entries)}", self.key)
        if not self.least <= len(entries) <= self.most:
            allowed = f"{self.least} to {self.most}" if self.count else self.least
            raise writer.error(f"has {len(entries)} entries; it takes {allowed}", self.key)
        used = int(self.key in record)
        if self.ahead:
            self._write_entry(writer, record, 0)
        if self.count:
            count = len(entries) - self.least
            # Not counted as used: two lists of one record may both be counted by an N_ITER.
            agree(writer, record, self.count.name, count, writer.pos)
            writer.put(count, self.count.bits)
        for index in range(self.ahead, len(entries)):
            self._write_entry(writer, record, index)
        return used

    def _write_entry(self, writer: Writer, record: Given, index: int) -> None:
        writer.outer = record
        writer.places.append((self.place, index))
        entry = as_record(writer, record[self.key][index])
        if self.body.write(writer, entry) != len(entry):
            refuse_surplus(writer, entry, self.body.layout)
        writer.places.pop()


class _Bytes:
    def __init__(self, item: Octets, variables: Variables) -> None:
        self.count = variables[item.count]
        self.byte = variables[item.key]

    def read(self, reader: Reader, record: Record) -> None:
        length = record[self.count.name] = reader.read(self.count)
        if reader.fields is not None or reader.pos + 8 * length > reader.end:
            record[self.byte.name] = [reader.read(self.byte) for _ in range(length)]
        else:
            record[self.byte.name] = list(reader.take(8 * length).to_bytes(length))

    def write(self, writer: Writer, record: Given) -> int:
        key = self.byte.name
        if key not in record:
            raise missing(writer, record, key, writer.pos)
        given = record[key]
        if not isinstance(given, list | tuple | bytes) or not all(
            isinstance(byte, int) and 0 <= byte <= 255 for byte in given
        ):
            raise writer.error("must be a list of numbers from 0 to 255", key)
        if len(given) >> self.count.bits:
            most = (1 << self.count.bits) - 1
            raise writer.error(f"has {len(given)} bytes; it takes {most} at most", key)
        used = 1 + agree(writer, record, self.count.name, len(given), writer.pos)
        writer.put(len(given), self.count.bits)
        writer.put(int.from_bytes(bytes(given)), 8 * len(given))
        return used


class _Bits:
    def read(self, reader: Reader, record: Record) -> None:
        start = reader.pos
        if reader.fields is not None:
            read_other_data(reader)
            reader.pos = start
        record[Rest.key] = reader.take_text(reader.end - start)

    def write(self, writer: Writer, record: Given) -> int:
        writer.put_text(record.get(Rest.key, ""), Rest.key)
        return int(Rest.key in record)


def read_other_data(reader: Reader) -> None:
    """List the bits that are left as fields of a byte each, and a shorter last one."""
    while reader.pos < reader.end:
        reader.read(number(min(8, reader.end - reader.pos))._replace(name="OTHER_DATA"))


def agree(writer: Writer, record: Given, key: str, computed: int, offset: int) -> int:
    """Check a computed value against the record's, if it has one. Returns the keys used."""
    if key not in record:
        return 0
    if record[key] != computed:
        reason = f"is given as {shown(record[key])} but comes to {computed}; it can be left out"
        raise writer.error(reason, key, offset)
    return 1


def as_record(writer: Writer, value: object) -> Given:
    if type(value) is dict or isinstance(value, Mapping):
        return value
    raise writer.error(f"expected variables with their values, not {shown(value)}")


def missing(writer: Writer, record: Given, key: str, offset: int) -> EncodeError:
    # Sibling variables have similar names, so only a very near miss counts as a misspelling.
    near = _closest(key, record, cutoff=0.9)
    hint = f" (the record has {near!r})" if near else ""
    return writer.error(f"is missing{hint}", key, offset)


def refuse_surplus(writer: Writer, record: Given, layout: Item, *others: str) -> None:
    """Raise for the first key that is neither sent by the layout nor one of ``others``."""
    keys = list(_keys(layout, {**writer.outer, **record}, None))
    sent = {key for key, unmet in keys if unmet is None}.union(others)
    for key in record:
        if key in sent:
            continue
        unmet = dict(keys).get(key)
        if unmet:
            raise writer.error(f"is sent only if {unmet}", key)
        near = _closest(str(key), sent.union(dict(keys)), cutoff=0.6)
        hint = f" (closest: {near})" if near else ""
        raise writer.error(f"does not belong here{hint}", str(key)[:40])


def _keys(layout: Item, values: Given, unmet: When | None) -> Iterator[tuple[str, When | None]]:
    """Each key of a layout, with the condition that keeps it from being sent, if any."""
    for item in flatten(layout):
        if isinstance(item, str):
            yield item, unmet
        elif isinstance(item, When):
            holds = values.get(item.key) in item.values
            yield from _keys(item.body, values, unmet or (None if holds else item))
        else:
            yield item.key, unmet
            if not isinstance(item, Rest) and isinstance(item.count, str):
                yield item.count, unmet


def _closest(name: str, candidates: Iterable[object], cutoff: float) -> str | None:
    from difflib import get_close_matches

    spelt = {str(candidate).upper(): str(candidate) for candidate in candidates}
    matches = get_close_matches(name.upper()[:40], sorted(spelt), 1, cutoff)
    return spelt[matches[0]] if matches else None


def shown(value: object) -> str:
    """A user's value, short enough for an error message."""
    if isinstance(value, int) and value.bit_length() > 256:
        return f"a number of {value.bit_length()} bits"
    if isinstance(value, list | tuple | Mapping):
        return "a mapping" if isinstance(value, Mapping) else "a list"
    text = repr(value)
    return text if len(text) <= 80 else text[:77] + "..."
