"""The class that every strategy extends, and what a strategy remembers from step to step."""

from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from bdrp_sumo.model.arrays import Flags, Floats, Records
from bdrp_sumo.model.network import Network
from bdrp_sumo.model.reroute import OFFER, Reroute
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.model.snapshot import Snapshot
from bdrp_sumo.planning.own.recent_snapshots import History

if TYPE_CHECKING:
    from bdrp_sumo.planning.own.prediction import Foresight, Prediction
    from bdrp_sumo.planning.own.router import OwnRouter


class Strategy:
    """Decides routes. Extend it, and write `plan`. One is made for each run. This base class is the strategy `none`.

    A class attribute with a type and a default, such as `toll_s: float = 0.0`, is a parameter that can be set like a
    setting. If you override `__init__`, call it.

    Args:
        network: The roads.
        settings: The run's settings, with the `engine` and `seed` in force.

    Attributes:
        network: As given.
        settings: As given.
        random: A NumPy generator with the run's seed. Draw from it, so that runs repeat.

    Example:
        class Crowds(Strategy):
            each_s: float = 1.0

            def plan(self, snapshot):
                free_s = self.network.length_m / self.network.speed_ms
                return self.fastest_routes(snapshot, free_s + self.each_s * snapshot.vehicle_counts())
    """

    def __init__(self, network: Network, settings: Settings) -> None:
        self.network = network
        self.settings = settings
        self.random = np.random.default_rng(settings.seed or 0)

    def plan(self, snapshot: Snapshot) -> Iterable[Reroute]:
        """Yours to write. It is called every `step_s`.

        Args:
            snapshot: The traffic now.

        Returns:
            Advice for steerable vehicles, returned or yielded. Advice that changes nothing is ignored, and advice that
            cannot be driven is dropped with a warning.

        Example:
            def plan(self, snapshot):
                return self.fastest_routes(snapshot, self.forecast(snapshot).times_s(60), min_gain=0.1)
        """
        return ()

    def fastest_routes(
        self, snapshot: Snapshot, times_s: ArrayLike, *, vehicles: ArrayLike | None = None, min_gain: float = 0.0
    ) -> list[Reroute]:
        """Find faster routes on times of your own. Stops, permissions, closures and avoided roads are obeyed.

        Args:
            snapshot: The traffic now.
            times_s: Seconds by edge. They also tell when a vehicle would reach a timed closure. A time over 10,000 s
                counts as that, so `math.inf` means "only if there is no other way".
            vehicles: The numbers of the vehicles to search for. By default all that are steerable.
            min_gain: The share of its time that a new route must save, from 0 to 1.

        Returns:
            A `Reroute` for each steerable vehicle that has a faster route.

        Example:
            advice = self.fastest_routes(snapshot, self.network.length_m / self.network.speed_ms, min_gain=0.05)
        """
        return self.__router.fastest(snapshot, times_s, vehicles, min_gain)

    def best_routes(
        self, snapshot: Snapshot, times_s: ArrayLike, k: int, *, vehicles: ArrayLike | None = None
    ) -> dict[int, list[Reroute]]:
        """Find each vehicle's `k` fastest routes without loops, under the same rules as `fastest_routes`.

        Args:
            snapshot: The traffic now.
            times_s: Seconds by edge, as for `fastest_routes`.
            k: How many routes at most, from 1 to 100.
            vehicles: The numbers of the vehicles to search for. By default all that are steerable.

        Returns:
            For each steerable vehicle's number, its routes, fastest first. Its present one may be among them, and is
            the only one if there is no other way. `new_price_s` is the seconds from now to the end of the route's last
            edge, and `old_price_s` the same for the present leg.

        Example:
            choices = self.best_routes(snapshot, times_s, 3).values()
            advice = [routes[self.random.integers(len(routes))] for routes in choices]
        """
        return self.__router.best(snapshot, times_s, k, vehicles)

    def forecast(self, snapshot: Snapshot, trial: Iterable[Reroute] = ()) -> "Prediction":
        """Run the traffic model of `bdrp` ahead from now. Asking changes nothing, and you may ask in any step.

        All forecasts of one step make the same guesses about unknown trips, so they differ by their trials alone.

        Args:
            snapshot: The present step's snapshot.
            trial: Routes to try, as if these drivers took them now. Nobody is advised.

        Returns:
            A `Prediction` of times, queues and costs.

        Raises:
            BdrpError: A trial route cannot be driven.

        Example:
            saved_s = self.forecast(snapshot).total_s - self.forecast(snapshot, advice).total_s
        """
        return self.__foresight.ask(snapshot, trial)

    # These two are for the loop. Their names keep clear of those in users' classes.
    def _bdrp_see(self, snapshot: Snapshot) -> None:
        self.__history.add(snapshot)

    def _bdrp_planner(self) -> "Strategy":
        """The one whose auctions and warnings are recorded."""
        return self

    @cached_property
    def __history(self) -> History:
        return History()

    @cached_property
    def __router(self) -> "OwnRouter":
        from bdrp_sumo.planning.own.router import OwnRouter

        return OwnRouter(self.network)

    @cached_property
    def __foresight(self) -> "Foresight":
        from bdrp_sumo.planning.own.prediction import Foresight

        return Foresight(self.network, self.settings, self.__history, self.__router)


class DistributedStrategy(Strategy):
    """A strategy whose work falls to planning centres that could run side by side. Both facts are of the last step."""

    offers: Records = np.zeros(0, OFFER)
    """The choices in the auctions in which some exit bid."""
    slowest_share: float = 1.0
    """The share of the planning time that the slowest centre and the common work took (Eq. 7)."""

    def findings(self) -> dict[str, Any]:
        """For the run's summary: how good its forecast has been, and the incidents that it has noticed."""
        return {"forecast": None}

    def warnings(self) -> list[str]:
        return []


class PerVehicle:
    """A number that a strategy remembers for each vehicle, by its key."""

    def __init__(self, default: float) -> None:
        self._default, self._values = default, np.zeros(0)

    def __getitem__(self, keys: np.ndarray) -> Floats:
        return self._covering(keys)[keys]

    def __setitem__(self, keys: np.ndarray, values: Floats | float) -> None:
        self._covering(keys)[keys] = values

    def _covering(self, keys: np.ndarray) -> Floats:
        missing = int(keys.max(initial=-1)) + 1 - len(self._values)
        if missing > 0:
            self._values = np.append(self._values, np.full(missing + len(self._values), self._default))
        return self._values


class NewLegs:
    """Tells which tasks are on a leg that has not been seen before: a new vehicle, or one that has passed a stop."""

    def __init__(self) -> None:
        self._target = PerVehicle(-1)

    def among(self, snapshot: Snapshot, tasks: Records) -> Flags:
        return self._target[snapshot.vehicles["key"][tasks["vehicle"]]] != tasks["target"]

    def heard(self, snapshot: Snapshot, tasks: Records) -> None:
        """These are new no longer."""
        if snapshot.vehicles["on_road"].any():  # A fleet that is about to appear has no initial traffic to go by yet.
            self._target[snapshot.vehicles["key"][tasks["vehicle"]]] = tasks["target"]
