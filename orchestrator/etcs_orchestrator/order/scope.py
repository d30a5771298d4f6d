"""The runs that an order asks for."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from etcs_orchestrator.campaign.selection import choose
from etcs_orchestrator.campaign.stored import changes, not_passed, read_result
from etcs_orchestrator.order import Order
from etcs_orchestrator.results import CampaignResult
from etcs_orchestrator.scenario.catalogue import Scenario, Variant, select
from etcs_orchestrator.text.errors import InputError, closest

Warn = Callable[[str], None]

_RUN_ID = re.compile(r"([^/]+)\[L(?:[0-3]|NTC)-[A-Z]{2}(?:,.+)?\]")


@dataclass(frozen=True)
class Scope:
    selected: Sequence[Variant]  # Of all shards.
    variants: Sequence[Variant]  # Those to run here.
    seed: int
    files: Sequence[str]
    earlier: CampaignResult | None  # What --rerun-failed repeats.


def scope_of(order: Order, warn: Warn) -> Scope:
    scenarios, only = _select(order.what)
    earlier, seed = None, order.seed
    if order.rerun_failed:
        earlier = read_result(order.rerun_failed)
        again = _to_rerun(order.rerun_failed, earlier, scenarios, bool(order.what), warn)
        only = [run_id for run_id in again if only is None or run_id in only]
        seed = earlier.seed if seed is None else seed
    variants = selected = choose(scenarios, levels=order.level, modes=order.mode, only=only)
    if order.shard is not None:
        variants = choose(scenarios, only=[variant.id for variant in selected], shard=order.shard)
    return Scope(selected, variants, seed or 0, [scenario.name for scenario in scenarios], earlier)


def _select(what: Sequence[str]) -> tuple[list[Scenario], list[str] | None]:
    """The cases, and their runs if an item is the id of a run, as the lab prints it."""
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
    path: Path, earlier: CampaignResult, scenarios: Sequence[Scenario], narrowed: bool, warn: Warn
) -> list[str]:
    ids = not_passed(earlier)
    if not ids:
        raise InputError(f"nothing selected: every run in {path} passed")
    known = {variant.id for scenario in scenarios for variant in scenario.variants()}
    if unknown := [run_id for run_id in ids if run_id not in known]:
        if not narrowed:
            raise InputError(f"{path}: {unknown[0]} is not in the catalogue; name its scenario file as well")
        warn(f"{len(unknown)} of the {len(ids)} runs to repeat are outside this selection")
    return ids


def check_repeat(order: Order, earlier: CampaignResult, now: CampaignResult, warn: Warn) -> None:
    """A pass on something else must not be taken for the end of the earlier failures."""
    path, found = order.rerun_failed, changes(earlier, now)
    if found and not order.allow_changes:
        lines = [f"{path}: this would not repeat what was tested there", *(f"  {line}" for line in found)]
        lines.append("Name the same nodes, profile and scenario files again, or add --allow-changes")
        raise InputError("\n".join(lines))
    if earlier.profile is None:
        found.append("it does not record its profile, bench and scenario texts, so they are not compared")
    for line in found:
        warn(f"{path}: {line}")
