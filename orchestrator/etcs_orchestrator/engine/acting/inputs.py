"""Carries out the actions of a scenario."""

from etcs_orchestrator.engine.acting import connecting, driver, driving, national_data, pilot, trackside
from etcs_orchestrator.engine.acting.recipes import detours, mission, stm_bench
from etcs_orchestrator.engine.acting.wayside import Wayside
from etcs_orchestrator.engine.lab import Cause, Lab, Script
from etcs_orchestrator.scenario import messages
from etcs_orchestrator.scenario.actions import Action, BaliseGroup, LinkFault, RadioMessage, StmMessage
from etcs_proto.v1 import node_pb2 as pb


class Inputs:
    def __init__(self, lab: Lab) -> None:
        self._lab = lab
        self.wayside: Wayside | None = None
        self._sent: dict[int | None, BaliseGroup | RadioMessage] = {}
        self._unpowered = set(lab.plan.start.unpowered)  # The lab speaks for these.

    def perform(self, actions: list[Action], step: int | None = None) -> Script[Cause | None]:
        """The actions of one step are one cause. None if they turned out to change nothing."""
        whole = None
        for action in actions:
            if cause := (yield from self._perform(action, step)):
                whole = whole.then(cause) if whole else cause
        return whole

    def _perform(self, action: Action, step: int | None) -> Script[Cause | None]:
        lab, given = self._lab, getattr(action, action.kind)
        match action.kind:
            case "acknowledge":
                return (yield from driver.acknowledge(lab, given))
            case "press":
                return (yield from driver.press(lab, given))
            case "enter" if given.level.level == pb.LEVEL_LNTC and not given.level.HasField("nid_ntc"):
                level = pb.LevelChoice(level=pb.LEVEL_LNTC, nid_ntc=lab.profile.ntc(action.ntc))
                return (yield from driver.enter(lab, pb.DriverInput(level=level), by_hand=action.by_hand))
            case "enter":
                return (yield from driver.enter(lab, given, by_hand=action.by_hand))
            case "select_ntc":
                return (yield from national_data.select(lab, given))
            case "ntc_data":
                return (yield from national_data.give(lab, action.ntc, given))
            case "answer":
                return (yield from national_data.answer(lab, given))
            case "driver":
                return (yield from driver.act(lab, given, "the driver's input"))
            case "train":
                return (yield from driving.order(lab, given, "the change on the train"))
            case "isolate":
                isolated = pb.TrainOrder(isolated_ntc={"values": [lab.profile.ntc(ntc) for ntc in given]})
                return (yield from driving.order(lab, isolated, "the isolation input"))
            case "power":
                target = "evc" if given.device == "evc" and lab.device == "evc" else lab.stm(given.ntc)
                if target != "evc" and given.on:
                    self._unpowered.discard(given.ntc)
                # Not by the mode: a late record can still show the one from before the power went.
                if target == "evc" and given.on and not lab.seen.state("power"):
                    return (yield from mission.restart(lab, given.cold_movement))
                return (yield from mission.power(lab, target, given.on))
            case "networks":
                frame = pb.Frame(coverage=pb.Coverage(networks=given))
                return (yield from lab.send("evc", frame, "the change of radio networks"))
            case "drive" if lab.device != "evc":
                return (yield from stm_bench.drive(lab, given))
            case "position":
                assert self.wayside
                return (yield from self.wayside.reach(given))
            case "drive" if given.pass_:
                return (yield from pilot.pass_limit(lab, given.pass_))
            case "drive":
                return (yield from driving.drive(lab, given))
            case "balise" | "radio":
                return (yield from self._transmit(given, step))
            case "resend":
                return (yield from self._transmit(self._sent[given], None))
            case "loop":
                return (yield from trackside.enter_loop(lab, given))
            case "rbc":
                return (yield from trackside.order_rbc(lab, given))
            case "stm":
                return (yield from self._stm_message(given))
            case "stm_order":
                return (yield from self._tell_stm(action.ntc, pb.Frame(stm_order=given)))
            case "national":
                frame = pb.Frame(national=given.model_dump() | {"name": f"NAME_{given.name.upper()}"})
                if lab.device != "evc":
                    return (yield from lab.send(lab.device, frame, f"the national request '{given.name}'"))
                return (yield from self._tell_stm(action.ntc, frame))
            case "link":
                return (yield from self._link(given))
            case "procedure" if given in detours.WAYS:
                return (yield from detours.make_way(lab, given))
            case _:
                return (yield from mission.procedure(lab, given))

    def _transmit(self, message: BaliseGroup | RadioMessage, step: int | None) -> Script[Cause]:
        if isinstance(message, BaliseGroup):
            cause, self._sent[step] = yield from trackside.pass_group(self._lab, message)
        else:
            cause, self._sent[step] = yield from trackside.send_radio(self._lab, message)
        return cause

    def _stm_message(self, message: StmMessage) -> Script[Cause]:
        lab = self._lab
        data = messages.stm_message(message, trackside.setting(lab))
        if lab.device != "evc" or message.event or message.ntc in self._unpowered:
            return (yield from connecting.send(lab, message, data))
        send = pb.StmOrder.Send(function=f"FUNCTION_{message.function.upper()}", data=data)
        return (yield from self._tell_stm(message.ntc, pb.Frame(stm_order=pb.StmOrder(send=send))))

    def _tell_stm(self, ntc: str, frame: pb.Frame) -> Script[Cause]:
        lab = self._lab
        received = lab.seen.channels["stm_in"]
        before = len(received)
        cause = yield from lab.send(lab.stm(ntc), frame, "the order to the STM")
        if sent := received[before:]:
            return Cause.instant("the STM's message", cause.due_ms, [sight.seq for sight in sent])
        return cause

    def _link(self, fault: LinkFault) -> Script[Cause | None]:
        lab = self._lab
        losses = lab.board.links.arm(fault, lab.next_ms)
        if not (fault.cut or fault.restore):
            return None
        lab.board.inject(losses)
        yield lab.next_ms
        text = f"the {'cutting' if fault.cut else 'restoring'} of {fault.interface}"
        return Cause.instant(text, lab.now_ms, [loss.seq for loss in losses])
