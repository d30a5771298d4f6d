"""Agreement: the records of symbols, commands, inputs and messages follow the real ones, change by change."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import chain, pairwise
from operator import attrgetter, itemgetter
from typing import Any

from etcs_orchestrator.engine.watching.pages import History, in_order, merged
from etcs_orchestrator.engine.watching.rules.recorded_events import LATE
from etcs_orchestrator.engine.watching.rules.rule import (
    Happening,
    Offences,
    mismatches,
    missing,
    rule,
    strays,
    wrong,
)
from etcs_orchestrator.engine.watching.story.story import Story
from etcs_orchestrator.engine.watching.story.timeline import Fact, Timeline, between
from etcs_orchestrator.engine.watching.story.tolerances import RECORD_MS, SKEW_MS
from etcs_orchestrator.text.names import describe_symbol
from etcs_wire import Record
from etcs_wire.symbols import SYMBOL_BITS, symbols_of

Items = frozenset[Any]
_GENERAL_MS = 5000  # SUBSET-027 4.3.1.1
_COMMANDS = {3: "emergency_brake", 4: "service_brake", 43: "traction_cut_off"}
# The bits of SYSTEM_STATUS_MESSAGE that the protocol has a reason for. Any other shows as `other`.
_REASONS = {
    1: "balise_read_error", 3: "communication_error", 6: "runaway_movement", 7: "sh_refused",
    9: "trackside_not_compatible", 11: "train_rejected", 12: "unauthorized_passing",
    13: "no_ma_at_level_transition", 14: "sr_distance_exceeded", 15: "sh_stop_order", 16: "sr_stop_order",
    17: "emergency_stop", 19: "no_track_description", 23: "network_registration_failed",
}  # fmt: skip
# An adapter that is older than these reasons shows them as `other`.
_LATER_REASONS = {
    4: "entering_fs", 5: "entering_os", 10: "train_data_changed", 20: "unsuitable_axle_load",
    21: "unsuitable_loading_gauge", 22: "unsuitable_traction",
}  # fmt: skip
_NTC_REASONS = {1: "ntc_brake_demand", 2: "ntc_needs_data", 3: "ntc_failed", 4: "ntc_not_available"}
# Message 34 is left out: the versions of SUBSET-027 disagree on which value means "active".
_SPECIAL_BRAKES = {
    33: ("regenerative_brake_off", "M_RB_STATUS"),
    35: ("eddy_current_brake_off", "M_ECB_STATUS"),
    36: ("ep_brake_off", "M_EP_STATUS"),
    37: ("additional_brake_off", "M_AB_STATUS"),
}
_STATUSES = ("normal", "indication", "overspeed", "warning", "intervention")
_NO_SPEED = 1023
_WIDEST_MARGIN_KMH = 16  # dV_ebi_max of SUBSET-026 A.3.1, and 1 km/h for rounding.
_WITH_A_LIMIT = ("FS", "LS", "OS", "SR", "SH", "UN", "SN", "RV")  # SUBSET-026 4.5.2


def _follow(
    story: Story, real: Timeline[Items], records: Iterable[tuple[Fact, Items]], name: Callable[[Any], str]
) -> Offences:
    """Compares two accounts of which items are on. A record that changes nothing is no offence."""

    def text(item: Any, on: bool) -> str:
        return f"{name(item)} {'coming on' if on else 'going off'}"

    happenings: History[Happening] = story.scratch.history()
    for before, span in real.changes():
        t_ms = span.start_ms
        # While the device starts, the recorder may not be there yet; what is undone at once was never seen.
        required = t_ms > _ready_ms(story, t_ms) or story.is_in_service(t_ms)
        for item in sorted(before ^ span.value):
            on = item in span.value
            lasted = (item in real.at(t_ms)) == on != (item in real.at(t_ms - 1))
            happenings.append(
                Happening(t_ms, span.seq, (item, on), text(item, on), required and lasted, True)
            )
    changes: History[tuple[Fact, Hashable, str]] = story.scratch.history()
    state: Items = frozenset()
    life_ms = -1
    for fact, items in records:
        if story.power_on_ms(fact.since_ms) != life_ms:
            life_ms = story.power_on_ms(fact.since_ms)
            # What came on before there was a recorder, such as the brake of a boot, may be seen to go off.
            unrecorded = real.at(max(life_ms, fact.since_ms - SKEW_MS)) - items
            state = real.at(life_ms - 1) | (
                unrecorded if story.may_test_itself(fact.since_ms) else frozenset()
            )
        starting = fact.since_ms <= _ready_ms(story, fact.since_ms)
        for item in sorted(state ^ items):
            on = item in items
            # The first records may tell of what came about before there was a recorder to tell.
            told = starting and any(
                (item in one) == on for one in real.during(life_ms, fact.since_ms + SKEW_MS)
            )
            if not told or any(
                one.key == (item, on) and abs(one.t_ms - fact.since_ms) <= SKEW_MS for one in happenings
            ):
                changes.append((fact, (item, on), text(item, on)))
        state = items
    yield from mismatches(changes, happenings)


def _ready_ms(story: Story, t_ms: int) -> int:
    """When the device ended the start-up that came last before that time."""
    on_ms = story.power_on_ms(t_ms)
    span = next((span for span in story.working.spans(on_ms + 1) if span.value), None)
    return span.start_ms if span and story.powered.at(t_ms) else story.now_ms + RECORD_MS


def _items(line: Timeline[Any], of: Callable[[Any], Iterable[Any]]) -> Timeline[Items]:
    return line.map(lambda value: frozenset(of(value)))


@rule("SUBSET-027 4.2.4.21", LATE, "recorder")
def record_symbols(story: Story) -> Offences:
    """Each symbol that appears or goes on the DMI does so in the records, and no other."""
    real = _items(story.display, lambda display: SYMBOL_BITS.keys() & display["symbols"])
    records = ((fact, symbols_of(fact.record["DMI_SYMB_STATUS"])) for fact in story.recorded(21))
    yield from _follow(story, real, records, lambda symbol: f"symbol {describe_symbol(symbol)}")


@rule("SUBSET-027 4.2.4.44", LATE, "recorder")
def record_lssma(story: Story) -> Offences:
    """The LSSMA appears, changes and goes in the records as it does on the DMI."""
    real = _items(story.speedometer, lambda meter: [meter["lssma_kmh"]] if "lssma_kmh" in meter else [])
    records = ((fact, frozenset({fact.record["V_LSSMA"]} - {_NO_SPEED})) for fact in story.recorded(44))
    if any(real.during(0, story.now_ms)):
        yield from _follow(story, real, records, "an LSSMA of {} km/h".format)
    else:  # The node gives the symbol without the figure, or neither.
        real = _items(story.display, lambda display: {"LS01"}.intersection(display["symbols"]))
        either = ((fact, frozenset(["LS01"] * len(speeds))) for fact, speeds in records)
        yield from _follow(story, real, either, lambda _: "the LSSMA")


def _commanded(name: str, commands: dict[str, Any]) -> list[str]:
    return [name] if commands[name] in ("applied", True) else []


@rule("SUBSET-027 4.2.4.3, 4.2.4.4, 4.2.4.43", LATE, "recorder")
def record_commands(story: Story) -> Offences:
    """Each command to a brake or to cut off traction is recorded, and none that was not given."""
    for number, name in _COMMANDS.items():
        real = _items(story.commands, partial(_commanded, name))
        variable = "M_TCO_COMMAND_STATE" if number == 43 else "M_BRAKE_COMMAND_STATE"
        records = ((fact, frozenset([name] * fact.record[variable])) for fact in story.recorded(number))
        yield from _follow(story, real, records, lambda item: f"the {item.replace('_', ' ')}")


def _flagged(bits: int, names: dict[int, str]) -> list[str]:
    return [names.get(bit, "other") for bit in range(1, bits.bit_length() + 1) if bits >> bit - 1 & 1]


@rule("SUBSET-027 4.2.4.16 to 4.2.4.19, 4.2.4.23", LATE, "recorder")
def record_messages(story: Story) -> Offences:
    """Texts and status messages appear and go in the records as they do on the DMI."""
    reasons = _items(story.display, lambda display: (one["reason"] for one in display["messages"]))
    used = frozenset().union(*reasons.during(0, story.now_ms))
    named = _REASONS | {bit: reason for bit, reason in _LATER_REASONS.items() if reason in used}
    records = [(fact, _flagged(fact.record["SYSTEM_STATUS_MESSAGE"], named)) for fact in story.recorded(23)]
    known = frozenset(named.values())
    yield from _follow(
        story,
        reasons.map(known.__and__),
        ((f, known & {*names}) for f, names in records),
        "message {}".format,
    )
    for fact, names in records:
        near = reasons.during(fact.since_ms - SKEW_MS, fact.since_ms + SKEW_MS)
        if "other" in names and not any(shown - known - {*_NTC_REASONS.values()} for shown in near):
            yield wrong(fact, "the JRU recorded a status message that the DMI did not show")
    for stm in story.stms:
        yield from _ntc_messages(story, stm.nid)
    yield from _texts(story)


def _ntc_messages(story: Story, nid: int) -> Offences:
    def reasons(display: dict[str, Any]) -> Iterator[str]:
        messages = (one for one in display["messages"] if one.get("nid_ntc", nid) == nid)
        return (one["reason"] for one in messages if one["reason"] in _NTC_REASONS.values())

    records = (
        (fact, frozenset(_flagged(fact.record["STM_SYSTEM_STATUS_MESSAGE"], _NTC_REASONS)))
        for fact in story.recorded(14)
        if (fact.record["NID_STMX"], fact.record["NID_STMEVENT"]) == (nid, 1)
    )
    shown = _items(story.display, reasons)
    yield from _follow(story, shown, _as_lit(story, shown, records), f"message {{}} for STM {nid}".format)


def _as_lit(
    story: Story, shown: Timeline[Items], records: Iterable[tuple[Fact, Items]]
) -> Iterator[tuple[Fact, Items]]:
    """A message may be recorded as the desk opens, and shown once the DMI is lit (SUBSET-041 5.2.1.11)."""
    for fact, items in records:
        t_ms = fact.since_ms
        if (
            items
            and story.may_be_lighting_up(t_ms)
            and not any(items <= one for one in shown.during(t_ms, t_ms + SKEW_MS))
        ):
            later = (span.start_ms for span in shown.spans(t_ms, t_ms + 2 * SKEW_MS) if items <= span.value)
            fact = replace(fact, since_ms=next(filter(story.may_be_lighting_up, later), t_ms))
        yield fact, items


def _texts(story: Story) -> Offences:
    """The wording of a fixed text is the DMI's own, so those are told apart from plain ones only."""
    plain = {bytes(one.packet["X_TEXT"]).decode("latin-1") for one in story.track.heard((72,), story.now_ms)}

    def key(text: str | None) -> str:
        return f"text '{text}'" if text in plain else "a fixed text"

    happenings = []
    for before, span in story.display.map(lambda display: Counter(map(key, display["texts"]))).changes():
        for on, changed in ((True, span.value - before), (False, before - span.value)):
            # A closed desk hides a text without ending it.
            required = (
                story.is_working(span.start_ms)
                and len({*story.cab.during(span.start_ms - SKEW_MS, span.start_ms)}) == 1
            )
            text = "{} appearing" if on else "{} going"
            happenings += [
                Happening(span.start_ms, span.seq, (name, on), text.format(name), required, True)
                for name in changed.elements()
            ]
    records = []
    for number in (16, 17, 18, 19):
        for fact in story.recorded(number):
            on, wording = number in (16, 18), bytes(fact.record.get("X_TEXT", ())).decode("latin-1")
            name = f"text '{wording}'" if number > 17 else "a fixed text"
            records.append((fact, (name, on), f"{name} {'appearing' if on else 'going'}"))
    yield from mismatches(records, happenings)


