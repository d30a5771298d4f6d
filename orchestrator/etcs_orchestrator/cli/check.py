"""`check`: takes a new adapter through its stages."""

import textwrap
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from typer import Option

from etcs_orchestrator.cli.outputs import make_folder
from etcs_orchestrator.cli.terminal import say
from etcs_orchestrator.text.errors import InputError
from etcs_orchestrator.text.printable import continued

if TYPE_CHECKING:
    from etcs_orchestrator.bench.config import LabConfig
    from etcs_orchestrator.check.checking import Finding

_WIDTH = 110


def check(
    node: Annotated[
        list[str] | None, Option(metavar="KIND=HOST:PORT", help="The adapter: an evc or an stm.")
    ] = None,
    lab: Annotated[Path | None, Option(metavar="FILE", help="Lab file: nodes, TLS, profile.")] = None,
    profile: Annotated[Path | None, Option(metavar="FILE", help="Device profile.")] = None,
    traces: Annotated[
        Path | None, Option(metavar="DIR", help="Keep each stage's trace and log here.")
    ] = None,
    realtime: Annotated[bool, Option("--realtime", help="Pace the cycles to the wall clock.")] = False,
    shaped: Annotated[bool, Option("--shaped", help="Balises send SUBSET-036 air-gap telegrams.")] = False,
) -> None:
    """Check an adapter stage by stage, and say what is missing.

    Exits 0 if the device is ready for cases, 1 if it is not, and 2 on bad usage or input.
    """
    from tempfile import TemporaryDirectory

    from etcs_orchestrator.bench import Bench
    from etcs_orchestrator.bench.config import load_lab
    from etcs_orchestrator.campaign.runner import Options
    from etcs_orchestrator.check.checking import Check

    config = load_lab(lab, node or (), profile)
    config.shaped |= shaped
    devices = list(_devices(config))
    if not devices:
        raise InputError("name an EVC or an STM to check, with --node evc=HOST:PORT or in a lab file")
    if traces:
        make_folder(traces, "--traces")
    missing: list[str] = []
    with ExitStack() as stack:
        folder = traces or Path(
            stack.enter_context(TemporaryDirectory(prefix="etcs-lab-", ignore_cleanup_errors=True))
        )
        for number, (kind, alone) in enumerate(devices, 1):
            say(f"Checking the {kind.upper()} at {alone.named[kind]}")
            own = folder if len(devices) == 1 else folder / f"{number}-{kind}"
            with Bench(alone) as bench:
                for finding in Check(bench, kind, Options(jobs=1, realtime=realtime, traces=own)).findings():
                    _show(finding, with_trace=traces is not None)
                    missing += [finding.stage] if finding.status == "missing" else []
    if not missing:
        say("Ready for cases.")
        return
    hint = "" if traces else " With --traces DIR, the trace and log of each stage are kept."
    say(f"Not ready for cases: {', '.join(dict.fromkeys(missing))}.{hint}")
    raise typer.Exit(1)


def _devices(config: "LabConfig") -> Iterator[tuple[str, "LabConfig"]]:
    """Each address by itself, so that a good replica cannot stand in for a bad one."""
    for kind in ("evc", "stm"):
        if kind in config.programs:
            yield kind, config
        for address in config.nodes.get(kind, ()):
            yield kind, config.model_copy(update={"nodes": config.nodes | {kind: [address]}})


def _show(finding: "Finding", with_trace: bool) -> None:
    status = finding.status.upper() if finding.status == "missing" else finding.status
    head = f"  {status:<10} {finding.stage:<17} "
    paragraphs = [
        *map(str.strip, continued(finding.text)),
        *([f"Next: {finding.advice}"] if finding.advice else []),
    ]
    lines = [line for text in paragraphs for line in textwrap.wrap(text, _WIDTH - len(head))]
    if with_trace and finding.trace and finding.status == "missing":
        lines.append(f'See: etcs-lab trace "{finding.trace}"')
    say(head + "".join(lines[:1]), *(" " * len(head) + line for line in lines[1:]))
