"""The report, opened from a file as its reader would."""

import base64
import json
from importlib.resources import files
from urllib.parse import quote

import pytest
from selenium.webdriver import ActionChains
from selenium.webdriver.common.keys import Keys

from etcs_orchestrator.report import html_report
from etcs_orchestrator.report.layouts import Layouts
from etcs_orchestrator.results import Breach, Delay, Failure, StepResult
from etcs_wire import encode, explain
from etcs_wire.shaping import shape
from tests.report.campaigns import MARKUP, campaign, line, motion, run, run_for_real

GOOD, BAD = "own.good[L0-UN]", "own.bad[L0-UN]"


def saved(folder, result, traces):
    (folder / "report.html").write_text(html_report(result, traces), encoding="utf-8")
    return (folder / "report.html").as_uri()


@pytest.fixture(scope="module")
def real(tmp_path_factory):
    return run_for_real(tmp_path_factory.mktemp("real"), "6f.2", "9a.1.0", "4080424.1")


@pytest.fixture(scope="module")
def page(real):
    result, traces = real
    return saved(traces.parent, result, traces)


def test_a_failure_leads_to_its_evidence_by_keyboard_alone(browser, page):
    browser.get(page)
    browser.see("h1", "Failed")
    browser.tab_to("#failures a", BAD)
    browser.press(Keys.ENTER)
    browser.see("#view .notice.fail", "Step 2")
    assert browser.texts(".judged-pass th")[-1] == "step 1"
    assert browser.texts(".judged-fail th, .judged-not-run th") == ["step 2", "steps 3–4"]
    browser.tab_to(".judged-fail a", "TIU")
    browser.press(Keys.ENTER)
    assert "service brake applied" in browser.switch_to.active_element.text
    assert "service_brake applied" in browser.texts(".detail")[0]
    browser.press(Keys.ARROW_UP, Keys.ARROW_DOWN)
    assert "service brake applied" in browser.switch_to.active_element.text
    browser.tab_to(".detail button", "step 2")
    browser.press(Keys.ENTER)
    assert browser.switch_to.active_element.get_attribute("class") == "judged-fail"


def test_the_matrix_is_walked_with_arrows_and_filtered(browser, page):
    browser.get(page)
    browser.see("#filter").send_keys("OWN.")
    assert len(browser.all("tr[data-case]:not([hidden])")) == 2
    browser.tab_to('tr[data-case="own.bad"] a')
    browser.press(Keys.ARROW_DOWN, Keys.ENTER)
    browser.see("#view h1", GOOD)
    browser.back()
    browser.see("#matrix")


def test_a_title_that_holds_markup_shows_as_text(browser, page):
    browser.get(page)
    browser.see("#failures td", MARKUP)
    for address, selector in ((f"run={quote(BAD)}", ".title"), ("record", ".record h2")):
        browser.get(f"{page}#{address}")
        browser.see(selector, MARKUP)
        assert not browser.all("img, #bold")


def test_a_message_opens_to_its_fields_and_bits(browser, page):
    browser.get(f"{page}#run={quote(GOOD)}")
    browser.see(".frame", "P41").click()
    rows = browser.texts(".detail .fields tr")
    # SUBSET-026 8.4.2.1: the header takes 50 bits, and M_VERSION is the 7 after the first.
    assert "M_VERSION 32 2.0 1 +7 0100000" in rows
    assert "NID_PACKET 41 50 +8 00101001" in rows


def test_set_up_and_periodic_frames_are_folded_until_asked_for(browser, page):
    browser.get(f"{page}#run={quote(GOOD)}")
    browser.see(".fold", "periodic")
    assert not [text for text in browser.texts(".frame") if "Power on" in text or "speedometer" in text]
    browser.see(".fold", "Set-up").click()
    browser.see(".frame", "Power on")


def test_the_chart_has_levels_modes_balises_and_the_brake(browser, page):
    browser.get(f"{page}#run={quote(GOOD)}")
    browser.see("h2", "Speed over distance")
    pieces = [title.get_attribute("textContent") for title in browser.all(".piece title")]
    for start in ("Level L1", "Level L0", "Mode SR", "Mode UN", "Brake service", "BG "):
        assert any(piece.startswith(start) for piece in pieces), start
    browser.see("#journey button", "over time").click()
    browser.see("h2", "Speed over time")


def test_the_chart_zooms_and_leads_to_each_step(browser, page):
    def place():
        return float(browser.all(".step-fail circle")[0].get_attribute("cx"))

    def labels():
        return [text.get_attribute("textContent") for text in browser.all(".journey svg > text")]

    browser.get(f"{page}#run={quote(BAD)}")
    failed = browser.see(".step-fail", "Step 2: fail at")
    browser.execute_script("arguments[0].scrollIntoView({block: 'center'})", failed)
    whole, before = labels(), place()
    drag = ActionChains(browser, duration=0).move_to_element_with_offset(failed, -150, -8).click_and_hold()
    drag.move_by_offset(170, 0).release().perform()
    assert labels() != whole and place() != before
    browser.see(".step-fail circle").click()
    assert browser.switch_to.active_element.get_attribute("class") == "judged-fail"
    browser.execute_script("document.getElementById('journey').scrollIntoView()")
    browser.see(".zoom button", "All").click()
    assert (labels(), place()) == (whole, before)
    browser.see(".zoom button", "+").click()
    assert labels() != whole


