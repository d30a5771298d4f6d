"""Debian's headless Chromium, as the tests and the report's benchmark drive it."""

import shutil

from selenium import webdriver
from selenium.common.exceptions import StaleElementReferenceException
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.wait import WebDriverWait

BROWSER, DRIVER = shutil.which("chromium"), shutil.which("chromedriver")
DEADLINE_S = 30


class Chromium(webdriver.Chrome):
    def __init__(self):
        options = webdriver.ChromeOptions()
        options.binary_location = BROWSER
        options.add_argument("--headless=new")
        options.add_argument("--window-size=1440,1000")
        # CI runs as root in a container, where the sandbox cannot start and /dev/shm is small.
        options.add_argument("--no-sandbox")
        options.add_argument("--disable-dev-shm-usage")
        # No name resolves, so a page that needed the network would show it.
        options.add_argument("--no-proxy-server")
        options.add_argument("--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1")
        options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
        # With both paths given, Selenium downloads nothing.
        super().__init__(options, webdriver.ChromeService(DRIVER))

    def until(self, condition, what=""):
        wait = WebDriverWait(self, DEADLINE_S, 0.02, [StaleElementReferenceException])
        return wait.until(lambda _: condition(), what)

    def all(self, selector):
        return self.find_elements(By.CSS_SELECTOR, selector)

    def texts(self, selector):
        script = "return [...document.querySelectorAll(arguments[0])].map((element) => element.innerText)"
        return [" ".join(text.split()) for text in self.execute_script(script, selector)]

    def see(self, selector, text=""):
        """Waits for a visible element that holds the text."""
        script = """return [...document.querySelectorAll(arguments[0])].find((element) =>
            element.checkVisibility() && element.textContent.includes(arguments[1]))"""
        return self.until(lambda: self.execute_script(script, selector, text), f"no {selector} with '{text}'")

    def press(self, *keys):
        webdriver.ActionChains(self, duration=0).send_keys(*keys).perform()

    def tab_to(self, selector, text=""):
        wanted = self.see(selector, text)
        for _ in range(60):
            if self.switch_to.active_element == wanted:
                return
            self.press(Keys.TAB)
        raise AssertionError(f"the Tab key does not reach {selector} with '{text}'")