def _monitoring_fits(shown: dict[str, Any], record: Record | None) -> object:
    if record is None:
        return "permitted_kmh" not in shown and shown["status"] == "normal"
    status = _STATUSES[record["M_SDMSUPSTAT"]] if record["M_SDMSUPSTAT"] < len(_STATUSES) else None
    if "speed_kmh" not in shown:
        return True
    return (
        status == shown["status"]
        and abs(shown.get("permitted_kmh", record["V_PERM"]) - record["V_PERM"]) <= 1
    )


@rule("SUBSET-027 4.2.4.20", f"{LATE}; 1 km/h for rounding", "recorder")
def record_monitoring(story: Story) -> Offences:
    """The permitted speed and the status of supervision are recorded as the DMI shows them."""
    facts = story.recorded(20)
    told = ((one.since_ms, one.seq, one.record) for one in in_order(facts, attrgetter("since_ms")))
    off = [(t_ms, 0, None) for t_ms in story.off_ms]  # No record tells that the power has gone.
    recorded: Timeline[Record | None] = Timeline(None, merged(told, off, key=itemgetter(0)), story.scratch)
    shown = story.speedometer.map(lambda meter: meter | ({"speed_kmh": 0} if "speed_kmh" in meter else {}))
    for stray in strays(shown, recorded, _monitoring_fits, story.now_ms, when=story.is_working):
        meter = stray.shown.value
        permitted = f"{meter['permitted_kmh']} km/h" if "permitted_kmh" in meter else "no speed"
        yield stray.offence(
            f"the DMI showed {permitted} as permitted and status {meter['status']}, unlike the JRU"
        )
    for before, span in shown.field("permitted_kmh").changes():
        t_ms, near_ms = span.start_ms, (span.start_ms - SKEW_MS, span.start_ms + SKEW_MS)
        # Where the driver can hide the speed, the records may go on giving it.
        gone = before is not None and span.value is None and story.surely(story.cab, ("a", "b"), *near_ms)
        if gone and "FS" in story.mode.during(*near_ms) and len(recorded.during(*near_ms)) == 1:
            yield missing("a record", t_ms, RECORD_MS, "the end of the permitted speed", span.seq)
    for fact in facts:
        record, near = fact.record, shown.during(fact.since_ms - SKEW_MS, fact.since_ms + SKEW_MS)
        if not any(_monitoring_fits(meter, record) for meter in near):
            yield wrong(fact, "the JRU recorded a permitted speed or status that the DMI did not show")
        elif 0 < record["V_PERM"] < _NO_SPEED and not story.may_be(story.mode, _WITH_A_LIMIT, fact.since_ms):
            yield wrong(fact, f"the JRU recorded a permitted speed in {story.mode.at(fact.since_ms)}")
        elif max(story.maximum_speeds(fact.t_ms) or [600]) + _WIDEST_MARGIN_KMH < record["V_SBI"] < _NO_SPEED:
            yield wrong(fact, "the JRU recorded an intervention speed far above the train's maximum")
        elif _NO_SPEED not in (record["V_PERM"], record["V_SBI"]) and record["V_SBI"] < record["V_PERM"]:
            yield wrong(fact, "the JRU recorded an intervention speed below the permitted speed")


