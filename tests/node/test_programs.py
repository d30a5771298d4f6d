"""Programs behind `--exec`, well-behaved and not."""

import json
import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from etcs_node.lines import read_line, step_line
from etcs_node.programs import Processes, Program, ProgramRuns
from etcs_node.runs import Capacity
from etcs_orchestrator.bench.config import load_lab
from etcs_orchestrator.engine.carrying.log import MAX_LOG_BYTES, Log
from etcs_orchestrator.text.errors import InputError
from etcs_proto.v1 import node_pb2 as pb
from tests.bench.support import node_process, survivors
from tests.commands import COMMAND, environment, lab, until

EXAMPLES = Path(__file__).parents[2] / "examples"

# Run 1 does what the test says, after one good step. Any other run behaves.
PROGRAM = """
import json, os, subprocess, sys, time
for line in sys.stdin:
    step = json.loads(line)
    print("pid", os.getpid(), file=sys.stderr, flush=True)
    if step["run"] == 1 and step["now_ms"]:
        print("last words", file=sys.stderr, flush=True)
        {deed}
    print("\\r\\n" + json.dumps(dict(due_ms=step["now_ms"] + 100)) + "\\r", flush=True)
print("goodbye", file=sys.stderr)
"""


@pytest.fixture
def runs_of():
    processes = Processes()

    def runs(source, max_runs=2):
        program = Program.find("stm", [sys.executable, "-S", "-c", source], Path())
        return ProgramRuns(program, Capacity(max_runs), processes)

    yield runs
    processes.end_all()


def opening(run):
    return pb.Step(run=run, open=pb.Config())


def ask(runs, *steps, timeout_ms=60_000):
    return runs.answer(pb.Batch(steps=steps, timeout_ms=timeout_ms)).replies


def pids(log):
    return {int(line.split()[1]) for line in log.splitlines() if line.startswith(b"pid")}


@pytest.mark.parametrize(
    ("deed", "cause"),
    [
        ("sys.exit(3)", "exited with status 3"),
        ("os.kill(os.getpid(), 9)", "was ended by signal 9"),
        ("time.sleep(600)", "did not answer within 2.1 s"),
        ("print('hello', flush=True)", "(other output belongs on standard error): hello"),
        ("while True: sys.stdout.write('x' * 9999)", "a line of more than 256 KiB"),
        ("print(json.dumps(dict(error='no bus')), flush=True)", "reported an error: no bus"),
        ("print(json.dumps(dict(run=9)), flush=True)", "answered for run 9"),
    ],
)
def test_a_breakdown_gives_its_cause_and_last_lines_and_costs_one_run(runs_of, deed, cause):
    runs = runs_of(PROGRAM.format(deed=deed))
    first, _ = ask(runs, opening(1), opening(2))
    timeout_ms = 3000 if "sleep" in deed else 60_000
    broken, other = ask(runs, pb.Step(run=1, now_ms=100), pb.Step(run=2, now_ms=100), timeout_ms=timeout_ms)
    assert cause in broken.error
    assert broken.error.endswith("  last words")
    assert (other.run, other.error, other.due_ms) == (2, "", 200)
    (pid,) = pids(first.log + broken.log)
    assert not survivors([pid])
    assert not ask(runs, opening(3))[0].error


def test_lines_that_no_step_asked_for_end_the_run(runs_of):
    runs = runs_of("while True: print('{}')")
    errors = [reply.error for reply in (*ask(runs, opening(1)), *ask(runs, pb.Step(run=1, now_ms=100)))]
    while not any(errors):
        errors.append(ask(runs, pb.Step(run=1, now_ms=100 * len(errors)))[0].error)
    assert "more than one line for a step" in "".join(errors)


def test_the_processes_of_a_batch_work_side_by_side(runs_of, tmp_path):
    meet = f"""
import json, os, time
open(os.path.join({str(tmp_path)!r}, str(json.loads(input())["run"])), "w").close()
while len(os.listdir({str(tmp_path)!r})) < 2: time.sleep(0.01)
print("{{}}", flush=True)
"""
    assert [reply.error for reply in ask(runs_of(meet), opening(1), opening(2))] == ["", ""]


