"""`run`: carries out a campaign, here or on a server."""

import re
import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from typer import Option

from etcs_orchestrator.cli.catalogue import What
from etcs_orchestrator.cli.outputs import HtmlFile, JsonFile, JunitFile, Outputs, make_folder
from etcs_orchestrator.cli.terminal import say
from etcs_orchestrator.text.errors import InputError, closest

if TYPE_CHECKING:
    from etcs_orchestrator.bench import Bench
    from etcs_orchestrator.results import CampaignResult
    from etcs_orchestrator.scenario.catalogue import Scenario, Variant

MAX_SEED = 2**63 - 1
_RUN_ID = re.compile(r"([^/]+)\[L(?:[0-3]|NTC)-[A-Z]{2}(?:,.+)?\]")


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
    name: Annotated[str, Option(metavar="TEXT", help="The campaign's name, for the test record.")] = "",
    operator: Annotated[str, Option(metavar="TEXT", help="Who runs it, for the test record.")] = "",
    serial_number: Annotated[str, Option(metavar="TEXT", help="That of the device, for the record.")] = "",
    seed: Annotated[
        int | None, Option(metavar="N", min=0, max=MAX_SEED, help="Fixes the odometry error; 0 by default.")
    ] = None,
    jobs: Annotated[
        int | None,
        Option(metavar="N", min=1, max=64, help="Worker processes; by default as many as pay off."),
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
) -> None:
    """Run test cases.

    Exits 0 if every run passed, 1 if one failed, 2 on bad usage or input or if nothing is selected,
    and 3 if none failed but one is inconclusive, ended in an error or never ran.
    """
    from etcs_orchestrator.campaign.provenance import scenarios_of
    from etcs_orchestrator.campaign.selection import Shard, choose
    from etcs_orchestrator.campaign.stored import read_result
    from etcs_orchestrator.cli.progress import summary

    of_the_bench = {
        "--jobs": jobs,
        "--in-process": in_process,
        "--realtime": realtime,
        "--node": node,
        "--lab": lab,
        "--profile": profile,
        "--fault": fault is not None,
        "--shaped": shaped,
    }
    if server is not None and (given := [option for option, value in of_the_bench.items() if value]):
        raise InputError(f"{', '.join(given)} cannot go with --server: the service sets up its own bench")
    if ca and server is None:
        raise InputError("--ca goes with --server; for TLS to nodes, use the tls section of a lab file")
    if allow_changes and not rerun_failed:
        raise InputError("--allow-changes goes with --rerun-failed")

    scenarios, only = _select(what or [])
    check: Callable[[CampaignResult], None] | None = None
    if rerun_failed:
        earlier = read_result(rerun_failed)
        again = _to_rerun(rerun_failed, earlier, scenarios, narrowed=bool(what))
        check = partial(_check_repeat, rerun_failed, earlier, allow_changes)
        only = [run_id for run_id in again if only is None or run_id in only]
        seed = earlier.seed if seed is None else seed
    selected = choose(scenarios, levels=level or (), modes=mode or (), only=only)
    ids = [variant.id for variant in selected]
    variants = selected if shard is None else choose(scenarios, only=ids, shard=shard)

    outputs = Outputs(json, junit, html)
    outputs.prepare([*(scenario.name for scenario in scenarios), lab, profile])
    with ExitStack() as stack:
        evidence = traces
        if traces:
            make_folder(traces, "--traces")
        elif html:
            from tempfile import TemporaryDirectory

            evidence = Path(stack.enter_context(TemporaryDirectory(prefix="etcs-lab-")))
        if server is not None:
            result = _run_on_server(server, ca, variants, seed or 0, evidence, check)
        else:
            from etcs_orchestrator.bench import Bench
            from etcs_orchestrator.bench.config import load_lab

            config = load_lab(lab, node or (), profile)
            config.shaped |= shaped
            drawn = f"random-{seed}" if seed and fault and fault.strip().lower() == "random" else None
            bench = Bench(config, in_process=in_process, fault=drawn or fault)
            result = _run_here(variants, bench, seed or 0, jobs, realtime, evidence, check)
        result.name, result.operator, result.serial_number = name, operator, serial_number
        result.selected = ids
        result.scenarios = scenarios_of(selected) | result.scenarios
        result.shard = None if shard is None else str(Shard.parse(shard))
        say(summary(result))
        outputs.write(result, evidence)
        if traces:
            say(f"Traces are in {traces}")
    raise typer.Exit(result.exit_status())


def _select(what: list[str]) -> tuple[list["Scenario"], list[str] | None]:
    """The cases, and their runs if an item is the id of a run, as the lab prints it."""
    from etcs_orchestrator.scenario.catalogue import select

    of_runs = {item: match[1] for item in what if (match := _RUN_ID.fullmatch(item))}
    scenarios = select([of_runs.get(item, item) for item in what])
    if not of_runs:
        return scenarios, None
    known = [variant.id for scenario in scenarios for variant in scenario.variants()]
    for item in of_runs:
        if item not in known:
            raise InputError(f"no run is called '{item}'{closest(item, known)}")
    whole = [item for item in what if item not in of_runs]
    others = [variant.id for case in (select(whole) if whole else ()) for variant in case.variants()]
    return scenarios, [*of_runs, *others]


