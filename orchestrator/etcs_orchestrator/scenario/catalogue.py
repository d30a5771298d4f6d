"""Finds scenarios: the shipped ones, and users' files."""

import os
import re
from collections.abc import Iterable, Sequence
from fnmatch import fnmatchcase
from functools import cache, lru_cache
from pathlib import Path

from etcs_orchestrator.scenario.header import Header
from etcs_orchestrator.scenario.included import attached, detached, files_of
from etcs_orchestrator.scenario.index import heads
from etcs_orchestrator.scenario.shelf import DEFINITIONS, LINE, shipped_folder
from etcs_orchestrator.scenario.variants import ScenarioFile
from etcs_orchestrator.scenario.variants import Variant as Variant
from etcs_orchestrator.text import yamlfile
from etcs_orchestrator.text.errors import InputError, closest
from etcs_orchestrator.text.model import load
from etcs_orchestrator.text.textfile import read_text
from etcs_orchestrator.text.words import natural_key

SUFFIXES = (".yaml", ".yml", ".json")
_BODY = ("define", "use", "start", "line", "steps", "never", "always", "end", "control", "unresolved")


class Scenario(ScenarioFile):
    """Only its head has been read; `validate` checks the rest."""

    @property
    def is_sequence(self) -> bool:
        """A whole test sequence, which takes too long to be run on every variant of a device."""
        return self.source.startswith("SUBSET-076-6-3")

    def validate(self) -> None:
        from etcs_orchestrator.scenario.plan import plan  # Listing needs none of this.

        for variant in self.variants():
            plan(variant)


def _header(text: str, name: str) -> Header:
    document = yamlfile.parse(detached(text)[0], name)
    if not isinstance(document.data, yamlfile.Mapping):
        raise document.error([], "a scenario is a mapping with id, title, combinations and steps")
    # Beside a `use`, any other key is one of its parameters.
    uses = "use" in map(str.lower, document.data)
    head = yamlfile.Mapping(
        (key, value)
        for key, value in document.data.items()
        if (key.lower() in Header.model_fields if uses else key.lower() not in _BODY)
    )
    head.lines = {key: line for key, line in document.data.lines.items() if key in head}
    if "steps" not in map(str.lower, document.data) and (odd := closest("steps", head)):
        key = odd.split("'")[1]
        raise document.error([key], f"unknown key '{key}' (closest: 'steps')")
    return load(Header, yamlfile.Document(name, head))


def parse_scenario(text: str, name: str) -> Scenario:
    """Reads no file: whatever the text includes must be the lab's, or attached to it."""
    header = _header(text, name)
    try:
        files_of(text, header.include)
    except ValueError as error:
        raise yamlfile.parse(detached(text)[0], name).error(["include"], str(error)) from None
    return Scenario(text, name, header)


def read_scenario(path: Path) -> Scenario:
    """A user's file, with the files that it includes."""
    header = _header(text := read_text(path), str(path))
    return Scenario(attached(text, path, header.include), str(path), header)


def _by_id(scenario: Scenario) -> list[str]:
    return natural_key(scenario.id)


def scenario_files(path: Path) -> list[Path]:
    """The file itself, or those in a folder, without the ones that editors keep beside them."""
    if not path.is_dir():
        return [path]
    found = [file for file in path.rglob("[!.~]*") if file.suffix.lower() in SUFFIXES and file.is_file()]
    found = [file for file in found if not file.name.lower().endswith((DEFINITIONS, LINE))]
    if not found:
        raise InputError(f"{path}: holds no scenario file ({', '.join(SUFFIXES)})")
    return sorted(found, key=lambda file: file.parts)  # Paths themselves sort otherwise on Windows.


@cache
def _shipped_files() -> dict[str, list[str]]:
    """By the file's name without its suffix."""
    found: dict[str, list[str]] = {}
    for folder, _, names in os.walk(shipped_folder()):
        for name in names:
            if name.endswith(".yaml") and not name.endswith((DEFINITIONS, LINE)) and name[0] not in ".~":
                found.setdefault(name.removesuffix(".yaml"), []).append(folder + os.sep + name)
    return found


def _read_head(path: str) -> tuple[str, Header]:
    text = read_text(Path(path))
    # Shipped files put their head first, so there is no need to parse any further.
    return text, _header(re.split(r"\n(?:define|use|start|line|steps):", text, maxsplit=1)[0], path)


@cache
def _shipped() -> list[Scenario]:
    paths = (path for paths in _shipped_files().values() for path in paths)
    return sorted((Scenario(text, path, head) for path, text, head in heads(paths, _read_head)), key=_by_id)


def builtin() -> list[Scenario]:
    return list(_shipped())


@lru_cache(maxsize=1024)
def shipped(case: str) -> Scenario | None:
    """The one of that id. Its file is named by the id, or by what follows the first dot."""
    case = case.lower()
    for stem in (case, case.partition(".")[2]):
        for path in _shipped_files().get(stem, ()):
            text, head = _read_head(path)
            if head.id == case:
                return Scenario(text, path, head)
    return None


def _read(path: Path) -> list[Scenario]:
    return sorted(map(read_scenario, scenario_files(path)), key=_by_id)


def _exists(item: str) -> bool:
    try:
        return bool(item) and Path(item).exists()
    except OSError:
        return False


def _matching(item: str, known: Sequence[Scenario], files: bool) -> list[Scenario]:
    pattern = item.strip().lower()
    found = [scenario for scenario in known if fnmatchcase(scenario.id.lower(), pattern)]
    if found:
        return found
    if files and item.lower().endswith(SUFFIXES):
        raise InputError(f"{item}: no such file")
    raise InputError(f"no case matches '{item:.100}'{closest(item[:100], [one.id for one in known])}")


def _distinct(scenarios: Iterable[Scenario]) -> list[Scenario]:
    by_id: dict[str, Scenario] = {}
    for scenario in scenarios:
        first = by_id.setdefault(scenario.id.lower(), scenario)
        if first.text != scenario.text:
            raise InputError(f"{scenario.name}: id '{scenario.id}' is also used by {first.name}")
    return list(by_id.values())


def select(
    what: Sequence[str], known: Sequence[Scenario] | None = None, *, files: bool = True
) -> list[Scenario]:
    """The scenarios that ids, globs, files and folders name; all the known ones for none."""
    found: list[Scenario] = []
    for item in what or ["*"]:
        if files and what and _exists(item):
            found += _read(Path(item))
        elif known is None and (named := shipped(item)):
            found.append(named)
        else:
            found += _matching(item, builtin() if known is None else known, files)
    return _distinct(found)
