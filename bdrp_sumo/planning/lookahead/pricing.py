"""Price every turn on a forecast: what one more vehicle would wait there, and what it would cost others."""

import math

import numpy as np

from bdrp_sumo.compiled import hot_kernel
from bdrp_sumo.model.arrays import Floats
from bdrp_sumo.model.network import Network
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.model.snapshot import Snapshot
from bdrp_sumo.planning.graph import Graph
from bdrp_sumo.planning.lookahead.free_flow import TurnTimes, turn_times, usual_speed_ms
from bdrp_sumo.planning.lookahead.mechanisms import Mechanisms
from bdrp_sumo.planning.lookahead.queues import Tallies, tally
from bdrp_sumo.planning.prices import BIN_S, OTHERS, OWN, SLOPE, Prices, Singles, new_prices
from bdrp_sumo.traffic.layout import Layout
from bdrp_sumo.traffic.state import State

BOX_M = 20.0
"""A few vehicles that wait on a road shorter than this reach into the junction before it, which can lock it."""
BOX_FLOW = 0.1
"""Vehicles a second that any such junction counts as having, on top of those in the forecast."""
PRICED_SHARE = 0.8
"""Of the horizon. The rest lets those who enter in the last bin leave."""


class ForecastPricing:
    def __init__(self, network: Network, settings: Settings, mechanisms: Mechanisms, layout: Layout) -> None:
        self._network, self._settings, self._mechanisms = network, settings, mechanisms
        self._times = turn_times(network, layout)
        self._bins = max(int(PRICED_SHARE * settings.horizon_s / BIN_S), 1)
        gives_way = (layout.gates["foe_end"] > layout.gates["foe_start"])[network.link_start[:-1]]
        self._boxed = np.flatnonzero(
            (gives_way | (self._times.green < 1)) & (network.length_m[network.turn_from] < BOX_M)
        )
        self._last: tuple[float, Prices] | None = None

    def prices(self, graph: Graph, snapshot: Snapshot, end: State) -> Prices:
        """The awards that are booked in these prices carry over into the next step's."""
        network, times, mechanisms = self._network, self._times, self._mechanisms
        drive_s = network.length_m / usual_speed_ms(network.edge_speeds(snapshot.lane_speed_ms))
        table = np.zeros((len(network.turn_to), self._bins, 3), np.float32)
        _fill(end, times, drive_s, tally(end, self._bins, mechanisms), table, mechanisms)
        crossing = np.bincount(network.edge_to[network.turn_from], end.turn_count, len(network.node_ids))
        in_the_way = BOX_FLOW + crossing[network.edge_from[network.turn_from[self._boxed]]] / self._settings.horizon_s
        table[self._boxed, :, OTHERS] += (mechanisms.box_s * in_the_way[:, None]).astype(np.float32)
        prices = new_prices(graph, table, drive_s[network.turn_from] + times.junction_s + times.red_s, self._bins)
        last_s, last = self._last or (snapshot.time_s, prices)
        passed = (snapshot.time_s - last_s) / BIN_S
        _smooth(graph, last, prices, round(passed), mechanisms.smoothing**passed if passed else 0.0)
        self._last = snapshot.time_s, prices
        return prices


@hot_kernel
def _fill(
    end: State, times: TurnTimes, drive_s: Floats, tallies: Tallies, table: Singles, mechanisms: Mechanisms
) -> None:
    roads, bins = end.roads, table.shape[1]
    for edge in range(len(drive_s)):
        for turn in range(roads.turn_start[edge], roads.turn_start[edge + 1]):
            first, last, to_edge = roads.link_start[turn], roads.link_start[turn + 1], roads.turn_to[turn]
            lanes, gate = last - first, roads.gates[last - 1]
            for slot in range(bins):
                clear_s, caused_s = 0.0, 0.0
                for link in range(first, last):
                    clear_s += tallies.clear_s[roads.gates[link].from_lane, slot] / lanes
                    caused_s += tallies.caused_s[roads.gates[link].from_lane, slot] / lanes
                at_line = min(slot + int(max(clear_s, drive_s[edge]) / BIN_S), bins - 1)
                gap_s = _wait_for_gap_s(_foes(roads, tallies, last - 1, at_line) / times.green[turn], gate.gap_s)
                full_s = tallies.blocked_s[to_edge, at_line] / (tallies.entering[to_edge, at_line] + 0.3)
                queue_s = clear_s + times.headway_s[turn] - drive_s[edge] if clear_s > drive_s[edge] else 0.0
                held_s = gate.held_s - end.clock[0].begin_s - (slot + 0.5) * BIN_S - drive_s[edge]
                wait_s = max(queue_s, times.red_s[turn], held_s) + gap_s + full_s
                service_s = (times.headway_s[turn] + gap_s) / times.green[turn] / lanes
                busy = min(0.2 + (caused_s + queue_s) / 60.0, 1.0)  # The chance that one more vehicle joins a queue.
                table[turn, slot, OWN] = drive_s[edge] + times.junction_s[turn] + wait_s
                table[turn, slot, OTHERS] = caused_s
                table[turn, slot, SLOPE] = mechanisms.ledger * service_s * busy


@hot_kernel
def _foes(roads: Layout, tallies: Tallies, link: int, slot: int) -> float:
    """Vehicles a second in the streams that a link gives way to."""
    vehicles = 0.0
    for foe in range(roads.gates[link].foe_start, roads.gates[link].foe_end):
        turn = roads.gates[roads.foes[foe]].turn
        vehicles += tallies.served[turn, slot] / (roads.link_start[turn + 1] - roads.link_start[turn])
    return vehicles / BIN_S


@hot_kernel
def _wait_for_gap_s(rate: float, gap_s: float) -> float:
    """Adams' mean wait for a gap in a random stream of this many vehicles a second."""
    rate = min(rate, 0.7)
    return math.expm1(rate * gap_s) / rate - gap_s if rate > 1e-3 else 0.0


@hot_kernel
def _smooth(graph: Graph, last: Prices, prices: Prices, shift: int, weight: float) -> None:
    """Mix in the last step's prices for the same moments, as its awards left them. One forecast is noisy."""
    for turn in range(len(prices.table)):
        for slot in range(prices.table.shape[1] - shift):
            old, new = last.table[turn, slot + shift], prices.table[turn, slot]
            added_s = old[SLOPE] * last.booked[graph.turns[turn].group, slot + shift]
            wait_s = max(old[OWN] + added_s - last.floor_s[turn], 0.0)
            new[OWN] += weight * (prices.floor_s[turn] + wait_s - new[OWN])
            new[OTHERS] += weight * (max(old[OTHERS] + added_s, 0.0) - new[OTHERS])
            new[SLOPE] += weight * (old[SLOPE] - new[SLOPE])
