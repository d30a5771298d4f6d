"""`run`: carries out a campaign, here or on a server."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer
from typer import Option

from etcs_orchestrator.cli.catalogue import What
from etcs_orchestrator.cli.outputs import BaselineFile, HtmlFile, JsonFile, JunitFile
from etcs_orchestrator.cli.terminal import say, say_text, warn
from etcs_orchestrator.order import MAX_JOBS, MAX_SEED, Order


def run(
    what: What = None,
    level: Annotated[
        list[str] | None, Option("--level", metavar="LEVEL", help="Only this level, such as L2; repeatable.")
    ] = None,
    mode: Annotated[
        list[str] | None, Option("--mode", metavar="MODE", help="Only this mode, such as FS; repeatable.")
    ] = None,
    shard: Annotated[str | None, Option(metavar="I/N", help="Only the I-th of N even parts.")] = None,
    rerun_failed: Annotated[
        Path | None,
        Option(metavar="RESULT.json", help="Only the runs that did not pass there, with its seed."),
    ] = None,
    json: JsonFile = None,
    junit: JunitFile = None,
    html: HtmlFile = None,
    traces: Annotated[Path | None, Option(metavar="DIR", help="Write the trace of each run here.")] = None,
    seed: Annotated[
        int | None, Option(metavar="N", min=0, max=MAX_SEED, help="Fixes the odometry error; 0 by default.")
    ] = None,
    jobs: Annotated[
        int | None,
        Option(metavar="N", min=1, max=MAX_JOBS, help="Worker processes; by default as many as pay off."),
    ] = None,
    in_process: Annotated[bool, Option("--in-process", help="Reference nodes without gRPC.")] = False,
    realtime: Annotated[bool, Option("--realtime", help="Pace the cycles to the wall clock.")] = False,
    node: Annotated[
        list[str] | None, Option(metavar="KIND=HOST:PORT", help="Use this node; repeat for replicas.")
    ] = None,
    lab: Annotated[
        Path | None, Option(metavar="FILE", help="Lab file: node addresses, TLS, profile.")
    ] = None,
    profile: Annotated[Path | None, Option(metavar="FILE", help="Device profile.")] = None,
    fault: Annotated[
        str | None,
        Option(metavar="NAME", help="Test this faulty or conforming variant of a reference device."),
    ] = None,
    shaped: Annotated[bool, Option("--shaped", help="Balises send SUBSET-036 air-gap telegrams.")] = False,
    server: Annotated[str | None, Option(metavar="URL", help="Run on this etcs-lab service.")] = None,
    ca: Annotated[Path | None, Option(metavar="FILE", help="The authority that signs that service.")] = None,
    allow_changes: Annotated[
        bool,
        Option("--allow-changes", help="Let --rerun-failed use another device, profile or scenario text."),
    ] = False,
    baseline: BaselineFile = None,
    name: Annotated[str, Option(metavar="TEXT", help="The campaign's name, for the test record.")] = "",
    operator: Annotated[str, Option(metavar="TEXT", help="Who runs it, for the test record.")] = "",
    serial_number: Annotated[str, Option(metavar="TEXT", help="That of the device, for the record.")] = "",
) -> None:
    """Run test cases.

    Exits 0 if every run passed or failed as the baseline knows, 1 if one failed, 2 on bad usage or input
    or if nothing is selected, and 3 if none failed but one is inconclusive, ended in an error or never ran.
    """
    from etcs_orchestrator.cli.progress import progress, summary
    from etcs_orchestrator.order.conduct import Conduct

    order = Order(
        what=what or (),
        level=level or (),
        mode=mode or (),
        shard=shard,
        rerun_failed=rerun_failed,
        json=json,
        junit=junit,
        html=html,
        traces=traces,
        seed=seed,
        jobs=jobs,
        in_process=in_process,
        realtime=realtime,
        node=node or (),
        lab=lab,
        profile=profile,
        fault=fault,
        shaped=shaped,
        server=server,
        ca=ca,
        allow_changes=allow_changes,
        baseline=baseline,
        name=name,
        operator=operator,
        serial_number=serial_number,
    )
    with Conduct(order, warn) as conduct:
        stopping = _stop_request() if server is None else _stop_at_once()
        with stopping as stop, progress(conduct.planned) as shown:
            result = conduct.run(on_start=shown.start, on_run=shown.add, stop=stop, spool=True)
        say_text(summary(result))
        conduct.write(result, say)
        if traces:
            say(f"Traces are in {traces}")
    raise typer.Exit(result.exit_status())


@contextmanager
def _stop_request() -> Iterator[threading.Event]:
    """The first signal ends the campaign in good order; a second one does what it always does."""
    from etcs_node.signals import stop_signals

    stop = threading.Event()
    before = {number: signal.getsignal(number) for number in stop_signals()}

    def handle(number: int, _: object) -> None:
        signal.signal(number, before[signal.Signals(number)])
        stop.set()

    for number in before:
        signal.signal(number, handle)
    try:
        yield stop
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


@contextmanager
def _stop_at_once() -> Iterator[None]:
    """The client of a server waits for its next word, which only a KeyboardInterrupt cuts short."""
    from etcs_node.signals import stop_signals

    # A CI job is stopped with SIGTERM, and a script's background job starts with SIGINT ignored.
    for number in stop_signals():
        signal.signal(number, signal.default_int_handler)
    yield
