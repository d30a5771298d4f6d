"""What users and devices write cannot steer a terminal, forge a line, or spoil JUnit XML."""

import json
import re
import sys
from xml.etree import ElementTree

import pytest

from etcs_orchestrator.results import (
    BaselineInfo,
    Breach,
    CampaignResult,
    Failure,
    LeftOut,
    Mended,
    NodeInfo,
    RunResult,
    StepResult,
)
from etcs_orchestrator.results.junit import junit_xml
from tests.cli.support import command
from tests.commands import lab
from tests.service.harness import scenario

FORGED = "[1/1] PASS own.1[L0-SB]"
NASTY = f"x\x1b[2J\x9b0m\u202e\n{FORGED}\r{FORGED}\u2028{FORGED}\x85{FORGED}\x0b{FORGED}"
QUOTED = json.dumps(NASTY)


def assert_only_text(output):
    assert "[2J" in output, "the text is not shown at all"
    assert not re.search("[\x1b\x9b\u202e]", output)
    assert not [line for line in output.splitlines() if line.strip().startswith(FORGED)]


def nasty_result(**more):
    def run(name, verdict, **marks):
        return RunResult(
            id=name + NASTY,
            case=NASTY,
            title=NASTY,
            level="L0",
            mode="SB",
            under_test="evc",
            verdict=verdict,
            failure=Failure(part="step", step=1, message=NASTY, cause=NASTY, known="known" in marks),
            steps=[
                StepResult(number=1, status="fail", expected=NASTY + "e", observed=NASTY + "o", waiver=NASTY)
            ],
            breaches=[] if marks else [Breach(rule=NASTY, clause=NASTY, t_ms=1, message=NASTY)],
            **marks,
        )

    return CampaignResult(
        name=NASTY,
        operator=NASTY,
        serial_number=NASTY,
        device=NASTY,
        fault=NASTY,
        shard="1/1",
        wall_s=12345.6789,
        nodes=[NodeInfo(kind="evc", name=NASTY, version=NASTY, address=NASTY, under_test=True)],
        left_out=[LeftOut(id=NASTY, case="b", level="L0", mode="SB", reason=NASTY)],
        baseline=BaselineInfo(file=NASTY, mended=[Mended(id=NASTY, cause=NASTY)], differences=[NASTY]),
        runs=[run("a", "fail"), run("b", "error"), run("c", "fail", known=True)],
        **more,
    )


@pytest.mark.parametrize("name", ["run", "list", "validate", "pack"])
def test_a_key_of_a_scenario(tmp_path, name):
    (tmp_path / "a.yaml").write_text(f"{scenario()}{QUOTED}: 1\n", encoding="utf-8")
    done = command(name, tmp_path / "a.yaml")
    assert done.status == 2
    assert_only_text(done.out + done.err)


def test_a_title(tmp_path):
    (tmp_path / "a.yaml").write_text(scenario(title="T").replace('"T"', QUOTED), encoding="utf-8")
    assert_only_text(command("list", tmp_path / "a.yaml").out)


@pytest.mark.parametrize(
    "arguments",
    [
        ("show", NASTY),
        ("run", "5100400.7", "--level", NASTY),
        ("trace", NASTY),
        ("curves", NASTY),
        ("encode", "stm", NASTY),
        ("compare", NASTY, NASTY),
    ],
)
def test_an_argument(arguments):
    done = command(*arguments)
    assert done.status == 2
    assert_only_text(done.err)


def test_a_key_of_a_record_to_encode():
    assert_only_text(command("encode", "stm", "-", stdin=f"NID_STM: 20\n{QUOTED}: 1").err)


def test_every_text_of_a_stored_result(tmp_path):
    old, new = tmp_path / "old.json", tmp_path / "new.json"
    old.write_text(CampaignResult().model_dump_json(), encoding="utf-8")
    new.write_text(nasty_result().model_dump_json(), encoding="utf-8")
    assert_only_text(command("merge", new).out)
    assert_only_text(command("compare", old, new).out)


@pytest.mark.slow
@pytest.mark.parametrize("arguments", [("run", "a.yaml"), ("check",)])
def test_what_a_device_says_as_it_dies(tmp_path, arguments):
    (tmp_path / "a.yaml").write_text(scenario(), encoding="utf-8")
    (tmp_path / "evc.py").write_text(
        f"import sys\nsys.stderr.buffer.write({NASTY.encode()!r})", encoding="utf-8"
    )
    settings = {"nodes": {"evc": {"exec": [sys.executable, "evc.py"]}}}
    (tmp_path / "lab.json").write_text(json.dumps(settings), encoding="utf-8")
    done = lab(*arguments, "--lab", "lab.json", cwd=tmp_path)
    assert done.returncode in (1, 3), done.stderr
    assert_only_text(done.stdout + done.stderr)


# What Jenkins xUnit's junit-10.xsd allows of each element that the lab may write: the attributes that it
# needs, those that it may have, and its children.
ALLOWED = {
    "testsuites": ("", "name time tests failures errors", "testsuite"),
    "testsuite": ("name tests failures errors", "time skipped timestamp", "properties testcase system-out"),
    "properties": ("", "", "property"),
    "property": ("name value", "", ""),
    "testcase": ("name", "classname time", "skipped error failure system-out system-err"),
    **dict.fromkeys(["skipped", "error", "failure"], ("", "type message", "")),
    "system-out": ("", "", ""),
}


def test_junit_keeps_to_the_schema_of_jenkins():
    result = nasty_result(state="interrupted", planned=9)
    result.runs.append(result.runs[0].model_copy(update={"verdict": "pass", "failure": None, "breaches": []}))
    document = junit_xml(result)
    elements = list(ElementTree.fromstring(document).iter())
    assert {element.tag for element in elements} == ALLOWED.keys()
    for element in elements:
        needed, optional, children = (set(words.split()) for words in ALLOWED[element.tag])
        assert needed <= element.attrib.keys() <= needed | optional
        assert {child.tag for child in element} <= children
        assert re.fullmatch(r"\d+\.\d{3}", element.get("time", "0.000"))
    assert not re.search("[\x1b\x9b]", document.decode())
