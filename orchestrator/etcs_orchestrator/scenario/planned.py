"""One run of a scenario, read in full and checked."""

from dataclasses import dataclass

from etcs_orchestrator.scenario.actions import Action
from etcs_orchestrator.scenario.checks import Check
from etcs_orchestrator.scenario.line import Line
from etcs_orchestrator.scenario.messages import packet_number
from etcs_orchestrator.scenario.schema import Body, Part, Start
from etcs_orchestrator.scenario.variants import Variant
from etcs_orchestrator.text.names import LEVELS, MODES, RADIO_LEVELS, STMS

_CALLS = (42, 131, 133, 143)  # The packets that order a session.


def _about_an_stm(check: Check) -> bool:
    connections = check.connection.model_dump(exclude_none=True) if check.connection else {}
    return bool(
        check.stm
        or check.stm_state
        or (check.dmi and check.dmi.objects)
        or connections.keys() - {"radio"}
        or (check.jru and check.jru.pattern.messages == [14])
        or (check.dmi and any(reason.startswith("ntc_") for reason in check.dmi.message))
    )


def _for_an_stm(action: Action) -> bool:
    return bool(action.stm or action.stm_order or action.national)


@dataclass(frozen=True)
class Plan:
    variant: Variant
    body: Body
    start: Start
    level: str  # Where the run starts: the combination, unless `start` says otherwise.
    mode: str
    srs: str = "3.4.0"
    differs_by_srs: bool = False
    radio_sessions: int = 2  # Those of the device that it is made for.
    differs_by_sessions: bool = False
    line: Line | None = None  # With one, the run is a journey.

    @property
    def under_test(self) -> str:
        return self.variant.scenario.under_test

    @property
    def parts(self) -> list[Part]:
        return [*self.body.steps, *self.body.control]

    @property
    def actions(self) -> list[Action]:
        return [*self.start.do, *(action for part in self.parts for action in part.do)]

    @property
    def checks(self) -> list[Check]:
        of_parts = (check for part in self.parts for check in part.checks)
        return [*self.start.check, *of_parts, *self.body.never, *self.body.always, *self.body.end]

    @property
    def radio_versions(self) -> tuple[float, ...]:
        """The system versions that a session may have in this run, the likeliest first."""
        announcing = any(
            (action.rbc and action.rbc.alter.number == 32)
            or (action.radio and action.radio.message in (32, None))
            for action in self.actions
        )
        first = (1,) if self.start.rbc_version in ("1.0", "1.1") else (2, 2.1)
        return tuple(dict.fromkeys((*first, 1, 2, 2.1))) if announcing else first

    @property
    def route(self) -> list[str]:
        """The levels that the start comes from, is in, and announces."""
        order = self.start.level_order
        return [level for level in (self.start.entered_from, self.level, order and order.to) if level]

    @property
    def levels(self) -> set[str]:
        expected = (level for check in self.body.end for level in check.level or () if level in LEVELS)
        return {*self.route, *expected}

    @property
    def modes(self) -> set[str]:
        chosen = (value for value in self.variant.alternatives.values() if value in MODES)
        return {self.mode, self.variant.mode, *chosen}

    @property
    def stms(self) -> int:
        named = [(action.stm or action).ntc for action in self.actions if _for_an_stm(action)]
        named += [*self.start.unpowered, *(name for linked in self.start.look_up.values() for name in linked)]
        used = max((STMS.index(name) + 1 for name in named), default=int(bool(self.start.stm)))
        return max(self.start.stms, min(2, self.route.count("LNTC")), used)

    @property
    def national_requests(self) -> list[str]:
        return list(dict.fromkeys(action.national.name for action in self.actions if action.national))

    @property
    def needs_stm(self) -> bool:
        """Whether the run is about STMs. Level NTC alone needs none (SUBSET-026 3.15.6.2)."""
        acts = any(
            _for_an_stm(action)
            or (action.power and action.power.device == "stm")
            or (action.link and action.link.interface == "PROF")
            for action in self.actions
        )
        looks = any(map(_about_an_stm, self.checks))
        return bool(self.start.stm or self.start.stms or self.start.look_up or acts or looks)

    @property
    def may_call(self) -> bool:
        """Whether the train can be told to call an RBC or an infill unit."""
        line = self.line or Line()
        groups = [*line.groups, *(action.balise for action in self.actions if action.balise)]
        packets = [one for group in groups for balise in (group, *group.telegrams) for one in balise.packets]
        return bool(
            self.start.session
            or line.radio
            or line.signals
            or self.levels & set(RADIO_LEVELS)
            or any(packet_number(packet)[0] in _CALLS for packet in packets)
            or any(action.radio or action.rbc for action in self.actions)
            or any(check.radio or check.session for check in self.checks)
        )

    @property
    def needs_loop(self) -> bool:
        on_line = bool(self.line and self.line.loops)
        return self.start.euroloop or on_line or any(action.loop for action in self.actions)

    @property
    def needs_radio_infill(self) -> bool:
        messages = (*(action.radio for action in self.actions), *(check.radio for check in self.checks))
        on_line = self.line.radio if self.line else []
        return any(message and message.riu for message in (*messages, *on_line))

    @property
    def needs_cold_movement_detector(self) -> bool:
        return any(action.power and action.power.cold_movement for action in self.actions)

    @property
    def needs_antenna_alarm(self) -> bool:
        return any(action.train and action.train.metal_mass for action in self.actions)

    @property
    def needs_train_data_input(self) -> bool:
        return any(action.train and action.train.HasField("train_data") for action in self.actions)

    @property
    def needs_brake(self) -> bool:
        """Whether a step expects the service brake, or what stands in for it."""
        return any(
            check.tiu and check.tiu.get("service_brake") == "applied"
            for part in self.parts
            for check in part.expect
        )

    @property
    def needs_service_brake(self) -> bool:
        """Whether the emergency brake cannot stand in for it in this run."""
        return self.needs_brake and (self.mode == "TR" or self.start.stm is not None)
