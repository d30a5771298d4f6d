"""The driver: looks at the display, and acts only on what it offers."""

from collections.abc import Callable
from typing import Any

from etcs_orchestrator.engine.acting import driving, menus
from etcs_orchestrator.engine.lab import LIGHTING_MS, PROCEDURE_MS, REQUEST_MS, Cause, Lab, Script
from etcs_orchestrator.engine.problems import Undecided, Unmet
from etcs_orchestrator.scenario.checks import Check
from etcs_orchestrator.text.names import describe_symbol
from etcs_orchestrator.text.typed import from_data
from etcs_proto.v1 import node_pb2 as pb

TRAIN_DATA = pb.TrainData(
    length_m=200, max_speed_kmh=160, brake_percentage=135, nc_cdtrain=2, nc_train=4,
    m_loadinggauge=1, m_axleloadcat=4, m_airtight=1, n_axle=32,
)  # fmt: skip

#: More actions than any dialogue takes. It ends one that goes round in circles.
MOST_ACTIONS = 40
#: The windows in which an entry goes on after its data.
FOLLOW_UPS = ("validation", "ntc_selection", "ntc_data")
# With these inputs, a scenario takes those windows one by one.
_BY_HAND = ("validate", "select_ntc", "skip_ntc")
# The inputs that are not made in the window of their own name.
_WINDOWS = {
    "slippery": ("adhesion",),
    "validate": ("validation",),
    "select_ntc": ("ntc_selection",),
    "skip_ntc": ("ntc_selection", "ntc_data"),
}
# Requests that come of the device itself: a message, and the release of a brake.
_MESSAGES = ("text", "ST01")


def _dialogue(display: dict[str, Any]) -> tuple[object, ...]:
    return display["window"], display.get("offer")


def _request(display: dict[str, Any]) -> tuple[object, ...]:
    return display["awaiting_ack"], display["messages"], display["texts"]


def _changed(lab: Lab, part: Callable[[dict[str, Any]], object]) -> Callable[[], bool]:
    """Tells whether that part of the display has changed from now on, if only for a moment."""
    sights = lab.seen.channels["dmi"]
    first, before = len(sights), part(lab.display)
    return lambda: any(part(sight.value) != before for sight in sights[first:])


def window_change(lab: Lab) -> Callable[[], bool]:
    return _changed(lab, _dialogue)


def act(lab: Lab, action: pb.DriverInput, text: str) -> Script[Cause]:
    opens = action.press in (pb.BUTTON_LEVEL, pb.BUTTON_TRAIN_DATA, pb.BUTTON_DRIVER_ID)
    if (opens or lab.display["window"] != "none") and not action.acknowledge:
        lab.reaction = window_change(lab), lab.next_ms + REQUEST_MS
    lab.driver_acted_ms = lab.next_ms
    if action.HasField("train_data"):
        lab.track.train_length_mm = 1000 * action.train_data.length_m
    return (yield from lab.send("evc", pb.Frame(driver=action), text))


def catch_up(lab: Lab) -> Script[None]:
    """Lets a slow display follow the last action and the desk, so that nobody acts on an old picture."""
    if lab.reaction:
        (reacted, due_ms), lab.reaction = lab.reaction, None
        if not reacted() and (yield from lab.until(reacted, due_ms - lab.now_ms)):
            lab.followed_ms = lab.now_ms
    sights, opened_ms = lab.seen.channels["dmi"], lab.desk_opened_ms
    yield from lab.until(lambda: sights[-1].t_ms >= opened_ms, opened_ms + LIGHTING_MS - lab.now_ms)


def _answer(lab: Lab, action: pb.DriverInput, text: str, within_ms: int) -> Script[Cause]:
    """An action that has to lead to another window."""
    reacted = window_change(lab)
    cause = yield from lab.send("evc", pb.Frame(driver=action), text)
    yield from lab.require(f"another window after {text}", reacted, lab.allowance(within_ms))
    return cause


def push(lab: Lab, button: str, within_ms: int = REQUEST_MS) -> Script[Cause]:
    """Presses a button that opens or closes a window."""
    action = from_data(pb.DriverInput, {"press": button})
    return (yield from _answer(lab, action, f"button {button}", within_ms))


def message_waits(lab: Lab) -> bool:
    return lab.display["awaiting_ack"] in _MESSAGES


def dismiss(lab: Lab) -> Script[Cause]:
    """Acknowledges the message that waits, and sees it go."""
    token, gone = lab.display["awaiting_ack"], _changed(lab, _request)
    cause = yield from act(lab, pb.DriverInput(acknowledge=token), f"the acknowledgement of {token}")
    yield from lab.require(f"the request to acknowledge {token} to go", gone)
    return cause


