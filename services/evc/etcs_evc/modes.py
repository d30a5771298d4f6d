"""Mode transitions (4.6), and what becomes of stored data (4.9, 4.10)."""

from etcs_evc.component import Component
from etcs_evc.profiles import PROFILE_MODES
from etcs_evc.tables.conditions import Test

#: The conditions by which a mode profile imposes its mode without the driver's acknowledgement.
_IMPOSED = frozenset({34, 40, 51, 61, 71, 72, 73, 74})


class Modes(Component):
    def reset(self) -> None:
        self._rows: dict[tuple[str, bool], list[tuple[Test, str, int]]] = {}

    def row(self, mode: str, eventful: bool) -> list[tuple[Test, str, int]]:
        """The ways out of a mode, by priority."""
        row = self._rows.get((mode, eventful))
        if row is None:
            conditions = self.parts.conditions
            row = self._rows[mode, eventful] = [
                (conditions[number].holds, transition.target, number)
                for transition in sorted(self.parts.transitions[mode], key=lambda each: each.priority)
                for number in transition.conditions
                if eventful or not conditions[number].momentary
            ]
        return row

    def update(self) -> bool:
        """Make the transition that is due, if any."""
        evc = self.evc
        for holds, target, number in self.row(evc.mode, bool(evc.events or evc.acknowledged)):
            if holds(evc):
                self.enter(target, number)
                return True
        return False

    def enter(self, mode: str, condition: int) -> None:
        evc = self.evc
        old, evc.mode = evc.mode, mode
        evc.limits.enter(old, mode)
        evc.override.enter(mode)
        evc.storage.enter_mode(mode)
        imposed = condition in _IMPOSED and mode in PROFILE_MODES
        evc.acks.withdraw(lambda r: r.kind == "mode" and not (imposed and r.subject == mode))
        if not evc.levels.ack_possible():
            evc.levels.withdraw_requests()
        if imposed:
            evc.profiles.entered_unacknowledged(mode)
        evc.brakes.enter(mode)
        evc.movement.enter()
        evc.display.enter(mode, condition)
        evc.driver.enter(mode)
        evc.mission.enter(old, mode)


class Storage(Component):
    """Each method is a row of the deletion tables."""

    def enter_mode(self, mode: str) -> None:
        self.delete(*(data for data, modes in self.parts.mode_deletions.items() if mode in modes))

    def enter_level(self, level: str) -> None:
        self.delete(*(data for data, levels in self.parts.level_deletions.items() if level in levels))

    def delete(self, *rows: str) -> None:
        for row in rows:
            getattr(self, row)()

    def authority(self) -> None:
        self.evc.authority.ma = None

    def mode_profile(self) -> None:
        self.evc.profiles.areas = []

    def track_description(self) -> None:
        self.evc.track.forget_description()

    def linking(self) -> None:
        self.evc.linking.reset()

    def reversing(self) -> None:
        self.evc.reversing.reset()

    def level_order(self) -> None:
        self.evc.levels.forget_order()

    def held_level_order(self) -> None:
        self.evc.levels.held = None

    def emergency_stops(self) -> None:
        self.evc.authority.stops.clear()

    def temporary_speeds(self) -> None:
        self.evc.track.tsrs = []

    def tsr_inhibition(self) -> None:
        self.evc.track.tsr_inhibited = False

    def track_adhesion(self) -> None:
        self.evc.track.slippery = []

    def driver_adhesion(self) -> None:
        self.evc.data.slippery = False

    def shunting_list(self) -> None:
        self.evc.limits.shunting_list = None

    def stop_shunting(self) -> None:
        self.evc.limits.stop_shunting = False

    def staff_responsible(self) -> None:
        self.evc.limits.restart_sr()

    def texts(self) -> None:
        self.evc.texts.clear()

    def radio_parameters(self) -> None:
        self.evc.reports.forget_parameters()

    def pending_national_values(self) -> None:
        self.evc.national.pending = None

    def train_data(self) -> None:
        self.evc.data.forget_train()

    def train_data_validity(self) -> None:
        self.evc.data.train_valid = False

    def driver_data(self) -> None:
        self.evc.data.forget_driver()

    def driver_data_validity(self) -> None:
        self.evc.data.driver_valid = self.evc.data.running_number_valid = False

    def level_validity(self) -> None:
        self.evc.levels.valid = False

    def supported_levels(self) -> None:
        self.evc.levels.supported = ()

    def loop_marker(self) -> None:
        self.evc.loops.reset()

    def position_validity(self) -> None:
        self.evc.position.valid = False

    def rbc_contact(self) -> None:
        self.evc.data.rbc, self.evc.data.rbc_valid = None, False

    def rbc_contact_validity(self) -> None:
        self.evc.data.rbc_valid = False
