"""`import etcs_lab`, from the places where users call it."""

import asyncio
import inspect
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import etcs_lab
from etcs_orchestrator.cli.run import run as run_command
from tests.bench.support import Watched
from tests.cli.support import command
from tests.commands import DEADLINE_S, environment

RUNS = ["5100400.7[L0-UN]", "5100400.7[L0-SB]"]
PAGE = Path(__file__).parents[2] / "docs" / "python.md"


def script(folder, text):
    (folder / "script.py").write_text(text, encoding="utf-8")
    done = subprocess.run(
        [sys.executable, "script.py"],
        cwd=folder,
        env=environment(),
        capture_output=True,
        text=True,
        timeout=DEADLINE_S,
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_it_has_every_option_of_the_command():
    options = set(inspect.signature(run_command).parameters) - {"node"}
    assert set(inspect.signature(etcs_lab.run).parameters) == options | {"nodes", "on_run"}
    assert all(getattr(etcs_lab, name).__doc__ or name[0].isupper() for name in etcs_lab.__all__)


def test_it_gives_what_the_command_writes_and_prints_nothing(tmp_path, capsys):
    ended = []
    options = {"fault": "level-brake-never", "seed": 3, "name": "Nightly", "mode": "UN"}
    result = etcs_lab.run(
        "5100400.7", in_process=True, json=tmp_path / "a.json", on_run=ended.append, **options
    )
    assert capsys.readouterr() == ("", "")
    assert (result.runs[0].verdict, result.exit_status(), ended) == ("fail", 1, result.runs)
    assert etcs_lab.read_result(tmp_path / "a.json").model_dump() == result.model_dump()
    words = [word for key, value in options.items() for word in (f"--{key}", value)]
    assert command("run", "5100400.7", "--in-process", "--json", tmp_path / "b.json", *words).status == 1
    clock = {"started", "wall_s"}
    assert etcs_lab.read_result(tmp_path / "b.json").model_dump(exclude=clock) == result.model_dump(
        exclude=clock
    )


def test_selections():
    assert etcs_lab.list_runs("5100400.7") == etcs_lab.list_runs(["5100400.7"], level="L0") == RUNS
    assert etcs_lab.list_runs(RUNS[1]) == etcs_lab.list_runs("5100400.7", mode=["SB", "FS"]) == RUNS[1:]


@pytest.mark.parametrize(
    ("what", "options", "words"),
    [
        ("5100400.777", {}, "no case matches"),
        ([], {}, "the list of cases is empty"),
        ("5100400.7", {"nodes": {"evc": []}}, "no address is given for 'evc'"),
        ("5100400.7", {"nodes": {"ecv": "localhost:1"}}, "ecv"),
        ("5100400.7", {"seed": -1}, "-1 is not a whole number from 0"),
        ("5100400.7", {"jobs": "2"}, "'2' is not a whole number"),
        ("5100400.7", {"operator": "x" * 201}, "limit of 200 characters"),
    ],
)
def test_bad_input_raises(what, options, words):
    with pytest.raises(etcs_lab.InputError, match=words):
        etcs_lab.run(what, **options)


def test_a_number_is_no_case_id():
    with pytest.raises(TypeError, match="in quotes"):
        etcs_lab.run(4080424.10)


@pytest.mark.slow
def test_over_grpc_from_a_running_event_loop_and_from_a_thread():
    async def cell():
        return etcs_lab.run(RUNS[0])

    with ThreadPoolExecutor() as pool:
        beside = pool.submit(etcs_lab.run, RUNS[1], in_process=True)
        results = [asyncio.run(cell()), beside.result()]
    assert [(run.id, run.verdict) for result in results for run in result.runs] == [
        (one, "pass") for one in RUNS
    ]


@pytest.mark.slow
def test_worker_processes_do_not_run_a_script_without_a_main_guard_again(tmp_path):
    text = "from etcs_lab import run\nprint('once')\nprint(run('5100400.7', jobs=2).exit_status())"
    assert script(tmp_path, text) == "once\n0\n"


@pytest.mark.slow
def test_the_examples_of_the_manual_run_as_printed(tmp_path):
    page = PAGE.read_text(encoding="utf-8")
    examples = "".join(re.findall(r"```python\n(?!# conftest)(.*?)```", page, re.DOTALL))
    with Watched("evc") as device:
        printed = script(tmp_path, examples.replace("bench:50051", str(device.address)))
    assert printed == "".join(re.findall(r"```text\n(.*?)```", page, re.DOTALL))
