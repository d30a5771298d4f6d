"""Agreement: what the on-board tells its STMs is true, complete, and sent where it belongs."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import chain
from typing import Any, NamedTuple

from etcs_orchestrator.engine.watching.pages import merged
from etcs_orchestrator.engine.watching.rules.rule import Offences, missing, rule, strays, wrong
from etcs_orchestrator.engine.watching.rules.stm_orders import DELAY
from etcs_orchestrator.engine.watching.story import association, hazards
from etcs_orchestrator.engine.watching.story.connections import Connection, Stm, reported_state
from etcs_orchestrator.engine.watching.story.status import Status
from etcs_orchestrator.engine.watching.story.story import Story
from etcs_orchestrator.engine.watching.story.timeline import Fact, Timeline, between, by_seq, joined
from etcs_orchestrator.engine.watching.story.tolerances import SKEW_MS, widest_doubt_mm
from etcs_orchestrator.engine.watching.story.trackside import quantities
from etcs_wire import Record, WireError, decode
from etcs_wire.codes import LEVEL_NAMES, MODE_NAMES

FFFIS_VERSION = 4
# SUBSET-058 7: the packets that the on-board sends, by function.
_PACKETS = {
    "control": (1, 2, 5, 7, 14, 20, 22, 30, 31, 45, 47, 175, 176, 177, 178, 180, 182, 184),
    "tiu": (1, 139, 141),
    "biu": (1, 136, 143),
    "jd": (1,),
    "dmi": (1, 34, 40),
    "odometer": (1, 8, 9),
}
SUPPLIERS_OWN = 200
_LAST_ADDRESS, _NOT_AVAILABLE = 19, 3  # SUBSET-035 6.4; Q_ADDR
# SUBSET-035 10.1.1.4, 10.1.1.5, 10.6.1.1, 10.10.2.3, 11.1.1. STM-5, 136 and 139 are followed as states.
_ON_CONNECTION = {"control": (2, 7, 30, 31), "tiu": (141,), "biu": (143,)}
_CONFIGURED = ("CO", "DE", "CS", "HS", "DA")
_DIRECTIONS = {"forward": 1, "neutral": 2, "backward": 4}
_CABS = {"a": 1, "b": 2, "none": 3}
_FAILED, _AVAILABLE = 0, 2  # M_BIEB_STATUS, M_BISB_STATUS


def _addresses(packet: Record) -> list[str]:
    """Those of the functions that STM-2 calls available."""
    return [
        name for name in packet if name.startswith("N_ADDR_") and packet[f"Q{name[1:]}"] != _NOT_AVAILABLE
    ]


def _accepted_ms(connection: Connection) -> int | None:
    return next((fact.t_ms for fact in connection.sent if fact.packet(1)), None)


@rule("SUBSET-035 7.1, 7.2; SUBSET-058 7", DELAY)
def stm_connection(story: Story) -> Offences:
    """The on-board answers each connection with its version, and sends only that function's packets on it."""
    for fact, ended in story.links.strays:
        if fact.event != "close" and (not ended or fact.t_ms > ended.end_ms + story.stm_delay_ms):
            yield wrong(fact, f"the on-board sent on a {fact.link['function']} connection that was not open")
    for fact in chain(story.prof, story.multicast):
        function = fact.link["function"]
        allowed = ("data",) if function == "odometer" else ("data", "close")
        if fact.event not in allowed or (function == "odometer") != (fact.link["nid_stm"] == 255):
            yield wrong(fact, f"the on-board sent a wrong event or address on the {function} connection")
        for packet in fact.packets:
            if packet["NID_PACKET"] < SUPPLIERS_OWN and packet["NID_PACKET"] not in _PACKETS.get(
                function, ()
            ):
                yield wrong(fact, f"STM-{packet['NID_PACKET']} was sent on the {function} connection")
            elif packet["NID_PACKET"] == 2 and any(
                packet[name] > _LAST_ADDRESS for name in _addresses(packet)
            ):
                yield wrong(fact, "STM-2 gave an address that no on-board function can have")
            elif packet.get("N_VERMAJOR", FFFIS_VERSION) != FFFIS_VERSION:
                yield wrong(fact, f"STM-1 gave version {packet['N_VERMAJOR']}, not {FFFIS_VERSION}")
    for stm in story.stms:
        for connection in stm.connections:
            yield from _connection(story, stm, connection)


