import os
import time

import pytest

from etcs_orchestrator.service import remote
from etcs_orchestrator.service.pruning import Pruner, Retention
from etcs_orchestrator.text.errors import InputError
from tests.commands import until
from tests.service.harness import scenario
from tests.service.stored import ended_campaign, opened

DAY_S = 86_400


@pytest.fixture
def store(tmp_path):
    with opened(tmp_path) as store:
        yield store


def campaign_of(store, size=1000, days_old=0, state="finished"):
    campaign = ended_campaign(store, trace=bytes(size), state=state)
    written = time.time() - days_old * DAY_S
    os.utime(store.trace(campaign, "run-0"), (written, written))
    return campaign


def pruned(store, campaigns, age=None, size=None):
    Pruner(store, Retention.parse(age, size)).prune(time.time())
    gone = [not store.traces(campaign).exists() for campaign in campaigns]
    assert gone == [bool(store.result(campaign).traces_pruned) for campaign in campaigns]
    assert all(len(store.result(campaign).runs) == 1 for campaign in campaigns)
    return gone


def test_by_age(store):
    campaigns = [campaign_of(store, days_old=days) for days in (31, 29, 0)]
    assert pruned(store, campaigns) == [False] * 3
    assert pruned(store, campaigns, age="30d") == [True, False, False]


def test_by_size_the_oldest_go_first_and_the_newest_never(store):
    campaigns = [campaign_of(store) for _ in range(4)]
    assert pruned(store, campaigns, size="4 kB") == [False] * 4
    assert pruned(store, campaigns, size="3999B") == [True, False, False, False]
    assert pruned(store, campaigns, size="1B") == [True, True, True, False]


def test_a_campaign_under_way_takes_room_and_is_never_touched(store):
    ended = [campaign_of(store), campaign_of(store)]
    winding_down = campaign_of(store, days_old=9, state="cancelled")
    running = campaign_of(store, days_old=9, state="running")
    with store.in_use(winding_down):
        found = pruned(store, [*ended, winding_down, running], age="1d", size="3kB")
    assert found == [True, False, False, False]


@pytest.mark.parametrize(
    ("age", "size", "expected"),
    [
        ("30d", "10GB", Retention(30 * DAY_S, 10**10)),
        (" 1.5 Hours ", "2 mib", Retention(5400, 2 << 20)),
        ("90 min", "", Retention(5400, None)),
        ("", None, Retention()),
    ],
)
def test_limits_as_people_write_them(age, size, expected):
    assert Retention.parse(age, size) == expected


@pytest.mark.parametrize("text", ["30", "0d", "-1d", "1,5d", "3m", "d", "1e9d", "10GB"])
def test_a_limit_that_could_be_misread_is_refused(text):
    with pytest.raises(InputError, match=r"--prune-after or ETCS_LAB_PRUNE_AFTER: .* as 30d"):
        Retention.parse(text, None)


def test_the_service_keeps_the_result_and_says_that_the_traces_were_pruned(
    start, tmp_path, capsys, monkeypatch
):
    server = start("--in-process", ETCS_LAB_PRUNE_ABOVE="1kB")
    api = server.api
    first = api.ended(api.submit(scenario(passes=False), operator="Night shift", serial_number="0042"))
    trace = "runs/own.1%5BL0-SB%5D/trace"
    second = api.ended(api.submit(scenario()))
    route = f"/v1/campaigns/{first['id']}"
    after = until(lambda: (found := api.campaign(first["id"]))["traces_pruned"] and found)
    assert after | {"traces_pruned": ""} == first
    assert (after["operator"], after["serial_number"]) == ("Night shift", "0042")
    for answer in (api.get(f"{route}/{trace}"), api.get(f"{route}/runs/own.1%5BL0-SB%5D/log")):
        assert (answer.status_code, "were pruned on 20" in answer.json()["detail"]) == (410, True)
    assert [bool(each["traces_pruned"]) for each in api.get("/v1/campaigns").json()["items"]] == [False, True]
    assert api.get(f"{route}/junit.xml").is_success
    assert "traces of this campaign were pruned" in api.get(f"{route}/report.html").text
    assert api.get(f"/v1/campaigns/{second['id']}/{trace}").is_success

    # A client that comes too late for the traces still gets its result.
    monkeypatch.setattr(remote._Session, "_submit", lambda self, _: setattr(self, "campaign", first["id"]))
    result = remote.run_remote(server.url, [], [], seed=0, traces=tmp_path / "traces", on_run=lambda _: None)
    assert (result.runs[0].verdict, result.traces_pruned) == ("fail", after["traces_pruned"])
    assert "were pruned" in capsys.readouterr().err
