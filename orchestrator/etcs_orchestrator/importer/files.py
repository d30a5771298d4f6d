"""Makes a draft into a valid scenario file, and writes such files without losing anyone's edits."""

import re
from dataclasses import dataclass
from pathlib import Path

from etcs_orchestrator.importer import layout
from etcs_orchestrator.importer.cells import Line
from etcs_orchestrator.importer.draft import Data, Draft, Item, Notice, one_or_all, unresolved
from etcs_orchestrator.scenario.catalogue import Variant, parse_scenario
from etcs_orchestrator.scenario.plan import plan
from etcs_orchestrator.text.errors import InputError
from etcs_orchestrator.text.textfile import read_text

SOURCE = "SUBSET-076-5-2"
_NEUTRAL_START = {"mode": "SB"}  # Exists in every level. A run with something unresolved never gets there.


@dataclass(frozen=True)
class Imported:
    id: str
    text: str
    runs: int
    unresolved: list[Notice]
    warnings: list[Notice]


def _exclusions(draft: Draft) -> list[Data]:
    """No transition leads to the level that the train is in, and no profile shows in its own mode."""
    found = []
    for variable, axis in (("to", "level"), ("from", "level"), ("profile", "mode")):
        options = draft.alternatives.get(variable, [])
        if len(options) > 1:
            own = [name for name in draft.values(f"${axis}") if name in options and name != "LNTC"]
            found += [{axis: name, variable: name} for name in own]
    return found


def _render(draft: Draft) -> tuple[str, list[Item | str]]:
    """The text, and for each of its lines the item or the key that it belongs to."""
    lines: list[str] = []
    owners: list[Item | str] = []

    def add(owner: Item | str, more: list[str]) -> None:
        lines.extend(more)
        owners.extend([owner] * len(more))

    add("head", [layout.comment(f"Imported from line {draft.case.line} of the document.")])
    add(
        "head",
        [layout.comment(f"Warning, line {line}: {text}") for line, text in sorted(set(draft.warnings))],
    )
    start = draft.start | ({"do": draft.set_up} if draft.set_up else {})
    start |= {"check": draft.start_checks} if draft.start_checks else {}
    head = {
        "id": draft.id,
        "title": draft.title,
        "source": SOURCE,
        "requirements": draft.requirements,
        "combinations": draft.combinations,
        "alternatives": draft.alternatives,
        "exclude": _exclusions(draft),
        "unresolved": draft.unresolved,
        "start": one_or_all([entry for entry in (start, *draft.start_by_mode) if entry]),
    }
    for key, value in head.items():
        add(key, layout.entry(key, value) if value else [])
    for key, items in (("steps", draft.steps), ("end", draft.end)):
        add("start", [f"{key}:"] if items else [])  # Without a `start`, its errors are put at `steps`.
        for item in items:
            add(item, layout.item(item.data))
    # An end condition that is not understood takes nothing from what the steps find.
    control = [*draft.control, *([{"unresolved": draft.unresolved_end}] if draft.unresolved_end else [])]
    for key, value in (("never", draft.never), ("always", draft.always), ("control", control)):
        add(key, layout.entry(key, value) if value else [])
    return "\n".join(lines) + "\n", owners


def _set_aside(draft: Draft, owner: Item | str, variant: Variant, why: str) -> bool:
    """Turns what the scenario format refuses into something unresolved. False if nothing is left to try."""
    here = Line(draft.case.line, f"the {owner} of this case")
    pair = {"level": variant.level, "mode": variant.mode}
    if isinstance(owner, Item) and "unresolved" not in owner.data:
        if owner in draft.end:
            draft.end.remove(owner)
            draft.unresolved_end.append(unresolved(owner.line, why))
        else:
            kept = {"step": owner.data["step"], "unresolved": [unresolved(owner.line, why)]}
            draft.steps[draft.steps.index(owner)] = Item(owner.line, kept)
            draft.never, draft.always = [], []
    elif owner in ("never", "always", "control") and getattr(draft, str(owner)):
        setattr(draft, str(owner), [])
        draft.keep(here, why)
    elif owner != "start" or draft.start == _NEUTRAL_START:
        return False
    elif (stand_in := {"when": pair, **_NEUTRAL_START}) not in draft.start_by_mode:
        # The fault may lie with this combination alone, and the others can still run.
        draft.start_by_mode.append(stand_in)
        draft.unresolved.append({"when": pair, **unresolved(here, why)})
    else:
        asked = " ".join(" ".join(layout.entry("start", draft.start | {"check": draft.start_checks})).split())
        draft.unresolved = [one for one in draft.unresolved if "when" not in one]
        draft.keep(Line(here.number, asked), why)
        draft.start, draft.start_checks, draft.start_by_mode = dict(_NEUTRAL_START), [], []
        draft.set_up = []
    return True


def finish(draft: Draft) -> Imported:
    name = f"{draft.id}.yaml"
    while True:
        text, owners = _render(draft)
        variants = parse_scenario(text, name).variants()
        try:
            for variant in variants:
                plan(variant)
        except InputError as error:
            found = re.fullmatch(rf"{re.escape(name)}:(\d+): (.*?)(?: \(in \S+\))?", str(error), re.DOTALL)
            if not found or not _set_aside(draft, owners[int(found[1]) - 1], variant, found[2]):
                raise InputError(f"line {draft.case.line}: cannot make a valid scenario: {error}") from None
            continue
        kept = [*draft.unresolved, *draft.unresolved_end]
        kept += [one for step in draft.steps for one in step.data.get("unresolved", ())]
        notices = sorted({Notice(one["line"], one["text"]) for one in kept})
        return Imported(draft.id, text, len(variants), notices, sorted(set(draft.warnings)))


def _differs(path: Path, text: str) -> bool:
    try:
        return path.exists() and read_text(path) != text
    except InputError:
        return True


def write(scenarios: list[Imported], folder: Path, *, force: bool = False) -> None:
    """Writes all or, if a file of another content is in the way, none."""
    files = {folder / f"{scenario.id}.yaml": scenario.text for scenario in scenarios}
    try:
        if not force and (taken := [path for path, text in files.items() if _differs(path, text)]):
            others = f" (and {len(taken) - 1} more)" if len(taken) > 1 else ""
            raise InputError(
                f"{taken[0]}{others} exists and differs; nothing was written. --force overwrites"
            )
        folder.mkdir(parents=True, exist_ok=True)
        for path, text in files.items():
            # By way of a second file, so that a full disk leaves the old one whole.
            partial = path.with_suffix(".partial")
            try:
                partial.write_text(text, encoding="utf-8", newline="\n")
                partial.replace(path)
            finally:
                partial.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{error.filename or folder}: cannot write: {error.strerror}") from None
