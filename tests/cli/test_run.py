"""The commands as a user's script sees them: output, files and exit status."""

import json
import os
import pty
import signal
import subprocess
import sys
from xml.etree import ElementTree

import pytest

from etcs_orchestrator.scenario.catalogue import select
from tests.bench.support import (
    EVC_CASE,
    STM_CASE,
    Watched,
    certificates,
    children,
    closed_port,
    node_process,
    survivors,
)
from tests.commands import COMMAND, lab

pytestmark = pytest.mark.slow

UN, SB = f"{EVC_CASE}[L0-UN]", f"{EVC_CASE}[L0-SB]"
LONG_RUN = """\
id: long
title: Still under way when the signal comes
combinations: {L0: [UN]}
start: {speed: 40 km/h}
steps: [{step: 1, wait: 100 min, expect_no: {tiu: {emergency_brake: applied}}}]
"""


def read(path):
    return json.loads(path.read_text())


def test_a_passing_run_writes_every_file_and_makes_their_folders(tmp_path):
    done = lab(
        *("run", EVC_CASE, "--mode", "un", "--seed", 3, "--traces", "t/races"),
        *("--json", "a/r.json", "--junit", "b/r.xml", "--html", "c/r.html"),
        cwd=tmp_path,
    )
    assert (done.returncode, done.stderr) == (0, "")
    assert f"[1/1] PASS  {UN}\n" in done.stdout
    assert "1 run: 1 pass, 0 fail, 0 inconclusive, 0 error" in done.stdout
    assert "\x1b" not in done.stdout
    result = read(tmp_path / "a/r.json")
    assert (result["format"], result["state"], result["seed"]) == (1, "finished", 3)
    assert (tmp_path / "t/races" / result["runs"][0]["trace"]).stat().st_size
    assert ElementTree.parse(tmp_path / "b/r.xml").find(".//testcase").get("name") == UN
    assert EVC_CASE in (tmp_path / "c/r.html").read_text()


def test_a_failure_exits_1_says_why_and_can_be_run_again(tmp_path):
    class NeverBrakes(Watched):
        def alter(self, outputs):
            return [frame for frame in outputs if not frame.HasField("train_commands")]

    with NeverBrakes("evc") as evc:
        done = lab(
            "run", EVC_CASE, STM_CASE, "--node", f"evc={evc.at}", "--seed", 9, "--json", tmp_path / "1"
        )
    failed = [run for run in read(tmp_path / "1")["runs"] if run["verdict"] != "pass"]
    assert done.returncode == 1
    assert failed[0]["failure"]["message"] in done.stdout
    assert "km/h" in done.stdout
    assert f"at {evc.at}" in done.stdout

    again = lab("run", "--in-process", "--rerun-failed", "1", "--allow-changes", "--json", "2", cwd=tmp_path)
    result = read(tmp_path / "2")
    assert (again.returncode, result["seed"]) == (0, 9)
    assert [run["id"] for run in result["runs"]] == [run["id"] for run in failed]
    nothing = lab("run", "--rerun-failed", tmp_path / "2")
    assert (nothing.returncode, "nothing selected" in nothing.stderr) == (2, True)


def test_a_fault_fails_and_a_variant_that_no_run_uses_is_pointed_out():
    faulty = lab("run", EVC_CASE, "--mode", "UN", "--fault", "level-brake-never")
    assert (faulty.returncode, f"FAIL  {UN}" in faulty.stdout) == (1, True)
    conforming = lab("run", STM_CASE, "--fault", "other-order", "--in-process")
    assert conforming.returncode == 0
    assert "other-order was not used" in conforming.stderr


def test_a_dead_node_exits_3_and_an_unused_one_is_pointed_out():
    with closed_port() as address:
        done = lab("run", STM_CASE, "--node", f"stm={address}", "--node", f"rbc={address}")
    assert done.returncode == 3
    assert f"node stm at {address} cannot be reached" in done.stdout
    assert f"no selected run used the rbc at {address}" in done.stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("5100400.999", "no case matches"),
        (f"{EVC_CASE} --level L2", "nothing selected"),
        ("--mode FX", "unknown mode 'FX'"),
        ("--shard 3/2", "not I/N"),
        ("--jobs 0", "--jobs"),
        ("--json .", "is a folder"),
        ("--json a --junit a", "name the same file"),
        ("--json file/a.json", "is a file, not a folder"),
        ("--fault no-such", "unknown fault 'no-such'"),
        ("--in-process --node evc=127.0.0.1:1", "--in-process uses reference nodes only"),
        ("--server http://127.0.0.1:1 --jobs 2 --shaped", "--jobs, --shaped cannot go with --server"),
    ],
)
def test_bad_usage_exits_2_before_anything_runs(tmp_path, arguments, message):
    (tmp_path / "file").touch()
    done = lab("run", *arguments.split(), cwd=tmp_path)
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr


