"""Which STM a level NTC can be associated to, as far as the interfaces tell (SUBSET-035 10.2)."""

from collections.abc import Callable, Iterator

from etcs_orchestrator.engine.watching.story.connections import Stm
from etcs_orchestrator.engine.watching.story.story import Story
from etcs_orchestrator.engine.watching.story.timeline import Timeline, between, joined
from etcs_orchestrator.engine.watching.story.tolerances import SKEW_MS


def linked(story: Story, nid_ntc: int) -> tuple[int, ...]:
    """The STMs that the look-up table gives the level, by priority."""
    return story.look_up.get(nid_ntc, (nid_ntc,))


def _choice(story: Story, nid_ntc: int, t_ms: int, *, by_driver: bool) -> Iterator[int]:
    """10.2.1.2. An STM that changes about then may or may not be passed over."""
    span = t_ms - story.stm_delay_ms, t_ms + story.stm_delay_ms
    row = [stm for nid in linked(story, nid_ntc) for stm in story.stms if stm.nid == nid]

    def sound(stm: Stm) -> Timeline[bool]:
        return joined(
            lambda up, state, train: up and state != "FA" and stm.nid not in train["isolated_ntc"],
            stm.connected, stm.state, story.train,
        )  # fmt: skip

    tests: list[Callable[[Stm], Timeline[bool]]] = [lambda stm: stm.available, *[sound] * by_driver]
    for test in tests:
        for stm in row:
            values = test(stm).during(*span)
            if any(values):
                yield stm.nid
            if all(values):
                return
    yield linked(story, nid_ntc)[0]


def _namings(story: Story, nid_ntc: int, from_ms: int, to_ms: int) -> Iterator[int]:
    for heard in story.track.heard((41, 46, 44), to_ms, from_ms):
        if any(entry.get("NID_NTC") == nid_ntc for entry in heard.packet.get("levels", [heard.packet])):
            yield from (
                [nid_ntc] if heard.in_version_1 else _choice(story, nid_ntc, heard.t_ms, by_driver=False)
            )
    for action in between(story.actions, from_ms, to_ms):
        if action.value.get("level", {}).get("nid_ntc") == nid_ntc or "revalidate" in action.value:
            yield from _choice(story, nid_ntc, action.t_ms, by_driver=True)


def _level_ntc(story: Story) -> Timeline[int | None]:
    return joined(lambda level, ntc: ntc if level == "LNTC" else None, story.level, story.ntc)


def candidates(story: Story, nid_ntc: int | None, t_ms: int) -> set[int]:
    """The STMs that the level can be associated to then. Any message that names it may have been rejected."""
    if nid_ntc is None:
        return set()
    if linked(story, nid_ntc) == (nid_ntc,):
        return {nid_ntc}
    levels = _level_ntc(story)
    ends = [span.start_ms for _, span in story.mode.changes() if span.value in ("SB", "NP")]
    ends += [span.start_ms for old, span in levels.changes() if old == nid_ntc]
    from_ms = max((end_ms for end_ms in ends if end_ms <= t_ms), default=0)  # 10.2.1.3
    current = levels.span_at(t_ms)
    entered = current.value == nid_ntc and current.start_ms > from_ms
    to_ms = current.start_ms + SKEW_MS if entered else t_ms + SKEW_MS
    return {*_namings(story, nid_ntc, from_ms - SKEW_MS, to_ms)} or {*linked(story, nid_ntc)}


def serves(story: Story, stm: Stm) -> Timeline[bool | None]:
    """Whether the level is that of this STM; None where the interfaces do not say."""
    line: Timeline[bool | None] = Timeline(None)
    for span in joined(lambda *all: all, story.level, story.ntc, story.mode).spans():
        level, nid_ntc, _ = span.value
        possible = candidates(story, nid_ntc, span.start_ms) if level == "LNTC" else set()
        unsure = level is None or (stm.nid in possible and len(possible) > 1)
        line.add(span.start_ms, span.seq, None if unsure else stm.nid in possible)
    return line
