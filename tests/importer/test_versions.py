"""Imported cases hold a device of SRS 3.6.0 to its own rule for SB (5.10.4.1.2)."""

import re
from dataclasses import replace

import pytest

from etcs_faults import VARIANTS
from etcs_faults.versions import CHANGES
from etcs_orchestrator.scenario.profile import DeviceProfile
from tests.engine.harness import execute_on
from tests.importer.documents import imported, published, variants

DEVICE = VARIANTS["srs-3.6.0"]
ASKS_EARLY = replace(DEVICE, hooks=tuple(hook for hook in DEVICE.hooks if hook not in CHANGES["5.10.4.1.2"]))


@pytest.mark.parametrize(
    ("feature", "number", "level", "early"),
    [
        ("5100400", 4, "L1", "fail"),
        ("5100400", 5, "L1", "fail"),
        ("5100400", 36, "LNTC", "fail"),
        ("4080424", 13, "LNTC", None),
    ],
)
def test_stand_by_asks_at_the_border(tmp_path, feature, number, level, early):
    text = published(feature).read_text(encoding="utf-8")
    (case,) = imported(
        tmp_path, re.search(rf"Test case {number}\n.*?(?=Test case \d|\Z)", text, re.DOTALL)[0]
    )
    variant = next(one for one in variants(case) if (one.level, one.mode) == (level, "SB"))
    profile = DeviceProfile(srs="3.6.0")
    result = execute_on(variant, DEVICE.node_type().open, profile=profile)
    assert result.verdict == "pass", result.failure
    if early:
        assert execute_on(variant, ASKS_EARLY.node_type().open, profile=profile).verdict == early