def _isolated(nid: int, record: Record) -> bool | None:
    return not record["M_NATIONAL_SYSTEM_ISOLATION"] if record["NID_NTC"] == nid else None


def _isolates(nid: int, inputs: dict[str, Any]) -> bool:
    return nid in inputs["isolated_ntc"]


def _is_off(variable: str, record: Record) -> bool:
    return not record[variable]


def _inputs(story: Story) -> Iterator[tuple[str, int, Callable[[Record], Any], Timeline[Any]]]:
    """Each input of the train: its name, its record, how that gives it, and what it was."""
    train = story.train

    def flag(name: str, number: int, variable: str) -> Any:
        return name, number, lambda record: bool(record[variable]), train.map(lambda inputs: inputs[name])

    yield flag("sleeping", 30, "M_SLEEPING")
    yield flag("passive_shunting", 31, "M_PASSIVE_SHUNTING")
    yield flag("non_leading", 32, "M_NON_LEADING")
    yield flag("traction", 40, "M_TRACTION_STATUS")
    for number, (name, variable) in _SPECIAL_BRAKES.items():
        if story.recorded(number):  # Only an on-board with an interface to that brake records it.
            yield name, number, partial(_is_off, variable), train.field(name)
    cabs = {(0, 0): "none", (1, 0): "a", (0, 1): "b", (1, 1): "both"}
    yield "cab", 38, lambda record: cabs[record["M_CAB_A_STATUS"], record.get("M_CAB_B_STATUS", 0)], story.cab
    directions = ("neutral", "backward", "forward", "spare")
    controller = train.map(lambda inputs: inputs["direction"] if inputs["cab"] != "none" else None)
    yield "direction", 39, lambda record: directions[record["M_DIRECTION_CONTROLLER"]], controller
    for nid in story.installed_stms:
        yield f"isolation of STM {nid}", 42, partial(_isolated, nid), train.map(partial(_isolates, nid))


