"""All that the standing rules ask about a run. Its other parts are in `interfaces`, `status` and `inputs`."""

from collections.abc import Sequence
from functools import cached_property

from etcs_orchestrator.engine.watching.story.inputs import Inputs
from etcs_orchestrator.engine.watching.story.timeline import between
from etcs_orchestrator.engine.watching.story.tolerances import (
    CAB_B_MM,
    CLOCK_MS,
    SKEW_MS,
    STILL_MM_S,
    distance_error_mm,
    widest_doubt_mm,
)
from etcs_orchestrator.engine.watching.story.trackside import SPECIAL_DISTANCE, Heard, Passage


class Story(Inputs):
    """Adds where the train was on the track.

    It is made when the run has ended, so that a rule can look forward as well as back.
    """

    def _surely_read(self, passage: Passage) -> bool:
        """Whether a device has no ground to pass over a group (3.4.4.4, 3.14.3.6, 3.15.9, 3.16.2)."""
        from_ms, to_ms = passage.t_ms - SKEW_MS, passage.end_ms
        low, high = self.path.speed_range(passage.t_ms, to_ms)
        has_cab = "none" not in self.cab.during(from_ms, to_ms)  # 4.8.4 [2]
        forward = has_cab and self.senses(from_ms, to_ms) == {1 if low > 0 else -1 if high < 0 else 0}
        covered = self.track.heard((6,), to_ms) or self.entries("set_vbc", to_ms)
        return (
            passage.sound and forward and not covered and not self.track.heard((5,), passage.t_ms - 1)
            and self.is_working(passage.t_ms) and not self.may_be(self.mode, ("PT", "RV"), to_ms)
            and self.seen.odometry_spoilt_ms > to_ms
        )  # fmt: skip

    @cached_property
    def sure_lrbgs(self) -> Sequence[Passage]:
        return self.keep(one for one in self.track.passages if one.linked and self._surely_read(one))

    def values_surely_taken(self, t_ms: int) -> bool:
        """Whether the last national values are in force: given for now, and with no other country since."""
        packets = self.track.heard((3,), t_ms)
        passages = between(self.track.passages, 0, t_ms)
        source = next(
            (one for one in self.sure_lrbgs if packets and one.t_ms <= packets[-1].t_ms <= one.end_ms), None
        )
        if source is None or source.end_ms > t_ms:
            return False
        values = packets[-1].packet
        countries = {one["NID_C"] for one in values["countries"]}
        for_this_way = values["Q_DIR"] == 2 or self.senses(source.t_ms, source.end_ms) == {
            source.nominal * (1 if values["Q_DIR"] else -1)
        }
        return (
            values["D_VALIDNV"] == SPECIAL_DISTANCE
            and for_this_way
            and all(one.nid >> 14 in countries for one in passages)
        )

    def may_stand(self, t_ms: int) -> bool:
        return self.path.pace_range(t_ms - SKEW_MS, t_ms + CLOCK_MS)[0] <= STILL_MM_S

    def senses(self, from_ms: int, to_ms: int) -> set[int]:
        """Which way the train can have faced: 1 for cab A, -1 for cab B."""
        cabs = self.cab.during(from_ms, to_ms)
        if cabs[0] == "none":  # It faces as it did last (3.6.1.5), if a device can know that.
            earlier = (
                cab for cab in reversed(self.cab.during(self.power_on_ms(to_ms), from_ms)) if cab != "none"
            )
            cabs = [*cabs, *next(([cab] for cab in earlier), ["a", "b"])]
        return {1 if cab == "a" else -1 for cab in cabs if cab != "none"}

    def front_mm(self, sense: int) -> tuple[int, int]:
        """How far the front end is ahead of the antenna, and by how much the lab may be wrong about that."""
        offset_b = self.profile.antenna_offset_b
        if sense > 0 or offset_b is None:
            return self.profile.antenna_offset, 0 if sense > 0 else CAB_B_MM
        return offset_b, 0

    def may_reach(self, heard: Heard, distance_mm: int, t_ms: int, *, safe: bool = False) -> bool:
        """Whether the estimated or the max safe front end can have got that far from a packet's reference."""
        if heard.origin_mm is None or self.seen.odometry_spoilt_ms <= t_ms:
            return True
        low, high = self.path.antenna_range(heard.t_ms, t_ms + CLOCK_MS)
        reach = max(high - heard.origin_mm, heard.origin_mm - low) + heard.shift_mm
        reach += widest_doubt_mm(reach) if safe else distance_error_mm(reach)
        reach += max(sum(self.front_mm(sense)) for sense in self.senses(heard.t_ms, t_ms))
        # Linking moves stored locations by as much as a group is off its announced place (3.6.4.3).
        reach += max(self.track.accuracies_mm(t_ms)) * (safe + 2 * bool(self.track.heard((5,), t_ms)))
        return reach >= distance_mm
