"""The examples with which the manual teaches scenarios do what it says of them."""

import re
from pathlib import Path

from etcs_orchestrator.campaign.direct import execute, node_type
from etcs_orchestrator.scenario.catalogue import parse_scenario
from etcs_orchestrator.scenario.checks import Check, Dmi
from etcs_orchestrator.scenario.expressions import PLACES
from etcs_orchestrator.scenario.schema import Part

PAGE = (Path(__file__).parents[2] / "docs/scenarios.md").read_text(encoding="utf-8")


def example(start):
    [found] = [text for text in re.findall(r"```yaml\n(.*?)```", PAGE, re.DOTALL) if text.startswith(start)]
    return found


def outcomes(text):
    runs = [execute(variant, node_type("evc")) for variant in parse_scenario(text, "page").variants()]
    return {run.mode: (run.verdict, run.steps[0].status) for run in runs}


def test_instead_gives_one_mode_its_own_check():
    text = example("id: my.announcement")
    assert outcomes(text) == {"FS": ("pass", "pass"), "SB": ("pass", "pass")}
    assert outcomes(text.split("    instead:")[0])["SB"] == ("fail", "fail")


def test_a_waiver_holds_for_its_mode_alone():
    text = example("id: my.announcement").split("    instead:")[0] + example("    instead:")
    assert outcomes(f"{text}end: {{level: L1}}") == {"FS": ("pass", "pass"), "SB": ("pass", "waived")}


def test_every_place_and_every_key_of_a_step_or_a_check_is_mentioned():
    keys = {field.alias or name for model in (Part, Check, Dmi) for name, field in model.model_fields.items()}
    assert {key for key in keys | PLACES.keys() if not re.search(f"`{key}[`:]", PAGE)} == set()
