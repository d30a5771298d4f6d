"""The report leads to why a run failed, shows what the driver saw, and prints as a record."""

from urllib.parse import quote

import pytest

from etcs_faults import FAULTS
from etcs_orchestrator.campaign.direct import execute
from etcs_orchestrator.engine.run import RunSettings
from etcs_orchestrator.results import BaselineInfo, Failure, Mended, StepResult
from etcs_wire.symbols import SYMBOL_BITS
from tests.browser.test_report_page import saved
from tests.engine.harness import shipped
from tests.report.campaigns import MARKUP, campaign, line, run

LATE_ACK, MADE_UP = "5100400.7[L0-UN]", "1[L1-FS]"
IN_SIGHT = """const { left, top, width, height } = arguments[0].getBoundingClientRect();
    return arguments[0].contains(document.elementFromPoint(left + width / 2, top + height / 2))"""


def symbols(browser):
    return sorted(one.get_attribute("data-symbol") for one in browser.all(".dmi .symbol"))


def made_up(browser, folder, lines, **more):
    (folder / "t").write_text("".join(lines), encoding="utf-8")
    result = campaign(run(**{"trace": "t", "simulated_s": 9999} | more))
    address = f"{saved(folder, result, folder)}#run={quote(MADE_UP)}"
    browser.get(address)
    browser.see(".dmi")
    return address


def from_evc(seq, t_ms, **data):
    return line(seq, t_ms, interface="DMI", target="lab", data=data)


def display(seq, t_ms, shown, **more):
    blank = {"symbols": shown, "window": "none", "messages": [], "texts": [], "awaiting_ack": ""}
    return from_evc(seq, t_ms, display=blank | more)


def test_a_late_brake_opens_at_its_deadline_beside_the_display_of_that_instant(browser, tmp_path):
    late = execute(
        shipped(LATE_ACK), FAULTS["level-brake-after-7s"].node_type(), RunSettings(traces=tmp_path)
    )
    browser.get(f"{saved(tmp_path, campaign(late), tmp_path)}#run={quote(LATE_ACK)}")
    assert browser.execute_script(IN_SIGHT, browser.see(".deadline[aria-current]", "step\u00a04"))
    assert browser.execute_script(IN_SIGHT, browser.see(".notice.fail", "7.0 s after the change to level 0"))
    assert symbols(browser) == ["LE01", "LE07", "MO16"]
    browser.see(".dmi", "LE07  acknowledge level 0")
    browser.see(".dmi .speed", "18")
    browser.see(".dmi", "Service brake: released")
    browser.see(".deadline + .frame.failing", "service brake applied").click()
    browser.see(".dmi .lit", "Service brake: applied")
    assert "ST01" in symbols(browser)
    browser.see(".judged-fail a", "due by").click()
    browser.refresh()
    browser.see(".deadline:focus")


def test_a_deadline_deep_in_a_long_run_is_unfolded_and_scrolled_to(browser, tmp_path):
    lines = [display(seq, 100 * seq, [f"LE0{1 + seq % 2}"]) for seq in range(1, 1300)]
    step = StepResult(number=1, status="fail", expected=MARKUP, deadline_ms=110_050, note=MARKUP)
    failure = Failure(part="step", step=1, message="none came", t_ms=110_100)
    made_up(browser, tmp_path, lines, verdict="fail", failure=failure, steps=[step])
    assert browser.execute_script(IN_SIGHT, browser.see(".deadline[aria-current]", MARKUP))
    assert browser.all('[data-seq="1100"] + .deadline + [data-seq="1101"]')
    assert symbols(browser) == ["LE01"]
    browser.see(".steps .note", MARKUP)
    assert not browser.all("img, #bold")


def test_a_step_that_passed_on_the_frame_of_a_failure_is_not_red(browser, tmp_path):
    steps = [StepResult(number=n, status=status, evidence=[1]) for n, status in ((1, "pass"), (2, "fail"))]
    failure = Failure(part="step", step=2, message="it stayed", t_ms=100)
    made_up(browser, tmp_path, [display(1, 100, ["LE01"])], verdict="fail", failure=failure, steps=steps)
    assert browser.texts(".failing .cites") == ["step 1, step 2"]
    passed, failed = (one.value_of_css_property("color") for one in browser.all(".failing .cites span"))
    assert passed != failed == browser.see(".failing .cites").value_of_css_property("color")


