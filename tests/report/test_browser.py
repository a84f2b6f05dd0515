"""The HTML report in a real browser. Run these alone with `pytest -m browser`."""

import os
import shutil

import numpy as np
import pytest

from gtemlab.report.compose import compose
from gtemlab.report.html import as_html
from tests.report.samples import pdf_pages, run_of, scan, shielding

pytestmark = pytest.mark.browser
CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "chrome"))), None)
HINT = "needs Chromium on PATH (apt-get install chromium) and pip install playwright"


@pytest.fixture(scope="module")
def tab():
    if not CHROMIUM:
        pytest.skip(HINT)
    with pytest.importorskip("playwright.sync_api", reason=HINT).sync_playwright() as driver:
        is_root = hasattr(os, "geteuid") and os.geteuid() == 0  # who needs --no-sandbox
        browser = driver.chromium.launch(
            executable_path=CHROMIUM, chromium_sandbox=not is_root, args=["--disable-gpu"]
        )
        yield browser.new_page(viewport={"width": 1000, "height": 800}, offline=True)
        browser.close()


@pytest.fixture
def page(tab):
    """Fails a test in which a script fails, or the page asks for anything but itself."""
    errors, requests = [], []
    listeners = {
        "pageerror": lambda error: errors.append(error),
        "request": lambda request: requests.append(request.url),
    }
    for event, listener in listeners.items():
        tab.on(event, listener)
    yield tab
    for event, listener in listeners.items():
        tab.remove_listener(event, listener)
    assert not errors
    assert {url for url in requests if not url.startswith("data:")} == {tab.url}


@pytest.fixture(scope="module")
def long_trace(tmp_path_factory):
    """100,000 points, 10 kHz apart, with two dips of one point that share a pixel."""
    shielding_db = np.random.default_rng(2).uniform(108, 112, 100_000)
    shielding_db[[49_999, 50_004]] = 80.25, 91.5
    run = run_of(shielding(np.arange(1, 100_001) * 1e4, shielding_db))
    path = tmp_path_factory.mktemp("long") / "report.html"
    path.write_text(as_html(compose(run)), encoding="utf-8")
    return path


def middle(element):
    element.scroll_into_view_if_needed()
    box = element.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def test_the_pointer_reads_a_dip_of_one_point_in_100_000(page, long_trace):
    page.goto(long_trace.as_uri())
    page.mouse.move(*middle(page.locator(".worst")))
    assert page.inner_text(".readout") == "500 MHz\nShielding: 80.25 dB\nRequirement: 100.00 dB"


def test_zooming_parts_two_dips_that_shared_a_pixel(page, long_trace):
    page.goto(long_trace.as_uri())
    ticks = page.locator(".tick").all_text_contents()
    for _ in range(2):
        x, y = middle(page.locator(".worst"))
        page.mouse.move(x - 10, y)
        page.mouse.down()
        page.mouse.move(x + 10, y)
        page.mouse.up()
    assert {"499 MHz", "500 MHz", "501 MHz"} <= set(page.locator(".tick").all_text_contents())
    x, y = middle(page.locator(".worst"))
    per_mhz = middle(page.locator(".tick", has_text="501 MHz"))[0] - x
    page.mouse.move(x + 0.05 * per_mhz, middle(page.get_by_text("90", exact=True))[1])
    assert page.inner_text(".readout").startswith("500.05 MHz\nShielding: 91.50 dB")
    page.get_by_role("button", name="Show all").click()
    assert page.locator(".tick").all_text_contents() == ticks


def test_the_pointer_reads_bounds_patterns_and_maps(page, written):
    page.goto((written / "report.html").as_uri())
    plots = page.locator(".plot")
    x, y = middle(plots.nth(0).get_by_text("5 MHz", exact=True))
    page.mouse.move(x, y - 100)
    assert "Shielding: ≥ 121.23 dB" in plots.nth(0).locator(".readout").inner_text()
    page.mouse.move(*middle(plots.nth(1).get_by_text("60°", exact=True)))
    assert plots.nth(1).locator(".readout").inner_text() == "60°\nField: 49.00 dBµV/m"
    page.mouse.move(*middle(plots.nth(3).get_by_text("11.8", exact=True)))
    assert plots.nth(3).locator(".readout").inner_text() == "0.3 m, 0.6 m\n11.8 V/m"


def test_the_second_scale_and_the_tags_follow_a_zoom(page, tmp_path):
    (tmp_path / "report.html").write_text(as_html(compose(run_of(scan()))), encoding="utf-8")
    page.goto((tmp_path / "report.html").as_uri())
    x, y = middle(page.locator(".tick", has_text="100 MHz"))[0], middle(page.get_by_text("45"))[1]
    page.mouse.move(x - 40, y - 15)
    page.mouse.down()
    page.mouse.move(x + 40, y + 220)
    page.mouse.up()
    assert page.locator(".tag").all_text_contents() == ["1", "2"]
    tick = float(page.get_by_text("45", exact=True).get_attribute("y"))
    top = page.locator(".trace").nth(2).locator("path").first.evaluate("p => p.getBBox().y")
    assert top == pytest.approx(tick, abs=0.2)
    page.mouse.move(middle(page.locator(".tick", has_text="100 MHz"))[0], y)
    assert "Power: 45.00 dBm" in page.inner_text(".readout")


def test_it_fits_a_phone_and_prints_with_its_mark_on_every_page(page, written):
    page.goto((written / "report.html").as_uri())
    pages = pdf_pages(page.pdf(prefer_css_page_size=True))
    assert len(pages) > 2 and all("SIMULATED" in text for text in pages)
    assert "Drag to zoom" not in " ".join(pages)
    page.set_viewport_size({"width": 380, "height": 700})
    width = page.evaluate("document.documentElement.scrollWidth")
    page.set_viewport_size({"width": 1000, "height": 800})
    assert width == 380
