"""`--baseline` and `compare`: an accepted defect stays green and visible, and nothing else does."""

import json
from pathlib import Path
from xml.etree import ElementTree

import pytest

from etcs_orchestrator.results import (
    Breach,
    CampaignResult,
    ConditionResult,
    Failure,
    LeftOut,
    RunResult,
    StepResult,
)
from etcs_orchestrator.results.baseline import Baseline
from tests.cli.support import command
from tests.commands import lab
from tests.service.harness import Server, scenario

RELEASED = Path(__file__).parents[1] / "released" / "baselines"
EARLY = ("run", "5100400.7", "--in-process", "--fault", "level-brake-after-3s")
ID = "own.a[L1-FS]"

CODE = "JRU message 11 (M_DRIVERACTIONS = 10) within 1.5 s of the acknowledgement of LE09 (ack LNTC)"
MODE = "mode OS within 1.5 s of the balise group"
SPEED = "permitted_kmh ≥ 100 on the DMI within 1.5 s of the radio message"


def wrong_code(value, at=9.8, more=""):
    return CODE, f"got JRU 11 Driver's action with M_DRIVERACTIONS = {value}{more} at t={at} s (30.5 m)"


def wrong_mode(mode):
    return MODE, f"by t=9 s it was still mode {mode} in the JRU and {mode} on the DMI"


def wrong_speed(kmh):
    return SPEED, f"by t=83.9 s it was still permitted_kmh {kmh}"


def still(seen, wanted="message balise_read_error shown"):
    return made(
        {2: (f"{wanted} on the DMI within 1.5 s of the balise group", f"by t=9 s it was still {seen}")}
    )


def too_soon(at, due):
    return made({2: (MODE, f"it was so already at t={at} s (3.0 m), before t={due} s")})


def absent(more=""):
    return made({2: (CODE, f"none came by t=9 s{more}")})


def early_brake(start, at):
    return (
        f"no sign of service_brake applied on the TIU from t={start} s to t=99 s",
        f"got service_brake applied at t={at} s (9.0 m)",
    )


def breach(
    rule="brake-cause", t_ms=9000, count=1, message="the service brake was commanded with nothing to cause it"
):
    return Breach(rule=rule, clause="SUBSET-026 3.14.1", t_ms=t_ms, count=count, message=message)


def made(failed=None, breaches=(), verdict=None, *, waived=(), unreached=(), id=ID, **more):
    """`failed` maps a step's number to what it expected and observed."""
    steps = [StepResult(number=number, status="pass") for number in range(1, 5)]
    for number, (expected, observed) in (failed or {}).items():
        steps[number - 1] = StepResult(number=number, status="fail", expected=expected, observed=observed)
    for status, numbers in (("waived", waived), ("not-run", unreached)):
        for number in numbers:
            steps[number - 1] = StepResult(number=number, status=status)
    failure = None
    if failed:
        message = "expected {}; {}".format(*failed[min(failed)])
        failure = Failure(part="step", step=min(failed), message=message, t_ms=9800)
    elif verdict:
        failure = Failure(part="lab", message="node evc: no answer")
    elif breaches:
        failure = Failure(part="rule", rule=breaches[0].rule, message=breaches[0].message)
    head = {
        "id": id,
        "case": "own.a",
        "level": "L1",
        "mode": "FS",
        "under_test": "evc",
        "simulated_s": 20,
    } | more
    verdict = verdict or ("fail" if failure else "pass")
    return RunResult(**head, verdict=verdict, failure=failure, steps=steps, breaches=list(breaches))


def campaign(*runs, **more):
    return CampaignResult(runs=[run.model_copy(deep=True) for run in runs], **{"planned": len(runs)} | more)


def against(old, new):
    result = campaign(new)
    Baseline(campaign(old), "old.json").apply(result)
    return result


def compared(folder, old, new, *options):
    for name, result in (("old.json", old), ("new.json", new)):
        (folder / name).write_text(result.model_dump_json(), encoding="utf-8")
    return command("compare", folder / "old.json", folder / "new.json", *options)


