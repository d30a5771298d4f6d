"""One thing seen on an interface, with when and where."""

from typing import Any, NamedTuple

NEVER = 1 << 60  # Later than any instant of a run.


class Sight(NamedTuple):
    t_ms: int
    seq: int  # 0 for a state that no frame has set yet.
    value: Any
    train: tuple[int, int] | None = None  # Its true position and speed then; a bench for an STM has none.
