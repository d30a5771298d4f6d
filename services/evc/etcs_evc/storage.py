"""What becomes of stored data on entering a level or a mode (4.9, 4.10)."""

from etcs_evc.component import Component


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
        self.evc.shunting.groups = None

    def stop_shunting(self) -> None:
        self.evc.shunting.stop_on_desk_opening = False

    def staff_responsible(self) -> None:
        self.evc.staff_responsible.restart()

    def texts(self) -> None:
        self.evc.texts.clear()

    def radio_parameters(self) -> None:
        self.evc.reports.parameters = self.evc.ma_requests.parameters = None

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
