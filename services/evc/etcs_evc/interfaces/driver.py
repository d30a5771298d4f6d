"""The driver's inputs: which buttons work, and what each entry does (4.7.2)."""

from typing import Protocol

from etcs_evc.base.acks import Request
from etcs_evc.base.component import Component
from etcs_evc.base.data import ANY_RBC, RbcContact, plausible
from etcs_evc.base.units import RADIO_LEVELS, Level
from etcs_evc.intake import IntakeView
from etcs_evc.interfaces.entries import LEVELS, Entries
from etcs_evc.interfaces.national_data import NationalData
from etcs_evc.interfaces.recorder import BY_SHORT_NUMBER, ENTERED, LAST_RBC, Recorder
from etcs_evc.interfaces.train_data import TrainDataInput
from etcs_evc.tables.dmi import LANGUAGES
from etcs_evc.tables.track_conditions import TUNNEL
from etcs_proto.v1 import node_pb2 as pb

_D = pb.Display
_LEVEL_NAMES = {code: name for name, code in LEVELS.items()}
#: Each button's name in the methods below and in the table of driver's actions.
_NAMES = {code: name.removeprefix("BUTTON_").lower() for name, code in pb.Button.items()}
_WINDOWS = {
    pb.BUTTON_TRAIN_DATA: _D.WINDOW_TRAIN_DATA,
    pb.BUTTON_LEVEL: _D.WINDOW_LEVEL,
    pb.BUTTON_DRIVER_ID: _D.WINDOW_DRIVER_ID,
    pb.BUTTON_RUNNING_NUMBER: _D.WINDOW_RUNNING_NUMBER,
    pb.BUTTON_RBC_CONTACT: _D.WINDOW_RBC_CONTACT,
    pb.BUTTON_RADIO_NETWORK: _D.WINDOW_RADIO_NETWORK,
    pb.BUTTON_SR_DATA: _D.WINDOW_SR_DATA,
    pb.BUTTON_SET_VBC: _D.WINDOW_SET_VBC,
    pb.BUTTON_REMOVE_VBC: _D.WINDOW_REMOVE_VBC,
    pb.BUTTON_DATA_VIEW: _D.WINDOW_DATA_VIEW,
    pb.BUTTON_LANGUAGE: _D.WINDOW_LANGUAGE,
}
#: The buttons that work beside the data of a window (5.4.3.2 S1, S3).
_BESIDE = {
    _D.WINDOW_DRIVER_ID: (pb.BUTTON_SET_VBC, pb.BUTTON_REMOVE_VBC),
    _D.WINDOW_RBC_CONTACT: (pb.BUTTON_LAST_RBC, pb.BUTTON_SHORT_NUMBER, pb.BUTTON_RADIO_NETWORK),
}


class _View(IntakeView, Protocol):
    recorder: Recorder
    train_data_input: TrainDataInput
    national_data: NationalData
    entries: Entries


