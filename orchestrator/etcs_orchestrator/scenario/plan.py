"""Reads one run of a scenario in full, and checks it."""

from dataclasses import replace
from functools import lru_cache
from itertools import product

from etcs_orchestrator.scenario.definitions import resolved
from etcs_orchestrator.scenario.expand import Expansion
from etcs_orchestrator.scenario.included import detached, files_of
from etcs_orchestrator.scenario.line import Line, joined
from etcs_orchestrator.scenario.line_table import parse_table
from etcs_orchestrator.scenario.planned import Plan as Plan
from etcs_orchestrator.scenario.review import review
from etcs_orchestrator.scenario.schema import Body, Start
from etcs_orchestrator.scenario.shelf import DEFINITIONS, LINE
from etcs_orchestrator.scenario.variants import ScenarioFile, Variant
from etcs_orchestrator.text import yamlfile
from etcs_orchestrator.text.doubts import MAX_NOTICES, doubts
from etcs_orchestrator.text.errors import InputError
from etcs_orchestrator.text.mending import mended
from etcs_orchestrator.text.model import listed, load
from etcs_orchestrator.text.names import SYSTEM_VERSIONS
from etcs_orchestrator.text.notices import collected, notice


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
def _parsed(scenario: ScenarioFile) -> yamlfile.Document:
    with collected():  # Those of the scenario came with its head, and `_notices` has the others.
        document = yamlfile.parse(detached(scenario.text)[0], scenario.name)
        return resolved(document, files_of(scenario.text, scenario.header.include))


@lru_cache(maxsize=4)
def _included_line(name: str, text: str) -> tuple[Line, yamlfile.Document, list[str]]:
    with collected() as notices:
        document = (yamlfile.parse if name.lower().endswith(LINE) else parse_table)(text, name)
    return load(Line, document), document, notices[:MAX_NOTICES]


def _included_lines(scenario: ScenarioFile) -> list[tuple[Line, yamlfile.Document]]:
    files = files_of(scenario.text, scenario.header.include) if scenario.header.include else {}
    return [_included_line(*file)[:2] for file in files.items() if not file[0].lower().endswith(DEFINITIONS)]


@lru_cache(maxsize=16)
def _notices(scenario: ScenarioFile) -> list[str]:
    """About the user's files that it includes."""
    found = []
    for name, text in detached(scenario.text)[1].items() if scenario.header.include else ():
        if name in scenario.header.include:
            is_line = not name.lower().endswith(DEFINITIONS)
            found += _included_line(name, text)[2] if is_line else doubts(mended(text), name)
    return found


def plan(variant: Variant, *, reviewed: bool = False, srs: str = "3.4.0") -> Plan:
    """Raises InputError, with file and line, for whatever would keep the run from a sound verdict.

    `reviewed` says that this variant has been planned before, and skips the slower half of the checks.
    Otherwise the run is checked for every kind of device, though the plan is that for `srs`.
    """
    for told in () if reviewed else _notices(variant.scenario):
        notice(told)
    made = _plan(variant, reviewed, srs)
    if (made.differs_by_srs or made.differs_by_sessions) and not reviewed:
        for other in product(SYSTEM_VERSIONS, (1, 2) if made.differs_by_sessions else (2,)):
            if other != (srs, made.radio_sessions):
                _plan(variant, False, *other)
    return made


def for_srs(made: Plan, srs: str, radio_sessions: int = 2) -> Plan:
    """The same run for a device that follows this version, and holds that many sessions."""
    other_srs, other_sessions = made.srs != srs, made.radio_sessions != radio_sessions
    if (made.differs_by_srs and other_srs) or (made.differs_by_sessions and other_sessions):
        return _plan(made.variant, True, srs, radio_sessions)
    return replace(made, srs=srs, radio_sessions=radio_sessions)


def _plan(variant: Variant, reviewed: bool, srs: str, radio_sessions: int = 2) -> Plan:
    scenario = variant.scenario
    values = {"level": variant.level, "mode": variant.mode, **variant.alternatives}
    expansion = Expansion(_parsed(scenario), scenario.header, values, srs, radio_sessions)
    document = yamlfile.Document(scenario.name, expansion.body(), scenario.text)
    try:
        body = load(Body, document)
        start = _merged(body.start)
        level, mode = start.level or variant.level, start.mode or variant.mode
        by_srs, by_sessions = (name in expansion.differs_by for name in ("srs", "radio_sessions"))
        lines = _included_lines(scenario)
        written = (
            part for key, parts in document.data.items() if key.lower() == "line" for part in listed(parts)
        )
        own = zip(body.line, written, strict=True)
        lines += [(line, yamlfile.Document(scenario.name, data, scenario.text)) for line, data in own]
        line = joined([part for part, _ in lines])
        made = Plan(variant, body, start, level, mode, srs, by_srs, radio_sessions, by_sessions, line)
        if not reviewed:
            review(made, document, lines)
    except InputError as error:
        if len(scenario.variants()) == 1:
            raise
        raise InputError(f"{error} (in {variant.id})") from None
    return made
