"""The command's server, its API, and the page in headless Chromium."""

import contextlib
import json
import shutil
import signal
import subprocess
import sys
import urllib.error
import urllib.request

import pytest
from selenium import webdriver
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.support.wait import WebDriverWait

from samples import ROOT

pytestmark = pytest.mark.xdist_group("page")

pytestmark = pytest.mark.xdist_group("page")  # one browser and one server

MARKUP = "<img src=x onerror=document.title='run'>"


@contextlib.contextmanager
def served(catalogue):
    command = [sys.executable, "-m", "tupelo", "configure", catalogue, "--serve", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            yield server.stdout.readline().strip()
        finally:
            server.send_signal(signal.SIGINT)
    assert server.returncode == 0


@pytest.fixture(scope="module")
def bicycle():
    with served(ROOT / "examples" / "bicycle") as address:
        yield address


@pytest.fixture(scope="module")
def browser():
    driver = shutil.which("chromedriver")
    if driver is None:
        pytest.skip("chromedriver is not installed")
    options = webdriver.ChromeOptions()
    for flag in "--headless=new", "--no-sandbox", "--disable-dev-shm-usage":
        options.add_argument(flag)
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as chrome:
        yield chrome


def waiting(browser):
    return WebDriverWait(browser, timeout=30, poll_frequency=0.03)


def get(url, **headers):
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    try:
        with direct.open(urllib.request.Request(url, headers=headers)) as response:
            return response.status, response.read().decode("utf-8-sig")
    except urllib.error.HTTPError as error:
        with error:
            return error.code, error.read().decode()


def test_the_api(bicycle):
    assert bicycle.startswith("http://127.0.0.1:")
    state = json.loads(get(f"{bicycle}api/state?set=use=gravel&set=motor=mid-drive")[1])
    assert (state["count"], state["forced"]["gears"], state["conflict"]) == ("21120", "1x12", None)
    assert list(state) == ["choices", "count", "valid", "options", "forced", "conflict"]
    why = json.loads(get(f"{bicycle}api/why?set=use=road&set=size=M&name=drive&value=belt")[1])
    reason = {"choices": {"use": "road"}, "tables": ["05-drivetrain"]}
    assert why == {"reason": reason, "retract": ["use"]}
    assert get(f"{bicycle}api/state?size=M")[0] == 400
    assert json.loads(get(f"{bicycle}api/complete?set=use=road")[1])["product"]["saddle"] == "sport"
    assert len(get(f"{bicycle}api/products.csv?limit=7")[1].splitlines()) == 8
    status, text = get(f"{bicycle}api/state?set=use=raod")
    assert (status, "did you mean 'road'" in text) == (400, True)
    routes = ["catalogue", "state", "why", "complete", "products.csv"]
    assert list(json.loads(get(f"{bicycle}openapi.json")[1])["paths"]) == [
        f"/api/{r}" for r in routes
    ]
    assert get(bicycle, Host="example.test")[0] == 400


def button(browser, name, value):
    found = browser.find_element("xpath", f'//*[@aria-label="{name}"]/button[.="{value}"]')
    browser.execute_script("arguments[0].scrollIntoView()", found)  # from under the header
    return found


def shows(browser, identifier, text):
    waiting(browser).until(lambda _: text in browser.find_element("id", identifier).text)


def test_choosing_explaining_and_undoing(browser, bicycle):
    browser.get(f"{bicycle}?set=use=gravel")
    shows(browser, "count", "products")
    before = browser.find_element("id", "count").text
    button(browser, "motor", "mid-drive").click()
    shows(browser, "count", "21,120 products")
    assert "motor%3Dmid-drive" in browser.current_url
    assert button(browser, "drive", "belt").get_attribute("class") == "out"
    button(browser, "material", "titanium").click()
    shows(browser, "reason", "titanium does not go with motor: mid-drive. See 07-motor.")
    browser.find_element("css selector", "#reason button").click()
    waiting(browser).until(lambda _: "titanium" in browser.current_url)
    assert "motor" not in browser.current_url
    browser.find_element("id", "undo").click()
    shows(browser, "count", "21,120 products")
    browser.find_element("id", "undo").click()
    shows(browser, "count", before)
    browser.find_element("id", "complete").click()
    waiting(browser).until(lambda _: browser.find_element("id", "count").text == "1 product")


def test_by_keyboard_on_a_phone(browser, bicycle):
    phone = {"width": 360, "height": 700, "deviceScaleFactor": 1, "mobile": False}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", phone)
    browser.get(bicycle)
    shows(browser, "count", "products")
    assert browser.execute_script("return document.documentElement.scrollWidth") <= 360
    ActionChains(browser).send_keys("/", "saddle").perform()
    visible = [each for each in browser.find_elements("tag name", "section") if each.is_displayed()]
    assert len(visible) == 1
    ActionChains(browser).send_keys(Keys.TAB * 4, Keys.ARROW_RIGHT, Keys.ENTER).perform()
    shows(browser, "attributes", "chosen")
    assert browser.current_url.endswith("saddle%3Dleather")
    browser.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})


def test_catalogue_text_stays_text(browser, tmp_path):
    (tmp_path / "<b>t.csv").write_text(f"__proto__,a=b\n{MARKUP},=1+1\nplain,&x=y#\n")
    with served(tmp_path) as address:
        browser.get(address)
        shows(browser, "count", "2 products")
        button(browser, "__proto__", MARKUP).click()
        shows(browser, "count", "1 product")
        button(browser, "a=b", "&x=y#").click()
        shows(browser, "reason", f"{MARKUP}. See <b>t.")
        assert not browser.find_elements("css selector", "img, b")
        assert "'=1+1" in get(f"{address}api/products.csv")[1]
