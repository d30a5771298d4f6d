"""A place on the track, as the on-board stores it (3.6.4, A.3.5.1)."""

from typing import Literal, Self, SupportsInt, overload

from etcs_evc.position.train import Fix, Position

#: The points of the train that the standard holds against a location.
TrainEnd = Literal["front", "max front", "min front", "min antenna", "min rear"]


class Location:
    """A distance from a balise group, in the sense for which it was given.

    It follows relocation by itself, and is supervised with the confidence interval that belongs to
    its group. Adding millimetres gives another location from the same group. Locations compare with
    each other and with the numbers of `Position`, and the difference of two is millimetres.
    """

    __slots__ = ("_furthest", "_start", "_unlinked", "distance", "group", "position", "sense")

    def __init__(self, position: Position, group: Fix | None, sense: int, distance: int = 0) -> None:
        """Without a group, `distance` is the value of `mm` itself."""
        self.position, self.group, self.sense, self.distance = position, group, sense, distance
        self._unlinked = group.unlinked if group else None
        self._start = sense * position.place_of(group) if group else 0
        if self._unlinked:
            self._start -= sense * self._unlinked.shift
        #: For each end of the train that has been asked about, the most by which it has been beyond.
        self._furthest: dict[TrainEnd, int] = {}

    @classmethod
    def of_train(cls, position: Position, end: TrainEnd = "front", sense: int = 0) -> Self:
        """Where that end is now. From then on it is relocated like data from the LRBG."""
        sense = sense or position.orientation
        return cls(position, None, sense, cls(position, None, sense).train(end))

    @property
    def mm(self) -> int:
        """On the scale of `Position.front`. It can change when `Position.relocated` is published."""
        unlinked = self._unlinked
        return self._start + self.distance + (self.sense * unlinked.shift if unlinked else 0)

    def afresh(self) -> "Location":
        """The same distance from the same group, relocated by what is known now (3.6.4.3)."""
        return Location(self.position, self.group, self.sense, self.distance)

    # The train against this location

    def train(self, end: TrainEnd) -> int:
        """Where that end of the train is, by this location's confidence interval (3.6.4.4, 3.6.4.7)."""
        position = self.position
        if self._unlinked is None and self.sense == position.orientation:
            front, least, most = position.front, position.min_front, position.max_front
        else:
            front = position.estimated_front(self.sense)
            over, under = position.doubts(self.sense, position.reference_for(self.group))
            least, most = front - over, front + under
        if end == "max front":
            return most
        if end == "min front":
            return least
        if end == "front":
            return front
        return least - (position.antenna_offset if end == "min antenna" else position.length_mm)

    def ahead_of(self, end: TrainEnd) -> int:
        """What that end has yet to run to get here; negative while it is beyond."""
        return self.mm - self.train(end)

    def reached(self, end: TrainEnd) -> bool:
        """Whether that end is, or has been, at or beyond this location."""
        return self._beyond(end) >= 0

    def passed(self, end: TrainEnd) -> bool:
        """Whether that end is, or has been, beyond this location."""
        return self._beyond(end) > 0

    def _beyond(self, end: TrainEnd) -> int:
        """Neither moving back nor relocation undoes a passage that was seen (A.3.5.1)."""
        beyond = self._furthest.get(end, -1)
        if beyond <= 0:
            beyond = self._furthest[end] = max(beyond, self.train(end) - self.mm)
        return beyond

    # Arithmetic

    def __add__(self, distance: int) -> "Location":
        other = Location(self.position, self.group, self.sense, self.distance + distance)
        other._start, other._unlinked = self._start, self._unlinked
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
