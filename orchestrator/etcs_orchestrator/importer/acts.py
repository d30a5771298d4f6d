"""Steps in which the driver, the train or a partner acts, and what that means for the outputs after it."""

from etcs_orchestrator.importer import driver, partners, train, vocabulary
from etcs_orchestrator.importer.draft import Data, Draft
from etcs_orchestrator.importer.matching import Said
from etcs_orchestrator.importer.sequence import Step
from etcs_orchestrator.importer.states import ENDING
from etcs_orchestrator.importer.values import NotUnderstood
from etcs_orchestrator.text.names import RADIO_LEVELS
from etcs_wire.codes import DEFAULT_NATIONAL_VALUES

TABLES = (driver.ACTS, train.ACTS, partners.ACTS)
_INTERVENTIONS = ("brake", "any_brake", "cut_off", "supervision", "sound")
_KMH_PER_S = 3.6  # The lab's train speeds up at 1 m/s2.
_ROLLING_S = 10  # At 5 km/h that is 12 m, against the 2 m of D_NVROLL (SUBSET-026 A.3.2).
_SLOWING_S = 60


def action(draft: Draft, said: Said) -> Data:
    return next(table for table in TABLES if said.kind in table).read(draft, said)


def _intervenes(said: Said) -> bool:
    symbol = said.kind == "symbol" and ("brake" in said.line.key or "st01" in said.line.key)
    return (symbol or said.kind in _INTERVENTIONS) and not (said.negated or said.off)


def under_way(step: Step, given: Data) -> Data:
    """The entry for an order to run at a speed."""
    sequence, draft, drive = step.sequence, step.draft, given["drive"]
    kmh, before = abs(int(drive["speed"].split()[0])), draft.speed_kmh
    draft.speed_kmh = kmh
    if step.said.kind == "slow_down":
        sequence.allowed = {"by": f"slowed_{step.number} + 1.5 s"}
        sequence.settled = f"slowed_{step.number} + 1.5 s"
        slowed = {"speed": {"status": "normal"}, "within": f"{_SLOWING_S} s", "mark": f"slowed_{step.number}"}
        return {"do": given, "expect": slowed}
    if kmh and any(map(_intervenes, sequence.outputs_ahead())):
        # The device may never let the train get to that speed.
        drive.pop("reach", None)
        if draft.in_modes(["SB"]):  # The set-up for SB would let the train roll for ever.
            national = draft.start.setdefault("national_values", {})
            national.setdefault("D_NVROLL", DEFAULT_NATIONAL_VALUES["D_NVROLL"])
        seconds = abs(kmh - before) / _KMH_PER_S + 2 if step.said.kind == "run_at" else _ROLLING_S
        sequence.allow(f"{seconds:.1f} s")
        sequence.watched = {"for": f"{seconds + 1.5:.1f} s"}
    else:
        sequence.gradual = bool(kmh)
    return {"do": given}


def _place(step: Step, place: str) -> None:
    sequence, draft = step.sequence, step.draft
    draft.speed_kmh = draft.speed_kmh or train.CRUISE_KMH
    sequence.gradual, sequence.urgent = place[0].isdigit(), place == "eoa"
    draft.tsr_reached |= place == "tsr"
    if place in ("condition", "condition_end", "crossing", "crossing_end"):
        draft.area_reached = True
    elif place == "window" and draft.window_step is None:
        draft.window_step = step.number
    elif place == "border" and draft.order:
        sequence.border_passed, draft.level = True, draft.order
        draft.level_until = draft.level_until or f"step {step.number}"


def _entry_begun(step: Step, given: Data) -> Data | None:
    """The lab enters and validates data in one go, so it does both where the case validates."""
    sequence, said = step.sequence, step.said
    begun, sequence.entered = sequence.entered, {}
    if said.part("validates") or said.kind == "validate":
        if begun and said.kind in (begun["kind"], "validate"):
            given |= begun["action"]
        return None
    following = next((one.said for one in sequence.coming if one.is_input), None)
    if "enter" not in given or following is None or following.negated:
        return None
    if following.kind != "validate" and not (following.kind == said.kind and following.part("validates")):
        return None
    window = next(iter(given["enter"])).replace("slippery", "adhesion")
    if not vocabulary.BUTTONS.all(window.replace("_", "")):
        return None
    sequence.entered = {"kind": said.kind, "action": given}
    note = "The lab's driver enters the data in the step that validates it."
    step.new_input()
    return {"note": note, "do": {"driver": {"press": window}}}  # The window may be open already.


def act(step: Step) -> Data:
    sequence, draft = step.sequence, step.draft
    given = action(draft, step.said)
    if step.said.part("button") == "override" and any(
        one.said.part("button") == "eoa" for one in sequence.coming
    ):
        given = {"driver": {"press": "override_menu"}}
    if entry := _entry_begun(step, given):
        return entry
    step.new_input()
    draft.unforeseen = True
    sequence.driver_action = driver.recorded_as(draft, given)
    if step.said.kind in ("power", "select_level", "start_of_mission", "revalidation"):
        draft.restarted = step.said.kind == "power"
    entry, drive = {"do": given}, given.get("drive")
    if drive is None:
        sequence.settled = f"step {step.number} + 3 s"
    elif "speed" in drive:
        entry = under_way(step, given)
    elif "to" in drive:
        _place(step, drive["to"])
    if given.get("press") in ("start", "shunting") and set(draft.values(draft.level)) & set(RADIO_LEVELS):
        sequence.allow(ENDING)  # The RBC is asked first (SUBSET-026 5.4.3.2, 5.6.2.2).
    if "ntc" in step.said.parts or step.said.kind.startswith(("stm_", "national", "select_ntc", "ntc_")):
        draft.install(step.said)
    return entry


def wait(step: Step) -> Data:
    """Time passes, because a step says so or because somebody does nothing for that long."""
    if not (step.sequence.caused or "entered_from" in step.draft.start):
        step.new_input()
    entry = {"wait": f"{step.draft.duration_s(step.said):g} s"}
    step.new_cause()
    step.sequence.last_input, step.sequence.overdue_s = "wait", None
    step.draft.unforeseen = True
    return entry


def inaction(step: Step) -> Data:
    if not step.said.part("when") or step.said.part("when") == "after":
        raise NotUnderstood("nothing says for how long")
    return wait(step)
