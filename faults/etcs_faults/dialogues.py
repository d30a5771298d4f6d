"""The dialogues of a real DMI (ERA_ERTMS_015560 chapter 11), as layers on the reference EVC's flat one."""

from etcs_evc import Evc
from etcs_faults.hooks import Step
from etcs_faults.panels import Panel, beside, present
from etcs_proto.v1 import node_pb2 as pb

_D = pb.Display
_NO_ENTRY = (_D.WINDOW_NONE, _D.WINDOW_MAIN)
_NTC_WINDOWS = (_D.WINDOW_NTC_SELECTION, _D.WINDOW_NTC_DATA, _D.WINDOW_VALIDATION)
_RADIO = (pb.BUTTON_LAST_RBC, pb.BUTTON_SHORT_NUMBER, pb.BUTTON_RBC_CONTACT, pb.BUTTON_RADIO_NETWORK)
# Tables 33 to 37
_HOLDS: dict[pb.Display.Window, tuple[pb.Button, ...]] = {
    _D.WINDOW_MAIN: (
        pb.BUTTON_START, pb.BUTTON_DRIVER_ID, pb.BUTTON_TRAIN_DATA, pb.BUTTON_LEVEL, pb.BUTTON_RUNNING_NUMBER,
        pb.BUTTON_SHUNTING, pb.BUTTON_EXIT_SHUNTING, pb.BUTTON_NON_LEADING, pb.BUTTON_CONTINUE_SHUNTING,
        pb.BUTTON_RADIO_DATA,
    ),
    _D.WINDOW_OVERRIDE_MENU: (pb.BUTTON_OVERRIDE,),
    _D.WINDOW_SPECIAL: (pb.BUTTON_ADHESION, pb.BUTTON_SR_DATA, pb.BUTTON_TRAIN_INTEGRITY),
    _D.WINDOW_SETTINGS: (pb.BUTTON_SET_VBC, pb.BUTTON_REMOVE_VBC, pb.BUTTON_LANGUAGE),
    _D.WINDOW_RADIO_DATA: _RADIO,
    _D.WINDOW_ADHESION: (),
    _D.WINDOW_NONE: (
        pb.BUTTON_TRACK_AHEAD_FREE, pb.BUTTON_SPEED_INFO, pb.BUTTON_GEOGRAPHICAL_POSITION,
        pb.BUTTON_TUNNEL_STOPPING_AREA, pb.BUTTON_DATA_VIEW,
    ),
}  # fmt: skip
_MENU_BUTTONS = (pb.BUTTON_MAIN, pb.BUTTON_OVERRIDE_MENU, pb.BUTTON_SPECIAL, pb.BUTTON_SETTINGS)
_OPENS = {
    pb.BUTTON_MAIN: _D.WINDOW_MAIN,
    pb.BUTTON_OVERRIDE_MENU: _D.WINDOW_OVERRIDE_MENU,
    pb.BUTTON_SPECIAL: _D.WINDOW_SPECIAL,
    pb.BUTTON_SETTINGS: _D.WINDOW_SETTINGS,
    pb.BUTTON_RADIO_DATA: _D.WINDOW_RADIO_DATA,
    pb.BUTTON_ADHESION: _D.WINDOW_ADHESION,
}
_PARENTS = {_D.WINDOW_RADIO_DATA: _D.WINDOW_MAIN, _D.WINDOW_ADHESION: _D.WINDOW_SPECIAL}  # Table 47
# After these, the default view returns (tables 50 to 53).
_FINAL = (
    pb.BUTTON_START, pb.BUTTON_SHUNTING, pb.BUTTON_EXIT_SHUNTING, pb.BUTTON_NON_LEADING,
    pb.BUTTON_CONTINUE_SHUNTING, pb.BUTTON_OVERRIDE, pb.BUTTON_TRAIN_INTEGRITY,
)  # fmt: skip


class Menus(Panel):
    """Shows, and takes, only the buttons of the menu that is open."""

    def darken(self) -> None:
        self.menu = _D.WINDOW_NONE

    def take(self, action: pb.DriverInput) -> pb.DriverInput | None:
        if self.below.window not in _NO_ENTRY or action.HasField("stm_button"):
            return action
        if action.HasField("slippery") and self.menu == _D.WINDOW_ADHESION:
            self.menu = _D.WINDOW_SPECIAL
            return action
        if action.press not in self.shown.enabled:
            return beside(action)
        if action.press == pb.BUTTON_CLOSE:
            self.menu = _PARENTS.get(self.menu, _D.WINDOW_NONE)
        elif action.press in _OPENS:
            self.menu = _OPENS[action.press]
        else:
            self.menu = _D.WINDOW_NONE if action.press in _FINAL else self.menu
            return action
        return None

    def show(self, display: pb.Display) -> None:
        if display.window not in _NO_ENTRY:
            if self.menu in (_D.WINDOW_NONE, _D.WINDOW_RADIO_DATA) and display.window != _D.WINDOW_DATA_VIEW:
                self.menu = _D.WINDOW_MAIN
            return
        working = set(display.enabled)
        if working.intersection(_RADIO):
            working.add(pb.BUTTON_RADIO_DATA)
        buttons = [button for button in _HOLDS[self.menu] if button in working]
        leaving = _MENU_BUTTONS if self.menu == _D.WINDOW_NONE else (pb.BUTTON_CLOSE,)
        present(display, self.menu, *buttons, *leaving)