ALSO = ConditionResult(part="end", status="fail", expected=MODE, observed="found mode TR")
SAME = {
    "all the same": (made({2: wrong_code(7)}), made({2: wrong_code(7)})),
    "a longer start-up": (made({2: early_brake(4, 8)}), made({2: early_brake(64, 68)})),
    "jitter": (made({2: early_brake(4, 8)}), made({2: early_brake(4, 8.3)})),
    "another seed": (made({2: wrong_speed(54)}), made({2: wrong_speed(55)})),
    "what comes and goes by itself": (still("LE04 MO11 ST03, entering_fs"), still("LE04 MO11")),
    "as early after a longer start-up": (too_soon(8, 10), too_soon(68, 70)),
    "there from the start": (too_soon(0, 10), too_soon(0, 70)),
    "one of two wrong variables": (made({2: wrong_code(7, more=", M_MODE = 3")}), made({2: wrong_code(7)})),
    "a breach alone": (made(breaches=[breach()]), made(breaches=[breach()])),
    "a breach after a longer start-up": (
        made(breaches=[breach()]),
        made(breaches=[breach(t_ms=69000)], simulated_s=80),
    ),
    "fewer breaches": (made(breaches=[breach(count=3)]), made(breaches=[breach(count=2)])),
    "one of two defects": (made({2: wrong_code(7)}, [breach()]), made(breaches=[breach()])),
}
NEW = {
    "a new cause, in step 2": (made({2: wrong_code(7)}), made({2: wrong_mode("FS")})),
    "it shows in step 3, and showed in step 2": (made({2: wrong_code(7)}), made({3: wrong_code(7)})),
    "M_DRIVERACTIONS is 8, and was 7": (made({2: wrong_code(7)}), made({2: wrong_code(8)})),
    "M_MODE is wrong too": (made({2: wrong_code(7)}), made({2: wrong_code(7, more=", M_MODE = 3")})),
    "mode is TR, and was FS": (made({2: wrong_mode("FS")}), made({2: wrong_mode("TR")})),
    "permitted_kmh is 20, and was 54": (made({2: wrong_speed(54)}), made({2: wrong_speed(20)})),
    "it comes 0.1 s into the time watched, and came 4.0 s": (
        made({2: early_brake(4, 8)}),
        made({2: early_brake(4, 4.1)}),
    ),
    "saw 'status warning', and had seen 'status normal'": (
        still("status normal", "status indication"),
        still("status warning", "status indication"),
    ),
    "saw 'LE03 MO11, emergency_stop'": (still("LE03 MO11"), still("LE03 MO11, emergency_stop")),
    "saw 'LE03 MO11, Platform 3'": (still("LE03 MO11, Platform 2"), still("LE03 MO11, Platform 3")),
    "FS in the JRU and SR on the DMI": (
        made({2: wrong_mode("FS")}),
        made({2: (MODE, "by t=9 s it was still mode FS in the JRU and SR on the DMI")}),
    ),
    "NID_DATA is 4, and was 3": (
        made({2: wrong_code(7, more=", NID_DATA = 3, NID_DATA = 9")}),
        made({2: wrong_code(7, more=", NID_DATA = 4, NID_DATA = 9")}),
    ),
    "it comes 9.0 s too early, and came 2.0 s": (too_soon(18, 20), too_soon(11, 20)),
    "the output does not come at all": (absent("; one had come too early, at t=5 s (1.0 m)"), absent()),
    "step 4 fails too": (made({2: wrong_code(7)}), made({2: wrong_code(7), 4: wrong_code(7)})),
    "a new cause, in step 4": (
        made({2: wrong_code(7), 4: wrong_code(7)}),
        made({2: wrong_code(7), 4: wrong_mode("FS")}),
    ),
    "step 4 passed, and is no longer reached": (
        made({2: wrong_code(7)}),
        made({2: wrong_code(7)}, unreached=[4]),
    ),
    "a condition fails too": (made({2: wrong_code(7)}), made({2: wrong_code(7)}, conditions=[ALSO])),
    "a further breach: rule brake-cause": (made({2: wrong_code(7)}), made({2: wrong_code(7)}, [breach()])),
    "the emergency brake": (
        made(breaches=[breach()]),
        made(breaches=[breach(message="the emergency brake came")]),
    ),
    "broken 2 times, and was 1": (made(breaches=[breach()]), made(breaches=[breach(count=2)])),
    "first broken at t=2.0 s, and was at t=9.0 s": (
        made(breaches=[breach()]),
        made(breaches=[breach(t_ms=2000)]),
    ),
    "its verdict in the baseline is pass": (made(), made({2: wrong_code(7)})),
    "its verdict in the baseline is error": (
        made({2: wrong_code(7)}, verdict="error"),
        made({2: wrong_code(7)}),
    ),
}


