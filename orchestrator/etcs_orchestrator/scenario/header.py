"""The head of a scenario: what it is, and which runs it stands for."""

import math
import re
from collections.abc import Iterator
from itertools import product
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from etcs_orchestrator.scenario.included import included_name
from etcs_orchestrator.text.model import BadKey, Many, Model, Text
from etcs_orchestrator.text.names import SYSTEM_VERSIONS, Device, Level, SpecificationPart, StartMode

MAX_VARIANTS = 500
#: The keys of the device profile that `when` may ask about, with their values.
DEVICE_VARIABLES = {"srs": list(SYSTEM_VERSIONS), "radio_sessions": ["1", "2"]}

Values = dict[str, str]
Condition = dict[str, Many[Text]]


def _word(text: str) -> str:
    # These become parts of file names and URLs.
    if not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9._-]{0,63}", text := text.strip()):
        raise ValueError(f"'{text:.70}' must be 1 to 64 letters, digits, dots, dashes or underscores")
    return text


Word = Annotated[Text, AfterValidator(_word)]
Collection = Annotated[Text, AfterValidator(included_name)]


def holds(condition: Condition, values: Values) -> bool:
    """Whether each variable that the condition names has one of the values listed for it."""
    return all(
        values[name.lower()].lower() in [option.lower() for option in options]
        for name, options in condition.items()
    )


class Header(Model):
    format: Literal[1] = 1
    id: Word
    title: Text = Field(max_length=300)
    note: Text = ""
    source: Text = Field(default="", description="The document that the case is from, or `own`.")
    requirements: Many[Text] = []
    part: SpecificationPart | None = Field(
        default=None, description="The part of SUBSET-074-2 v3.1.0 that numbers its supplier delays."
    )
    include: Many[Collection] = Field(default=[], description="Files of definitions to `use`, and lines.")
    under_test: Device = "evc"
    combinations: dict[Level, Many[StartMode]] = Field(description="Modes by level; each pair is one run.")
    alternatives: dict[Word, Many[Word]] = Field(default={}, description="Variables; each value is one run.")
    exclude: Many[Condition] = Field(default=[], description="Values that do not go together.")

    @model_validator(mode="after")
    def _sound(self) -> Self:
        self.alternatives = {name.lower(): values for name, values in self.alternatives.items()}
        for name, values in (*self.combinations.items(), *self.alternatives.items()):
            key = "combinations" if name in self.combinations else "alternatives"
            if not values or len({value.lower() for value in values}) < len(values):
                raise BadKey(f"'{name}' must list at least one value, and none twice", key, name)
        for name in self.alternatives:
            if name in ("level", "mode") or not re.fullmatch("[a-z_]+", name):
                raise BadKey(f"'{name}' cannot name an alternative; try a plain word", "alternatives", name)
        if len(self.pairs()) * math.prod(map(len, self.alternatives.values())) > MAX_VARIANTS:
            raise BadKey(f"more than the limit of {MAX_VARIANTS} runs in one scenario", "alternatives")
        for index, condition in enumerate(self.exclude):
            self.check_condition(condition, "exclude", index)
        covered = {(values["level"], values["mode"]) for values in self.runs()}
        if not covered or len(covered) < len(self.pairs()):
            raise BadKey("every combination needs at least one run", "combinations")
        return self

    def pairs(self) -> list[tuple[str, str]]:
        return [(level, mode) for level, modes in self.combinations.items() for mode in modes]

    def runs(self) -> Iterator[Values]:
        for (level, mode), *chosen in product(self.pairs(), *self.alternatives.values()):
            values: dict[str, Any] = {"level": level, "mode": mode}
            values |= zip(self.alternatives, chosen, strict=True)
            if not any(holds(condition, values) for condition in self.exclude):
                yield values

    def check_condition(self, condition: Condition, *place: str | int, srs: bool = False) -> None:
        """A misspelt condition would silently drop a check, so it is refused. `srs` allows the device's."""
        modes = [mode for _, mode in self.pairs()]
        known = {"level": list(self.combinations), "mode": modes, **self.alternatives}
        if srs:
            known = known | {name: values for name, values in DEVICE_VARIABLES.items() if name not in known}
        for name, options in condition.items():
            if name.lower() not in known:
                raise BadKey(f"unknown variable '{name}' (one of {', '.join(known)})", *place, name)
            values = dict.fromkeys(known[name.lower()])
            for option in options or ["nothing"]:
                if option.lower() not in map(str.lower, values):
                    raise BadKey(f"'{name}' is never {option} here (it is {', '.join(values)})", *place, name)
