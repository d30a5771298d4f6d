"""What can be tried of Windows on another system. `mypy --platform win32` checks the calls that it lacks."""

import ast
import json
import mimetypes
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from etcs_node import signals
from etcs_orchestrator.cli.system import windows_arguments
from tests.commands import COMMAND, DEADLINE_S, environment
from tests.service.harness import Server, scenario
from tests.service.stored import service

ROOT = Path(__file__).parents[2]
TITLE = "Łódź → Zürich, v ≤ 40"
LIKE_WINDOWS = {
    "PYTHONPATH": os.pathsep.join(
        filter(None, [str(Path(__file__).with_name("like_windows")), os.environ.get("PYTHONPATH")])
    ),
    "PYTHONWARNDEFAULTENCODING": "1",
    # The default encoding is then one that lacks most letters, as a legacy code page does.
    "LC_ALL": "C",
    "PYTHONCOERCECLOCALE": "0",
    "PYTHONUTF8": "0",
    "PYTHONIOENCODING": "",
}

simulated = pytest.mark.skipif(sys.platform == "win32", reason="the other tests try the real thing")


def output(folder, *arguments, **variables):
    done = subprocess.run(
        [*COMMAND, *arguments],
        cwd=folder,
        env=environment(**variables),
        capture_output=True,
        timeout=DEADLINE_S,
    )
    assert (done.returncode, b"Traceback" in done.stderr) == (0, False), done.stderr + done.stdout
    return done.stdout


@pytest.fixture
def folder(tmp_path):
    text = scenario(runs=2, title=TITLE).replace("\n", "\r\n")
    (tmp_path / "my case.yaml").write_bytes(text.encode("utf-8-sig"))
    return tmp_path


@simulated
def test_redirected_output_is_utf_8_whatever_the_code_page(folder):
    assert TITLE in output(folder, "list", "my case.yaml", **LIKE_WINDOWS).decode()


@simulated
@pytest.mark.slow
def test_a_code_page_that_the_user_has_chosen_breaks_nothing(folder):
    assert "Zürich" in output(folder, "list", "my case.yaml", PYTHONIOENCODING="cp1252").decode("cp1252")
    listed = output(folder, "list", "my case.yaml", "--json", PYTHONIOENCODING="cp1252").decode("cp1252")
    assert TITLE in json.dumps(json.loads(listed), ensure_ascii=False)


@simulated
@pytest.mark.slow
def test_nodes_workers_programs_and_the_service_give_the_same_traces(folder):
    def traces(name, *options, **variables):
        files = ["--json", "r.json", "--junit", "r.xml", "--html", "r.html", "--traces", name]
        output(folder, "run", "my case.yaml", *files, *options, **variables)
        assert json.loads((folder / "r.json").read_bytes())["runs"][0]["title"] == TITLE
        return {path.name: path.read_bytes() for path in (folder / name).glob("*.jsonl")}

    expected = traces("plain", "--in-process")
    assert len(expected) == 2
    assert traces("workers", "--jobs", "2", **LIKE_WINDOWS) == expected
    program = {"exec": [sys.executable, str(ROOT / "examples/evc-python/evc.py")]}
    (folder / "lab.yaml").write_text(json.dumps({"nodes": {"evc": program}}), encoding="utf-8")
    options = ("--lab", folder / "lab.yaml", "--token-file", folder / "token")
    with Server(folder / "data", *options, **LIKE_WINDOWS) as server:
        token = (folder / "token").read_text(encoding="ascii")
        assert traces("remote", "--server", server.url, ETCS_LAB_TOKEN=token, **LIKE_WINDOWS) == expected
        assert server.stop(signal.SIGINT) == 0
        assert "Traceback" not in server.log()


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ("5100400.*", ["5100400.*"]),
        ("'5100400.*'", ["5100400.*"]),
        ("074.*.stm", ["074.*.stm"]),
        ("*.json", ["5100400.json"]),
        ("old [2]/*", [os.path.join("old [2]", name) for name in ("a.yaml", "b.yaml")]),
        ("%PATH% and $PATH", ["%PATH% and $PATH"]),
        ("O'Brien's", ["O'Brien's"]),
    ],
)
def test_patterns_of_files_are_expanded_and_those_of_cases_are_not(tmp_path, monkeypatch, given, expected):
    monkeypatch.chdir(tmp_path)
    Path("old [2]").mkdir()
    for name in ("5100400.json", "old [2]/b.yaml", "old [2]/a.yaml"):
        Path(name).touch()
    assert list(windows_arguments([given])) == expected


def test_the_signals_and_process_groups_of_windows(monkeypatch):
    stand_in = getattr(signal, "SIGBREAK", signal.SIGABRT)
    monkeypatch.delattr(signal, "SIGHUP", raising=False)
    monkeypatch.setattr(signal, "SIGBREAK", stand_in, raising=False)
    assert signals.stop_signals() == [signal.SIGINT, signal.SIGTERM, stand_in]
    monkeypatch.setattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0x200, raising=False)
    with monkeypatch.context() as windows:
        windows.setattr(sys, "platform", "win32")
        assert signals.own_group() == {"creationflags": 0x200}


def test_the_console_runs_where_the_registry_calls_a_script_plain_text(tmp_path):
    mimetypes.add_type("text/plain", ".js")
    with service(tmp_path) as api:
        assert api.get("/main.js").headers["content-type"].startswith("text/javascript")


def _unportable(call):
    """Why a call that opens a text file would read or write other bytes on Windows."""
    is_method = isinstance(call.func, ast.Attribute)
    name = call.func.attr if is_method else getattr(call.func, "id", "")
    keywords = {keyword.arg: keyword.value for keyword in call.keywords}
    texts = [each.value for each in [*call.args, keywords.get("mode")] if isinstance(each, ast.Constant)]
    modes = [text for text in texts if isinstance(text, str) and text and set(text) <= set("rwaxbt+")]
    if is_method and name in ("read_text", "write_text"):
        mode, named = name[0], len(call.args) > (name == "write_text")
    elif name in ("open", "fdopen") and (modes or not is_method or not call.args):
        mode, named = (modes or ["r"])[0], False
    else:
        return None
    if "b" in mode:
        return None
    if not named and "encoding" not in keywords:
        return "names no encoding"
    return "would write CRLF" if set(mode) & set("wax") and "newline" not in keywords else None


@pytest.mark.parametrize(
    "source", ["open(p)", "p.open('w', encoding='utf-8')", "p.read_text()", "p.write_text(t, 'utf-8')"]
)
def test_the_check_of_text_files_can_fail(source):
    assert _unportable(ast.parse(source).body[0].value)


def test_every_text_file_is_opened_with_its_encoding_and_written_with_line_feeds():
    found = [
        f"{path.relative_to(ROOT)}:{node.lineno} {why}"
        for package in ("orchestrator", "services/node", "wire", "faults")
        for path in (ROOT / package).rglob("*.py")
        if "open(" in (text := path.read_text(encoding="utf-8")) or "_text(" in text
        for node in ast.walk(ast.parse(text))
        if isinstance(node, ast.Call) and (why := _unportable(node))
    ]
    assert not found
