"""`etcs-lab curves`, and the file that it reads."""

import doctest
import json
import re
from pathlib import Path
from xml.etree import ElementTree

import pytest

from etcs_orchestrator.curves import read_case, svg, table, tabulate
from etcs_orchestrator.text.errors import InputError
from tests.commands import lab

ROOT = Path(__file__).parents[2]
EXAMPLE = ROOT / "examples" / "curves.yaml"
MANUAL = ROOT / "docs" / "curves.md"


def changed(tmp_path, old, new):
    text = EXAMPLE.read_text()
    assert old in text
    (tmp_path / "case.yaml").write_text(text.replace(old, new))
    return tmp_path / "case.yaml"


def test_the_manual_shows_what_the_command_prints_and_its_python_runs(monkeypatch):
    assert lab("curves", EXAMPLE).stdout in MANUAL.read_text()
    monkeypatch.chdir(ROOT)
    examples = "\n".join(re.findall(r"```pycon\n(.*?)```", MANUAL.read_text(), re.DOTALL))
    failed, attempted = doctest.DocTestRunner().run(
        doctest.DocTestParser().get_doctest(examples, {}, "", "", 0)
    )
    assert attempted and not failed


def test_json_and_a_plot_come_from_one_call(tmp_path):
    done = lab("curves", EXAMPLE, "--json", "--svg", tmp_path / "new" / "plot.svg")
    assert [row["speed"] for row in json.loads(done.stdout)["curves"]] == [40, 80, 120, 140]
    lines = ElementTree.parse(tmp_path / "new" / "plot.svg").findall("{*}polyline")
    drawn = [line[0].text.split(",")[0] for line in lines if line.get("points")]
    assert drawn == ["EBD", "SBD", "EBI", "SBI1", "SBI2", "W", "P", "I", "MRSP", "Release speed"]


def test_the_plot_never_replaces_the_input(tmp_path):
    path = changed(tmp_path, "", "")
    done = lab("curves", path, "--svg", path)
    assert (done.returncode, path.read_text()) == (2, EXAMPLE.read_text())


def test_a_train_that_cannot_stop_gets_no_locations(tmp_path):
    case = read_case(changed(tmp_path, "[[0, 0], [3500, -8], [4600, 2]]", "[[0, -200]]"))
    assert json.loads(json.dumps(tabulate(case), allow_nan=False))["curves"][0]["ebd"] is None
    assert "the brakes cannot slow the train" in table(case)
    assert not re.search(r"\b(inf|nan)\b", svg(case))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("length", "lenght", "3: unknown key 'lenght' (closest: 'length')"),
        ("250", "true", "3: a number is needed here, not true"),
        ("250", "nan", "3: 'length' should be a finite number"),
        ("passenger_p", "freight", "5: unknown brake position 'freight'"),
        ("160", "250", "6: the conversion model needs a maximum speed of up to 200 km/h, not 250"),
        ("  brake_percentage: 135\n", "", "2: a train needs a brake percentage or a gamma model"),
        ("[4600, 2]", "[3400, 2]", "9: gradients must start in rising order, but 3400 follows 3500"),
        ("[4600, 2]", "4600", "9: each entry should be [start, gradient]; found '4600'"),
        ("5100", "100", "10: 'svl' is a location, and must not lie before the EOA at 5000"),
        ("type: eoa", "type: loa", "10: 'svl' goes only with 'type: eoa'"),
        ("25}", "calculated}", "10: a calculated release speed needs 'level' and 'lrbg' under 'state'"),
        ("25}", "-1}", "10: 'release_speed' should be 0 to 600 km/h or 'calculated'"),
        ("track:", "national_values: {kv_int: [[10, 1]]}\ntrack:", "7: the first step must start at 0"),
        (
            "track:",
            "national_values: {Q_NVGUIPERM: true}\ntrack:",
            "7: guidance curves need 'normal_service'",
        ),
    ],
)
def test_a_mistake_is_named_with_its_line(tmp_path, old, new, message):
    with pytest.raises(InputError, match=re.escape(f"case.yaml:{message}")):
        read_case(changed(tmp_path, old, new))
