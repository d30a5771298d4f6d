"""Changes one method of a reference device from outside, in a subclass.

A hook has two forms. Armed, it misbehaves. Dormant, it leaves the method as it is and only notes
each call in which the armed form would have differed. Both take that decision with the same
function, which must therefore change nothing.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from inspect import getmodule
from typing import Any, Concatenate, ParamSpec, TypeVar

from etcs_evc import Evc
from etcs_evc.base.component import Component
from etcs_node import Outcome
from etcs_proto.v1 import node_pb2 as pb

P = ParamSpec("P")
S = TypeVar("S")
R = TypeVar("R")
Method = Callable[..., Any]
Note = Callable[[], None]
Step = Callable[[int, Sequence[pb.Frame]], Outcome]


@dataclass(frozen=True)
class Hook:
    method: Method
    armed: Callable[[Method], Method]
    dormant: Callable[[Method, Note], Method]

    @property
    def owner(self) -> type:
        owner: type = getattr(getmodule(self.method), self.method.__qualname__.partition(".")[0])
        return owner


def onboard(part: Component[Any]) -> Evc:
    """The whole EVC, for a fault that looks beyond what its part may see."""
    evc: Evc = part.evc
    return evc


def memory(part: object) -> dict[str, Any]:
    """State that an armed hook keeps on one object, and so for one run."""
    kept: dict[str, Any] = part.__dict__.setdefault("hook_memory", {})
    return kept


def answer(method: Callable[Concatenate[S, P], R], wrong: Callable[Concatenate[S, R, P], R]) -> Hook:
    """The method runs as ever; `wrong(self, right, *arguments)` gives what it returns."""

    def armed(inherited: Method) -> Method:
        def override(self: S, *args: P.args, **kwargs: P.kwargs) -> R:
            return wrong(self, inherited(self, *args, **kwargs), *args, **kwargs)

        return override

    def dormant(inherited: Method, note: Note) -> Method:
        def override(self: S, *args: P.args, **kwargs: P.kwargs) -> R:
            right: R = inherited(self, *args, **kwargs)
            if wrong(self, right, *args, **kwargs) != right:
                note()
            return right

        return override

    return Hook(method, armed, dormant)


def action(
    method: Callable[Concatenate[S, P], None],
    when: Callable[Concatenate[S, P], object] | None = None,
    instead: Callable[Concatenate[S, P], object] | None = None,
) -> Hook:
    """In the calls for which `when` holds (by default all), `instead` runs (by default nothing)."""

    def armed(inherited: Method) -> Method:
        def override(self: S, *args: P.args, **kwargs: P.kwargs) -> None:
            if when and not when(self, *args, **kwargs):
                inherited(self, *args, **kwargs)
            elif instead:
                instead(self, *args, **kwargs)

        return override

    def dormant(inherited: Method, note: Note) -> Method:
        def override(self: S, *args: P.args, **kwargs: P.kwargs) -> None:
            if when is None or when(self, *args, **kwargs):
                note()
            inherited(self, *args, **kwargs)

        return override

    return Hook(method, armed, dormant)


def wrapped(method: Method, wrapper: Method) -> Hook:
    """`wrapper(self, proceed, *arguments)` takes the method's place; `proceed` is the method as it was."""

    def armed(inherited: Method) -> Method:
        def override(self: object, *args: object, **kwargs: object) -> object:
            return wrapper(self, partial(inherited, self), *args, **kwargs)

        return override

    def dormant(inherited: Method, note: Note) -> Method:
        def override(self: object, *args: object, **kwargs: object) -> object:
            note()  # What a wrapper would do cannot be told without doing it, so every call counts.
            return inherited(self, *args, **kwargs)

        return override

    return Hook(method, armed, dormant)


def around(step: Method, make: Callable[[Any, Step], Step]) -> Hook:
    """`make(node, step)` gives what takes the place of a node's `step` for one run."""
    key = f"around {id(make)}"

    def stand_in(node: object, proceed: Step, now_ms: int, inputs: Sequence[pb.Frame]) -> Outcome:
        kept = memory(node)
        if key not in kept:
            kept[key] = make(node, proceed)
        outcome: Outcome = kept[key](now_ms, inputs)
        return outcome

    return wrapped(step, stand_in)


def channel(frame: pb.Frame) -> tuple[object, ...]:
    """Frames on one channel cannot overtake each other."""
    payload = frame.WhichOneof("payload")
    return (payload, frame.prof.nid_stm, frame.prof.function) if payload == "prof" else (payload,)


def late(step: Method, delay_ms: int, selected: Callable[[pb.Frame], object]) -> Hook:
    """Holds back the selected outputs of a node's `step`."""

    def armed(inherited: Method) -> Method:
        def override(self: object, now_ms: int, inputs: Sequence[pb.Frame]) -> Outcome:
            outcome: Outcome = inherited(self, now_ms, inputs)
            held: list[tuple[int, pb.Frame]] = memory(self).setdefault(f"held {id(selected)}", [])
            for frame in outcome.outputs:
                if selected(frame):
                    held.append((now_ms + delay_ms, frame))
                else:
                    way = channel(frame)
                    held.append((max((at for at, f in held if channel(f) == way), default=now_ms), frame))
            outputs = [frame for at_ms, frame in held if at_ms <= now_ms]
            held[:] = [entry for entry in held if entry[0] > now_ms]
            times = [at_ms for at_ms, _ in held] + ([] if outcome.due_ms is None else [outcome.due_ms])
            return Outcome(outputs, min(times, default=None))

        return override

    def dormant(inherited: Method, note: Note) -> Method:
        def override(self: object, now_ms: int, inputs: Sequence[pb.Frame]) -> Outcome:
            outcome: Outcome = inherited(self, now_ms, inputs)
            if any(map(selected, outcome.outputs)):
                note()
            return outcome

        return override

    return Hook(step, armed, dormant)
