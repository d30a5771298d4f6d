"""JUnit, merging and the choice of runs to repeat, on results made up for the purpose."""

import re
from xml.etree.ElementTree import fromstring

import pytest

from etcs_orchestrator.campaign.pace import Pace, Tally, summarise
from etcs_orchestrator.campaign.stored import merge, not_passed, read_result
from etcs_orchestrator.results import (
    BenchSettings,
    CampaignResult,
    Failure,
    Lateness,
    LeftOut,
    NodeInfo,
    RunResult,
    StepResult,
)
from etcs_orchestrator.results.junit import junit_xml
from etcs_orchestrator.text.errors import InputError

IDS = ["9[L0-UN]", "9[L0-SB]", "10[L1-FS]", "10[L1-OS]", "11[L2-FS]"]


def run(run_id, verdict="pass", message="no brake", **more):
    failure = None if verdict == "pass" else Failure(part="step", step=4, message=message, t_ms=5300)
    case = run_id.partition("[")[0]
    return RunResult(
        id=run_id,
        case=case,
        level="L0",
        mode="UN",
        under_test="evc",
        verdict=verdict,
        failure=failure,
        **more,
    )


def left_out(run_id):
    return LeftOut(id=run_id, case=run_id.partition("[")[0], level="L2", mode="FS", reason="no level 2")


def test_junit_tells_failures_from_errors_and_skips_what_was_left_out():
    verdicts = ["pass", "fail", "error", "inconclusive"]
    result = CampaignResult(planned=4, runs=list(map(run, IDS, verdicts)), left_out=[left_out(IDS[4])])
    root = fromstring(junit_xml(result))
    assert [root.get(name) for name in ("tests", "failures", "errors")] == ["5", "1", "2"]
    assert sum(int(suite.get("skipped")) for suite in root) == 1
    assert [(suite.get("name"), suite.get("tests")) for suite in root] == [
        ("9", "2"),
        ("10", "2"),
        ("11", "1"),
    ]
    tags = [[child.tag for child in test] for test in root.iter("testcase")]
    assert tags == [[], ["failure"], ["error"], ["error"], ["skipped"]]
    assert root.find(".//failure").get("message") == "step 4: no brake (t=5.3 s)"


def test_junit_keeps_text_as_text_and_shows_waivers():
    waived = StepResult(number=2, status="waived", waiver="SRS 4.5.2")
    runs = [run(IDS[0], "fail", '<b>"&]]>\x1b\ud800'), run(IDS[1], steps=[waived])]
    root = fromstring(junit_xml(CampaignResult(planned=2, runs=runs)))
    assert '<b>"&]]>\\x1b\\ud800' in root.find(".//failure").get("message")
    assert "step 2: waived (waiver: SRS 4.5.2)" in root.find(".//system-out").text


def test_junit_of_an_interrupted_campaign_is_not_green():
    root = fromstring(junit_xml(CampaignResult(state="interrupted", planned=5, runs=[run(IDS[0])])))
    assert root.get("errors") == "1"
    assert "1 of 5 runs" in root.find(".//error").get("message")


@pytest.fixture
def shard(tmp_path):
    def write(number, name=None, **changes):
        runs = [run(run_id) for run_id in IDS[number - 1 :: 2]]
        fields = {"shard": f"{number}/2", "selected": IDS, "planned": len(runs), "runs": runs} | changes
        path = tmp_path / (name or f"{number}.json")
        path.write_text(CampaignResult(**fields).model_dump_json())
        return path

    return write


def test_a_merge_restores_the_order_of_the_selection(shard):
    first = shard(
        1, runs=[run(IDS[2], "fail"), run(IDS[4])], left_out=[left_out(IDS[0])], planned=2, wall_s=3
    )
    result = merge([shard(2, wall_s=5), first])
    assert [each.id for each in result.runs] == IDS[1:]
    assert (result.shard, result.planned, result.wall_s, result.exit_status()) == (None, 4, 5, 1)
    assert [each.id for each in result.left_out] == IDS[:1]


def test_one_interrupted_shard_makes_the_whole_interrupted(shard):
    result = merge([shard(1), shard(2, state="interrupted", runs=[])])
    assert (result.state, result.exit_status()) == ("interrupted", 3)
    assert not_passed(result) == [IDS[1], IDS[3]]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"seed": 7}, "the seed differs: 0 in .*1.json, 7 in .*2.json"),
        ({"shard": "1/2"}, "shard 1/2 is given twice"),
        ({"shard": "2/3"}, "number of shards differs"),
        ({"shard": None}, "not the result of a shard"),
        ({"selected": IDS[:4]}, "different selections"),
        ({"fault": "late-brake"}, "the fault differs"),
        ({"runs": [run(IDS[1])]}, r"lacks 10\[L1-OS\]"),
        ({"runs": list(map(run, IDS))}, "in the results twice"),
        ({"nodes": [NodeInfo(kind="evc", name="X", version="2", under_test=True)]}, "'X 1' .* 'X 2'"),
    ],
)
def test_shards_that_do_not_belong_together_are_refused(shard, changes, message):
    first = shard(1, nodes=[NodeInfo(kind="evc", name="X", version="1", under_test=True)])
    with pytest.raises(InputError, match=message):
        merge([first, shard(2, **changes)])


