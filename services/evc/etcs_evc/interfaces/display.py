"""What the driver sees, speeds apart (4.7.2). A frame goes out only when its content has changed."""

from typing import Protocol

from etcs_evc.base.component import Component
from etcs_evc.base.units import Level
from etcs_evc.intake import IntakeView
from etcs_evc.interfaces.driver import Driver
from etcs_evc.interfaces.entries import LEVELS
from etcs_evc.interfaces.national_data import NationalData
from etcs_evc.interfaces.recorder import Recorder
from etcs_evc.interfaces.stm_gateway import StmGateway
from etcs_evc.interfaces.track_outputs import TrackOutputs
from etcs_proto.v1 import node_pb2 as pb


class _View(IntakeView, Protocol):
    recorder: Recorder
    national_data: NationalData
    driver: Driver
    stm_gateway: StmGateway
    track_outputs: TrackOutputs


class Display(Component[_View]):
    def connect(self) -> None:
        self.evc.notice_given.subscribe(self.notify)
        self.evc.modes.entered.subscribe(self.enter)

    def reset(self) -> None:
        self.sent = pb.Display()
        self.trip_reason = ""
        #: Status messages that go by themselves, with the instant at which they do.
        self.passing: dict[str, int] = {}
        self._signature: tuple[object, ...] = ()

    def enter(self, mode: str, condition: int) -> None:
        if mode != "PT":
            self.trip_reason = self.parts.trip_notices.get(condition, "") if mode == "TR" else ""
        if not self.lit():
            self.passing = {}

    def notify(self, notice: str) -> None:
        self.passing[notice] = self.clock.after(self.fixed.notice_ms)

    def shows(self, item: str) -> bool:
        return self.evc.mode in self.parts.shown[item]

    def lit(self) -> bool:
        return self.evc.dmi_lit()

    def announcement(self) -> Level | None:
        """The request to acknowledge a level takes the place of an announcement."""
        request = self.evc.acks.shown
        if (request and request.kind == "level") or not self.shows("level announcement"):
            return None
        return self.evc.levels.announced()

    def items(self) -> list[str]:
        """What is shown, by the keys of the table of symbols."""
        evc = self.evc
        announced = self.announcement()
        wanted = {
            evc.mode: True,
            evc.level_name: evc.level_valid and self.shows("level"),
            f"announce {announced.name}" if announced else "": True,
            evc.acks.shown.name if evc.acks.shown else "": True,
            "override": evc.override.running,
            "brake": evc.brakes.applied and self.shows("brake"),
            "slippery": (evc.data.slippery or evc.track.on_slippery_rail()) and self.shows("adhesion"),
            "reversing permitted": evc.reversing.permitted(),
            evc.infill.indication() or evc.session.indication(): True,
        }
        return [item for item, shown in wanted.items() if shown]

    def symbols(self) -> list[str]:
        table = self.parts.symbols
        return sorted(
            {table[item] for item in self.items() if item in table}.union(
                self.evc.track_outputs.shown.symbols
            )
        )

    def notices(self) -> list[str]:
        evc = self.evc
        notices = {self.trip_reason, *self.passing, *evc.track_outputs.shown.notices}
        notices.update(self.parts.brake_rules[reason].notice for reason in evc.brakes.demands)
        if evc.authority.stops and self.shows("emergency stop"):
            notices.add("emergency stop")
        if self.entering():
            notices.add(f"entering {evc.mode}")
        return sorted(notices - {""})

    def entering(self) -> bool:
        return self.evc.mode in ("FS", "OS") and not self.evc.track.describes_whole_train()

    def compose(self) -> pb.Display:
        evc = self.evc
        if not self.lit():
            return pb.Display()
        level, request, announced = evc.level, evc.acks.shown, self.announcement()
        window = evc.driver.shown_window()
        offered = evc.levels.offered() if window == pb.Display.WINDOW_LEVEL else []
        notices = [pb.StatusMessage(reason=self.parts.notices[n].reason, text=n) for n in self.notices()]
        return pb.Display(
            symbols=self.symbols(),
            level_ntc=level.ntc if level and evc.level_valid and self.shows("level") else None,
            announced_ntc=announced.ntc if announced else request.ntc if request else None,
            window=window,
            enabled=evc.driver.enabled(),
            offered_levels=[pb.LevelChoice(level=LEVELS[each.name], nid_ntc=each.ntc) for each in offered],
            messages=[*notices, *evc.stm_gateway.output.messages],
            texts=evc.texts.shown(),
            awaiting_ack=evc.acks.token(),
            offer=evc.driver.offer(),
            important_texts=evc.texts.important(),
            stm_objects=evc.stm_gateway.output.objects,
        )

    def signature(self) -> tuple[object, ...]:
        """All that movement or the passing of time can change on the display. It is cheap to compare."""
        evc = self.evc
        return (
            evc.mode,
            evc.level,
            evc.level_valid,
            evc.borders.order,
            evc.acks.shown,
            len(evc.acks.queue),
            evc.position.still,
            evc.driver.slow_enough_to_override(),
            evc.driver.window,
            evc.national_data.window(),
            evc.national.values,
            evc.override.running,
            evc.brakes.applied,
            tuple(evc.brakes.demands),
            tuple(self.passing),
            self.entering(),
            evc.network.registered(),
            evc.session.state,
            evc.session.indication(),
            evc.infill.in_use and evc.infill.indication(),
            evc.track_ahead.asked(),
            evc.ma_requests.reasons,
            evc.mission.starting and evc.mission.waiting(),
            evc.track.on_slippery_rail(),
            evc.track_outputs.shown,
            evc.texts.shown() if evc.texts.stored else None,
            tuple(evc.stm_gateway.output.messages),
            evc.stm_gateway.output.objects,
        )

    def update(self, *, stirred: bool) -> None:
        """`stirred` says that there was other input than odometry."""
        if self.passing:
            self.passing = {name: end for name, end in self.passing.items() if not self.clock.reached(end)}
        signature = self.signature()
        if stirred or signature != self._signature or self.evc.driver.window == pb.Display.WINDOW_LEVEL:
            self._signature = signature
            display = self.compose()
            if display != self.sent:
                self.send(display)

    def send(self, display: pb.Display) -> None:
        before, self.sent = self.sent, display
        self.evc.emit(pb.Frame(display=display))
        if display.symbols != before.symbols:
            self.evc.recorder.symbols(display.symbols)
        self.evc.recorder.notices(self.notices() if self.lit() else [])
