"""The values and tables that an on-board works from."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from etcs_evc.base.values import FixedValues, NationalValues
from etcs_evc.tables import acceptance as filters
from etcs_evc.tables import dmi
from etcs_evc.tables import modes as by_modes
from etcs_evc.tables.modes import BrakeRule, Transition
from etcs_proto.v1 import node_pb2 as pb

Sets = Mapping[str, frozenset[str]]


@dataclass(frozen=True)
class Tables:
    fixed: FixedValues = field(default_factory=FixedValues)
    national_defaults: NationalValues = field(default_factory=NationalValues)

    # Modes and levels
    transitions: Mapping[str, tuple[Transition, ...]] = field(default_factory=by_modes.TRANSITIONS.copy)
    functions: Sets = field(default_factory=by_modes.FUNCTIONS.copy)
    report_triggers: Sets = field(default_factory=by_modes.REPORT_TRIGGERS.copy)
    mode_deletions: Sets = field(default_factory=by_modes.MODE_DELETIONS.copy)
    level_deletions: Sets = field(default_factory=by_modes.LEVEL_DELETIONS.copy)
    desk_deletions: tuple[str, ...] = by_modes.DESK_DELETIONS
    level_acks: frozenset[tuple[str, str]] = by_modes.LEVEL_ACKS
    brake_rules: Mapping[str, BrakeRule] = field(default_factory=by_modes.BRAKE_RULES.copy)

    # Acceptance of information
    packet_kinds: Mapping[int, str] = field(default_factory=filters.PACKETS.copy)
    packet_media: Mapping[int, frozenset[str]] = field(default_factory=filters.MEDIA.copy)
    message_kinds: Mapping[int, str] = field(default_factory=filters.MESSAGES.copy)
    by_level_from_track: filters.Table = field(default_factory=filters.BY_LEVEL_FROM_TRACK.copy)
    by_level_from_rbc: filters.Table = field(default_factory=filters.BY_LEVEL_FROM_RBC.copy)
    by_mode: filters.Table = field(default_factory=filters.BY_MODE.copy)

    # Driver and recorder
    shown: Sets = field(default_factory=dmi.SHOWN.copy)
    buttons: Mapping[pb.Button, frozenset[str]] = field(default_factory=dmi.BUTTONS.copy)
    symbols: Mapping[str, str] = field(default_factory=dmi.SYMBOLS.copy)
    driver_actions: Mapping[str, int] = field(default_factory=dmi.DRIVER_ACTIONS.copy)
    notices: Mapping[str, dmi.Notice] = field(default_factory=dmi.NOTICES.copy)
    trip_notices: Mapping[int, str] = field(default_factory=dmi.TRIP_NOTICES.copy)
