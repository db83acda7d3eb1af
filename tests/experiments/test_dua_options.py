"""`dua` drives the trips that SUMO drives, on its own routes, whatever the scenario's options."""

import json

import pytest
import tiny
from tiny import SHORT

from bdrp_sumo import BdrpError, Settings
from bdrp_sumo.experiments.equilibrium.demand import Parts
from bdrp_sumo.experiments.equilibrium.dua_rival import run_equilibrium
from bdrp_sumo.inputs.config import read_config

ZONES = """<taz id="home" edges="in"/><taz id="work" edges="bd"/>
<variableSpeedSign id="s" lanes="ab_0"><step time="0" speed="3"/></variableSpeedSign>"""
TRIPS = f"""
<trip id="both" depart="0" from="pre" to="out" fromTaz="home" toTaz="work"/>
<vehicle id="routed" depart="10" fromTaz="home" toTaz="work" reroute="true"><route edges="pre {SHORT}"/></vehicle>
<trip id="zones" depart="20" fromTaz="home" toTaz="work"/>
<trip id="far" depart="30" fromXY="100,-150" toXY="1100,-150"/>
<trip id="junctions" depart="40" fromJunction="s" toJunction="t"/>
<trip id="stops" depart="50" from="pre" to="out"><stop edge="cd" duration="5"/></trip>
<flow id="flow" begin="60" number="3" period="10" from="pre" to="out"/>
"""


def equilibrium(config):
    (out := config.parent / "out").mkdir()
    run_equilibrium(config, Settings(strategy="none", engine="sumo", seed=1), out, [], 2)
    return tiny.trips(out / "tripinfo.xml"), json.loads((out / "summary.json").read_text())["handicaps"]


def wished(trips):
    places = ("departLane", "departPos", "arrivalLane", "arrivalPos", "stopTime")
    return {
        name: (round(float(trip["depart"]) - float(trip["departDelay"]), 2), *map(trip.get, places))
        for name, trip in trips.items()
    }


@pytest.mark.parametrize(
    "options",
    [
        {"with-taz": "true", "random-depart-offset": 9, "route-steps": 0},
        {"mapmatch.junctions": "true", "no-internal-links": "true", "routing-algorithm": "astar"},
    ],
    ids=" ".join,
)
def test_it_drives_the_same_trips(tmp_path, options):
    options = {"junction-taz": "true", "mapmatch.distance": 300, **options}
    config = tiny.scenario(tmp_path, TRIPS, additional=ZONES, options=options)
    trips, handicaps = equilibrium(config)
    assert wished(trips) == wished(tiny.plain_trips(config, "--seed", 1))
    assert len(trips) == 9
    assert not handicaps


def test_the_scenarios_devices_and_weights_do_not_decide_its_routes(tmp_path):
    options = {"device.rerouting.probability": 1, "device.rerouting.period": 5, "device.rerouting.threshold.factor": 99}
    options |= {"device.rerouting.adaptation-interval": 0, "weights.minor-penalty": 900}
    net = tiny.fork(signal=True, args=("--no-turnarounds", "--tls.red.time", "70", "--tls.cycle.time", "90"))
    config = tiny.scenario(tmp_path, tiny.flow(30), net=net, options=options)
    assert len({trip["routeLength"] for trip in tiny.plain_trips(config).values()}) == 1
    trips, _ = equilibrium(config)
    assert len({trip["routeLength"] for trip in trips.values()}) == 2
    assert {trip["rerouteNo"] for trip in trips.values()} == {"0"}


def test_it_says_what_holds_it_back(tmp_path):
    routes = """<trip id="via" depart="0" from="pre" to="out" via="in"><stop edge="in" duration="1"/></trip>
    <personFlow id="p" begin="0" number="3" period="5"><personTrip from="pre" to="out" modes="car"/></personFlow>"""
    net = tiny.fork(args=("--no-turnarounds", "--sidewalks.guess"))
    config = tiny.scenario(tmp_path, routes, net=net)
    trips, handicaps = equilibrium(config)
    assert len(trips) == 4
    people, via = sorted(handicaps, key=lambda text: "via" in text)
    assert "personTrip" in people and "3 in all" in people
    assert "1 in all" in via


def test_it_refuses_to_delay_persons_at_random(tmp_path):
    person = f'<person id="p" depart="0"><walk edges="{SHORT}"/></person>'
    with pytest.raises(BdrpError, match="random-depart-offset"):
        Parts(read_config(tiny.scenario(tmp_path, person, options={"random-depart-offset": 5})))
