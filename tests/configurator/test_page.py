"""The command's server, its API, and the page in headless Chromium."""

import contextlib
import json
import shutil
import signal
import socket
import subprocess
import sys
import threading
import urllib.error
import urllib.request

import pytest
import uvicorn
from fastapi import FastAPI
from selenium import webdriver
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.support.wait import WebDriverWait

import tupelo
from tupelo.configurator import listening
from tupelo.configurator.server import application

from samples import ROOT

pytestmark = pytest.mark.xdist_group("page")  # one browser and one server

MARKUP = "<img src=x onerror=document.title='run'>"


@contextlib.contextmanager
def served(catalogue, *flags):
    command = [sys.executable, "-m", "tupelo", "configure", catalogue, "--serve", "--port", "0"]
    with subprocess.Popen([*command, *flags], stdout=subprocess.PIPE, text=True) as server:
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
    assert list(state) == ["choices", "count", "valid", "options", "forced", "conflict", "prices"]
    why = json.loads(get(f"{bicycle}api/why?set=use=road&set=size=M&name=drive&value=belt")[1])
    reason = {"choices": {"use": "road"}, "tables": ["05-drivetrain"]}
    assert why == {"reason": reason, "retract": ["use"]}
    assert get(f"{bicycle}api/state?size=M")[0] == 400
    assert json.loads(get(f"{bicycle}api/complete?set=use=road")[1])["product"]["saddle"] == "sport"
    assert len(get(f"{bicycle}api/products.csv?limit=7")[1].splitlines()) == 8
    status, text = get(f"{bicycle}api/state?set=use=raod")
    assert (status, "did you mean 'road'" in text) == (400, True)
    routes = ["catalogue", "link", "state", "why", "complete", "products.csv"]
    assert list(json.loads(get(f"{bicycle}openapi.json")[1])["paths"]) == [
        f"/api/{r}" for r in routes
    ]
    assert get(bicycle, Host="example.test")[0] == 400


def button(browser, name, value):
    found = browser.find_element("xpath", f'//*[@aria-label="{name}"]/button[@value="{value}"]')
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
    ActionChains(browser).send_keys(Keys.TAB * 6, Keys.ARROW_RIGHT, Keys.ENTER).perform()
    shows(browser, "attributes", "chosen")
    assert browser.current_url.endswith("saddle%3Dleather")
    browser.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})


def test_catalogue_text_stays_text(browser, tmp_path):
    (tmp_path / "<b>t.csv").write_text(f"__proto__,a=b\n{MARKUP},=1+1\nplain,&x=y#\n")
    (tmp_path / "prices.csv").write_text(
        f"__proto__,[price <b>],[group],[description]\n{MARKUP},1,<b>g,<b>d\n"
    )
    with served(tmp_path) as address:
        browser.get(address)
        shows(browser, "count", "2 products")
        button(browser, "__proto__", MARKUP).click()
        shows(browser, "count", "1 product")
        button(browser, "a=b", "&x=y#").click()
        shows(browser, "reason", f"{MARKUP}. See <b>t.")
        assert not browser.find_elements("css selector", "img, b")
        assert "'=1+1" in get(f"{address}api/products.csv")[1]


@pytest.mark.parametrize(
    "query", ["why?name=use", "products.csv?limit=-1", "products.csv?limit=many", "state?set=use"]
)
def test_bad_parameters_get_400(bicycle, query):
    status, text = get(f"{bicycle}api/{query}")
    assert (status, type(json.loads(text)["detail"])) == (400, str)
    assert "422" not in get(f"{bicycle}openapi.json")[1]


@pytest.fixture(params=[(1280, 800), (360, 700)], ids=["desktop", "phone"])
def window(request, browser):
    width, height = request.param
    size = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", size)
    yield browser
    assert browser.execute_script("return document.documentElement.scrollWidth") <= width
    browser.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})


def test_prices_descriptions_and_groups(window, bicycle):
    window.get(f"{bicycle}?set=use=gravel")
    shows(window, "total", "€839.00 to €4,894.70")
    assert button(window, "material", "carbon").text.split("\n") == [
        "carbon",
        "+€900.00",
        "The lightest",
    ]
    assert "default" in button(window, "size", "M").text
    assert [each.text for each in window.find_elements("tag name", "h3")][:2] == [
        "Standard",
        "Special",
    ]
    assert window.find_element("css selector", "main > h2").text == "Frame"
    button(window, "motor", "mid-drive").click()
    shows(window, "total", "€2,707.00 to")
    assert "\N{MINUS SIGN}€1,868.00" in button(window, "motor", "none").text
    window.find_element("id", "cheapest").click()
    shows(window, "count", "1 product")
    window.execute_script("scrollTo(0, 0)")
    window.find_element("id", "least").click()
    shows(window, "items", "motor: mid-drive €1,190.00")
    shows(window, "items", "Total €2,707.00")