def wait_for(
    lab: Lab, expected: str, condition: Callable[[], object], within_ms: int = PROCEDURE_MS
) -> Script[None]:
    """In the set-up, the driver acknowledges messages meanwhile. In a step that is up to the scenario."""
    in_set_up = lab.trace.phase == "setup"
    for _ in range(MOST_ACTIONS):
        yield from lab.require(expected, lambda: condition() or (in_set_up and message_waits(lab)), within_ms)
        if condition():
            return
        yield from dismiss(lab)
    raise Unmet(expected, f"the messages to acknowledge did not end; {lab.situation()}")


def acknowledge(lab: Lab, symbol: str, within_ms: int = REQUEST_MS) -> Script[Cause]:
    what = describe_symbol(symbol)

    def asked() -> bool:
        return lab.display["awaiting_ack"] == symbol and symbol in ("text", *lab.display["symbols"])

    yield from wait_for(lab, f"a request to acknowledge {what}", asked, within_ms)
    return (yield from act(lab, pb.DriverInput(acknowledge=symbol), f"the acknowledgement of {what}"))


def own_message_waits(lab: Lab) -> bool:
    """One of the supplier's, which no scenario can be about to acknowledge."""
    display = lab.display
    others = display["texts"] or display.get("stm_objects", {}).get("texts")
    reasons = {message["reason"] for message in display["messages"]}
    return display["awaiting_ack"] == "text" and reasons == {"other"} and not others


def _find(
    lab: Lab, expected: str, found: Callable[[], object], window: str | None, within_ms: int
) -> Script[None]:
    """Goes through the menus towards a window, until `found` holds."""
    yield from catch_up(lab)
    for _ in range(MOST_ACTIONS):
        try:
            # The Radio data window may be waiting for the network.
            limit_ms = lab.patience_ms if lab.display["window"] == "radio_data" else lab.allowance(within_ms)
            yield from wait_for(lab, expected, lambda: found() or menus.way_to(lab.display, window), limit_ms)
        except Unmet:
            if own_message_waits(lab):
                yield from dismiss(lab)
                continue
            if request := lab.display["awaiting_ack"]:
                raise Undecided(
                    f"waited for {expected}, but {describe_symbol(request)} is still to be acknowledged, and "
                    "a DMI may disable its buttons until then (ERA_ERTMS_015560 11.2.1.4)"
                ) from None
            raise
        if found():
            return
        yield from push(lab, menus.way_to(lab.display, window) or "", within_ms)
    raise Unmet(expected, f"the menus led round in circles; {lab.situation()}")


def look_at(lab: Lab, checks: list[Check]) -> Script[None]:
    """Before conditions are judged: lets the display light up, and shows the buttons that they name."""
    if lab.seen.state("status")["desk"] and any(check.dmi or check.mode or check.level for check in checks):
        yield from lab.until(lambda: lab.display["symbols"], lab.desk_opened_ms + LIGHTING_MS - lab.now_ms)
    yield from open_for(lab, checks)


def open_for(lab: Lab, checks: list[Check]) -> Script[None]:
    """On a DMI with menus, opens the one whose buttons are about to be checked."""
    if menu := next(filter(None, (menus.hiding(lab, check.dmi) for check in checks if check.dmi)), None):
        yield from _find(lab, f"menu {menu}", lambda: lab.display["window"] == menu, menu, REQUEST_MS)


def press(lab: Lab, button: str, within_ms: int = REQUEST_MS) -> Script[Cause]:
    def enabled() -> bool:
        return button in lab.display["enabled"]

    yield from _find(lab, f"button {button} to be enabled", enabled, menus.MENU_OF.get(button), within_ms)
    return (yield from act(lab, from_data(pb.DriverInput, {"press": button}), f"button {button}"))


def _open(lab: Lab, kind: str) -> Script[None]:
    """The window that takes an input of this kind."""
    windows = _WINDOWS.get(kind, (kind,))

    def ready() -> bool:
        display = lab.display
        if kind == "revalidate":
            return bool(display.get("offer", {}).get("stored"))
        flat = kind == "slippery" and "adhesion" in display["enabled"] and display["window"] != "special"
        return flat or display["window"] in windows

    if kind == "revalidate":
        yield from catch_up(lab)
        yield from wait_for(lab, "a window that proposes stored data", ready, lab.allowance(REQUEST_MS))
    else:
        # The RBC's data can be entered only once a mobile has registered (SUBSET-026 5.4.3.2 S3).
        within_ms = lab.patience_ms if kind == "rbc_contact" else REQUEST_MS
        yield from _find(
            lab, f"window {windows[0]}, or its button to be enabled", ready, windows[0], within_ms
        )


def _national_data(asked: dict[str, Any]) -> pb.DriverInput:
    """The lab knows no national system, so its driver takes what is proposed."""
    fields = [
        pb.NtcData.Field(nid_data=field["nid_data"], value=field["value"] or [*field["choices"], "1"][0])
        for field in asked.get("fields", ())
    ]
    return pb.DriverInput(ntc_data=pb.NtcData(nid_ntc=asked.get("nid_ntc"), fields=fields))


