"""What the report takes from the traces, and how it copes with bad ones."""

import json
import re

import pytest

from etcs_orchestrator.report import html_report
from etcs_orchestrator.report.layouts import FREE, Layouts
from etcs_orchestrator.results import StepResult
from etcs_wire import KINDS, decode_fields, encode, message_numbers, packet_numbers
from etcs_wire.describe import describe
from tests.commands import lab
from tests.report.campaigns import blocks, campaign, line, motion, run, run_for_real

M155 = "9B02800000000000FFFF"


def block_of(folder, trace, cited=(), name="run.jsonl"):
    if trace is not None:
        (folder / "run.jsonl").write_text(trace)
    one = run(trace=name, simulated_s=100, steps=[StepResult(number=1, evidence=list(cited))])
    return blocks(html_report(campaign(one), folder))[0]


@pytest.mark.parametrize("version", [1, 2, 2.1])
@pytest.mark.parametrize("kind", KINDS)
def test_no_free_variable_decides_a_layout(kind, version):
    numbers = {*message_numbers(kind), *packet_numbers(kind)}
    listed = {int(number) for number in re.findall(r"(\d+):", describe(kind, system_version=version))}
    text = "\n".join(describe(kind, number, system_version=version) for number in numbers & listed)
    deciding = {*re.findall(r"(?:if|counted by) ([A-Z]\w+)", text), "N_ITER", "L_PACKET", "M_VERSION"}
    assert len(deciding) > 3
    assert not list(filter(FREE.fullmatch, deciding))


def test_messages_of_one_length_keep_their_own_layouts_and_titles():
    def stm(number, **values):
        return encode("stm", {"NID_STM": 20, "packets": [{"NID_PACKET": number, **values}]}).hex()

    layouts = Layouts()
    order, report = stm(14, NID_STMSTATEORDER=8), stm(15, NID_STMSTATE=8)
    assert len(order) == len(report)
    first, second = layouts.read("stm", order), layouts.read("stm", report)
    assert (first["title"][:6], second["title"][:6]) == ("STM-14", "STM-15")
    assert first["layout"] != second["layout"]
    # Only T_TRAIN differs.
    assert layouts.read("radio", M155) is layouts.read("radio", M155.replace("0000", "1234", 1))


def test_motion_is_thinned_but_keeps_its_corners_and_what_is_cited(tmp_path):
    speeds = [*range(100, 2001, 100), *[2000] * 500, *range(1900, -1, -100)]
    fronts = [sum(speeds[: n + 1]) // 10 for n in range(len(speeds))]
    trace = "".join(motion(n + 1, 100 * (n + 1), fronts[n], speed) for n, speed in enumerate(speeds))
    block = block_of(tmp_path, trace, cited=[300])
    assert len(block["motion"]) < 20
    for corner in (19, 519, 539):
        assert [100 * (corner + 1), fronts[corner], speeds[corner]] in block["motion"]
    assert [frame["seq"] for frame in block["frames"]] == [300]
    assert (block["thinned"], block["problems"]) == (539, [])


@pytest.mark.parametrize(
    ("trace", "name", "says"),
    [
        (None, "run.jsonl", "could not be read"),
        (None, None, "without the run's trace"),
        (None, "../run.jsonl", "not a plain file name"),
        ("", "run.jsonl", "lacks frame 1"),
        (line(1, 100_100, kind="radio", hex=M155), "run.jsonl", "from another campaign"),
    ],
)
def test_a_missing_or_foreign_trace_is_named_and_the_steps_remain(tmp_path, trace, name, says):
    block = block_of(tmp_path, trace, [1], name)
    assert says in block["problems"][0]
    assert block["run"]["steps"][0]["number"] == 1


def test_the_end_of_set_up_is_kept_though_its_last_frame_is_thinned(tmp_path):
    trace = motion(1, 100, 50, 500).replace('"test"', '"setup"') + motion(2, 200, 100, 500)
    assert block_of(tmp_path, trace)["set_up"] == [100, 50]


def test_damaged_lines_cost_only_themselves(tmp_path):
    damaged = ["[]\n", '{"seq": 2}\n', line(3, kind="radio", hex="XY"), line(4, data=7), '{"seq": 5, "t_']
    block = block_of(tmp_path, "\ufeff" + line(1, kind="radio", hex=M155) + "\r\n" + "".join(damaged))
    assert [frame["title"][:4] for frame in block["frames"]] == ["M155"]
    assert block["problems"] == ["Unreadable lines in run.jsonl: 5; the first is line 3."]


@pytest.fixture(scope="module")
def stored(tmp_path_factory):
    folder = tmp_path_factory.mktemp("stored")
    run_for_real(folder)
    return folder


def test_every_message_of_real_runs_has_the_layout_that_the_codec_finds(stored):
    layouts, seen = Layouts(), 0
    for text in (text for path in (stored / "traces").iterdir() for text in path.read_text().splitlines()):
        if "hex" in (frame := json.loads(text)):
            number, tables = layouts.read(frame["kind"], frame["hex"])["layout"], layouts.tables()
            layout = tables["layouts"][number]
            names = [tables["variables"][variable]["name"] for variable in layout[::3]]
            fields = decode_fields(frame["kind"], bytes.fromhex(frame["hex"]))
            assert list(zip(names, layout[2::3], strict=True)) == [(one.name, one.offset) for one in fields]
            seen += 1
    assert seen > 50


def test_the_command_makes_the_report_of_a_stored_result(stored, tmp_path):
    done = lab("report", stored / "result.json", "--html", tmp_path / "a.html", "--traces", stored / "traces")
    assert (done.returncode, done.stderr) == (0, "")
    for block in blocks((tmp_path / "a.html").read_text()):
        assert block["frames"]
        assert not block["problems"]
    done = lab("report", stored / "result.json", "--html", tmp_path / "b.html", "--traces", tmp_path)
    assert done.returncode == 0
    assert "lacks the traces of 2 of 2 runs" in done.stderr


@pytest.mark.parametrize(
    ("arguments", "says"),
    [
        ("result.json", "--html FILE"),
        ("own.good.yaml --html out.html", "not a result"),
        ("result.json --html out.html --traces nowhere", "there is no folder"),
        ("result.json --html result.json", "the result itself"),
    ],
)
def test_the_command_refuses_bad_input(stored, monkeypatch, arguments, says):
    monkeypatch.chdir(stored)
    done = lab("report", *arguments.split())
    assert done.returncode == 2
    assert says in done.stderr
