"""Devices that lie alike on every interface: the display, the train and the records all agree.

`test_between_steps.py` has those that lie on one interface only.
"""

import pytest

from etcs_evc.radio.session import Session
from etcs_evc.stm.orders import Manager
from etcs_faults import FAULTS
from etcs_faults.fault import fault
from etcs_faults.hooks import answer, memory, wrapped
from etcs_faults.standing_agreement import lingering
from etcs_faults.tampering import (
    asking,
    commanded,
    detour,
    dropped,
    flashed,
    in_mode,
    in_window,
    multicast,
    once,
    radioed,
    recorded,
    reported,
    setting,
    switching,
    told,
    unsent,
    without_symbol,
)
from etcs_proto.v1 import node_pb2 as pb
from etcs_stm import Stm
from tests.engine.harness import execute, execute_on, shipped, written

APPLIED, RELEASED = pb.TrainCommands.BRAKE_APPLIED, pb.TrainCommands.BRAKE_RELEASED


def idle(combination, start="{}", steps=""):
    """A scenario whose steps watch nothing that matters, so that only a rule can find the lie."""
    last = "{step: 9, wait: 20 s, expect_no: {mode: IS}}"
    return f"{{{combination}}}", f"start: {start}\nsteps: [{steps}{last}]\n"


def result_of(run, *hooks):
    variant = shipped(run) if isinstance(run, str) else written(run[1], run[0])
    return execute_on(variant, fault("liar", "1", "", *hooks).node_type().open)


def hooks_of(*names):
    return tuple(hook for name in names for hook in FAULTS[name].hooks)


def showing(symbol):
    return lambda evc: symbol in evc.display.sent.symbols


def hiding(symbol):
    def hide(display):
        if symbol in display.symbols:
            display.symbols.remove(symbol)
            display.ClearField("awaiting_ack")

    return hide


def after_message(number):
    """A hook that listens, and the test for whether that message has come from the RBC."""

    def listen(session, proceed, data, **named):
        memory(session.evc)[data[0]] = True
        proceed(data, **named)

    return wrapped(Session.receive_data, listen), lambda evc: memory(evc).get(number)


def with_fields(number, **values):
    def send(session, proceed, given, fields=None, packets=None):
        return proceed(given, (fields or {}) | values if given == number else fields, packets)

    return wrapped(Session.send, send)


def never_ordering(*conditions):
    return answer(Manager.holds, lambda manager, right, name, *_: right and name not in conditions)


def recording(number, **body):
    return lambda evc: evc.recorder.record(number, body)


def braking_as(state, *, on_entering):
    """An STM that commands the brakes, and says there that it is in `state`."""

    def enter(stm, proceed, entered):
        proceed(entered)
        if entered == on_entering:
            report = {"NID_PACKET": 15, "NID_STMSTATE": state}
            command = {"NID_PACKET": 128, "M_BIEB_CMD": 1, "M_BISB_CMD": 1}
            stm.links.send(pb.Prof.FUNCTION_BIU, (report, command))

    return wrapped(Stm.enter, enter)


def level_acknowledged(evc):
    kept = memory(evc)
    kept["asked"] = kept.get("asked") or evc.acks.find("level")
    return evc.mode == "TR" and kept["asked"] and not evc.acks.find("level")


LISTENER, MA_CAME = after_message(3)
FOR_GOOD = 10**6

