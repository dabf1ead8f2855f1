import os
import re
import shutil
import subprocess

import pytest
from selenium import webdriver
from selenium.common.exceptions import StaleElementReferenceException
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.wait import WebDriverWait
from support import PATIENCE, PLC, ROOT, echo_ok

MARKUP = "<img src=x onerror=alert(1)>"


class Page:
    def __init__(self, browser):
        self.browser = browser

    def open(self, url):
        self.browser.get(url)
        self.wait_for("#driver", "9600")

    def find(self, selector):
        return self.browser.find_element(By.CSS_SELECTOR, selector)

    def press(self, selector, *keys):
        self.find(selector).send_keys(*keys)

    def texts(self, selector):
        return self.browser.execute_script(
            "return [...document.querySelectorAll(arguments[0])].map(e => e.textContent)", selector)

    def wait_for(self, selector, text=""):
        WebDriverWait(self.browser, PATIENCE, 0.02, [StaleElementReferenceException]).until(
            lambda _: text in self.find(selector).get_attribute("textContent"), selector)


@pytest.fixture(scope="module")
def page():
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in ["headless", "disable-gpu", "disable-quic", "no-first-run", "disable-sync",
                 "disable-background-networking", "disable-component-update", "no-proxy-server",
                 "disable-dev-shm-usage", "window-size=1366,768", "remote-debugging-pipe",
                 *(["no-sandbox"] if os.geteuid() == 0 else [])]:
        options.add_argument("--" + flag)
    # Selenium would look for the driver on "localhost", which a bare machine cannot resolve.
    command = ["chromedriver", "--port=0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as driver:
        try:
            port = next(m[1] for line in driver.stdout if (m := re.search(r"port (\d+)\.", line)))
            with webdriver.Remote(f"http://127.0.0.1:{port}", options=options) as browser:
                yield Page(browser)
        finally:
            driver.terminate()


def test_a_telegram_appears_as_text_and_a_click_on_kbe_delivers_it(page, serve, scenario):
    plc = serve(scenario(PLC))
    page.open(plc.control)
    plc.steps({"pc.send": {"text": MARKUP}})
    page.wait_for("#buffer", MARKUP)
    page.wait_for("#traffic", MARKUP)
    page.find("#kbe .bits button").click()
    page.wait_for("#receive .dump", "<img s")
    page.wait_for("#receive .cell.changed", "1C")
    page.wait_for("#buffer-fill", "0 of 100")
    assert not page.browser.find_elements(By.TAG_NAME, "img")
    assert not page.browser.get_log("browser")


def test_the_page_sends_arms_faults_and_shows_the_retry(page, serve, scenario):
    plc = serve(scenario(PLC + "partner: pc\n"))
    page.open(plc.control)
    page.find("[data-fault=wrong-bcc]").click()
    page.wait_for("#armed", "1 armed")
    page.find("#send-text").send_keys('"HI" CR', Keys.ENTER)
    assert plc.steps({"pc.receive": {"text": "HI\r"}})["ok"]
    page.wait_for(".event.from_plc.warning", "BCC wrong")
    page.wait_for(".event.to_plc.error", "NAK")
    page.find("#send-text").send_keys(" oops", Keys.ENTER)
    page.wait_for("#toast", "neither a hex pair")
    assert "/v1/scenario" in page.find("#save").get_attribute("href")


def test_the_switch_the_memory_editor_and_the_inputs_act_on_the_plc(page, serve):
    plc = serve()
    page.open(plc.control)
    page.find("#stop").click()
    page.wait_for("#stop[aria-pressed=true]")
    page.find("[title='E33.4']").click()
    page.find("#area option[value=DB203]").click()
    page.wait_for("[title='DB203.DW2']")
    page.find("[title='DB203.DW2']").click()
    page.browser.switch_to.active_element.send_keys("beef", Keys.ENTER)
    assert plc.steps({"until": {"mode": "STOP", "EB33": 16, "DB203.DW2": 0xBEEF}})["ok"]


def test_db1_errors_and_the_cause_of_the_stop_are_shown(page, serve, scenario):
    plc = serve(scenario("plc: {db1: 'DB1 #<b># RKT: MOD 3 ; END', start: stop}"))
    page.open(plc.control)
    page.wait_for("#db1-findings", "0613H: MOD is out of range")
    assert page.find("#db1-text mark").text == "3" and "<b>" in page.find("#db1-text").text
    page.find("#run").click()
    page.wait_for("#alert", "DB1 error 0613H")


def test_the_paper_is_shown_and_a_token_is_passed_on(page, serve, scenario):
    plc = serve(scenario("partner: printer\nplc: {db1: 'DB1 ASC: SF DB2DW0 KBS MB1 MOD 7 ; END'}"),
                "--token", "t")
    page.open(plc.control + "/?token=t")
    page.find("#send-text").send_keys('"<i>alarm" CR', Keys.ENTER)
    page.wait_for("#paper", "<i>alarm")


def test_the_values_of_a_device_are_shown_and_can_be_changed(page, serve):
    meter = serve("--device", "panel-meter")
    page.open(meter.control)
    page.find("[name='meter.input']").send_keys(Keys.END, Keys.BACKSPACE, "250", Keys.ENTER)
    assert meter.steps({"until": {"meter.value": 250}})["ok"]
    WebDriverWait(page.browser, PATIENCE, 0.02).until(
        lambda _: page.find("[name='meter.maximum']").get_property("value") == "250")
    assert page.find("#lanes b").text == "meter" and not page.find("#send").is_displayed()


def test_a_plc_of_a_bus_can_be_chosen(page, serve):
    plc = serve(ROOT / "scenarios/l1/bus/broadcast.yaml")
    page.open(plc.control)
    page.find("#plc option[value=packer]").click()
    page.wait_for("#settings", "slave 3")
    page.wait_for("#alert", "not those of a real L1 cable")
    page.wait_for("#receive .dump", "go")


def test_the_page_stays_small_under_full_traffic_and_reconnects(page, serve):
    plc = serve("--fast")
    page.open(plc.control)
    with plc.open() as line:
        for _ in range(3000):
            echo_ok(line)
    page.wait_for("#counters", "received 3000")
    assert len(page.browser.find_elements(By.CSS_SELECTOR, ".event")) <= 400
    plc.stop()
    page.wait_for("#alert", "has gone")
    serve("--control", plc.control.removeprefix("http://"))
    page.wait_for("#counters", "received 0")


def test_a_finding_appears_with_its_remedy(page, serve, scenario):
    plc = serve(scenario(PLC))
    page.open(plc.control)
    assert not page.find("#findings").is_displayed()
    with plc.open(baudrate=300) as line:
        line.write(b"\2")
        page.wait_for("#findings", "port-settings: the client is set to 300 baud")
    assert page.find("#findings").is_displayed() and "raw mode" in page.find("#findings").text


@pytest.mark.parametrize("arguments, panels", [
    (["scenarios/as511/read-flags.yaml"], {"faults", "memory"}),
    (["scenarios/programs/tank.yaml"], {"faults", "memory", "send", "input-buffer", "program"}),
    (["scenarios/l1/slave.yaml"], {"faults", "memory", "send"}),
    (["--device", "cp040"], {"faults"}),
    (["--device", "c1510"], set()),
])
def test_only_the_panels_that_apply_are_shown(page, serve, arguments, panels):
    page.browser.get(serve(*(ROOT / a if "/" in a else a for a in arguments)).control)
    page.wait_for("#lanes", "PC")
    names = "faults", "memory", "send", "input-buffer", "program"
    assert {name for name in names if page.find("#" + name).is_displayed()} == panels


def test_a_bus_has_a_lane_for_each_station_and_its_idle_polls_are_folded(page, serve):
    page.open(serve(ROOT / "scenarios/l1/bus/broadcast.yaml").control)
    page.wait_for("#traffic", "frames of idle polling")
    assert page.texts("#lanes b") == ["press", "oven", "packer", "CTL", "PC"]
    assert not any(text.endswith("poll of slave 2") for text in page.texts(".event"))
    page.wait_for("#counters", "sent 1")


def test_a_frame_of_a_bus_is_shown_as_hex(page, serve):
    page.open(serve(ROOT / "scenarios/l1/master.yaml").control)
    page.wait_for("#traffic", "70 69 6E 67")
    assert not any("ping" in text for text in page.texts(".event b"))


def test_the_traffic_can_be_filtered_and_opened_by_keyboard(page, serve, scenario):
    plc = serve(scenario(PLC))
    page.open(plc.control)
    assert plc.steps({"pc.send": {"counting": 40}}, {"pc.sent": "ok"})["ok"]
    page.wait_for("#traffic", "block accepted")
    page.press("#filter", "26 27")
    assert len(page.texts(".event")) == 1
    page.press("#traffic", Keys.END, Keys.ENTER)
    assert "".join(page.texts(".details .cell")).endswith("2526271003" "03")
    page.press("#memory", Keys.HOME, Keys.DOWN, Keys.RIGHT, Keys.ENTER)
    page.browser.switch_to.active_element.send_keys("2a", Keys.ENTER)
    page.press("#image-rows", Keys.HOME, Keys.RIGHT, Keys.ENTER)
    assert plc.steps({"until": {"MB9": 42, "EB32": 0x40}})["ok"]


def test_a_click_on_an_output_leads_to_the_statement_that_keeps_it_off(page, serve):
    plc = serve(ROOT / "scenarios/controller/status.yaml")
    page.open(plc.control)
    page.wait_for("#statements", "UN E 32.1")
    page.find("[data-address='A32.0']").click()
    page.wait_for("#uses .writes", "OB1 0002  = A 32.0")
    page.wait_for(".line.wanted .rlo", "0")
    assert page.texts("#statements .rlo")[:2] == ["1", "0"]
    page.find("[data-address='E32.1']").click()
    page.wait_for(".line.wanted .rlo", "1")
    page.find("[data-command=scan]").click()
    page.wait_for("#pass", "held")
