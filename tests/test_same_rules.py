"""Every strategy drives the same trips, and knows no more than the others."""

import pytest
import tiny

from bdrp_sumo import BdrpError, Incident, Settings, Strategy, compare, run
from bdrp_sumo.inputs.net import read_network
from bdrp_sumo.running.advice import Adviser

ROUND = "A0B0 B0C0 C0C1 C1C2 C2B2 B2B1 B1A1 A1A0 A0B0"
DETOUR = "A0A1 A1A2 A2B2 B2B1 B1C1"
DEMAND = f"""<vType id="coach" vClass="bus"/><vType id="van@night"/>
<vehicle id="line" depart="0" line="7"><route edges="{DETOUR}"/></vehicle>
<vehicle id="early" depart="1" arrivalEdge="1"><route edges="{DETOUR}"/></vehicle>
<vehicle id="via" depart="2" via="A2B2"><route edges="{DETOUR}"/></vehicle>
{tiny.flow(1, id="round", edges=ROUND, begin_s=5)}
{tiny.flow(1, id="stops", edges=DETOUR, begin_s=7, via="A1A2", inside='<stop edge="B2B1" duration="1"/>')}
{tiny.flow(1, id="bus", edges=DETOUR, begin_s=10, type="coach")}
{tiny.flow(1, id="van", edges=DETOUR, begin_s=28, type="van@night")}
{tiny.flow(1, id="car", edges=DETOUR, begin_s=58)}"""


@pytest.mark.parametrize(
    ("engine", "changes", "shortened"),
    [
        ("sumo", {"strategy": "dsp"}, {"van.0", "car.0"}),
        ("sumo", {"strategy": "dsp", "exclude_types": ["van@night"]}, {"car.0"}),
        ("sumo", {"strategy": "device"}, {"van.0", "car.0"}),
        ("sumo", {"strategy": "device", "exclude_types": ["van@night"]}, {"car.0"}),
        ("sumo", {"strategy": "none", "penetration": 0, "satnav": 1}, {"van.0", "car.0"}),
        ("ctm", {"strategy": "dsp"}, {"van.0", "car.0"}),
    ],
)
def test_buses_round_trips_and_via_edges_keep_their_routes(tmp_path, engine, changes, shortened):
    config = tiny.scenario(tmp_path, DEMAND, net=tiny.grid())

    def driven_m(folder, **changes):
        result = run(config, out=tmp_path / folder, engine=engine, seed=1, **changes)
        return {name: float(trip["routeLength"]) for name, trip in tiny.trips(result.folder / "tripinfo.xml").items()}

    before = driven_m("before", strategy="none")
    after = driven_m("after", **changes)
    assert {name for name in before if abs(before[name] - after[name]) > 20} == shortened


@pytest.mark.parametrize("strategy", ["dsp", "device"])
def test_a_vehicle_with_an_arrival_edge_is_steered_to_that_edge(tmp_path, strategy):
    car = f'<vehicle id="car" depart="0" arrivalEdge="4"><route edges="pre {tiny.LONG} on"/></vehicle>'
    nodes = {"p": (-600, 0), "s": (-400, 0), "a": (0, 0), "c": (200, 200), "d": (400, 0), "t": (600, 0), "u": (700, 0)}
    edges = {"pre": "ps", "in": "sa", "ad": "ad", "ac": "ac", "cd": "cd", "out": "dt", "on": "tu"}
    config = tiny.scenario(tmp_path, car, net=tiny.network(nodes, edges))
    result = run(config, out=tmp_path / "out", strategy=strategy, step_s=10, device_period_s=10)
    assert result.trips["distance_m"][0] == pytest.approx(1200, abs=20)


def test_a_strategy_is_told_only_of_announced_incidents(tmp_path):
    network = read_network(tiny.scenario(tmp_path).with_name("tiny.net.xml"))
    works = Incident(where="ac")
    crash = Incident(where="bd", announced=False)
    adviser = Adviser(network, Settings(incidents=(works, crash)), Strategy, {})
    assert adviser.strategy.settings.incidents == (works,)


def test_a_batch_does_not_fall_back_to_the_ctm(tmp_path, monkeypatch):
    monkeypatch.setattr("bdrp_sumo.engines.sumo.why_unavailable", lambda: "libGL.so.1 is missing")
    with pytest.raises(BdrpError, match=r"libGL\.so\.1 is missing\. --engine ctm"):
        compare(tiny.scenario(tmp_path), seeds=1, out=tmp_path / "out")
    assert not (tmp_path / "out").exists()
