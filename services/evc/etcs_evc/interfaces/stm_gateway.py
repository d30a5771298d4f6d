"""Shows the on-board's state to the STM control function, and hands its demands to their owners."""

from typing import Protocol

from etcs_evc.base.component import Component
from etcs_evc.intake import IntakeView
from etcs_evc.interfaces.recorder import Recorder
from etcs_evc.stm import OnboardView, StmOutput
from etcs_node import CYCLE_MS
from etcs_proto.v1 import node_pb2 as pb


class _View(IntakeView, Protocol):
    recorder: Recorder


class StmGateway(Component[_View]):
    def reset(self) -> None:
        #: An STM is installed or has been heard. Until then there is nothing to serve.
        self.in_use = bool(self.evc.config.installed_stms)
        self.output = StmOutput()

    def receive(self, prof: pb.Prof) -> None:
        self.in_use = True
        self.evc.stm.receive(self.clock.now, prof)

    def hand_over(self, output: StmOutput) -> None:
        self.output = output
        self.evc.brakes.set_stm_commands(output.commands)
        self.evc.ceiling.set_stm_speeds(output.max_speed_kmh, output.system_speed_kmh)

    def update(self, view: OnboardView) -> None:
        evc = self.evc
        output = evc.stm.step(self.clock.now, view)
        self.hand_over(output)
        for frame in output.frames:
            evc.emit(frame)
        for record in output.records:
            evc.recorder.stm_information(record)
        if output.due_ms is not None:
            self.clock.reached(max(output.due_ms, self.clock.now + 1))
        if output.override_requested and self.active("override"):
            evc.override.select()
            evc.settle()
            # The STMs hear of it in the next cycle.
            self.clock.after(CYCLE_MS)
        evc.acks.require("stm", "stm", evc.stm.awaiting_ack and evc.dmi_lit())

    def view(self) -> OnboardView:
        evc = self.evc
        data, level, order = evc.data, evc.level, evc.borders.order
        return OnboardView(
            evc.mode,
            level.name if level else None,
            level.ntc if level else None,
            evc.level_valid,
            evc.train,
            evc.position.reading,
            level_by_driver=evc.levels.by_driver,
            announced_level=order.level.name if order else None,
            announced_ntc=order.level.ntc if order else None,
            override=evc.override.running,
            national_values=evc.national.packet,
            train_data=data.train if data.train_valid else None,
            running_number=data.running_number,
            slippery=data.slippery or evc.track.on_slippery_rail(),
            language=data.language,
        )
