"""The lab with the lowest version of each library that pyproject.toml allows. Each library is put to work."""

import json
import os
import pty
import re
import ssl
import subprocess
import sys
from contextlib import suppress

import pytest

from tests.bench.support import certificates
from tests.checkout import ROOT
from tests.commands import environment
from tests.importer.documents import as_word
from tests.install.environments import call, install
from tests.service.harness import Api, scenario

OLDEST = call(sys.executable, "deploy/requirements.py", "oldest", cwd=ROOT).splitlines()


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    """What those libraries need in turn is as in constraints.txt, unless they fix its version themselves."""
    home = tmp_path_factory.mktemp("oldest")
    own = {"pydantic_core", *(pin.partition("==")[0] for pin in OLDEST)}
    pins = (ROOT / "constraints.txt").read_text().splitlines()
    (home / "others.txt").write_text(
        "\n".join(pin for pin in pins if pin.partition("==")[0].lower() not in own)
    )
    install(home, "-c", "others.txt", *OLDEST, ROOT)
    return home


@pytest.fixture
def lab(home, tmp_path):
    return lambda *words, **options: call(home / "venv/bin/etcs-lab", *words, cwd=tmp_path, **options)


def test_every_dependency_has_a_lowest_version():
    assert [pin for pin in OLDEST if not re.fullmatch(r"[\w-]+==[\d.]+", pin)] == []


def test_the_command_line(lab):
    """typer"""
    commands = re.findall(r"(?m)^  ([a-z]+) ", lab("--help").partition("Commands:")[2])
    assert {"run", "serve", "decode"} <= set(commands)
    for command in commands:
        assert f"etcs-lab {command}" in lab(command, "--help")
    assert "Missing argument" in lab("decode", status=2)
    assert "--jobs" in lab("run", "--jobs", "0", status=2)
    assert "No such option" in lab("run", "--jbos", "1", status=2)


def test_a_campaign_and_its_reports(lab, tmp_path):
    """grpcio, protobuf, bitstring, pyyaml, pydantic, orjson, jinja2 and markupsafe"""
    (tmp_path / "own.yaml").write_text(scenario(passes=False, title="<b>bold</b>"))
    outputs = ["--json", "result.json", "--junit", "junit.xml", "--html", "report.html", "--traces", "traces"]
    lab("run", "5100400.1", "9a.1.0", "own.yaml", "--shaped", *outputs, status=1)
    runs = json.loads((tmp_path / "result.json").read_text())["runs"]
    verdicts = {(run["case"], run["verdict"]) for run in runs}
    assert verdicts == {("5100400.1", "pass"), ("9a.1.0", "pass"), ("own.1", "fail")}
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "&lt;b&gt;bold" in page and "<b>bold" not in page


def test_the_whole_catalogue_is_read_and_a_slip_is_placed(lab, tmp_path):
    """pyyaml and pydantic"""
    lab("validate", ROOT / "scenarios")
    (tmp_path / "slip.yaml").write_text(scenario().replace("wait:", "wiat:"))
    assert "slip.yaml:5" in lab("validate", "slip.yaml", status=2)
    assert "steps" in json.loads(lab("schema"))["properties"]


def test_progress_on_a_terminal(home):
    """rich"""
    ours, theirs = pty.openpty()
    command = [home / "venv/bin/etcs-lab", "run", "9a.1.0", "--in-process"]
    with subprocess.Popen(command, stdout=theirs, env=environment(PYTHONPATH="", TERM="xterm")) as run:
        os.close(theirs)
        shown = b""
        with open(ours, "rb", buffering=0) as terminal, suppress(OSError):
            while more := terminal.read(4096):
                shown += more
    assert (run.returncode, b"\x1b[" in shown, b"1 pass" in shown) == (0, True, True)


def test_a_word_document(lab, tmp_path):
    """python-docx"""
    as_word().save(tmp_path / "feature.docx")
    assert "Imported 2 cases" in lab("import", "feature.docx", "--out", "out")


def test_the_health_of_a_node(home):
    """grpcio-health-checking"""
    command = [home / "venv/bin/etcs-lab", "node", "evc", "--listen", "127.0.0.1:0"]
    with subprocess.Popen(command, env=environment(PYTHONPATH=""), stdout=subprocess.PIPE, text=True) as node:
        try:
            call(
                home / "venv/bin/python",
                "-m",
                "etcs_node.probe",
                node.stdout.readline().split()[-1],
                cwd=home,
            )
        finally:
            node.terminate()


def test_the_service_and_its_client(home, lab, tmp_path):
    """fastapi, starlette, uvicorn and httpx"""
    tls = certificates(tmp_path / "pki")
    options = ["--port", "0", "--in-process", "--tls-cert", tls["cert"], "--tls-key", tls["key"]]
    command, variables = [home / "venv/bin/etcs-lab", "serve", *options], environment(PYTHONPATH="")
    with subprocess.Popen(command, cwd=tmp_path, env=variables, stdout=subprocess.PIPE, text=True) as server:
        try:
            url = re.search(r"https://\S+", server.stdout.readline())[0]
            lab("run", "9a.1.0", "--server", url, "--ca", tls["ca"], "--html", "report.html")
            with Api(url, verify=ssl.create_default_context(cafile=tls["ca"])) as api:
                assert "/v1/campaigns" in api.get("/openapi.json").json()["paths"]
                assert "<html" in api.get("/").text
                assert api.get("/v1/campaigns/none").status_code == 404
                assert api.post("/v1/campaigns", json={"seed": "x"}).status_code == 422
                # An event must come while the campaign is under way, and not be held back for compression.
                endless = api.submit(scenario(runs=40, wait_s=3000) + "start: {speed: 40 km/h}\n")
                assert next(api.events(endless))["data"]["state"] in ("queued", "running")
                assert api.post(f"/v1/campaigns/{endless}/cancel").json()["state"] == "cancelled"
            server.terminate()
            assert server.wait(120) in (0, -15)
        finally:
            server.kill()
