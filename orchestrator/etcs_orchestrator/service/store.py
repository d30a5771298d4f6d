"""Campaigns and their runs, in the database, with their traces in files beside it."""

import json
import shutil
import uuid
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, get_args

import orjson

from etcs_orchestrator.engine.carrying.log import log_beside
from etcs_orchestrator.results import CampaignResult, RunResult, State, Verdict
from etcs_orchestrator.results.causes import name_causes
from etcs_orchestrator.service.database import Database
from etcs_orchestrator.service.errors import Conflict, Damaged, NotFound, Pruned, QueueFull, StorageError
from etcs_orchestrator.service.limits import MAX_QUEUED
from etcs_orchestrator.service.models import (
    UNFINISHED,
    Campaign,
    CampaignPage,
    CampaignSummary,
    Cause,
    Progress,
)

_REMOVED = "removed"  # Marks a folder of traces that could not be removed at once.


@dataclass(frozen=True)
class Order:
    """What a campaign is to run. It holds the scenarios' text, so later edits do not reach it."""

    name: str
    seed: int
    run_ids: Sequence[str]
    scenarios: Sequence[str]
    operator: str = ""
    serial_number: str = ""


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
        self._garbled: dict[str, str] = {}  # Campaigns whose records cannot be read, each with a message.
        self._in_use: str | None = None
        self._removed_in_use = False

    def trouble(self) -> str | None:
        """What is wrong with the data folder."""
        return self._database.trouble() or next(iter(self._garbled.copy().values()), None)

    @contextmanager
    def _parsing(self, campaign: str) -> Iterator[None]:
        """SQLite checks its own structure only, and hands out a text that has been overwritten."""
        try:
            yield
        except (ValueError, TypeError, KeyError) as error:
            self._garbled[campaign] = (
                f"the record of campaign '{campaign}' in the server's database, lab.sqlite, is damaged; "
                "restore the data folder from a backup, or delete that campaign"
            )
            raise Damaged(self._garbled[campaign]) from error

    @contextmanager
    def in_use(self, campaign: str) -> Iterator[None]:
        """While its nodes may write traces, which they do for a moment even after it was cancelled."""
        self._in_use, self._removed_in_use = campaign, False
        try:
            yield
        finally:
            self._in_use = None
            if self._removed_in_use:
                self._remove_traces(campaign)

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
        header = CampaignResult()
        with suppress(Damaged):  # The list of campaigns must not be lost with one of them.
            header = self._header(row)
        told = header.model_dump(include={"operator", "serial_number", "traces_pruned"})
        with self._parsing(campaign):
            return CampaignSummary(**row, **told, counts=counts, modified=list(header.modified()))

    def _header(self, row: dict[str, Any]) -> CampaignResult:
        with self._parsing(row["id"]):
            return CampaignResult.model_validate_json(row["header"])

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
            snapshot = sql.execute("SELECT run_ids FROM snapshots WHERE campaign = ?", (campaign,)).fetchone()
        with self._parsing(campaign):
            fields = json.loads(row["header"]) | row | {"selected": json.loads(snapshot["run_ids"])}
            result = Campaign(**fields, runs=[RunResult.model_validate_json(run["result"]) for run in runs])
        result.runs = [name_causes(run) for run in result.runs]
        return result

    def news(self, campaign: str, after: int) -> tuple[list[tuple[int, str]], Progress]:
        """Some of the runs that ended after the first `after`, numbered and as JSON; and the state."""
        with self._database.reading() as sql:
            row = self._row(campaign)
            runs = sql.execute(
                "SELECT sequence, result FROM runs WHERE campaign = ? AND sequence > ? "
                "ORDER BY sequence LIMIT 200",
                (campaign, after),
            ).fetchall()
            done = self._done(campaign)
        with self._parsing(campaign):
            progress = Progress(state=row["state"], planned=row["planned"], done=done)
            for run in runs:
                orjson.loads(run["result"])
        return [(run["sequence"], run["result"]) for run in runs], progress

    def _done(self, campaign: str) -> int:
        with self._database.reading() as sql:
            (last,) = sql.execute("SELECT max(sequence) FROM runs WHERE campaign = ?", (campaign,)).fetchone()
        return last or 0

    def trace(self, campaign: str, run: str) -> Path:
        with self._database.reading() as sql:
            head = self._row(campaign)
            row = sql.execute(
                "SELECT result FROM runs WHERE campaign = ? AND id = ?", (campaign, run)
            ).fetchone()
        if row is None:
            raise NotFound(f"campaign '{campaign}' has no ended run '{run}'")
        with self._parsing(campaign):
            name: str | None = json.loads(row["result"])["trace"]
            pruned = orjson.loads(head["header"]).get("traces_pruned")
        if pruned:
            raise Pruned(
                f"the traces of campaign '{campaign}' were pruned on {pruned[:10]}; its results are kept"
            )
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
            header = json.dumps({"operator": order.operator, "serial_number": order.serial_number})
            sql.execute(
                "INSERT INTO campaigns (id, name, created, state, seed, planned, idempotency_key, "
                "request_digest, header) VALUES (?, ?, ?, 'queued', ?, ?, ?, ?, ?)",
                (campaign, order.name, created, order.seed, len(order.run_ids), key, digest, header),
            )
            sql.execute(
                "INSERT INTO snapshots VALUES (?, ?, ?)",
                (campaign, json.dumps(order.run_ids), json.dumps(order.scenarios)),
            )
        return campaign

    def next_due(self) -> str | None:
        with self._database.reading() as sql:
            waiting = sql.execute(
                "SELECT id FROM campaigns WHERE state IN (?, ?) ORDER BY number", UNFINISHED
            )
            return next((row["id"] for row in waiting.fetchall() if row["id"] not in self._unsaved), None)

    def job(self, campaign: str) -> Job:
        with self._database.reading() as sql:
            row = self._row(campaign)
            snapshot = sql.execute("SELECT * FROM snapshots WHERE campaign = ?", (campaign,)).fetchone()
            done = sql.execute("SELECT id FROM runs WHERE campaign = ?", (campaign,)).fetchall()
        header = self._header(row)
        with self._parsing(campaign):
            run_ids, scenarios = json.loads(snapshot["run_ids"]), json.loads(snapshot["scenarios"])
        order = Order(row["name"], row["seed"], run_ids, scenarios, header.operator, header.serial_number)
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
        # A trace that could not be written is a fault of the server, and must not stand as the run's verdict.
        message = run.failure.message if run.failure and run.verdict == "error" else ""
        if message.startswith("cannot write the trace"):
            raise self._database.out_of_space(message)
        if message and self._database.is_full():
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
        self._give_up_traces(campaign, "DELETE FROM campaigns WHERE id = ?", campaign)
        self._unsaved.pop(campaign, None)
        self._garbled.pop(campaign, None)

    def with_traces(self) -> tuple[list[str], list[str]]:
        """The campaigns that have a folder of traces, oldest first: those that have ended, and the others."""
        with self._database.reading() as sql:
            rows = sql.execute("SELECT id, state FROM campaigns ORDER BY number").fetchall()
            in_use = self._in_use
        ended: list[str] = []
        under_way: list[str] = []
        for campaign, state in rows:
            if self.traces(campaign).is_dir() and not (self.traces(campaign) / _REMOVED).exists():
                (under_way if state in UNFINISHED or campaign == in_use else ended).append(campaign)
        return ended, under_way

    def prune(self, campaign: str) -> None:
        """Removes the traces and logs of a campaign that has ended, and notes that in its result."""
        header = self._header(self._row(campaign))
        header.traces_pruned = header.traces_pruned or datetime.now(UTC).isoformat(timespec="seconds")
        text = header.model_dump_json(exclude={"runs", "state"}, exclude_unset=True)
        self._give_up_traces(campaign, "UPDATE campaigns SET header = ? WHERE id = ?", text, campaign)

    def _give_up_traces(self, campaign: str, statement: str, *values: str) -> None:
        """The database goes first, so that a failure there loses nothing."""

        def write() -> None:
            with self._database.writing() as sql:
                sql.execute(statement, values)

        try:
            write()
        except StorageError:
            try:
                write()  # The first failure has freed the reserve.
            except StorageError:
                if self._database.damage or not self._database.is_full():
                    raise
                self._remove_traces(campaign)  # Nothing else can make the room that the write needs.
                write()
        self._removed_in_use |= campaign == self._in_use
        self._remove_traces(campaign)

    def _remove_traces(self, campaign: str) -> None:
        folder = self.traces(campaign)
        shutil.rmtree(folder, ignore_errors=True)
        # Windows removes no file that is open, as one is while a client fetches it.
        with suppress(OSError):
            (folder / _REMOVED).touch()

    def finish_removals(self) -> None:
        """A folder without the mark stays, even if the database has lost its campaign."""
        with suppress(OSError):
            for mark in list(self._folder.glob(f"campaigns/*/{_REMOVED}")):
                self._remove_traces(mark.parent.name)
