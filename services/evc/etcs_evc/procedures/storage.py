"""What becomes of stored data on entering a level or a mode, and on leaving NP (4.9 to 4.11)."""

from collections.abc import Callable
from typing import Protocol

from etcs_evc.base.component import Component
from etcs_evc.procedures.levels import Levels
from etcs_evc.radio import RadioView
from etcs_evc.tables.track_conditions import OTHERS, STOPPING, TRACTION_CHANGES
from etcs_proto.v1 import node_pb2 as pb


class _View(RadioView, Protocol):
    levels: Levels


class Storage(Component[_View]):
    """Each method is a row of the deletion tables, and asks the owner of the data to delete it."""

    def connect(self) -> None:
        self.evc.levels.switched.subscribe(self.enter_level)
        self.evc.session.ended.subscribe(self.tsr_inhibition)  # 3.11.5.14

    def reset(self) -> None:
        #: What the detector said at the last power-on.
        self.cold_movement = pb.Power.COLD_MOVEMENT_UNAVAILABLE
        #: Whether position, level and RBC contact were valid when the power went.
        self.were_valid = False, False, False
        #: How to delete the data that only the detector can revalidate.
        self.in_doubt: list[Callable[[], None]] = []

    def leave_no_power(self, cold_movement: pb.Power.ColdMovement) -> None:
        """4.11. What was in doubt before the power went stays so (4.11.1.3)."""
        evc, self.cold_movement = self.evc, cold_movement
        in_doubt, self.in_doubt = self.in_doubt, []
        if not self.stood_still():
            for delete in in_doubt:
                delete()
            return
        position, level, rbc = self.were_valid
        if position:
            evc.position.revalidate()
        if level and evc.level:
            evc.set_level(evc.level)
        if rbc and evc.data.rbc:
            evc.data.set_rbc(evc.data.rbc)

    def stood_still(self) -> bool:
        return self.cold_movement == pb.Power.COLD_MOVEMENT_NONE

    def enter_mode(self, mode: str) -> None:
        if mode == "NP":
            self.were_valid = self.evc.position.valid, self.evc.level_valid, self.evc.data.rbc_valid
        self.delete(*(data for data, modes in self.parts.mode_deletions.items() if mode in modes))

    def enter_level(self, level: str) -> None:
        self.delete(*(data for data, levels in self.parts.level_deletions.items() if level in levels))

    def delete(self, *rows: str) -> None:
        for row in rows:
            getattr(self, row)()

    def authority(self) -> None:
        self.evc.authority.forget()

    def mode_profile(self) -> None:
        self.evc.profiles.forget()

    def track_description(self) -> None:
        self.evc.track.forget_description()
        self.evc.braking_distances.reset()

    def linking(self) -> None:
        self.evc.linking.reset()

    def route_suitability(self) -> None:
        self.evc.suitability.reset()

    def level_crossings(self) -> None:
        self.evc.crossings.reset()

    def stopping_conditions(self) -> None:
        self.evc.track_conditions.forget(STOPPING)

    def track_conditions(self) -> None:
        self.evc.track_conditions.forget((*OTHERS, *TRACTION_CHANGES))

    def metal_masses(self) -> None:
        self.evc.metal.forget()

    def geographical_position(self) -> None:
        self.evc.geography.reset()

    def lssma_order(self) -> None:
        self.evc.lssma.toggle_off()

    def reversing(self) -> None:
        self.evc.reversing.reset()

    def level_order(self) -> None:
        self.evc.levels.forget_order()

    def held_level_order(self) -> None:
        self.evc.levels.forget_held()

    def emergency_stops(self) -> None:
        self.evc.authority.forget_stops()

    def temporary_speeds(self) -> None:
        self.evc.track.forget_tsrs()

    def tsr_inhibition(self) -> None:
        self.evc.track.inhibit_tsrs(False)

    def track_adhesion(self) -> None:
        self.evc.track.forget_adhesion()

    def driver_adhesion(self) -> None:
        self.evc.data.set_slippery(False)

    def shunting_list(self) -> None:
        self.evc.shunting.forget_groups()

    def stop_shunting(self) -> None:
        self.evc.shunting.set_stop_on_desk_opening(False)

    def staff_responsible(self) -> None:
        self.evc.staff_responsible.restart()

    def texts(self) -> None:
        self.evc.texts.clear()

    def radio_parameters(self) -> None:
        self.evc.reports.forget_parameters()
        self.evc.ma_requests.set_parameters(None)

    def handover_order(self) -> None:
        self.evc.handover.forget()

    def infill_area(self) -> None:
        self.evc.infill.forget()

    def track_ahead_request(self) -> None:
        self.evc.track_ahead.reset()

    def pending_national_values(self) -> None:
        self.evc.national.forget_pending()

    def train_data(self) -> None:
        self.evc.data.forget_train()

    def train_data_validity(self) -> None:
        self.evc.data.invalidate_train()

    def train_integrity(self) -> None:
        self.evc.reports.forget_integrity()

    def driver_data(self) -> None:
        self.evc.data.forget_driver()

    def driver_data_validity(self) -> None:
        self.evc.data.invalidate_driver()

    def level_validity(self) -> None:
        self.evc.invalidate_level()

    def supported_levels(self) -> None:
        self.in_doubt.append(self.evc.levels.forget_supported)

    def loop_marker(self) -> None:
        self.in_doubt.append(lambda: self.evc.track.mark_loop(None))

    def position_validity(self) -> None:
        self.evc.position.invalidate()

    def rbc_contact(self) -> None:
        self.evc.data.forget_rbc()

    def rbc_contact_validity(self) -> None:
        self.evc.data.invalidate_rbc()
