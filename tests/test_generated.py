"""bdrp_sumo against plain SUMO on generated scenarios. tools/fuzz_scenarios.py runs the same checks at length."""

import sys
from pathlib import Path

import pytest

sys.path.insert(0, str(Path(__file__).parents[1] / "tools"))
from generated import checks
from generated.outputs import check_outputs
from generated.scenario import draw_scenario

from bdrp_sumo.engines.sumo.route_changes import RouteChanger

SEEDS = [21, 28, 39, 40, 45, 55, 58]
"""Between them: lane rules, closed turns, devices, via junctions, arrival edges and fast departures."""


@pytest.mark.parametrize("seed", SEEDS)
def test_none_changes_no_trip_and_bdrp_only_the_ways(tmp_path, seed):
    draft, roads = draw_scenario(seed, tmp_path)
    verdict = checks.check(draft, roads, checks.run_plain(draft))
    assert verdict.faults == []
    assert verdict.reroutes > 0


@pytest.mark.parametrize("seed", [4, 8, 16, 17, 18, 22, 46, 52])
def test_without_rerouting_outputs_and_flows_are_plain_sumos(tmp_path, seed):
    assert list(check_outputs(draw_scenario(seed, tmp_path)[0])) == []


def test_the_checks_notice_an_engine_that_cuts_routes_short(tmp_path, monkeypatch):
    def cut_short(self, snapshot, tracked, reroutes):
        for name in (name for name in snapshot.ids if name in self._api.vehicle.getIDList()):
            if not (edge := self._api.vehicle.getRoadID(name)).startswith(":") and edge:
                self._api.vehicle.setRoute(name, [edge])
        return [True] * len(reroutes)

    monkeypatch.setattr(RouteChanger, "change", cut_short)
    draft, roads = draw_scenario(1, tmp_path, ["stops"])
    kinds = {finding.kind for finding in checks.check(draft, roads, checks.run_plain(draft)).faults}
    assert {"other end", "other stops"} <= kinds
