"""The speeds, distance, status and sounds that the driver is given (4.7.2), and their records."""

from typing import NamedTuple, Protocol

from etcs_evc.base.component import Component
from etcs_evc.intake import IntakeView
from etcs_evc.interfaces.driver import Driver
from etcs_evc.interfaces.recorder import Recorder
from etcs_evc.interfaces.track_outputs import Figures, TrackOutputs
from etcs_evc.stored.track import NO_LIMIT
from etcs_proto.v1 import node_pb2 as pb

_S = pb.Speedometer
_MONITORING = {"CSM": _S.MONITORING_CEILING, "TSM": _S.MONITORING_TARGET, "RSM": _S.MONITORING_RELEASE}
#: In the order of their bits in DMI_SOUND_STATUS.
_SOUNDS = ("sound_info", "sound_overspeed", "sound_warning")
_LONGEST_M = 32760


class Supervision(NamedTuple):
    """Named as in the Speedometer frame. What is not shown is None."""

    monitoring: pb.Speedometer.Monitoring = _S.MONITORING_CEILING
    status: pb.Speedometer.Status = _S.STATUS_NORMAL
    permitted_kmh: int | None = None
    sbi_kmh: int | None = None
    target_kmh: int | None = None
    target_distance_m: int | None = None
    release_kmh: int | None = None


_NOTHING, _NO_FIGURES = Supervision(), Figures()
_FIELDS = ("speed_kmh", *Supervision._fields, *Figures._fields)


class _View(IntakeView, Protocol):
    recorder: Recorder
    driver: Driver
    track_outputs: TrackOutputs


class Speedometer(Component[_View]):
    def reset(self) -> None:
        self.speed_kmh: int | None = None
        self.shown = _NOTHING
        self.figures = _NO_FIGURES
        #: The sounds that are playing, with the instant at which each ends.
        self.playing: dict[str, int] = {}
        self._inputs: tuple[object, ...] = ()

    def shows(self, item: str) -> bool:
        evc, shown = self.evc, self.parts.shown
        return evc.mode in shown[item] and (
            evc.driver.limits_asked or evc.mode not in shown["limits on request"]
        )

    def speed(self, item: str, kmh: float | None) -> int | None:
        return round(kmh) if kmh is not None and kmh < NO_LIMIT and self.shows(item) else None

    def distance(self) -> int | None:
        evc = self.evc
        metres = evc.reversing.remaining_m() if evc.mode == "RV" else evc.ceiling.indications.target_distance
        if metres is None or not self.shows("target distance"):
            return None
        return min(10 * round(metres / 10), _LONGEST_M)  # DMI 8.2.2.2.6

    def compose(self) -> Supervision:
        ceiling = self.evc.ceiling
        given = ceiling.indications
        return Supervision(
            _S.MONITORING_PRE_INDICATION if given.pre_indication else _MONITORING[ceiling.state.kind],
            ceiling.status,
            self.speed("permitted speed", given.permitted),
            self.speed("SBI speed", given.sbi),
            self.speed("target speed", given.target_speed),
            self.distance(),
            self.speed("release speed", given.release_speed),
        )

    def sounds(self, before: Supervision, now: Supervision) -> dict[str, int]:
        """DMI 7.2.3.3, 7.3.1.2, 7.4.3.3, 7.4.4.3"""
        playing = {name: end for name, end in self.playing.items() if not self.clock.reached(end)}
        announced = (
            before.monitoring == _S.MONITORING_CEILING or now.monitoring == _S.MONITORING_PRE_INDICATION
        )
        if now.monitoring != before.monitoring and announced:
            playing["sound_info"] = self.clock.after(self.fixed.sound_ms)
        if now.status == _S.STATUS_OVERSPEED != before.status and now.monitoring == _S.MONITORING_TARGET:
            playing["sound_overspeed"] = self.clock.after(self.fixed.sound_ms)
        if now.status == _S.STATUS_WARNING:
            playing["sound_warning"] = self.clock.now  # It lasts only while it is renewed.
        return playing

    def update(self) -> None:
        evc, before = self.evc, self.shown
        lit = evc.desk_open and evc.mode in self.parts.shown["speed"]
        speed = round(evc.position.speed_kmh) if lit else None
        figures = evc.track_outputs.figures if lit else _NO_FIGURES
        inputs = speed, figures, evc.mode, evc.driver.limits_asked, evc.ceiling.state, evc.ceiling.indications
        if inputs == self._inputs and not self.playing and evc.mode != "RV":
            return
        self._inputs = inputs
        now = self.compose() if lit else _NOTHING
        playing = self.sounds(before, now) if lit else {}
        if not (playing or self.playing) and (speed, now, figures) == (self.speed_kmh, before, self.figures):
            return
        started = playing.keys() - self.playing.keys()
        changed = speed != self.speed_kmh or now != before or playing.keys() != self.playing.keys()
        changed = changed or figures != self.figures
        self.speed_kmh, self.shown, self.playing, self.figures = speed, now, playing, figures
        if changed:
            frame = pb.Frame()
            meter = frame.speedometer
            for name, value in zip(_FIELDS, (speed, *now, *figures), strict=True):
                if value is not None:
                    setattr(meter, name, value)
            for name in playing:
                setattr(meter, name, True)
            evc.emit(frame)
            if now != before:
                evc.recorder.monitoring(meter)
        if started:
            evc.recorder.sounds(sum(1 << bit for bit, name in enumerate(_SOUNDS) if name in playing))
