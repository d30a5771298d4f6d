"""Faults in reading the trackside: linking, balise group consistency and the radio."""

from etcs_evc.intake.balises import Balise, Balises, Group
from etcs_evc.position.linking import Link, Linking
from etcs_evc.position.train import Fix, Position
from etcs_evc.radio.contact import ContactSupervision
from etcs_evc.radio.reports import Reports
from etcs_evc.radio.session import Session
from etcs_evc.supervision.brakes import Brakes
from etcs_faults.fault import Fault, fault
from etcs_faults.hooks import action, answer

_NO_REACTION = 2


def _reaction_ignored(code: int, name: str) -> Fault:
    def react(linking: Linking, link: Link, m_error: int) -> None:
        Linking.react(linking, link._replace(reaction=_NO_REACTION), m_error)

    return fault(
        f"linking-no-{name.replace(' ', '-')}",
        "3.16.2.3.1",
        f"Leaves out the {name} that linking orders for a missing group",
        action(Linking.react, lambda linking, link, m_error: link.reaction == code, react),
    )


def _unchecked(name: str, variable: str) -> Fault:
    return fault(
        f"balise-{name}-unchecked",
        "3.16.2.4.4",
        f"Uses a group whose telegrams differ in {variable}",
        answer(Balises.sound, lambda balises, right, group: right or len(group.values(variable)) > 1),
    )


def _unannounced(balises: Balises, group: Group) -> bool:
    linking = balises.evc.linking
    return group.linked and linking.in_use() and linking.location_of(group.nid) is None


def _evaluate_without_linking(balises: Balises, group: Group) -> None:
    linking = balises.evc.linking
    links, linking.links = linking.links, []
    Balises.evaluate(balises, group)
    linking.links = linking.links or links


def _move_the_train_alone(position: Position, fix: Fix, location: int) -> None:
    shift = position.unlinked.shift
    Position.relocate(position, fix, location)
    position.unlinked.shift = shift


def _resets_axle_loads(balises: Balises, balise: Balise) -> bool:
    resets = (packet["NID_PACKET"] == 51 and packet["Q_TRACKINIT"] for packet in balise.telegram["packets"])
    return balise.telegram["M_VERSION"] >> 4 == 1 and any(resets)


def _supervised(contact: ContactSupervision) -> bool:
    return contact.evc.national.values.t_nvcontact < 255_000


FAULTS = (
    _reaction_ignored(0, "trip"),
    _reaction_ignored(1, "service brake"),
    fault(
        "linking-window-estimated-front",
        "3.16.2.3.1",
        "Gives a linked group up by the estimated position of the antenna, not the min safe one",
        answer(
            Linking.window_passed,
            lambda linking, right, link: (
                linking.evc.position.front - linking.evc.position.antenna_offset
                > link.location + link.accuracy
            ),
        ),
    ),
    fault(
        "linking-direction-unchecked",
        "3.16.2.3.2",
        "Does not trip for a linked group that is passed the wrong way",
        answer(Linking.direction_fits, lambda linking, right, link, fix: True),
    ),
    fault(
        "linking-unannounced-group-used",
        "3.16.2.4.3",
        "Uses a linked group that the linking information does not list",
        action(Balises.evaluate, _unannounced, _evaluate_without_linking),
    ),
    fault(
        "relocation-unlinked-by-linking",
        "3.6.4.3 b",
        "Relocates data from an unlinked group by the linking distance, not the estimated one",
        action(
            Position.relocate,
            lambda position, fix, location: position.unlinked.last,
            _move_the_train_alone,
        ),
    ),
    fault(
        "balise-unreadable-taken-as-announced",
        "3.16.2.2.1",
        "Does not brake for an unreadable group where linking expects one",
        action(
            Balises.evaluate,
            lambda balises, group: not group.balises and balises.evc.linking.expected_at(group.last),
        ),
    ),
    _unchecked("counter", "M_MCOUNT"),
    _unchecked("total", "N_TOTAL"),
    fault(
        "balise-missing-unchecked",
        "3.16.2.4.4",
        "Uses a group of which a balise was missed",
        answer(Balises.whole, lambda balises, right, group, *, direction_known: True),
    ),
    fault(
        "balise-duplicate-unused",
        "3.16.2.4.4.1",
        "Rejects a group although the duplicate of its missed balise was read",
        answer(
            Balises.whole,
            lambda balises, right, group, *, direction_known: right and len(group.balises) == group.size,
        ),
    ),
    fault(
        "radio-no-acknowledgement",
        "3.16.3.5.1",
        "Does not answer M_ACK in a general message",
        action(Session.acknowledge, lambda session, record: record["NID_MESSAGE"] == 24),
    ),
    fault(
        "radio-repeated-stamp-accepted",
        "3.16.3.3.3",
        "Accepts a message with the time stamp of the one before",
        answer(
            Session.in_sequence,
            lambda session, right, record: right or record["T_TRAIN"] == session.received_stamp,
        ),
    ),
    fault(
        "radio-older-stamp-accepted",
        "3.16.3.3.3",
        "Accepts a message that is older than the one before",
        answer(
            Session.in_sequence,
            lambda session, right, record: right or record["T_TRAIN"] != session.received_stamp,
        ),
    ),
    fault(
        "radio-error-unreported",
        "3.16.3.1.1.2",
        "Does not tell the RBC of an inconsistent message",
        action(Reports.radio_error, lambda reports, m_error: m_error == 3),
    ),
    fault(
        "radio-no-reconnection",
        "3.5.4.2",
        "Does not set a lost connection up again",
        action(Session.call, lambda session: session.open),
    ),
    fault(
        "radio-no-standstill-report",
        "3.6.5.1.4 a",
        "Does not report its position when its own brake has stopped the train",
        action(
            Reports.trigger,
            lambda reports, name: (
                name == "standstill" and reports.evc.brakes.applied and reports.evc.session.open
            ),
        ),
    ),
    fault(
        "contact-no-reaction",
        "3.16.3.4.1",
        "Takes no reaction when T_NVCONTACT runs out",
        action(ContactSupervision.react),
    ),
    fault(
        "contact-from-reception",
        "3.16.3.4.1",
        "Counts T_NVCONTACT from a message's arrival, not from its time stamp",
        action(
            ContactSupervision.heard,
            lambda contact, at_ms: _supervised(contact),
            lambda contact, at_ms: ContactSupervision.heard(contact, contact.clock.now),
        ),
    ),
    fault(
        "contact-brake-kept",
        "3.14.1.7",
        "Keeps the brake of T_NVCONTACT when a new message has come",
        action(
            Brakes.release, lambda brakes, reason: reason == "radio contact" and not brakes.evc.position.still
        ),
    ),
    fault(
        "version-1-axle-load-reset-unread",
        "6.5.1.5.10",
        "Cannot read packet 51 of version 1 when it ends after Q_TRACKINIT",
        action(Balises.add, _resets_axle_loads, lambda balises, balise: balises.add_unreadable(balise.fix)),
    ),
)