def evc(address, version="1"):
    return [NodeInfo(kind="evc", name="X", version=version, address=address, under_test=True)]


TESTED = {
    "profile": {"levels": ["L0", "L1"], "delays": {"Ts1": "1 s"}},
    "bench": BenchSettings(shaped=False, realtime=False, timeout_s=7),
    "standards": {"SUBSET-026": "3.4.0"},
    "nodes": evc("a:1"),
}


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"profile": TESTED["profile"] | {"delays": {"Ts1": "2 s"}}}, "Ts1 differs: 1 s in .*, 2 s in"),
        ({"profile": TESTED["profile"] | {"levels": ["L0"]}}, "levels differs: L0 L1 in"),
        ({"bench": BenchSettings(shaped=True, realtime=False, timeout_s=7)}, "shaped differs: false in"),
        ({"bench": BenchSettings(shaped=False, realtime=True, timeout_s=7)}, "realtime differs"),
        ({"standards": {"SUBSET-026": "3.6.0"}}, "version of SUBSET-026 differs"),
        ({"nodes": evc(None)}, "evc under test differs: .*at a:1.*started by the lab"),
        ({"profile": None}, "2.json does not record its profile"),
    ],
)
def test_shards_that_tested_different_things_are_refused(shard, changes, message):
    with pytest.raises(InputError, match=message):
        merge([shard(1, **TESTED), shard(2, **TESTED | changes)])


def test_one_device_at_two_addresses_merges_and_the_order_of_its_levels_is_free(shard):
    moved = {"nodes": evc("b:2"), "profile": TESTED["profile"] | {"levels": ["L1", "L0"]}}
    result = merge([shard(1, **TESTED), shard(2, **TESTED | moved)])
    assert ([node.address for node in result.nodes], result.bench) == (["a:1", "b:2"], TESTED["bench"])


def test_a_missing_shard_is_named(shard):
    with pytest.raises(InputError, match="missing shard: 1/2"):
        merge([shard(2)])


def test_runs_to_repeat_are_those_of_this_shard_that_did_not_pass(shard):
    result = read_result(shard(1, state="interrupted", runs=[run(IDS[0]), run(IDS[2], "error")]))
    assert not_passed(result) == [IDS[2], IDS[4]]


@pytest.mark.parametrize("text", ["", "{}", "[]", '{"format": 2}', '{"runs": [{}]}', "[" * 100_000])
def test_what_is_no_result_is_refused(tmp_path, text):
    (tmp_path / "r.json").write_text(text)
    with pytest.raises(InputError, match=r"r\.json: not a result"):
        read_result(tmp_path / "r.json")


def test_lateness_is_counted_once_a_cycle_from_the_end_of_the_first():
    tally = Tally()
    pace = Pace(tally)
    assert pace.due(0, clock=50) == 50
    pace.sent(0, clock=50)
    assert pace.overrun(0, 53, "the device") is None
    assert pace.due(100, clock=53) == pytest.approx(53.1)
    for cycle in range(1, 101):
        pace.sent(cycle * 100, 53 + cycle / 10 + cycle / 1000)
        pace.sent(cycle * 100, 99)
    lateness = summarise(tally)
    assert (lateness.cycles, lateness.median_ms, lateness.p99_ms, lateness.max_ms) == (100, 50, 99, 100)


@pytest.mark.parametrize(
    ("waited_s", "blamed"), [(0.01, "of the lab's own"), (0.2, "waiting for the device")]
)
def test_an_overrun_says_who_used_up_the_time(waited_s, blamed):
    pace = Pace(Tally())
    pace.due(0, clock=0)
    pace.due(100, clock=0)
    pace.waited_for_device(waited_s)
    assert pace.overrun(100, 0.29, "the device") is None
    assert blamed in pace.overrun(100, 0.31, "the device")


@pytest.mark.parametrize("number", ["NaN", "Infinity", "-Infinity", "1e999", '"nan"'])
@pytest.mark.parametrize("key", ["wall_s", "simulated_s", "position_m", "p99_ms"])
def test_a_number_that_is_not_finite_is_refused(shard, key, number):
    failed = run(IDS[0], "fail")
    failed.failure.position_m = 1.5
    path = shard(1, runs=[failed], lateness=Lateness(cycles=1, median_ms=1, p99_ms=1, max_ms=1))
    path.write_text(re.sub(rf'"{key}":[\d.]+', f'"{key}":{number}', path.read_text()))
    with pytest.raises(InputError, match=f"{key}: Input should be a finite number"):
        read_result(path)
