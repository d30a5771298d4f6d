"""Faults in the on-board's side of the STM interface."""

from dataclasses import replace

from etcs_evc import Evc
from etcs_evc.intake.effects import Effects
from etcs_evc.stm import OnboardView, StmControl
from etcs_evc.stm.bus import Bus
from etcs_evc.stm.data import EtcsData
from etcs_evc.stm.entry import DataEntry
from etcs_evc.stm.odometer import Odometer
from etcs_evc.stm.orders import Manager, Status
from etcs_evc.stm.peer import Peer
from etcs_evc.stm.supervision import Supervision
from etcs_evc.stm.train import TrainInterface
from etcs_evc.stored.messages import Item, Message
from etcs_faults.fault import Fault, fault
from etcs_faults.hooks import Hook, action, answer, late
from etcs_proto.v1 import node_pb2 as pb
from etcs_wire import Record, decode

_S = pb.StatusMessage
_NO_CHANGE = 3


def _command(packet_number: int, **by_variable: dict[int, int]) -> Hook:
    """Obeys other codes than the STM has sent."""

    def obey(train: TrainInterface, peer: Peer, packet: Record) -> None:
        codes = {name: table.get(packet[name], packet[name]) for name, table in by_variable.items()}
        TrainInterface.command_train(train, peer, packet | codes)

    return action(
        TrainInterface.command_train, lambda train, peer, packet: packet["NID_PACKET"] == packet_number, obey
    )


def _status(variable: str, code: int, sent: int) -> Hook:
    return answer(
        TrainInterface.train_status,
        lambda train, right, inputs: right | {variable: sent} if right[variable] == code else right,
    )


def _any_state(wanted: str, name: str) -> Fault:
    return fault(
        f"stm-{name}-commands-when-passive",
        "SUBSET-035 5.3.1.1",
        f"Obeys {name} commands from an STM that is not in DA",
        answer(
            TrainInterface.allows,
            lambda train, right, resource, peer, reported, mode: (
                mode in train.rules.access[resource].modes if resource == wanted else right
            ),
        ),
    )


def _unsigned(quantity: str) -> Hook:
    """Mirrors a negative estimate and its bounds."""
    low, estimate, high = (f"{quantity}_{name}" for name in ("MIN", "EST", "MAX"))

    def reading(odometer: Odometer, right: Record, now_ms: int, odometry: pb.Odometry) -> Record:
        if right[estimate] >= 0:
            return right
        return right | {low: -right[high], estimate: -right[estimate], high: -right[low]}

    return answer(Odometer.reading, reading)


def _wrapped_speed(odometer: Odometer, right: Record, now_ms: int, odometry: pb.Odometry) -> Record:
    if right["V_MAX"] < 1024:
        return right
    return right | {name: right[name] % 1024 for name in ("V_MIN", "V_EST", "V_MAX")}


def _brake_failure_report(frame: pb.Frame) -> bool:
    if frame.prof.function != pb.Prof.FUNCTION_BIU or not frame.prof.data:
        return False
    return any(packet.get("M_BISB_STATUS") == 0 for packet in decode("stm", frame.prof.data)["packets"])


def _record_other_data(bus: Bus, peer: Peer, packet: Record) -> None:
    *head, last = packet["M_DATA"]
    Bus.record_packet(bus, peer, packet | {"M_DATA": [*head, last ^ 1]})


def _without_failure(
    supervision: Supervision, right: list[_S], now_ms: int, peer: Peer, status: Status, view: OnboardView
) -> list[_S]:
    return [message for message in right if message.reason != _S.REASON_NTC_FAILED]


def _forward_from_here(effects: Effects, message: Message, item: Item) -> None:
    effects.evc.stm.airgap_data(item.body, effects.evc.position.odometer)


def _airgap_bit(data: EtcsData, right: Record, packet: Record, odometer_mm: int) -> Record:
    *head, last = right["M_DATA"]
    return right | {"M_DATA": [*head, last ^ 1]}


def _order_within_10s(manager: Manager, peer: Peer, order: str, now_ms: int) -> None:
    Manager.order(manager, peer, order, now_ms)
    peer.order_due_ms = now_ms + manager.rules.order_timeout_ms