def test_every_run_opens_and_every_link_finds_its_frame(browser, page, real):
    browser.get(page)
    follow_all = """return [...document.querySelectorAll("a.evidence")].filter((link) => {
        link.click();
        return link.hash.endsWith(`frame=${document.activeElement.dataset.seq}`);
    }).length"""
    for one in {one.case: one for one in real[0].runs}.values():
        browser.get(f"{page}#run={quote(one.id)}")
        browser.see("#view h1", one.id)
        cited = sum(len(judged.evidence) for judged in (*one.steps, *one.conditions))
        assert browser.execute_script(follow_all) == cited > 0


def test_fields_read_in_the_browser_as_the_codec_explains_them(browser, real):
    lines = (json.loads(text) for path in real[1].iterdir() for text in path.read_text().splitlines())
    messages = sorted({(frame["kind"], frame["hex"]) for frame in lines if "hex" in frame})
    layouts = Layouts()
    frames = {}
    for kind, text in messages:
        reading = layouts.read(kind, text)
        frames[id(reading)] = {"kind": kind, "hex": text} | reading
    codec = (
        (files("etcs_orchestrator.report") / "assets/codec.js")
        .read_text(encoding="utf-8")
        .replace("export ", "")
    )
    script = f"{codec}; return JSON.stringify(arguments[0].map((frame) => fieldsOf(frame, arguments[1])))"
    found = json.loads(browser.execute_script(script, list(frames.values()), layouts.tables()))

    def comparable(fields):
        keys = ("name", "bits", "offset", "path", "meaning")
        return [(field.get("hex", field["value"]), *(field.get(key, "") for key in keys)) for field in fields]

    assert {kind for kind, _ in messages} >= {"balise", "radio", "stm", "jru"}
    for frame, fields in zip(frames.values(), found, strict=True):
        assert comparable(fields) == comparable(explain(frame["kind"], bytes.fromhex(frame["hex"]))["fields"])


def test_unusual_frames_are_shown_as_they_were(browser, tmp_path):
    header = dict.fromkeys(("Q_MEDIA", "N_PIG", "N_TOTAL", "M_DUP", "M_MCOUNT", "Q_LINK"), 0)
    telegram = encode("balise", header | {"Q_UPDOWN": 1, "M_VERSION": 32, "NID_C": 426, "NID_BG": 354})
    shaped = shape(telegram.ljust(27, b"\xff"), long=False).hex()
    trace = [
        line(1, kind="radio", hex="9B0280", phase="setup", fault="corrupted"),
        line(2, data={"radio": {"event": "connect", "nid_radio": 2**64 - 1}}),
        line(3, kind="shaped", hex=shaped, interface="BTM", source="balise", target="evc"),
        motion(4, 100, 2500, 10_000),
        *(line(seq, 200, data={"power": {"on": True}}) for seq in range(5, 1200)),
    ]
    (tmp_path / "run.jsonl").write_text("".join(trace))
    delay = Delay(name="Ts4", measured_ms=120, limit_ms=1500)
    step = StepResult(number=1, status="pass", evidence=[1, 2, 3, 4, 1199], delays=[delay])
    address = saved(tmp_path, campaign(run(trace="run.jsonl", simulated_s=1, steps=[step])), tmp_path)
    expected = {
        1: ("9B 02 80", "Does not decode", "L_MESSAGE", "corrupted"),
        2: ("18446744073709551615",),
        3: ("BG 426/354", "User bits"),
        4: ("2.5 m, 36.0 km/h",),
        1199: ("power",),
    }
    for seq, texts in expected.items():
        browser.get(f"{address}#run={quote('1[L1-FS]')}&frame={seq}")
        browser.see(f'.frame[aria-current][data-seq="{seq}"]')
        assert all(text in browser.texts(".detail")[0] for text in texts)
    browser.see(".steps", "Ts4: 120 ms measured, limit 1500 ms")


def test_a_run_without_its_trace_still_has_its_steps(browser, real, tmp_path):
    browser.get(f"{saved(tmp_path, real[0], tmp_path)}#run={quote(BAD)}")
    browser.see(".notice", "could not be read")
    browser.see(".judged-fail", "service brake")
    assert not browser.all("a.evidence, #sequence")


def test_the_steps_of_all_runs_print(browser, page, real):
    browser.get(f"{page}#record")
    browser.see(".record")
    assert len(browser.all(".record")) == len(real[0].runs)
    assert base64.b64decode(browser.print_page()).count(b"/Type /Page\n") > 3


def test_the_earliest_offence_comes_first_and_a_breach_leads_to_its_evidence(browser, tmp_path):
    (tmp_path / "t").write_text(motion(1, 100, 0, 0) + motion(2, 200, 0, 0))
    breach = Breach(rule="true-speed", clause="SUBSET-027 4.2.3", t_ms=200, message=MARKUP, evidence=[2])
    failure = Failure(part="step", step=3, message="no brake", t_ms=900)
    failed = run("1", "fail", failure=failure, breaches=[breach], trace="t", simulated_s=1)
    browser.get(saved(tmp_path, campaign(failed), tmp_path))
    browser.see("#failures a").click()
    browser.see("#view .notice", MARKUP)
    assert browser.texts("#view .notice b") == ["Earliest offence. Rule true-speed:", "Step 3:"]
    browser.see(".judged-fail a", "#2").click()
    browser.see(".frame.failing[aria-current]", "true-speed")
    assert not browser.all("img, #bold")
