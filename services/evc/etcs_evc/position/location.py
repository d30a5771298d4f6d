"""A place on the track, as the on-board stores it (3.6.4, A.3.5.1)."""

from typing import Self, SupportsInt, overload

from etcs_evc.position.train import Fix, Position, TrainEnd


class Location:
    """A distance from a balise group, in the sense for which it was given.

    It follows relocation by itself, and is supervised with the confidence interval that belongs to
    its group. Adding millimetres gives another location from the same group. Locations compare with
    each other and with the numbers of `Position`, and the difference of two is millimetres.
    """

    __slots__ = ("_mm", "_passed", "_reached", "_unlinked", "distance", "group", "position", "sense")

    def __init__(self, position: Position, group: Fix | None, sense: int, distance: int = 0) -> None:
        """Without a group, `distance` is the value of `mm` itself."""
        self.position, self.group, self.sense, self.distance = position, group, sense, distance
        self._unlinked = group.unlinked if group else None
        self._mm = distance + (sense * position.place_of(group) if group else 0)
        if self._unlinked:
            self._mm -= sense * self._unlinked.shift
        self._reached: set[TrainEnd] = set()
        self._passed: set[TrainEnd] = set()

    @classmethod
    def of_train(cls, position: Position, end: TrainEnd = "front", sense: int = 0) -> Self:
        """Where that end is now. From then on it is relocated like data from the LRBG."""
        sense = sense or position.orientation
        return cls(position, None, sense, cls(position, None, sense).train(end))

    @property
    def mm(self) -> int:
        """On the scale of `Position.front`. It can change when `Position.relocated` is published."""
        return self._mm + self.sense * self._unlinked.shift if self._unlinked else self._mm

    def afresh(self) -> "Location":
        """The same distance from the same group, relocated by what is known now (3.6.4.3)."""
        return Location(self.position, self.group, self.sense, self.distance)

    # The train against this location

    def train(self, end: TrainEnd) -> int:
        """Where that end of the train is, by this location's confidence interval (3.6.4.4, 3.6.4.7)."""
        position = self.position
        if self._unlinked is None and self.sense == position.orientation:
            return position.ends[end]
        return position.train_ends(self.sense, position.reference_for(self.group))[end]

    def ahead_of(self, end: TrainEnd) -> int:
        """What that end has yet to run to get here; negative while it is beyond."""
        position = self.position
        # The usual case is spelt out, as it is asked many times in each cycle.
        if self._unlinked is None and self.sense == position.orientation:
            return self._mm - position.ends[end]
        return self.mm - self.train(end)

    def reached(self, end: TrainEnd) -> bool:
        """Whether that end has ever been seen here or beyond. Nothing undoes that (A.3.5.1)."""
        if end not in self._reached and self.ahead_of(end) <= 0:
            self._reached.add(end)
        return end in self._reached

    def passed(self, end: TrainEnd) -> bool:
        """The same, for strictly beyond."""
        if end not in self._passed and self.ahead_of(end) < 0:
            self._passed.add(end)
        return end in self._passed

    def not_beyond(self, other: "Location") -> bool:
        """Within the doubt, since two distances to one place differ if they count from different groups."""
        return self - other <= self.train("max front") - self.train("front")

    # Arithmetic

    def __add__(self, distance: int) -> "Location":
        other = Location(self.position, self.group, self.sense, self.distance + distance)
        other._mm, other._unlinked = self._mm + distance, self._unlinked
        return other

    @overload
    def __sub__(self, other: "Location") -> int: ...
    @overload
    def __sub__(self, other: int) -> "Location": ...
    def __sub__(self, other: "Location | int") -> "Location | int":
        return self.mm - other.mm if isinstance(other, Location) else self + -other

    def __rsub__(self, other: int) -> int:
        return other - self.mm

    def __int__(self) -> int:
        return self.mm

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Location | int) and self.mm == int(other)

    def __lt__(self, other: SupportsInt) -> bool:
        return self.mm < int(other)

    def __le__(self, other: SupportsInt) -> bool:
        return self.mm <= int(other)

    def __gt__(self, other: SupportsInt) -> bool:
        return self.mm > int(other)

    def __ge__(self, other: SupportsInt) -> bool:
        return self.mm >= int(other)

    def __repr__(self) -> str:
        return f"Location({self.mm} mm)"
