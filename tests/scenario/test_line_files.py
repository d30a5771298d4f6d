"""Lines in files of their own and in tables, and how they travel with a scenario."""

import re
from pathlib import Path

import pytest

from etcs_orchestrator.scenario.catalogue import parse_scenario, read_scenario, select
from etcs_orchestrator.scenario.plan import plan
from etcs_orchestrator.scenario.survey import Survey
from etcs_orchestrator.text.errors import InputError
from etcs_wire import decode

TABLE = (Path(__file__).parents[2] / "examples/table.csv").read_text()
HEX = re.findall(r"[0-9A-F]{12,}", TABLE)
SCENARIO = """id: t
title: t
include: {}
combinations: {{L1: SR}}
steps: [{{step: 1, position: 1 km, expect: {{mode: FS}}}}]
"""


def saved(folder, name, content, more=""):
    (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    (folder / "t.yaml").write_text(SCENARIO.format(name) + more)
    return read_scenario(folder / "t.yaml")


def line_of(scenario):
    return plan(scenario.variants()[0]).line


def balises(scenario):
    line = line_of(scenario)
    survey = Survey(line, {})
    laid = {at: data for group in line.groups for at, data in survey.group(group).data.items()}
    return {
        at / 1000: (decode("balise", data)["NID_BG"], decode("balise", data)["N_PIG"])
        for at, data in laid.items()
    }


@pytest.mark.parametrize(
    "content",
    [
        TABLE,
        TABLE.replace("\n", "\r\n").encode("utf-8-sig"),
        TABLE.replace(",", "\t").lower().encode("utf-16"),
        "sep=;\n" + TABLE.replace(",", ";").replace(".", ",") + ";;\n\n",
        "Telegrams, line 7\n\n# By hand\n" + TABLE.replace(",", " , ").replace("position (km)", "KM"),
        f"hex,position,orientation\n{HEX[0]},12400\n{HEX[1]},12400",
    ],
)
def test_a_table_puts_each_balise_at_its_position(tmp_path, content):
    expected = {12400: (101, 0), 12403: (101, 1), 12596: (102, 1), 12600: (102, 0)}
    found = balises(saved(tmp_path, "line.csv", content))
    assert found == (expected if len(content) > len(TABLE) - 2 else {12400: (101, 0), 12403: (101, 1)})


def test_a_table_has_loops_messages_and_reversed_groups(tmp_path):
    rows = f"50,balise,{HEX[1]},,reverse\n50,,{HEX[0]}\n70,Radio,1802\n80,loop,A0FF,0.2 km\n"
    scenario = saved(tmp_path, "line.csv", f"position,kind,hex,to,orientation\n{rows}")
    line = line_of(scenario)
    assert balises(scenario) == {50: (101, 0), 47: (101, 1)}
    assert (line.radio[0].at, line.loops[0].from_, line.loops[0].to) == (70_000, 80_000, 200_000)


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("l.csv", "where,what\n1,AA", "l.csv:1: a row of headings must name"),
        ("l.csv", "position,hex\n", "l.csv:1: the table has no rows"),
        ("l.csv", "position,hex\n\n10,AAG0", "l.csv:3: .*'G' is not a hex digit"),
        ("l.csv", "position,hex\n10,", "l.csv:2: the hex is missing"),
        ("l.csv", "position;hex\n10;1,8E+21", "l.csv:2: .*a spreadsheet has made a number"),
        ("l.csv", "position;hex\n1,200;AA", "l.csv:2: the comma in '1,200 m'"),
        ("l.csv", "position,hex\n12,5,AA", "l.csv:2: the comma in '12,5' ends the cell"),
        ("l.csv", "position,hex\n12,AA,BB", "l.csv:2: this row has more cells"),
        ("l.csv", "position,hex\nnear,AA", "l.csv:2: 'near' is no position"),
        ("l.csv", "position,hex\n#N/A,AA\n5,AA", "l.csv:2: '#N/A' is no position"),
        ("l.csv", 'position,hex\n10,"AA', "l.csv:2: unexpected end"),
        ("l.line.yaml", "groups:\n - {at: 5 m}\n - {at: 8 m}", "l.line.yaml:3: two balises lie at 8 m"),
        ("l.line.yaml", "\ngroups: [{at: 5 m, packets: 65}]", "l.line.yaml:2: packet 65 needs a value"),
        ("l.line.yaml", "radio: {message: 24}", "l.line.yaml:1: a message of a line needs 'at'"),
        (
            "l.line.yaml",
            "signals:\n - {at: 2 km}\n - {at: 1 km}",
            "l.line.yaml:3: the positions of 'signals'",
        ),
        ("l.line.yaml", "signals: {at: 2 km, clears: T9}", "no instant is called 't9'"),
        ("l.txt", "", "t.yaml:3: 'l.txt' cannot be included"),
    ],
)
def test_a_mistake_is_named_with_its_file_and_line(tmp_path, name, content, message):
    with pytest.raises(InputError, match=message):
        saved(tmp_path, name, content).validate()


def test_the_scenario_adds_equipment_to_a_shared_line_and_replaces_its_speeds(tmp_path):
    shared = "groups: {at: 100 m}\nspeeds: {from: 0 m, speed: 36 km/h}"
    own = "line: {groups: {at: 200 m}, speeds: {from: 0 m, speed: 72 km/h}}"
    line = line_of(saved(tmp_path, "l.line.yaml", shared, own))
    assert [group.at for group in line.groups] == [100_000, 200_000]
    assert [pace.speed for pace in line.speeds] == [20_000]
    assert [scenario.id for scenario in select([str(tmp_path)])] == ["t"]


def test_a_line_travels_in_the_text_and_counts_in_the_digest(tmp_path):
    scenario = saved(tmp_path, "line.csv", TABLE)
    assert saved(tmp_path, "line.csv", TABLE.replace("\n", "\r\n")).sha256 == scenario.sha256
    assert saved(tmp_path, "line.csv", TABLE.replace("12.403", "12.404")).sha256 != scenario.sha256
    (tmp_path / "line.csv").unlink()
    arrived = parse_scenario(scenario.text, "request")
    assert (balises(arrived), arrived.sha256) == (balises(scenario), scenario.sha256)


def test_a_text_that_was_not_read_from_a_file_never_leads_to_one(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    saved(tmp_path, "line.csv", TABLE)
    for name in ("line.csv", tmp_path / "line.csv"):
        with pytest.raises(InputError, match=r"t\.yaml:3: .* has not come with the scenario"):
            parse_scenario(SCENARIO.format(name), str(tmp_path / "t.yaml"))