def _connection(story: Story, stm: Stm, connection: Connection) -> Offences:
    name = f"the {connection.opening.link['function']} connection of STM {stm.nid}"
    offer = next((fact for fact in connection.received[:1] if fact.packet(1)), None)
    sound = offer and offer.packets[0].get("N_VERMAJOR") == FFFIS_VERSION and offer.packet(15)
    if connection.sent and not connection.sent[0].packet(1):
        yield wrong(connection.sent[0], f"the first message on {name} had no version")
    elif connection.sent and offer and offer.packets[0].get("N_VERMAJOR", FFFIS_VERSION) != FFFIS_VERSION:
        yield wrong(connection.sent[0], f"{name} was accepted with a version that the on-board does not have")
    # A call in the instant of its start may be missed, and one with a spare state discarded.
    elif offer and story.is_working(offer.t_ms - 1) and reported_state(offer) != "?":
        answered_ms = connection.sent[0].t_ms if connection.sent else connection.end_ms
        if answered_ms > offer.t_ms + story.stm_delay_ms:
            yield missing("an answer", offer.t_ms, story.stm_delay_ms, f"the opening of {name}", offer.seq)
    ending = connection.ending
    function = connection.opening.link["function"]
    offered = [packet["Q_ADDR_JD"] != _NOT_AVAILABLE for fact in stm.told if (packet := fact.packet(2))]
    optional = not connection.sent and (function == "dmi" or (function == "jd" and not all(offered)))
    if ending and ending.own and sound and story.is_working(ending.t_ms) and not optional:
        garbled = any(
            not fact.packet(15) for one in stm.connections for fact in between(one.received, 0, ending.t_ms)
        )
        troubled = "FA" in stm.state.during(0, ending.t_ms + story.stm_delay_ms) or not all(
            stm.connected.during(connection.t_ms + 1, ending.t_ms - 1)
        )
        isolated = any(stm.nid in train["isolated_ntc"] for train in story.train.during(0, ending.t_ms))
        if not (garbled or troubled or isolated):
            yield wrong(ending, f"the on-board closed {name} with nothing to cause it")


def _status_fits(packet: Record, truth: tuple[Status, int | None]) -> bool:
    (level, mode), ntc = truth
    told = LEVEL_NAMES.get(packet["M_LEVEL"]), MODE_NAMES[packet["M_MODESTM"]]
    return level in (told[0], None) and mode in (told[1], None) and ntc in (packet.get("NID_NTC", ntc), None)


def _train_fits(packet: Record, train: dict[str, Any]) -> object:
    return (
        packet["M_TICAB_STATUS"] == _CABS[train["cab"]]
        and (packet["M_TIDIR_STATUS"] == _DIRECTIONS[train["direction"]] or train["cab"] == "none")
        and packet["M_TITR_STATUS"] == 1 + train["traction"]
    )


def _states(story: Story) -> Iterator[tuple[str, int, Timeline[Any], Callable[[Record, Any], object]]]:
    def brakes_fit(packet: Record, train: dict[str, Any]) -> object:
        service = _FAILED if train["service_brake_failed"] else _AVAILABLE
        emergency = _FAILED if train["emergency_brake_failed"] else _AVAILABLE
        return packet["M_BIEB_STATUS"] == emergency and (
            packet["M_BISB_STATUS"] == service
            if story.profile.service_brake
            else packet["M_BISB_STATUS"] != _AVAILABLE
        )

    def starting(status: Status) -> Status:
        """Before its first record, a device can only be in SB."""
        return status._replace(mode=status.mode or "SB") if story.profile.recorder else status

    yield "control", 5, joined(lambda *both: both, story.status.map(starting), story.ntc), _status_fits
    yield "tiu", 139, story.train, _train_fits
    yield "biu", 136, story.train, brakes_fit


def _if_told(fits: Callable[[Record, Any], object], packet: Record | None, true: Any) -> object:
    return packet is None or fits(packet, true)