@rule("SUBSET-027 4.2.4.30 to 4.2.4.42", LATE, "recorder")
def record_inputs(story: Story) -> Offences:
    """The inputs from the train are recorded at start-up and when they change, with their true values."""
    for name, number, read, real in _inputs(story):
        facts = [(fact, value) for fact in story.recorded(number) if (value := read(fact.record)) is not None]
        for fact, value in facts:
            # The direction controller is owed only with a cab, but must be true at any time.
            true = story.train.field("direction") if number == 39 else real
            near = true.during(fact.since_ms - SKEW_MS, fact.t_ms)
            if value not in near:
                yield wrong(fact, f"the JRU recorded the {name} input as {value}, but it was {near[-1]}")
        if number == 40 and not story.profile.stm_interface:
            continue  # SUBSET-034 2.5.4 has it for STMs only.
        recorded = Timeline(None, ((fact.since_ms, fact.seq, value) for fact, value in facts))
        for span in real.spans(0):
            t_ms = max(span.start_ms, _ready_ms(story, max(span.start_ms, 0)))
            lasted = span.value is not None and t_ms + SKEW_MS < span.end_ms and t_ms <= story.now_ms
            if lasted and span.value not in recorded.during(t_ms, t_ms + SKEW_MS) and story.is_working(t_ms):
                yield missing("a record", t_ms, RECORD_MS, f"the {name} input being {span.value}", span.seq)
    yield from _start_up_records(story)
    for fact in story.recorded(42):
        if fact.record["NID_NTC"] not in story.national_systems:
            yield wrong(
                fact, f"the JRU recorded the isolation input of NTC {fact.record['NID_NTC']}, which has none"
            )


