"""An on-board that follows SRS 3.6.0, and faults about system versions and the second cab."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from etcs_evc import Evc
from etcs_evc.base.units import Level
from etcs_evc.intake.acceptance import Acceptance
from etcs_evc.interfaces.display import Display
from etcs_evc.interfaces.driver import Driver
from etcs_evc.interfaces.recorder import Recorder
from etcs_evc.interfaces.speedometer import Speedometer, Supervision
from etcs_evc.position.train import Position
from etcs_evc.procedures.levels import Levels
from etcs_evc.procedures.mission import Mission
from etcs_evc.procedures.storage import Storage
from etcs_evc.radio.session import Session
from etcs_evc.stored.borders import Order
from etcs_evc.stored.messages import Item, Message
from etcs_evc.supervision.override import Override
from etcs_faults.fault import fault
from etcs_faults.hooks import Hook, Method, Note, action, answer, memory, onboard
from etcs_node import Outcome
from etcs_proto.v1 import node_pb2 as pb
from etcs_wire import Record, decode, encode

_VERSION_2_0, _VERSION_2_1 = 32, 33
_ESTABLISHED = 159
#: Packet 2: M_VERSION 2.1, then a list of one more, 1.1.
_SUPPORTED_VERSIONS = {"NID_PACKET": 2, "bits": f"{_VERSION_2_1:07b}{1:05b}{17:07b}"}
#: The variables that SUBSET-027 v3.3.0 moves from message 2 to message 47.
_INTERFACES = (
    *("M_REGENERATIVEBRAKE", "M_EDDYCURRENTBRAKE", "M_MAGNETICSHOEBRAKE", "M_ELECTROPNEUMATICBRAKE"),
    *("Q_SERVICEBRAKEINTERFACE", "Q_SERVICEBRAKEFEEDBACK", "Q_TRACTIONCUTOFFINTERFACE"),
)
#: M_SDMTYPE of v3.3.0, by that of v3.1.0.
_MONITORING = (0, 0, 1, 2)


def _around(method: Method, wrapper: Callable[..., Any]) -> Hook:
    """`wrapper(self, inherited, *arguments)` runs in place of the method."""

    def armed(inherited: Method) -> Method:
        return lambda self, *args, **kwargs: wrapper(self, inherited, *args, **kwargs)

    def dormant(inherited: Method, note: Note) -> Method:
        def override(self: object, *args: Any, **kwargs: Any) -> Any:
            note()
            return inherited(self, *args, **kwargs)

        return override

    return Hook(method, armed, dormant)


def _renewed(record: Record, evc: Evc, entries: list[pb.DriverInput]) -> Iterator[Record]:
    """What SUBSET-027 v3.3.0 has in place of a record of v3.1.0."""
    keys = list(record)
    header = {key: record[key] for key in keys[: keys.index("M_MODE") + 1] if key != "L_MESSAGE"}
    body = {key: record[key] for key in keys[keys.index("M_MODE") + 1 :] if key != "padding"}
    match record["NID_MESSAGE"]:
        case 2:
            brakes = [
                one | {"T_BRAKE_SERVICE_2": one["T_BRAKE_SERVICE"]} if "M_BRAKE_LAMBDA_CONF" in one else one
                for one in body["brakes"]
            ]
            yield (
                header
                | {key: value for key, value in body.items() if key not in _INTERFACES}
                | {"brakes": brakes}
            )
        case 11:  # The request to hide the geographical position has another code.
            yield header | ({"M_DRIVERACTIONS": 31} if body["M_DRIVERACTIONS"] == 33 else body)
        case 15:  # Recorded at start-up, as message 47 is.
            yield header | body
            fitted = {
                "Q_SERVICEBRAKEINTERFACE": int(not evc.config.no_service_brake),
                "Q_TRACTIONCUTOFFINTERFACE": 1,
            }
            yield (
                header
                | dict.fromkeys((*_INTERFACES, "Q_SPECADDBRAKEINDADH"), 0)
                | fitted
                | {"NID_MESSAGE": 47}
            )
        case 20:
            yield header | body | {"M_SDMTYPE": _MONITORING[body["M_SDMTYPE"]], "M_TTI": 0}
        case 24:
            adhesion, network, number = (body.pop(key) for key in ("M_ADHESION", "NID_MN", "NID_OPERATIONAL"))
            entered = {
                "slippery": {"NID_MESSAGE": 11, "M_DRIVERACTIONS": 32 + adhesion},
                "radio_network": {"NID_MESSAGE": 48, "NID_MN": network},
                "running_number": {"NID_MESSAGE": 49, "NID_OPERATIONAL": number},
            }
            yield header | entered.get(str(entries[-1].WhichOneof("action")) if entries else "", body)


def _outputs(evc: Evc, right: Outcome, now_ms: int, inputs: Sequence[pb.Frame]) -> Outcome:
    entries = [frame.driver for frame in inputs if frame.HasField("driver")]
    outputs = []
    for frame in right.outputs:
        if frame.jru.data and frame.jru.data[0] in (2, 11, 15, 20, 24):
            records = _renewed(decode("jru", frame.jru.data), evc, entries)
            outputs += [
                pb.Frame(jru=pb.JruRecord(data=encode("jru", one, system_version=2.1))) for one in records
            ]
        else:
            outputs.append(frame)
    return right._replace(outputs=outputs)


def _no_pre_indication(meter: Speedometer, right: Supervision) -> Supervision:
    if right.monitoring != pb.Speedometer.MONITORING_PRE_INDICATION:
        return right
    return Supervision(status=right.status, permitted_kmh=right.permitted_kmh, sbi_kmh=right.sbi_kmh)


def _header(recorder: Recorder, right: Record) -> Record:
    return right | {"M_VERSION": _VERSION_2_1} if right["M_VERSION"] == _VERSION_2_0 else right


def _note_version(session: Session, inherited: Method, m_version: int) -> None:
    memory(session)["rbc"] = m_version
    inherited(session, m_version)


def _send(
    session: Session,
    inherited: Method,
    number: int,
    fields: Record | None = None,
    packets: list[Record] | None = None,
) -> Any:
    if number == _ESTABLISHED and memory(session).get("rbc", 0) >= _VERSION_2_1:
        packets = [_SUPPORTED_VERSIONS]
    return inherited(session, number, fields, packets)


def _refuse_call(session: Session, radio: pb.Radio) -> None:
    refusal = pb.Radio(event=pb.Radio.EVENT_DISCONNECT, nid_c=radio.nid_c, nid_rbc=radio.nid_rbc)
    session.evc.emit(pb.Frame(radio=refusal))


def _asks_early(levels: Levels, right: bool, order: Order) -> bool:
    return right and (order.immediate or levels.evc.mode != "SB")


def _no_text_in_nl(acceptance: Acceptance, right: bool, message: Message, item: Item) -> bool:
    return right and not (item.kind == "text" and acceptance.evc.mode == "NL")


def _deletions(storage: Storage, inherited: Method, mode: str) -> None:
    inherited(storage, mode)
    if mode == "NL":
        storage.texts()


def _select_override(override: Override, inherited: Method) -> None:
    memory(override)["hidden"] = onboard(override).stm_output.override_requested  # 5.8.3.7.1
    inherited(override)


def _switch(levels: Levels, inherited: Method, level: Level, order: Order | None) -> None:
    if level.name == "LNTC" and levels.evc.level_name != "LNTC":
        memory(onboard(levels).override)["hidden"] = True
    inherited(levels, level, order)


def _items(display: Display, right: list[str]) -> list[str]:
    return [item for item in right if item != "override" or not memory(display.evc.override).get("hidden")]


def _without_ntc(display: Display, right: list[str]) -> list[str]:
    return [item for item in right if item != "LNTC" or display.evc.mode not in ("SN", "NL")]


def _without_nid_ntc(display: Display, right: pb.Display) -> pb.Display:
    if "LE02" not in right.symbols:
        right.ClearField("level_ntc")
    return right


def _notices(display: Display, right: list[str]) -> list[str]:
    return [notice for notice in right if notice != "emergency stop" or notice == display.trip_reason]


def _report_mode(mission: Mission, inherited: Method, mode: str) -> None:
    idle = mission.evc.session.state == "idle"
    inherited(mission, mode)
    if idle and mission.evc.session.state == "connecting":
        mission.evc.session.attempts_left = mission.fixed.connection_attempts - 1


#: What SRS 3.6.0 changes in the functions that the reference EVC has, by clause.
CHANGES: dict[str, tuple[Hook, ...]] = {
    "SUBSET-027": (answer(Evc.step, _outputs),),
    "ERA_ERTMS_015560 8.2.3.2.2": (
        answer(Display.items, _without_ntc),
        answer(Display.compose, _without_nid_ntc),
    ),
    "3.17.2.1.1": (answer(Recorder.header, _header),),
    "3.5.3.1": (
        action(
            Session.called,
            lambda session, radio: not session.is_with(radio.nid_c, radio.nid_rbc),
            _refuse_call,
        ),
    ),
    "3.5.3.7 a": (_around(Mission.report_mode, _report_mode),),
    "3.5.3.7 d": (_around(Session.version_received, _note_version), _around(Session.send, _send)),
    "3.10.2.6": (answer(Display.notices, _notices),),
    "3.13.10": (answer(Speedometer.compose, _no_pre_indication),),
    "4.8.4": (answer(Acceptance.mode_accepts, _no_text_in_nl),),
    "4.10": (
        _around(Storage.enter_mode, _deletions),
        action(Storage.rbc_contact, lambda storage: storage.evc.mode in ("UN", "SN")),
    ),
    "5.5.2.2": (
        action(
            Mission.end, lambda mission: mission.evc.mode == "SL", lambda mission: mission.report_mode("SL")
        ),
    ),
    "5.8.2.1": (
        answer(
            Driver.may_override,
            lambda driver, right: right and (driver.evc.data.running_number_valid or driver.evc.mode == "SH"),
        ),
    ),
    "5.8.3.7.2": (
        _around(Override.select, _select_override),
        _around(Levels.switch, _switch),
        answer(Display.items, _items),
    ),
    "5.10.4.1.2": (answer(Levels.in_ack_window, _asks_early),),
}

VARIANTS = (
    replace(
        fault(
            "srs-3.6.0",
            "SUBSET-026 v3.6.0",
            "Follows SRS 3.6.0, with system version 2.1 and the records of SUBSET-027 v3.3.0",
            *(hook for hooks in CHANGES.values() for hook in hooks),
        ),
        profile={"srs": "3.6.0"},
    ),
)


def _send_as_version_2(session: Session, inherited: Method, *args: Any, **kwargs: Any) -> Any:
    version, session.version = session.version, 2
    stamp = inherited(session, *args, **kwargs)
    session.version = version
    return stamp


FAULTS = (
    fault(
        "version-2-to-version-1-rbc",
        "6.6.3.4.4",
        "Sends version 2 messages to an RBC of version 1",
        _around(Session.send, _send_as_version_2),
    ),
    fault(
        "version-later-refused",
        "3.17.3.11",
        "Finds no compatible version with an RBC of version 2.1",
        action(
            Session.version_received,
            lambda session, m_version: m_version == _VERSION_2_1,
            lambda session, m_version: Session.version_received(session, 48),
        ),
    ),
    fault(
        "orientation-always-cab-a",
        "3.6.1.5",
        "Keeps the orientation of cab A when cab B is opened",
        action(Position.turn, lambda position, orientation: orientation < 0),
    ),
    fault("text-rejected-in-nl", "4.8.4", "Rejects texts in NL, as only SRS 3.6.0 does", *CHANGES["4.8.4"]),
    fault(
        "override-hidden-in-ntc",
        "5.8.3.7",
        "Stops showing the override in level NTC, as only SRS 3.6.0 does",
        *CHANGES["5.8.3.7.2"],
    ),
    fault(
        "jru-no-running-number",
        "SUBSET-027 4.3.1.1",
        "Does not record the running number that the driver enters",
        action(Recorder.additional_data),
    ),
)
