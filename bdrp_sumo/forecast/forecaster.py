"""Run the traffic model ahead from a snapshot."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from bdrp_sumo.ctm import cells, flow, state
from bdrp_sumo.ctm.layout import build_layout
from bdrp_sumo.ctm.signals import green_shares
from bdrp_sumo.ctm.state import State
from bdrp_sumo.forecast.estimator import Estimator
from bdrp_sumo.forecast.parameters import Parameters
from bdrp_sumo.forecast.signal_timing import GreenTimes
from bdrp_sumo.forecast.trips import RecentDepartures, Trips, trips_of
from bdrp_sumo.forecast.turning_shares import TurningShares
from bdrp_sumo.forecast.waits import Driver, TurnTimes, turn_times
from bdrp_sumo.model.arrays import Floats, Longs
from bdrp_sumo.model.network import Network
from bdrp_sumo.model.reroute import Reroute
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.model.signals import Signal
from bdrp_sumo.model.snapshot import Snapshot

_MOST_VEHICLE_S, _SHORTEST_S = 4.2e7, 240.0
"""A forecast drives at most so many vehicle-seconds, unless that would leave it shorter than this."""
_FAIR_SAMPLE = 20
"""Vehicles that it takes to tell the usual driver, ..."""
_NOTABLE = 0.07
"""... and the share by which that must have changed to be worth a new model."""
_SPAN = ("begin_s", "end_s")


class Forecast(NamedTuple):
    """What the model expects from a snapshot on."""

    network: Network
    snapshot: Snapshot
    horizon_s: float
    times: TurnTimes  # On empty roads.
    drive_s: Floats  # By edge, likewise.
    green: Floats  # By turn: the share of the time that it is open.
    drift_s: Floats  # By signal: the variance that the time of a change gains with each second ahead.
    end: State  # The model at the horizon, with the events that led there.
    wait_to_depart_s: Floats  # By row of the snapshot.
    ahead: Floats  # By row: the share of `drive_s` that it has yet to drive on its edge. NaN off the road.
    arrival_s: Floats  # By row: how long until it arrives. NaN if that is beyond the horizon.
    car: Longs  # By row: its number in the model.


class Forecaster:
    def __init__(self, network: Network, settings: Settings, parameters: Parameters) -> None:
        self._network, self._settings, self._parameters = network, settings, parameters
        self._driver, self._plans = Driver(), network.signals
        self._layout = build_layout(network)
        self._times = turn_times(network, self._layout, self._driver)
        self.estimator = Estimator(network, settings, parameters)
        self._departures = RecentDepartures(network)
        self._shares = TurningShares(network)
        self._greens = GreenTimes(network.signals)
        self._last: Snapshot | None = None

    def observe(self, snapshot: Snapshot) -> None:
        """Learn from what has happened since the last snapshot."""
        last, self._last = self._last, snapshot
        self._shares.add_wishes(self._departures.observe(snapshot))
        if last is not None:
            self.estimator.observe(last, snapshot, self._shares.weights)
            self._shares.add_counts(last, snapshot, self.estimator.hindered())
        self._greens.observe(snapshot.signals)
        if len(snapshot.vehicles) > _FAIR_SAMPLE:
            driver = Driver(*(float(np.median(snapshot.vehicles[name])) for name in Driver._fields))
            if not np.allclose(driver, self._driver, rtol=_NOTABLE):
                self._driver = driver
                self._rebuild(self._plans)

    def advised(self, snapshot: Snapshot, advice: Sequence[Reroute]) -> None:
        """Learn what was advised on the snapshot that was last observed."""
        self._departures.advised(snapshot, advice)

    def _rebuild(self, plans: Sequence[Signal]) -> None:
        self._plans, self._layout = plans, build_layout(self._network, self._driver.space_m, plans)
        self._times = turn_times(self._network, self._layout, self._driver)

    def predict(
        self, snapshot: Snapshot, random: np.random.Generator, trial: Sequence[Reroute] = (), horizon_s: float = 0.0
    ) -> Forecast:
        """Run ahead, with any trial routes in place. `random` guesses unknown trips: equal seeds pair two trials."""
        vehicles, now_s, timed = snapshot.vehicles, snapshot.time_s, snapshot.restrictions
        horizon_s = horizon_s or min(self._settings.horizon_s, max(_MOST_VEHICLE_S // (len(vehicles) + 1), _SHORTEST_S))
        next_s, until_s = now_s + self._settings.step_s, now_s + horizon_s
        (cars, routes, _), order = self._trips(snapshot.rerouted(trial), next_s, until_s, random)
        on_road = vehicles["on_road"]
        placed, by_row = order[: np.count_nonzero(on_road)], np.argsort(order)[: len(vehicles)]
        events = int(1.3 * (cars["end"] - cars["cursor"] + 1).sum())  # One an edge, and some in bays.
        signals = self._greens.expected(snapshot.signals, now_s)
        if tuple(signals.plans) != tuple(self._plans):
            self._rebuild(signals.plans)
        model = state.start(
            self._layout,
            cars,
            routes,
            signals,
            begin_s=now_s,
            teleport_s=snapshot.teleport_s,
            on_road=len(placed),
            events=events,
            timeline_s=max(int(horizon_s), 1),
        )
        self._restrict(model, snapshot, now_s)
        cells.place(model, vehicles["lane"][placed], vehicles["position_m"][placed])
        self.estimator.apply(model)
        ready_s = np.where(on_road, cars["ready_s"][by_row] - now_s, np.nan)
        changes_s = np.concatenate([each[key] for each in (timed, snapshot.link_closures) for key in _SPAN])
        for time_s in sorted(
            {min(next_s, until_s), until_s, *changes_s[(changes_s > now_s) & (changes_s < until_s)].tolist()}
        ):
            flow.advance(model, float(time_s))
            if time_s == next_s and snapshot is self._last and not trial:
                self.estimator.expect(model.turn_count)
            if time_s in changes_s:
                self._restrict(model, snapshot, time_s)
        limits_ms = self._network.edge_speeds(self.estimator.lane_speeds_ms(snapshot.lane_speed_ms))
        drive_s = self._network.length_m / self._driver.speed_ms(limits_ms)
        return Forecast(
            self._network,
            snapshot,
            horizon_s,
            self._times,
            drive_s,
            np.maximum.reduceat(green_shares(model), self._network.link_start[:-1]),
            self._greens.drift_s(signals),
            model,
            np.maximum(np.nan_to_num(cars["started_s"][by_row], nan=until_s) - now_s, 0.0),
            ready_s / drive_s[vehicles["edge"]],
            cars["arrived_s"][by_row] - now_s,
            by_row,
        )

    def _trips(
        self, snapshot: Snapshot, next_s: float, until_s: float, random: np.random.Generator
    ) -> tuple[Trips, Longs]:
        """The snapshot's vehicles and those that are expected, in the model's order, and the row that each came from.

        That order is those on the road front first, and then the others by their time. Expected ones have rows beyond
        the snapshot's.
        """
        vehicles = snapshot.vehicles
        present = trips_of(snapshot, np.arange(len(vehicles)))
        if not vehicles["on_road"].any():  # A fleet that appears all at once stands along its roads.
            present.cars["start_m"] = self._network.length_m[vehicles["edge"]] * random.random(len(vehicles))
        rate = self._parameters.departures * self._departures.rate(snapshot.time_s)
        trips = present.plus(self._departures.like_them(rate, snapshot.time_s, next_s, until_s, random))
        trips = self._shares.complete(trips, snapshot, self.estimator.gone_round(snapshot), random)
        on_road = np.flatnonzero(vehicles["on_road"])
        others = np.delete(np.arange(len(trips.cars)), on_road)
        order = np.append(
            on_road[np.argsort(-vehicles["position_m"][on_road], kind="stable")],
            others[np.argsort(trips.cars["depart_s"][others], kind="stable")],
        )
        return trips.take(order), order

    def _restrict(self, model: State, snapshot: Snapshot, time_s: float) -> None:
        """Set the lanes as they will be. A change without a timed restriction is taken to last."""
        network, timed = self._network, snapshot.restrictions
        lanes = model.roads.cells[: model.roads.first_bay]
        lanes["speed_ms"] = self.estimator.lane_speeds_ms(snapshot.lane_speed_ms)
        lanes["barred"] = network.lane_allow & ~snapshot.lane_allow
        over = timed["lane"][(timed["end_s"] > snapshot.time_s) & (timed["end_s"] <= time_s)]
        lanes["speed_ms"][over], lanes["barred"][over] = network.lane_speed_ms[over], 0
        active = timed[(timed["begin_s"] <= time_s) & (timed["end_s"] > time_s)]
        np.minimum.at(lanes["speed_ms"], active["lane"], active["speed_ms"])
        np.bitwise_or.at(lanes["barred"], active["lane"], active["barred"])
        turns, gates = snapshot.link_closures, model.roads.gates
        turns = turns[(turns["begin_s"] <= time_s) & (turns["end_s"] > time_s)]
        gates["barred"] = 0
        np.bitwise_or.at(gates["barred"], turns["link"], turns["barred"])