def _to_rerun(
    path: Path, earlier: "CampaignResult", scenarios: Sequence["Scenario"], narrowed: bool
) -> list[str]:
    from etcs_orchestrator.campaign.stored import not_passed

    ids = not_passed(earlier)
    if not ids:
        raise InputError(f"nothing selected: every run in {path} passed")
    known = {variant.id for scenario in scenarios for variant in scenario.variants()}
    if unknown := [run_id for run_id in ids if run_id not in known]:
        if not narrowed:
            raise InputError(f"{path}: {unknown[0]} is not in the catalogue; name its scenario file as well")
        say(f"warning: {len(unknown)} of the {len(ids)} runs to repeat are outside this selection", err=True)
    return ids


def _check_repeat(path: Path, earlier: "CampaignResult", allowed: bool, now: "CampaignResult") -> None:
    """A pass on something else must not be taken for the end of the earlier failures."""
    from etcs_orchestrator.campaign.stored import changes

    found = changes(earlier, now)
    if found and not allowed:
        lines = [f"{path}: this would not repeat what was tested there", *(f"  {line}" for line in found)]
        lines.append("Name the same nodes, profile and scenario files again, or add --allow-changes")
        raise InputError("\n".join(lines))
    if earlier.profile is None:
        found.append("it does not record its profile, bench and scenario texts, so they are not compared")
    for line in found:
        say(f"warning: {path}: {line}", err=True)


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


def _run_here(
    variants: Sequence["Variant"],
    bench: "Bench",
    seed: int,
    jobs: int | None,
    realtime: bool,
    traces: Path | None,
    check: Callable[["CampaignResult"], None] | None,
) -> "CampaignResult":
    from etcs_orchestrator.cli.progress import progress

    with _stop_request() as stop, bench, progress(len(variants)) as shown:
        bench.start_early({variant.scenario.under_test for variant in variants})
        from etcs_orchestrator.campaign.runner import Options, run_campaign

        def start(header: "CampaignResult") -> None:
            if check:
                check(header)
            shown.start(header)

        options = Options(seed, jobs, realtime, traces)
        result = run_campaign(variants, bench, options, on_start=start, on_run=shown.add, cancel=stop)
    if result.state == "cancelled":
        result.state = "interrupted"
    # Passes that say nothing about the user's device must not be taken for its own.
    for kind in bench.config.named.keys() - {node.kind for node in result.nodes if node.address}:
        say(f"warning: no selected run used the {kind} at {bench.config.named[kind]}", err=True)
    if bench.fault and not any(node.under_test and node.kind == bench.faulty_kind for node in result.nodes):
        say(
            f"warning: no selected run tests the {bench.faulty_kind}, so {bench.fault} was not used", err=True
        )
    return result


def _run_on_server(
    url: str,
    ca: Path | None,
    variants: Sequence["Variant"],
    seed: int,
    traces: Path | None,
    check: Callable[["CampaignResult"], None] | None,
) -> "CampaignResult":
    from etcs_orchestrator.campaign.provenance import scenarios_of
    from etcs_orchestrator.cli.progress import progress
    from etcs_orchestrator.results import CampaignResult, RunResult
    from etcs_orchestrator.service.remote import run_remote

    scenarios = list({variant.case: variant.scenario for variant in variants}.values())
    ids = [variant.id for variant in variants]
    sent = scenarios_of(variants)
    header = CampaignResult(seed=seed, planned=len(ids))
    ended: dict[str, RunResult] = {}
    # A CI job is stopped with SIGTERM, and a script's background job starts with SIGINT ignored.
    # Both cancel the campaign, as they do a local one.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.default_int_handler)
    with progress(len(ids)) as shown:

        def start(started: CampaignResult) -> None:
            nonlocal header
            header = started
            if check:
                check(started.model_copy(update={"scenarios": sent | started.scenarios}))
            shown.start(started)

        def note(run: RunResult) -> None:
            ended[run.id] = run.model_copy(update={"trace": None})
            shown.add(run)

        try:
            result = run_remote(
                url, scenarios, ids, seed=seed, traces=traces, on_run=note, ca=ca, on_start=start
            )
        except KeyboardInterrupt:
            runs = [ended[run_id] for run_id in ids if run_id in ended]
            result = header.model_copy(update={"state": "interrupted", "runs": runs})
    # An older server does not say which texts it ran, but they were sent from here.
    for run in result.runs:
        if run.origin is None and run.case in sent:
            sent[run.case].mark(run)
    return result