def _is_served(story: Story, stm: Stm, connection: Connection, t_ms: int) -> bool:
    """Whether the on-board still has to keep that STM informed."""
    alive = "FA" not in stm.state.during(t_ms - story.stm_delay_ms, t_ms + story.stm_delay_ms)
    return alive and t_ms + story.stm_delay_ms < connection.end_ms and story.is_working(t_ms)


@rule("SUBSET-035 10.5.1.1, 10.10.2, 11.1.1", DELAY)
def stm_status(story: Story) -> Offences:
    """Each STM is kept told of the true level, mode, override, cab, direction and state of the brakes."""
    delay_ms = story.stm_delay_ms
    for function, number, truth, fits in _states(story):
        for stm in story.stms:
            for connection in stm.of(function):
                facts = ((fact, packet) for fact in connection.sent if (packet := fact.packet(number)))
                told: Timeline[Record | None] = Timeline(
                    None, ((fact.t_ms, fact.seq, packet) for fact, packet in facts)
                )
                for stray in strays(
                    told,
                    truth,
                    partial(_if_told, fits),
                    story.now_ms,
                    delay_ms,
                    delay_ms,
                ):
                    if stray.t_ms == stray.shown.start_ms or _is_served(story, stm, connection, stray.t_ms):
                        yield stray.offence(
                            f"the last STM-{number} to STM {stm.nid} did not give the true state"
                        )
                accepted_ms = _accepted_ms(connection)
                if accepted_ms is not None:
                    # A device may wait with the level until the driver has given it one.
                    chosen = (one.t_ms for one in story.actions if "level" in one.value and number == 5)
                    due_ms = max(accepted_ms, next(chosen, 0))
                    if told.at(due_ms + delay_ms) is None and _is_served(story, stm, connection, due_ms):
                        yield missing(
                            f"STM-{number}",
                            due_ms,
                            delay_ms,
                            f"the {function} connection",
                            connection.opening.seq,
                        )
    for fact in story.prof:
        if (
            (packet := fact.packet(7))
            and packet["Q_OVR_STATUS"]
            and not hazards.override_may_run(story, fact.t_ms)
        ):
            yield wrong(fact, "STM-7 gave override as active, though nobody had selected it")
        if (
            (packet := fact.packet(47))
            and packet["Q_BTM_ALARM"]
            and not story.track.balise_trouble(fact.t_ms)
        ):
            yield wrong(fact, "STM-47 gave a BTM alarm with nothing to cause it")


class _Due(NamedTuple):
    from_ms: int  # What was sent before does not count.
    t_ms: int
    packets: tuple[int, ...]
    reason: str
    seq: int


def _data_due(story: Story, stm: Stm) -> Iterator[_Due]:
    """10.4.1.7 to 10.4.1.9, 10.7.4"""
    for connection in stm.connections:
        if (accepted_ms := _accepted_ms(connection)) is not None:
            numbers = _ON_CONNECTION.get(connection.opening.link["function"], ())
            yield _Due(accepted_ms, accepted_ms, numbers, "its connection", connection.opening.seq)
    for before, span in stm.reported.changes():
        if (before, span.value) == ("PO", "CO"):  # They may come in PO already (8.3.1.2.1).
            from_ms = stm.connected.span_at(span.start_ms).start_ms
            yield _Due(from_ms, span.start_ms, (177, 178), "its entering CO", span.seq)
    for heard in story.track.heard((3,), story.now_ms):
        groups = between(story.sure_lrbgs, heard.t_ms - story.track.longest_passage_ms, heard.t_ms)
        t_ms = next((one.end_ms for one in groups if heard.t_ms <= one.end_ms), None)
        *earlier, given = (quantities(values) for _, values in story.track.national_changes(heard.t_ms))
        listening = t_ms and story.surely(stm.state, _CONFIGURED, heard.t_ms, t_ms)
        if t_ms and listening and given not in earlier and story.values_surely_taken(t_ms):
            yield _Due(heard.t_ms, t_ms, (178,), "the new national values", heard.seq)
    for action in story.actions:
        t_ms = story.taken_ms(action)
        if t_ms > story.now_ms or not story.surely(stm.state, _CONFIGURED, action.t_ms - 1, t_ms):
            continue
        number = action.value.get("running_number")
        if "train_data" in action.value:
            yield _Due(action.t_ms, t_ms, (175, 176, 184), "the validation of train data", action.seq)
        elif number is not None and [number] != story.entries("running_number", action.t_ms - 1)[-1:]:
            yield _Due(action.t_ms, t_ms, (177,), "the entry of the running number", action.seq)