FAULTS = (
    fault(
        "stm-brake-for-passive-failure",
        "SUBSET-035 4.1.1.4",
        "Applies the emergency brake for the failure of an STM that is not active",
        answer(Supervision.brakes, lambda _, right, now_ms, peer, status, view: right or peer.state == "FA"),
    ),
    fault(
        "stm-no-brake-for-active-failure",
        "SUBSET-035 10.3.3.4",
        "Does not brake for the failure of the active STM",
        answer(Supervision.brakes, lambda _, right, now_ms, peer, status, view: right and peer.state != "FA"),
    ),
    fault(
        "stm-no-brake-for-lost-connection",
        "SUBSET-035 10.3.3.4",
        "Does not brake when the connection to the active STM is lost",
        answer(Supervision.brakes, lambda _, right, now_ms, peer, status, view: right and peer.connected),
    ),
    fault(
        "stm-isolation-ignored",
        "SUBSET-035 10.3.3.6 e",
        "Keeps the brake for a failed STM that has been isolated",
        answer(
            Supervision.in_charge,
            lambda _, right, peer, status, view: (
                right or (status.ntc == peer.nid_stm and peer.nid_stm in view.train_inputs.isolated_ntc)
            ),
        ),
    ),
    fault(
        "stm-failure-not-shown",
        "SUBSET-035 10.14.1.1",
        "Does not tell the driver that an STM has failed",
        answer(Supervision.messages, _without_failure),
    ),
    fault(
        "stm-failure-not-recorded",
        "SUBSET-027 4.2.4.14",
        "Does not record an STM's report of FA",
        action(Bus.record_packet, lambda bus, peer, packet: packet.get("NID_STMSTATE") == 8),
    ),
    fault(
        "stm-failed-level-offered",
        "SUBSET-074-2-9 9b.2.0.1.1.0",
        "Offers the driver the level of an STM that has failed",
        answer(StmControl.offered, lambda control, right, nid_ntc: nid_ntc in control.installed),
    ),
    _any_state("biu_command", "brake"),
    _any_state("tiu_command", "train"),
    fault(
        "stm-brake-commands-in-sl",
        "SUBSET-035 5.3.1.1",
        "Obeys the brake commands of the active STM in SL",
        answer(
            TrainInterface.allows,
            lambda train, right, resource, peer, reported, mode: right or (mode == "SL" and peer.active),
        ),
    ),
    fault(
        "stm-no-back-up",
        "SUBSET-035 11.1.1.4",
        "Gives a failed service brake no emergency back-up, though the STM asked for it",
        answer(TrainInterface.needs_back_up, lambda train, right, command, inputs: False),
    ),
    fault(
        "stm-back-up-unasked",
        "SUBSET-035 11.1.1.4",
        "Backs a failed service brake up, though the STM did not ask for it",
        answer(
            TrainInterface.needs_back_up,
            lambda train, right, command, inputs: right or (command == 1 and inputs.service_brake_failed),
        ),
    ),
    fault(
        "stm-brake-status-late",
        "SUBSET-074-2-6 6e.1",
        "Reports a failed service brake after 2 s, beyond the delay Ts4 that it declares",
        late(Evc.step, 2000, _brake_failure_report),
    ),
    fault(
        "stm-unchanged-allows-brake",
        "SUBSET-058 8.1.40",
        'Allows the magnetic shoe brake on the code for "no change"',
        _command(129, M_TIMSH_CMD={_NO_CHANGE: 1}),
    ),
    fault(
        "stm-main-switch-inverted",
        "SUBSET-058 8.1.38",
        "Swaps the codes that open and close the main switch",
        _command(130, M_TIMS_CMD={1: 2, 2: 1}),
    ),
    fault(
        "stm-backward-code",
        "SUBSET-035 11.1.1.1",
        "Reports a direction controller in backward as in neutral",
        _status("M_TIDIR_STATUS", 4, 2),
    ),
    fault(
        "stm-cab-b-code",
        "SUBSET-035 11.1.1.1",
        "Reports cab B as cab A",
        _status("M_TICAB_STATUS", 2, 1),
    ),
    fault(
        "stm-juridical-data-bit",
        "SUBSET-027 4.2.4.14",
        "Records an STM's juridical data with the last bit inverted",
        action(Bus.record_packet, lambda bus, peer, packet: packet["NID_PACKET"] == 161, _record_other_data),
    ),
    fault("stm-speed-sign", "SUBSET-035 12.2", "Sends a backward speed as positive", _unsigned("V")),
    fault("stm-distance-sign", "SUBSET-035 12.3", "Sends a negative distance as positive", _unsigned("D")),
    fault(
        "stm-speed-wraps",
        "SUBSET-035 12.2",
        "Sends only the lowest 10 bits of a forward speed",
        answer(Odometer.reading, _wrapped_speed),
    ),
    fault(
        "stm-national-values-stale",
        "SUBSET-035 10.4.1.9",
        "Does not pass new national values on to an STM",
        answer(
            EtcsData.national_values,
            lambda data, right, view: EtcsData.national_values(data, replace(view, national_values=None)),
        ),
    ),
    fault(
        "stm-adhesion-stale",
        "SUBSET-035 10.4.1.8",
        "Does not tell an STM of slippery rail",
        answer(EtcsData.additional, lambda data, right, view: right | {"M_ADHESION": 1}),
    ),
    fault(
        "stm-airgap-bit",
        "SUBSET-035 10.11",
        "Forwards packet 44 with its last bit inverted",
        answer(EtcsData.airgap, _airgap_bit),
    ),
    fault(
        "stm-airgap-location",
        "SUBSET-035 10.11",
        "Forwards packet 44 with the present odometer reading, not that of its balise group",
        action(Effects.other_data, instead=_forward_from_here),
    ),
    fault(
        "stm-any-version",
        "SUBSET-035 7.1.2.2",
        "Connects to an STM of any major version",
        answer(Bus.supports, lambda bus, right, major: True),
    ),
    fault(
        "stm-da-timeout-10s",
        "SUBSET-035 10.3.2.4, D16",
        "Waits 10 s, not 5 s, for an STM in CS to confirm DA",
        action(
            Manager.order,
            lambda manager, peer, order, now_ms: order == "DA" and peer.state == "CS",
            _order_within_10s,
        ),
    ),
    fault(
        "stm-handover-unconditional",
        "SUBSET-035 10.3.2.4, A4b",
        "Orders CS without condition at a change from one STM to another",
        action(
            Manager.order,
            lambda manager, peer, order, now_ms: order == "C-CS",
            lambda manager, peer, order, now_ms: Manager.order(manager, peer, "CS", now_ms),
        ),
    ),
    fault(
        "stm-no-stop-flag-at-timeout",
        "SUBSET-035 10.7.4.3",
        "Sends no STOP flag when an STM has not answered the train data in time",
        action(
            DataEntry.supervise, lambda entry, now_ms, peer: now_ms >= (peer.data_entry_due_ms or now_ms + 1)
        ),
    ),
    fault(
        "stm-no-stop-flag-on-abort",
        "SUBSET-035 10.7.4.3",
        "Sends no STOP flag when a data entry is aborted",
        action(StmControl.abort_data_entry, lambda control: control.in_data_entry),
    ),
)
