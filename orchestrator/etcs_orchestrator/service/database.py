"""The data folder: its lock, its SQLite file and that file's schema, and what a bad disk does."""

import logging
import os
import shutil
import sqlite3
import threading
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path

from etcs_orchestrator.service.errors import Damaged, StorageError
from etcs_orchestrator.text.errors import InputError

# Entry n takes the schema from version n to n + 1. Only ever append: users hold every earlier version.
MIGRATIONS = (
    """
    CREATE TABLE scenarios (id TEXT PRIMARY KEY, text TEXT NOT NULL);
    CREATE TABLE campaigns (
        number INTEGER PRIMARY KEY AUTOINCREMENT,
        id TEXT NOT NULL UNIQUE,
        name TEXT NOT NULL,
        created TEXT NOT NULL,
        state TEXT NOT NULL,
        detail TEXT NOT NULL DEFAULT '',
        cause TEXT,
        seed INTEGER NOT NULL,
        planned INTEGER NOT NULL,
        idempotency_key TEXT UNIQUE,
        request_digest TEXT NOT NULL,
        bench_digest TEXT,
        idle_starts INTEGER NOT NULL DEFAULT 0,
        header TEXT NOT NULL DEFAULT '{}'
    );
    CREATE INDEX campaigns_by_state ON campaigns (state, number);
    CREATE TABLE snapshots (
        campaign TEXT PRIMARY KEY REFERENCES campaigns (id) ON DELETE CASCADE,
        run_ids TEXT NOT NULL,
        scenarios TEXT NOT NULL
    );
    CREATE TABLE runs (
        campaign TEXT NOT NULL REFERENCES campaigns (id) ON DELETE CASCADE,
        sequence INTEGER NOT NULL,
        position INTEGER NOT NULL,
        id TEXT NOT NULL,
        verdict TEXT NOT NULL,
        result TEXT NOT NULL,
        PRIMARY KEY (campaign, sequence),
        UNIQUE (campaign, id)
    );
    CREATE INDEX runs_by_verdict ON runs (campaign, verdict);
    """,
)

RESERVE_BYTES = 256 << 10

_STORAGE_CODES = (sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR, sqlite3.SQLITE_READONLY, sqlite3.SQLITE_CANTOPEN)
_DAMAGE_CODES = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)
_REMEDY = "restore the data folder from a backup or choose another --data"

_log = logging.getLogger(__name__)


def _code(error: sqlite3.Error) -> int:
    """An error that Python's own module raises has none."""
    return int(getattr(error, "sqlite_errorcode", 0)) & 0xFF


