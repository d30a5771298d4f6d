"""A database that is damaged, and a data folder that cannot be written."""

import os
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from etcs_orchestrator.results import CampaignResult, Failure
from etcs_orchestrator.service.database import Database
from etcs_orchestrator.service.errors import Damaged, StorageError
from etcs_orchestrator.text.errors import InputError
from tests.service.stored import ended_campaign, opened, passed_run, service

PAGE_BYTES = 4096


@pytest.fixture
def data(tmp_path):
    with opened(tmp_path) as store:
        campaigns = [ended_campaign(store, runs=3) for _ in range(2)]
    return tmp_path, campaigns


def overwrite(folder, page, filling=b"\xa5"):
    with (folder / "lab.sqlite").open("r+b") as file:
        file.seek((page - 1) * PAGE_BYTES)
        file.write(filling * PAGE_BYTES)


def root_page(folder, table):
    with closing(sqlite3.connect(folder / "lab.sqlite")) as sql:
        return sql.execute("SELECT rootpage FROM sqlite_master WHERE name = ?", (table,)).fetchone()[0]


def files(folder):
    return {path: path.read_bytes() for path in [folder / "lab.sqlite", *folder.glob("campaigns/*/*")]}


@pytest.mark.parametrize("filling", [b"\0", b"\xa5"])
def test_whichever_page_is_overwritten_it_is_named_and_nothing_more_is_lost(data, filling):
    folder, campaigns = data
    sound = (folder / "lab.sqlite").read_bytes()
    overwrite(folder, 1, filling)
    with pytest.raises(InputError, match=r"lab\.sqlite: cannot be opened: it is damaged .*backup"):
        Database(folder)
    for page in range(2, len(sound) // PAGE_BYTES + 1):
        (folder / "lab.sqlite").write_bytes(sound)
        overwrite(folder, page, filling)
        before = files(folder)
        with opened(folder) as store:
            assert "is damaged" in store.trouble(), page
            for campaign in campaigns:
                with pytest.raises(Damaged, match="is damaged"):
                    store.delete(campaign)
        assert files(folder) == before, page


def test_a_damaged_service_says_so_and_gives_out_what_it_can(data):
    folder, (campaign, _) = data
    overwrite(folder, root_page(folder, "snapshots"))
    with service(folder) as api:
        refused = [
            api.get(f"/v1/campaigns/{campaign}"),
            api.get(f"/v1/campaigns/{campaign}/report.html"),
            api.delete(f"/v1/campaigns/{campaign}"),
            api.post("/v1/campaigns", json={"select": ["5100400.7"]}),
            api.get("/healthz"),
        ]
        assert [answer.status_code for answer in refused] == [500, 500, 500, 500, 503]
        assert all("lab.sqlite, is damaged" in answer.json()["detail"] for answer in refused)
        assert api.get("/v1/campaigns").json()["total"] == 2
        assert api.get(f"/v1/campaigns/{campaign}/runs/run-0/trace").text == "{}\n"


def test_damage_that_comes_while_it_serves_is_found_by_the_delete_that_meets_it(data):
    folder, (campaign, _) = data
    page = root_page(folder, "runs")
    with opened(folder) as store:
        overwrite(folder, page)
        with store._database.reading() as sql:
            sql.execute("PRAGMA shrink_memory")
        assert store.trouble() is None
        with pytest.raises(Damaged):
            store.delete(campaign)
        assert "is damaged" in store.trouble()
        assert len(list(store.traces(campaign).iterdir())) == 3


@pytest.mark.parametrize(
    "garble",
    [
        "UPDATE runs SET result = CAST(x'7b22a5a500' AS TEXT) WHERE campaign = ?",
        "UPDATE campaigns SET header = 'zzz' WHERE id = ?",
        "DELETE FROM snapshots WHERE campaign = ?",
    ],
)
def test_a_record_that_sqlite_takes_for_sound_costs_its_own_campaign_only(data, garble):
    folder, (garbled, other) = data
    with closing(sqlite3.connect(folder / "lab.sqlite")) as sql, sql:
        sql.execute(garble, (garbled,))
    with service(folder) as api:
        for answer in (api.get(f"/v1/campaigns/{garbled}"), api.get("/healthz")):
            assert f"campaign '{garbled}' in the server's database" in answer.json()["detail"]
        assert api.get("/v1/campaigns").json()["total"] == 2
        assert len(api.get(f"/v1/campaigns/{other}").json()["runs"]) == 3
        assert api.delete(f"/v1/campaigns/{garbled}").status_code == 204
        assert api.get("/healthz").status_code == 200


def test_a_delete_that_cannot_be_written_keeps_the_traces(data):
    folder, (campaign, _) = data
    with opened(folder) as store:
        with store._database.reading() as sql:
            sql.execute("PRAGMA query_only = ON")
        with pytest.raises(StorageError, match=r"cannot be written .*readonly"):
            store.delete(campaign)
        assert store.trace(campaign, "run-0").read_text(encoding="utf-8") == "{}\n"


def test_a_read_only_folder_is_named(data, monkeypatch):
    folder, _ = data
    with opened(folder) as store:
        # File modes do not hold for root, nor for folders on Windows.
        monkeypatch.setattr(os, "access", lambda path, _: Path(path) != folder)
        assert store.trouble() == "the server's data folder cannot be written: it is read-only"
    with pytest.raises(InputError, match="cannot be the data folder: it is read-only"):
        Database(folder)


def test_a_trace_that_cannot_be_written_is_no_verdict(data):
    folder, (campaign, _) = data
    failure = Failure(part="lab", message="cannot write the trace: Permission denied", t_ms=0)
    run = passed_run("late").model_copy(update={"verdict": "error", "failure": failure})
    with opened(folder) as store, pytest.raises(StorageError, match="Permission denied"):
        store.add_run(campaign, 3, run)


def test_traces_that_were_open_are_removed_later_and_unknown_ones_never(data, monkeypatch):
    folder, (campaign, _) = data
    stranger = folder / "campaigns" / "of-a-lost-database"
    stranger.mkdir()
    with opened(folder) as store:
        with monkeypatch.context() as windows:
            windows.setattr(shutil, "rmtree", lambda *_, **__: None)
            store.delete(campaign)
        assert store.traces(campaign).exists()
        store.finish_removals()
        assert (store.traces(campaign).exists(), stranger.exists()) == (False, True)


def test_traces_written_after_their_campaign_was_deleted_go_too(data):
    folder, (campaign, _) = data
    with opened(folder) as store:
        with store.in_use(campaign):
            store.delete(campaign)
            store.make_traces_folder(campaign)
            store.set_header(campaign, CampaignResult())
        assert not store.traces(campaign).exists()
