"""Installs as a user does, into empty environments outside the checkout. Needs the package index."""

import json
import re
import subprocess
import sys

import pytest

from tests.checkout import ROOT
from tests.commands import environment
from tests.install.environments import call, install
from tests.service.harness import Api

PROTO = "etcs_proto/v1/node.proto"


@pytest.fixture(scope="module", params=["wheel", "git"])
def home(request, tmp_path_factory):
    """A folder with the lab installed in `venv`. The git URL gives what is committed."""
    home = tmp_path_factory.mktemp(request.param)
    source = f"git+{ROOT.as_uri()}"
    if request.param == "wheel":
        call(sys.executable, "-m", "pip", "wheel", "--no-deps", "--wheel-dir", home, ROOT, cwd=home)
        (source,) = home.glob("etcs_lab-*.whl")
    install(home, "-c", ROOT / "constraints.txt", source)
    return home


def test_cases_run_and_are_reported(home):
    outputs = ["--json", "result.json", "--junit", "junit.xml", "--html", "report.html"]
    call(home / "venv/bin/etcs-lab", "run", "5100400.1", "9a.1.0", *outputs, cwd=home)
    runs = json.loads((home / "result.json").read_text())["runs"]
    assert {(run["case"], run["verdict"]) for run in runs} == {("5100400.1", "pass"), ("9a.1.0", "pass")}
    assert "5100400.1" in (home / "report.html").read_text()


def test_every_file_of_the_packages_and_every_scenario_is_there(home):
    (site,) = home.glob("venv/lib/python*/site-packages")
    wanted = {PROTO}
    for path in call("git", "ls-tree", "-r", "--name-only", "HEAD", cwd=ROOT).splitlines():
        if inside := re.fullmatch(r"(?:proto|wire|services/\w+|faults|orchestrator)/(etcs_\w+/.+)", path):
            wanted.add(inside[1])
        elif inside := re.fullmatch(r"scenarios/(.+\.yaml)", path):
            wanted.add(f"etcs_orchestrator/catalogue/{inside[1]}")
    assert len(wanted) > 200
    assert sorted(path for path in wanted if not (site / path).is_file()) == []


def test_the_console_is_served(home):
    command = [home / "venv/bin/etcs-lab", "serve", "--port", "0"]
    with subprocess.Popen(command, cwd=home, env=environment(), stdout=subprocess.PIPE, text=True) as server:
        try:
            with Api(re.search(r"http://\S+", server.stdout.readline())[0]) as api:
                assets = re.findall(r'(?:src|href)="([\w./-]+\.(?:js|css))"', api.get("/").text)
                assert assets and all(api.get(asset).status_code == 200 for asset in assets)
        finally:
            server.terminate()


def test_the_stubs_match_the_proto(tmp_path):
    outputs = [f"--{kind}_out={tmp_path}" for kind in ("python", "pyi", "grpc_python")]
    call(sys.executable, "-m", "grpc_tools.protoc", "-Iproto", *outputs, f"proto/{PROTO}", cwd=ROOT)
    generated = sorted(tmp_path.rglob("node_pb2*"))
    assert len(generated) == 3
    for stub in generated:
        committed = ROOT / "proto" / stub.relative_to(tmp_path)
        assert committed.read_text() == stub.read_text(), "run `make proto`"
