"""Agreement: the DMI shows what the active STM has requested, and tells it what the driver does with that."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from etcs_orchestrator.engine.watching.rules.rule import Offences, missing, rule, strays, wrong
from etcs_orchestrator.engine.watching.rules.stm_orders import DELAY
from etcs_orchestrator.engine.watching.story.connections import Stm, reported_state
from etcs_orchestrator.engine.watching.story.story import Story
from etcs_orchestrator.engine.watching.story.timeline import NEVER, Fact, Timeline, between, joined
from etcs_wire import Record

_DISCONNECTED_MS = 2000  # 13.2.1.3
_DISPLAYED = 512  # The first bit of an attribute.
_ITEMS = {
    32: ("buttons", "NID_BUTTON", "NID_BUTPOS", "M_BUT_ATTRIB"),
    35: ("indicators", "NID_INDICATOR", "NID_INDPOS", "M_IND_ATTRIB"),
}
_SUPERVISION = ("permitted_kmh", "target_kmh", "release_kmh", "intervention_kmh", "target_distance_m")
_FIELDS = {
    **dict.fromkeys(("buttons", "indicators"), ("position", "icon", "attribute", "caption")),
    "texts": ("attribute", "text", "to_acknowledge"),
}


class _Object(NamedTuple):
    nid_stm: int
    kind: str
    id: int
    values: tuple[Any, ...]

    def __str__(self) -> str:
        what = self.kind if self.kind == "supervision" else f"{self.kind[:-1]} {self.id}"
        return f"{what} of STM {self.nid_stm}"


Objects = frozenset[_Object]
#: By kind and identifier: the values, and whether a DMI has to show the object.
Store = dict[tuple[str, int], tuple[tuple[Any, ...], bool]]


def _shown(display: dict[str, Any]) -> Objects:
    given = display.get("stm_objects", {})
    found = [
        (kind, one["id"], tuple(one[name] for name in names))
        for kind, names in _FIELDS.items()
        for one in given.get(kind, ())
    ]
    for sound in given.get("sounds", ()):
        segments = ((one["frequency_hz"], one["duration_ms"]) for one in sound["segments"])
        found.append(("sounds", sound["id"], (sound["continuous"], *segments)))
    if limits := given.get("supervision"):
        values = (*map(limits.get, _SUPERVISION), *limits["colours"], *limits["display_modes"])
        found.append(("supervision", 0, values))
    return frozenset(_Object(given["nid_stm"], *one) for one in found)


def _limits(packet: Record) -> tuple[Any, ...]:
    def known(name: str, unknown: int, tenths: int = 10) -> int | None:
        return None if packet[name] == unknown else packet[name] * tenths // 10

    speeds = packet["V_PERMIT"], known("V_TARGET", 127, 50), known("V_RELEASE", 1023), known("V_INTERV", 1023)
    colours = (packet[f"M_COLOUR_{name}"] for name in ("SP", "PS", "TS", "RS", "IS"))
    modes = (packet[f"Q_DISPLAY_{name}"] for name in ("PS", "TS", "RS", "IS", "TD"))
    return *speeds, known("D_TARGET", 32767, 10 ** packet["Q_SCALE"]), *colours, *modes


def _changes(packet: Record) -> Iterator[tuple[str, int, tuple[Any, ...] | None]]:
    """What a packet requests, with None for what it takes away (SUBSET-058 7.5)."""
    number = packet["NID_PACKET"]
    if number in _ITEMS:
        kind, nid, position, attribute = _ITEMS[number]
        for one in packet[kind]:
            values = one[position], one["NID_ICON"], one[attribute], _text(one["X_CAPTION"])
            yield kind, one[nid], values if one[attribute] & _DISPLAYED else None
    elif number == 38:
        text = packet["M_XATTRIBUTE"], _text(packet["X_TEXT"]), bool(packet["Q_ACK"])
        yield "texts", packet["NID_XMESSAGE"], text
    elif number == 39:
        yield "texts", packet["NID_XMESSAGE"], None
    elif number == 43:
        yield "supervision", 0, _limits(packet)
    elif number == 46:
        for one in packet["sounds"]:
            segments = ((32 * part["M_FREQ"], 100 * part["T_SOUND"]) for part in one["segments"])
            yield "sounds", one["NID_SOUND"], (one["Q_SOUND"] == 2, *segments) if one["Q_SOUND"] else None


def _text(octets: list[int]) -> str:
    return bytes(octets).decode(errors="replace")


def _deletions(story: Story, stm: Stm) -> Iterator[tuple[int, int]]:
    """13.2.1.2 to 13.2.1.4, 13.2.1.6"""
    yield from ((span.start_ms, span.seq) for _, span in stm.active.changes() if not span.value)
    yield from (
        (span.start_ms, span.seq) for _, span in stm.state.changes() if span.value not in ("HS", "DA")
    )
    links = stm.of("dmi")
    for link, following in zip(links, [*links[1:], None], strict=False):
        if link.end_ms < NEVER:
            again_ms = following.t_ms if following else NEVER
            yield min(link.end_ms + _DISCONNECTED_MS, again_ms), link.ending.seq if link.ending else 0


def _take(story: Story, stm: Stm, fact: Fact, store: Store) -> None:
    """A request that comes about when its STM gains or loses access may or may not count (5.3.1.1)."""
    if reply := fact.packet(40):
        if text := store.get(key := ("texts", reply["NID_XMESSAGE"])):
            store[key] = (*text[0][:2], False), text[1]
        return
    state = reported_state(fact)
    if state in ("PO", "CS", "FA"):
        store.clear()
    if state not in ("HS", "DA") or (
        stm.state.at(fact.t_ms) not in ("HS", "DA") and not stm.active.at(fact.t_ms)
    ):
        return
    sure = stm.state.at(fact.t_ms - 1) == state and (
        story.surely(story.mode, ("SN", "NL"), fact.t_ms - story.stm_delay_ms, fact.t_ms)
        if state == "DA"
        else not story.may_be(story.mode, ("SL", "SH", "PS", "RV"), fact.t_ms)
    )
    for kind, number, values in (change for packet in fact.packets for change in _changes(packet)):
        store.pop((kind, number), None)
        if values:
            # A sound that plays once is soon over, and a third may silence another (13.4.5.4).
            crowded = kind == "sounds" and sum(other == kind for other, _ in store) >= 2
            if crowded:
                store.update({key: (one[0], False) for key, one in store.items() if key[0] == kind})
            store[kind, number] = values, sure and not crowded and (kind != "sounds" or values[0])


def _requested(story: Story, stm: Stm) -> Timeline[tuple[Objects, Objects]]:
    """The objects that must be shown while the STM has the DMI, and those that may be."""
    facts = [fact for link in stm.of("dmi") for fact in (*link.received, *link.sent)]
    events: list[tuple[int, int, Fact | str]] = [(fact.t_ms, fact.seq, fact) for fact in facts]
    events += [(*when, "delete") for when in _deletions(story, stm)]
    # SUBSET-074-2-5 has the objects go with a conditional order, and 10.3.3.2 has them stay.
    events += [(fact.t_ms, fact.seq, "release") for fact, order in stm.orders if order == "C-CS"]
    events += [
        (one.t_ms, one.seq, "answer") for one in story.actions if one.value.get("acknowledge") == "text"
    ]
    line: Timeline[tuple[Objects, Objects]] = Timeline((frozenset(), frozenset()))
    store: Store = {}
    answered: set[_Object] = set()  # The DMI may take an acknowledgement before the STM is told of it.
    for t_ms, seq, event in sorted(events, key=lambda one: one[:2]):
        if isinstance(event, Fact):
            _take(story, stm, event, store)
        elif event == "answer":
            answered |= {_Object(stm.nid, *key, one[0]) for key, one in store.items() if key[0] == "texts"}
        else:
            store = {key: (values, False) for key, (values, _) in store.items() if event == "release"}
        objects = {_Object(stm.nid, *key, values): due for key, (values, due) in store.items()}
        answered &= objects.keys()
        allowed = {*objects, *(one._replace(values=(*one.values[:2], False)) for one in answered)}
        line.add(t_ms, seq, (frozenset(one for one, due in objects.items() if due), frozenset(allowed)))
    return line


def _due(story: Story, stm: Stm) -> Timeline[tuple[Objects, Objects]]:
    def visible(objects: tuple[Objects, Objects], state: str, mode: str | None, lit: bool) -> Any:
        if state != "DA" or mode not in ("SN", "NL", None):
            return frozenset(), frozenset()
        return objects if lit and mode else (frozenset(), objects[1])

    lit = story.display.map(lambda display: bool(display["symbols"]))
    return joined(visible, _requested(story, stm), stm.state, story.mode, lit)


@rule("SUBSET-035 5.3.1.1, 13.2.1, 13.4", DELAY)
def stm_objects(story: Story) -> Offences:
    """The DMI shows each object that the active STM has requested, as requested, and no other."""
    shown = story.display.map(_shown)
    if not any(span.value for span in shown.spans()) and not any(
        len(fact.packets) > 1 and not fact.packet(1)
        for stm in story.stms
        for link in stm.of("dmi")
        for fact in link.received
    ):
        return
    lines = [_due(story, stm) for stm in story.stms]
    due = joined(lambda *each: tuple(frozenset().union(*(one[i] for one in each)) for i in (0, 1)), *lines)
    every = {one for span in shown.spans() for one in span.value}
    every |= {one for span in due.spans() for one in span.value[0]}
    for one in sorted(every, key=repr):
        for stray in strays(
            _has(shown, one),
            due,
            _fits(one),
            story.now_ms,
            story.stm_delay_ms + story.lag_ms,
            story.stm_delay_ms,
        ):
            how = "showed" if stray.shown.value else "did not show"
            why = "no such request stood" if stray.shown.value else "that STM had requested it"
            yield stray.offence(f"the DMI {how} {one}, though {why}")


def _has(shown: Timeline[Objects], one: _Object) -> Timeline[bool]:
    return shown.map(lambda objects: one in objects)


def _fits(one: _Object) -> Any:
    return lambda is_shown, due: one in due[1] if is_shown else one not in due[0]


def _on_display(story: Story, stm: Stm, kind: str, t_ms: int) -> list[dict[str, Any]]:
    given = story.display.at(t_ms - 1).get("stm_objects", {})
    return list(given.get(kind, ())) if given.get("nid_stm") == stm.nid else []


@rule("SUBSET-035 13.4.2.2, 13.4.4.3", DELAY)
def stm_replies(story: Story) -> Offences:
    """An STM is told of each push and release of its buttons and each acknowledgement of its texts, once."""
    for stm in story.stms:
        sent = [fact for link in stm.of("dmi") for fact in link.sent]
        told: list[tuple[Fact, tuple[Any, ...]]] = [
            (fact, ("text", p["NID_XMESSAGE"]))
            for fact in sent
            for p in fact.packets
            if p["NID_PACKET"] == 40
        ]
        told += [
            (fact, ("button", event["NID_BUTTON"], bool(event["Q_BUTTON"])))
            for fact in sent
            for packet in fact.packets
            for event in packet.get("events", ())
        ]
        for action in story.actions:
            t_ms, display = action.t_ms, story.display.at(action.t_ms - 1)
            keys: list[tuple[Any, ...]] = []
            # "text" may also stand for a message of the on-board's own.
            required = "stm_button" in action.value or not (display["messages"] or display["texts"])
            if event := action.value.get("stm_button"):
                buttons = _on_display(story, stm, "buttons", t_ms)
                keys = [
                    ("button", one["id"], event["released"]) for one in buttons if one["id"] == event["id"]
                ]
            elif action.value.get("acknowledge") == display["awaiting_ack"] == "text":
                texts = _on_display(story, stm, "texts", t_ms)
                keys = [("text", one["id"]) for one in texts if one["to_acknowledge"]]
            near = between(sent, t_ms, t_ms + story.stm_delay_ms)
            if answer := next((one for one in told if one[0] in near and one[1] in keys), None):
                told.remove(answer)
            elif keys and required and any(link.end_ms > t_ms + story.stm_delay_ms for link in stm.of("dmi")):
                yield missing(
                    f"a report to STM {stm.nid}", t_ms, story.stm_delay_ms, "the driver's input", action.seq
                )
        for fact, key in told:
            yield wrong(
                fact, f"STM {stm.nid} was told of an input to its {key[0]} {key[1]} that nobody had made"
            )


RULES = (stm_objects, stm_replies)