def test_processes_are_bounded_and_a_closed_run_makes_room_at_once(runs_of):
    runs = runs_of(PROGRAM.format(deed="pass"), max_runs=1)
    assert "it is full" in ask(runs, opening(1), opening(2))[1].error
    stepped, closed, opened = ask(runs, pb.Step(run=1, now_ms=100), pb.Step(run=1, close=True), opening(2))
    assert (stepped.due_ms, opened.due_ms) == (200, 100)
    assert closed.log.endswith(b"goodbye\n")


def test_what_a_program_started_ends_with_its_run(runs_of):
    sleeper = "subprocess.Popen([sys.executable, '-S', '-c', 'import time; time.sleep(600)'])"
    runs = runs_of(PROGRAM.format(deed=f"print('pid', {sleeper}.pid, file=sys.stderr)"))
    steps = opening(1), pb.Step(run=1, now_ms=100), pb.Step(run=1, close=True)
    family = pids(b"".join(reply.log for step in steps for reply in ask(runs, step)))
    assert len(family) == 2
    assert not survivors(family)


def test_a_flood_on_standard_error_is_cut_and_does_no_harm(runs_of):
    runs = runs_of(PROGRAM.format(deed="print('x' * 5_000_000, file=sys.stderr, flush=True)"))
    ask(runs, opening(1))
    (reply,) = ask(runs, pb.Step(run=1, now_ms=100))
    assert reply.due_ms == 200
    assert b"bytes are left out" in reply.log
    assert len(reply.log) < 66_000


def test_a_long_log_keeps_its_start_and_its_end_and_an_old_one_goes(tmp_path):
    log = Log(tmp_path / "a.1.jsonl")
    for text in (b"first", b"x" * 3 * MAX_LOG_BYTES):
        log.add("evc", text)
    log.store()
    log.add("evc", b"last")
    kept = (tmp_path / "a.1.log").read_bytes()
    assert kept.startswith(b"==> evc <==\nfirst") and kept.endswith(b"last")
    assert len(kept) < MAX_LOG_BYTES + 100
    Log(tmp_path / "a.1.jsonl").store()
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("node", "cause"),
    [
        ("{exec: ./nothing}", "there is no program './nothing'"),
        ("{exec: ./lab.yaml}", "is not executable"),
        ('{exec: "a \'b"}', "no closing quotation"),
        ("{exec: []}", "expected a program"),
        ("{name: ours}", "or 'exec' with a command"),
        ("{exec: x, max_runs: 33}", "from 1 to 32"),
        ("{exce: x}", "closest: 'exec'"),
    ],
)
def test_a_bad_program_in_the_lab_file_is_refused_with_its_line(tmp_path, node, cause):
    (tmp_path / "lab.yaml").write_text(f"nodes:\n  evc: {node}\n")
    with pytest.raises(InputError, match=r"lab\.yaml:2") as refusal:
        load_lab(tmp_path / "lab.yaml")
    assert cause in str(refusal.value)


def write_lab(folder, kind, *command):
    path = folder / "lab.yaml"
    path.write_text(json.dumps({"nodes": {kind: {"exec": list(map(str, command))}}, "timeout_s": 100}))
    return path


def test_the_lab_file_overrides_the_environment_and_an_argument_the_lab_file(tmp_path, monkeypatch):
    monkeypatch.setenv("ETCS_LAB_NODES", "evc=127.0.0.1:1")
    path = write_lab(tmp_path, "evc", sys.executable)
    assert load_lab(path).nodes == {}
    assert load_lab(path, ["evc=127.0.0.1:2"]).named == {"evc": "127.0.0.1:2"}


