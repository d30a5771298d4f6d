"""The scenarios that the service knows, shipped and stored, and the choice of a campaign's runs."""

import logging
import threading
from contextlib import suppress
from itertools import accumulate
from urllib.parse import quote

from etcs_orchestrator.campaign.runner import choose
from etcs_orchestrator.scenario.catalogue import Scenario, builtin, parse_scenario, select
from etcs_orchestrator.service.database import Database
from etcs_orchestrator.service.errors import Conflict, Damaged, Exists, NotFound
from etcs_orchestrator.service.limits import MAX_RUNS, MAX_STORED_SCENARIOS
from etcs_orchestrator.service.models import CampaignRequest, ScenarioText
from etcs_orchestrator.service.store import Order
from etcs_orchestrator.text.errors import InputError, closest
from etcs_orchestrator.text.textfile import decode_text

_log = logging.getLogger(__name__)


def location(scenario_id: str) -> str:
    return f"/v1/scenarios/{quote(scenario_id, safe='')}"


class Library:
    """Ids match whatever their letter case, so every key here and in the database is in lower case."""

    def __init__(self, database: Database) -> None:
        self._database = database
        self._builtin = {scenario.id.lower(): scenario for scenario in builtin()}
        self._builtin_by_text = {scenario.text: scenario for scenario in self._builtin.values()}
        self._stored: dict[str, Scenario] = {}
        self._mutex = threading.Lock()
        # With a damaged database the service still starts, to give out what can be read.
        with suppress(Damaged), database.reading() as sql:
            for case, text in sql.execute("SELECT id, text FROM scenarios"):
                try:
                    self._stored[case] = parse_scenario(text, case)
                except InputError as error:
                    _log.warning("A stored scenario is left out: %s", error)

    def _known(self) -> dict[str, Scenario]:
        """A stored scenario hides a shipped one of the same id, which only a later release can bring."""
        with self._mutex:
            return self._builtin | dict(sorted(self._stored.items()))

    def _describe(self, scenario: Scenario) -> ScenarioText:
        return ScenarioText(
            id=scenario.id,
            title=scenario.title,
            source=scenario.source,
            under_test=scenario.under_test,
            builtin=scenario is self._builtin.get(scenario.id.lower()),
            combinations=[f"{level}-{mode}" for level, mode in scenario.combinations],
            runs=len(scenario.variants()),
            text=scenario.text,
        )

    def describe_all(self) -> list[ScenarioText]:
        return [self._describe(scenario) for scenario in self._known().values()]

    def describe(self, case: str) -> ScenarioText:
        known = self._known()
        if case.lower() not in known:
            if self._database.damage:
                raise Damaged(self._database.damage)
            raise NotFound(f"there is no scenario '{case}'{closest(case[:200], known)}")
        return self._describe(known[case.lower()])

    def parse(self, text: str, name: str) -> Scenario:
        """Remote runs send the shipped scenarios along; those need no second reading."""
        return self._builtin_by_text.get(text) or parse_scenario(text, name)

    def _refuse_builtin(self, case: str) -> None:
        if case.lower() in self._builtin and case.lower() not in self._stored:
            raise Conflict(f"'{case}' is a built-in scenario and cannot be changed; give yours another id")

    def save(self, body: bytes, replacing: str | None) -> tuple[ScenarioText, bool]:
        """The scenario as stored, and whether it is new."""
        if replacing is not None:
            self._refuse_builtin(replacing)
        scenario = parse_scenario(decode_text(body, "scenario"), "scenario")
        key = scenario.id.lower()
        if replacing is not None and replacing.lower() != key:
            raise InputError(f"the scenario's id is '{scenario.id}', but the path says '{replacing}'")
        self._refuse_builtin(scenario.id)
        scenario.validate()
        with self._mutex:
            new = key not in self._stored
            if not new and replacing is None:
                raise Exists(f"scenario '{scenario.id}' exists; PUT replaces it", location(scenario.id))
            if new and len(self._stored) >= MAX_STORED_SCENARIOS:
                raise Conflict(f"the limit of {MAX_STORED_SCENARIOS} stored scenarios is reached")
            self._database.ensure_room()
            with self._database.writing() as sql:
                sql.execute("REPLACE INTO scenarios VALUES (?, ?)", (key, scenario.text))
            self._stored[key] = scenario
        return self._describe(scenario), new

    def delete(self, case: str) -> None:
        self._refuse_builtin(case)
        with self._mutex:
            with self._database.writing() as sql:
                if not sql.execute("DELETE FROM scenarios WHERE id = ?", (case.lower(),)).rowcount:
                    raise NotFound(f"there is no scenario '{case}'")
            self._stored.pop(case.lower(), None)

    def _sent(self, texts: list[str]) -> dict[str, Scenario]:
        sent: dict[str, Scenario] = {}
        runs = 0
        for index, text in enumerate(texts):
            name = f"scenarios[{index}]"
            scenario = self.parse(decode_text(text.encode(), name), name)
            if sent.setdefault(scenario.id.lower(), scenario).text != scenario.text:
                raise InputError(f"{name}: an earlier scenario has the id '{scenario.id}' too")
            _limit_runs(runs := runs + len(scenario.variants()))
        return sent

    def order(self, request: CampaignRequest) -> Order:
        """The runs that a request asks for, checked so that none can fail for a fault of its file."""
        sent = self._sent(request.scenarios)
        if sent and not request.select:
            scenarios = list(sent.values())
        else:
            scenarios = select(request.select, list((self._known() | sent).values()), files=False)
        for runs in accumulate(len(scenario.variants()) for scenario in scenarios):
            _limit_runs(runs)
        variants = choose(
            scenarios, levels=request.levels, modes=request.modes, only=set(request.runs) or None
        )
        run_ids = [variant.id for variant in variants]
        if unknown := set(request.runs).difference(run_ids):
            raise InputError(f"runs: the selection has no run '{min(unknown)}'")
        by_id = {scenario.id: scenario for scenario in scenarios}
        used = {variant.case: by_id[variant.case] for variant in variants}
        for case, scenario in used.items():
            if case.lower() in sent and scenario.text not in self._builtin_by_text:
                scenario.validate()
        texts = [scenario.text for scenario in used.values()]
        return Order(request.name, request.seed, run_ids, texts, request.operator, request.serial_number)


def _limit_runs(count: int) -> None:
    if count > MAX_RUNS:
        raise InputError(f"the selected cases hold more than the limit of {MAX_RUNS} runs for one campaign")