@pytest.mark.parametrize("case", SAME)
def test_the_same_defect_is_known_and_no_worse(tmp_path, case):
    result = against(*SAME[case])
    (run,) = result.runs
    assert (run.verdict, run.known, run.failure.known, result.exit_status()) == ("fail", True, True, 0)
    assert compared(tmp_path, *map(campaign, SAME[case])).status == 0


@pytest.mark.parametrize("reason", NEW)
def test_anything_else_is_new_and_worse(tmp_path, reason):
    result = against(*NEW[reason])
    assert (result.runs[0].known, result.exit_status()) == (False, 1)
    assert reason in result.runs[0].unlike_baseline[0]
    assert compared(tmp_path, *map(campaign, NEW[reason])).status == 1


@pytest.mark.parametrize(
    ("before", "after", "known"),
    [(1000, 1200, True), (None, None, True), (1000, None, False), (None, 1000, False), (300, 4000, False)],
)
def test_a_late_output_is_another_defect_than_one_that_never_comes(before, after, known):
    old, new = made({2: wrong_mode("FS")}), made({2: wrong_mode("FS")})
    for run, late_ms in ((old, before), (new, after)):
        run.steps[1].deadline_ms, run.steps[1].late_ms = 9000, late_ms
    assert against(old, new).runs[0].known is known


def test_a_cause_is_known_only_in_its_own_run():
    result = against(made({2: wrong_code(7)}), made({2: wrong_code(7)}, id="own.a[L2-FS]"))
    assert (result.exit_status(), result.runs[0].unlike_baseline) == (
        1,
        ["the baseline does not have this run"],
    )


@pytest.mark.parametrize("verdict", ["inconclusive", "error"])
@pytest.mark.parametrize("before", ["fail", "inconclusive", "error"])
def test_a_run_without_a_verdict_never_becomes_green_and_mends_nothing(before, verdict):
    result = against(made({2: wrong_code(7)}, verdict=before), made({2: wrong_code(7)}, verdict=verdict))
    assert (result.exit_status(), result.runs[0].known, result.baseline.mended) == (3, False, [])


def test_a_known_failure_does_not_excuse_runs_that_never_ran():
    result = against(made({2: wrong_code(7)}), made({2: wrong_code(7)}))
    result.planned, result.state = 2, "interrupted"
    assert result.exit_status() == 3


def test_a_defect_is_mended_only_if_the_run_came_to_its_place():
    def mended(new):
        return [one.cause[:11] for one in against(made({3: wrong_code(7)}, [breach()]), new).baseline.mended]

    assert mended(made()) == ["rule brake-", "wrong M_DRI"]
    assert mended(made({3: wrong_code(7)})) == ["rule brake-"]
    assert mended(made({1: wrong_mode("FS")}, unreached=[2, 3, 4])) == []
    assert mended(made(waived=[3], breaches=[breach()])) == []
    assert mended(made({4: wrong_code(7)})) == []


def test_a_baseline_from_before_the_standing_rules_excuses_only_breaches_that_it_could_not_see():
    old = RunResult(**made({2: wrong_code(7)}).model_dump(exclude={"breaches"}))
    assert against(old, made({2: wrong_code(7)}, [breach(t_ms=9800)])).exit_status() == 0
    assert against(old, made({2: wrong_code(7)}, [breach(t_ms=3000)])).exit_status() == 1