class Validation(Panel):
    """Takes train data only once the driver has validated it (11.4.1)."""

    def darken(self) -> None:
        self.entered: pb.DriverInput | None = None

    def take(self, action: pb.DriverInput) -> pb.DriverInput | None:
        if self.entered is None:
            if action.HasField("train_data") and self.below.window == _D.WINDOW_TRAIN_DATA:
                self.entered = action
                return None
            return action
        if action.HasField("validate"):
            entered, self.entered = self.entered, None
            return entered if action.validate else None
        return action if action.press == pb.BUTTON_CLOSE else beside(action)

    def show(self, display: pb.Display) -> None:
        if display.window != _D.WINDOW_TRAIN_DATA:
            self.entered = None
        elif self.entered is not None:
            present(display, _D.WINDOW_VALIDATION, pb.BUTTON_CLOSE)


class NationalData(Panel):
    """Stays in the selection window until the driver ends the entry, even if no STM waits any more."""

    def darken(self) -> None:
        self.open = False

    def is_waiting(self) -> bool:
        return self.open and self.below.window not in _NTC_WINDOWS

    def take(self, action: pb.DriverInput) -> pb.DriverInput | None:
        waiting = self.is_waiting()
        if action.press in (pb.BUTTON_END_NTC_DATA, pb.BUTTON_CLOSE) and action.press in self.shown.enabled:
            self.open = False
        return beside(action) if waiting else action

    def show(self, display: pb.Display) -> None:
        self.open |= display.window == _D.WINDOW_NTC_SELECTION
        if self.is_waiting():
            present(display, _D.WINDOW_NTC_SELECTION, pb.BUTTON_END_NTC_DATA)


class RunningNumberFirst(Panel):
    """Asks for the running number at S1 of its first mission, ahead of the driver ID (SUBSET-026 5.4.3.2)."""

    asked = False

    def take(self, action: pb.DriverInput) -> pb.DriverInput | None:
        if self.asked or self.below.window != _D.WINDOW_DRIVER_ID:
            return action
        self.asked = action.HasField("running_number")
        return action if self.asked else beside(action)

    def show(self, display: pb.Display) -> None:
        if display.window == _D.WINDOW_DRIVER_ID and not self.asked:
            present(display, _D.WINDOW_RUNNING_NUMBER)


class AcknowledgementFirst(Panel):
    """No button of a menu works while an acknowledgement is required (11.2.1.4)."""

    def take(self, action: pb.DriverInput) -> pb.DriverInput | None:
        return beside(action) if self.below.awaiting_ack and self.below.window in _NO_ENTRY else action

    def show(self, display: pb.Display) -> None:
        if display.awaiting_ack and display.window in _NO_ENTRY:
            present(display, display.window)


class Messages(Panel):
    """Has messages of its own to acknowledge, once: as the display lights up, and after the train data."""

    def __init__(self, evc: Evc, step: Step) -> None:
        super().__init__(evc, step)
        self.waiting = ["Self-test passed", "Radio test passed"]
        self.reminded = False
        self.next_ms = 0

    def take(self, action: pb.DriverInput) -> pb.DriverInput | None:
        if not self.waiting:
            return action
        if action.acknowledge == "text" and self.shown.awaiting_ack:
            self.waiting.pop(0)
            self.next_ms = self.now_ms + 1000  # 5.4.1.9
        return action if action.press == pb.BUTTON_ISOLATE else None

    def show(self, display: pb.Display) -> None:
        if pb.BUTTON_START in display.enabled and not (self.reminded or display.awaiting_ack):
            self.waiting.append("Check the brake percentage")
            self.reminded = True
        if self.waiting:
            present(display, _D.WINDOW_MAIN)
            if self.reached(self.next_ms):
                display.messages.add(text=self.waiting[0])
                display.awaiting_ack = "text"


class SlowWindows(Panel):
    """Takes its time over each new window (SUBSET-041 5.2.1.10), and heeds no button meanwhile."""

    def __init__(self, evc: Evc, step: Step, delay_ms: int) -> None:
        super().__init__(evc, step)
        self.delay_ms = delay_ms

    def darken(self) -> None:
        self.ready_ms = 0
        self.acted_ms = -1

    def take(self, action: pb.DriverInput) -> pb.DriverInput | None:
        if action.acknowledge or self.now_ms < self.ready_ms:
            return beside(action)
        self.acted_ms = self.now_ms
        return action

    def show(self, display: pb.Display) -> None:
        if self.acted_ms == self.now_ms and display.window not in (self.shown.window, _D.WINDOW_NONE):
            self.ready_ms = self.now_ms + self.delay_ms
        if not self.reached(self.ready_ms):
            present(display, self.shown.window, *(b for b in self.shown.enabled if b != pb.BUTTON_ISOLATE))
            display.offered_levels.extend(self.shown.offered_levels)
            if self.shown.HasField("offer"):
                display.offer.CopyFrom(self.shown.offer)
