"""An STM's DMI objects and its national system, through whole runs (SUBSET-035 13.2, 13.4)."""

import pytest

from etcs_evc import NODE_TYPE
from etcs_orchestrator.campaign.direct import execute
from etcs_orchestrator.scenario.catalogue import select

HEAD = """
id: t
title: t
include: [stm, stm-transitions]
"""
LAMP = "{dmi: {objects: {indicators: [{id: 1, caption: LAB}], supervision: {permitted_kmh: 100}}}}"
CASES = {
    "preliminary requests wait for the report of DA": f"""
combinations: {{L1: FS}}
start: {{stm: HS}}
steps:
  - {{step: 1, do: {{national: show_objects}}, expect_still: {{dmi: {{objects: none}}}}}}
  - {{step: 2, do: {{balise: {{packets: [{{packet: 41, M_LEVELTR: LNTC}}]}}}}, expect: {LAMP}}}
""",
    "a new connection starts without objects": """
combinations: {LNTC: SN}
start: {stm: DA, do: {national: show_objects}}
steps:
  - step: 1
    do: [{use: close, function: dmi}, {stm_order: {reconnect: true}}]
    expect: {dmi: {objects: none}, within: 0.5 s}
""",
    "a stop marker trips the reference STM, and its button ends the trip": """
combinations: {LNTC: SN}
start: {stm: DA}
steps:
  - step: 1
    do: {balise: {packets: [{packet: 44, NID_NTC: X, bits: 01010011 01010100 01001111 01010000}]}}
    expect:
      - tiu: {emergency_brake: applied}
      - dmi: {objects: {buttons: [{id: 1, caption: Free}], texts: [{id: 1, text: Stop marker passed}]}}
      - {dmi: {objects: {sounds: [{id: 1, continuous: false}]}}, lasts: false}
  - {step: 2, expect: {dmi: {objects: {sounds: []}}}}
  - step: 3
    do: [{driver: {stm_button: {id: 1}}}, {driver: {stm_button: {id: 1, released: true}}}]
    expect:
      - stm: {function: dmi, packets: [34]}
      - tiu: {emergency_brake: released}
      - dmi: {objects: none}
""",
}


@pytest.mark.parametrize("name", CASES)
def test_the_reference_devices_keep_to(name, tmp_path):
    (path := tmp_path / "t.yaml").write_text(HEAD + CASES[name])
    (scenario,) = select([str(path)])
    result = execute(scenario.variants()[0], NODE_TYPE)
    assert result.verdict == "pass", result.failure