@pytest.mark.parametrize("released", ["without-causes.json", "with-causes.json"])
def test_a_baseline_of_an_earlier_release_is_used_and_shows_in_every_output(tmp_path, released):
    files = {kind: tmp_path / f"out.{kind}" for kind in ("json", "junit")}
    options = [word for kind, path in files.items() for word in (f"--{kind}", path)]
    done = command(*EARLY, "--baseline", RELEASED / released, *options)
    assert done.status == 0, done.out
    assert "KNOWN FAIL 5100400.7[L0-UN]" in done.out
    assert "0 pass, 2 fail (2 known, 0 new)" in done.out
    runs = json.loads(files["json"].read_text(encoding="utf-8"))["runs"]
    assert [(run["verdict"], run["known"]) for run in runs] == [("fail", True)] * 2
    root = ElementTree.parse(files["junit"]).getroot()
    assert (root.get("failures"), [one.get("type") for one in root.iter("skipped")]) == (
        "0",
        ["known-failure"] * 2,
    )


def test_another_defect_of_the_same_brake_is_new_and_none_is_mended():
    baseline = ("--mode", "UN", "--baseline", RELEASED / "with-causes.json")
    late = command(*EARLY[:-1], "level-brake-after-7s", *baseline)
    assert (late.status, "NOT KNOWN from the baseline: a new cause, in step 4" in late.out) == (1, True)
    sound = command(*EARLY[:-2], *baseline)
    assert (sound.status, "MENDED in 1 run: unwanted or early: service_brake" in sound.out) == (0, True)


def test_a_late_brake_does_not_excuse_one_that_never_comes(tmp_path):
    run, late, page = (*EARLY[:-2], "--mode", "UN", "--fault"), tmp_path / "late.json", tmp_path / "a.html"
    assert command(*run, "level-brake-after-7s", "--json", late).status == 1
    assert command(*run, "level-brake-after-7s", "--baseline", late, "--html", page).status == 0
    assert "Known failures only" in page.read_text(encoding="utf-8")
    never = command(*run, "level-brake-never", "--baseline", late)
    assert (never.status, "does not come at all, and was 1.0 s late" in never.out) == (1, True)


def test_shards_keep_their_marks_and_merge_and_report_can_set_them(tmp_path):
    baseline = ("--baseline", RELEASED / "with-causes.json")
    one, two, junit = tmp_path / "1.json", tmp_path / "2.json", tmp_path / "x.xml"
    record = ("--name", "Nightly", "--serial-number")
    assert command(*EARLY, "--shard", "1/2", "--json", one, *record, "A1", *baseline).status == 0
    assert command(*EARLY, "--shard", "2/2", "--json", two, *record, "B2").status == 1
    half = command("merge", one, two)
    assert (half.status, "(1 known, 1 new)" in half.out) == (1, True)
    assert "Campaign: Nightly\nSerial number: A1, B2\n" in half.out
    assert command("merge", one, two, *baseline).status == 0
    assert command("report", two, "--junit", junit, *baseline).status == 0
    assert 'type="known-failure"' in junit.read_text(encoding="utf-8")


@pytest.mark.slow
def test_a_campaign_on_a_server_is_marked_here(tmp_path):
    (tmp_path / "a.yaml").write_text(scenario(passes=False), encoding="utf-8")
    with Server(tmp_path / "data", "--in-process") as server:
        run = ("run", "a.yaml", "--server", server.url, "--operator", "Night shift")
        assert lab(*run, "--json", "old.json", cwd=tmp_path).returncode == 1
        done = lab(*run, "--baseline", "old.json", "--json", "new.json", cwd=tmp_path)
    assert (done.returncode, "KNOWN FAIL own.1[L0-SB]" in done.stdout) == (0, True)
    result = json.loads((tmp_path / "new.json").read_text(encoding="utf-8"))
    assert (result["runs"][0]["known"], result["operator"]) == (True, "Night shift")


