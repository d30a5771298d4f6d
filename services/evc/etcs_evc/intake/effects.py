"""What accepted information does. Each kind that has an effect has a method of its name."""

from typing import Protocol

from etcs_evc.base.component import Component
from etcs_evc.base.data import RbcContact
from etcs_evc.base.units import SPECIAL_DISTANCE, from_bcd, group_ids, length_mm, scale_mm
from etcs_evc.intake.acceptance import Acceptance
from etcs_evc.intake.balises import Balises
from etcs_evc.intake.loops import Loops
from etcs_evc.position.location import Location
from etcs_evc.procedures import ProceduresView
from etcs_evc.stored.authority import read_authority
from etcs_evc.stored.messages import Item, Message

_LAST_KNOWN_RBC = 16383
_STOP = 0
_STOP_REJECTED = 3


class _View(ProceduresView, Protocol):
    acceptance: Acceptance
    balises: Balises
    loops: Loops


class Effects(Component[_View]):
    def connect(self) -> None:
        self.evc.acceptance.accepted.subscribe(self.apply)
        self.evc.acceptance.refused.subscribe(self.refuse)

    def apply(self, message: Message, item: Item) -> None:
        effect = getattr(self, item.kind, None)
        if effect and (item.infill is None or self.origin(message, item) is not None):
            effect(message, item)

    def refuse(self, item: Item) -> None:
        if item.kind in ("conditional_stop", "unconditional_stop"):
            self.evc.reports.answer_stop(item.body["NID_EM"], _STOP_REJECTED)

    def origin(self, message: Message, item: Item) -> Location | None:
        return message.origin_of(item, self.evc.linking)

    # General data

    def national_values(self, message: Message, item: Item) -> None:
        distance, origin = item.body["D_VALIDNV"], self.origin(message, item)
        values = self.evc.versions.complete_national_values(item.body)
        if distance == SPECIAL_DISTANCE or (origin is None and distance == 0):
            self.evc.national.store(values, message.sense, None)
        elif origin is not None:
            self.evc.national.store(values, message.sense, origin + distance * scale_mm(item.body))

    def version_order(self, message: Message, item: Item) -> None:
        self.evc.versions.order(item.body["M_VERSION"] >> 4)

    def cover_order(self, message: Message, item: Item) -> None:
        self.evc.balises.order_cover(item.body)

    def default_information(self, message: Message, item: Item) -> None:
        self.evc.notice_given.publish("trackside malfunction")

    def other_data(self, message: Message, item: Item) -> None:
        if message.fix and item.infill is None:
            if (nid_ntc := self.evc.stm.data.addressee(item.body)) is not None:
                self.evc.stm.level_ordered(nid_ntc, version_1=message.version == 1)
            self.evc.stm.airgap_data(item.body, message.fix.odometer)

    def text(self, message: Message, item: Item) -> None:
        self.evc.texts.store(item.body, self.origin(message, item))

    def running_number(self, message: Message, item: Item) -> None:
        if digits := from_bcd(item.body["NID_OPERATIONAL"]):
            self.evc.data.set_running_number(digits)

    def level_order(self, message: Message, item: Item) -> None:
        self.evc.levels.receive_order(message, item.body, self.origin(message, item))

    def conditional_level_order(self, message: Message, item: Item) -> None:
        self.evc.levels.receive_order(message, item.body, message.origin)

    def loop_marker(self, message: Message, item: Item) -> None:
        self.evc.loops.announce(message, item.body)

    # Track description

    def linking(self, message: Message, item: Item) -> None:
        if (origin := self.origin(message, item)) is not None:
            self.evc.linking.store(item.body, origin, message.nid_c, infill=item.infill is not None)

    def static_speed(self, message: Message, item: Item) -> None:
        if (origin := self.origin(message, item)) is not None:
            self.evc.track.store_static_speeds(item.body, origin)

    def gradient(self, message: Message, item: Item) -> None:
        if (origin := self.origin(message, item)) is not None:
            self.evc.track.store_gradients(item.body, origin)

    def axle_load_speed(self, message: Message, item: Item) -> None:
        if (origin := self.origin(message, item)) is not None:
            self.evc.track.store_axle_load_speeds(item.body, origin)

    def braking_distance(self, message: Message, item: Item) -> None:
        if (origin := self.origin(message, item)) is not None:
            self.evc.braking_distances.store(item.body, origin)

    def adhesion(self, message: Message, item: Item) -> None:
        if (origin := self.origin(message, item)) is not None:
            self.evc.track.store_adhesion(item.body, origin)

    def tsr(self, message: Message, item: Item) -> None:
        if (origin := self.origin(message, item)) is not None:
            self.evc.track.store_tsr(item.body, origin)

    def tsr_gradient(self, message: Message, item: Item) -> None:
        self.evc.track.store_tsr_gradient(item.body)

    def tsr_revocation(self, message: Message, item: Item) -> None:
        self.evc.track.revoke_tsr(item.body["NID_TSR"])

    def tsr_inhibition(self, message: Message, item: Item) -> None:
        self.evc.track.inhibit_tsrs(True)

    def reversing_area(self, message: Message, item: Item) -> None:
        if (origin := self.origin(message, item)) is not None:
            self.evc.reversing.store_area(item.body, origin)

    def reversing_supervision(self, message: Message, item: Item) -> None:
        self.evc.reversing.store_supervision(item.body)

    def track_condition(self, message: Message, item: Item) -> None:
        """Packets 40 and 69 are for functions outside ETCS, to which there is no interface."""
        origin, number = self.origin(message, item), item.body["NID_PACKET"]
        if origin is not None and number == 68:
            self.evc.track_conditions.store(item.body, origin, stopping=False)
        elif origin is not None and number == 39:
            self.evc.track_conditions.store_traction_change(item.body, origin)

    def stopping_condition(self, message: Message, item: Item) -> None:
        if (origin := self.origin(message, item)) is not None:
            self.evc.track_conditions.store(item.body, origin, stopping=True)

    def big_metal_masses(self, message: Message, item: Item) -> None:
        if (origin := self.origin(message, item)) is not None:
            self.evc.metal.store(item.body, origin)

    def level_crossing(self, message: Message, item: Item) -> None:
        if (origin := self.origin(message, item)) is not None:
            self.evc.crossings.store(item.body, origin)

    def route_suitability(self, message: Message, item: Item) -> None:
        if (origin := self.origin(message, item)) is not None:
            self.evc.suitability.store(item.body, origin)

    def geographical_position(self, message: Message, item: Item) -> None:
        self.evc.geography.store(item.body, message)

    def ls_marker(self, message: Message, item: Item) -> None:
        self.evc.lssma.mark()

    def lssma_on(self, message: Message, item: Item) -> None:
        self.evc.lssma.toggle_on(message, item.body["T_LSSMA"])

    def lssma_off(self, message: Message, item: Item) -> None:
        self.evc.lssma.toggle_off()

    # Authorities

    def authority(self, message: Message, item: Item) -> None:
        if (origin := self.origin(message, item)) is not None:
            self.evc.authority.accept(message, item, origin)

    def signal_speed(self, message: Message, item: Item) -> None:
        if item.body["V_MAIN"] == 0:
            self.evc.events.add("trip order")
        else:
            start = None if item.infill is None else self.origin(message, item)
            self.evc.track.store_signal_speed(5 * item.body["V_MAIN"], start)

    def repositioning(self, message: Message, item: Item) -> None:
        if message.origin is not None and message.fix and message.fix.repositions:
            self.evc.authority.reposition(message.origin, item.body["L_SECTION"] * scale_mm(item.body))

    def shortening_request(self, message: Message, item: Item) -> None:
        if message.origin is not None:
            proposed, profile = (
                read_authority(item.body, message.origin, message.at_ms),
                item.attached.get(80),
            )
            areas = self.evc.profiles.read(profile, message.origin) if profile else []
            granted = self.evc.targets.in_rear_of_indication(proposed, areas)
            if granted:
                self.evc.authority.accept(message, item, message.origin)
            self.evc.reports.queue(137 if granted else 138, {"T_TRAIN_2": message.stamp})

    def conditional_stop(self, message: Message, item: Item) -> None:
        if message.origin is None:
            self.refuse(item)
            return
        location = message.origin + item.body["D_EMERGENCYSTOP"] * scale_mm(item.body)
        if message.buffered_at is None:
            self.evc.authority.stop_at(item.body["NID_EM"], location)
        elif message.buffered_at <= location:  # 4.8.5.7
            self.evc.authority.accept_stop(item.body["NID_EM"], location)
        else:
            self.refuse(item)

    def unconditional_stop(self, message: Message, item: Item) -> None:
        self.evc.authority.stop_now(item.body["NID_EM"])

    def stop_revocation(self, message: Message, item: Item) -> None:
        self.evc.authority.revoke_stop(item.body["NID_EM"])

    def stop_if_in_sr(self, message: Message, item: Item) -> None:
        listed = message.fix and message.fix.nid in (self.evc.staff_responsible.groups or ())
        # In version 1 the list gives no leave to pass (6.6.2.2.1).
        if item.body["Q_SRSTOP"] == _STOP and (not listed or self.evc.versions.operated() == 1):
            self.evc.events.add("stop if in SR")

    def danger_for_shunting(self, message: Message, item: Item) -> None:
        if item.body["Q_ASPECT"] == _STOP:
            self.evc.events.add("stop if in SH")

    def stop_shunting(self, message: Message, item: Item) -> None:
        self.evc.shunting.set_stop_on_desk_opening(True)

    def sr_authorisation(self, message: Message, item: Item) -> None:
        listed = item.attached.get(63)
        groups = group_ids(listed["groups"], message.nid_c) if listed else None
        self.evc.staff_responsible.authorise(length_mm(item.body["D_SR"], scale_mm(item.body)), groups)
        self.evc.mission.sr_authorised()

    def shunting_authorised(self, message: Message, item: Item) -> None:
        if self.evc.reports.cancel("shunting"):
            self.evc.shunting.store_groups(item.attached.get(49), message.nid_c)
            self.evc.events.add("shunting granted")

    def shunting_refused(self, message: Message, item: Item) -> None:
        if self.evc.reports.cancel("shunting"):
            self.evc.notice_given.publish("SH refused")

    # Radio

    def session_order(self, message: Message, item: Item) -> None:
        evc, order = self.evc, item.body
        named = RbcContact(order["NID_C"], order["NID_RBC"], order["NID_RADIO"])
        last_known = named.nid_rbc == _LAST_KNOWN_RBC
        if evc.mode == "SL" and not order["Q_SLEEPSESSION"] and order["Q_RBC"]:
            return
        if not order["Q_RBC"]:
            if evc.second_session.involves(named.nid_c, named.nid_rbc):
                evc.second_session.terminate()
            elif last_known or message.medium == "rbc" or evc.session.involves(named.nid_c, named.nid_rbc):
                evc.session.terminate()
        elif evc.network.registered() and (contact := evc.data.rbc if last_known else named):  # 3.5.6.7
            evc.data.set_rbc(contact)
            if evc.mode not in ("SH", "PS"):
                evc.handover.contact(contact)

    def handover_order(self, message: Message, item: Item) -> None:
        if message.origin is not None:
            self.evc.handover.store(item.body, message.origin)

    def radio_infill_area(self, message: Message, item: Item) -> None:
        if message.origin is not None:
            self.evc.infill.store(item.body, message.origin)

    def riu_session(self, message: Message, item: Item) -> None:
        self.evc.infill.neighbour_order(item.body)

    def track_ahead_free(self, message: Message, item: Item) -> None:
        if message.origin is not None:
            self.evc.track_ahead.store(item.body, message.origin)

    def network_registration(self, message: Message, item: Item) -> None:
        self.evc.network.order(item.body["NID_MN"], in_use=self.evc.session.state != "idle")

    def system_version(self, message: Message, item: Item) -> None:
        self.evc.session.version_received(item.body["M_VERSION"])

    def session_initiation(self, message: Message, item: Item) -> None:
        self.evc.session.initiated_by_rbc()

    def termination_ack(self, message: Message, item: Item) -> None:
        self.evc.session.termination_acknowledged()

    def train_data_ack(self, message: Message, item: Item) -> None:
        self.evc.reports.train_data_acknowledged(item.body["T_TRAIN_2"])

    def ma_request_parameters(self, message: Message, item: Item) -> None:
        self.evc.ma_requests.set_parameters(item.body)

    def report_parameters(self, message: Message, item: Item) -> None:
        self.evc.reports.store_parameters(item.body, message.origin, message.sense)

    def free_to_border(self, message: Message, item: Item) -> None:
        self.evc.ma_requests.report_free_to_border(group_ids([item.body], message.nid_c)[0])

    def coordinate_system(self, message: Message, item: Item) -> None:
        if message.fix:
            self.evc.position.assign_coordinates(message.fix, nominal=bool(item.body["Q_ORIENTATION"]))

    def trip_exit(self, message: Message, item: Item) -> None:
        self.evc.mission.trip_exit_recognised(message)

    def position_confirmed(self, message: Message, item: Item) -> None:
        self.evc.mission.position_judged(confirmed=True)

    def train_accepted(self, message: Message, item: Item) -> None:
        self.evc.mission.position_judged(confirmed=False)

    def train_rejected(self, message: Message, item: Item) -> None:
        self.evc.mission.train_rejected()