class Database:
    """Once it is known to be damaged it is only read, since a write could spoil what is still sound."""

    def __init__(self, folder: Path, migrations: Sequence[str] = MIGRATIONS) -> None:
        self.damage: str | None = None
        self._folder = folder
        self._reserve = folder / "lab.reserve"
        self._mutex = threading.RLock()
        path = folder / "lab.sqlite"
        with ExitStack() as opened:
            try:
                folder.mkdir(parents=True, exist_ok=True)
                if name := self._read_only():
                    raise InputError(f"{folder}: cannot be the data folder: {name} is read-only")
                opened.enter_context(closing(_lock(folder)))
                self._connection = sqlite3.connect(path, isolation_level=None, check_same_thread=False)
                opened.enter_context(closing(self._connection))
                # Text that has been overwritten then fails where it is parsed, which names the campaign.
                self._connection.text_factory = lambda text: text.decode(errors="replace")
                self._check()
                _migrate(self._connection, path, migrations, self.damage)
            except OSError as error:
                raise InputError(f"{folder}: cannot be the data folder: {error.strerror}") from None
            except sqlite3.Error as error:
                why = f"it is damaged ({error}); {_REMEDY}" if _code(error) in _DAMAGE_CODES else error
                raise InputError(f"{path}: cannot be opened: {why}") from None
            self._opened = opened.pop_all()
        self._connection.row_factory = sqlite3.Row
        self._connection.execute("PRAGMA foreign_keys = ON")
        # Some builds overwrite what is deleted, which takes as much room again on a disk that is full.
        self._connection.execute("PRAGMA secure_delete = FAST")

    def _check(self) -> None:
        self._connection.execute("SELECT * FROM sqlite_master").fetchall()  # Nothing can be read without it.
        try:
            (found,) = self._connection.execute("PRAGMA quick_check(1)").fetchone()
        except sqlite3.DatabaseError as error:
            if _code(error) not in _DAMAGE_CODES:
                raise
            found = str(error)
        if found != "ok":
            self._damaged(found.splitlines()[-1])

    def _damaged(self, cause: str) -> Damaged:
        if self.damage is None:
            self.damage = (
                f"the server's database, lab.sqlite, is damaged ({cause}), so nothing is written or "
                f"deleted any more; stop the server, and {_REMEDY}"
            )
            _log.error("%s: %s", self._folder, self.damage)
        return Damaged(self.damage)

    def _read_only(self) -> str | None:
        for name in ("", "campaigns", "lab.sqlite", "lab.lock"):
            if (self._folder / name).exists() and not os.access(self._folder / name, os.W_OK):
                return name or "it"
        return None

    def is_full(self) -> bool:
        return shutil.disk_usage(self._folder).free < 2 * RESERVE_BYTES

    def trouble(self) -> str | None:
        """Why no campaign could be stored now. It takes no lock, so that it answers at any time."""
        try:
            if name := self._read_only():
                return self.damage or f"the server's data folder cannot be written: {name} is read-only"
            if self.is_full():
                return self.damage or "the server's disk is full; delete old campaigns or free space"
        except OSError as error:
            return f"the server's data folder cannot be reached: {error.strerror}"
        return self.damage

    def close(self) -> None:
        with self._mutex:
            self._opened.close()

    @contextmanager
    def reading(self) -> Iterator[sqlite3.Connection]:
        with self._mutex:
            try:
                yield self._connection
            except sqlite3.DatabaseError as error:
                if _code(error) in _DAMAGE_CODES:
                    raise self._damaged(str(error)) from None
                if _code(error) == sqlite3.SQLITE_BUSY:
                    raise StorageError("another program holds a lock on the server's database") from None
                if _code(error) in _STORAGE_CODES:
                    raise self.out_of_space(str(error)) from None
                raise

    @contextmanager
    def writing(self, *, flush: bool = True) -> Iterator[sqlite3.Connection]:
        """One transaction. It survives the death of the process; with `flush`, a power cut too."""
        with self.reading() as sql:
            if self.damage:
                raise Damaged(self.damage)
            sql.execute(f"PRAGMA synchronous = {'FULL' if flush else 'NORMAL'}")
            sql.execute("BEGIN IMMEDIATE")
            with sql:
                yield sql

    def ensure_room(self) -> None:
        """Holds back some of the disk, so that once it is full there is room to say so and to delete."""
        with self._mutex:
            try:
                if not self._reserve.exists():
                    self._reserve.write_bytes(bytes(RESERVE_BYTES))
            except OSError as error:
                raise self.out_of_space(str(error.strerror)) from None

    def out_of_space(self, cause: str) -> StorageError:
        with suppress(OSError):
            self._reserve.unlink()
        return StorageError(
            f"the server's disk is full or cannot be written ({cause}); delete old campaigns or free space"
        )


def _lock(folder: Path) -> sqlite3.Connection:
    """SQLite's file lock is portable, is not inherited by node processes, and ends with its holder."""
    lock = sqlite3.connect(folder / "lab.lock", timeout=0, isolation_level=None, check_same_thread=False)
    try:
        lock.executescript("PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE")
    except sqlite3.Error as error:
        lock.close()
        if error.sqlite_errorcode == sqlite3.SQLITE_BUSY:
            raise InputError(f"{folder}: in use by another etcs-lab server; choose another --data") from None
        raise
    return lock


def _migrate(
    connection: sqlite3.Connection, path: Path, migrations: Sequence[str], damage: str | None
) -> None:
    (version,) = connection.execute("PRAGMA user_version").fetchone()
    if version > len(migrations):
        raise InputError(
            f"{path}: has schema version {version}, from a newer etcs-lab; this one reads up to "
            f"version {len(migrations)}. Upgrade etcs-lab, or choose another --data"
        )
    if damage and version < len(migrations):
        raise InputError(f"{path}: cannot be upgraded, since it is damaged; {_REMEDY}")
    connection.executescript("PRAGMA journal_mode = WAL; PRAGMA journal_size_limit = 4194304")
    for reached, script in enumerate(migrations[version:], version + 1):
        connection.executescript(f"BEGIN; {script}; PRAGMA user_version = {reached}; COMMIT")
