"""Everything that a kernel is built from. Swap a part with `dataclasses.replace`."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from etcs_evc.acceptance import Acceptance
from etcs_evc.acks import Acknowledgements
from etcs_evc.authority import Authority
from etcs_evc.balises import Balises
from etcs_evc.brakes import Brakes
from etcs_evc.contact import ContactSupervision
from etcs_evc.data import Data
from etcs_evc.display import Display
from etcs_evc.driver import Driver
from etcs_evc.effects import Effects
from etcs_evc.levels import Levels
from etcs_evc.linking import Linking
from etcs_evc.loops import Loops
from etcs_evc.ma_requests import MaRequests
from etcs_evc.mission import Mission
from etcs_evc.modes import Modes
from etcs_evc.override import Override
from etcs_evc.position import Position
from etcs_evc.profiles import Profiles
from etcs_evc.recorder import Recorder
from etcs_evc.reports import Reports
from etcs_evc.reversing import Reversing
from etcs_evc.session import Session
from etcs_evc.shunting import Shunting
from etcs_evc.staff_responsible import StaffResponsible
from etcs_evc.stm import StmControl
from etcs_evc.storage import Storage
from etcs_evc.supervision import Ceiling, Movement
from etcs_evc.tables import acceptance as filters
from etcs_evc.tables import dmi
from etcs_evc.tables import modes as by_modes
from etcs_evc.tables.conditions import Condition, conditions
from etcs_evc.tables.exceptions import Exceptions, level_exceptions, mode_exceptions
from etcs_evc.tables.modes import BrakeRule, Transition
from etcs_evc.texts import Texts
from etcs_evc.track import Track
from etcs_evc.values import FixedValues, National, NationalValues
from etcs_evc.versions import Versions
from etcs_proto.v1 import node_pb2 as pb

Sets = Mapping[str, frozenset[str]]


@dataclass(frozen=True)
class Parts:
    fixed: FixedValues = field(default_factory=FixedValues)
    national_defaults: NationalValues = field(default_factory=NationalValues)

    # Modes and levels
    transitions: Mapping[str, tuple[Transition, ...]] = field(default_factory=by_modes.TRANSITIONS.copy)
    conditions: Mapping[int, Condition] = field(default_factory=conditions)
    functions: Sets = field(default_factory=by_modes.FUNCTIONS.copy)
    report_triggers: Sets = field(default_factory=by_modes.REPORT_TRIGGERS.copy)
    mode_deletions: Sets = field(default_factory=by_modes.MODE_DELETIONS.copy)
    level_deletions: Sets = field(default_factory=by_modes.LEVEL_DELETIONS.copy)
    desk_deletions: tuple[str, ...] = by_modes.DESK_DELETIONS
    level_acks: frozenset[tuple[str, str]] = by_modes.LEVEL_ACKS
    brake_rules: Mapping[str, BrakeRule] = field(default_factory=by_modes.BRAKE_RULES.copy)

    # Acceptance of information
    packet_kinds: Mapping[int, str] = field(default_factory=filters.PACKETS.copy)
    message_kinds: Mapping[int, str] = field(default_factory=filters.MESSAGES.copy)
    by_level_from_track: filters.Table = field(default_factory=filters.BY_LEVEL_FROM_TRACK.copy)
    by_level_from_rbc: filters.Table = field(default_factory=filters.BY_LEVEL_FROM_RBC.copy)
    by_mode: filters.Table = field(default_factory=filters.BY_MODE.copy)
    level_exceptions: Exceptions = field(default_factory=level_exceptions)
    mode_exceptions: Exceptions = field(default_factory=mode_exceptions)

    # Driver and recorder
    shown: Sets = field(default_factory=dmi.SHOWN.copy)
    buttons: Mapping[pb.Button, frozenset[str]] = field(default_factory=dmi.BUTTONS.copy)
    symbols: Mapping[str, str] = field(default_factory=dmi.SYMBOLS.copy)
    driver_actions: Mapping[str, int] = field(default_factory=dmi.DRIVER_ACTIONS.copy)
    notices: Mapping[str, dmi.Notice] = field(default_factory=dmi.NOTICES.copy)
    trip_notices: Mapping[int, str] = field(default_factory=dmi.TRIP_NOTICES.copy)

    # Components, each under the name that it has in the kernel
    acceptance: type[Acceptance] = Acceptance
    acks: type[Acknowledgements] = Acknowledgements
    authority: type[Authority] = Authority
    balises: type[Balises] = Balises
    brakes: type[Brakes] = Brakes
    ceiling: type[Ceiling] = Ceiling
    contact: type[ContactSupervision] = ContactSupervision
    data: type[Data] = Data
    display: type[Display] = Display
    driver: type[Driver] = Driver
    effects: type[Effects] = Effects
    levels: type[Levels] = Levels
    linking: type[Linking] = Linking
    loops: type[Loops] = Loops
    ma_requests: type[MaRequests] = MaRequests
    mission: type[Mission] = Mission
    modes: type[Modes] = Modes
    movement: type[Movement] = Movement
    national: type[National] = National
    override: type[Override] = Override
    position: type[Position] = Position
    profiles: type[Profiles] = Profiles
    recorder: type[Recorder] = Recorder
    reports: type[Reports] = Reports
    reversing: type[Reversing] = Reversing
    session: type[Session] = Session
    shunting: type[Shunting] = Shunting
    staff_responsible: type[StaffResponsible] = StaffResponsible
    stm: type[StmControl] = StmControl
    storage: type[Storage] = Storage
    texts: type[Texts] = Texts
    track: type[Track] = Track
    versions: type[Versions] = Versions
