"""Faults in RBC handover, radio infill and track ahead free."""

from etcs_evc.interfaces.recorder import Recorder
from etcs_evc.procedures.storage import Storage
from etcs_evc.radio.contact import ContactSupervision
from etcs_evc.radio.handover import Handover, Transition
from etcs_evc.radio.infill import RadioInfill
from etcs_evc.radio.session import Session
from etcs_evc.radio.track_ahead import TrackAheadFree
from etcs_evc.stored.messages import Message
from etcs_faults.fault import fault
from etcs_faults.hooks import action, answer, onboard


def _estimated_rear_is_beyond(order: Transition) -> bool:
    length = order.border.ahead_of("min rear") - order.border.ahead_of("min front")
    return order.border.ahead_of("front") + length < 0


def _hold_all(handover: Handover, message: Message) -> None:
    handover.buffer.append(message)


def _send_train_data(infill: RadioInfill, session: Session) -> None:
    evc = onboard(infill)
    session.send(
        129, packets=[evc.reports.position_packet(), {"NID_PACKET": 11, **evc.data.train_variables()}]
    )


_HANDOVER = (
    fault(
        "handover-no-call",
        "3.15.1.3.2",
        "Holds two sessions, but does not call the accepting RBC before the border",
        action(Session.call, lambda session: session.role == "second"),
    ),
    fault(
        "handover-no-train-data",
        "3.15.1.3.3",
        "Sends the accepting RBC no train data",
        action(Handover.send_train_data),
    ),
    fault(
        "handover-no-front-report",
        "3.15.1.3.1",
        "Does not report its front end at the RBC border",
        action(Handover.report_front),
    ),
    fault(
        "handover-estimated-front",
        "5.15.1.4",
        "Takes the estimated front end for the max safe one at the RBC border",
        answer(Handover.front_is_beyond, lambda handover, right, order: order.border.ahead_of("front") <= 0),
    ),
    fault(
        "handover-no-rear-report",
        "3.15.1.3.1",
        "Does not report its rear end at the RBC border",
        action(Handover.report_rear),
    ),
    fault(
        "handover-estimated-rear",
        "3.15.1.3.1",
        "Reports its rear end at the RBC border without regard to the confidence interval",
        answer(
            Handover.rear_is_beyond,
            lambda handover, right, order: _estimated_rear_is_beyond(order),
        ),
    ),
    fault(
        "handover-report-once",
        "5.15.4.3",
        "Reports its rear end at the RBC border once, and then waits for ever",
        action(Handover.report_rear, instead=lambda handover, handing_over: handover.report()),
    ),
    fault(
        "handover-buffer-bypassed",
        "3.15.1.3.6",
        "Uses what the accepting RBC sends before the border",
        action(Handover.hold, instead=lambda handover, message: handover.released.publish([message])),
    ),
    fault(
        "handover-buffer-lost",
        "4.8.5.5",
        "Never uses what the accepting RBC sent before the border",
        action(Handover.release),
    ),
    fault(
        "handover-buffer-unlimited",
        "4.8.5.3",
        "Keeps more than three messages of the accepting RBC",
        action(Handover.hold, lambda handover, message: len(handover.buffer) >= 3, _hold_all),
    ),
    fault(
        "handover-old-rbc-heeded",
        "3.15.1.3.5",
        "Obeys an emergency stop of the handing-over RBC beyond the border",
        action(
            Handover.receive,
            lambda handover, message: not handover.pending() and message.holds("unconditional_stop"),
            lambda handover, message: handover.released.publish([message]),
        ),
    ),
    fault(
        "handover-reports-to-one",
        "3.15.1.3.4",
        "Sends its position reports to the supervising RBC alone",
        action(Handover.copy, lambda handover, number, packets: handover.evc.second_session.open),
    ),
    fault(
        "handover-mission-ended-with-one",
        "3.15.1.3.4.1",
        "Tells only the supervising RBC of the end of mission",
        action(Handover.end_mission, lambda handover: handover.evc.second_session.open),
    ),
    fault(
        "handover-old-contact-kept",
        "3.18.4.3.3",
        "Keeps the handing-over RBC as the last known one",
        action(Handover.cross),
    ),
    fault(
        "handover-order-not-replaced",
        "5.15.1.5",
        "Ignores an RBC transition order while it has one",
        action(Handover.store, lambda handover, packet, origin: handover.order),
    ),
    fault(
        "handover-order-beyond-ma",
        "SUBSET-026 A.3.4",
        "Keeps an RBC border that lies beyond a shortened MA",
        action(Handover.follow_cut, lambda handover, location, spared: handover.order),
    ),
    fault(
        "contact-any-rbc",
        "3.16.3.4.1.2",
        "Restarts T_NVCONTACT with the messages of either RBC of a handover",
        action(Handover.heard, instead=lambda handover, at_ms: handover.evc.contact.heard(at_ms)),
    ),
    fault(
        "contact-not-restarted",
        "3.16.3.4.1",
        "Does not restart T_NVCONTACT with a message that comes while the train moves",
        action(ContactSupervision.heard, lambda contact, at_ms: not contact.evc.position.still),
    ),
)

