"""Step functions of speed or length (3.13.2.2.3.1)."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Self


@dataclass(frozen=True)
class Steps:
    """Each value holds above its start, up to and including the next start. The last has no end."""

    starts: tuple[float, ...]
    values: tuple[float, ...]

    def __post_init__(self) -> None:
        if not self.starts or self.starts[0] != 0:
            raise ValueError("the first step must start at 0")
        if len(self.starts) != len(self.values):
            raise ValueError(f"{len(self.starts)} steps need as many values, not {len(self.values)}")
        for before, start in pairwise(self.starts):
            if start <= before:
                raise ValueError(f"steps must start in rising order, but {start:g} follows {before:g}")

    @classmethod
    def of(cls, *steps: tuple[float, float]) -> Self:
        """From pairs of start and value."""
        return cls(tuple(start for start, _ in steps), tuple(value for _, value in steps))

    @classmethod
    def constant(cls, value: float) -> Self:
        return cls((0,), (value,))

    def __iter__(self) -> Iterator[tuple[float, float]]:
        return zip(self.starts, self.values, strict=True)

    def at(self, x: float) -> float:
        return self.values[max(bisect_left(self.starts, x) - 1, 0)]

    def above(self, x: float) -> float:
        """The value just above `x`, which differs from `at` where a step starts."""
        return self.values[bisect_right(self.starts, x) - 1]

    def map(self, function: Callable[[float], float]) -> "Steps":
        return Steps(self.starts, tuple(map(function, self.values)))

    def combine(self, other: "Steps", function: Callable[[float, float], float]) -> "Steps":
        starts = tuple(sorted({*self.starts, *other.starts}))
        return Steps(starts, tuple(function(self.above(x), other.above(x)) for x in starts))