def _start_up_records(story: Story) -> Offences:
    """The cold movement detector is recorded at start-up, and the type of train data entry with each cab."""
    for _, span in story.working.changes():
        t_ms = span.start_ms
        if span.value and not between(
            story.recorded(15), story.power_on_ms(t_ms), t_ms + SKEW_MS + RECORD_MS
        ):
            yield missing("a record of the cold movement detector", t_ms, RECORD_MS, "start-up", span.seq)
    for span in story.cab.spans(0):
        t_ms = max(span.start_ms, _ready_ms(story, max(span.start_ms, 0)))
        owed = (
            span.value != "none"
            and t_ms + SKEW_MS < span.end_ms
            and t_ms <= story.now_ms
            and story.is_working(t_ms)
        )
        if owed and not between(story.recorded(41), span.start_ms, t_ms + SKEW_MS + RECORD_MS):
            yield missing(
                "a record of the type of train data entry", t_ms, RECORD_MS, "the opening of a cab", span.seq
            )


@rule("SUBSET-027 4.3.1.1", LATE, "recorder")
def record_general(story: Story) -> Offences:
    """There is a general record every 5 s and at each change of level or mode; a new NTC is named."""
    general = story.recorded(1)
    for life in (span for span in story.working.spans(0) if span.value):
        told = ((fact.since_ms, fact.seq) for fact in story.dated(1, life.start_ms + 1, life.end_ms - 1))
        for (from_ms, seq), (to_ms, _) in pairwise(
            chain([(life.start_ms, life.seq)], told, [(life.end_ms, 0)])
        ):
            if to_ms - from_ms > _GENERAL_MS + SKEW_MS and from_ms + _GENERAL_MS <= story.now_ms:
                yield missing("a general record", from_ms, _GENERAL_MS + SKEW_MS, "the one before", seq)
    for before, span in story.status.changes():
        t_ms, (level, mode) = span.start_ms, span.value
        if None in before or not story.is_working(t_ms):
            continue
        near = between(general, t_ms - SKEW_MS, t_ms + RECORD_MS + SKEW_MS)
        if span.end_ms > t_ms and not any(
            fact.seq >= span.seq and fact.since_ms <= t_ms + SKEW_MS for fact in near
        ):
            yield missing("a general record", t_ms, RECORD_MS, f"the change to {level}-{mode}", span.seq)
        named = between(story.recorded(26), t_ms - SKEW_MS, t_ms + RECORD_MS)
        if level == "LNTC" != before.level and not named:
            yield missing("a record of the NTC", t_ms, RECORD_MS, "the change to level NTC", span.seq)
    for fact in story.recorded(26):
        if not story.may_be(story.level, ("LNTC",), fact.since_ms):
            yield wrong(fact, "the JRU recorded the choice of an NTC outside level NTC")


RULES = (
    record_symbols,
    record_lssma,
    record_commands,
    record_messages,
    record_monitoring,
    record_inputs,
    record_general,
)
