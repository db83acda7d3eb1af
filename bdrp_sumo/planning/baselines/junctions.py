"""What signals and giving way cost on average."""

import numpy as np

from bdrp_sumo.model.arrays import Floats
from bdrp_sumo.model.network import Network

GIVE_WAY_SHARE = 0.5
"""The share of a lane's flow that a turn which gives way is taken to have."""


def right_of_way(network: Network) -> tuple[Floats, Floats]:
    """The share of the time in which each link flows, and the mean wait of a lone vehicle at red for each turn."""
    links = network.links
    share, red_s = np.where(links["minor"], GIVE_WAY_SHARE, 1.0), np.zeros(len(links))
    for link in np.flatnonzero(links["signal"] >= 0):
        signal, index = network.signals[links["signal"][link]], links["signal_index"][link]
        letters = np.array([state[index : index + 1] for state in signal.states])
        cycle_s, durations_s = max(sum(signal.durations_s), 1.0), np.array(signal.durations_s)
        free_s, yielding_s = (durations_s[np.isin(letters, list(kind))].sum() for kind in ("GO", "gos"))
        share[link] = max((free_s + GIVE_WAY_SHARE * yielding_s) / cycle_s, 0.01)
        red_s[link] = (cycle_s - free_s - yielding_s) ** 2 / (2.0 * cycle_s)
    return share, np.minimum.reduceat(red_s, network.link_start[:-1])