def test_every_symbol_is_drawn_and_named_and_a_devices_words_stay_text(browser, tmp_path):
    lines = [
        display(1, 0, [*SYMBOL_BITS, "constructor"], texts=[MARKUP]),
        from_evc(2, 0, speedometer={"speed_kmh": 171, "permitted_kmh": 160, "status": "warning"}),
        line(3, 100, interface="TIU", source="lab", target="evc", data={"power": {"on": False}}),
    ]
    address = made_up(browser, tmp_path, lines)
    browser.get(f"{address}&frame=1")
    browser.see(".dmi .pointer.warning", "171")
    browser.see(".dmi .message", MARKUP)
    pictures = browser.execute_script(
        """return [...document.querySelectorAll(".symbol:has(path)")].map((one) =>
            [one.firstChild.textContent, one.getAttribute("class") + one.innerHTML.split("</title>")[1]])"""
    )
    assert [title.partition(": ")[0] for title, _ in pictures if ": " in title] == list(SYMBOL_BITS)
    assert len({picture for _, picture in pictures}) == len(SYMBOL_BITS)
    browser.see(".dmi", "constructor  unknown symbol")
    assert not browser.all("img, #bold")
    browser.get(f"{address}&frame=3")
    browser.see(".dmi", "no power")
    assert symbols(browser) == []


@pytest.fixture
def on_paper(browser):
    yield lambda: browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": "print"})
    browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": ""})


def test_the_record_prints_with_its_campaign_on_every_page_and_room_to_sign(browser, tmp_path, on_paper):
    name = 'Build 7 "β" \\ </style>'
    result = campaign(run(steps=[StepResult(number=1)]), name=name, operator=MARKUP, serial_number="EVC-7")
    browser.get(saved(tmp_path, result, None))
    browser.execute_script("print = () => (window.printed = document.querySelectorAll('.record').length)")
    browser.see("#print").click()
    assert browser.until(lambda: browser.execute_script("return window.printed")) == 1
    on_paper()
    browser.see("#view .record-head", f"Test record {name}")
    browser.see("#view .facts", "EVC-7")
    browser.see("#view .signatures td", MARKUP)
    assert not browser.all(".bar")[0].is_displayed() and not browser.all("img, #bold")
    footer = browser.execute_script(
        "return [...document.styleSheets[0].cssRules].at(-1).cssRules[0].style.content"
    )
    assert "β" in footer and "</style>" in footer and "EVC-7" in footer


def test_a_known_failure_stays_visible_and_is_never_green(browser, tmp_path):
    def failed(case, known, **more):
        failure = Failure(part="step", step=1, message="no brake", cause="missing: brake", known=known)
        return run(case, "fail", failure=failure, known=known, **more)

    baseline = BaselineInfo(file="old.json", mended=[Mended(id="3[L1-FS]", cause="missing: horn")])
    browser.get(saved(tmp_path, campaign(failed("1", True), run("3"), baseline=baseline), None))
    browser.see(".verdict.known h1", "Known failures only")
    browser.see("#baseline", "missing: horn")
    browser.see("#matrix a.mark.known").click()
    browser.see("#view h1", "known failure")

    new = failed("2", False, unlike_baseline=["it passed before"])
    browser.get("about:blank")
    browser.get(saved(tmp_path, campaign(failed("1", True), new, baseline=baseline), None))
    browser.see(".verdict.fail h1", "Failed")
    assert browser.texts("#failures .badge") == ["fail", "known failure"]
    browser.see("#failures .news", "it passed before")


def test_pruned_traces_are_said_to_be_so(browser, tmp_path):
    result = campaign(run(trace="t"), traces_pruned="2026-03-01T10:00:00+00:00")
    browser.get(f"{saved(tmp_path, result, tmp_path)}#run={quote(MADE_UP)}")
    browser.see("#view .notice", "pruned on 2026-03-01; its results are complete")
