"""Everything that a kernel is built from. Swap a part with `dataclasses.replace`."""

from dataclasses import dataclass
from typing import Any

from etcs_evc.base.acks import Acknowledgements
from etcs_evc.base.data import Data
from etcs_evc.intake.acceptance import Acceptance
from etcs_evc.intake.balises import Balises
from etcs_evc.intake.effects import Effects
from etcs_evc.intake.exceptions import IntakeTables
from etcs_evc.intake.loops import Loops
from etcs_evc.interfaces.display import Display
from etcs_evc.interfaces.driver import Driver
from etcs_evc.interfaces.entries import Entries
from etcs_evc.interfaces.national_data import NationalData
from etcs_evc.interfaces.recorder import Recorder
from etcs_evc.interfaces.speedometer import Speedometer
from etcs_evc.interfaces.stm_gateway import StmGateway
from etcs_evc.interfaces.tiu import Tiu
from etcs_evc.interfaces.track_outputs import TrackOutputs
from etcs_evc.interfaces.train_data import TrainDataInput
from etcs_evc.position.linking import Linking
from etcs_evc.position.train import Position
from etcs_evc.procedures.levels import Levels
from etcs_evc.procedures.mission import Mission
from etcs_evc.procedures.modes import Modes
from etcs_evc.procedures.settlement import Settlement
from etcs_evc.procedures.storage import Storage
from etcs_evc.radio.contact import ContactSupervision
from etcs_evc.radio.handover import Handover
from etcs_evc.radio.infill import RadioInfill
from etcs_evc.radio.ma_requests import MaRequests
from etcs_evc.radio.network import Network
from etcs_evc.radio.reports import Reports
from etcs_evc.radio.session import Session
from etcs_evc.radio.track_ahead import TrackAheadFree
from etcs_evc.stm import StmControl
from etcs_evc.stored.authority import Authority
from etcs_evc.stored.borders import Borders
from etcs_evc.stored.braking_distances import BrakingDistances
from etcs_evc.stored.conditions import TrackConditions
from etcs_evc.stored.covers import Covers
from etcs_evc.stored.crossings import Crossings
from etcs_evc.stored.geography import Geography
from etcs_evc.stored.metal import MetalMasses
from etcs_evc.stored.national import National
from etcs_evc.stored.profiles import Profiles
from etcs_evc.stored.reversing import Reversing
from etcs_evc.stored.shunting import Shunting
from etcs_evc.stored.staff_responsible import StaffResponsible
from etcs_evc.stored.suitability import Suitability
from etcs_evc.stored.texts import Texts
from etcs_evc.stored.track import Track
from etcs_evc.stored.versions import Versions
from etcs_evc.supervision.approaches import Approaches
from etcs_evc.supervision.brakes import Brakes
from etcs_evc.supervision.ceiling import Ceiling
from etcs_evc.supervision.lssma import Lssma
from etcs_evc.supervision.movement import Movement
from etcs_evc.supervision.override import Override
from etcs_evc.supervision.targets import Targets

#: The order of the arguments in version 0.1. Any other part is given by name.
_BY_POSITION = (
    "fixed", "national_defaults", "transitions", "conditions", "functions", "report_triggers",
    "mode_deletions", "level_deletions", "desk_deletions", "level_acks", "brake_rules", "packet_kinds",
    "message_kinds", "by_level_from_track", "by_level_from_rbc", "by_mode", "level_exceptions",
    "mode_exceptions", "shown", "buttons", "symbols", "driver_actions", "notices", "trip_notices",
    "acceptance", "acks", "authority", "balises", "brakes", "ceiling", "contact", "data", "display", "driver",
    "effects", "levels", "linking", "loops", "ma_requests", "mission", "modes", "movement", "national",
    "override", "position", "profiles", "recorder", "reports", "reversing", "session", "shunting",
    "staff_responsible", "stm", "storage", "texts", "track", "versions",
)  # fmt: skip


class _ReleasedOrder(type):
    """The layers declare the fields in another order."""

    def __call__(cls, *values: Any, **named: Any) -> Any:
        if len(values) > len(_BY_POSITION):
            raise TypeError(f"Parts takes at most {len(_BY_POSITION)} arguments by position")
        return super().__call__(**dict(zip(_BY_POSITION, values, strict=False)), **named)


@dataclass(frozen=True)
class Parts(IntakeTables, metaclass=_ReleasedOrder):
    """The tables that it inherits, and the class of each component under its name in the kernel."""

    acceptance: type[Acceptance] = Acceptance
    acks: type[Acknowledgements] = Acknowledgements
    approaches: type[Approaches] = Approaches
    authority: type[Authority] = Authority
    balises: type[Balises] = Balises
    borders: type[Borders] = Borders
    brakes: type[Brakes] = Brakes
    braking_distances: type[BrakingDistances] = BrakingDistances
    ceiling: type[Ceiling] = Ceiling
    contact: type[ContactSupervision] = ContactSupervision
    covers: type[Covers] = Covers
    crossings: type[Crossings] = Crossings
    data: type[Data] = Data
    display: type[Display] = Display
    driver: type[Driver] = Driver
    effects: type[Effects] = Effects
    handover: type[Handover] = Handover
    infill: type[RadioInfill] = RadioInfill
    entries: type[Entries] = Entries
    geography: type[Geography] = Geography
    levels: type[Levels] = Levels
    linking: type[Linking] = Linking
    loops: type[Loops] = Loops
    lssma: type[Lssma] = Lssma
    ma_requests: type[MaRequests] = MaRequests
    metal: type[MetalMasses] = MetalMasses
    mission: type[Mission] = Mission
    modes: type[Modes] = Modes
    movement: type[Movement] = Movement
    national: type[National] = National
    national_data: type[NationalData] = NationalData
    network: type[Network] = Network
    override: type[Override] = Override
    position: type[Position] = Position
    profiles: type[Profiles] = Profiles
    recorder: type[Recorder] = Recorder
    reports: type[Reports] = Reports
    reversing: type[Reversing] = Reversing
    session: type[Session] = Session
    settlement: type[Settlement] = Settlement
    shunting: type[Shunting] = Shunting
    speedometer: type[Speedometer] = Speedometer
    staff_responsible: type[StaffResponsible] = StaffResponsible
    stm: type[StmControl] = StmControl
    stm_gateway: type[StmGateway] = StmGateway
    storage: type[Storage] = Storage
    suitability: type[Suitability] = Suitability
    targets: type[Targets] = Targets
    texts: type[Texts] = Texts
    tiu: type[Tiu] = Tiu
    track: type[Track] = Track
    track_ahead: type[TrackAheadFree] = TrackAheadFree
    train_data_input: type[TrainDataInput] = TrainDataInput
    track_conditions: type[TrackConditions] = TrackConditions
    track_outputs: type[TrackOutputs] = TrackOutputs
    versions: type[Versions] = Versions
