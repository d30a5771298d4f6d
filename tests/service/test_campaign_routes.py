import json
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import quote
from xml.etree import ElementTree

import pytest

from tests.service.harness import scenario


def test_a_campaign_gives_its_result_reports_and_traces(api):
    campaign = api.submit(
        scenario("red", passes=False), select=["9a.1.0", "red"], seed=7, name="<i>night</i>"
    )
    result = api.ended(campaign)
    assert (result["format"], result["state"], result["seed"]) == (1, "finished", 7)
    assert (result["id"], result["name"], result["planned"]) == (campaign, "<i>night</i>", 2)
    assert [(run["case"], run["verdict"]) for run in result["runs"]] == [("9a.1.0", "pass"), ("red", "fail")]
    passed = result["runs"][0]
    trace = api.get(f"/v1/campaigns/{campaign}/runs/{quote(passed['id'])}/trace").text
    numbers = {json.loads(line)["seq"] for line in trace.splitlines()}
    evidence = {number for step in passed["steps"] for number in step["evidence"]}
    assert evidence and evidence <= numbers
    junit = ElementTree.fromstring(api.get(f"/v1/campaigns/{campaign}/junit.xml").content)
    assert (len(junit.findall(".//testcase")), len(junit.findall(".//failure"))) == (2, 1)
    report = api.get(f"/v1/campaigns/{campaign}/report.html")
    assert report.headers["content-type"].startswith("text/html")
    assert "9a.1.0" in report.text
    assert api.get(f"/v1/campaigns/{campaign}/runs/..%2F..%2Flab.sqlite/trace").status_code == 404
    assert api.get("/v1/scenarios/red").status_code == 404


def test_events_resume_after_the_last_one_seen(api):
    campaign = api.submit(scenario(runs=3))
    events = list(api.events(campaign))
    assert [event["id"] for event in events if event["event"] == "run"] == ["1", "2", "3"]
    assert events[-1]["data"] == {"state": "finished", "planned": 3, "done": 3}
    assert [event.get("id") for event in api.events(campaign, **{"Last-Event-ID": "2"})] == ["3", None]


def test_filters_narrow_the_selection(api):
    result = api.ended(api.submit(select=["5100400.7"], levels=["l0"], modes=["UN"]))
    assert [run["id"] for run in result["runs"]] == ["5100400.7[L0-UN]"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_request_saved_on_windows_is_read(api, encoding):
    answer = api.post("/v1/campaigns", content='{"select": ["9a.1.0"],\r\n"name": "Süd"}'.encode(encoding))
    assert (answer.status_code, answer.json()["name"]) == (202, "Süd")


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ({"select": ["5100400.77x"]}, "no case matches"),
        ({"select": ["scenarios"]}, "no case matches"),  # A folder of the server is no selection.
        ({"selekt": ["9a.1.0"]}, "closest: 'select'"),
        ({"select": [4080424.10]}, "select.0"),
        ({"select": ["9a.1.0"], "nodes": {"evc": "127.0.0.1:1"}}, "unknown key 'nodes'"),
        ({"levels": ["L7"]}, "unknown level"),
        ({"seed": -1}, "seed"),
        (None, "body: Invalid JSON"),  # An empty file must not start the whole catalogue.
        ({"scenarios": [scenario()], "runs": ["own.1[L0-SB]", "own.1[L1-FS]"]}, "no run 'own.1[L1-FS]'"),
        ({"scenarios": [scenario(), scenario(wait_s=2)]}, "scenarios[1]"),
        ({"scenarios": [scenario().replace("wait", "weight")]}, "scenarios[0]:5"),
        ({"scenarios": [scenario(f"many.{n}", runs=500) for n in range(41)]}, "limit of 20000 runs"),
    ],
)
def test_a_bad_request_is_refused_with_its_cause(api, body, cause):
    refused = api.post("/v1/campaigns", json=body)
    assert refused.status_code == 422
    assert cause in refused.json()["detail"]


@pytest.mark.parametrize(("route", "mib"), [("campaigns", 8), ("scenarios", 1), ("decode", 1)])
@pytest.mark.parametrize("chunked", [False, True])
def test_a_body_past_the_limit_is_refused(api, route, mib, chunked):
    body = b" " * ((mib << 20) + 1)
    refused = api.post(f"/v1/{route}", content=iter([body]) if chunked else body)
    assert refused.status_code == 413
    assert f"{mib} MiB" in refused.json()["detail"]


def test_one_key_makes_one_campaign(api):
    def post(name):
        body = {"scenarios": [scenario()], "name": name}
        return api.post("/v1/campaigns", json=body, headers={"Idempotency-Key": "once"})

    with ThreadPoolExecutor(6) as pool:
        assert len({answer.json()["id"] for answer in pool.map(post, ["same"] * 6)}) == 1
    assert post("other").status_code == 409


def test_queue_cancel_paging_and_deletion(start):
    server = start("--in-process", "--realtime")
    api = server.api
    running = api.submit(scenario(wait_s=600))
    api.await_state(running, "running")
    queued = [api.submit(scenario(wait_s=600)) for _ in range(100)]
    full = api.post("/v1/campaigns", json={"scenarios": [scenario()]})
    assert (full.status_code, "retry-after" in full.headers) == (429, True)
    assert "limit of 100" in full.json()["detail"]

    page = api.get("/v1/campaigns", params={"limit": 3, "offset": 98}).json()
    assert ([item["id"] for item in page["items"]], page["total"]) == ([queued[1], queued[0], running], 101)
    assert api.get("/v1/campaigns", params={"limit": 0}).status_code == 422

    assert api.post(f"/v1/campaigns/{queued[0]}/cancel").json()["state"] == "cancelled"
    assert api.delete(f"/v1/campaigns/{queued[1]}").status_code == 204
    assert api.delete(f"/v1/campaigns/{running}").status_code == 409
    assert api.post(f"/v1/campaigns/{running}/cancel").json()["state"] == "cancelled"
    api.await_state(queued[2], "running")
    assert (api.campaign(running)["runs"], api.campaign(queued[3])["state"]) == ([], "queued")

    assert (server.data / "campaigns" / running).is_dir()
    assert api.delete(f"/v1/campaigns/{running}").status_code == 204
    assert not (server.data / "campaigns" / running).exists()
    for route in ("", "/events", "/junit.xml", "/report.html", "/runs/x/trace"):
        assert api.get(f"/v1/campaigns/{running}{route}").status_code == 404


def test_a_queued_campaign_runs_its_scenarios_as_they_were(api):
    blocker = api.submit(scenario(runs=500, wait_s=1000))
    api.put("/v1/scenarios/edited", content=scenario("edited"))
    campaign = api.submit(select=["edited"])
    api.put("/v1/scenarios/edited", content=scenario("edited", passes=False))
    assert api.campaign(campaign)["state"] == "queued"
    api.post(f"/v1/campaigns/{blocker}/cancel")
    assert [run["verdict"] for run in api.ended(campaign)["runs"]] == ["pass"]
    assert api.post(f"/v1/campaigns/{campaign}/cancel").json()["state"] == "finished"


@pytest.mark.parametrize("key", ["select", "runs", "scenarios"])
def test_an_empty_list_does_not_mean_everything(api, key):
    answer = api.post("/v1/campaigns", json={key: []})
    assert answer.status_code == 422 and "nothing selected" in answer.text
