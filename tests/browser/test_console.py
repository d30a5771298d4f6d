"""The console, against a real server that wants a token."""

from xml.etree import ElementTree

import pytest
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.select import Select

from tests.report.campaigns import MARKUP
from tests.service.harness import Server, scenario

TOKEN = "token-of-this-test"


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("data"), "--in-process", ETCS_LAB_TOKEN=TOKEN) as started:
        yield started


def enter(browser, url, token=TOKEN):
    """Comes to a page in a new tab, which holds no token yet."""
    browser.switch_to.new_window("tab")
    browser.get(url)
    browser.see("dialog")
    browser.press(token, Keys.ENTER)


@pytest.fixture
def browser(browser):
    first = browser.current_window_handle
    yield browser
    for tab in set(browser.window_handles) - {first}:
        browser.switch_to.window(tab)
        browser.close()
    browser.switch_to.window(first)


def test_the_token_is_asked_for_until_it_is_right_and_can_be_forgotten(browser, server):
    enter(browser, f"{server.url}/#nodes", "wrong")
    browser.see("dialog", "The token is wrong")
    assert not browser.all("#nodes-list")
    browser.press(TOKEN, Keys.ENTER)
    browser.see("#nodes-list", "evc")
    browser.see("#forget").click()
    browser.see("dialog")


def test_a_campaign_is_started_and_its_report_read_by_keyboard_alone(browser, server):
    server.api.post(
        "/v1/scenarios", content=scenario("own.keys", title=MARKUP, passes=False)
    ).raise_for_status()
    enter(browser, server.url)
    browser.tab_to("[name=select]")
    browser.press("own.keys", Keys.TAB * 4, MARKUP, Keys.TAB, "Day shift", Keys.TAB, "EVC-7", Keys.ENTER)
    browser.see(".verdict.fail", "1 of 1 run ended")
    browser.see("h1", MARKUP)
    browser.see("#runs", MARKUP)
    browser.see(".facts", "OperatorDay shiftSerial numberEVC-7")
    assert not browser.all("img, #bold")
    browser.tab_to("#runs a")
    browser.press(Keys.ENTER)
    browser.see("#view .title", MARKUP)
    browser.refresh()
    browser.see(".judged-fail", "MO13")
    browser.back()
    browser.tab_to("nav a", "Campaigns")
    browser.press(Keys.ENTER)
    browser.see("#campaigns-list a", MARKUP)


def test_a_refused_campaign_says_why(browser, server):
    enter(browser, server.url)
    browser.see("[name=select]").send_keys("no-such-case", Keys.ENTER)
    browser.see("[role=alert]", "no-such-case")


def test_progress_is_live_and_a_campaign_can_be_cancelled(browser, server):
    # A train that keeps moving makes every cycle count, so these runs take minutes.
    endless = scenario("own.long", runs=20, wait_s=6000).replace("[SB]}", "[UN]}\nstart: {speed: 40 km/h}")
    ahead, campaign = server.api.submit(endless), server.api.submit(scenario("own.short"), endless)
    try:
        enter(browser, f"{server.url}/#campaign?id={campaign}")
        browser.see(".verdict.busy", "queued0 of 21 runs ended")
        server.api.post(f"/v1/campaigns/{ahead}/cancel")
        browser.see(".verdict.busy", "running1 of 21 runs ended")
        browser.see("#runs", "own.short")
        browser.see("button", "Cancel").click()
        browser.see(".verdict.doubt", "cancelled")
        assert server.api.campaign(campaign)["state"] == "cancelled"
    finally:
        for each in (ahead, campaign):
            server.api.post(f"/v1/campaigns/{each}/cancel")


def test_scenarios_are_uploaded_in_any_encoding_and_errors_name_the_line(browser, server, tmp_path):
    good, bad = tmp_path / "good.yaml", tmp_path / "bad.yaml"
    good.write_text(scenario("own.up", title=f"Zürich {MARKUP}"), encoding="utf-16", newline="\r\n")
    bad.write_text(scenario("own.bad").replace("expect_no", "expect_not"))
    enter(browser, f"{server.url}/#scenarios")
    browser.see("#files").send_keys(f"{good}\n{bad}")
    browser.see(".notice.pass", "good.yaml: stored as own.up")
    assert "expect_not" in browser.see(".notice.fail", "bad.yaml:5").text
    browser.see("#filter").send_keys("zürich")
    assert len(browser.all("#scenarios-list tbody tr")) == 1
    browser.see("#scenarios-list", f"Zürich {MARKUP}")

    good.write_text(scenario("own.up", title="Zürich, mended"), encoding="utf-8-sig")
    browser.see("#files").send_keys(str(good))
    browser.see("button", "Replace it").click()
    browser.see("#scenarios-list", "mended")
    browser.see("#scenarios-list a").click()
    browser.see("pre", "id: own.up")
    browser.see("button", "Delete").click()
    browser.switch_to.alert.accept()
    browser.see("h1", "Scenarios")
    assert server.api.get("/v1/scenarios/own.up").status_code == 404