def test_cheapest_keeps_a_choice_whose_answer_is_still_to_come(browser, bicycle):
    browser.get(bicycle)
    shows(browser, "count", "products")
    both = button(browser, "use", "gravel"), browser.find_element("id", "cheapest")
    browser.execute_script("for (const each of arguments) each.click()", *both)
    shows(browser, "least", "Price: €839.00")
    assert "use%3Dgravel" in browser.current_url


def in_view(browser, name):
    """The values that can be seen without scrolling their list."""
    script = """const list = document.querySelector(`[aria-label="${arguments[0]}"]`);
        const box = list.getBoundingClientRect();
        const inside = ({ top, bottom }) => top >= box.top && bottom <= box.bottom;
        return [...list.querySelectorAll("button")]
          .filter((each) => inside(each.getBoundingClientRect())).map((each) => each.value);"""
    return set(browser.execute_script(script, name))


def test_long_lists_keep_what_matters_in_view(window, tmp_path):
    rows = [f"{'old' if n < 497 else 'new'},N{n:03}" for n in range(500)]
    (tmp_path / "t.csv").write_text("\n".join(["line,part", *rows]))
    with served(tmp_path) as address:
        window.get(address)
        shows(window, "count", "500 products")
        assert "N499" not in in_view(window, "part")
        button(window, "line", "new").click()
        shows(window, "count", "3 products")
        assert {"N497", "N498", "N499"} <= in_view(window, "part")
        button(window, "part", "N499").click()
        shows(window, "count", "1 product")
        window.find_element("id", "search").send_keys("n321")
        assert {"N321", "N497", "N498", "N499"} <= in_view(window, "part")
        shows(window, "choices", "line: new")


def test_a_link_outlives_a_retired_value(browser, bicycle):
    browser.get(f"{bicycle}?set=use%3Droad&set=colour%3Dpink&set=bell%3Dyes&set=size%3DM")
    shows(browser, "alert", "Dropped from this link: colour=pink (colour has no value 'pink'")
    shows(browser, "alert", "bell=yes")
    assert browser.current_url == f"{bicycle}?set=use%3Droad&set=size%3DM"
    assert button(browser, "size", "M").get_attribute("aria-pressed") == "true"


def test_further_host_names():
    with served(ROOT / "examples" / "bicycle", "--allow-host", "Shop.test:8443") as address:
        statuses = [get(address, Host=h)[0] for h in ("shop.test:80", "localhost", "other.test")]
    assert statuses == [200, 200, 400]


@pytest.mark.parametrize(
    ("hosts", "header", "admitted"),
    [
        (["0.0.0.0"], "192.0.2.7:8000", True),
        (["0.0.0.0"], "[2001:db8::1]:8000", True),
        (["0.0.0.0"], "192.0.2.7.other.test", False),
        (listening.LOOPBACK, "192.0.2.7", False),
        (listening.LOOPBACK, "[::1]:8000", True),
        (listening.LOOPBACK, "", False),
        (["*.shop.test"], "a.shop.test.", True),
        (["*.shop.test"], "ashop.test", False),
        (["*"], "other.test", True),
    ],
)
def test_the_host_check(hosts, header, admitted):
    assert listening.admits(hosts, header) is admitted


def test_mounted_in_another_service(browser):
    problem, service = tupelo.read(ROOT / "examples" / "bicycle"), FastAPI()
    service.mount("/shop", application(problem, "Bicycles"))
    service.mount("/staff", application(problem, hosts=["staff.test"]))
    server = uvicorn.Server(uvicorn.Config(service, log_level="warning", ws="none"))
    with socket.create_server(("127.0.0.1", 0)) as listener:
        address = f"http://127.0.0.1:{listener.getsockname()[1]}"
        (thread := threading.Thread(target=server.run, args=([listener],))).start()
        try:
            browser.get(f"{address}/shop?set=use=gravel")
            shows(browser, "count", "130,560 products")
            browser.find_element("id", "reset").click()
            shows(browser, "count", "635,484 products")
            assert browser.current_url == f"{address}/shop/"
            assert get(f"{address}/shop/api/state", Host="shop.test")[0] == 200
            assert get(f"{address}/staff/api/state", Host="shop.test")[0] == 400
        finally:
            server.should_exit = True
            thread.join()