class Driver(Component[_View]):
    def connect(self) -> None:
        self.evc.modes.entered.subscribe(lambda mode, condition: self.enter(mode))
        self.evc.mission.entry_needed.subscribe(self.show)
        self.evc.train_data_input.validation_needed.subscribe(lambda: self.show(_D.WINDOW_TRAIN_DATA))

    def reset(self) -> None:
        #: The data entry window that is open.
        self.window = _D.WINDOW_NONE
        #: The driver has asked to see the supervision limits.
        self.limits_asked = False
        #: The same for the track kilometre (3.6.6.1), and for tunnel stopping areas (5.18.8.2).
        self.position_asked = self.tunnel_asked = False

    def enter(self, mode: str) -> None:
        self.limits_asked = False  # DMI 8.2.2.4.5
        if mode == "NP":
            self.position_asked = self.tunnel_asked = False
        buttons = self.parts.buttons
        if mode == "SB" or not any(w == self.window and mode in buttons[b] for b, w in _WINDOWS.items()):
            self.window = _D.WINDOW_NONE
        if mode not in buttons[pb.BUTTON_TRAIN_DATA]:
            self.evc.stm.abort_data_entry()

    def desk_closed(self) -> None:
        self.window = _D.WINDOW_NONE
        self.evc.stm.abort_data_entry()  # SUBSET-035 10.7.4.3.1

    def show(self, window: pb.Display.Window) -> None:
        self.window = window

    def update(self) -> None:
        evc = self.evc
        evc.national_data.update()
        if evc.mode != "SB" and not evc.position.still and self.needs_standstill():
            evc.brakes.demand("train data entry")

    def needs_standstill(self) -> bool:
        """3.18.3.3.1, 4.4.11.1.5.1, SUBSET-035 10.7.3.9"""
        return self.window in (_D.WINDOW_TRAIN_DATA, _D.WINDOW_SR_DATA) or self.evc.stm.in_data_entry

    def shown_window(self) -> pb.Display.Window:
        mission = self.evc.mission
        if window := self.evc.national_data.window():
            return window
        if self.window == _D.WINDOW_NONE and mission.starting and not mission.waiting():
            return _D.WINDOW_MAIN
        if self.window == _D.WINDOW_RBC_CONTACT and not self.evc.network.registered():
            return _D.WINDOW_RADIO_DATA
        return self.window

    def offer(self) -> pb.Display.Offer | None:
        evc = self.evc
        if evc.national_data.window():
            return evc.national_data.offer()
        if self.window == _D.WINDOW_RADIO_NETWORK:
            return _D.Offer(networks=evc.network.available())
        if self.window == _D.WINDOW_DATA_VIEW:
            return _D.Offer(views=evc.national_data.views())
        if self.window == _D.WINDOW_LANGUAGE:
            return _D.Offer(languages=LANGUAGES)
        return _D.Offer(stored=True) if evc.entries.stored(self.shown_window()) else None

    def close(self) -> None:
        """A window that was opened at S1 leads back there."""
        owed = self.evc.mission.starting and not self.evc.data.driver_valid
        self.window = _D.WINDOW_DRIVER_ID if owed else _D.WINDOW_NONE

    # Buttons. Each has a method `may_<name>` for its conditions beyond the mode.

    def enabled(self) -> list[pb.Button]:
        evc = self.evc
        if evc.national_data.window():
            return [*evc.national_data.buttons(), pb.BUTTON_ISOLATE]
        if self.window != _D.WINDOW_NONE:
            beside = [button for button in _BESIDE.get(self.window, ()) if self.works(button)]
            return [*beside, *[pb.BUTTON_CLOSE] * self.may_close(), pb.BUTTON_ISOLATE]
        if evc.mode == "SB" and (not evc.mission.starting or evc.mission.waiting()):
            return [pb.BUTTON_ISOLATE]
        buttons = [button for button in self.parts.buttons if self.works(button)]
        return buttons if evc.mode == "IS" else [*buttons, pb.BUTTON_ISOLATE]

    def works(self, button: pb.Button) -> bool:
        return (
            self.evc.mode in self.parts.buttons.get(button, ()) and getattr(self, f"may_{_NAMES[button]}")()
        )

    def may_geographical_position(self) -> bool:
        return self.evc.geography.reference is not None

    def may_tunnel_stopping_area(self) -> bool:
        return bool(self.evc.track_conditions.stored and self.evc.track_conditions.of(TUNNEL))

    def may_close(self) -> bool:
        """Start of mission cannot go on without a driver, a level and a running number."""
        evc = self.evc
        if self.window in (_D.WINDOW_SET_VBC, _D.WINDOW_REMOVE_VBC):
            return True
        if self.window == _D.WINDOW_TRAIN_DATA and evc.train_data_input.under_way:  # 5.17.2.2 S6
            return False
        owed = self.window == _D.WINDOW_RUNNING_NUMBER and not evc.data.running_number_valid
        return not evc.mission.starting or (
            evc.data.driver_valid and evc.level_valid and not (owed and evc.data.train_valid)
        )

    def rbc_allows(self) -> bool:
        """In levels 2 and 3: a session, and after a trip the RBC's leave to go on (5.11.2)."""
        evc = self.evc
        tripped = evc.mode == "PT" and (evc.mission.trip_exit is None or bool(evc.authority.stops))
        return evc.level_name not in RADIO_LEVELS or (evc.session.open and not tripped)

    def may_start(self) -> bool:
        evc = self.evc
        by_radio = evc.level_name in RADIO_LEVELS
        if evc.mode == "SR":
            return by_radio and evc.session.open and not evc.mission.started()
        if not (evc.position.still and evc.data.train_valid) or evc.mission.started():
            return False
        if evc.mode == "PT":
            return self.rbc_allows()
        return evc.data.running_number_valid

    def may_shunting(self) -> bool:
        return (
            self.evc.position.still and self.rbc_allows() and "shunting" not in self.evc.reports.repetitions
        )

    def may_exit_shunting(self) -> bool:
        return self.evc.position.still

    def may_continue_shunting(self) -> bool:
        return self.evc.train.passive_shunting

    def may_non_leading(self) -> bool:
        return self.evc.position.still and self.evc.train.non_leading

    def slow_enough_to_override(self) -> bool:
        return self.evc.position.speed_kmh <= self.evc.national.values.v_nvallowovtrp

    def may_override(self) -> bool:
        """5.8.2.1"""
        evc = self.evc
        return (
            self.slow_enough_to_override()
            and (evc.data.train_valid or evc.mode == "SH")
            and (evc.mode != "SB" or evc.level_name in RADIO_LEVELS)
        )

    def may_train_data(self) -> bool:
        return self.evc.position.still

    def may_level(self) -> bool:
        return self.evc.position.still

    def may_driver_id(self) -> bool:
        return self.evc.position.still or self.evc.national.values.m_nvderun

    def may_running_number(self) -> bool:
        return True

    def may_radio_network(self) -> bool:
        """After start of mission, only if the RBC cannot be called otherwise (3.18.4.3.3)."""
        evc = self.evc
        needed = evc.mission.starting or not (evc.data.rbc_valid and evc.network.registered())
        return needed and evc.position.still and evc.level_name in RADIO_LEVELS

    def may_rbc_contact(self) -> bool:
        return self.may_radio_network() and self.evc.network.registered()

    def may_short_number(self) -> bool:
        return self.may_rbc_contact()

    def may_last_rbc(self) -> bool:
        return self.may_rbc_contact() and self.evc.data.rbc is not None and not self.evc.data.rbc_valid

    def may_sr_data(self) -> bool:
        return self.evc.position.still

    def may_set_vbc(self) -> bool:
        return self.evc.position.still

    def may_remove_vbc(self) -> bool:
        return self.evc.position.still

    def may_adhesion(self) -> bool:
        return self.evc.national.values.q_nvdriver_adhes

    def may_data_view(self) -> bool:
        return True

    def may_language(self) -> bool:
        """DMI 11.2.4.4"""
        return self.evc.mode != "SB" or self.evc.position.still

    def may_speed_info(self) -> bool:
        return True

    def may_track_ahead_free(self) -> bool:
        return self.evc.track_ahead.asked()

    def may_train_integrity(self) -> bool:
        return self.evc.position.still and self.evc.data.train_valid and self.evc.session.open

    # Actions. One that is not possible now, or whose data is out of range, is ignored.

    def receive(self, action: pb.DriverInput) -> None:
        if not self.evc.dmi_lit():
            # Isolation alone needs neither a desk nor power (4.7.2).
            if action.press == pb.BUTTON_ISOLATE and self.evc.mode != "IS":
                self.press(action.press)
                self.evc.settle()
            return
        entries = self.evc.entries
        match action.WhichOneof("action"), self.window:
            case kind, _ if (
                self.evc.stm.in_data_entry and kind != "acknowledge" and action.press != pb.BUTTON_ISOLATE
            ):
                self.evc.national_data.receive(action)
            case "press", _ if action.press in self.enabled():
                self.press(action.press)
            case "acknowledge", _ if self.evc.acks.shown and action.acknowledge == self.evc.acks.token():
                self.acknowledge(self.evc.acks.shown)
            case "stm_button", _:
                self.evc.stm.dmi.button(self.clock.now, action.stm_button)
            case "slippery", _ if pb.BUTTON_ADHESION in self.enabled():
                self.evc.data.set_slippery(action.slippery)
                self.evc.recorder.additional_data()
            case "driver_id", _D.WINDOW_DRIVER_ID:
                self.enter_driver_id(action.driver_id)
            case "level", _D.WINDOW_LEVEL:
                self.enter_level(action.level)
            case "revalidate", _ if action.revalidate and (stored := entries.stored(self.shown_window())):
                self.receive(stored)
            case "radio_network", _D.WINDOW_RADIO_NETWORK if entries.radio_network(action.radio_network):
                self.window = _D.WINDOW_RBC_CONTACT
            case "sr_data", _D.WINDOW_SR_DATA if entries.sr_data(action.sr_data):
                self.close()
            case "set_vbc", _D.WINDOW_SET_VBC if entries.set_vbc(action.set_vbc):
                self.close()
            case "remove_vbc", _D.WINDOW_REMOVE_VBC if entries.remove_vbc(action.remove_vbc):
                self.close()
            case "language", _D.WINDOW_LANGUAGE if action.language in LANGUAGES:
                self.evc.data.set_language(action.language)
                self.evc.recorder.driver_action("select language")
                self.close()
            case "rbc_contact", _D.WINDOW_RBC_CONTACT if self.evc.network.registered():
                self.enter_rbc_contact(action.rbc_contact)
            case "train_data", _D.WINDOW_TRAIN_DATA:
                self.enter_train_data(action.train_data)
            case "running_number", _D.WINDOW_RUNNING_NUMBER | _D.WINDOW_DRIVER_ID:
                self.enter_running_number(action.running_number)
        self.evc.settle()

    def press(self, button: pb.Button) -> None:
        evc = self.evc
        evc.recorder.driver_action(_NAMES[button])
        self.window = _WINDOWS.get(button, _D.WINDOW_NONE)
        match button:
            case pb.BUTTON_START:
                evc.mission.start()
            case pb.BUTTON_TRAIN_DATA:
                evc.stm.train_data_entry_begun()
            case pb.BUTTON_DATA_VIEW:
                evc.stm.request_data_view(self.clock.now)
            case pb.BUTTON_CLOSE:
                self.close()
            case pb.BUTTON_LAST_RBC if evc.data.rbc:
                evc.recorder.rbc_chosen(LAST_RBC)
                evc.mission.rbc_chosen(evc.data.rbc)
            case pb.BUTTON_SHORT_NUMBER:
                evc.recorder.rbc_chosen(BY_SHORT_NUMBER)
                evc.mission.rbc_chosen(ANY_RBC)
            case pb.BUTTON_RADIO_NETWORK if not evc.network.available():
                self.close()
                evc.mission.registration_failed()
            case pb.BUTTON_LEVEL:
                evc.mission.ask_for_level()
            case pb.BUTTON_SHUNTING:
                evc.mission.select_shunting()
            case pb.BUTTON_EXIT_SHUNTING:
                evc.events.add("exit shunting selected")
            case pb.BUTTON_CONTINUE_SHUNTING:
                evc.shunting.select_continue()
            case pb.BUTTON_NON_LEADING:
                evc.events.add("non-leading selected")
            case pb.BUTTON_OVERRIDE:
                evc.override.select()
            case pb.BUTTON_TRACK_AHEAD_FREE:
                evc.track_ahead.confirm()
            case pb.BUTTON_TRAIN_INTEGRITY:
                evc.reports.confirm_integrity()
            case pb.BUTTON_SPEED_INFO:
                self.limits_asked = not self.limits_asked
                evc.recorder.driver_action("show limits" if self.limits_asked else "hide limits")
            case pb.BUTTON_GEOGRAPHICAL_POSITION:
                self.position_asked = not self.position_asked
                evc.recorder.driver_action("show position" if self.position_asked else "hide position")
            case pb.BUTTON_TUNNEL_STOPPING_AREA:
                self.tunnel_asked = not self.tunnel_asked
                evc.recorder.driver_action("show tunnel" if self.tunnel_asked else "hide tunnel")
            case pb.BUTTON_ISOLATE:
                evc.events.add("isolation selected")

    def acknowledge(self, request: Request) -> None:
        evc = self.evc
        evc.recorder.driver_action(request.name)
        evc.acks.remove(request)
        match request.kind:
            case "level":
                evc.levels.acknowledged(request)
            case "mode":
                evc.note_acknowledged(request.subject)
                evc.profiles.acknowledged(request.subject)
            case "brake":
                evc.brakes.release_acknowledged()
            case "text":
                evc.texts.acknowledged(request)
            case "stm":
                evc.stm.acknowledge()

    def enter_driver_id(self, text: str) -> None:
        data = self.evc.data
        if 0 < len(text) <= 16 and all(" " <= character <= "\xff" for character in text):
            first = not data.driver_valid
            data.set_driver(text)
            self.window = _D.WINDOW_NONE
            self.evc.mission.driver_identified(first=first)

    def enter_level(self, choice: pb.LevelChoice) -> None:
        evc = self.evc
        name = _LEVEL_NAMES.get(choice.level, "")
        level = Level(name, choice.nid_ntc if name == "LNTC" else None)
        if level in evc.levels.offered() and (evc.position.still or evc.mission.starting):
            self.window = _D.WINDOW_NONE
            evc.recorder.driver_action(f"select {name}")
            evc.levels.switch(level, None)
            evc.settle()
            evc.mission.level_entered()

    def enter_rbc_contact(self, entry: pb.RbcContact) -> None:
        if entry.nid_c < 2**10 and entry.nid_rbc < 2**14:
            self.window = _D.WINDOW_NONE
            self.evc.data.set_rbc(RbcContact(entry.nid_c, entry.nid_rbc, entry.nid_radio))
            self.evc.recorder.rbc_chosen(ENTERED)
            self.evc.mission.contact_rbc()

    def enter_train_data(self, train: pb.TrainData) -> None:
        evc = self.evc
        if plausible(train):
            self.window = _D.WINDOW_NONE
            evc.train_data_input.forget()
            evc.data.set_train(train)
            evc.recorder.driver_action("validate train data")
            evc.recorder.train_data()
            evc.stm.train_data_validated()
            evc.mission.train_data_entered()

    def enter_running_number(self, number: int) -> None:
        evc = self.evc
        if number < 10**8:
            first = not evc.data.running_number_valid
            if self.window == _D.WINDOW_RUNNING_NUMBER:
                self.window = _D.WINDOW_NONE
            stored = evc.data.running_number
            # The driver's input is a number, which cannot repeat the leading zeros of the stored one.
            evc.data.set_running_number(stored if stored and int(stored) == number else number)
            evc.recorder.additional_data()
            evc.mission.running_number_entered(first=first)
