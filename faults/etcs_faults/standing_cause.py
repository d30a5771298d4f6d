"""Faults that only a standing rule catches: all interfaces agree on something unsafe or uncalled for."""

from collections.abc import Callable

from etcs_evc import Evc
from etcs_evc.radio.reports import Reports
from etcs_evc.radio.session import Session
from etcs_faults.hooks import action, wrapped
from etcs_faults.standing_agreement import IN_FS, IN_SR, ON_THE_RADIO
from etcs_faults.tampering import (
    asking,
    breach,
    commanded,
    detour,
    flashed,
    in_mode,
    in_window,
    once,
    shown,
    switching,
    with_symbol,
)
from etcs_proto.v1 import node_pb2 as pb

APPLIED, RELEASED = pb.TrainCommands.BRAKE_APPLIED, pb.TrainCommands.BRAKE_RELEASED


def _approaching_a_target(evc: Evc) -> bool:
    return evc.ceiling.state.kind == "TSM" and not evc.position.still


def _overdue(evc: Evc) -> bool:
    return evc.acks.overdue()


def _hide_announcement(display: pb.Display) -> None:
    display.symbols[:] = [one for one in display.symbols if one not in ("LE06", "LE10", "LE12", "LE14")]


def _flaps_closed(evc: Evc) -> object:
    return evc.brakes.commands.air_flaps


def _dial_another_number(session: Session, proceed: Callable[..., None], *args: object, **named: int) -> None:
    proceed(*args, **(named | {"nid_radio": 0x999F_FFFF_FFFF_FFFF} if named else {}))


def _train_data_to_unit(evc: Evc) -> None:
    packets = [evc.reports.position_packet(), {"NID_PACKET": 11, **evc.data.train_variables()}]
    evc.infill_sessions[0].send(129, packets=packets)


_STATUS = (
    breach(
        "mode-transition", IN_SR, "mode-sleeping-from-sr", "4.6.2",
        "Goes from SR to SL for a moment, and back",
        *detour(in_mode("SR"), "SL", for_ms=100),
    ),
    breach(
        "mode-cause", IN_FS, "mode-on-sight-uncaused", "4.6.3",
        "Leaves FS for OS for a moment, with no mode profile",
        *detour(in_mode("FS"), "OS", for_ms=100),
    ),
    breach(
        "level-cause", IN_SR, "level-3-uncaused", "5.10.1.4",
        "Is in level 3 for a moment in SR, with no order",
        once(in_mode("SR"), switching("L3"), switching("L1"), for_ms=100),
    ),
)  # fmt: skip

_COMMANDS = (
    breach(
        "trip-brake", "4080424.10[L2-TR,profile=OS]", "trip-brake-lapses", "4.4.13.1.2",
        "Releases the emergency brake for a moment in TR",
        *commanded(in_mode("TR"), after_ms=200, for_ms=100, emergency_brake=RELEASED),
    ),
    breach(
        "brake-cause", IN_FS, "brake-uncaused", "3.14.1",
        "Commands the service brake for a moment on entering FS",
        *commanded(in_mode("FS"), for_ms=100, service_brake=APPLIED),
    ),
    breach(
        "brake-release", "own.profile-start[L2-FS]", "brake-released-on-the-move", "3.13.10.2",
        "Commands the emergency brake on the approach to a target, and releases it on the move",
        *commanded(_approaching_a_target, after_ms=2500, for_ms=100, emergency_brake=APPLIED),
    ),
    breach(
        "acknowledgement-brake", "own.level-unacknowledged[L1-FS]", "level-brake-lapses", "5.10.4.3",
        "Releases the brake for an overdue acknowledgement for a moment",
        *commanded(_overdue, after_ms=300, for_ms=100, service_brake=RELEASED, emergency_brake=RELEASED),
    ),
    breach(
        "command-cause", IN_FS, "pantograph-uncaused", "SUBSET-034 2.4",
        "Lowers the pantograph for a second in FS, with no track condition",
        *commanded(in_mode("FS"), pantograph=pb.TrainCommands.PANTOGRAPH_LOWERED),
    ),
    breach(
        "line-commands", "own.track-air-tightness[L1-FS]", "air-flaps-opened-early", "3.12.1.2.1",
        "Opens the air flaps for a second inside an area of air tightness",
        *commanded(_flaps_closed, air_flaps=pb.TrainCommands.FLAPS_OPEN),
    ),
)  # fmt: skip

_DISPLAY = (
    breach(
        "request-cause", IN_SR, "request-uncaused", "5.10.4.1",
        "Asks for a second to acknowledge level 0, with no order",
        once(in_mode("SR"), *asking("level", "L0")),
    ),
    breach(
        "request-lasts", "own.level-unacknowledged[L1-FS]", "announcement-lapses", "5.10.1.3",
        "Hides the announcement of a level for a moment",
        *flashed(lambda evc: evc.levels.announced(), _hide_announcement, after_ms=3000, for_ms=100),
    ),
    breach(
        "indication-cause", IN_SR, "slippery-rail-uncaused", "3.18.4.6",
        "Shows the rail as slippery in SR, which nobody has said",
        with_symbol(in_mode("SR"), "ST02"),
    ),
    breach(
        "line-symbols", IN_FS, "crossing-uncaused", "5.16.1.4",
        "Shows an unprotected level crossing in FS, where the track has told of none",
        with_symbol(in_mode("FS"), "LX01"),
    ),
    breach(
        "window-cause", IN_SR, "window-uncaused", "ERA_ERTMS_015560 11.7",
        "Opens the window for SR data unasked",
        shown(in_mode("SR"), in_window(pb.Display.WINDOW_SR_DATA)),
    ),
    breach(
        "error-cause", IN_SR, "balise-error-uncaused", "3.16.4",
        "Records a linking error on a line without linking",
        once(in_mode("SR"), lambda evc: evc.reports.balise_error(1, 0)),
    ),
)  # fmt: skip

_RADIO = (
    breach(
        "radio-connection", ON_THE_RADIO, "radio-other-number", "3.5.3.7",
        "Dials another number than the one that it was given for the RBC",
        wrapped(Session.signal, _dial_another_number),
    ),
    breach(
        "reports-due", ON_THE_RADIO, "report-of-mode-missing", "3.6.5.1.4",
        "Does not report the change to FS",
        action(Reports.trigger, lambda reports, name: name == "mode change" and reports.evc.mode == "FS"),
    ),
    breach(
        "message-cause", ON_THE_RADIO, "shunting-request-uncaused", "5.6.2",
        "Asks the RBC for shunting, which the driver has not selected",
        once(in_mode("FS"), lambda evc: evc.reports.queue(130)),
    ),
    breach(
        "addressee", "own.radio-infill-missed[L1-FS]", "infill-unit-taken-for-rbc", "8.5.2",
        "Sends its train data once to a radio infill unit",
        once(lambda evc: evc.infill_sessions[0].open, _train_data_to_unit),
    ),
)  # fmt: skip

FAULTS = (*_STATUS, *_COMMANDS, *_DISPLAY, *_RADIO)
