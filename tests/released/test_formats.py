"""What release 0.1.0 read and wrote. It made the result, the traces and the database; never edit them."""

import gzip
import json
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path
from urllib.parse import quote

import pytest

from tests.commands import lab
from tests.report.campaigns import blocks, words
from tests.service.harness import Server

FAILED = "depot.stand-by[L0-SB,symbol=MO13]"


@pytest.fixture
def old(tmp_path):
    folder = shutil.copytree(Path(__file__).with_name("0.1.0"), tmp_path / "old")
    for packed in list((folder / "traces").iterdir()):
        packed.with_suffix("").write_bytes(gzip.decompress(packed.read_bytes()))
        packed.unlink()
    return folder


def read(path):
    return json.loads(path.read_text())


def kept(before, after):
    """Whether all that was stored is still there; later releases may only add keys."""
    if isinstance(before, dict):
        return all(key in after and kept(value, after[key]) for key, value in before.items())
    if isinstance(before, list):
        return len(before) == len(after) and all(map(kept, before, after))
    return before == after


def assert_nothing_invented(result):
    assert [result[key] for key in ("profile", "bench", "standards", "scenarios")] == [None, None, None, {}]
    assert [(run["origin"], run["scenario_sha256"]) for run in result["runs"]] == [(None, None)] * 2


def assert_whole(page):
    assert [(bool(block["frames"]), block["problems"]) for block in blocks(page)] == [(True, [])] * 2
    assert FAILED in words(page, "failures")
    assert "does not record which scenario texts" in words(page, "tested")


def test_its_result_and_traces_make_a_report(old):
    done = lab("report", "result.json", "--traces", "traces", "--html", "h", "--junit", "x", cwd=old)
    assert (done.returncode, done.stderr) == (0, "")
    assert_whole((old / "h").read_text())
    assert 'failures="1"' in (old / "x").read_text()
    assert "sha256" not in (old / "x").read_text()


def test_its_result_merges_whole(old):
    (old / "shard.json").write_text(json.dumps(read(old / "result.json") | {"shard": "1/1"}))
    assert lab("merge", "shard.json", "--json", "all.json", cwd=old).returncode == 1
    assert kept(read(old / "result.json"), read(old / "all.json"))
    assert_nothing_invented(read(old / "all.json"))


def test_its_scenario_profile_and_lab_file_repeat_its_failure_for_the_same_cause(old):
    again = ("run", "scenario.yaml", "--in-process", "--rerun-failed", "result.json")
    assert "Depot unit then, reference now" in lab(*again, cwd=old).stderr
    done = lab(*again, "--lab", "lab.yaml", "--json", "new.json", cwd=old)
    assert (done.returncode, "are not compared" in done.stderr) == (1, True)
    result = read(old / "new.json")
    assert result["bench"] == {"shaped": True, "realtime": False, "timeout_s": 20}
    assert kept({"nid_engine": 1234, "antenna_offset": "3.5 m", "delays": {"Ts1": "2 s"}}, result["profile"])
    assert lab("report", "result.json", "--junit", "x", cwd=old).returncode == 0
    assert f": {result['runs'][0]['failure']['cause']}\n" in (old / "x").read_text()


def test_its_database_is_served_by_every_route(old):
    with closing(sqlite3.connect(old / "lab.sqlite")) as sql:
        sql.executescript((old / "database.sql").read_text())
        campaign, header = sql.execute("SELECT id, header FROM campaigns").fetchone()
        runs = [json.loads(run) for (run,) in sql.execute("SELECT result FROM runs ORDER BY position")]
    shutil.copytree(old / "traces", old / "campaigns" / campaign)
    route = f"/v1/campaigns/{campaign}"
    with Server(old, "--in-process") as server:
        api = server.api
        result = api.campaign(campaign)
        assert kept(json.loads(header) | {"runs": runs, "selected": result["selected"]}, result)
        assert_nothing_invented(result)
        assert [item["name"] for item in api.get("/v1/campaigns").json()["items"]] == ["nightly"]
        assert [event["data"] for event in api.events(campaign) if event["event"] == "run"] == runs
        assert_whole(api.get(f"{route}/report.html").text)
        assert 'failures="1"' in api.get(f"{route}/junit.xml").text
        trace = api.get(f"{route}/runs/{quote(FAILED, safe='')}/trace")
        assert trace.content == (old / "traces" / runs[1]["trace"]).read_bytes()
        assert api.get("/v1/scenarios/depot.stand-by").json()["text"] == (old / "scenario.yaml").read_text()