def test_shards_merge_into_what_one_campaign_gives(tmp_path):
    def run(*arguments):
        return lab(*arguments, cwd=tmp_path).returncode

    cases = ("run", "--in-process", EVC_CASE, STM_CASE)
    assert run(*cases, "--json", "whole") == 0
    assert [run(*cases, "--shard", f"{n}/2", "--json", n, "--traces", "t") for n in (1, 2)] == [0, 0]
    assert run("merge", 1, "--json", "merged") == 2
    assert run("merge", 2, 1, "--json", "merged", "--junit", "x", "--html", "h", "--traces", "t") == 0

    def runs(name):
        return [run | {"trace": None} for run in read(tmp_path / name)["runs"]]

    assert runs("merged") == runs("whole")
    assert ElementTree.parse(tmp_path / "x").getroot().get("tests") == "3"


@pytest.mark.parametrize("blow", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_no_process_outlives_the_command(tmp_path, blow):
    (tmp_path / "long.yaml").write_text(LONG_RUN)
    command = [*COMMAND, "run", STM_CASE, tmp_path / "long.yaml", "--jobs", "2", "--json", tmp_path / "r"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, start_new_session=True) as process:
        process.stdout.readline()
        started = children(process.pid)
        os.killpg(process.pid, blow)  # As a terminal sends Ctrl-C.
        output = process.communicate(timeout=60)[0]
    assert len(started) >= 5
    assert not survivors(started)
    if blow != signal.SIGKILL:
        result = read(tmp_path / "r")
        assert (process.returncode, result["state"], result["planned"]) == (3, "interrupted", 2)
        assert [run["case"] for run in result["runs"]] == [STM_CASE]
        assert "INTERRUPTED" in output


def test_a_terminal_gets_a_bar_in_place_of_a_line_for_each_run():
    reader, terminal = pty.openpty()
    command = [*COMMAND, "run", "--in-process", EVC_CASE]
    subprocess.run(command, stdout=terminal, env=os.environ | {"TERM": "xterm"}, check=True)
    shown = os.read(reader, 1 << 16).decode(errors="replace")
    os.close(reader)
    os.close(terminal)
    assert "0/2" in shown
    assert "\x1b[" in shown
    assert "PASS" not in shown


def test_node_serves_with_mutual_tls_and_ends_cleanly(tmp_path):
    files = certificates(tmp_path)
    with node_process("stm", *(f"--{name}={path}" for name, path in files.items())) as stm:
        (tmp_path / "lab.yaml").write_text(
            f"nodes: {{stm: '{stm.address}'}}\ntls: {{ca: ca.pem, cert: cert.pem, key: key.pem}}\n"
        )
        assert lab("run", STM_CASE, "--lab", tmp_path / "lab.yaml").returncode == 0
        taken = lab("node", "stm", "--listen", stm.address)
        assert (taken.returncode, "cannot listen" in taken.stderr) == (2, True)
        stm.terminate()
        assert stm.wait(timeout=30) == 0


def test_list():
    (case,) = json.loads(lab("list", EVC_CASE, "--json").stdout)["cases"]
    assert (case["id"], sorted(case["combinations"]), sorted(case["runs"])) == (
        EVC_CASE,
        ["L0-SB", "L0-UN"],
        [SB, UN],
    )
    assert lab("list", EVC_CASE).stdout.endswith("1 case, 2 combinations, 2 runs\n")


def test_validate_reports_every_file(tmp_path):
    text = select([EVC_CASE])[0].text
    (tmp_path / "a.yaml").write_text(text.replace("\ntitle:", "\ntitel:"))
    (tmp_path / "b.yaml").write_text(text)
    done = lab("validate", "a.yaml", "b.yaml", "c.yaml", cwd=tmp_path)
    assert done.returncode == 2
    assert done.stdout == f"b.yaml: ok, {EVC_CASE}, 2 runs\n"
    assert "closest: 'title'" in done.stderr
    assert "c.yaml: No such file" in done.stderr
    assert lab("validate", "b.yaml", cwd=tmp_path).returncode == 0


def test_schema_and_version():
    assert "steps" in json.loads(lab("schema").stdout)["properties"]
    assert lab("--version").stdout.startswith("etcs-lab ")


def test_starting_the_command_imports_nothing_heavy():
    code = "import sys, etcs_orchestrator.cli; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout.split()
    assert "typer" in loaded
    assert not {"grpc", "pydantic", "fastapi", "rich", "httpx", "google.protobuf"} & set(loaded)


def test_a_run_is_selected_by_the_id_that_the_lab_prints(tmp_path):
    assert lab("run", SB, STM_CASE, "--in-process", "--json", tmp_path / "r.json").returncode == 0
    runs = json.loads((tmp_path / "r.json").read_text())["runs"]
    assert [run["id"] for run in runs] == [SB, f"{STM_CASE}[LNTC-SN]"]
    assert lab("run", f"{EVC_CASE}[L0-FS]").returncode == 2


def test_a_result_never_overwrites_a_scenario(tmp_path):
    (mine := tmp_path / "mine.yaml").write_text(LONG_RUN)
    refused = lab("run", mine, "--json", mine)
    assert (refused.returncode, mine.read_text()) == (2, LONG_RUN) and "same file" in refused.stderr
