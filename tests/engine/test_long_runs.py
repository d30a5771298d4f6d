"""A long run keeps its past in a file. That changes no result, and its memory does not grow."""

import gc
import sys
import tempfile

import pytest

from benchmarks.long_line import journey
from etcs_faults import FAULTS, random_variant
from etcs_orchestrator.bench import Bench
from etcs_orchestrator.bench.config import LabConfig
from etcs_orchestrator.campaign import direct
from etcs_orchestrator.campaign.runner import Options, run_campaign
from etcs_orchestrator.engine.run import RunSettings
from etcs_orchestrator.engine.watching import observer, pages
from etcs_orchestrator.scenario.catalogue import parse_scenario
from etcs_orchestrator.scenario.profile import DeviceProfile
from tests.engine.harness import execute, record_of, recording, shipped
from tests.engine.test_late_records import OVERRIDE, is_override, late
from tests.engine.test_late_records import run as run_late
from tests.faults.test_detection import OF_RULES, WITNESSES


def paging(monkeypatch, long, items, cache_bytes):
    for name, value in {"LONG": long, "PAGE_ITEMS": items, "CACHE_BYTES": cache_bytes}.items():
        monkeypatch.setattr(pages, name, value)


@pytest.fixture
def both_ways(monkeypatch):
    """Runs all in memory, and again with a seam after every second item and next to no cache."""

    def compare(run):
        paging(monkeypatch, sys.maxsize, 2, 0)
        in_memory = run()
        paging(monkeypatch, 2, 2, 4000)
        read, get = [], pages.Scratch.get
        monkeypatch.setattr(pages.Scratch, "get", lambda self, page: read.append(page) or get(self, page))
        assert run() == in_memory
        assert read and in_memory.verdict != "error"
        return in_memory

    return compare


def sampled(cases, step):
    """All but a few are slow tests."""
    return [pytest.param(*one, marks=[pytest.mark.slow] * bool(n % step)) for n, one in enumerate(cases)]


def line(km):
    return parse_scenario(journey(km), "long-line").variants()[0]


@pytest.mark.parametrize(
    ("fault", "run_id"),
    sampled(
        [(one.name, one.witness) for one in OF_RULES] + [w for w in WITNESSES[::12] if "own.j" not in w[1]],
        16,
    ),
)
def test_a_fault_gets_the_same_result(both_ways, fault, run_id):
    assert both_ways(lambda: direct.execute(shipped(run_id), FAULTS[fault].node_type())).verdict == "fail"


@pytest.mark.parametrize(
    ("seed", "run_id"), sampled(enumerate(["5100400.15[L2-FS]", "own.keep-alive[L2-FS]", "6a.1[LNTC-SN]"]), 3)
)
def test_a_conforming_device_gets_the_same_result(both_ways, seed, run_id):
    variant = random_variant(seed)
    settings = RunSettings(profile=DeviceProfile(**variant.profile))
    assert both_ways(lambda: direct.execute(shipped(run_id), variant.node_type(), settings)).verdict == "pass"


@pytest.mark.parametrize("lost", [False, True])
def test_late_records_get_the_same_result(both_ways, lost):
    tamper = late(4000, lambda record: None if lost and is_override(record) else record)
    assert both_ways(lambda: run_late(OVERRIDE, tamper)).verdict == ("fail" if lost else "pass")


@pytest.mark.slow
def test_faults_late_in_a_long_run_are_found_with_pages_of_the_usual_size(monkeypatch):
    def tamper(now_ms, frame):
        record = record_of(frame)
        if record.get("NID_MESSAGE") == 1 and 200_000 <= now_ms < 205_000:
            return recording(record | {"V_TRAIN": 7})
        return [] if record.get("NID_MESSAGE") == 9 and 220_000 <= now_ms < 226_000 else None

    paged = execute(line(25), tamper)
    monkeypatch.setattr(pages, "LONG", sys.maxsize)
    assert execute(line(25), tamper) == paged
    assert [(one.rule, one.t_ms // 20_000) for one in paged.breaches] == [("speed", 10), ("record-radio", 11)]


def test_the_file_is_closed_as_soon_as_the_run_has_ended(monkeypatch):
    paging(monkeypatch, 20, 8, 4000)
    files, real = [], tempfile.TemporaryFile
    monkeypatch.setattr(tempfile, "TemporaryFile", lambda **how: files.append(real(**how)) or files[-1])
    monkeypatch.setattr(pages.weakref, "finalize", lambda *_: None)
    assert run_late(OVERRIDE, late(4000)).verdict == "pass"
    with Bench(LabConfig(), in_process=True) as bench:
        assert run_campaign([shipped("5100400.7[L0-UN]")], bench, Options()).runs[0].verdict == "pass"
    assert len(files) >= 3 and all(file.closed for file in files)


def most_blocks(variant, monkeypatch):
    """The most objects that are alive at once, during the run or while the rules judge it."""
    counts, calls, get = [], iter(range(sys.maxsize)), pages.Scratch.get

    def look(*_):
        if not next(calls) % 300:
            gc.collect()
            counts.append(sys.getallocatedblocks())

    with monkeypatch.context() as patch:
        patch.setattr(pages.Scratch, "get", lambda self, page: look() or get(self, page))
        gc.collect()
        gc.freeze()  # So that a collection is quick.
        try:
            before = sys.getallocatedblocks()
            assert execute(variant, listener=look).verdict == "pass"
        finally:
            gc.unfreeze()
    return max(counts) - before


def test_memory_does_not_grow_with_what_a_journey_sends(monkeypatch):
    """In memory, its past takes 1400 objects a kilometre. The line and an index of tiny pages take some."""
    paging(monkeypatch, 100, 8, 10_000)
    for cache in ("_bulky", "_frequent"):  # These have a limit, but one that so short a line does not reach.
        monkeypatch.setattr(observer, cache, getattr(observer, cache).__wrapped__)
    warm_up, short, long = line(5), line(8), line(24)
    execute(warm_up)
    growth = most_blocks(long, monkeypatch) - most_blocks(short, monkeypatch)
    assert growth / (24 - 8) < 700
