import os

import pytest

from tests.browser.chromium import BROWSER, DRIVER, Chromium


@pytest.fixture(scope="session")
def chromium():
    if not (BROWSER and DRIVER):
        refuse = pytest.fail if os.environ.get("CI") == "true" else pytest.skip
        refuse("needs Debian's chromium and chromium-driver")
    with Chromium() as started:
        yield started


@pytest.fixture
def browser(chromium):
    """A script error or a breach of the security policy fails the test. A refused request does not."""
    yield chromium
    log = chromium.get_log("browser")
    chromium.get("about:blank")
    assert [entry["message"] for entry in log if entry["source"] != "network"] == []
