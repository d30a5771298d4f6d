"""Truth: the data that the driver and the track gave the train comes out as it went in."""

from collections.abc import Callable, Iterator
from typing import Any

from etcs_orchestrator.engine.sight import Sight
from etcs_orchestrator.engine.watching.rules.recorded_events import LATE
from etcs_orchestrator.engine.watching.rules.rule import Offences, missing, rule, wrong
from etcs_orchestrator.engine.watching.rules.truth import outputs
from etcs_orchestrator.engine.watching.story import hazards
from etcs_orchestrator.engine.watching.story.connections import Stm
from etcs_orchestrator.engine.watching.story.story import Story
from etcs_orchestrator.engine.watching.story.timeline import Fact, between
from etcs_orchestrator.engine.watching.story.tolerances import RECORD_MS, SKEW_MS
from etcs_orchestrator.engine.watching.story.trackside import quantities
from etcs_wire import Record

_TRAIN_VARIABLES = {
    "L_TRAIN": "length_m", "NC_CDTRAIN": "nc_cdtrain", "NC_TRAIN": "nc_train",
    "M_LOADINGGAUGE": "m_loadinggauge", "M_AXLELOADCAT": "m_axleloadcat", "M_AIRTIGHT": "m_airtight",
    "N_AXLE": "n_axle", "M_BRAKE_PERCENTAGE": "brake_percentage",
    "M_BRAKE_PERCENTAGE_STM": "brake_percentage", "V_MAXTRAIN": "max_speed_kmh",
}  # fmt: skip
_RECODED_IN_VERSION_1 = ("NC_TRAIN", "M_LOADINGGAUGE")  # SUBSET-026 6.6.3.4
_NO_BRAKE_PERCENTAGE = 255  # In STM-176, for a train that is described by its braking model.
_SHORT_NUMBER = 1  # Q_RBCENTRY
RUNNING_NUMBERS = ("NID_OPERATIONAL", "NID_OPERATIONAL_STM")
_UNKNOWN_NUMBER = 0xFFFFFFFF
_MOST_CHANGES = 64  # Any change from the train may have been dropped, so the candidates double with each.


def candidates(story: Story, name: str, fact: Fact) -> list[Any]:
    """The entries that can be in force: the last that the device surely took, and any since."""
    given = story.given(name, fact.t_ms)
    sure = [
        one
        for one in between(given, 0, fact.since_ms - SKEW_MS)
        if story.taken_ms(one) <= fact.since_ms - SKEW_MS
    ]
    return [one.value[name] for one in between(given, sure[-1].t_ms if sure else 0, fact.t_ms)]


def _train_differences(record: Record, entry: dict[str, int], version: float) -> Iterator[str]:
    for variable, name in _TRAIN_VARIABLES.items():
        wanted = entry[name] // 5 if variable == "V_MAXTRAIN" else entry[name]
        excused = (version == 1 and variable in _RECODED_IN_VERSION_1) or (
            variable == "M_BRAKE_PERCENTAGE_STM" and record.get(variable) == _NO_BRAKE_PERCENTAGE
        )
        if record.get(variable, wanted) != wanted and not excused:
            yield f"{variable} {record[variable]}, not {wanted}"


def _tractions(record: Record) -> set[tuple[int, int]]:
    return {(one["M_VOLTAGE"], one.get("NID_CTRACTION", 0)) for one in record["tractions"]}


def _ntcs(record: Record) -> set[int]:
    return {one["NID_NTC"] for one in record["ntcs"]}


def _is_fitted(story: Story, stm: Stm, t_ms: int) -> bool:
    """Whether the on-board had answered an STM when train data was first entered, and it is still sound."""
    on_ms = story.power_on_ms(t_ms)
    entered = story.given("train_data", t_ms, on_ms)
    if not entered or not between(stm.told, on_ms, entered[0].t_ms):
        return False
    span = entered[0].t_ms, t_ms + story.stm_delay_ms
    isolated = any(stm.nid in train["isolated_ntc"] for train in story.train.during(*span))
    return all(stm.connected.during(*span)) and "FA" not in stm.state.during(*span) and not isolated