def test_a_hung_program_does_not_outlive_a_lab_that_is_killed(tmp_path):
    hang = "import os, time; open('pid', 'w').write(str(os.getpid())); time.sleep(600)"
    path, pid = write_lab(tmp_path, "stm", sys.executable, "-S", "-c", hang), tmp_path / "pid"
    with subprocess.Popen([*COMMAND, "run", "9a.1.0", "--lab", path], env=environment()) as process:
        try:
            until(lambda: pid.exists() and pid.read_text())
        finally:
            process.kill()
    assert not survivors([int(pid.read_text())])


@pytest.fixture
def stm_in_c(tmp_path):
    compiler = shutil.which("cc") or shutil.which("gcc")
    if compiler is None:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)("there is no C compiler")
    flags = ["-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror"]
    subprocess.run([compiler, *flags, "-o", tmp_path / "stm", EXAMPLES / "stm-c/stm.c"], check=True)
    return tmp_path / "stm"


def test_the_example_in_c_passes_the_stm_cases_and_its_log_is_kept(stm_in_c, tmp_path):
    path = write_lab(tmp_path, "stm", "./stm")
    done = lab("run", "9?.1.0", "--lab", path, "--traces", tmp_path, "--json", tmp_path / "result.json")
    assert done.returncode == 0, done.stdout + done.stderr
    result = json.loads((tmp_path / "result.json").read_text())
    assert [(node["name"], node["address"]) for node in result["nodes"]] == [("stm", "`./stm`")]
    assert len({run["case"] for run in result["runs"]}) == 6
    for run in result["runs"]:
        assert (tmp_path / run["trace"]).with_suffix(".log").read_text().endswith("now in FA\n")


def test_the_reference_evc_gives_the_same_traces_as_a_program_and_in_process(tmp_path):
    runs = ["run", "5100400.1", "4080424.2[L2-FS,profile=OS]", "--jobs", 1, "--traces"]
    command = shlex.join([sys.executable, str(EXAMPLES / "evc-python/evc.py")])
    (tmp_path / "lab.yaml").write_text("timeout_s: 100")
    with node_process("evc", "--exec", command) as evc:
        outside = lab(*runs, tmp_path / "a", "--node", f"evc={evc.address}", "--lab", tmp_path / "lab.yaml")
    assert outside.returncode == 0, outside.stdout
    assert lab(*runs, tmp_path / "b", "--in-process").returncode == 0
    first, second = ({path.name: path.read_bytes() for path in (tmp_path / n).iterdir()} for n in "ab")
    assert len(first) > 1
    assert first == second


def test_the_worked_exchange_of_the_manual_is_what_the_example_does(stm_in_c):
    manual = (EXAMPLES.parent / "docs/adapter.md").read_text().splitlines()
    steps, replies = (
        [f"{line[2:]}\n" for line in manual if line.startswith(mark)] for mark in ("> {", "< {")
    )
    assert len(steps) == 3
    assert [step_line(read_line(pb.Step, step.encode())).decode() for step in steps] == steps
    done = subprocess.run([stm_in_c], input="".join(steps), capture_output=True, text=True, check=True)
    assert done.stdout == "".join(replies)


def test_a_hang_is_found_before_the_lab_gives_the_node_up(stm_in_c, tmp_path):
    once = """
import os, time
if os.path.exists("hung"): os.execv("stm", ["stm"])
open("hung", "w").close()
time.sleep(600)
"""
    program = {"exec": [sys.executable, "-S", "-c", once], "max_runs": 1}
    (tmp_path / "lab.yaml").write_text(json.dumps({"nodes": {"stm": program}, "timeout_s": 4}))
    lab("run", "9[ab].1.0", "--lab", "lab.yaml", "--json", "result.json", cwd=tmp_path)
    hung, other = json.loads((tmp_path / "result.json").read_text())["runs"]
    assert (hung["verdict"], other["verdict"]) == ("error", "pass")
    assert "did not answer within 2.8 s (does it end each reply" in hung["failure"]["message"]
