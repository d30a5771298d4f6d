"""Histories that only grow, and that a long run keeps in a temporary file instead of in memory.

Nothing is ever forgotten, so a reader finds in a `Paged` just what it would in a list. An item that is read
back is a copy, though: it must not be changed once others have followed it, nor compared with `is`.
"""

import bisect
import heapq
import pickle
import tempfile
import weakref
from array import array
from collections import OrderedDict
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, pairwise
from typing import IO, Any, TypeAlias, TypeVar, overload

T = TypeVar("T")
Key: TypeAlias = Callable[[Any], Any]

#: A run is long, and begins to page, once one of its histories has this many items.
LONG = 1500
PAGE_ITEMS = 64
#: Of pages that were read back, as they are packed. In use they take about seven times as much.
CACHE_BYTES = 96 << 10
#: A page that is read this often stays in memory.
#: So a reader that keeps starting over costs memory, and not hours.
MOST_READS = 100


class Scratch:
    """A temporary file of pages, which is opened with the first of them."""

    def __init__(self) -> None:
        self.in_use = False
        self._file: IO[bytes] | None = None
        self._offsets, self._reads = array("q", [0]), bytearray()
        self._cached: OrderedDict[int, list[Any]] = OrderedDict()
        self._cached_bytes = 0
        self._held: dict[int, list[Any]] = {}

    def put(self, items: list[Any]) -> int:
        """Gives the number of the new page."""
        page, end = len(self._reads), self._offsets[-1]
        try:
            end += self._write(pickle.dumps(items, pickle.HIGHEST_PROTOCOL), end)
        except OSError:
            self._held[page] = items  # A full or read-only disk must not cost the verdict.
        self._offsets.append(end)
        self._reads.append(0)
        return page

    def _write(self, data: bytes, offset: int) -> int:
        if self._file is None:
            self._file = tempfile.TemporaryFile(buffering=0, prefix="etcs-lab-")  # noqa: SIM115
            weakref.finalize(self, self._file.close)
        self._file.seek(offset)
        if self._file.write(data) != len(data):
            raise OSError("the page was written in part")
        return len(data)

    def get(self, page: int) -> list[Any]:
        if page in self._cached:
            self._cached.move_to_end(page)
            return self._cached[page]
        if page in self._held:
            return self._held[page]
        assert self._file
        self._file.seek(self._offsets[page])
        items: list[Any] = pickle.loads(self._file.read(self._size(page)))
        self._reads[page] += 1
        if self._reads[page] == MOST_READS:
            self._held[page] = items
            return items
        self._cached[page] = items
        self._cached_bytes += self._size(page)
        while self._cached_bytes > CACHE_BYTES and len(self._cached) > 1:
            self._cached_bytes -= self._size(self._cached.popitem(last=False)[0])
        return items

    def close(self) -> None:
        """No page can be read after this."""
        if self._file:
            self._file.close()

    def _size(self, page: int) -> int:
        return self._offsets[page + 1] - self._offsets[page]

    def history(self) -> "History[Any]":
        """For what is made in one go, such as a part of the story. A short run gets the faster list."""
        return Paged(self) if self.in_use else []

    def keep(self, items: Iterable[T]) -> Sequence[T]:
        """In place of `list(items)`."""
        if not self.in_use:
            return list(items)
        kept = Paged(self, items)
        kept.close()
        return kept


