"""`pytest --etcs`, in a pytest of its own."""

import re
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

from tests.commands import DEADLINE_S, environment
from tests.service.harness import scenario

BASELINE = Path(__file__).parents[1] / "released" / "baselines" / "with-causes.json"
PAGE = Path(__file__).parents[2] / "docs" / "python.md"
HERE = "--etcs-in-process"


@pytest.fixture
def run(tmp_path):
    (tmp_path / "pytest.ini").write_text("[pytest]\naddopts = --strict-markers -W error\n", encoding="utf-8")

    def run(*arguments):
        """The exit status, each test's outcome and what was printed."""
        words = [
            sys.executable,
            "-m",
            "pytest",
            "-p",
            "etcs_lab.pytest_plugin",
            "--junitxml=x.xml",
            *arguments,
        ]
        variables = environment(PYTEST_DISABLE_PLUGIN_AUTOLOAD="1")
        done = subprocess.run(
            words, cwd=tmp_path, env=variables, capture_output=True, text=True, timeout=DEADLINE_S
        )
        tests = (
            ElementTree.parse(tmp_path / "x.xml").iter("testcase") if (tmp_path / "x.xml").exists() else ()
        )
        outcomes = {
            test.get("name"): next(
                (one.get("type", one.tag) for one in test if one.tag != "properties"), "pass"
            )
            for test in tests
        }
        return done.returncode, outcomes, done.stdout + done.stderr

    return run


def test_unused_it_loads_nothing_of_the_lab(run, tmp_path):
    (tmp_path / "test_a.py").write_text(
        "import sys\ndef test_a():\n    assert not {'etcs_orchestrator', 'pydantic'} & set(sys.modules)",
        encoding="utf-8",
    )
    assert run()[:2] == (0, {"test_a": "pass"})


def test_each_run_is_a_test_beside_the_others(run, tmp_path):
    (tmp_path / "test_a.py").write_text("def test_a(): pass", encoding="utf-8")
    (tmp_path / "profile.yaml").write_text("levels: [L0, L1]", encoding="utf-8")
    (tmp_path / "bad.yaml").write_text(scenario("own.bad", passes=False), encoding="utf-8")
    (tmp_path / "good.yaml").write_text(
        scenario("own.good").replace("[SB]", "[SB], L2: [SB]"), encoding="utf-8"
    )
    status, outcomes, output = run(
        "--etcs=5100400.7[L0-UN]", "--etcs=bad.yaml", "--etcs=good.yaml", HERE, "--etcs-profile=profile.yaml",
        "--etcs-fault=level-brake-after-3s", f"--etcs-baseline={BASELINE}", "-rx",
    )  # fmt: skip
    assert outcomes == {
        "test_a": "pass",
        "5100400.7[L0-UN]": "pytest.xfail",
        "own.bad[L0-SB]": "failure",
        "own.good[L0-SB]": "pass",
        "own.good[L2-SB]": "pytest.skip",
    }, output
    assert status == 1
    for words in ("fail: step 1: ", "known failure: unwanted or early: service_brake", "Under test: evc"):
        assert words in output


@pytest.mark.slow
def test_only_the_tests_that_pytest_selects_are_run_and_after_the_fixture_of_the_manual(run, tmp_path):
    (conftest,) = re.findall(r"```python\n(# conftest.*?)```", PAGE.read_text(encoding="utf-8"), re.DOTALL)
    (tmp_path / "conftest.py").write_text(conftest, encoding="utf-8")
    status, outcomes, output = run("--etcs", "5100400.7", HERE, "-k", "SB", "--etcs-traces", "traces", "-s")
    assert (status, outcomes) == (0, {"5100400.7[L0-SB]": "pass"})
    assert [path.name for path in (tmp_path / "traces").iterdir()] == ["5100400.7_L0-SB.jsonl"]
    assert re.search("power on.*power off", output, re.DOTALL)


@pytest.mark.slow
def test_a_device_that_is_not_there_passes_nothing(run):
    status, outcomes, output = run(
        "--etcs", "5100400.7", "--etcs-node", "evc=127.0.0.1:1", f"--etcs-baseline={BASELINE}"
    )
    assert (status, list(outcomes.values())) == (1, ["failure"] * 2), output


@pytest.mark.slow
def test_the_first_failure_can_end_the_campaign(run, tmp_path):
    (tmp_path / "a.yaml").write_text(scenario(runs=400, wait_s=60, passes=False), encoding="utf-8")
    status, outcomes, _ = run("--etcs", "a.yaml", HERE, "--etcs-jobs=1", "-x", "--etcs-traces", "traces")
    assert (status, len(outcomes)) == (1, 1)
    assert len(list((tmp_path / "traces").iterdir())) < 400


@pytest.mark.slow
def test_only_what_failed_is_run_again(run, tmp_path):
    for name, passes in (("good", True), ("bad", False)):
        (tmp_path / f"{name}.yaml").write_text(scenario(f"own.{name}", passes=passes), encoding="utf-8")
    assert len(run("--etcs=good.yaml", "--etcs=bad.yaml", HERE)[1]) == 2
    assert run("--etcs=good.yaml", "--etcs=bad.yaml", HERE, "--lf")[1] == {"own.bad[L0-SB]": "failure"}


@pytest.mark.slow
def test_a_selection_of_nothing_is_bad_usage(run):
    status, _, output = run("--etcs", "5100400.777")
    assert (status, "--etcs: no case matches" in output) == (4, True)
