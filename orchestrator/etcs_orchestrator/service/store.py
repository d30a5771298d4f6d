"""Campaigns and their runs, in the database, with their traces in files beside it."""

import json
import shutil
import uuid
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, get_args

from etcs_orchestrator.engine.carrying.log import log_beside
from etcs_orchestrator.results import CampaignResult, RunResult, State, Verdict
from etcs_orchestrator.results.causes import name_causes
from etcs_orchestrator.service.database import RESERVE_BYTES, Database
from etcs_orchestrator.service.errors import Conflict, NotFound, QueueFull, StorageError
from etcs_orchestrator.service.limits import MAX_QUEUED
from etcs_orchestrator.service.models import (
    UNFINISHED,
    Campaign,
    CampaignPage,
    CampaignSummary,
    Cause,
    Progress,
)


@dataclass(frozen=True)
class Order:
    """What a campaign is to run. It holds the scenarios' text, so later edits do not reach it."""

    name: str
    seed: int
    run_ids: Sequence[str]
    scenarios: Sequence[str]


@dataclass(frozen=True)
class Job:
    """A campaign that is due, and what an earlier server has done of it."""

    id: str
    order: Order
    done: frozenset[str]
    header: CampaignResult
    bench_digest: str | None
    idle_starts: int  # Starts since a run last ended.


