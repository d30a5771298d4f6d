"""The scenarios, example devices and documented Python of a release, on today's lab."""

import doctest
import json
import re
import subprocess
import sys

from etcs_node.host import Host
from tests.checkout import ROOT, examples
from tests.commands import environment, lab
from tests.released.history.releases import FIRST

# The examples of docs/faults.md are entries of these modules, and use their imports.
_HOMES = {"fault(": "etcs_faults.stm_control", "breach(": "etcs_faults.standing_agreement"}


def _is_unchanged(path, release):
    today = ROOT / path.relative_to(release.root)
    return today.is_file() and today.read_bytes() == path.read_bytes()


def test_its_scenarios_pass_unless_the_manual_says_what_to_change(release, tmp_path):
    """Of the later releases only those that differ from today's, since the catalogue is run anyway."""
    found = sorted(release.root.glob("scenarios/**/*.yaml"))
    cases = [path for path in found if re.search(r"(?m)^id:", path.read_text(encoding="utf-8"))]
    chosen = [path for path in cases if release.commit == FIRST or not _is_unchanged(path, release)]
    chosen.append(release.root / "examples/late-ack.yaml")
    done = lab(
        "run", *chosen, "--in-process", "--jobs", 1, "--json", tmp_path / "result.json", timeout_s=1500
    )
    assert done.returncode in (0, 1, 3), done.stderr
    runs = json.loads((tmp_path / "result.json").read_text(encoding="utf-8"))["runs"]
    assert len({run["case"] for run in runs}) == len(chosen)
    page = (ROOT / "docs/upgrading.md").read_text(encoding="utf-8")
    named = re.findall(rf"(?m)^\| `([^`]+)` \| [^|]*{release.commit}[^|]* \|", page)
    assert {run["case"] for run in runs if run["verdict"] != "pass"} == set(named), done.stdout[-6000:]


def test_its_example_stm_passes_on_its_own_stubs(release, tmp_path):
    outputs = [f"--{kind}_out={tmp_path}" for kind in ("python", "grpc_python")]
    made = release.python(
        "-m", "grpc_tools.protoc", "-Iproto/etcs_proto/v1", *outputs, "node.proto", cwd=release.root
    )
    assert made.returncode == 0, made.stderr
    command = [sys.executable, release.root / "examples/stm/stm.py", "--listen", "127.0.0.1:0"]
    variables = environment(PYTHONPATH=str(tmp_path), PYTHONUNBUFFERED="1")
    with subprocess.Popen(command, env=variables, stdout=subprocess.PIPE, text=True) as stm:
        try:
            address = re.search(r"127\.0\.0\.1:\d+", stm.stdout.readline())[0]
            done = lab("run", "9?.1.0", "--node", f"stm={address}", "--json", tmp_path / "result.json")
        finally:
            stm.kill()
    assert done.returncode == 0, done.stdout + done.stderr
    result = json.loads((tmp_path / "result.json").read_text(encoding="utf-8"))
    assert [node["address"] for node in result["nodes"] if node["under_test"]] == [address]
    assert [run["under_test"] for run in result["runs"]] == ["stm"] * 6


def test_its_documented_python_runs(release):
    pages = sorted(release.root.glob("docs/*.md"))
    programs = [code for page in pages for blocks in examples(page, "python").values() for code in blocks]
    assert len(programs) >= 4
    for code in programs:
        if home := next((home for start, home in _HOMES.items() if code.startswith(start)), None):
            code = f"from {home} import *\n{code}"
        done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
        assert done.returncode == 0, code + done.stderr


def test_its_documented_variants_of_the_evc_still_do_what_they_say(release):
    (code,) = [one for blocks in examples(release.root / "docs/evc.md", "python").values() for one in blocks]
    variants = {}
    exec(code, variants)
    for name, case in (("late", "5100400.1"), ("hasty", "5100400.7")):
        with Host(variants[name]) as host:
            done = lab("run", case, "--node", f"evc={host.address}")
        assert done.returncode == 1, done.stdout + done.stderr


def test_its_documented_sessions_print_the_same(release, monkeypatch):
    monkeypatch.chdir(release.root)
    tried = 0
    for page in release.root.glob("docs/*.md"):
        text = page.read_text(encoding="utf-8").replace("\n```", "\n\n")
        outcome = doctest.DocTestRunner().run(
            doctest.DocTestParser().get_doctest(text, {}, page.name, None, 0)
        )
        assert not outcome.failed
        tried += outcome.attempted
    assert tried or release.commit == FIRST
