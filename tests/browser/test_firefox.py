"""A short visit in Firefox, through its own automation protocol."""

import json
import shutil
import subprocess

import pytest
from marionette_driver import By
from marionette_driver.keys import Keys
from marionette_driver.marionette import Marionette

from beehive_core import Params, equilibrium
from tests.class_members import ClassStudent, posting_to_port
from tests.live import TIMEOUT, free_port, until

# Marionette's own defaults turn off telemetry and updates. These keep the rest from calling out.
_QUIET = {
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "datareporting.policy.dataSubmissionEnabled": False,
    "app.update.enabled": False,
    "network.proxy.type": 0,
    "network.dns.forceResolve": "127.0.0.1",
}


@pytest.fixture
def firefox(tmp_path):
    """A driver of headless Firefox, with a new profile."""
    program = shutil.which("firefox-esr") or shutil.which("firefox")
    port = free_port()
    assert program, "Firefox is missing: run make tools"
    settings = (_QUIET | {"marionette.port": port}).items()
    (tmp_path / "user.js").write_text(
        "".join(f'user_pref("{k}", {json.dumps(v)});\n' for k, v in settings)
    )
    command = [program, "--headless", "--marionette", "--no-remote", "--profile", tmp_path]
    with subprocess.Popen(command) as process:
        try:
            driver = Marionette("127.0.0.1", port=port)
            driver.start_session(timeout=TIMEOUT)
            driver.set_window_rect(width=1366, height=900)
            yield driver
            driver.delete_session()
        finally:
            process.terminate()


def test_drag_type_and_compute(firefox, server):
    def read(expression):
        return firefox.execute_script(f"return {expression}", sandbox=None)

    def shows(part, words):
        until(lambda: words in read(f"document.querySelector('{part}')?.textContent ?? ''"))

    firefox.navigate(server.url + "?eps_q=0.13")
    shows("#verdict", "thrives")
    slider = firefox.find_element(By.CSS_SELECTOR, "#slider-eps_w input")
    mouse = firefox.actions.sequence("pointer", "mouse", {"pointerType": "mouse"})
    mouse.pointer_move(5, 0, origin=slider).pointer_down().pointer_move(
        6, 0, origin=slider
    ).perform()
    assert float(read("document.getElementById('field-eps_w').value")) == pytest.approx(
        0.5, abs=0.006
    )
    mouse = firefox.actions.sequence("pointer", "mouse", {"pointerType": "mouse"})
    mouse.pointer_move(200, 0, 300, origin=slider).pointer_up().perform()
    shows("#verdict", "34,479")

    field = firefox.find_element(By.ID, "field-k")
    field.clear()
    field.send_keys("18 000", Keys.ENTER)
    total = equilibrium(Params(eps_q=0.13, eps_w=1, k=18_000)).total
    plotted = "document.querySelector('#timeseries .js-plotly-plot')?.data[2].y.at(-1)"
    until(lambda: read(plotted) == pytest.approx(total))
    firefox.find_element(By.ID, "compute-grid").click()
    shows("#grid-status", "401 × 401 hives")
    assert read("document.getElementById('offline').textContent") == ""


def test_a_live_class_shows_a_students_dot(firefox, server):
    def find(selector):
        return until(lambda: firefox.find_elements(By.CSS_SELECTOR, selector))[0]

    firefox.navigate(server.url + "?lesson=queen&step=4")
    find("#goal li")
    find("#start-class").click()
    student = ClassStudent(posting_to_port(server.port), find("#class-code").text)
    student.move_hive(eps_q=0.6, eps_w=0.3)  # where the teacher's own hive is

    def middle(selector):
        box = find(selector).rect
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    until(lambda: find(".hive-dot .cell").rect["width"] > 5)
    until(lambda: middle(".hive-dot .cell") == pytest.approx(middle("#marker"), abs=1.5))
