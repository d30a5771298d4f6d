import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from etcs_orchestrator.service.database import MIGRATIONS, Database
from etcs_orchestrator.service.errors import StorageError
from etcs_orchestrator.service.store import Order, Store
from etcs_orchestrator.text.errors import InputError


@pytest.fixture
def version_1(tmp_path):
    folder = tmp_path / "data"
    folder.mkdir()
    with closing(sqlite3.connect(folder / "lab.sqlite")) as sql:
        sql.executescript(Path(__file__).with_name("version_1.sql").read_text())
    return folder


def _version(folder):
    with closing(sqlite3.connect(folder / "lab.sqlite")) as sql:
        return sql.execute("PRAGMA user_version").fetchone()[0]


def test_the_data_of_schema_version_1_is_served_and_its_queue_runs(version_1, start):
    api = start("--in-process").api
    finished = api.campaign("0000000000000001")
    assert (finished["state"], finished["name"], finished["seed"]) == ("finished", "nightly", 5)
    assert [(run["id"], run["verdict"]) for run in finished["runs"]] == [("own.1[L0-SB]", "pass")]
    assert api.get("/v1/scenarios/own.1").json()["title"] == "Stand-by"
    assert [run["verdict"] for run in api.ended("0000000000000002")["runs"]] == ["pass"]


def test_a_migration_is_all_or_nothing(version_1):
    add = "ALTER TABLE campaigns ADD COLUMN owner TEXT DEFAULT 'nobody'"
    with pytest.raises(InputError, match="no such table"):
        Database(version_1, [*MIGRATIONS, f"{add}; DROP TABLE missing"])
    assert _version(version_1) == len(MIGRATIONS)
    with closing(Database(version_1, [*MIGRATIONS, add])) as database, database.reading() as sql:
        assert [row["owner"] for row in sql.execute("SELECT owner FROM campaigns")] == ["nobody", "nobody"]


def test_a_newer_schema_is_refused_untouched(version_1):
    Database(version_1, [*MIGRATIONS, "DROP TABLE runs"]).close()
    before = (version_1 / "lab.sqlite").read_bytes()
    with pytest.raises(InputError, match="from a newer etcs-lab"):
        Database(version_1)
    assert (version_1 / "lab.sqlite").read_bytes() == before


def test_another_file_is_not_taken_for_the_database(tmp_path):
    (tmp_path / "lab.sqlite").write_text("notes " * 100)
    with pytest.raises(InputError, match=r"lab\.sqlite: cannot be opened"):
        Database(tmp_path)


def test_a_campaign_without_room_is_refused_whole(tmp_path):
    with closing(Database(tmp_path)) as database:
        with database.reading() as sql:
            sql.execute("PRAGMA max_page_count = 1")
        store = Store(database, tmp_path)
        with pytest.raises(StorageError, match="disk is full"):
            store.add(Order("", 0, ["a[L0-SB]"], ["#" * 100_000]), None, "digest")
        assert store.page(10, 0).total == 0
