"""The commands of the README. Those that start containers are with the deployment."""

import json
import re
from contextlib import suppress
from pathlib import PurePosixPath

import httpx
import pytest

from tests.bench.support import node_process
from tests.checkout import ROOT, examples, files
from tests.commands import until
from tests.printed.shell import Shell, assert_free
from tests.service.harness import Api

# The whole catalogue and all tests are run by their own targets, so the copy holds a few of each.
CASES = {"5100400.1", "5100400.7", "9a.1.0"}
TESTS = {"tests/wire/test_worked_messages.py"}


def blocks(language):
    return [block for under_one in examples(ROOT / "README.md", language).values() for block in under_one]


def _is_kept(name):
    path = PurePosixPath(name)
    if path.parts[0] == "scenarios":
        return path.stem in CASES
    return name in TESTS or not path.name.startswith("test_")


WITH_MAKE, WITHOUT_MAKE, *FURTHER = blocks("sh")


@pytest.fixture(scope="module")
def shell(tmp_path_factory):
    """One installation serves all the tests, so the lines without make come first."""
    shell = Shell(tmp_path_factory.mktemp("readme"), filter(_is_kept, files()))
    shell.variables["PIP_NO_COMPILE"] = "0"  # pip reads this as "do not compile", which halves its work.
    shell.said = shell.run(WITHOUT_MAKE)
    return shell


def test_the_lines_without_make(shell):
    assert "make" not in WITHOUT_MAKE.split()
    assert (shell.folder / ".venv/bin/etcs-lab").is_file()
    assert all(case in (shell.folder / "report.html").read_text(encoding="utf-8") for case in CASES)
    assert re.search(r"\d+ passed", shell.said)


def test_the_lines_for_windows_differ_only_in_how_they_enter_the_environment():
    (windows,) = blocks("powershell")
    assert windows.splitlines()[:2] == ["py -m venv .venv", r".venv\Scripts\activate"]
    assert windows.splitlines()[2:] == WITHOUT_MAKE.splitlines()[2:]


def test_the_lines_with_make(shell):
    assert re.search(r"\d+ passed", shell.run(WITH_MAKE))
    runs = json.loads((shell.folder / "results/result.json").read_text(encoding="utf-8"))["runs"]
    assert {(run["case"], run["verdict"]) for run in runs} == {(case, "pass") for case in CASES}
    assert (shell.folder / "results/report.html").is_file()


@pytest.fixture(scope="module")
def device():
    assert_free(50051)
    with node_process("evc", listen="127.0.0.1:50051"):
        yield


def _serves():
    with suppress(httpx.TransportError), Api("http://127.0.0.1:8080") as api:
        return api.get("/").is_success


@pytest.mark.parametrize(
    "line",
    [line for line in "".join(FURTHER).splitlines() if line and not line.startswith("docker")],
    ids=lambda line: line.partition("#")[0].strip(),
)
def test_a_further_line(shell, device, line):
    script = f". .venv/bin/activate\n{line}"
    if not line.startswith("etcs-lab serve"):
        assert shell.run(script, status=1 if "--fault" in line else 0)
        return
    assert_free(8080)
    with shell.started(script) as service:
        until(lambda: service.poll() is not None or _serves())
        assert service.poll() is None, service.said()
