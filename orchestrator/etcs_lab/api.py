"""The functions of `etcs_lab`. They print nothing, and leave signals and the environment alone."""

import logging
import os
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path

from etcs_orchestrator.campaign import stored
from etcs_orchestrator.order import Order
from etcs_orchestrator.order.conduct import Conduct
from etcs_orchestrator.order.scope import scope_of
from etcs_orchestrator.results import CampaignResult, RunResult
from etcs_orchestrator.results.comparison import Comparison
from etcs_orchestrator.results.summary import summary as _summary
from etcs_orchestrator.text.errors import InputError
from etcs_orchestrator.text.printable import one_line

File = str | os.PathLike[str]
Names = str | Iterable[str]


def _warn(text: str) -> None:
    logging.getLogger("etcs_lab").warning("warning: %s", one_line(text))


def _path(file: File | None) -> Path | None:
    return None if file is None else Path(file)


def _listed(given: Names) -> list[str]:
    return [given] if isinstance(given, str) else list(given)


def _selection(what: Iterable[File | Iterable[File]]) -> list[str]:
    items = []
    for item in what:
        if isinstance(item, str | os.PathLike):
            items.append(os.fspath(item))
        elif not isinstance(item, Iterable):
            # As numbers, 4080424.10 and 4080424.1 are one, and they are two cases.
            raise TypeError(f"a case id is a text, so put {item!r} in quotes")
        elif inner := _selection(item):
            items += inner
        else:
            raise InputError("nothing selected: the list of cases is empty; leave it out to run every case")
    return items


def run(
    *what: File | Iterable[File],
    level: Names = (),
    mode: Names = (),
    shard: str | None = None,
    rerun_failed: File | None = None,
    allow_changes: bool = False,
    baseline: File | None = None,
    json: File | None = None,
    junit: File | None = None,
    html: File | None = None,
    traces: File | None = None,
    name: str = "",
    operator: str = "",
    serial_number: str = "",
    seed: int | None = None,
    jobs: int | None = None,
    in_process: bool = False,
    realtime: bool = False,
    nodes: Mapping[str, Names] | None = None,
    lab: File | None = None,
    profile: File | None = None,
    fault: str | None = None,
    shaped: bool = False,
    server: str | None = None,
    ca: File | None = None,
    on_run: Callable[[RunResult], None] | None = None,
) -> CampaignResult:
    """Runs cases as `etcs-lab run` does, and returns once they have all ended.

    `what` is case ids, run ids, globs, scenario files and folders; none means the whole catalogue.
    Each keyword is the option of that name. `nodes` maps a kind of node to its address, or to a list
    of replicas. `on_run` gets each run as it ends, in the caller's thread.

    A run that does not pass raises nothing; see its `verdict`, or the result's `exit_status()`.
    Raises InputError wherever the command would exit 2.
    """
    addresses = {kind: _listed(given) for kind, given in (nodes or {}).items()}
    if lacking := [kind for kind, given in addresses.items() if not given]:
        # The reference node would stand in, and its passes be taken for the device's.
        raise InputError(f"nodes: no address is given for '{lacking[0]}'")
    order = Order(
        what=_selection(what),
        level=_listed(level),
        mode=_listed(mode),
        shard=shard,
        rerun_failed=_path(rerun_failed),
        allow_changes=allow_changes,
        baseline=_path(baseline),
        json=_path(json),
        junit=_path(junit),
        html=_path(html),
        traces=_path(traces),
        name=name,
        operator=operator,
        serial_number=serial_number,
        seed=seed,
        jobs=jobs,
        in_process=in_process,
        realtime=realtime,
        node=[f"{kind}={address}" for kind, given in addresses.items() for address in given],
        lab=_path(lab),
        profile=_path(profile),
        fault=fault,
        shaped=shaped,
        server=server,
        ca=_path(ca),
    )
    with Conduct(order, _warn) as conduct:
        result = conduct.run(on_run=on_run)
        conduct.write(result)
    return result


def list_runs(*what: File | Iterable[File], level: Names = (), mode: Names = ()) -> list[str]:
    """The ids of the runs that `run` would select, in its order."""
    order = Order(what=_selection(what), level=_listed(level), mode=_listed(mode))
    return [variant.id for variant in scope_of(order, _warn).variants]


def read_result(file: File) -> CampaignResult:
    """Reads what `--json` wrote, in this release or an earlier one."""
    return stored.read_result(Path(file))


def compare(old: CampaignResult | File, new: CampaignResult | File, *, common: bool = False) -> Comparison:
    """What `etcs-lab compare` finds between two results, or their files."""
    first, second = (one if isinstance(one, CampaignResult) else read_result(one) for one in (old, new))
    return stored.compare_results(first, second, common=common)


def summary(result: CampaignResult) -> str:
    """The text with which `etcs-lab run` closes: the causes, what was tested, and the totals."""
    return _summary(result).lstrip()
