"""Which nodes a campaign calls over the network, how often, and what it keeps in memory."""

import gc
import os
import threading
from dataclasses import replace

from etcs_evc import Evc
from etcs_node.host import Host
from etcs_orchestrator.bench import Bench
from etcs_orchestrator.bench.config import LabConfig
from etcs_orchestrator.bench.reference import node_type
from etcs_orchestrator.campaign.runner import Options, choose, run_campaign
from etcs_orchestrator.results import RunResult
from etcs_orchestrator.scenario.catalogue import select
from tests.bench.support import EVC_CASE, STM_CASE, Watched, children
from tests.engine.harness import written

BRAKED = choose(select([EVC_CASE]), modes=["UN"])


def traces(folder, variants=BRAKED, **nodes):
    config = LabConfig(nodes={kind: [str(host.address)] for kind, host in nodes.items()})
    with Bench(config, in_process=not nodes) as bench:
        before = set(children(os.getpid()))
        result = run_campaign(variants, bench, Options(jobs=1, traces=folder))
        assert set(children(os.getpid())) <= before
    assert {run.verdict for run in result.runs} == {"pass"}
    return [(folder / run.trace).read_bytes() for run in result.runs]


def test_beside_a_named_device_no_process_starts_and_it_is_stepped_in_every_cycle_of_movement(tmp_path):
    steps = []
    with Watched("evc", lambda now_ms, inputs: steps.append(inputs), host={"max_runs": 1}) as evc:
        (trace,) = traces(tmp_path, evc=evc)
    assert [trace] == traces(tmp_path)
    readings = [sum(frame.HasField("odometry") for frame in inputs) for inputs in steps]
    assert (max(readings), sum(readings)) == (1, trace.count(b'{"motion":'))


def test_a_named_stm_is_the_only_node_outside(tmp_path):
    variants = [*choose(select([STM_CASE]))[:1], *BRAKED]
    with Watched("stm", takes_orders=False) as stm:
        assert traces(tmp_path, variants, stm=stm) == traces(tmp_path, variants)
    assert stm.opened == 1


def test_an_odometry_node_gives_the_same_trace_whether_or_not_it_looks_ahead(tmp_path):
    reference, steps = node_type("odometry"), []

    def as_released(config):
        config.odometry.ClearField("ahead_ms")
        return reference.open(config)

    with Watched("evc") as evc, Watched("odometry", lambda *step: steps.append(step)) as odometry:
        (trace,) = traces(tmp_path, evc=evc, odometry=odometry)
        with Host(replace(reference, open=as_released)) as old:
            assert [trace] == traces(tmp_path, evc=evc, odometry=old) == traces(tmp_path)
    assert 4 * len(steps) < trace.count(b'{"motion":')


def test_cancelling_cuts_a_long_run_in_this_process_short(monkeypatch):
    cancel, steps = threading.Event(), []
    step = Evc.step

    def counted(self, now_ms, inputs):
        steps.append(now_ms)
        if len(steps) == 50:
            cancel.set()
        return step(self, now_ms, inputs)

    monkeypatch.setattr(Evc, "step", counted)
    long = written("start: {speed: 40 km/h}\nsteps: [{step: 1, wait: 1 h}]\nend: {mode: UN}")
    result = run_campaign([long], Bench(LabConfig(), in_process=True), Options(), cancel=cancel)
    assert (result.state, result.runs, len(steps)) == ("cancelled", [], 50)


def test_a_campaign_loses_no_run_if_it_cannot_write_a_temporary_file(monkeypatch, tmp_path):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path / "absent"))
    variants, bench = choose(select([STM_CASE])) * 2, Bench(LabConfig(), in_process=True)
    assert [run.verdict for run in run_campaign(variants, bench, Options(spool=True)).runs] == ["pass"] * 2


def test_a_spooled_campaign_holds_no_result_and_gives_them_all_in_order():
    def held():
        gc.collect()
        return sum(type(one) is RunResult for one in gc.get_objects())

    def mark(run):
        run.title = "marked"

    variants, bench = choose(select([STM_CASE, EVC_CASE])), Bench(LabConfig(), in_process=True)
    kept = run_campaign(variants, bench, Options(), on_run=mark).runs
    before = held()
    spooled = run_campaign(variants, bench, Options(spool=True), on_run=mark).runs
    assert held() == before
    assert list(spooled) == spooled[:] == kept
    spooled[1] = kept[0]
    assert (len(spooled), spooled[1], spooled[-1]) == (len(kept), kept[0], kept[-1])
