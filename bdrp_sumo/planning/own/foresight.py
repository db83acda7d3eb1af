"""Make forecasts for a user's strategy. Nothing here is shared with a planner, so asking changes no route."""

from collections.abc import Iterable
from copy import deepcopy

import numpy as np

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.forecast.forecaster import Forecaster
from bdrp_sumo.forecast.parameters import Parameters
from bdrp_sumo.forecast.pricing import price
from bdrp_sumo.forecast.scorecard import Scorecard
from bdrp_sumo.model.network import Network
from bdrp_sumo.model.reroute import Reroute
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.model.snapshot import Snapshot
from bdrp_sumo.planning.own.history import History
from bdrp_sumo.planning.own.prediction import Prediction
from bdrp_sumo.planning.own.routes import OwnRouter

_PARAMETERS = Parameters()


class Foresight:
    """Its prices are not smoothed over steps, as that would hide most of what a trial changes."""

    def __init__(self, network: Network, settings: Settings, history: History, router: OwnRouter) -> None:
        self._network, self._settings, self._history, self._router = network, settings, history, router
        self._forget()

    def _forget(self) -> None:
        self._forecaster = Forecaster(self._network, self._settings, _PARAMETERS)
        self._scorecard = Scorecard(self._network, _PARAMETERS)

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
        # Predicting notes where traffic stands, and a trial must leave no such trace.
        forecaster = deepcopy(self._forecaster, {id(each): each for each in (self._network, self._history.latest)})
        forecast = forecaster.predict(snapshot, self._guesses(snapshot), reroutes)
        prices = price(forecast, _PARAMETERS)
        prices.table[:] += self._corrections_s
        return Prediction(forecast, prices, snapshot.rerouted(reroutes), self._router)

    def _learn(self, snapshot: Snapshot) -> None:
        self._forecaster.observe(snapshot)
        forecast = self._forecaster.predict(snapshot, self._guesses(snapshot))
        plain = price(forecast, _PARAMETERS)
        prices = self._scorecard.check(forecast, plain)
        self._corrections_s = prices.table - plain.table
        self._present = Prediction(forecast, prices, snapshot, self._router)

    def _guesses(self, snapshot: Snapshot) -> np.random.Generator:
        """The same for every question in one step."""
        return np.random.default_rng([self._settings.seed or 0, round(abs(snapshot.time_s) * 1000)])