def _forwarded(packet: Record) -> Record:
    """The packet 44 in an STM-45."""
    from bitstring import Bits  # Few runs need it, and it is slow to load.

    given = Bits.from_bytes(bytes(packet["M_DATA"]))
    try:
        if (length := given[10:23].u) > len(given):  # L_PACKET
            return {}
        header = Bits.from_bytes(b"\xa0" + bytes(6), length=50)  # Of a telegram in version 2.
        data = (header + given[:length] + "0xff").to_bytes()
        found: Record = decode("balise", data)["packets"][0]
    except (WireError, IndexError, ValueError):
        return {}
    return found


@rule("SUBSET-035 10.1.1, 10.4.1, 10.7.4, 10.9, 10.11", DELAY)
def stm_data(story: Story) -> Offences:
    """An STM gets the data that its connection, its state and the driver call for, and no other."""
    delay_ms = story.stm_delay_ms
    for stm in story.stms:
        sent = story.keep(merged(*(one.sent for one in stm.connections), key=by_seq))
        for from_ms, t_ms, numbers, reason, seq in _data_due(story, stm):
            served = all(stm.connected.during(t_ms + 1, t_ms + delay_ms)) and story.is_working(t_ms)
            if served and "FA" not in stm.state.during(t_ms, t_ms + delay_ms):
                near = between(sent, from_ms, t_ms + delay_ms)
                for number in (number for number in numbers if not any(fact.packet(number) for fact in near)):
                    yield missing(f"STM-{number} for STM {stm.nid}", t_ms, delay_ms, reason, seq)
        for fact in stm.told:
            yield from _uncalled_for(story, stm, fact)


def _uncalled_for(story: Story, stm: Stm, fact: Fact) -> Offences:
    if fact.packet(22) and not stm.packets(21, fact.t_ms):
        yield wrong(fact, f"STM {stm.nid} was permitted a test that it had not asked for")
    if fact.packet(180) and not stm.packets(179, fact.t_ms):
        yield wrong(fact, f"STM {stm.nid} was sent national data that it had not asked for")
    if (flag := fact.packet(184)) and flag["M_DATAENTRYFLAG"] and not story.entries("train_data", fact.t_ms):
        yield wrong(fact, f"data entry was started for STM {stm.nid} before there was train data")
    for packet in (packet for packet in fact.packets if packet["NID_PACKET"] == 45):
        forwarded = _forwarded(packet)
        sources = [one for one in story.track.heard((44,), fact.t_ms) if one.packet == forwarded]
        if not sources or stm.nid not in association.candidates(story, forwarded.get("NID_NTC"), fact.t_ms):
            yield wrong(fact, f"STM-45 held data that the track had not sent for STM {stm.nid}")
        elif not any(_is_dated(story, packet, one.origin_mm, fact) for one in sources):
            yield wrong(fact, "STM-45 gave another odometer reading than that at the balise group")


def _is_dated(story: Story, packet: Record, origin_mm: int | None, fact: Fact) -> bool:
    """D_ESTODO_BG against the last multicast (10.11.1.2)."""
    earlier = reversed(between(story.multicast, 0, fact.t_ms))
    latest = next(((one, found) for one in earlier if (found := one.packet(8))), None)
    if origin_mm is None or not latest or story.seen.odometry_spoilt_ms <= fact.t_ms:
        return True
    last, reading = latest
    low, high = (mm - origin_mm for mm in story.path.antenna_range(last.t_ms - SKEW_MS, last.t_ms))
    error = widest_doubt_mm(max(high, -low)) + story.profile.antenna_offset
    return bool(low - error <= 10 * (reading["D_EST"] - packet["D_ESTODO_BG"]) <= high + error)


RULES = (stm_connection, stm_status, stm_data)
