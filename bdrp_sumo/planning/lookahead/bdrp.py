"""BDRP with bids priced on a forecast of the traffic that each vehicle will meet."""

import numpy as np

from bdrp_sumo.model.arrays import Floats
from bdrp_sumo.model.network import Network
from bdrp_sumo.model.reroute import Reroute
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.model.snapshot import Snapshot, empty_snapshot
from bdrp_sumo.planning.auction import Market
from bdrp_sumo.planning.centres import AuctionStrategy
from bdrp_sumo.planning.lookahead.forecast import Forecaster
from bdrp_sumo.planning.lookahead.mechanisms import Mechanisms
from bdrp_sumo.planning.lookahead.pricing import ForecastPricing
from bdrp_sumo.planning.lookahead.triage import WORK_PER_STEP, Triage
from bdrp_sumo.planning.paths import WORK
from bdrp_sumo.planning.prices import OTHERS, OWN, Prices
from bdrp_sumo.planning.tasks import make_tasks, review

GUIDE_BINS, GUIDE_SHARE = 10, 0.8
PASSES_ON_S = 6.0
"""A lane in a jam still passes a vehicle on this often."""


class LookAheadBdrp(AuctionStrategy):
    mechanisms = Mechanisms()

    def __init__(self, network: Network, settings: Settings) -> None:
        super().__init__(network, settings)
        self._triage = Triage()
        self._forget()
        self.plan(empty_snapshot(network))  # Loads the compiled code.
        self._forget()

    def _forget(self) -> None:
        self._forecaster = Forecaster(self.network, self.settings, self.mechanisms, self.random)
        self._pricing = ForecastPricing(self.network, self.settings, self.mechanisms, self._forecaster.layout)

    def replan(self, snapshot: Snapshot) -> list[Reroute]:
        settings, graph = self.settings, self.roads.graph(snapshot)
        self._forecaster.observe(snapshot)
        forecast = self._forecaster.run(snapshot)
        prices = self._pricing.prices(graph, snapshot, forecast.end)

        tasks = make_tasks(self.network, snapshot, graph, prices, forecast.wait_to_depart_s)
        outlook = review(graph, prices, snapshot.route_edges, tasks, settings.omega)
        tasks["congested_edge"] = outlook["worst_edge"]
        # Those far back in a queue to depart can wait for better news, unless it is a closure that they wait for.
        soon = (forecast.wait_to_depart_s[tasks["vehicle"]] <= 2 * settings.step_s) | outlook["shut"]
        tasks, outlook = tasks[soon], outlook[soon]
        delayed = outlook["excess_s"] > np.maximum(settings.min_gain * outlook["price_s"], settings.min_gain_s)
        affected = np.flatnonzero(self.new_legs.among(snapshot, tasks) | delayed)
        keys = snapshot.vehicles["key"][tasks["vehicle"][affected]]
        affected = affected[self._triage.choose(keys, outlook["excess_s"][affected] + settings.min_gain_s)]

        search = self.landmarks.search(self._typical_s(prices))
        work = int(search.counters[WORK])
        rules = self.rules(settings.min_gain, settings.min_gain_s, self_route=False, last_work=work + WORK_PER_STEP)
        market = Market(graph, prices, search, rules, snapshot.route_edges, self._room(snapshot))
        advice = self.auction(market, snapshot, tasks[affected], outlook["own_s"][affected])
        self._triage.note(self.heard, int(search.counters[WORK]) - work)
        return advice

    def _typical_s(self, prices: Prices) -> Floats:
        """Most of what each turn costs in the next minutes. As a guide it makes searches fast, and nearly exact."""
        soon = prices.table[:, :GUIDE_BINS]
        mean_s = np.einsum("tb->t", soon[..., OWN] + self.settings.omega * soon[..., OTHERS]) / soon.shape[1]
        return prices.floor_s + GUIDE_SHARE * (mean_s - prices.floor_s)

    def _room(self, snapshot: Snapshot) -> Floats:
        """An exit's free storage, and what its lanes pass on within a step."""
        network, vehicles = self.network, snapshot.vehicles
        present = np.bincount(vehicles["edge"][vehicles["on_road"]], minlength=len(network.edge_ids))
        return np.maximum(network.storage - present, 0.0) + network.lane_count * self.settings.step_s / PASSES_ON_S
