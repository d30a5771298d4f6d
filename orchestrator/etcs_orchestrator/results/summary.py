"""A campaign in a screenful of text."""

import textwrap
from collections.abc import Iterable, Iterator
from typing import get_args

from etcs_orchestrator.results import CampaignResult, Verdict, tested
from etcs_orchestrator.results.account import news, outlines
from etcs_orchestrator.results.causes import Group, by_cause, offences
from etcs_orchestrator.text.printable import continued, one_line
from etcs_orchestrator.text.words import counted

_MAX_LISTED = 20
_MAX_RUNS_OF_A_CAUSE = 60
_INDENT = " " * 8


def _listed(entries: list[list[str]]) -> list[str]:
    """Each entry is a heading, and the lines below it."""
    lines = []
    for heading, *below in entries[:_MAX_LISTED]:
        lines += [f"  {heading}", *(_INDENT + line for line in below)]
    more = len(entries) - _MAX_LISTED
    return lines + ([f"  and {more} more"] if more > 0 else [])


def subject(result: CampaignResult) -> list[str]:
    lines = []
    for node in result.nodes:
        if node.under_test or node.address:
            role = "Under test" if node.under_test else "Also used"
            lines.append(f"{role}: {node.kind}, {node.product}, {node.place}")
    return lines + ([f"Variant of the reference device: {result.fault}"] if result.fault else [])


def _some(ids: list[str], most: int) -> str:
    return " ".join(ids[:most]) + (f" and {len(ids) - most} more" if len(ids) > most else "")


def _wrapped(words: str, ids: list[str]) -> list[str]:
    text = f"{words}{_some(ids, _MAX_RUNS_OF_A_CAUSE)}"
    return textwrap.wrap(text, 100, break_long_words=False, break_on_hyphens=False) if ids else []


def _group(group: Group) -> list[str]:
    """The cause, one run's own words for it, and the runs."""
    (first, offence), count = group.members[0], len(group.members)
    lines = [f"{group.verdict.upper():5} {counted(count, 'run')}: {group.cause}"]
    lines += continued(f"{first.id}  {offence}")
    if (earliest := next(iter(offences(first)), offence)).t_ms < offence.t_ms:
        lines += continued(f"earliest offence of that run: {earliest}")
    return lines + news(first) + _wrapped("also ", [run.id for run, _ in group.members[1:]])


def _known(group: Group) -> list[str]:
    ids = [run.id for run, _ in group.members]
    return [f"KNOWN {counted(len(ids), 'run')}: {group.cause}", *_wrapped("", ids)]


def _with(groups: Iterable[Group], *, known: bool) -> list[Group]:
    found = (one._replace(members=[m for m in one.members if m[1].known == known]) for one in groups)
    return [group for group in found if group.members]


def _against_baseline(result: CampaignResult, groups: list[Group]) -> Iterator[str]:
    if known := _with(groups, known=True):
        yield f"Known from the baseline, by {counted(len(known), 'cause')}:"
        yield from _listed(list(map(_known, known)))
        if unseen := sum(step.status == "not-run" for run in result.runs if run.known for step in run.steps):
            yield f"  Not run, since a known failure came first: {counted(unseen, 'step')}"
    if not result.baseline:
        return
    mended: dict[str, list[str]] = {}
    for one in result.baseline.mended:
        mended.setdefault(one.cause, []).append(one.id)
    if mended:
        yield "Mended since the baseline; take a new one, or their return will count as known:"
        yield from _listed(
            [
                [f"MENDED in {counted(len(ids), 'run')}: {cause}", *_wrapped("", ids)]
                for cause, ids in mended.items()
            ]
        )
    yield f"Baseline: {tested.baseline(result)}"
    yield from _listed([[line] for line in result.baseline.differences])


def _left_out(result: CampaignResult) -> list[str]:
    by_reason: dict[str, list[str]] = {}
    for run in result.left_out:
        by_reason.setdefault(run.reason, []).append(run.id)
    return _listed([[f"{_some(ids, _MAX_LISTED)}  {reason}"] for reason, ids in by_reason.items()])


def summary(result: CampaignResult) -> str:
    runs = result.runs
    lines = ["", *(f"CAUTION: {caution}" for caution in tested.cautions(result))]
    groups = by_cause(outlines(runs))
    if new := _with(groups, known=False):
        lines += [f"Not passed, by {counted(len(new), 'cause')}:", *_listed(list(map(_group, new)))]
    lines += _against_baseline(result, groups)
    if result.left_out:
        lines += ["Left out by the device profile:", *_left_out(result)]
    lines += [f"{label}: {text}" for label, text in tested.record(result).items()]
    lines += subject(result)
    if result.standards:
        lines.append(f"Judged by {tested.standards(result)}")
    if not result.complete:
        lines.append(f"{result.state.upper()}: only {len(runs)} of {counted(result.planned, 'run')} ended")
    counts = result.counts()
    shard = f" in shard {result.shard}" if result.shard else ""
    known = f" ({counts['known']} known, {counts['fail'] - counts['known']} new)" * bool(result.baseline)
    verdicts = ", ".join(f"{counts[one]} {one}{known * (one == 'fail')}" for one in get_args(Verdict))
    # A long list of causes pushes the cautions off the screen, so the totals repeat them.
    modified = f"; {counted(len(found), 'scenario')} MODIFIED" if (found := result.modified()) else ""
    no_recorder = f" ({counts['no-recorder']} for want of a recorder)" if counts["no-recorder"] else ""
    lines.append(f"{counted(len(runs), 'run')}{shard}: {verdicts}{modified}")
    lines.append(
        f"{counted(counts['waived'], 'step')} waived{no_recorder}, {counts['partly-waived']} partly waived; "
        f"{counted(counts['not-observable'], 'condition')} not observable; "
        f"{counted(counts['left-out'], 'combination')} left out"
    )
    simulated_s = sum(run.simulated_s for run in runs)
    ratio = simulated_s / result.wall_s if result.wall_s else 0
    lines.append(
        f"{simulated_s:.0f} s simulated in {result.wall_s:.1f} s, "
        f"{ratio:.{0 if ratio >= 10 else 1}f} times real time; seed {result.seed}"
    )
    if late := result.lateness:
        lines.append(
            f"Cycle lateness over {counted(late.cycles, 'cycle')}: median {late.median_ms:.1f} ms, "
            f"99 % within {late.p99_ms:.1f} ms, worst {late.max_ms:.1f} ms"
        )
    return "\n".join(map(one_line, lines))
