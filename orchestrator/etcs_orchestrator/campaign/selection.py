"""Which runs of the chosen scenarios a campaign holds."""

import re
from collections.abc import Collection, Iterable, Sequence
from typing import TYPE_CHECKING, NamedTuple, Self

from etcs_orchestrator.text.errors import InputError, closest
from etcs_orchestrator.text.names import LEVELS, MODES

if TYPE_CHECKING:
    from etcs_orchestrator.scenario.catalogue import Scenario, Variant


class Shard(NamedTuple):
    number: int
    of: int

    @classmethod
    def parse(cls, text: str) -> Self:
        match = re.fullmatch(r"\s*([0-9]{1,4})\s*/\s*([0-9]{1,4})\s*", text)
        if not match or not 1 <= int(match[1]) <= int(match[2]):
            raise InputError(f"shard '{text}' is not I/N with I from 1 to N, such as 2/4")
        return cls(int(match[1]), int(match[2]))

    @property
    def share(self) -> slice:
        """Runs are dealt out like cards, so each shard gets its part of the long cases."""
        return slice(self.number - 1, None, self.of)

    def __str__(self) -> str:
        return f"{self.number}/{self.of}"


def _names(given: Iterable[str], known: Sequence[str], what: str) -> set[str]:
    names = set()
    for text in given:
        for word in text.split(","):
            name = word.strip().upper()
            if name not in known:
                raise InputError(
                    f"unknown {what} '{word}'{closest(word, known)}; {what}s are {' '.join(known)}"
                )
            names.add(name)
    return names


def choose(
    scenarios: Iterable["Scenario"],
    *,
    levels: Iterable[str] = (),
    modes: Iterable[str] = (),
    shard: str | None = None,
    only: Collection[str] | None = None,
) -> list["Variant"]:
    """The runs that pass every filter, in the order of the scenarios; `only` holds run ids."""
    in_levels, in_modes = _names(levels, LEVELS, "level"), _names(modes, (*MODES, "NP"), "mode")
    ids = None if only is None else set(only)
    variants = [
        variant
        for scenario in scenarios
        for variant in scenario.variants()
        if (not in_levels or variant.level in in_levels)
        and (not in_modes or variant.mode in in_modes)
        and (ids is None or variant.id in ids)
    ]
    if not variants:
        filters = [
            *([f"in level {' or '.join(sorted(in_levels))}"] if in_levels else []),
            *([f"in mode {' or '.join(sorted(in_modes))}"] if in_modes else []),
            *(["among the runs asked for"] if ids is not None else []),
        ]
        raise InputError(f"nothing selected: the cases have no run {' '.join(filters)}".rstrip())
    if shard is None:
        return variants
    if share := variants[Shard.parse(shard).share]:
        return share
    raise InputError(f"nothing selected: shard {shard} of only {len(variants)} runs is empty")
