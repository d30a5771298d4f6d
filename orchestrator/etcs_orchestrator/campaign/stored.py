"""Stored results: reading one, finding what to run again, and merging those of shards."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from itertools import combinations
from pathlib import Path

from pydantic import ValidationError

from etcs_orchestrator.campaign.selection import Shard
from etcs_orchestrator.results import BaselineInfo, CampaignResult, Lateness
from etcs_orchestrator.results.baseline import Baseline
from etcs_orchestrator.results.causes import name_causes
from etcs_orchestrator.results.comparison import Comparison, compare
from etcs_orchestrator.results.differences import differences
from etcs_orchestrator.text.errors import InputError
from etcs_orchestrator.text.textfile import read_text

MAX_RESULT_BYTES = 128 << 20


def read_result(path: Path) -> CampaignResult:
    text = read_text(path, MAX_RESULT_BYTES)
    try:
        result = CampaignResult.model_validate_json(text)
    except ValidationError as error:
        from etcs_orchestrator.text.slips import json_cause

        first = error.errors()[0]
        cause = (
            f"{'.'.join(map(str, first['loc']))}: {first['msg']}"
            if first["loc"]
            else json_cause(text, first["msg"])
        )
        raise InputError(f"{path}: not a result of `etcs-lab run --json`: {cause}") from None
    if missing := sorted({"format", "state", "runs"} - result.model_fields_set):
        raise InputError(f"{path}: not a result of `etcs-lab run --json`: it has no '{missing[0]}'")
    for run in result.runs:
        name_causes(run)
    return result


def read_baseline(path: Path) -> Baseline:
    return Baseline(read_result(path), str(path))


def compare_results(old: CampaignResult, new: CampaignResult, *, common: bool = False) -> Comparison:
    return compare(old, new, never_run=set(never_run(new)), common=common)


def never_run(result: CampaignResult) -> list[str]:
    """Ids of the runs that a campaign stopped short of."""
    own = result.selected[Shard.parse(result.shard).share] if result.shard else result.selected
    settled = {run.id for run in result.runs} | {run.id for run in result.left_out}
    return [run_id for run_id in own if run_id not in settled]


def not_passed(result: CampaignResult) -> list[str]:
    return [run.id for run in result.runs if run.verdict != "pass"] + never_run(result)


def changes(earlier: CampaignResult, now: CampaignResult) -> list[str]:
    """What keeps a campaign that is about to start from being a repeat of an earlier one."""
    found = differences(earlier, now)
    # More patience is how a run that ended in an error gets its verdict.
    told = [one.told("then", "now") for one in found if not one.what.endswith(" timeout_s")]
    if not any(node.under_test for node in earlier.nodes):
        told.append("it does not say which device was tested")
    if earlier.profile and not now.profile:
        told.append("the server does not say which profile it uses")
    return told


def _check_shards(parts: Sequence[tuple[Path, CampaignResult]]) -> None:
    seen: dict[Shard, Path] = {}
    for path, part in parts:
        if part.shard is None:
            raise InputError(f"{path}: not the result of a shard; it was run without --shard")
        shard = Shard.parse(part.shard)
        if shard in seen:
            raise InputError(f"shard {shard} is given twice: {seen[shard]} and {path}")
        seen[shard] = path
    _check_same(parts, "number of shards", lambda part: Shard.parse(part.shard or "").of)
    count = next(iter(seen)).of
    if missing := [Shard(number, count) for number in range(1, count + 1) if (number, count) not in seen]:
        raise InputError(f"missing shard{'s' * (len(missing) > 1)}: {', '.join(map(str, missing))}")


def _check_same(
    parts: Sequence[tuple[Path, CampaignResult]], what: str, value: Callable[[CampaignResult], object]
) -> None:
    first_path, first = parts[0]
    for path, part in parts:
        if value(part) != value(first):
            raise InputError(f"the {what} differs: {value(first)} in {first_path}, {value(part)} in {path}")


def _check_same_subject(parts: Sequence[tuple[Path, CampaignResult]]) -> None:
    """Pair by pair, since a shard lacks the nodes that its own runs did not need."""
    for (path, part), (other_path, other) in combinations(parts, 2):
        found = differences(part, other)
        if found:
            raise InputError("\n".join(one.told(f"in {path}", f"in {other_path}") for one in found))
        if (part.profile is None) != (other.profile is None):
            silent, telling = (other_path, path) if part.profile else (path, other_path)
            raise InputError(
                f"{silent} does not record its profile, bench and scenario texts; {telling} does"
            )


def _lateness(parts: Iterable[CampaignResult]) -> Lateness | None:
    """Quantiles cannot be joined exactly; the worst shard's are an upper bound."""
    found = [part.lateness for part in parts if part.lateness]
    if not found:
        return None
    return Lateness(
        cycles=sum(each.cycles for each in found),
        median_ms=max(each.median_ms for each in found),
        p99_ms=max(each.p99_ms for each in found),
        max_ms=max(each.max_ms for each in found),
    )


def _baseline(parts: Iterable[CampaignResult]) -> BaselineInfo | None:
    """Each shard may have had a file of its own."""
    found = [part.baseline for part in parts if part.baseline]
    if not found:
        return None
    return BaselineInfo(
        file=", ".join(dict.fromkeys(each.file for each in found)),
        started=min((each.started for each in found if each.started), default=None),
        mended=[one for each in found for one in each.mended],
        differences=list(dict.fromkeys(one for each in found for one in each.differences)),
    )


def _record(parts: Sequence[CampaignResult]) -> dict[str, str]:
    """Shards may have run on several units, and the record names them all."""
    given = {key: [getattr(part, key) for part in parts] for key in ("name", "operator", "serial_number")}
    return {key: ", ".join(dict.fromkeys(filter(None, texts))) for key, texts in given.items()}


def merge(paths: Sequence[Path]) -> CampaignResult:
    """One result from those of all the shards of a campaign."""
    parts = [(path, read_result(path)) for path in paths]
    _check_shards(parts)
    _check_same(parts, "seed", lambda part: part.seed)
    _check_same(parts, "version of the lab", lambda part: part.lab_version)
    _check_same_subject(parts)
    results = [part for _, part in parts]
    order = {run_id: place for place, run_id in enumerate(results[0].selected)}
    for path, part in parts:
        if part.selected != results[0].selected:
            raise InputError(f"{paths[0]} and {path} are shards of different selections")
        if part.state == "finished" and (lacking := never_run(part)):
            raise InputError(f"{path}: says that it is finished, but lacks {lacking[0]}")
    runs = [run for part in results for run in part.runs]
    if doubled := [run_id for run_id, count in Counter(run.id for run in runs).items() if count > 1]:
        raise InputError(f"{doubled[0]} is in the results twice")
    nodes = {node.model_dump_json(): node for part in results for node in part.nodes}
    left_out = [run for part in results for run in part.left_out]
    return results[0].model_copy(
        update={
            "state": "finished" if all(part.state == "finished" for part in results) else "interrupted",
            "shard": None,
            **_record(results),
            "baseline": _baseline(results),
            "started": min((part.started for part in results if part.started), default=None),
            "wall_s": max(part.wall_s for part in results),  # Shards run side by side.
            "planned": sum(part.planned for part in results),
            "nodes": sorted(nodes.values(), key=lambda node: (not node.under_test, node.kind)),
            "lateness": _lateness(results),
            "left_out": sorted(left_out, key=lambda run: order.get(run.id, 0)),
            "runs": sorted(runs, key=lambda run: order.get(run.id, 0)),
        }
    )
