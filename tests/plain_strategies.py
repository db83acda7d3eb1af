"""Strategies for the fork of `tiny`, whose advice is known beforehand."""

import os
import signal
import time
from pathlib import Path

import numpy as np
import tiny

from bdrp_sumo import Reroute, Strategy
from bdrp_sumo.model.reroute import BID, OFFER, STAY
from bdrp_sumo.planning.strategy import DistributedStrategy


class LongWay(Strategy):
    """Sends everybody who can still choose the long way."""

    def plan(self, snapshot):
        index = self.network.edge_index
        for row in np.flatnonzero(snapshot.vehicles["steerable"]):
            leg = snapshot.leg(row).tolist()
            if index["in"] in leg and index["ab"] in leg:
                path = leg[: leg.index(index["in"])] + [index[name] for name in tiny.LONG.split()]
                yield Reroute(row, path, 90.0, 70.0, index["ab"])


class Auctioneer(LongWay, DistributedStrategy):
    slowest_share = 0.25

    def plan(self, snapshot):
        advice, index = list(super().plan(snapshot)), self.network.edge_index
        choices = [(STAY, index["ab"], 80, 20, 90, False), (BID, index["ac"], 65, 10, 70, True)]
        rows = [(each.vehicle, index["in"], index["ab"], *choice) for each in advice for choice in choices]
        self.offers = np.array(rows, OFFER)
        return advice


class Raises(LongWay):
    def plan(self, snapshot):
        return {}["no such key"] if snapshot.time_s >= 120 else super().plan(snapshot)


class Crashes(LongWay):
    """Takes the process down, as a fault inside libsumo does."""

    def plan(self, snapshot):
        if snapshot.time_s >= 120:
            os.kill(os.getpid(), signal.SIGSEGV)
        return super().plan(snapshot)


class Lingers(LongWay):
    """Says when it has come to rest, so that a test can interrupt it."""

    def plan(self, snapshot):
        if snapshot.time_s >= 120:
            Path("resting").touch()
            time.sleep(60)
        return super().plan(snapshot)
