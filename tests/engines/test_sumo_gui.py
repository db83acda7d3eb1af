"""sumo-gui on a virtual display."""

import os
import shutil
import subprocess

import numpy as np
import pytest
import tiny
from driving import drive, meddle, start
from matplotlib.image import imread

from bdrp_sumo.engines.sumo import gui
from bdrp_sumo.errors import BdrpError
from bdrp_sumo.model.incident import Incident
from bdrp_sumo.model.settings import Settings

QUICK = ("--delay", "0", "--window-size", "700,500")


@pytest.fixture(scope="module")
def screen():
    if not shutil.which("Xvfb"):
        pytest.skip("Xvfb is not installed")
    with subprocess.Popen(["Xvfb", "-displayfd", "1", "-noreset"], stdout=subprocess.PIPE, text=True) as server:
        yield f":{server.stdout.readline().strip()}"
        server.terminate()


@pytest.fixture
def display(screen, monkeypatch):
    monkeypatch.setenv("DISPLAY", screen)


def test_congestion_incidents_and_rerouted_vehicles_show(tmp_path, display):
    settings = Settings(incidents=(Incident(where="bd", begin_s=25, speed_ms=3),))
    engine = start(tiny.scenario(tmp_path), *QUICK, settings=settings, gui=True)

    def pixels(name):
        engine._sumo.api.gui.screenshot("View #0", str(tmp_path / name))
        engine.advance(engine.time_s + 1)
        image = imread(tmp_path / name)[..., :3] * 255
        colours = (gui.CONGESTED, gui.INCIDENT, gui.REROUTED)
        return np.array([(np.abs(image - colour[:3]).max(axis=2) < 70).sum() for colour in colours])

    try:
        engine.advance(20)
        before = pixels("before.png")
        snapshot = engine.snapshot()
        assert any(engine.reroute(snapshot, meddle(engine.network, snapshot)))
        engine.show(np.array(engine.network.edge_ids) == "cd")
        engine.advance(30)
        assert (pixels("after.png") > before).all()
    finally:
        engine.close()


def test_a_scenarios_own_settings_share_one_view_with_ours(tmp_path, display):
    config = tiny.scenario(tmp_path, options={"gui-settings-file": "own.xml"})
    (tmp_path / "own.xml").write_text(
        '<viewsettings><scheme name="real world"/><viewport x="7" y="9" zoom="300"/></viewsettings>'
    )
    engine = start(config, *QUICK, gui=True)
    try:
        views = engine._sumo.api.gui
        [name] = views.getIDList()
        assert (views.getSchema(name), views.getOffset(name)) == ("bdrp_sumo", pytest.approx((7, 9)))
    finally:
        engine.close()


def test_watching_changes_no_trip(tmp_path, display):
    config = tiny.scenario(tmp_path, tiny.flow(4))
    assert drive(config, *QUICK, gui=True).trips == drive(config).trips


@pytest.mark.parametrize(
    ("routes", "args", "named"),
    [
        (None, ["--no-such-option"], "no-such-option"),
        (tiny.flow(edges="pre nowhere"), [], "nowhere"),
        ('<trip id="lost" depart="5" from="out" to="pre"/>', [], "lost"),
    ],
)
def test_errors_do_not_stay_in_the_window(tmp_path, display, routes, args, named):
    with pytest.raises(BdrpError, match=named):
        drive(tiny.scenario(tmp_path, routes), *QUICK, *args, gui=True)


@pytest.mark.skipif(os.uname().sysname != "Linux", reason="Only X11 has DISPLAY")
@pytest.mark.parametrize("name", ["", "no display"])
def test_no_display_is_said_at_once(tmp_path, monkeypatch, name):
    monkeypatch.setenv("DISPLAY", name)
    with pytest.raises(BdrpError, match="display"):
        start(tiny.scenario(tmp_path), gui=True)
