"""`trace`: shows a run's trace as a timeline."""

import math
import re
import textwrap
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from typer import Argument, Option

from etcs_orchestrator.cli.terminal import say
from etcs_orchestrator.text.errors import InputError, closest

if TYPE_CHECKING:
    from etcs_orchestrator.timeline.frames import Frame

_INTERFACES = ("btm", "ltm", "rtm", "prof", "jru", "dmi", "tiu", "odo")
_PHASES = ("setup", "test", "end")
_MAX_DAMAGED = 10
_INDENT = " " * 27
_WRAPPER = textwrap.TextWrapper(120, subsequent_indent=f"{_INDENT}  ", break_on_hyphens=False)
_NUMBER = r"\s*([0-9]{1,15}(?:\.[0-9]+)?)?\s*"
_RANGE = re.compile(rf"{_NUMBER}(?:s\s*)?(?:(-|\.\.){_NUMBER}(?:s\s*)?)?")


def trace(
    file: Annotated[Path, Argument(metavar="FILE", help="A trace, as --traces writes it.")],
    interface: Annotated[
        list[str] | None, Option(metavar="NAME", help="Only these interfaces, such as RTM,DMI; repeatable.")
    ] = None,
    phase: Annotated[
        list[str] | None, Option(metavar="NAME", help="Only setup, test or end; repeatable.")
    ] = None,
    time: Annotated[
        list[str] | None, Option(metavar="FROM-TO", help="Only these seconds, such as 30-45.5 or 30-.")
    ] = None,
    seq: Annotated[
        list[str] | None, Option(metavar="FROM-TO", help="Only these frames, such as 212 or 200-230,250.")
    ] = None,
    odometry: Annotated[
        bool, Option("--odometry", help="Also show odometry, motion and the odometer.")
    ] = False,
    brief: Annotated[bool, Option("--brief", help="One line for each frame, without its fields.")] = False,
    srs: Annotated[str, Option(metavar="VERSION", help="The device's SRS, as in its profile.")] = "3.4.0",
) -> None:
    """Show a run's trace as a timeline, with its messages decoded.

    Exits 2 if the file is damaged, after showing what can be read.
    """
    from etcs_orchestrator.text.names import SYSTEM_VERSIONS
    from etcs_orchestrator.timeline.frames import Damage, read_frames
    from etcs_orchestrator.timeline.versions import Versions
    from etcs_orchestrator.timeline.wording import Wording

    interfaces, phases = _names("--interface", interface, _INTERFACES), _names("--phase", phase, _PHASES)
    times, numbers = _ranges("--time", time), _ranges("--seq", seq)
    if srs not in SYSTEM_VERSIONS:
        raise InputError(f"--srs: '{srs}' is not one of {', '.join(SYSTEM_VERSIONS)}")
    versions = Versions(SYSTEM_VERSIONS[srs])
    wording = Wording(versions)
    read = shown = damaged = 0
    for frame in read_frames(file):
        if isinstance(frame, Damage):
            say(f"error: {file}:{frame.line}: {frame.cause}", err=True)
            if (damaged := damaged + 1) == _MAX_DAMAGED:
                raise InputError(f"{file}: stopped after {damaged} damaged lines; is it a trace?")
            continue
        read += 1
        version = versions.follow(frame)
        # Naming its interface, or its very number, also asks for an odometry frame.
        named = (frame.interface == "ODO" and "odo" in interfaces) or (frame.seq, frame.seq) in numbers
        if (
            (odometry or named or not _is_odometry(frame))
            and (not interfaces or frame.interface.lower() in interfaces)
            and (not phases or frame.phase in phases)
            and _within(frame.t_ms / 1000, times)
            and _within(frame.seq, numbers)
        ):
            if not shown:
                say(_row("seq", "time/s", "phase", "", "from > to", ""))
            shown += 1
            _show(frame, wording.lines(frame, version), brief)
    if damaged:
        raise typer.Exit(2)
    if not read:
        raise InputError(f"{file}: holds no frames")
    if not shown:
        say(f"None of the {read} frames matches.", err=True)


def _items(given: list[str] | None) -> list[str]:
    return [item.strip().lower() for text in given or () for item in text.split(",")]


def _names(option: str, given: list[str] | None, known: Sequence[str]) -> set[str]:
    for name in _items(given):
        if name not in known:
            raise InputError(f"{option}: '{name}' is not one of {', '.join(known)}{closest(name, known)}")
    return set(_items(given))


def _ranges(option: str, given: list[str] | None) -> list[tuple[float, float]]:
    ranges = []
    for item in _items(given):
        match = _RANGE.fullmatch(item)
        if not match or not (match[1] or match[3]):
            raise InputError(f"{option}: '{item}' is not a number or a range, such as 30, 30-45, 30- or -45")
        first = float(match[1] or 0)
        last = float(match[3] or math.inf) if match[2] else first
        if last < first:
            raise InputError(f"{option}: '{item}' ends before it starts")
        ranges.append((first, last))
    return ranges


def _within(number: float, ranges: list[tuple[float, float]]) -> bool:
    return not ranges or any(first <= number <= last for first, last in ranges)


def _is_odometry(frame: "Frame") -> bool:
    periodic = frame.kind in ("odometry", "motion") or frame.values.get("function") == "odometer"
    return periodic and not frame.fault


def _row(seq: str, time: str, phase: str, interface: str, way: str, text: str) -> str:
    return f"{seq:>6} {time:>8} {phase:<5} {interface:<4} {way:<17} {text}".rstrip()


def _show(frame: "Frame", texts: list[str], brief: bool) -> None:
    from etcs_orchestrator.timeline.wording import plain

    way = f"{plain(frame.source)} > {plain(frame.target)}"
    time = f"{frame.t_ms / 1000:.3f}"
    row = _row(str(frame.seq), time, plain(frame.phase), plain(frame.interface), way, texts[0])
    lines = [row, *(_INDENT + text for text in texts[1:])]
    say(*([row] if brief else (part for line in lines for part in _WRAPPER.wrap(line))))