def _list_fault(story: Story, fact: Fact, packet: Record) -> str | None:
    """3.18.3.4 f, h. A train may have more national systems than the lab knows of, so those are no fault."""
    given = story.profile.vehicle.get("tractions", ())
    declared = {(one["m_voltage"], one["m_voltage"] and one["nid_ctraction"]) for one in given}
    if declared and _tractions(packet) != declared:
        return "other traction systems than those of the vehicle"
    fitted = {stm.nid for stm in story.stms if _is_fitted(story, stm, fact.t_ms)}
    if not story.look_up and (left_out := fitted - _ntcs(packet)):
        return f"a list of national systems without NTC {min(left_out)}"
    records = [one.record for one in story.dated(2, story.power_on_ms(fact.t_ms), fact.t_ms + SKEW_MS)]
    if records and _tractions(packet) not in map(_tractions, records):
        return "other traction systems than the JRU recorded"
    if records and len(fitted) == len(story.stms) and _ntcs(packet) not in map(_ntcs, records):
        return "other national systems than the JRU recorded"
    return None


@rule("3.18.3.4; SUBSET-027 4.2.4.2; SUBSET-035 10.4.1.7", "None")
def train_data(story: Story) -> Offences:
    """Train data sent to the RBC, the recorder and the STMs is that which the driver or the train gave.
    The RBC is told of the traction and national systems that the train has.
    """
    for name, fact, record in outputs(story, "L_TRAIN", "M_BRAKE_PERCENTAGE_STM"):
        entries = candidates(story, "train_data", fact)
        for items in story.train_data_inputs(fact.t_ms):
            entries += [entry | items for entry in entries[-_MOST_CHANGES:]]
        differences = [list(_train_differences(record, entry, fact.message.version)) for entry in entries]
        if not entries:
            yield wrong(fact, f"{name} gave train data before the driver had entered any")
        elif all(differences):
            yield wrong(fact, f"{name} gave {differences[-1][0]}")
        elif (
            record.get("Q_SERVICEBRAKEINTERFACE", story.profile.service_brake) != story.profile.service_brake
        ):
            yield wrong(fact, f"{name} gave Q_SERVICEBRAKEINTERFACE otherwise than the configuration")
        # Version 1 codes both lists otherwise (6.6.3.4).
        elif fact.number == 129 and fact.message.version != 1 and (fault := _list_fault(story, fact, record)):
            yield wrong(fact, f"{name} gave {fault}")


def _digits(nid_operational: int) -> str:
    return f"{nid_operational:08X}".replace("F", "").lstrip("0")


def _nid_operational(record: Record) -> int | None:
    number: int | None = record.get("NID_OPERATIONAL", record.get("NID_OPERATIONAL_STM"))
    return number


def running_number_in(record: Record) -> str | None:
    number = _nid_operational(record)
    return None if number is None else _digits(number)


def _short_number_given(story: Story, t_ms: int) -> bool:
    ordered = any(number == (1 << 64) - 1 for *_, number in story.contacts(t_ms))
    return ordered or story.pressed("short_number", t_ms)


@rule("3.18.4.3, 3.18.4.5, 3.18.4.6; SUBSET-035 10.4.1.8", "None")
def additional_data(story: Story) -> Offences:
    """The running number, the adhesion and the RBC contact are those that the driver or the track gave."""
    for name, fact, record in outputs(story, *RUNNING_NUMBERS, "M_ADHESION", "Q_RBCENTRY", "NID_RADIO"):
        number = _nid_operational(record)
        if number is not None:
            entered = candidates(story, "running_number", fact)
            numbers = {str(one).lstrip("0") for one in entered}
            numbers |= {
                _digits(one.packet["NID_OPERATIONAL"]) for one in story.track.heard((140,), fact.t_ms)
            }
            # Each end of mission makes the number invalid, and a device may then call it unknown.
            since_ms = story.entered_ms(("NP", "SL", "SB", None), fact.since_ms + SKEW_MS)
            entries = (
                one for one in between(story.actions, since_ms, fact.t_ms) if "running_number" in one.value
            )
            known = any(story.taken_ms(one) < fact.since_ms - SKEW_MS for one in entries)
            if known if number == _UNKNOWN_NUMBER else _digits(number) not in numbers:
                yield wrong(
                    fact,
                    f"{name} gave the running number as {number:08X}, which the train had not been given",
                )
        slippery = record.get("M_ADHESION") == 0
        if slippery and not hazards.may_be_slippery(story, fact.t_ms):
            yield wrong(fact, f"{name} gave the rail as slippery, which nobody had said")
        if record.get("Q_RBCENTRY") == _SHORT_NUMBER and not _short_number_given(story, fact.t_ms):
            yield wrong(fact, f"{name} gave the short number as chosen, which it was not")
        contact = record.get("NID_C"), record.get("NID_RBC"), record.get("NID_RADIO")
        if fact.message.kind == "jru" and None not in contact and contact not in story.contacts(fact.t_ms):
            yield wrong(fact, f"{name} gave an RBC contact that the train had not been given")


