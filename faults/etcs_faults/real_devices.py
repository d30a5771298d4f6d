"""Conforming variants with the habits of real devices: how they start, their DMI, and what they lack."""

from dataclasses import replace

from etcs_evc import Evc
from etcs_evc.base.units import Level
from etcs_evc.intake.loops import Loops
from etcs_evc.interfaces.recorder import Recorder
from etcs_evc.interfaces.stm_gateway import StmGateway
from etcs_evc.position.train import Position
from etcs_evc.procedures.levels import Levels
from etcs_evc.stm.data import EtcsData
from etcs_evc.stm.interface import OnboardView
from etcs_faults import dialogues, starting
from etcs_faults.fault import Fault, fault
from etcs_faults.hooks import Hook, action, answer, onboard
from etcs_faults.panels import panel
from etcs_proto.v1 import node_pb2 as pb
from etcs_stm import Stm
from etcs_wire import Record

_DMI = "ERA_ERTMS_015560"
_INFINITE = 32767


def early_standstill(below_mm_s: int) -> Hook:
    def measured(position: Position, right: None, reading: pb.Odometry, at_ms: int) -> None:
        position.still = abs(reading.speed_mm_s) < below_mm_s

    return answer(Position.measure, measured)


def _in_decimetres(data: EtcsData, right: Record, view: OnboardView) -> Record:
    finite = [name for name in right if name.startswith(("D_NV", "L_NV")) and right[name] != _INFINITE]
    if right["Q_SCALE"] != 1 or any(10 * right[name] >= _INFINITE for name in finite):
        return right
    return right | {"Q_SCALE": 0} | {name: 10 * right[name] for name in finite}


def _built_in(levels: Levels) -> list[Level]:
    return [Level("LNTC", nid_ntc) for nid_ntc in onboard(levels).config.national_systems]


def _without(key: str, interface: str, variant: Fault) -> Fault:
    return replace(variant, profile={key: False}, lacks=(interface,))


VARIANTS = (
    fault(
        "slow-boot",
        "4.4.4.1.2",
        "Boots for 12 s with the emergency brake on, and so misses the first two calls of an STM",
        starting.boot(Evc.step, 12_000),
    ),
    fault(
        "self-test",
        "4.4.7.1.2",
        "Tests itself and both brakes for 60 s before start of mission",
        *starting.self_test(60_000),
    ),
    fault(
        "late-display",
        "SUBSET-041 5.2.1.11",
        "Lights its DMI 2.8 s after the desk opens",
        *starting.late_display(2800),
    ),
    fault(
        "slow-windows",
        "SUBSET-041 5.2.1.10",
        "Takes 1.9 s to open each window",
        panel(dialogues.SlowWindows, 1900),
    ),
    fault("menus", f"{_DMI} 11.2", "Shows only the buttons of the menu that is open", panel(dialogues.Menus)),
    fault(
        "radio-menu",
        "5.4.3.2 S3",
        "Has a Radio data window, and takes 40 s to register with a network",
        *starting.radio_menu(40_000),
    ),
    fault(
        "validation", f"{_DMI} 11.4.1", "Asks the driver to validate train data", panel(dialogues.Validation)
    ),
    fault(
        "national-data",
        "SUBSET-035 10.7.4.6",
        "Waits for the driver to enter or skip national data, and then to end that entry",
        panel(dialogues.NationalData),
    ),
    fault(
        "running-number-first",
        "5.4.3.2 S1",
        "Asks for the running number before the driver ID",
        panel(dialogues.RunningNumberFirst),
    ),
    fault(
        "start-up-messages",
        f"{_DMI} 5.4.1.9",
        "Has messages to acknowledge before start of mission, and before Start",
        panel(dialogues.Messages),
    ),
    fault(
        "acknowledgement-first",
        f"{_DMI} 11.2.1.4",
        "Disables Start and the other buttons while anything waits to be acknowledged",
        panel(dialogues.AcknowledgementFirst),
    ),
    fault(
        "early-standstill",
        "3.14.1",
        "Counts under 0.2 m/s as standstill, and releases the brake there",
        early_standstill(200),
    ),
    fault(
        "other-scale",
        "SUBSET-058 7.2.15",
        "Gives the distances of the national values to an STM in steps of 10 cm",
        answer(EtcsData.national_values, _in_decimetres),
    ),
    _without("euroloop", "LTM", fault("no-euroloop", "3.9.1.3", "Has no Euroloop", action(Loops.receive))),
    _without(
        "stm_interface",
        "PROF",
        fault(
            "no-stm-interface",
            "5.10.2.4.1.1",
            "Runs level NTC with national systems of its own, and has no STM interface",
            action(StmGateway.receive),
            answer(Levels.available, lambda levels, right, level: right or level in _built_in(levels)),
            answer(
                Levels.offered, lambda levels, right: right if levels.supported else right + _built_in(levels)
            ),
        ),
    ),
    _without(
        "recorder",
        "JRU",
        fault(
            "no-recorder",
            "SUBSET-027 4.2.1",
            "Is still in development, and has no recorder",
            action(Recorder.record),
        ),
    ),
    fault(
        "stm-device-slow-boot",
        "SUBSET-035 8.2.1",
        "Tests itself for 150 s before it calls",
        starting.boot(Stm.step, 150_000),
    ),
)