def test_a_baseline_is_read_before_anything_runs_and_never_written_over(tmp_path):
    (old := tmp_path / "old.json").write_text("{}", encoding="utf-8")
    assert command(*EARLY, "--baseline", old)[:2] == (2, "")
    old.write_text(campaign(made()).model_dump_json(), encoding="utf-8")
    assert "--baseline and --json name the same file" in command(*EARLY, "--baseline", old, "--json", old).err


@pytest.mark.parametrize(
    ("old", "new", "status", "words"),
    [
        (
            campaign(made({2: wrong_code(7)})),
            campaign(made()),
            0,
            "Better:\n  fail -> pass, 1 run: wrong M_DRI",
        ),
        (campaign(made(verdict="error")), campaign(made()), 0, "error -> pass"),
        (campaign(made(verdict="error")), campaign(made(verdict="error")), 0, "Still not passed:"),
        (campaign(made()), campaign(made(), made(id="b")), 0, "1 still passed, 0 still not passed, 1 added"),
        (campaign(made()), campaign(made(), made(verdict="error", id="b")), 1, "absent -> error"),
        (campaign(made()), campaign(made(verdict="inconclusive")), 1, "pass -> inconclusive"),
        (campaign(made({2: wrong_code(7)})), campaign(made(verdict="error")), 1, "fail -> error"),
        (
            campaign(made({2: wrong_code(7)})),
            campaign(made(waived=[2])),
            1,
            "step 2 was judged, and is now waived",
        ),
        (campaign(made(), made(id="b")), campaign(made()), 1, "pass -> absent"),
    ],
)
def test_compare(tmp_path, old, new, status, words):
    done = compared(tmp_path, old, new)
    assert (done.status, words in done.out) == (status, True), done.out


def test_compare_can_pass_over_a_narrower_selection_but_not_over_runs_that_were_lost(tmp_path):
    old = campaign(made(), made(id="b"))
    assert compared(tmp_path, old, campaign(made()), "--common").status == 0
    stopped = campaign(made(), state="interrupted", planned=2, selected=[ID, "b"])
    excluded = campaign(
        made(), left_out=[LeftOut(id="b", case="own.a", level="L1", mode="FS", reason="no loop")]
    )
    for new, became in ((stopped, "not run"), (excluded, "left out")):
        done = compared(tmp_path, old, new, "--common", "--json")
        assert (done.status, [(one["id"], one["new"]) for one in json.loads(done.out)["worse"]]) == (
            1,
            [("b", became)],
        )


def is_known(old, new):
    result = campaign(new)
    Baseline(campaign(old), "known.json").apply(result)
    return result.runs[0].known


def twice(t_ms, message="the service brake was commanded with nothing to cause it"):
    first = breach(count=2)
    first.offences = [(first.t_ms, first.message), (t_ms, message)]
    return made(breaches=[first])


def test_another_later_breach_is_new_though_the_count_is_the_same():
    assert is_known(twice(12000), twice(12400))
    assert not is_known(twice(12000), twice(17000))
    assert not is_known(
        twice(12000), twice(12000, "the emergency brake was commanded with nothing to cause it")
    )
    assert is_known(made(breaches=[breach(count=2)]), twice(17000))  # As an earlier release stored it.


def spoilt(flaw=None):
    run = made({2: ("JRU message 6 within 1.5 s", "it was recorded with other bits, or not at all")})
    if flaw:
        run.steps[1].check = run.failure.message
        run.steps[1].observed = f"JRU message 6 came, but its copy of the telegram differs at bit {flaw}"
    return run


def test_another_spoilt_bit_of_a_copy_is_new():
    old = spoilt("7, in M_VERSION")
    assert is_known(old, spoilt("7, in M_VERSION"))
    for flaw in ("6, in M_VERSION", "30, in NID_C", "7, in M_VERSION, and also in NID_BG"):
        assert not is_known(old, spoilt(flaw))
    assert is_known(spoilt("40, in T_TRAIN"), spoilt("42, in T_TRAIN"))
    assert is_known(spoilt(), old)  # As an earlier release stored it.