@rule("SUBSET-035 10.4.1.9", "None; distances may come in any scale")
def national_values(story: Story) -> Offences:
    """The national values that an STM is told are the default ones, or a set that the track has given."""
    for fact in story.prof:
        if packet := fact.packet(178):
            told = quantities(packet)
            sets = map(quantities, story.track.national_values(fact.t_ms))
            differences = [
                [name for name in told if told[name] != values.get(name, told[name])] for values in sets
            ]
            if all(differences):
                yield wrong(
                    fact, f"STM-178 gave another {min(differences, key=len)[0]} than the train had been given"
                )


def _covers(entry: int) -> Record:
    return {"NID_VBCMK": entry & 63, "NID_C": entry >> 6 & 1023, "T_VBC": entry >> 16}


# By the driver's input: its record in SUBSET-027 v3.1.0 and v3.3.0, and what that must hold.
_ENTRIES: dict[str, tuple[int, int, Callable[[Any], Record]]] = {
    "train_data": (2, 2, lambda entry: {}),
    "running_number": (24, 49, lambda entry: {}),
    "rbc_contact": (24, 24, lambda entry: {}),
    "radio_network": (24, 48, lambda entry: {"NID_MN": entry}),
    "slippery": (24, 11, lambda entry: {}),
    "sr_data": (25, 25, lambda entry: {"D_SR": entry["distance_m"], "V_SR": entry["speed_kmh"]}),
    "set_vbc": (28, 28, _covers),
    "remove_vbc": (29, 29, lambda entry: {"NID_C": entry & 1023, "NID_VBCMK": entry >> 10}),
}
_VALIDATED = 21  # M_DRIVERACTIONS


def _holds(fact: Fact, wanted: Record) -> bool:
    return all(fact.record[name] == value for name, value in wanted.items())


def _near(story: Story, number: int, action: Sight) -> list[Fact]:
    """A device records an entry when it is made, or when it is validated."""
    return list(between(story.recorded(number), action.t_ms, story.taken_ms(action) + RECORD_MS))


@rule("SUBSET-027 4.2.4.2, 4.2.4.24 to 4.2.4.29", LATE, "recorder")
def record_data(story: Story) -> Offences:
    """Data that the driver enters is recorded with its values, and none that he did not enter."""
    for name, (old, new, content) in _ENTRIES.items():
        number = old if story.profile.srs == "3.4.0" else new
        actions = [one for one in story.actions if name in one.value]
        for action in actions:
            taken_ms, entry = story.taken_ms(action), action.value[name]
            earlier = story.entries(name, action.t_ms - 1, story.entered_ms(("NP", "SB"), action.t_ms))
            if taken_ms > story.now_ms or entry in earlier[-1:]:
                continue  # Only a change has to be recorded.
            reason = f"the entry of {name}"
            if not any(_holds(fact, content(entry)) for fact in _near(story, number, action)):
                yield missing(f"record {number}", taken_ms, RECORD_MS, reason, action.seq)
            actions_recorded = (fact.record["M_DRIVERACTIONS"] for fact in _near(story, 11, action))
            if name == "train_data" and _VALIDATED not in actions_recorded:
                yield missing("a record of its validation", taken_ms, RECORD_MS, reason, action.seq)
        for fact in story.recorded(number) if number in (25, 28, 29) else ():
            if not any(_holds(fact, content(one.value[name])) for one in between(actions, 0, fact.t_ms)):
                yield wrong(fact, f"JRU message {number} held data that the driver had not entered")


RULES = (train_data, additional_data, national_values, record_data)
