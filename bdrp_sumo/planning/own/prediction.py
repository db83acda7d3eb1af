"""Forecasts for a user's strategy, as plain arrays by edge.

Nothing here is shared with a planner, so asking changes no route.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from numbers import Real

import numpy as np

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.forecast.forecaster import Forecast, Forecaster
from bdrp_sumo.forecast.parameters import Parameters
from bdrp_sumo.forecast.pricing import price
from bdrp_sumo.model.arrays import Floats, Ints, Longs, Records
from bdrp_sumo.model.network import CAR_SPACE_M, Network
from bdrp_sumo.model.prices import OWN, Prices, moment_s
from bdrp_sumo.model.reroute import Reroute
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.model.snapshot import Snapshot
from bdrp_sumo.planning.graph import Graph
from bdrp_sumo.planning.own.recent_snapshots import History
from bdrp_sumo.planning.own.router import OwnRouter
from bdrp_sumo.planning.tasks import make_tasks, review

HELD_UP_S = 2.0
"""A vehicle that loses less on a road never queues there."""
_FEW = 0.1
"""Vehicles that each turn counts as having, on top of those in the forecast."""
_PARAMETERS = Parameters()


class Prediction:
    """What the traffic model expects from one snapshot on, up to `horizon_s` ahead. `Strategy.forecast` makes it.

    Attributes:
        total_s: The time that all vehicles together spend until the horizon, in seconds. It includes waits to
            depart, and the vehicles that are only expected. Compare it between trials.

    Example:
        soon = self.forecast(snapshot)
        advice = self.fastest_routes(snapshot, soon.times_s(60), min_gain=0.1)
        saved_s = soon.total_s - self.forecast(snapshot, advice).total_s
    """

    def __init__(self, forecast: Forecast, prices: Prices, snapshot: Snapshot, router: OwnRouter) -> None:
        self._forecast, self._prices, self._snapshot, self._router = forecast, prices, snapshot, router
        cars, now_s = forecast.end.cars, snapshot.time_s
        ended_s = np.fmin(cars["arrived_s"], now_s + forecast.horizon_s)
        self.total_s: float = float(np.maximum(ended_s - np.maximum(cars["depart_s"], now_s), 0.0).sum())

    def times_s(self, ahead_s: float = 0.0) -> Floats:
        """How long each road is expected to take, with the wait at its end and the junction behind it.

        It is the mean over the road's turns, by their traffic. A closed road shows the time that it would take if it
        were open: `fastest_routes`, `best_routes` and `cost_s` add the closure.

        Args:
            ahead_s: When the road is entered, in seconds from now. Beyond the horizon, the last values hold.

        Returns:
            Seconds by edge.

        Example:
            delay_s = soon.times_s(120) - self.network.length_m / self.network.speed_ms
        """
        forecast, prices, ahead_s = self._forecast, self._prices, self._within_horizon(ahead_s)
        edge, edges = forecast.network.turn_from, len(forecast.drive_s)
        between_s = moment_s(np.arange(prices.waits.shape[1]))
        moment = np.searchsorted(0.5 * (between_s[:-1] + between_s[1:]), ahead_s + prices.drive_s)
        own_s = prices.table[:, min(int(ahead_s / prices.bin_s), prices.table.shape[1] - 1), OWN]
        turn_s = np.maximum(own_s + prices.waits[np.arange(len(edge)), moment], prices.floor_s)
        weight = forecast.end.turn_count + _FEW
        total = np.bincount(edge, weight, edges)
        return np.divide(np.bincount(edge, weight * turn_s, edges), total, forecast.drive_s.copy(), where=total > 0)

    def queues(self, ahead_s: float = 0.0) -> Longs:
        """How many vehicles are expected to queue on each road, in all its lanes.

        A vehicle counts from when it joins a queue until it leaves the road, so also while the queue moves off.

        Args:
            ahead_s: When, in seconds from now. Beyond the horizon, the last values hold.

        Returns:
            Vehicles by edge, connected or not. Those that wait to depart are on no road.

        Example:
            overflows = soon.queues(90) > 0.8 * self.network.storage
        """
        cells, ahead_s = self._forecast.end.roads.cells, self._within_horizon(ahead_s)
        cell, entered_s, ready_s, left_s, stands = self._visits
        there = (entered_s <= ahead_s) & (ahead_s < left_s)
        cell, ready_s, left_s = cell[there], ready_s[there], left_s[there]
        joins_s = ready_s - CAR_SPACE_M * _ranks(cell) / np.maximum(cells["speed_ms"][cell], 1.0)
        queued = stands[there] | (joins_s <= ahead_s) & (left_s > ready_s + HELD_UP_S)
        return np.bincount(cells["edge"][cell[queued]], minlength=len(self._forecast.drive_s))

    def cost_s(self, vehicle: int, path: Sequence[int] | Ints | None = None) -> tuple[float, float]:
        """What a route costs its driver, and what it costs everybody else. `bdrp` prices it at own + omega * others.

        Args:
            vehicle: A steerable vehicle's number in the snapshot.
            path: Edge numbers that could replace its leg, as in a `Reroute`. By default the leg itself.

        Returns:
            Its own time from now to the end of the path, and the delay that it causes to others on the way, both in
            seconds. The own time includes any wait to depart or at a closure.

        Example:
            own_s, others_s = soon.cost_s(vehicle, reroute.path)
        """
        snapshot, forecast = self._snapshot, self._forecast
        if not isinstance(vehicle, int | np.integer) or vehicle not in self._tasks:
            raise BdrpError(f"cost_s needs one of the vehicles that snapshot.steerable() gives, not {vehicle!r:.40}.")
        trial = [] if path is None else [Reroute(vehicle, path)]
        changed = self._router.changes(snapshot, trial, "cost_s cannot price")
        edges = np.array(changed[0].path if changed else snapshot.leg(vehicle), np.int32)
        task = self._tasks[vehicle].copy()
        task["begin"], task["end"] = 0, len(edges)
        outlook = review(self._graph, self._prices, edges, task, 1.0)[0]
        own_s = task["time_s"][0] + outlook["own_s"] + forecast.drive_s[edges[-1]]
        return float(own_s), max(float(outlook["price_s"] - outlook["own_s"]), 0.0)

    def _within_horizon(self, ahead_s: float) -> float:
        if not (isinstance(ahead_s, Real) and ahead_s >= 0):
            raise BdrpError(f"ahead_s must be a number of seconds from now, 0 or more, not {ahead_s!r:.40}.")
        return min(float(ahead_s), self._forecast.horizon_s)

    @cached_property
    def _graph(self) -> Graph:
        return self._router.graph(self._snapshot)

    @cached_property
    def _tasks(self) -> dict[int, Records]:
        forecast, vehicles = self._forecast, self._snapshot.vehicles.copy()
        vehicles["last"] = vehicles["first"] + vehicles["steerable"]  # Or a leg that is a loop would get no task.
        timing = forecast.wait_to_depart_s, forecast.ahead
        snapshot = replace(self._snapshot, vehicles=vehicles)
        tasks = make_tasks(forecast.network, snapshot, self._graph, self._prices, *timing)
        return {row: tasks[index : index + 1] for index, row in enumerate(tasks["vehicle"].tolist())}

    @cached_property
    def _visits(self) -> tuple[np.ndarray, ...]:
        """Each stay of a vehicle in a lane, front first.

        It gives the lane, when the vehicle entered, could have left and left, and whether it stands there already.
        """
        end, now_s, vehicles = self._forecast.end, self._snapshot.time_s, self._snapshot.vehicles
        events, cars = end.events[: end.clock["events"][0]], end.cars[end.cars["cell"] >= 0]
        cell, entered_s, ready_s, left_s = (
            np.concatenate((events["cell"], cars["cell"])),
            np.concatenate((events["entered_s"], cars["entered_s"] - now_s)),
            np.concatenate((events["ready_s"], cars["ready_s"] - now_s)),
            np.concatenate((events["left_s"], np.full(len(cars), math.inf))),
        )
        in_lane, edge = cell < end.roads.first_bay, end.roads.cells["edge"][cell]
        # The model does not say whose stay it is. Those who stand on a road are taken to be its foremost.
        halted = vehicles["edge"][self._snapshot.halted()]
        placed = np.flatnonzero(in_lane & (entered_s <= 0))
        placed, stands = placed[np.lexsort((ready_s[placed], edge[placed]))], np.zeros(len(cell), bool)
        stands[placed] = _ranks(edge[placed]) < np.bincount(halted, minlength=len(end.arrival_count))[edge[placed]]
        order = np.lexsort((ready_s, left_s, cell))
        return tuple(each[order[in_lane[order]]] for each in (cell, entered_s, ready_s, left_s, stands))


class Foresight:
    """Its prices are not smoothed over steps, as that would hide most of what a trial changes."""

    def __init__(self, network: Network, settings: Settings, history: History, router: OwnRouter) -> None:
        self._network, self._settings, self._history, self._router = network, settings, history, router
        self._forget()

    def _forget(self) -> None:
        self._forecaster = Forecaster(self._network, self._settings, _PARAMETERS)

    def ask(self, snapshot: Snapshot, trial: Iterable[Reroute]) -> Prediction:
        latest = self._history.latest
        if not isinstance(snapshot, Snapshot) or (latest and snapshot.time_s < latest.time_s):
            raise BdrpError("forecast needs the snapshot of the present step.")
        if latest is None or snapshot.time_s > latest.time_s:  # A strategy within a strategy is shown none.
            self._history.add(snapshot)
        unseen, whole = self._history.take()
        if not whole:
            self._forget()
        for each in unseen:
            self._learn(each)
        reroutes = self._router.changes(snapshot, trial, "forecast cannot try")
        if not reroutes:
            return self._present
        forecast = self._forecaster.predict(snapshot, self._guesses(snapshot), reroutes)
        return Prediction(forecast, price(forecast, _PARAMETERS), snapshot.rerouted(reroutes), self._router)

    def _learn(self, snapshot: Snapshot) -> None:
        self._forecaster.observe(snapshot)
        forecast = self._forecaster.predict(snapshot, self._guesses(snapshot))
        self._present = Prediction(forecast, price(forecast, _PARAMETERS), snapshot, self._router)

    def _guesses(self, snapshot: Snapshot) -> np.random.Generator:
        """The same for every question in one step."""
        return np.random.default_rng([self._settings.seed or 0, round(abs(snapshot.time_s) * 1000)])


def _ranks(groups: Ints) -> Longs:
    """How many of the same group come before each. The groups are in order."""
    return np.arange(len(groups)) - np.searchsorted(groups, groups)