def test_two_campaigns_are_compared_run_by_run(browser, server):
    first = server.api.submit(scenario("a"), scenario("b", passes=False), scenario("c"), scenario("d"))
    second = server.api.submit(scenario("a", passes=False), scenario("b"), scenario("c"), scenario("e"))
    server.api.ended(second)
    enter(browser, f"{server.url}/#compare?a={first}&b={second}")
    browser.see(".tiles", "1unchanged")
    for group, case in {"worse": "a", "better": "b", "dropped": "d", "added": "e"}.items():
        assert browser.texts(f"#{group} td:first-child") == [f"{case}[L0-SB]"]


def test_a_past_result_is_saved_as_junit(browser, server, tmp_path):
    campaign = server.api.submit(scenario("own.past"))
    server.api.ended(campaign)
    enter(browser, f"{server.url}/#campaign?id={campaign}")
    browser.execute_cdp_cmd(
        "Browser.setDownloadBehavior", {"behavior": "allow", "downloadPath": str(tmp_path)}
    )
    browser.see(".verdict.pass", "passed")
    browser.see("button", "Save JUnit").click()
    saved = browser.until(
        lambda: next((path for path in tmp_path.glob("*.xml") if path.stat().st_size), None)
    )
    assert len(ElementTree.parse(saved).findall(".//testcase")) == 1


def test_pasted_hex_is_decoded(browser, server):
    enter(browser, f"{server.url}/#nodes")
    browser.see("#nodes-list")
    browser.see("nav a", "Decode").click()
    Select(browser.see("[name=kind]")).select_by_value("stm")
    browser.see("textarea").send_keys("0x14 06 0e\n00 cc")
    browser.see("main button").click()
    browser.see("[role=alert]", "L_MESSAGE")
    browser.see("textarea").send_keys(" 00")
    browser.see("main button").click()
    browser.see("#decoded h2", "STM-14")
    assert "NID_STMSTATEORDER 8 FA 37 +4 1000" in browser.texts(".fields tr")


def test_a_modified_scenario_is_marked_and_failures_are_grouped(browser, server):
    passed = server.api.ended(server.api.submit(scenario("5100400.7")))
    enter(browser, f"{server.url}/#campaign?id={passed['id']}")
    browser.see(".verdict.doubt .caution", passed["runs"][0]["scenario_sha256"])
    browser.get(f"{server.url}/#campaigns")
    browser.see(".badge.doubt", "modified scenarios")
    failed = server.api.ended(server.api.submit(scenario(runs=3, passes=False)))
    browser.get(f"{server.url}/#campaign?id={failed['id']}")
    browser.see("#causes", "3 runs")
    assert (len(browser.all("#causes tbody tr")), len(browser.all("#causes a"))) == (1, 3)


def test_a_campaign_whose_traces_were_pruned_says_so_and_keeps_its_steps(browser, tmp_path):
    with Server(tmp_path, "--in-process", ETCS_LAB_PRUNE_ABOVE="1kB") as server:
        api = server.api
        old = api.ended(api.submit(scenario(passes=False)))["id"]
        new = api.ended(api.submit(scenario()))["id"]
        day = browser.until(lambda: api.campaign(old)["traces_pruned"])[:10]
        told = f"The traces of this campaign were pruned on {day}; its results are complete."
        browser.get(f"{server.url}/#campaign?id={new}")
        assert "pruned" not in browser.see(".verdict.pass").text
        browser.get(f"{server.url}/#campaign?id={old}")
        browser.see(".verdict.fail .caution", told)
        browser.see("#runs a").click()
        browser.see("#view .notice", told)
        browser.see(".judged-fail", "MO13")
