"""Faults in track conditions, level crossings, route suitability, the track kilometre and the LSSMA."""

from collections.abc import Callable

from etcs_evc.base.units import FAR
from etcs_evc.intake.effects import Effects
from etcs_evc.interfaces.recorder import Recorder
from etcs_evc.position.location import Location
from etcs_evc.procedures.storage import Storage
from etcs_evc.radio.contact import ContactSupervision
from etcs_evc.radio.session import Session
from etcs_evc.stored.conditions import Condition, Stage, TrackConditions
from etcs_evc.stored.crossings import Crossings
from etcs_evc.stored.geography import Geography
from etcs_evc.stored.metal import MetalMasses
from etcs_evc.stored.reversing import Reversing
from etcs_evc.stored.suitability import Suitability
from etcs_evc.stored.track import Track
from etcs_evc.supervision.approaches import Approaches
from etcs_evc.supervision.brakes import Brakes
from etcs_evc.supervision.lssma import Lssma
from etcs_evc.supervision.targets import Targets, TemporaryStop
from etcs_evc.tables.track_conditions import HORN
from etcs_faults.fault import fault
from etcs_faults.hooks import Hook, action, answer
from etcs_proto.v1 import node_pb2 as pb


def _stage(wrong: Callable[[Condition, Stage], Stage]) -> Hook:
    return answer(TrackConditions.stage_of, lambda part, right, condition: wrong(condition, right))


def _entered_late(condition: Condition, right: Stage) -> Stage:
    return Stage.ANNOUNCED if right == Stage.INSIDE and condition.start.ahead_of("min front") > 0 else right


def _left_by_front(condition: Condition, right: Stage) -> Stage:
    by_rear = condition.kind.left_by == "min rear"
    return Stage.LEFT if by_rear and condition.end.ahead_of("min front") <= 0 else right


def _silent_too_long(contact: ContactSupervision, right: bool) -> bool:
    return right or contact.heard_ms + contact.evc.national.values.t_nvcontact < contact.clock.horizon


def _call_anyway(session: Session) -> None:
    session.call_ms = FAR
    session.signal(pb.Radio.EVENT_CONNECT, nid_radio=session.rbc.nid_radio)


def _without(stops: list[TemporaryStop], places: list[Location]) -> list[TemporaryStop]:
    return [stop for stop in stops if stop.location not in places]


