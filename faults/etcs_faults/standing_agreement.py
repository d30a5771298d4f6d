"""Faults that only a standing rule catches: one interface does not tell the story of the others."""

from etcs_evc import Evc
from etcs_evc.interfaces.driver import Driver
from etcs_evc.interfaces.recorder import Recorder
from etcs_evc.interfaces.track_outputs import Figures
from etcs_faults.hooks import Hook, action, answer, onboard
from etcs_faults.tampering import (
    breach,
    dropped,
    flashed,
    in_mode,
    metered,
    once,
    recorded,
    setting,
    shown,
    spell,
    without_symbol,
)
from etcs_proto.v1 import node_pb2 as pb

IN_SR, IN_FS = "own.text-class[L1-SR]", "5100400.5[L1-FS]"
ON_THE_RADIO, WITH_AN_STM = "own.stop-revocation[L2-FS]", "6a.1[LNTC-SN]"


def _show_kilometre(evc: Evc) -> None:
    evc.track_outputs.figures = Figures(geographical_position_m=12_345)


def lingering(window: pb.Display.Window, for_ms: int) -> tuple[Hook, ...]:
    hook, lingers = spell(lambda evc: evc.driver.window == window, for_ms=for_ms)
    return hook, answer(
        Driver.shown_window, lambda driver, right: window if lingers(onboard(driver)) else right
    )


_RECORDS = (
    breach(
        "record-driver", IN_SR, "jru-start-missing", "SUBSET-027 4.2.4.11",
        "Does not record that the driver selected Start",
        recorded(11, dropped(M_DRIVERACTIONS=19)),
    ),
    breach(
        "record-telegrams", IN_SR, "jru-telegram-twice", "SUBSET-027 4.2.4.6",
        "Records each balise telegram twice",
        recorded(6, lambda body: [body, body]),
    ),
    breach(
        "record-radio", ON_THE_RADIO, "jru-initiation-missing", "SUBSET-027 4.2.4.10",
        "Does not record message 155",
        action(Recorder.message_to_rbc, lambda recorder, rbc, data: data[0] == 155),
    ),
    breach(
        "record-stm", WITH_AN_STM, "jru-stm-order-missing", "SUBSET-027 4.2.4.14",
        "Does not record the state orders to an STM",
        recorded(14, lambda body: [] if "NID_STMSTATEORDER" in body.get("packets", [{}])[0] else [body]),
    ),
    breach(
        "record-symbols", IN_SR, "jru-request-symbol-missing", "SUBSET-027 4.2.4.21",
        "Does not record the symbols while it asks to acknowledge SR",
        action(Recorder.symbols, lambda recorder, symbols: "MO10" in symbols),
    ),
    breach(
        "record-lssma", IN_SR, "jru-lssma-invented", "SUBSET-027 4.2.4.44",
        "Records an LSSMA in SR, where it shows none",
        once(in_mode("SR"), lambda evc: evc.recorder.lssma(40)),
    ),
    breach(
        "record-commands", IN_SR, "jru-brake-invented", "SUBSET-027 4.2.4.4",
        "Records a command to the service brake that it never gave",
        once(in_mode("SR"), lambda evc: evc.recorder.record(4, {"M_BRAKE_COMMAND_STATE": 1})),
    ),
    breach(
        "record-messages", IN_SR, "jru-text-missing", "SUBSET-027 4.2.4.18",
        "Does not record that it shows a plain text",
        recorded(18, dropped()),
    ),
    breach(
        "record-monitoring", IN_FS, "jru-status-wrong", "SUBSET-027 4.2.4.20",
        "Records the status of supervision as overspeed, whatever it shows",
        recorded(20, setting(M_SDMSUPSTAT=2)),
    ),
    breach(
        "record-targets", IN_FS, "jru-target-invented", "SUBSET-027 4.2.4.20",
        "Records a target speed in ceiling speed monitoring",
        recorded(20, setting(V_TARGET=40)),
    ),
    breach(
        "record-sounds", IN_SR, "jru-sound-invented", "SUBSET-027 4.2.4.22",
        "Records a warning sound that it never played",
        once(in_mode("SR"), lambda evc: evc.recorder.sounds(4)),
    ),
    breach(
        "record-inputs", IN_SR, "jru-sleeping-wrong", "SUBSET-027 4.2.4.30",
        "Records the sleeping input as active",
        recorded(30, setting(M_SLEEPING=1)),
    ),
    breach(
        "record-general", IN_FS, "jru-general-not-repeated", "SUBSET-027 4.3.1.1",
        "Sends a general record at each change, but not every 5 s",
        action(Recorder.update),
    ),
    breach(
        "record-data", IN_SR, "jru-train-data-missing", "SUBSET-027 4.2.4.2",
        "Does not record the train data",
        recorded(2, dropped()),
    ),
)  # fmt: skip

_DISPLAY = (
    breach(
        "shown-status", IN_SR, "dmi-second-level", "4.7.2",
        "Shows the symbol of level 3 as well for a moment in SR",
        *flashed(in_mode("SR"), lambda display: display.symbols.append("LE05"), after_ms=3000, for_ms=100),
    ),
    breach(
        "shown-brake", "own.eoa-trip[L1-FS]", "dmi-brake-hidden", "3.14.1.9",
        "Brakes without the brake symbol",
        without_symbol("ST01"),
    ),
    breach(
        "shown-connection", ON_THE_RADIO, "dmi-connection-hidden", "3.5.7.5",
        "Does not show that the radio connection is up",
        without_symbol("ST03"),
    ),
    breach(
        "shown-limits", IN_FS, "dmi-permitted-speed-high", "3.13.10.3",
        "Shows and records 400 km/h as permitted in FS",
        metered(in_mode("FS"), permitted_kmh=400),
    ),
    breach(
        "shown-targets", IN_FS, "dmi-target-invented", "3.13.10.4",
        "Shows and records a target of 37 km/h in FS",
        metered(in_mode("FS"), target_kmh=37, monitoring=pb.Speedometer.MONITORING_TARGET),
    ),
    breach(
        "shown-request", IN_SR, "dmi-awaits-unshown-request", "ERA_ERTMS_015560 5.4.1",
        "Waits in SR for an acknowledgement that it does not ask for",
        shown(in_mode("SR"), lambda display: setattr(display, "awaiting_ack", "LE07")),
    ),
    breach(
        "buttons", IN_SR, "dmi-exit-shunting-offered", "ERA_ERTMS_015560 11.2.1",
        "Offers Exit Shunting in SR",
        shown(in_mode("SR"), lambda display: display.enabled.append(pb.BUTTON_EXIT_SHUNTING)),
    ),
    breach(
        "line-figures", IN_SR, "dmi-kilometre-invented", "3.6.6.1",
        "Shows a track kilometre that nobody asked for",
        once(in_mode("SR"), _show_kilometre),
    ),
    breach(
        "window-response", IN_SR, "dmi-window-slow", "SUBSET-041 5.2.1.10",
        "Takes 4 s to leave the window for the driver's identity",
        *lingering(pb.Display.WINDOW_DRIVER_ID, 4000),
    ),
)  # fmt: skip

FAULTS = (*_RECORDS, *_DISPLAY)
