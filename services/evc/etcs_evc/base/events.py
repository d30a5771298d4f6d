"""The two ways in which news travels upwards.

An `Event` is a cause of a mode transition. It is left in `evc.events`, where the conditions of
4.6.3 find it. A `Topic` is for everything else: its owner says what has happened, and does not
know who listens.
"""

from collections.abc import Callable
from typing import Generic, Literal, ParamSpec

P = ParamSpec("P")

#: Something that has just happened. It holds for one evaluation of the mode transitions.
Event = Literal[
    "isolation selected",
    "shunting selected",
    "shunting granted",
    "exit shunting selected",
    "non-leading selected",
    "override selected",
    "level switched",
    "authority accepted",
    "unconditional stop",
    "trip order",
    "linking trip",
    "wrong direction",
    "contact trip",
    "version too high",
    "stop if in SH",
    "stop if in SR",
    "off the SH list",
    "off the SR list",
    "safety fault",
]


class Topic(Generic[P]):
    """One kind of news from one part. Listeners hear it at once, those of the lowest layer first."""

    __slots__ = ("_listeners",)

    def __init__(self) -> None:
        self._listeners: list[Callable[P, object]] = []

    def subscribe(self, listener: Callable[P, object]) -> None:
        self._listeners.append(listener)

    def trade_listeners(self, other: "Topic[P]") -> None:
        self._listeners, other._listeners = other._listeners, self._listeners

    def publish(self, *args: P.args, **kwargs: P.kwargs) -> None:
        for listener in self._listeners:
            listener(*args, **kwargs)