class Paged(Sequence[T]):
    """A list that can only be appended to. Its last items are always in memory."""

    def __init__(self, scratch: Scratch, items: Iterable[T] = ()) -> None:
        self._scratch = scratch
        self._pages = array("I")
        self._stored = 0
        self._tail: list[T] = []
        self._firsts: dict[Key | None, list[Any]] = {}
        for item in items:
            self.append(item)

    def append(self, item: T) -> None:
        tail = self._tail
        tail.append(item)
        if len(tail) >= (2 * PAGE_ITEMS if self._scratch.in_use else LONG):
            self._scratch.in_use = True
            while len(self._tail) >= 2 * PAGE_ITEMS:
                self._store()

    def close(self) -> None:
        """Nothing more will be appended, so the last items can go too."""
        while self._tail:
            self._store()

    def _store(self) -> None:
        page, self._tail = self._tail[:PAGE_ITEMS], self._tail[PAGE_ITEMS:]
        self._pages.append(self._scratch.put(page))
        self._stored += len(page)

    def __len__(self) -> int:
        return self._stored + len(self._tail)

    def _around(self, index: int) -> tuple[list[T], int]:
        """The page or the tail that has an index, and the index of its first item."""
        if index >= self._stored:
            return self._tail, self._stored
        page = index // PAGE_ITEMS
        return self._scratch.get(self._pages[page]), page * PAGE_ITEMS

    @overload
    def __getitem__(self, index: int) -> T: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[T]: ...
    def __getitem__(self, index: int | slice) -> T | Sequence[T]:
        if not self._stored:
            return self._tail[index]
        if isinstance(index, slice):
            return self.take(range(len(self))[index])
        if index < 0 and (index := index + len(self)) < 0:
            raise IndexError("index out of range")
        items, first = self._around(index)
        return items[index - first]

    def take(self, indices: range) -> Sequence[T]:
        """A few items come as a list. More are read only when they are looked at."""
        if indices.step != 1 or len(indices) > PAGE_ITEMS:
            return _Stretch(self, indices)
        if not indices:
            return []
        items, first = self._around(indices.start)
        found = items[indices.start - first : indices.stop - first]
        if len(found) < len(indices):
            found += self._around(indices.stop - 1)[0][: len(indices) - len(found)]
        return found

    def parts(self, start: int, stop: int) -> Iterator[list[T]]:
        while start < stop:
            items, first = self._around(start)
            part = items[start - first : stop - first]
            start += len(part)
            yield part

    def __iter__(self) -> Iterator[T]:
        return chain.from_iterable(self.parts(0, len(self)))

    def search(self, find: Callable[..., int], value: Any, key: Key | None) -> int:
        """Reads one page, since it notes with what each begins."""
        if not self._stored or (self._tail and find(self._tail, value, 0, 1, key=key)):
            return self._stored + find(self._tail, value, key=key)
        firsts = self._firsts.setdefault(key, [])
        while len(firsts) < len(self._pages):
            first = self[len(firsts) * PAGE_ITEMS]
            firsts.append(key(first) if key else first)
        items, start = self._around(max(0, find(firsts, value) - 1) * PAGE_ITEMS)
        return start + find(items, value, key=key)


class _Stretch(Sequence[T]):
    def __init__(self, whole: Paged[T], indices: range) -> None:
        self._whole, self._indices = whole, indices

    def __len__(self) -> int:
        return len(self._indices)

    @overload
    def __getitem__(self, index: int) -> T: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[T]: ...
    def __getitem__(self, index: int | slice) -> T | Sequence[T]:
        chosen = self._indices[index]
        return self._whole.take(chosen) if isinstance(chosen, range) else self._whole[chosen]

    def __iter__(self) -> Iterator[T]:
        if self._indices.step != 1:
            return map(self._whole.__getitem__, self._indices)
        return chain.from_iterable(self._whole.parts(self._indices.start, self._indices.stop))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and len(other) == len(self) and list(other) == list(self)


class _Chain(Sequence[T]):
    def __init__(self, parts: list[Sequence[T]]) -> None:
        self._parts = parts

    def __len__(self) -> int:
        return sum(map(len, self._parts))

    @overload
    def __getitem__(self, index: int) -> T: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[T]: ...
    def __getitem__(self, index: int | slice) -> T | Sequence[T]:
        chosen = range(len(self))[index]
        if isinstance(chosen, range):
            return [self[one] for one in chosen]
        parts = iter(self._parts)
        while chosen >= len(part := next(parts)):
            chosen -= len(part)
        return part[chosen]

    def __iter__(self) -> Iterator[T]:
        return chain.from_iterable(self._parts)


History: TypeAlias = list[T] | Paged[T]


def close(history: History[Any]) -> None:
    if isinstance(history, Paged):
        history.close()


def bisect_left(items: Sequence[Any], value: Any, *, key: Key | None = None) -> int:
    """As in `bisect`. The key must be the same object each time, not a new lambda."""
    if type(items) is Paged:
        return items.search(bisect.bisect_left, value, key)
    return bisect.bisect_left(items, value, key=key)


def bisect_right(items: Sequence[Any], value: Any, *, key: Key | None = None) -> int:
    if type(items) is Paged:
        return items.search(bisect.bisect_right, value, key)
    return bisect.bisect_right(items, value, key=key)


def chained(parts: list[Sequence[T]]) -> Sequence[T]:
    """One after the other, without reading them."""
    filled = [part for part in parts if part]
    return _Chain(filled) if len(filled) > 1 else filled[0] if filled else ()


def merged(*parts: Iterable[T], key: Key) -> Iterable[T]:
    """Of several that are each in order, all in order. Among equals, that of the earlier part is first."""
    if all(type(part) is list for part in parts):
        return sorted(chain(*parts), key=key)
    return heapq.merge(*parts, key=key)


def in_order(items: Sequence[T], key: Key) -> Sequence[T]:
    """As `sorted`, which would read into memory what nearly always is in order already."""
    if type(items) is not list and all(one <= other for one, other in pairwise(map(key, items))):
        return items
    return sorted(items, key=key)
