"""BDRP with bids priced on a forecast of the traffic that each vehicle will meet."""

from typing import Any

import numpy as np

from bdrp_sumo.forecast.forecaster import Forecast, Forecaster
from bdrp_sumo.forecast.parameters import Parameters
from bdrp_sumo.forecast.pricing import price
from bdrp_sumo.forecast.scorecard import Scorecard, rehearse
from bdrp_sumo.forecast.trust import Trust
from bdrp_sumo.model.arrays import Floats, Records
from bdrp_sumo.model.network import Network
from bdrp_sumo.model.prices import OTHERS, OWN, Prices, moment_at, price_of
from bdrp_sumo.model.reroute import Reroute
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.model.snapshot import Snapshot, empty_snapshot
from bdrp_sumo.planning.auction import Market
from bdrp_sumo.planning.auction_rounds import AuctionStrategy
from bdrp_sumo.planning.graph import Graph
from bdrp_sumo.planning.paths import WORK
from bdrp_sumo.planning.tasks import make_tasks, review
from bdrp_sumo.planning.triage import WORK_PER_STEP, Triage

GUIDE_S = 300.0
"""The search is guided by the mean delays up to this far ahead."""
PASSES_ON_S = 6.0
"""A lane in a jam still passes a vehicle on this often."""


def _mean_delay_s(prices: Prices) -> Floats:
    """By turn: its own time in the next minutes, over that on empty roads."""
    soon = prices.table[:, : int(GUIDE_S / prices.bin_s), OWN]
    return (
        np.einsum("tb->t", soon) / soon.shape[1] + prices.waits[:, : moment_at(GUIDE_S)].mean(axis=1) - prices.floor_s
    )


class ForecastBdrp(AuctionStrategy):
    parameters = Parameters()

    def __init__(self, network: Network, settings: Settings) -> None:
        super().__init__(network, settings)
        self.surcharge_s: Floats = np.zeros(len(network.edge_ids))
        """By edge: what is added to the price of a route that enters it."""
        self._triage = Triage()
        self._forget()
        self.plan(empty_snapshot(network))  # Loads the compiled code.
        self._forget()

    def _forget(self) -> None:
        self._forecaster = Forecaster(self.network, self.settings, self.parameters)
        self._scorecard = Scorecard(self.network)
        self._trust = Trust(self.network, self.parameters)
        self._prices: Prices | None = None

    def replan(self, snapshot: Snapshot) -> list[Reroute]:
        """Learn from the traffic, forecast it, price every turn, find the affected vehicles, and auction them."""
        self._forecaster.observe(snapshot)
        forecast = self._forecaster.predict(snapshot, self.random)
        self._prices = price(forecast, self.parameters, self._prices)
        rehearsal = rehearse(forecast, self._prices)
        self._scorecard.check(forecast, rehearsal)
        prices = self._trust.lean(forecast, self._prices, rehearsal, _mean_delay_s(self._prices))
        prices = prices._replace(surcharge_s=self.surcharge_s[self.network.turn_to].astype(np.float32))
        graph = self.roads.graph(snapshot)
        tasks, trip_s = self._affected(snapshot, graph, prices, forecast)
        advice = self.auction(self._market(snapshot, graph, prices), snapshot, tasks, trip_s)
        self._triage.note(self.heard, self.work)
        self._forecaster.advised(snapshot, advice)
        return advice

    def findings(self) -> dict[str, Any]:
        return {
            "forecast": self._scorecard.figures(),
            "noticed": self._forecaster.estimator.notices,
            "passed_over_steps": self._triage.longest_wait,
        }

    def warnings(self) -> list[str]:
        return self._triage.warnings()

    def _market(self, snapshot: Snapshot, graph: Graph, prices: Prices) -> Market:
        settings = self.settings
        search = self.landmarks.search(self._typical_s(prices))._replace(greed=self._triage.greed)
        last_work = int(search.counters[WORK]) + WORK_PER_STEP
        margin = 1.0 + self.parameters.doubted_gain * self._trust.doubt
        rules = self.rules(
            margin * settings.min_gain, margin * settings.min_gain_s, self_route=False, last_work=last_work
        )
        rules = rules._replace(one_bid=self._triage.one_bid)
        return Market(graph, prices, search, rules, snapshot.route_edges, self._room(snapshot))

    def _affected(self, snapshot: Snapshot, graph: Graph, prices: Prices, forecast: Forecast) -> tuple[Records, Floats]:
        """The tasks of the vehicles that are new or face a delay worth avoiding, and the time that each has to go."""
        settings, wait_to_depart_s = self.settings, forecast.wait_to_depart_s
        tasks = make_tasks(self.network, snapshot, graph, prices, wait_to_depart_s, forecast.ahead)
        outlook = review(graph, prices, snapshot.route_edges, tasks, settings.omega)
        tasks["congested_edge"] = outlook["worst_edge"]
        # Those far back in a queue to depart can wait for better news, unless it is a closure that they wait for.
        soon = (wait_to_depart_s[tasks["vehicle"]] <= 2 * settings.step_s) | outlook["shut"]
        tasks, outlook = tasks[soon], outlook[soon]
        delayed = outlook["excess_s"] > np.maximum(settings.min_gain * outlook["price_s"], settings.min_gain_s)
        affected = self.new_legs.among(snapshot, tasks) | delayed
        tasks, outlook = tasks[affected], outlook[affected]
        tasks["tier"] = self._triage.tiers(snapshot.vehicles["key"][tasks["vehicle"]], outlook["excess_s"])
        return tasks, outlook["own_s"]

    def _typical_s(self, prices: Prices) -> Floats:
        """A part of what each turn costs in the next minutes. As a guide it makes searches fast, and nearly exact."""
        others_s = prices.table[:, : int(GUIDE_S / prices.bin_s), OTHERS].mean(axis=1)
        delay_s = price_of(_mean_delay_s(prices), others_s, self.settings.omega)
        share = self.parameters.guide + self._triage.haste * (1.0 - self.parameters.guide)
        return prices.floor_s + prices.surcharge_s + share * np.maximum(delay_s, 0.0)

    def _room(self, snapshot: Snapshot) -> Floats:
        """An exit's free storage, and what its lanes pass on within a step."""
        network, present = self.network, snapshot.vehicle_counts()
        if not self.settings.auction:
            return np.full(len(present), np.inf)
        return np.maximum(network.storage - present, 0.0) + network.lane_count * self.settings.step_s / PASSES_ON_S
