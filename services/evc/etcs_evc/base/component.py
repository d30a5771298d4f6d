"""The base class of every part."""

from typing import Generic, TypeVar

from etcs_evc.base.state import OnboardState

View = TypeVar("View", bound=OnboardState)


class Component(Generic[View]):
    """One function of the on-board. `View` says which other parts it may use: only ones built before it."""

    def __init__(self, evc: View) -> None:
        self.evc = evc
        self.parts = evc.tables
        self.fixed = evc.tables.fixed
        self.clock = evc.clock
        self.reset()
        self.connect()

    def connect(self) -> None:
        """Make this part's topics, and subscribe to those of others. It is called once."""

    def reset(self) -> None:
        """Take the factory state."""

    def active(self, function: str) -> bool:
        """Whether a function of the table in 4.5.2 runs in the current mode."""
        return self.evc.mode in self.parts.functions[function]
