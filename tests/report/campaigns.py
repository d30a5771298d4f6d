"""Results for the tests of the report: made up, or from real runs."""

import base64
import gzip
import json
import re

from etcs_orchestrator.campaign.stored import read_result
from etcs_orchestrator.results import CampaignResult, RunResult
from tests.commands import lab

MARKUP = "<img src=x onerror=\"document.title='run'\"></script><b id=\"bold\">&amp; 'late'</b>"

# The brake comes 5 s after the change of level (SUBSET-026 5.10.4.2), so watching for 8 s must fail.
LATE_ACK = """\
id: {case}
title: {title}
requirements: [SUBSET-026 5.10.4.2, {clause}]
combinations: {{L0: [UN]}}
start: {{entered_from: L1}}
steps:
  - {{step: 1, expect: {{dmi: {{shown: ack L0}}}}}}
  - {{step: 2, wait: {quiet_s} s, expect_no: {{tiu: {{service_brake: applied}}}}}}
  - {{step: 3, expect: {{tiu: {{service_brake: applied}}, by: switch + 6 s}}}}
  - {{step: 4, do: {{acknowledge: ack L0}}, expect: {{jru: {{message: 11, M_DRIVERACTIONS: 6}}}}}}
"""


def run_for_real(folder, *shipped):
    """A passing and a failing run, and any shipped cases. Gives the result and its traces."""
    own = (("own.good", "In time", "SUBSET-026 5.10.4.1", 5), ("own.bad", MARKUP, "SUBSET-026 3.14.1.2", 8))
    for case, title, clause, quiet_s in own:
        text = LATE_ACK.format(case=case, title=json.dumps(title), clause=clause, quiet_s=quiet_s)
        (folder / f"{case}.yaml").write_text(text)
    stored, traces = folder / "result.json", folder / "traces"
    done = lab(
        "run", *sorted(folder.glob("*.yaml")), *shipped, "--in-process", "--json", stored, "--traces", traces
    )
    assert done.returncode == 1, done.stdout + done.stderr
    return read_result(stored), traces


def run(case="1", verdict="pass", mode="FS", **more):
    fields = {"id": f"{case}[L1-{mode}]", "case": case, "level": "L1", "mode": mode, "under_test": "evc"}
    return RunResult(**fields | more, verdict=verdict)


def campaign(*runs, **more):
    return CampaignResult(**{"planned": len(runs), "runs": list(runs)} | more)


def line(seq, t_ms=0, **more):
    head = {"seq": seq, "t_ms": t_ms, "phase": "test", "interface": "RTM", "source": "evc", "target": "rbc"}
    return json.dumps(head | more) + "\n"


def motion(seq, t_ms, front_mm, speed_mm_s):
    data = {"motion": {"front_mm": front_mm, "speed_mm_s": speed_mm_s}}
    return line(seq, t_ms, interface="ODO", source="odometry", target="balise", data=data)


def blocks(page):
    """The packed content of each run."""
    packed = re.findall(r'data-run="[^"]*">([^<]*)<', page)
    return [json.loads(gzip.decompress(base64.b64decode(block))) for block in packed]


def words(page, section):
    """The text of one section of the overview."""
    markup = re.search(rf'<section id="{section}".*?</section>', page, re.DOTALL)[0]
    return " ".join(re.sub(r"<[^>]*>", " ", markup).split())
