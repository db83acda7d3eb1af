"""Where each vehicle can still turn when advice reaches it, as the forecast has it."""

from dataclasses import replace

import numpy as np

from bdrp_sumo.ctm.physics import BRAKE_MS2
from bdrp_sumo.engines.ctm.observer import Rows, describe, gather, locate
from bdrp_sumo.engines.steering import Steering, stopping_m
from bdrp_sumo.forecast.forecaster import Forecaster
from bdrp_sumo.forecast.parameters import Parameters
from bdrp_sumo.model.arrays import Ints, Records
from bdrp_sumo.model.network import Network
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.model.snapshot import VEHICLE, Snapshot

_MARGIN_S = 1.0
"""A driver may be this far ahead of the forecast."""


class Reach:
    """It serves every strategy alike, and sees no more than they do."""

    def __init__(self, network: Network, settings: Settings) -> None:
        self._network = network
        self._latency_s = settings.latency_s
        self._steering = Steering(network)
        self._forecaster = Forecaster(network, settings, Parameters(caution=0.0))
        self._random = np.random.default_rng(settings.seed or 0)

    def narrowed(self, view: Snapshot) -> Snapshot:
        """The view, with each leg cut back to the first junction at which any exit can be taken by then."""
        vehicles = view.vehicles.copy()
        self._steering.divide(view.lane_allow, view.change_allow)
        first = self._then(view) if self._latency_s else self._first(view, vehicles, view.route_start, view.route_edges)
        vehicles["first"] = np.clip(first, vehicles["first"], vehicles["last"])
        vehicles["steerable"] &= vehicles["first"] < vehicles["last"]
        return replace(view, vehicles=vehicles)

    def _then(self, view: Snapshot) -> Ints:
        view = replace(view, vehicles=self._under_way(view.vehicles))
        self._forecaster.observe(view)
        forecast = self._forecaster.predict(view, self._random, horizon_s=self._latency_s + _MARGIN_S)
        model = forecast.end
        cars = len(model.cars)
        rows = Rows(np.zeros(cars, VEHICLE), *(np.zeros(size, np.int32) for size in (cars, cars + 1, cars)))
        time_s = view.time_s + forecast.horizon_s
        count = describe(model, np.arange(cars), model.cars["end"].copy(), time_s, rows)
        vehicles = rows.vehicles[:count]
        lanes = model.roads.cells[: model.roads.first_bay]
        locate(lanes, model.cars, rows.row_of, np.full(count, np.nan), time_s, vehicles)
        start = rows.route_start[: count + 1]
        edges = np.empty(start[-1], np.int32)
        gather(model.routes, rows.cursor[:count], start, edges)
        # Counted back from the end of its route, the place is the same then as now. It is 1 for who has arrived.
        from_the_end = np.ones(cars, np.int32)
        from_the_end[vehicles["key"]] = np.diff(start) - self._first(view, self._under_way(vehicles), start, edges)
        return np.diff(view.route_start) - from_the_end[forecast.car]

    def _under_way(self, vehicles: Records) -> Records:
        """Those who have yet to depart may do so at full speed."""
        moving = vehicles.copy()
        waiting = ~vehicles["on_road"]
        moving["speed_ms"][waiting] = self._network.speed_ms[vehicles["edge"][waiting]]
        return moving

    def _first(self, view: Snapshot, vehicles: Records, start: Ints, edges: Ints) -> Ints:
        speed_ms = vehicles["speed_ms"]
        brake_m = stopping_m(speed_ms, vehicles["tau_s"], BRAKE_MS2)
        turn_allow = self._network.by_turn(view.link_allow(self._network))
        return self._steering.first(vehicles, brake_m, start, edges, turn_allow)