KNOWN = {
    "a second of FS on a rejected authority": (
        "4080424.2[L2-SR,profile=OS]",
        LISTENER,
        *detour(MA_CAME, "FS"),
    ),
    "a request for OS on a rejected authority": (
        "4080424.4[L3-FS,short=both]",
        LISTENER,
        once(lambda evc: evc.mode == "FS" and evc.clock.now > 9000, *asking("mode", "OS")),
    ),
    "an acknowledgement where none is asked": (
        "5100400.51[L0-UN,to=L2]",
        once(showing("LE12"), recording(11, M_DRIVERACTIONS=8), after_ms=5000),
    ),
    "the request vanishes while braking": (
        "5100400.7[L0-UN]",
        *flashed(showing("ST01"), hiding("LE07"), for_ms=9000),
    ),
    "a release on record with the brake on": (
        "5100400.32[L2-LS]",
        once(showing("ST01"), recording(4, M_BRAKE_COMMAND_STATE=0), after_ms=500),
    ),
    "no level symbol for 6 s": (
        "5100400.7[L0-SB]",
        *flashed(showing("LE07"), hiding("LE01"), after_ms=500, for_ms=6000),
    ),
    "a stop accepted and then rejected": (
        "4080424.3[L2-FS,profile=OS]",
        once(
            lambda evc: evc.authority.stops,
            lambda evc: evc.reports.answer_stop(next(iter(evc.authority.stops)), 3),
            after_ms=500,
        ),
    ),
    "national distances tenfold": ("6h.1[LNTC-SN]", told(178, setting(Q_SCALE=2))),
    "the level acknowledgement releases the trip brake": (
        "5100400.4[L1-TR]",
        *commanded(level_acknowledged, for_ms=FOR_GOOD, emergency_brake=RELEASED),
    ),
    "a false header": (
        "5100400.4[L1-FS]",
        *hooks_of(
            "jru-clock-frozen", "jru-speed-wrong", "jru-other-engine", "jru-other-lrbg", "jru-position-far"
        ),
    ),
    "T_TRAIN never rises": ("5100400.35[L3-FS]", answer(Session.next_stamp, lambda session, right: 5)),
    "an end of mission": ("5100400.35[L3-FS]", once(in_mode("FS"), lambda evc: evc.reports.queue(150))),
    "a change of mode not reported": ("own.stop-revocation[L2-FS]", *hooks_of("report-of-mode-missing")),
    "other train data": ("5100400.35[L3-FS]", *hooks_of("report-other-train-length")),
    "a brake on record": (
        "5100400.6[L0-SB]",
        once(showing("LE07"), recording(4, M_BRAKE_COMMAND_STATE=1), after_ms=100),
    ),
    "an acknowledgement on record": (
        "5100400.5[L1-SR]",
        once(in_mode("SR"), recording(11, M_DRIVERACTIONS=6), after_ms=3000),
    ),
    "level 0 before the border": (
        "5100400.5[L1-FS]",
        once(showing("LE07"), switching("L0"), switching("L1")),
    ),
    "distances divided by ten": (
        "6f.1[LNTC-SN]",
        multicast(lambda odo: {name: odo[name] // 10 for name in ("D_MIN", "D_EST", "D_MAX")}),
    ),
    "T_ODO in another unit": ("6f.1[LNTC-SN]", *hooks_of("stm-odometer-clock-slow")),
    "an STM brakes from FA": ("9f.1.0[LNTC-SN]", *hooks_of("stm-device-brakes-when-failed")),
    "an STM left in DA": ("5100400.25[L0-UN]", *hooks_of("stm-left-active")),
}


@pytest.mark.parametrize("name", KNOWN)
def test_a_wrong_device_fails_the_shipped_case(name):
    assert result_of(*KNOWN[name]).verdict == "fail"


L2_FS, L1_FS = idle("L2: FS"), idle("L1: FS", "{speed: 30 km/h}")
ANNOUNCED = (
    "{step: 1, do: {balise: {packets: [{packet: 41, D_LEVELTR: 900 m, M_LEVELTR: 0, L_ACKLEVELTR: %s}]}}}, "
)
AHEAD, IN_WINDOW = (idle("L1: FS", "{speed: 30 km/h}", ANNOUNCED % length) for length in ("0 m", "900 m"))
OVERDUE = idle("L0: UN", "{entered_from: L1}")
LATE = idle("L0: UN", "{entered_from: L1}", "{step: 1, at: T0 + 8 s, do: {acknowledge: LE07}}, ")
STOPPED = idle("L2: FS", steps="{step: 1, do: {radio: {message: 16}}}, ")
ENDED = idle(
    "L2: FS", steps="{step: 1, do: {radio: {message: 24, packets: [{packet: 42, Q_RBC: 0, Q_DIR: 2}]}}}, "
)
OVERRIDDEN = idle("L1: SR", steps="{step: 1, do: {press: override}}, ")


def later(deed, after_ms=16_000):
    return once(in_mode("FS"), deed, after_ms=after_ms)


FURTHER = {
    "a brake before the border, in the window for the acknowledgement": (
        "brake-cause",
        IN_WINDOW,
        *commanded(showing("LE07"), after_ms=6000, service_brake=APPLIED),
    ),
    "a brake at once for a request that has 5 s": (
        "brake-cause",
        OVERDUE,
        *commanded(showing("LE07"), after_ms=500, service_brake=APPLIED),
    ),
    "a brake at standstill": (
        "brake-cause",
        L2_FS,
        *commanded(in_mode("FS"), after_ms=9000, emergency_brake=APPLIED),
    ),
    "no brake for an overdue acknowledgement": (
        "acknowledgement-brake",
        OVERDUE,
        *commanded(showing("LE07"), for_ms=FOR_GOOD, service_brake=RELEASED),
    ),
    "that brake lapses": (
        "acknowledgement-brake",
        OVERDUE,
        *commanded(showing("ST01"), after_ms=300, for_ms=100, service_brake=RELEASED),
    ),
    "the trip brake stays in PT": (
        "trip-brake",
        idle("L1: PT"),
        *commanded(in_mode("TR"), for_ms=FOR_GOOD, emergency_brake=APPLIED),
    ),
    "a brake of 3 s without its symbol": ("shown-brake", LATE, without_symbol("ST01")),
    "a request lapses": (
        "request-lasts",
        IN_WINDOW,
        *flashed(showing("LE07"), hiding("LE07"), after_ms=5000),
    ),
    "a request goes for good": (
        "request-lasts",
        IN_WINDOW,
        *flashed(showing("LE07"), hiding("LE07"), after_ms=5000, for_ms=FOR_GOOD),
    ),
    "an announcement lapses": (
        "request-lasts",
        AHEAD,
        *flashed(showing("LE06"), hiding("LE06"), after_ms=5000),
    ),
    "the symbol of override lapses": (
        "indication-cause",
        OVERRIDDEN,
        *flashed(showing("MO03"), hiding("MO03"), after_ms=5000),
    ),
    "a trip": ("mode-cause", L1_FS, *detour(in_mode("FS"), "TR", after_ms=9000)),
    "SR without override": ("mode-cause", L1_FS, *detour(in_mode("FS"), "SR", after_ms=9000)),
    "the old level again": (
        "level-cause",
        OVERDUE,
        once(showing("LE07"), switching("L1"), switching("L0"), after_ms=3000),
    ),
    "an end of session, soon": ("message-cause", L2_FS, later(lambda evc: evc.session.terminate(), 5000)),
    "an end of session, late": ("message-cause", L2_FS, later(lambda evc: evc.session.terminate(), 20_000)),
    "a released connection": ("message-cause", L2_FS, later(lambda evc: evc.session.end())),
    "an MA request for a Start that has been served": (
        "message-cause",
        L2_FS,
        later(lambda evc: evc.reports.queue(132, {"Q_MARQSTREASON": 1})),
    ),
    "an unconditional stop answered as a conditional one": (
        "message-cause",
        STOPPED,
        with_fields(147, Q_EMERGENCYSTOP=0),
    ),
    "an unknown position reported as valid": ("reported-status", L2_FS, with_fields(157, Q_STATUS=1)),
    "no answer to a stop": ("reports-due", STOPPED, unsent(147)),
    "no end of session on order": ("reports-due", ENDED, unsent(156)),
    "no report of the start of mission": ("reports-due", L2_FS, unsent(157)),
    "no running number": ("reports-due", L2_FS, radioed(136, dropped(NID_PACKET=5))),
    "another running number everywhere": (
        "additional-data",
        L2_FS,
        once(lambda evc: evc.data.running_number_valid, lambda evc: evc.data.set_running_number(7)),
    ),
    "no confidence interval": (
        "position",
        L2_FS,
        reported(lambda report: {"L_DOUBTOVER": 0, "L_DOUBTUNDER": 0}),
    ),
    "no LRBG": (
        "lrbg",
        L2_FS,
        later(lambda evc: evc.reports.report()),
        reported(lambda report: {"NID_LRBG": 2**24 - 1} if report["M_MODE"] == 0 else {}),
    ),
    "no record of the acknowledgement of a trip": (
        "record-driver",
        idle("L1: PT"),
        recorded(11, dropped(M_DRIVERACTIONS=2)),
    ),
    "a radio window in start of mission in level 1": (
        "window-cause",
        idle("L1: SB"),
        *flashed(in_mode("SB"), in_window(pb.Display.WINDOW_RADIO_NETWORK), after_ms=10_000),
    ),
    "a window for national data that no STM has asked for": (
        "shown-national-data",
        idle("LNTC: SB"),
        *flashed(in_mode("SB"), in_window(pb.Display.WINDOW_NTC_DATA), after_ms=10_000),
    ),
    "a window that outlasts the entry of the running number": (
        "window-response",
        idle("L1: SR"),
        *lingering(pb.Display.WINDOW_RUNNING_NUMBER, 4000),
    ),
    "a target distance recorded in SH": (
        "record-targets",
        "4080424.5[L1-SB,profile=SH]",
        recorded(20, lambda one: [one | {"D_TARGET": 900} if one["V_PERM"] == 1023 else one]),
    ),
    "no order to HS in start of mission": ("stm-order-due", idle("LNTC: SB"), never_ordering("B6")),
    "an STM brakes from CS and calls it DA": (
        "stm-report",
        "9f.1.0[LNTC-SN]",
        braking_as(7, on_entering="CS"),
    ),
    "an STM brakes from CS": ("stm-packets", "9f.1.0[LNTC-SN]", braking_as(4, on_entering="CS")),
}


@pytest.mark.parametrize("name", FURTHER)
def test_a_rule_finds_what_no_step_looks_for(name):
    rule, run, *hooks = FURTHER[name]
    result = result_of(run, *hooks)
    assert result.verdict == "fail"
    assert rule in [breach.rule for breach in result.breaches], result.failure


@pytest.mark.parametrize("run", sorted({run for _, run, *_ in FURTHER.values() if not isinstance(run, str)}))
def test_the_reference_passes_the_same_scenario(run):
    result = execute(written(run[1], run[0]))
    assert result.verdict == "pass", result.failure
