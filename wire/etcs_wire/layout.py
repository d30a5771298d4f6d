"""The notation of the layout tables.

A layout is a sequence of items. A string lists variables in the order sent, and a tuple is a
shared piece of layout. A variable that comes twice in one record has ``_2`` added to its second
key. Widths and codings are in the tables of variables.
"""

from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

Item: TypeAlias = "str | When | Repeat | Octets | Rest | tuple[Item, ...]"


class When:
    """Items that are sent only if an earlier variable has one of some values."""

    def __init__(self, key: str, values: int | range | tuple[int, ...], *body: Item) -> None:
        self.key = key
        self.values = (values,) if isinstance(values, int) else tuple(values)
        self.body = body

    def __str__(self) -> str:
        if len(self.values) > 2 and self.values[-1] - self.values[0] < len(self.values):
            return f"{self.key} is {self.values[0]} to {self.values[-1]}"
        return f"{self.key} is {' or '.join(map(str, self.values))}"


class Repeat:
    """A list of groups, sent after its count."""

    #: How many groups are sent ahead of the count, and so not counted by it.
    ahead = 0

    def __init__(self, key: str, *body: Item, count: str | int = "N_ITER", least: int = 0) -> None:
        """``count`` is a variable that holds the length less ``least``, or a fixed length."""
        self.key = key
        self.body = body
        self.count = count
        self.least = count if isinstance(count, int) else least + self.ahead


class Series(Repeat):
    """A list of which the first group is sent, then N_ITER, then the others."""

    ahead = 1


class Octets:
    """A string of bytes, sent after its length."""

    def __init__(self, count: str, key: str) -> None:
        self.count = count
        self.key = key


class Rest:
    """Whatever bits the length of the packet or message leaves."""

    key = "bits"


class Layout(NamedTuple):
    """What follows the header of a packet or message."""

    title: str
    body: Item = ()
    #: The packets that a radio message starts with; each entry lists the alternatives.
    mandatory: tuple[tuple[int, ...], ...] = ()


def flatten(item: Item) -> Iterator["str | When | Repeat | Octets | Rest"]:
    """The items of one level, with each variable on its own."""
    if isinstance(item, str):
        yield from item.split()
    elif isinstance(item, tuple):
        for part in item:
            yield from flatten(part)
    else:
        yield item


def variable_of(key: str) -> str:
    """The standard's name for the variable under a record key."""
    return key.removesuffix("_2")
