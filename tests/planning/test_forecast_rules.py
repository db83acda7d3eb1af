"""The forecast has the limits and the closures that SUMO runs."""

import re

import tiny

from bdrp_sumo import run


def test_a_limit_for_one_class_is_foreseen(tmp_path):
    net = tiny.fork().replace('<edge id="in" ', '<edge id="in" type="slow" ')
    limit = '<type id="slow"><restriction vClass="passenger" speed="3"/></type>'
    net = net.replace("<edge ", limit + "<edge ", 1)
    summary = run(tiny.scenario(tmp_path, tiny.flow(20, period_s=12), net=net), out=tmp_path / "out").summary
    assert summary["mean_trip_s"] > 170 and abs(summary["forecast"]["bias"]) < 0.1
    assert not summary.get("noticed")


def test_drivers_go_round_the_queue_behind_a_bus_whose_turn_is_closed(tmp_path):
    nodes = {"s": (-400, 0), "a": (0, 0), "b": (200, 0), "c": (200, 200), "d": (400, 0), "t": (600, 0), "p": (200, -99)}
    net = tiny.network(nodes, {name: name for name in ("sa", "ab", "bd", "ac", "cd", "dt", "bp")})
    turn = re.search(r'from="ab" to="bp"[^>]*via="([^"]*)_0"', net)[1]
    closure = f"""<rerouter id="r" edges="dt"><interval begin="5" end="600">
    <closingReroute id="{turn}" disallow="all"/></interval></rerouter>"""
    bus = '<vehicle id="bus" depart="0" line="7"><route edges="ab bp"/></vehicle>'
    options = {"ignore-route-errors": "true", "time-to-teleport": -1}
    routes = bus + tiny.flow(10, period_s=6, edges="sa ab bd dt", begin_s=25)
    trips = run(
        tiny.scenario(tmp_path, routes, net=net, additional=closure, options=options), out=tmp_path / "out"
    ).trips
    assert trips["trip_s"][trips["vehicle"] == "bus"] > 600
    assert trips["trip_s"][trips["vehicle"] != "bus"].mean() < 200