FAULTS = (
    fault(
        "condition-unannounced",
        "5.18.2.2",
        "Announces no track condition",
        _stage(lambda condition, right: Stage.AHEAD if right == Stage.ANNOUNCED else right),
    ),
    fault(
        "condition-entered-late",
        "3.12.1.2.1",
        "Enters a track condition with the min safe front end",
        _stage(_entered_late),
    ),
    fault(
        "condition-left-early",
        "3.12.1.2.1",
        "Leaves every track condition with the front end, not with the rear",
        _stage(_left_by_front),
    ),
    fault(
        "condition-end-symbol-brief",
        "5.18.2.6",
        "Removes the last symbol of a track condition without waiting 5 s",
        answer(TrackConditions.shown_after_ms, lambda part, right, kind: 0),
    ),
    fault(
        "condition-not-replaced",
        "3.7.3.1",
        "Keeps the track conditions that newer ones, the initial state or a shorter MA should delete",
        action(
            TrackConditions.cut,
            lambda part, location, kinds: any(c.kind in kinds and c.start >= location for c in part.stored),
        ),
    ),
    fault(
        "condition-outlives-mode",
        "4.10",
        "Keeps track conditions on entering Staff Responsible",
        action(Storage.track_conditions, lambda storage: storage.evc.track_conditions.stored),
    ),
    fault(
        "condition-command-kept",
        "3.12.1.2.1",
        "Never takes back the command that it gave for a track condition",
        action(Brakes.set_track_commands, lambda brakes, names: brakes.track_commands - names),
    ),
    fault(
        "condition-command-wrong",
        "3.12.1.3",
        "Lowers the pantograph for any track condition that the train carries out",
        answer(TrackConditions.commands, lambda part, right: frozenset({"pantograph"}) if right else right),
    ),
    fault(
        "horn-late",
        "5.18.9.2.1",
        "Asks for the horn only at the start of its area",
        answer(TrackConditions.notice_mm, lambda part, right, kind: 0 if kind == HORN else right),
    ),
    fault(
        "non-stopping-always",
        "5.18.4.2",
        "Shows a non-stopping area however far away it is",
        answer(Approaches.would_stop_in, lambda part, right, area: True),
    ),
    fault(
        "tunnel-beyond-reach",
        "5.18.8.3",
        "Shows a tunnel stopping area in which the train can no longer stop",
        answer(Approaches.can_stop_in, lambda part, right, area: True),
    ),
    fault(
        "radio-hole-supervised",
        "3.16.3.4.1.3",
        "Lets T_NVCONTACT run in a radio hole",
        answer(ContactSupervision.expired, _silent_too_long),
    ),
    fault(
        "radio-hole-calls",
        "3.5.4.4",
        "Calls the RBC from inside a radio hole",
        action(Session.wait_in_radio_hole, None, _call_anyway),
    ),
    fault(
        "metal-mass-unheeded",
        "3.12.1.3",
        "Reacts to the antenna's alarm over an announced metal mass",
        action(MetalMasses.store),
    ),
    fault(
        "metal-alarm-ignored",
        "3.15.7.2",
        "Ignores the antenna's alarm, however long it lasts",
        answer(MetalMasses.tolerated, lambda part, right, run_mm: True),
    ),
    fault(
        "crossing-no-target",
        "5.16.1.1",
        "Does not brake towards a level crossing that is not protected",
        answer(
            Targets.temporary_stops,
            lambda part, right: _without(right, [each.start for each in part.evc.crossings.closed()]),
        ),
    ),
    fault(
        "crossing-any-stop",
        "5.16.2.1",
        "Releases a level crossing on a stop in rear of its stopping area",
        answer(
            Approaches.releasing_end,
            lambda part, right, crossing: "front" if part.evc.position.still else right,
        ),
    ),
    fault(
        "crossing-no-speed",
        "5.16.1.2",
        "Leaves the speed of a level crossing out of the MRSP",
        answer(Crossings.speeds, lambda part, right: []),
    ),
    fault(
        "crossing-identity-ignored",
        "3.12.5.2",
        "Takes one protected level crossing for all of them",
        action(
            Crossings.store,
            lambda part, packet, origin: part.stored and not packet["Q_LXSTATUS"],
            lambda part, packet, origin: part.reset(),
        ),
    ),
    fault(
        "route-no-target",
        "3.12.2.4",
        "Does not brake towards a route that the train does not suit",
        answer(
            Targets.temporary_stops,
            lambda part, right: _without(right, [each.location for each in part.evc.suitability.unsuitable]),
        ),
    ),
    fault(
        "route-no-trip",
        "3.12.2.8",
        "Is not tripped on entering a route that it does not suit",
        answer(Suitability.overrun, lambda part, right, end: False),
    ),
    fault(
        "route-axle-load-equal",
        "3.12.2.3",
        "Takes the highest axle load category permitted for too high",
        answer(
            Suitability.suits,
            lambda part, right, kind, entry: (
                right and entry.get("M_AXLELOADCAT") != part.evc.data.train.m_axleloadcat
            ),
        ),
    ),
    fault(
        "kilometre-always-rising",
        "3.6.6.10",
        "Counts the track kilometre upwards whatever the trackside says",
        answer(
            Geography.metres, lambda part, right, reference: reference.metres + abs(right - reference.metres)
        ),
    ),
    fault(
        "lssma-target-only",
        "4.4.19.1.4",
        "Shows the target speed as the LSSMA, though a lower speed lies before it",
        answer(Lssma.lowest_kmh, lambda part, right: part.target_kmh()),
    ),
    fault(
        "lssma-no-delay",
        "4.4.19.1.4.3",
        "Shows the LSSMA without the delay that the order gives",
        action(
            Lssma.toggle_on,
            lambda part, message, delay_s: delay_s,
            lambda part, message, delay_s: Lssma.toggle_on(part, message, 0),
        ),
    ),
    fault("lssma-unrecorded", "SUBSET-027 4.2.4.44", "Does not record the LSSMA", action(Recorder.lssma)),
    fault(
        "passive-shunting-never-stops",
        "4.6.3 [22]",
        "Ignores the order to stop shunting when a desk is opened",
        action(Effects.stop_shunting),
    ),
    fault(
        "reversing-unlimited",
        "4.4.18.1.4",
        "Does not supervise the distance to run in Reversing",
        answer(Reversing.overrun, lambda part, right: False),
    ),
    fault(
        "line-speed-in-a-byte",
        "3.11.3.1.1",
        "Holds the speed of the line in one byte, so that it never exceeds 255 km/h",
        answer(Track.speed_for_train, lambda part, right, step: right if right == 127 else min(right, 51)),
    ),
)

VARIANTS = (
    fault(
        "conditions-automatic",
        "5.18.2.2.2",
        "Carries out every track condition by itself, and announces each twice as early",
        answer(TrackConditions.automatic, lambda part, right, kind: True),
        answer(TrackConditions.notice_mm, lambda part, right, kind: right if kind == HORN else 2 * right),
    ),
    fault(
        "conditions-manual",
        "5.18.2.2.2",
        "Leaves every track condition to the driver, and announces each only a quarter as early",
        answer(TrackConditions.automatic, lambda part, right, kind: False),
        answer(TrackConditions.notice_mm, lambda part, right, kind: right if kind == HORN else right // 4),
    ),
)
