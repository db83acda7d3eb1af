"""Price every turn on a forecast: what one more vehicle would wait there, and what it would cost others."""

import math

import numpy as np

from bdrp_sumo.compiled import hot_kernel
from bdrp_sumo.ctm.layout import Layout
from bdrp_sumo.ctm.state import State
from bdrp_sumo.forecast.forecaster import Forecast
from bdrp_sumo.forecast.free_flow import TurnTimes, usual_speed_ms
from bdrp_sumo.forecast.parameters import Parameters
from bdrp_sumo.forecast.queues import Tallies, tally
from bdrp_sumo.model.arrays import Floats, Ints, Singles
from bdrp_sumo.model.prices import OTHERS, OWN, SLOPE, Prices, new_prices


def price(forecast: Forecast, parameters: Parameters, earlier: Prices | None = None) -> Prices:
    """Own time, cost to others and their slope, by turn and time. `earlier` prices carry over, with their awards."""
    network, times, end, now_s = forecast.network, forecast.times, forecast.end, forecast.snapshot.time_s
    bins = max(int(parameters.priced_share * forecast.horizon_s / parameters.bin_s), 1)
    drive_s = network.length_m / usual_speed_ms(network.edge_speeds(forecast.snapshot.lane_speed_ms))
    table = np.zeros((len(network.turn_to), bins, 3), np.float32)
    _fill(end, times, drive_s, tally(end, bins, parameters), table, parameters)
    _charge_for_blocking(forecast, parameters, table)
    floor_s = drive_s[network.turn_from] + times.junction_s + times.red_s
    prices = new_prices(network.lane_group, table, floor_s, bins, parameters.bin_s, now_s)
    earlier = earlier or prices
    passed = (now_s - earlier.time_s) / prices.bin_s
    _smooth(network.lane_group, earlier, prices, passed, parameters.smoothing**passed if passed else 0.0)
    return prices


def _charge_for_blocking(forecast: Forecast, parameters: Parameters, table: Singles) -> None:
    network, gates = forecast.network, forecast.end.roads.gates
    waits = (gates["foe_end"] > gates["foe_start"])[network.link_start[:-1]] | (forecast.times.green < 1)
    boxed = np.flatnonzero(waits & (network.length_m[network.turn_from] < parameters.box_m))
    crossing = np.bincount(network.edge_to[network.turn_from], forecast.end.turn_count, len(network.node_ids))
    in_the_way = parameters.box_flow + crossing[network.edge_from[network.turn_from[boxed]]] / forecast.horizon_s
    table[boxed, :, OTHERS] += (parameters.box_s * in_the_way[:, None]).astype(np.float32)


@hot_kernel
def _fill(
    end: State, times: TurnTimes, drive_s: Floats, tallies: Tallies, table: Singles, parameters: Parameters
) -> None:
    roads, bins, bin_s = end.roads, table.shape[1], parameters.bin_s
    for edge in range(len(drive_s)):
        for turn in range(roads.turn_start[edge], roads.turn_start[edge + 1]):
            first, last, to_edge = roads.link_start[turn], roads.link_start[turn + 1], roads.turn_to[turn]
            lanes, gate = last - first, roads.gates[last - 1]
            for slot in range(bins):
                clear_s, caused_s = 0.0, 0.0
                for link in range(first, last):
                    clear_s += tallies.clear_s[roads.gates[link].from_lane, slot] / lanes
                    caused_s += tallies.caused_s[roads.gates[link].from_lane, slot] / lanes
                at_line = min(slot + int(max(clear_s, drive_s[edge]) / bin_s), bins - 1)
                foes = _foes(roads, tallies, last - 1, at_line) / bin_s / times.green[turn]
                gap_s = _wait_for_gap_s(min(foes, parameters.most_foes), gate.gap_s)
                full_s = tallies.blocked_s[to_edge, at_line] / (
                    tallies.entering[to_edge, at_line] + parameters.few_entering
                )
                queue_s = clear_s + times.headway_s[turn] - drive_s[edge] if clear_s > drive_s[edge] else 0.0
                held_s = gate.held_s - end.clock[0].begin_s - (slot + 0.5) * bin_s - drive_s[edge]
                wait_s = max(queue_s, times.red_s[turn], held_s) + gap_s + full_s
                service_s = (times.headway_s[turn] + gap_s) / times.green[turn] / lanes
                busy = min(parameters.idle_busy + (caused_s + queue_s) / parameters.busy_s, 1.0)
                table[turn, slot, OWN] = drive_s[edge] + times.junction_s[turn] + wait_s
                table[turn, slot, OTHERS] = caused_s
                table[turn, slot, SLOPE] = parameters.ledger * service_s * busy


@hot_kernel
def _foes(roads: Layout, tallies: Tallies, link: int, slot: int) -> float:
    """Vehicles in one bin in the streams that a link gives way to."""
    vehicles = 0.0
    for foe in range(roads.gates[link].foe_start, roads.gates[link].foe_end):
        turn = roads.gates[roads.foes[foe]].turn
        vehicles += tallies.served[turn, slot] / (roads.link_start[turn + 1] - roads.link_start[turn])
    return vehicles


@hot_kernel
def _wait_for_gap_s(rate: float, gap_s: float) -> float:
    """Adams' mean wait for a gap in a random stream of this many vehicles a second."""
    return math.expm1(rate * gap_s) / rate - gap_s if rate > 1e-3 else 0.0


@hot_kernel
def _smooth(group: Ints, last: Prices, prices: Prices, passed: float, weight: float) -> None:
    """Mix in the prices of `passed` bins ago for the same moments, as their awards left them. One forecast is noisy."""
    shift, part = int(passed), passed % 1.0
    for turn in range(len(prices.table)):
        for slot in range(prices.table.shape[1] - math.ceil(passed)):
            own_s, others_s, slope_s = 0.0, 0.0, 0.0
            for column in range(slot + shift, slot + math.ceil(passed) + 1):  # A new bin can lie across two old ones.
                old, share = last.table[turn, column], part if column > slot + shift else 1.0 - part
                added_s = old[SLOPE] * last.booked[group[turn], column]
                own_s += share * (prices.floor_s[turn] + max(old[OWN] + added_s - last.floor_s[turn], 0.0))
                others_s += share * max(old[OTHERS] + added_s, 0.0)
                slope_s += share * old[SLOPE]
            new = prices.table[turn, slot]
            new[OWN] += weight * (own_s - new[OWN])
            new[OTHERS] += weight * (others_s - new[OTHERS])
            new[SLOPE] += weight * (slope_s - new[SLOPE])
