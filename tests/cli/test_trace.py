import json
import random

import pytest
from typer.testing import CliRunner

from etcs_orchestrator.cli import app
from etcs_orchestrator.text.errors import InputError


def frame(seq, t_ms, interface, phase="test", source="evc", target="lab", **payload):
    head = {"seq": seq, "t_ms": t_ms, "phase": phase, "interface": interface}
    return head | {"source": source, "target": target} | payload


def display(*symbols, texts=()):
    return {"display": {"symbols": symbols, "window": "none", "texts": texts}}


FRAMES = [
    frame(1, 0, "TIU", "setup", "lab", "evc", data={"power": {"on": True}}),
    frame(2, 100, "ODO", "setup", "odometry", "evc", data={"odometry": {"distance_mm": 5}}),
    frame(3, 100, "DMI", "setup", data=display("LE03", "MO13")),
    frame(4, 1250, "DMI", data=display("LE03", "MO11")),
    # NID_STM 20, 6 bytes, packet 15 of 25 bits, state 8 (SUBSET-058).
    frame(5, 2000, "PROF", source="stm-20", kind="stm", hex="14060F00CC00", link={"function": "control"}),
    frame(6, 3000, "RTM", "end", kind="radio", hex="FF", link={"nid_c": 1, "nid_rbc": 1}, fault="corrupt"),
]
TEXT = "".join(json.dumps(one) + "\n" for one in FRAMES)


@pytest.fixture
def view(tmp_path):
    def run(*options, content=TEXT):
        path = tmp_path / "run.jsonl"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return CliRunner().invoke(app, ["trace", str(path), *options], catch_exceptions=False)

    return run


def numbers(done):
    return [int(line[:6]) for line in done.stdout.splitlines() if line[:6].strip().isdigit()]


def test_the_timeline_names_symbols_decodes_messages_and_shows_changes(view):
    assert view("--seq", "-5").stdout.splitlines() == [
        "   seq   time/s phase      from > to",
        "     1    0.000 setup TIU  lab > evc         power on",
        "     3    0.100 setup DMI  evc > lab         display: symbols [LE03 (level L1), MO13 (mode SB)], "
        "window none",
        "     4    1.250 test  DMI  evc > lab         display: symbols +MO11 (mode FS) -MO13 (mode SB)",
        "     5    2.000 test  PROF stm-20 > lab      control: STM-15 State report",
        "                           STM-15: State report: NID_STMSTATE=8 (FA)",
    ]


def test_a_message_that_does_not_decode_is_shown_as_it_is(view):
    done = view("--phase", "end")
    assert done.exit_code == 0
    assert "does not decode" in done.stdout and "[link fault: corrupt]" in done.stdout
    assert done.stdout.split()[-1] == "FF"


@pytest.mark.parametrize(
    ("options", "shown"),
    [
        ("--odometry", [1, 2, 3, 4, 5, 6]),
        ("--interface odo", [2]),
        ("--interface DMI,tiu --interface RTM", [1, 3, 4, 6]),
        ("--phase TEST", [4, 5]),
        ("--time 1.25-2", [4, 5]),
        ("--time 2s-", [5, 6]),
        ("--seq 2,5-", [2, 5, 6]),
        ("--seq 1-4 --phase setup --interface dmi", [3]),
    ],
)
def test_filters(view, options, shown):
    assert numbers(view(*options.split())) == shown


def test_the_first_state_after_a_filter_is_whole(view):
    assert "symbols [LE03 (level L1), MO11 (mode FS)]" in view("--seq", "4").stdout


@pytest.mark.parametrize("options", ["--interface DIM", "--phase x", "--time 5-1", "--seq a", "--srs 3"])
def test_a_bad_filter_is_refused(view, options):
    with pytest.raises(InputError, match=options.split()[0]):
        view(*options.split())


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-32"])
def test_a_file_that_went_through_an_editor_reads_the_same(view, encoding):
    assert view(content=TEXT.replace("\n", "\r\n\r\n").encode(encoding)).stdout == view().stdout


def test_damage_is_reported_by_line_and_the_rest_is_shown(view):
    lines = TEXT.encode().splitlines(keepends=True)
    lines[2], lines[3], lines[5] = b'{"seq": 3}\n', b"\xff\xfe\n", lines[5][:30]
    done = view(content=b"".join(lines))
    assert (done.exit_code, numbers(done)) == (2, [1, 5])
    assert [line.split(".jsonl:")[1] for line in done.stderr.splitlines()] == [
        "3: no frame: it lacks 't_ms'",
        "4: no JSON at column 1",
        "6: the file ends within a frame",
    ]


@pytest.mark.parametrize(("content", "cause"), [("", "holds no frames"), ("x\n" * 99, "is it a trace")])
def test_another_kind_of_file_is_refused(view, content, cause):
    with pytest.raises(InputError, match=cause):
        view(content=content)


def test_a_device_cannot_steer_the_terminal_or_forge_a_line(view):
    nasty = "\x1b[2J\n     9 forged\u202e"
    done = view("--brief", content=json.dumps(frame(1, 0, "DMI", data=display(nasty, texts=[nasty]))))
    assert len(done.stdout.splitlines()) == 2
    assert done.stdout.count(r"'\x1b[2J\n     9 forged\u202e'") == 2


def test_any_value_in_any_place_is_shown_or_refused(view):
    chance = random.Random(2)
    odd = [None, True, -1, 1.5, "", "jru", "shaped", "00", [], [[1], {}], {}, {"a": {"b": 1}}]
    for _ in range(60):
        frames = json.loads(json.dumps(FRAMES))
        place = chance.choice(frames)
        while isinstance(place[key := chance.choice(list(place))], dict) and chance.random() < 0.8:
            place = place[key]
        place[key] = chance.choice(odd)
        assert view(content="\n".join(map(json.dumps, frames))).exit_code in (0, 2)