_INFILL = (
    fault(
        "infill-called-at-once",
        "3.9.3.8",
        "Calls the infill unit before the start of its area",
        answer(RadioInfill.is_reached, lambda infill, right, order: True),
    ),
    fault(
        "infill-ma-ignored",
        "3.9.3.12",
        "Does not use an MA from an infill unit",
        action(RadioInfill.receive, lambda infill, session, message: message.holds("authority")),
    ),
    fault(
        "infill-exit-unreported",
        "3.9.3.10",
        "Does not tell the infill unit that the main signal is passed",
        action(RadioInfill.exit),
    ),
    fault(
        "infill-missed-group-unreported",
        "3.9.3.10",
        "Does not tell the infill unit that it has missed the group at the main signal",
        action(RadioInfill.group_missed, lambda infill, nid, m_error: infill.area),
    ),
    fault(
        "infill-termination-ignored",
        "3.9.3.16",
        "Ignores the order to end the session with an infill unit",
        action(RadioInfill.leave),
    ),
    fault(
        "infill-session-kept",
        "3.5.5.1",
        "Keeps the session with an infill unit outside level 1 and after the mission",
        action(RadioInfill.end, lambda infill: infill.in_use),
    ),
    fault(
        "infill-neighbour-ignored",
        "3.9.3.6",
        "Holds two sessions, but does not call the next infill unit when told to",
        action(RadioInfill.neighbour_order, lambda infill, packet: packet["Q_RIU"]),
    ),
    fault(
        "infill-train-data-sent",
        "8.5.2",
        "Sends an infill unit its train data, as if it were an RBC",
        action(RadioInfill.established, instead=_send_train_data),
    ),
    fault(
        "jru-to-riu-as-rbc",
        "SUBSET-027 4.2.4.5",
        "Records a message to an infill unit as one to an RBC",
        action(
            Recorder.message_to_riu, instead=lambda recorder, riu, data: recorder.message_to_rbc(riu, data)
        ),
    ),
    fault(
        "jru-from-riu-missing",
        "SUBSET-027 4.2.4.8",
        "Does not record messages from an infill unit",
        action(Recorder.message_from_riu),
    ),
)

_TRACK_AHEAD = (
    fault(
        "track-ahead-asked-early",
        "3.15.5.2",
        "Asks whether the track ahead is free 20 m before the given location",
        answer(
            TrackAheadFree.asked,
            lambda question, right: (
                right or bool(question.request and 0 < question.request[0].ahead_of("front") <= 20_000)
            ),
        ),
    ),
    fault(
        "track-ahead-asked-for-ever",
        "3.15.5.2",
        "Goes on asking whether the track ahead is free beyond the given location",
        answer(
            TrackAheadFree.asked,
            lambda question, right: bool(question.request and question.request[0].ahead_of("front") <= 0),
        ),
    ),
    fault(
        "track-ahead-not-replaced",
        "3.15.5.6",
        "Ignores a track ahead free request while it has one",
        action(TrackAheadFree.store, lambda question, request, origin: question.request),
    ),
    fault(
        "track-ahead-unanswered",
        "3.15.5.4",
        "Does not tell the RBC that the driver finds the track ahead free",
        action(TrackAheadFree.confirm, instead=TrackAheadFree.reset),
    ),
    fault(
        "track-ahead-kept-in-fs",
        "4.10",
        "Keeps a track ahead free request through FS",
        action(Storage.track_ahead_request, lambda storage: storage.evc.track_ahead.request),
    ),
)

FAULTS = (*_HANDOVER, *_INFILL, *_TRACK_AHEAD)
