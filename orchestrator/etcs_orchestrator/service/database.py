"""The data folder: its lock, its SQLite file and that file's schema, and what a full disk does."""

import sqlite3
import threading
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path

from etcs_orchestrator.service.errors import StorageError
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


class Database:
    def __init__(self, folder: Path, migrations: Sequence[str] = MIGRATIONS) -> None:
        self._reserve = folder / "lab.reserve"
        self._mutex = threading.RLock()
        path = folder / "lab.sqlite"
        with ExitStack() as opened:
            try:
                folder.mkdir(parents=True, exist_ok=True)
                opened.enter_context(closing(_lock(folder)))
                self._connection = sqlite3.connect(path, isolation_level=None, check_same_thread=False)
                opened.enter_context(closing(self._connection))
                _migrate(self._connection, path, migrations)
            except OSError as error:
                raise InputError(f"{folder}: cannot be the data folder: {error.strerror}") from None
            except sqlite3.Error as error:
                raise InputError(f"{path}: cannot be opened: {error}") from None
            self._opened = opened.pop_all()
        self._connection.row_factory = sqlite3.Row
        self._connection.execute("PRAGMA foreign_keys = ON")

    def close(self) -> None:
        with self._mutex:
            self._opened.close()

    @contextmanager
    def reading(self) -> Iterator[sqlite3.Connection]:
        with self._mutex:
            yield self._connection

    @contextmanager
    def writing(self, *, flush: bool = True) -> Iterator[sqlite3.Connection]:
        """One transaction. It survives the death of the process; with `flush`, a power cut too."""
        with self._mutex:
            try:
                self._connection.execute(f"PRAGMA synchronous = {'FULL' if flush else 'NORMAL'}")
                self._connection.execute("BEGIN IMMEDIATE")
                with self._connection:
                    yield self._connection
            except sqlite3.OperationalError as error:
                if error.sqlite_errorcode & 0xFF not in _STORAGE_CODES:
                    raise
                raise self.out_of_space(str(error)) from None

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


def _migrate(connection: sqlite3.Connection, path: Path, migrations: Sequence[str]) -> None:
    (version,) = connection.execute("PRAGMA user_version").fetchone()
    if version > len(migrations):
        raise InputError(
            f"{path}: has schema version {version}, from a newer etcs-lab; this one reads up to "
            f"version {len(migrations)}. Upgrade etcs-lab, or choose another --data"
        )
    connection.executescript("PRAGMA journal_mode = WAL; PRAGMA journal_size_limit = 4194304")
    for reached, script in enumerate(migrations[version:], version + 1):
        connection.executescript(f"BEGIN; {script}; PRAGMA user_version = {reached}; COMMIT")