def _next_answer(display: dict[str, Any], served: set[int]) -> pb.DriverInput | None:
    """An STM that has had its data and asks again is skipped (SUBSET-035 10.7.3.1, 10.7.4.8)."""
    window, offer = display["window"], display.get("offer", {})
    if window == "validation":
        return pb.DriverInput(validate=True)
    if window == "ntc_data":
        asked = offer.get("ntc_data", {})
        return (
            pb.DriverInput(skip_ntc=asked["nid_ntc"])
            if asked.get("nid_ntc") in served
            else _national_data(asked)
        )
    if window == "ntc_selection" and offer.get("ntcs"):
        nid_ntc = offer["ntcs"][0]
        return pb.DriverInput(skip_ntc=nid_ntc) if nid_ntc in served else pb.DriverInput(select_ntc=nid_ntc)
    return pb.DriverInput(press=pb.BUTTON_END_NTC_DATA) if "end_ntc_data" in display["enabled"] else None


def follow_up(lab: Lab, cause: Cause) -> Script[Cause]:
    """Validates what was entered, and gives each STM its national data, where the device asks for that."""
    served: set[int] = set()

    def goes_on() -> bool:
        return lab.display["window"] not in FOLLOW_UPS or _next_answer(lab.display, served) is not None

    for count in range(MOST_ACTIONS):
        if lab.trace.phase != "setup" and not (yield from lab.until(goes_on, REQUEST_MS)):
            # The window waits for an STM that the scenario keeps silent (SUBSET-035 10.7.4.9).
            return cause
        yield from wait_for(lab, "the data entry to go on", goes_on)
        if lab.display["window"] not in FOLLOW_UPS or not (action := _next_answer(lab.display, served)):
            return cause
        if action.HasField("ntc_data"):
            served.add(action.ntc_data.nid_ntc)
        later = yield from _answer(lab, action, f"the end of {cause.text}", PROCEDURE_MS)
        if action.validate and not count:
            # Data counts only from its validation (ERA_ERTMS_015560 11.7.1.6.1).
            cause.open_ms = later.open_ms
        cause.due_ms, cause.evidence = later.due_ms, cause.evidence + later.evidence
    raise Unmet("the data entry to end", f"it went round in circles; {lab.situation()}")


def _validate_only(lab: Lab, cause: Cause) -> Script[Cause]:
    """Train data. The STMs' time runs from then on, so the driver does not wait for the next window."""
    sent = lab.seen.channels["stm"]

    def begun() -> bool:
        since = (sight.value for sight in sent if sight.t_ms >= cause.open_ms and sight.value.data)
        return any(packet["NID_PACKET"] == 184 for one in since for packet in one.record["packets"])

    yield from lab.until(lambda: lab.display["window"] != "train_data" or begun(), REQUEST_MS)
    if lab.display["window"] != "validation":
        return cause
    later = yield from act(lab, pb.DriverInput(validate=True), "the validation of train data")
    later.start_ms, later.evidence = cause.start_ms, cause.evidence + later.evidence
    return later


def enter(lab: Lab, given: pb.DriverInput, *, by_hand: bool = False) -> Script[Cause]:
    """Opens the window for this data, unless it is open, enters it, and sees the entry through."""
    data = pb.DriverInput()
    data.CopyFrom(given)
    kind = data.WhichOneof("action") or ""
    if kind == "train_data":
        data.train_data.CopyFrom(TRAIN_DATA)
        data.train_data.MergeFrom(lab.plan.start.train or pb.TrainData())
        data.train_data.MergeFrom(given.train_data)
    if kind == "level" and data.level.level == pb.LEVEL_LNTC and not data.level.HasField("nid_ntc"):
        data.level.nid_ntc = lab.profile.nid_stm
    if kind in ("train_data", "level", "rbc_contact", "radio_network", "sr_data", "set_vbc", "remove_vbc"):
        yield from driving.stop(lab)
    yield from _open(lab, kind)
    if kind == "level":
        choice = {"level": pb.Level.Name(data.level.level).removeprefix("LEVEL_").lower()}
        wanted = choice | ({"nid_ntc": data.level.nid_ntc} if data.level.HasField("nid_ntc") else {})
        offered = f"level {choice['level'].upper()} to be offered"
        yield from wait_for(lab, offered, lambda: wanted in lab.display["offered_levels"], lab.patience_ms)
    if kind == "radio_network":
        yield from wait_for(
            lab,
            f"network {data.radio_network:06X} to be offered",
            lambda: data.radio_network in lab.display.get("offer", {}).get("networks", ()),
            lab.patience_ms,
        )
    cause = yield from act(lab, data, f"the entry of {kind}")
    if by_hand:
        return cause if kind == "level" else (yield from _validate_only(lab, cause))
    if kind not in _BY_HAND:
        yield from catch_up(lab)
        cause = yield from follow_up(lab, cause)
    return cause
