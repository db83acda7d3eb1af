"""BDRP with bids priced on a forecast of the traffic that each vehicle will meet."""

from typing import Any

import numpy as np

from bdrp_sumo.forecast.forecaster import Forecast, Forecaster
from bdrp_sumo.forecast.parameters import Parameters
from bdrp_sumo.forecast.pricing import price
from bdrp_sumo.forecast.scorecard import Scorecard
from bdrp_sumo.model.arrays import Floats, Longs, Records
from bdrp_sumo.model.network import Network
from bdrp_sumo.model.prices import OTHERS, OWN, Prices, moment_at, price_of
from bdrp_sumo.model.reroute import Reroute
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.model.snapshot import Snapshot, empty_snapshot
from bdrp_sumo.planning.auction import Market
from bdrp_sumo.planning.auction_rounds import AuctionStrategy
from bdrp_sumo.planning.paths import WORK
from bdrp_sumo.planning.strategy import PerVehicle
from bdrp_sumo.planning.tasks import make_tasks, review

WORK_PER_STEP = 8_000_000
"""Edges that a step's searches may settle, in about two seconds. It counts work, so that runs repeat exactly."""


class Triage:
    def __init__(self) -> None:
        self._passed_over = PerVehicle(0.0)
        self._work_each = 500.0
        self._affected = self._unheard = self._short_steps = 0
        self.short = False
        """Whether the last step left anybody unheard."""

    def choose(self, keys: Longs, at_stake_s: Floats) -> Longs:
        """As many of these vehicles as the work will stretch to. Being passed over raises a vehicle's claim."""
        self._affected = len(keys)
        affordable = int(WORK_PER_STEP / self._work_each)
        if len(keys) <= affordable:
            return np.arange(len(keys))
        self._passed_over[keys] = self._passed_over[keys] + 1.0
        chosen = np.sort(np.argsort(-at_stake_s * self._passed_over[keys], kind="stable")[:affordable])
        self._passed_over[keys[chosen]] = 0.0
        return chosen

    def note(self, vehicles: int, work: int) -> None:
        """What the vehicles that were heard took."""
        self.short = vehicles < self._affected
        if self.short:
            self._unheard, self._short_steps = max(self._unheard, self._affected - vehicles), self._short_steps + 1
        if vehicles:
            self._work_each = max(work / vehicles, 1.0)

    def warnings(self) -> list[str]:
        what = (
            f"The limit on a step's work was reached in {self._short_steps:,} steps, and left up to {self._unheard:,} "
            "vehicles unheard. Those with most to gain were heard first, and the others in later steps."
        )
        return [what] if self._short_steps else []


GUIDE_S = 300.0
"""The search is guided by the mean delays up to this far ahead."""
PASSES_ON_S = 6.0
"""A lane in a jam still passes a vehicle on this often."""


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
        self._prices: Prices | None = None

    def replan(self, snapshot: Snapshot) -> list[Reroute]:
        """Learn from the traffic, forecast it, price every turn, find the affected vehicles, and auction them."""
        self._forecaster.observe(snapshot)
        forecast = self._forecaster.predict(snapshot, self.random)
        self._prices = price(forecast, self.parameters, self._prices)
        self._scorecard.check(forecast, self._prices)
        market = self._market(snapshot, self._prices)
        tasks, trip_s = self._affected(snapshot, market, forecast)
        advice = self.auction(market, snapshot, tasks, trip_s)
        self._triage.note(self.heard, self.work)
        self._forecaster.advised(snapshot, advice)
        return advice

    def findings(self) -> dict[str, Any]:
        return {"forecast": self._scorecard.figures(), "noticed": self._forecaster.incidents.notices}

    def warnings(self) -> list[str]:
        return self._triage.warnings()

    def _market(self, snapshot: Snapshot, prices: Prices) -> Market:
        prices = prices._replace(surcharge_s=self.surcharge_s[self.network.turn_to].astype(np.float32))
        settings, search = self.settings, self.landmarks.search(self._typical_s(prices))
        last_work = int(search.counters[WORK]) + WORK_PER_STEP
        rules = self.rules(settings.min_gain, settings.min_gain_s, self_route=False, last_work=last_work)
        return Market(self.roads.graph(snapshot), prices, search, rules, snapshot.route_edges, self._room(snapshot))

    def _affected(self, snapshot: Snapshot, market: Market, forecast: Forecast) -> tuple[Records, Floats]:
        """The tasks of the vehicles that are new or face a delay worth avoiding, and the time that each has to go."""
        settings, wait_to_depart_s = self.settings, forecast.wait_to_depart_s
        tasks = make_tasks(self.network, snapshot, market.graph, market.prices, wait_to_depart_s, forecast.ahead)
        outlook = review(market.graph, market.prices, snapshot.route_edges, tasks, settings.omega)
        tasks["congested_edge"] = outlook["worst_edge"]
        # Those far back in a queue to depart can wait for better news, unless it is a closure that they wait for.
        soon = (wait_to_depart_s[tasks["vehicle"]] <= 2 * settings.step_s) | outlook["shut"]
        tasks, outlook = tasks[soon], outlook[soon]
        delayed = outlook["excess_s"] > np.maximum(settings.min_gain * outlook["price_s"], settings.min_gain_s)
        affected = np.flatnonzero(self.new_legs.among(snapshot, tasks) | delayed)
        keys = snapshot.vehicles["key"][tasks["vehicle"][affected]]
        affected = affected[self._triage.choose(keys, outlook["excess_s"][affected] + settings.min_gain_s)]
        return tasks[affected], outlook["own_s"][affected]

    def _typical_s(self, prices: Prices) -> Floats:
        """A part of what each turn costs in the next minutes. As a guide it makes searches fast, and nearly exact."""
        soon, waits = prices.table[:, : int(GUIDE_S / prices.bin_s)], prices.waits[:, : moment_at(GUIDE_S)]
        own_s, others_s = (np.einsum("tb->t", soon[..., part]) / soon.shape[1] for part in (OWN, OTHERS))
        delay_s = price_of(own_s + waits.mean(axis=1) - prices.floor_s, others_s, self.settings.omega)
        # When work is short, a fair route for many is better than the best for a few.
        share = 1.0 if self._triage.short else self.parameters.guide
        return prices.floor_s + prices.surcharge_s + share * np.maximum(delay_s, 0.0)

    def _room(self, snapshot: Snapshot) -> Floats:
        """An exit's free storage, and what its lanes pass on within a step."""
        network, present = self.network, snapshot.vehicle_counts()
        if not self.settings.auction:
            return np.full(len(present), np.inf)
        return np.maximum(network.storage - present, 0.0) + network.lane_count * self.settings.step_s / PASSES_ON_S
