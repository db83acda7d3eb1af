"""What both forms of BDRP share: the planning centres hold their auctions, and the awards become advice."""

from collections.abc import Iterable

import numpy as np

from bdrp_sumo.cache import work_clock
from bdrp_sumo.model.arrays import Floats, Records
from bdrp_sumo.model.network import Network
from bdrp_sumo.model.prices import price_of
from bdrp_sumo.model.reroute import OFFER, STAY, Reroute
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.model.snapshot import Snapshot
from bdrp_sumo.planning.auction import BUNDLES, CHOICE, CHOICES, AuctionLog, Market, Rules, hold_auctions
from bdrp_sumo.planning.graph import GraphMaker
from bdrp_sumo.planning.paths import WORK, Landmarks
from bdrp_sumo.planning.pls import BUNDLE, MOST_VEHICLES, Pls
from bdrp_sumo.planning.strategy import DistributedStrategy, NewLegs, PerVehicle


class AuctionStrategy(DistributedStrategy):
    """A subclass prices the roads, picks the affected vehicles, and calls `auction`."""

    def __init__(self, network: Network, settings: Settings) -> None:
        super().__init__(network, settings)
        self.roads, self.landmarks, self.new_legs = GraphMaker(network), Landmarks(network), NewLegs()
        self.bundles: Records = np.zeros(0, BUNDLE)
        """Every bundle bid of the last step."""
        self.heard, self.work = np.zeros(0, np.int64), 0
        """The keys of the vehicles that were announced in it, and how many edges their searches settled."""
        self._pls = Pls(
            settings.pls_rho, settings.pls_sigma_s, settings.pls_patience, self.random.integers(1, 2**31, 1)
        )
        self._given_s, self._trip_s = PerVehicle(0.0), PerVehicle(np.nan)
        self._side_by_side_s = 0.0
        self._edges_room = 1 << 20

    def rules(self, min_gain: float, min_gain_s: float, *, self_route: bool, last_work: int = 2**62) -> Rules:
        most = MOST_VEHICLES if self.settings.auction else 1
        return Rules(self.settings.omega, min_gain, min_gain_s, self_route, most, self._pls, last_work)

    def plan(self, snapshot: Snapshot) -> Iterable[Reroute]:
        began_s = work_clock.now_s()
        self.offers, self.bundles, self._side_by_side_s = np.zeros(0, OFFER), np.zeros(0, BUNDLE), 0.0
        advice = self.replan(snapshot)
        self.slowest_share = 1.0 - self._side_by_side_s / (work_clock.now_s() - began_s)
        return advice

    def replan(self, snapshot: Snapshot) -> list[Reroute]:
        raise NotImplementedError

    def auction(self, market: Market, snapshot: Snapshot, tasks: Records, trip_s: Floats) -> list[Reroute]:
        """Let every centre auction its tasks, tier by tier in a random order. `trip_s` is each task's time to go."""
        keys = snapshot.vehicles["key"][tasks["vehicle"]]
        if self.settings.max_detour is not None:
            self._trip_s[keys] = np.where(np.isnan(self._trip_s[keys]), trip_s, self._trip_s[keys])
            tasks["spare_s"] = np.maximum(self.settings.max_detour * self._trip_s[keys] - self._given_s[keys], 0.0)
        centre = self.network.edge_to[tasks["tenderer"]]
        turn = self.random.permutation(len(self.network.node_ids))[centre]
        tasks["wave"] = tasks["time_s"] // market.prices.bin_s * 3 + np.minimum(tasks["share"] * 3 // 1, 2)
        alike = (tasks["wave"], tasks["end"] - tasks["begin"], tasks["vclass"], tasks["target"])
        order = np.lexsort((*alike, tasks["tenderer"], turn, tasks["tier"]))
        tasks, keys, centre = tasks[order], keys[order], centre[order]

        began_s, work_before = work_clock.now_s(), int(market.search.counters[WORK])
        log = self._hold(market, tasks)
        self.work = int(market.search.counters[WORK]) - work_before
        if len(tasks):  # Eq. 7: all but the busiest centre's share of this time could pass side by side.
            work = np.bincount(centre, tasks["work"])
            self._side_by_side_s += (work_clock.now_s() - began_s) * (1.0 - work.max() / work.sum())

        choices = log.choices[: log.used[CHOICES]]
        self.bundles = log.bundles[: log.used[BUNDLES]]
        price_s = price_of(choices["own_s"], choices["others_s"], self.settings.omega) + choices["surcharge_s"]
        self._keep_offers(tasks, choices, price_s)
        stays = np.flatnonzero(choices["kind"] == STAY)
        announced = choices["task"][stays]
        self.heard = keys[announced]
        self.new_legs.heard(snapshot, tasks[announced])
        won = np.flatnonzero(choices["won"] & (choices["kind"] != STAY))
        task = choices["task"][won]
        self._given_s[keys[task]] += np.maximum(choices["own_s"][won] - choices["own_s"][stays[task]], 0.0)
        columns = tasks["vehicle"][task], price_s[stays[task]], price_s[won], tasks["congested_edge"][task]
        paths = (log.edges[begin:end].copy() for begin, end in choices[["begin", "end"]][won].tolist())
        rows = zip(paths, *(column.tolist() for column in columns), strict=True)
        return [Reroute(vehicle, path, *rest) for path, vehicle, *rest in rows]

    def _hold(self, market: Market, tasks: Records) -> AuctionLog:
        choices = int((np.diff(self.network.turn_start)[tasks["tenderer"]] + 2).sum())
        room = np.empty(self._edges_room, np.int32), np.empty(choices, CHOICE), np.empty(2 * choices, BUNDLE)
        log = AuctionLog(*room, np.zeros(3, np.int64))
        done = hold_auctions(market, tasks, 0, log)
        while done < len(tasks):
            self._edges_room *= 2
            log = log._replace(edges=np.concatenate((log.edges, np.empty_like(log.edges))))
            done = hold_auctions(market, tasks, done, log)
        return log

    def _keep_offers(self, tasks: Records, choices: Records, price_s: Floats) -> None:
        kept = np.flatnonzero(np.bincount(choices["task"])[choices["task"]] > 1)
        kept = kept[np.argsort(choices["task"][kept], kind="stable")]
        offers = np.zeros(len(kept), OFFER)
        for name in ("vehicle", "tenderer", "congested_edge"):
            offers[name] = tasks[name][choices["task"][kept]]
        for name in ("kind", "exit", "own_s", "others_s", "won"):
            offers[name] = choices[name][kept]
        offers["price_s"] = price_s[kept]
        self.offers = offers
