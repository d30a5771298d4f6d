"""What a release writes, here and now, opens whole in today's lab."""

import json
import shutil
from types import SimpleNamespace
from urllib.parse import quote

import pytest

from tests.commands import lab
from tests.released.test_formats import kept
from tests.report.campaigns import blocks
from tests.service.harness import Server, scenario

# Balises, radio, an STM on either side, and one failure of the device.
CASES = ["5100400.7", "4080424.1", "6a.1", "9a.1.0"]
OWN = scenario("depot.stand-by", passes=False, title="Stillstand im Depot, übernacht")


def read(path):
    return json.loads(path.read_text(encoding="utf-8"))


@pytest.fixture(scope="module")
def old(release, tmp_path_factory):
    """The data folder of a service that was killed, with what its client wrote and what it answered."""
    folder = tmp_path_factory.mktemp("stored")
    (folder / "own.yaml").write_text(OWN, encoding="utf-8")
    with Server(folder / "data", "--in-process", "--jobs", 1, **release.variables) as server:
        server.api.post("/v1/scenarios", content=OWN.encode()).raise_for_status()
        outputs = ["--json", "result.json", "--traces", "traces"]
        done = release.python(
            "-m", "etcs_orchestrator", "run", *CASES, "own.yaml", "--server", server.url, *outputs, cwd=folder
        )
        assert done.returncode == 1, done.stdout + done.stderr
        (summary,) = server.api.get("/v1/campaigns").json()["items"]
        campaign, events = server.api.campaign(summary["id"]), list(server.api.events(summary["id"]))
        server.process.kill()
    result = read(folder / "result.json")
    assert {run["case"] for run in result["runs"]} == {*CASES, "depot.stand-by"}
    return SimpleNamespace(folder=folder, result=result, summary=summary, campaign=campaign, events=events)


def assert_whole(page, result):
    assert [(bool(one["frames"]), one["problems"]) for one in blocks(page)] == [(True, [])] * len(
        result["runs"]
    )


def test_its_data_folder(old, tmp_path):
    route = f"/v1/campaigns/{old.summary['id']}"
    with Server(shutil.copytree(old.folder / "data", tmp_path / "data"), "--in-process") as server:
        api = server.api
        assert kept([old.summary], api.get("/v1/campaigns").json()["items"])
        assert kept(old.campaign, api.campaign(old.summary["id"]))
        assert kept(old.events, list(api.events(old.summary["id"])))
        assert_whole(api.get(f"{route}/report.html").text, old.result)
        assert 'failures="1"' in api.get(f"{route}/junit.xml").text
        for run in old.result["runs"]:
            trace = api.get(f"{route}/runs/{quote(run['id'], safe='')}/trace")
            assert trace.content == (old.folder / "traces" / run["trace"]).read_bytes()
        assert api.get("/v1/scenarios/depot.stand-by").json()["text"] == OWN
        assert [run["verdict"] for run in api.ended(api.submit(select=["depot.stand-by"]))["runs"]] == [
            "fail"
        ]


def test_its_result_and_traces(old, tmp_path):
    (tmp_path / "shard.json").write_text(json.dumps(old.result | {"shard": "1/1"}))
    outputs = ["--json", "all.json", "--html", "report.html", "--junit", "junit.xml"]
    done = lab("merge", "shard.json", "--traces", old.folder / "traces", *outputs, cwd=tmp_path)
    assert (done.returncode, done.stderr) == (1, "")
    assert kept(old.result, read(tmp_path / "all.json"))
    assert_whole((tmp_path / "report.html").read_text(encoding="utf-8"), old.result)
    assert 'failures="1"' in (tmp_path / "junit.xml").read_text(encoding="utf-8")


def test_its_failure_is_known_to_a_run_of_today(old):
    done = lab("run", "own.yaml", "--in-process", "--baseline", "result.json", cwd=old.folder)
    assert done.returncode == 0, done.stdout + done.stderr


def test_its_client_runs_on_the_service_of_today(release, tmp_path):
    with Server(tmp_path / "data", "--in-process") as server:
        arguments = ["9a.1.0", "--server", server.url, "--html", "report.html"]
        done = release.python("-m", "etcs_orchestrator", "run", *arguments, cwd=tmp_path)
    assert done.returncode == 0, done.stdout + done.stderr
