"""One run of a scenario, read in full and checked."""

from dataclasses import dataclass
from functools import lru_cache

from etcs_orchestrator import yamlfile
from etcs_orchestrator.errors import InputError
from etcs_orchestrator.model import load
from etcs_orchestrator.names import LEVELS, MODES
from etcs_orchestrator.scenario.catalogue import Variant
from etcs_orchestrator.scenario.expand import Expansion
from etcs_orchestrator.scenario.review import review
from etcs_orchestrator.scenario.schema import Body, Part, Start


@dataclass(frozen=True)
class Plan:
    variant: Variant
    body: Body
    start: Start
    level: str  # Where the run starts: the combination, unless `start` says otherwise.
    mode: str

    @property
    def under_test(self) -> str:
        return self.variant.scenario.under_test

    @property
    def parts(self) -> list[Part]:
        return [*self.body.steps, *self.body.control]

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
        actions = [*self.start.do, *(action for part in self.parts for action in part.do)]
        named = [(action.stm or action).ntc for action in actions if action.stm or action.stm_order]
        used = 2 if "Y" in named else int(bool(named or self.start.stm))
        return min(2, max(self.start.stms, self.route.count("LNTC"), used))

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


def _merged(entries: list[Start]) -> Start:
    start = Start()
    for entry in entries:
        for name in entry.model_fields_set:
            value, before = getattr(entry, name), getattr(start, name)
            if isinstance(value, list | dict):
                value = before + value if isinstance(value, list) else before | value
            setattr(start, name, value)
    return start


@lru_cache(maxsize=16)
def _parsed(text: str, name: str) -> yamlfile.Document:
    return yamlfile.parse(text, name)


def plan(variant: Variant, *, reviewed: bool = False) -> Plan:
    """Raises InputError, with file and line, for whatever would keep the run from a sound verdict.

    `reviewed` says that this variant has been planned before, and skips the slower half of the checks.
    """
    scenario = variant.scenario
    values = {"level": variant.level, "mode": variant.mode, **variant.alternatives}
    expanded = Expansion(_parsed(scenario.text, scenario.name), scenario.header, values).body()
    document = yamlfile.Document(scenario.name, expanded)
    try:
        body = load(Body, document)
        start = _merged(body.start)
        made = Plan(variant, body, start, start.level or variant.level, start.mode or variant.mode)
        if not reviewed:
            review(made, document)
    except InputError as error:
        if len(scenario.variants()) == 1:
            raise
        raise InputError(f"{error} (in {variant.id})") from None
    return made