class Store:
    def __init__(self, database: Database, folder: Path) -> None:
        self._database = database
        self._folder = folder
        # Interruptions that the disk had no room for. After a restart these campaigns resume.
        self._unsaved: dict[str, dict[str, str]] = {}

    def traces(self, campaign: str) -> Path:
        return self._folder / "campaigns" / campaign

    def make_traces_folder(self, campaign: str) -> Path:
        try:
            self.traces(campaign).mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise self._database.out_of_space(str(error.strerror)) from None
        return self.traces(campaign)

    def _row(self, campaign: str) -> dict[str, Any]:
        with self._database.reading() as sql:
            row = sql.execute("SELECT * FROM campaigns WHERE id = ?", (campaign,)).fetchone()
            if row is None:
                raise NotFound(f"there is no campaign '{campaign}'")
            return dict(row) | self._unsaved.get(campaign, {})

    def state(self, campaign: str) -> State:
        state: State = self._row(campaign)["state"]
        return state

    def summary(self, campaign: str) -> CampaignSummary:
        with self._database.reading() as sql:
            row = self._row(campaign)
            counted = sql.execute(
                "SELECT verdict, count(*) FROM runs WHERE campaign = ? GROUP BY verdict", (campaign,)
            )
            counts = dict.fromkeys(get_args(Verdict), 0) | dict(counted)
        modified = CampaignResult.model_validate_json(row["header"]).modified()
        return CampaignSummary(**row, counts=counts, modified=list(modified))

    def page(self, limit: int, offset: int) -> CampaignPage:
        with self._database.reading() as sql:
            (total,) = sql.execute("SELECT count(*) FROM campaigns").fetchone()
            rows = sql.execute(
                "SELECT id FROM campaigns ORDER BY number DESC LIMIT ? OFFSET ?", (limit, offset)
            )
            items = [self.summary(row["id"]) for row in rows.fetchall()]
        return CampaignPage(items=items, total=total, limit=limit, offset=offset)

    def result(self, campaign: str) -> Campaign:
        with self._database.reading() as sql:
            row = self._row(campaign)
            runs = sql.execute(
                "SELECT result FROM runs WHERE campaign = ? ORDER BY position", (campaign,)
            ).fetchall()
            (run_ids,) = sql.execute(
                "SELECT run_ids FROM snapshots WHERE campaign = ?", (campaign,)
            ).fetchone()
        fields = json.loads(row["header"]) | row | {"selected": json.loads(run_ids)}
        ended = [name_causes(RunResult.model_validate_json(run["result"])) for run in runs]
        return Campaign(**fields, runs=ended)

    def news(self, campaign: str, after: int) -> tuple[list[tuple[int, str]], Progress]:
        """Some of the runs that ended after the first `after`, numbered and as JSON; and the state."""
        with self._database.reading() as sql:
            row = self._row(campaign)
            runs = sql.execute(
                "SELECT sequence, result FROM runs WHERE campaign = ? AND sequence > ? "
                "ORDER BY sequence LIMIT 200",
                (campaign, after),
            ).fetchall()
            progress = Progress(state=row["state"], planned=row["planned"], done=self._done(campaign))
        return [(run["sequence"], run["result"]) for run in runs], progress

    def _done(self, campaign: str) -> int:
        with self._database.reading() as sql:
            (last,) = sql.execute("SELECT max(sequence) FROM runs WHERE campaign = ?", (campaign,)).fetchone()
        return last or 0

    def trace(self, campaign: str, run: str) -> Path:
        with self._database.reading() as sql:
            self._row(campaign)
            row = sql.execute(
                "SELECT result FROM runs WHERE campaign = ? AND id = ?", (campaign, run)
            ).fetchone()
        if row is None:
            raise NotFound(f"campaign '{campaign}' has no ended run '{run}'")
        name: str | None = json.loads(row["result"])["trace"]
        if name is None or not (self.traces(campaign) / name).is_file():
            raise NotFound(f"run '{run}' has no trace")
        return self.traces(campaign) / name

    def log(self, campaign: str, run: str) -> Path | None:
        """None if no node logged anything in that run."""
        path = log_beside(self.trace(campaign, run))
        return path if path.is_file() else None

    def admit(self, key: str | None, digest: str) -> str | None:
        """The campaign that this very request has made before; else None, if the queue has room."""
        with self._database.reading() as sql:
            earlier = sql.execute(
                "SELECT id, request_digest FROM campaigns WHERE idempotency_key = ?", (key,)
            ).fetchone()
            (queued,) = sql.execute("SELECT count(*) FROM campaigns WHERE state = 'queued'").fetchone()
        if earlier is not None:
            if earlier["request_digest"] != digest:
                raise Conflict("this Idempotency-Key was used for a different request")
            return str(earlier["id"])
        if queued >= MAX_QUEUED:
            raise QueueFull(f"the queue is at its limit of {MAX_QUEUED} campaigns; try again later")
        return None

    def add(self, order: Order, key: str | None, digest: str) -> str:
        self._database.ensure_room()
        with self._database.writing() as sql:
            if earlier := self.admit(key, digest):
                return earlier
            campaign = uuid.uuid4().hex[:16]
            created = datetime.now(UTC).isoformat(timespec="seconds")
            sql.execute(
                "INSERT INTO campaigns (id, name, created, state, seed, planned, idempotency_key, "
                "request_digest) VALUES (?, ?, ?, 'queued', ?, ?, ?, ?)",
                (campaign, order.name, created, order.seed, len(order.run_ids), key, digest),
            )
            sql.execute(
                "INSERT INTO snapshots VALUES (?, ?, ?)",
                (campaign, json.dumps(order.run_ids), json.dumps(order.scenarios)),
            )
        return campaign

    def next_job(self) -> Job | None:
        with self._database.reading() as sql:
            waiting = sql.execute(
                "SELECT id FROM campaigns WHERE state IN (?, ?) ORDER BY number", UNFINISHED
            )
            campaign = next((row["id"] for row in waiting.fetchall() if row["id"] not in self._unsaved), None)
            if campaign is None:
                return None
            row = self._row(campaign)
            snapshot = sql.execute("SELECT * FROM snapshots WHERE campaign = ?", (campaign,)).fetchone()
            done = sql.execute("SELECT id FROM runs WHERE campaign = ?", (campaign,)).fetchall()
        order = Order(
            row["name"], row["seed"], json.loads(snapshot["run_ids"]), json.loads(snapshot["scenarios"])
        )
        header = CampaignResult.model_validate_json(row["header"])
        ended = frozenset(run["id"] for run in done)
        return Job(campaign, order, ended, header, row["bench_digest"], row["idle_starts"])

    def start(self, campaign: str, bench_digest: str, detail: str) -> bool:
        """False if it has been cancelled or deleted meanwhile."""
        with self._database.writing(flush=False) as sql:
            changed = sql.execute(
                "UPDATE campaigns SET state = 'running', bench_digest = ?, detail = ?, "
                "idle_starts = idle_starts + 1 WHERE id = ? AND state IN (?, ?)",
                (bench_digest, detail, campaign, *UNFINISHED),
            )
            return changed.rowcount == 1

    def forgive_start(self, campaign: str) -> None:
        """A server that was told to stop has not been brought down by this campaign."""
        with self._database.writing(flush=False) as sql:
            sql.execute("UPDATE campaigns SET idle_starts = 0 WHERE id = ?", (campaign,))

    def add_run(self, campaign: str, position: int, run: RunResult) -> None:
        # A trace that found no room is a fault of the server, and must not stand as the run's verdict.
        if run.verdict == "error" and shutil.disk_usage(self._folder).free < RESERVE_BYTES:
            raise self._database.out_of_space("no room for a trace")
        with self._database.writing(flush=False) as sql:
            running = sql.execute(
                "UPDATE campaigns SET idle_starts = 0 WHERE id = ? AND state = 'running'", (campaign,)
            )
            if running.rowcount:
                sql.execute(
                    "INSERT INTO runs VALUES (?, ?, ?, ?, ?, ?)",
                    (
                        campaign,
                        self._done(campaign) + 1,
                        position,
                        run.id,
                        run.verdict,
                        run.model_dump_json(),
                    ),
                )

    def set_header(self, campaign: str, header: CampaignResult) -> None:
        """Keeps all of a result but its runs and its state."""
        with self._database.writing(flush=False) as sql:
            sql.execute(
                "UPDATE campaigns SET header = ?, planned = ? WHERE id = ?",
                (header.model_dump_json(exclude={"runs", "state"}), header.planned, campaign),
            )

    def end(self, campaign: str, state: State) -> None:
        """The first ending stands."""
        with self._database.writing() as sql:
            sql.execute(
                "UPDATE campaigns SET state = ? WHERE id = ? AND state IN (?, ?)",
                (state, campaign, *UNFINISHED),
            )

    def interrupt(self, campaign: str, cause: Cause, detail: str) -> None:
        try:
            with self._database.writing() as sql:
                sql.execute(
                    "UPDATE campaigns SET state = 'interrupted', cause = ?, detail = ? "
                    "WHERE id = ? AND state IN (?, ?)",
                    (cause, detail, campaign, *UNFINISHED),
                )
        except StorageError:
            self._unsaved[campaign] = {"state": "interrupted", "cause": cause, "detail": detail}

    def delete(self, campaign: str) -> None:
        self._row(campaign)
        # Traces go first: on a full disk they make the room that the transaction needs.
        shutil.rmtree(self.traces(campaign), ignore_errors=True)
        with self._database.writing() as sql:
            sql.execute("DELETE FROM campaigns WHERE id = ?", (campaign,))
        self._unsaved.pop(campaign, None)
