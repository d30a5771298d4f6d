"""Layer 3: what the trackside has told the train. Each part stores, replaces and deletes its own data."""

from typing import Protocol

from etcs_evc.position import PositionView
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


class StoredView(PositionView, Protocol):
    """The on-board up to this layer."""

    track: Track
    authority: Authority
    national: National
    braking_distances: BrakingDistances
    versions: Versions
    borders: Borders
    profiles: Profiles
    reversing: Reversing
    shunting: Shunting
    staff_responsible: StaffResponsible
    track_conditions: TrackConditions
    metal: MetalMasses
    crossings: Crossings
    suitability: Suitability
    geography: Geography
    texts: Texts
    covers: Covers
