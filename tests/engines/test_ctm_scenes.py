"""The causes of a city's jams, each as a small scene that SUMO and the CTM both drive."""

import ctm_runs
import pytest
import tiny

UNTIL_S = 900


def got_through(folder, net, per_hour, road, additional=None):
    """How many of those who start on this road arrive in time, in SUMO and in the CTM."""
    config = tiny.scenario(folder, ctm_runs.traffic(per_hour), net=net, additional=additional, options={"end": UNTIL_S})
    return [
        sum(name.startswith(road) and float(trip["arrival"]) > 0 for name, trip in trips.items())
        for trips in (tiny.plain_trips(config), ctm_runs.simulate(config, step_s=UNTIL_S, strategy="none").trips)
    ]


def street(gap_m, first, second, more_edges=("nb", "bs"), kind="static"):
    """A street from w to e by the junctions a and b, with a side street at each. `first` and `second` are theirs."""
    nodes = {"w": (-200, 0), "a": (0, 0, first), "b": (gap_m, 0, second), "e": (gap_m + 200, 0)}
    nodes |= {"m": (0, 200), "r": (0, -200), "n": (gap_m, 200), "s": (gap_m, -200)}
    edges = {name: (*name, {"priority": 2}) for name in ("wa", "ab", "be")}
    edges |= {name: tuple(name) for name in ("ma", "ar", *more_edges)}
    return tiny.network(nodes, edges, "", ("--no-turnarounds", "--tls.default-type", kind))


SIGNAL = {"type": "traffic_light"}


@pytest.mark.parametrize("gap_m", [20, 30, 45, 200])
def test_an_actuated_signal_serves_a_queue_on_a_short_road(gap_m, tmp_path):
    net = street(gap_m, SIGNAL, SIGNAL, kind="actuated")
    theirs, ours = got_through(tmp_path, net, {"wa ab be": 1400, "ma ar": 200, "nb bs": 200}, "wa")
    assert ours == pytest.approx(theirs, rel=0.15)


@pytest.mark.parametrize("gap_m", [15, 20, 25])
def test_an_actuated_signal_just_behind_a_junction_jams_no_sooner_than_in_sumo(gap_m, tmp_path):
    """The model lets up to 40% more through. SUMO's drivers start late across the junction, so its greens end early."""
    net = street(gap_m, {}, SIGNAL, kind="actuated")
    theirs, ours = got_through(tmp_path, net, {"wa ab be": 1100, "nb bs": 700}, "wa")
    assert 0.9 * theirs < ours < 1.5 * theirs


@pytest.mark.parametrize("oncoming_per_hour", [0, 200, 400])
def test_left_turns_get_through_the_oncoming_traffic_as_in_sumo(oncoming_per_hour, tmp_path):
    nodes = {"c": (0, 0, SIGNAL), "w": (-200, 0), "e": (200, 0), "n": (0, 200), "s": (0, -200)}
    net = tiny.network(nodes, {name: tuple(name) for arm in "wens" for name in (arm + "c", "c" + arm)})
    theirs, ours = got_through(tmp_path, net, {"wc cn": 1200, "ec cw": oncoming_per_hour}, "wc")
    assert ours == pytest.approx(theirs, rel=0.2)


@pytest.mark.parametrize(("keep_clear", "gap_m"), [("true", 20), ("false", 13), ("false", 20), ("false", 60)])
def test_a_queue_that_stands_in_a_junction_holds_up_the_cross_street(keep_clear, gap_m, tmp_path):
    net = street(gap_m, SIGNAL | {"keepClear": keep_clear}, SIGNAL, more_edges=())
    phases = '<phase duration="10" state="G"/><phase duration="3" state="y"/><phase duration="137" state="r"/>'
    long_red = f'<tlLogic id="b" programID="x" type="static" offset="0">{phases}</tlLogic>'
    theirs, ours = got_through(tmp_path, net, {"wa ab be": 600, "ma ar": 600}, "ma", long_red)
    assert ours == pytest.approx(theirs, abs=15)


def test_a_left_turner_who_has_no_room_leaves_the_junction_to_the_cross_street(tmp_path):
    """Waiting inside it for a full road would block the cross street. On a busy grid, that locks block after block."""
    nodes = {"c": (0, 0, SIGNAL), "n": (0, 60, SIGNAL), "z": (0, 200), "w": (-200, 0), "e": (200, 0), "s": (0, -200)}
    net = tiny.network(nodes, {name: tuple(name) for name in ("wc", "cw", "ec", "ce", "sc", "cs", "nc", "cn", "nz")})
    phases = '<phase duration="4" state="GG"/><phase duration="3" state="yy"/><phase duration="193" state="rr"/>'
    long_red = f'<tlLogic id="n" programID="x" type="static" offset="0">{phases}</tlLogic>'
    theirs, ours = got_through(tmp_path, net, {"wc cn nz": 400, "ec cw": 300, "nc cs": 500}, "nc", long_red)
    assert ours == pytest.approx(theirs, rel=0.15)
