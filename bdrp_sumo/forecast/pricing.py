"""Price every turn on a forecast: what one more vehicle would wait there, and what it would cost others.

One forecast is noisy, so earlier prices are mixed into the new ones.
"""

import math
from functools import partial

import numpy as np

from bdrp_sumo.compiled import hot_kernel, kernel
from bdrp_sumo.ctm.layout import Layout
from bdrp_sumo.ctm.state import State
from bdrp_sumo.forecast.forecaster import Forecast
from bdrp_sumo.forecast.parameters import Parameters
from bdrp_sumo.forecast.queues import Tallies, tally
from bdrp_sumo.forecast.waits import TurnTimes, fill_waits
from bdrp_sumo.model.arrays import Floats, Ints, Records, Singles
from bdrp_sumo.model.prices import OTHERS, OWN, SLOPE, Prices, moment_at, moment_s, new_prices
from bdrp_sumo.threads import in_parts


def smooth(group: Ints, last: Prices, prices: Prices, parameters: Parameters) -> None:
    """Waits are hardly mixed for the next seconds, which the new forecast knows much better."""
    passed_s = prices.time_s - last.time_s
    weight = parameters.smoothing ** (passed_s / prices.bin_s)
    in_parts(partial(_mix_table, group, last, prices, weight), len(group))
    at_s = moment_s(np.arange(prices.waits.shape[1]))
    before = np.array([moment_at(each + passed_s) for each in at_s], np.int32)
    weights = (weight * at_s / (at_s + parameters.fresh_s)).astype(np.float32)
    in_parts(partial(_mix_waits, last.waits, prices.waits, before[before < last.waits.shape[1]], weights), len(group))


@hot_kernel
def _mix_waits(old: Singles, new: Singles, before: Ints, weights: Singles, first: int, end: int) -> None:
    for turn in range(first, end):
        for moment in range(len(before)):
            new[turn, moment] += weights[moment] * (old[turn, before[moment]] - new[turn, moment])


@hot_kernel
def _mix_table(group: Ints, last: Prices, prices: Prices, weight: float, first: int, end: int) -> None:
    """The earlier prices are those for the same moments, as their awards left them."""
    passed = (prices.time_s - last.time_s) / prices.bin_s
    shift, part = int(passed), passed % 1.0
    for turn in range(first, end):
        for slot in range(min(prices.table.shape[1], last.table.shape[1] - math.ceil(passed))):
            own_s, others_s, slope_s = 0.0, 0.0, 0.0
            for column in range(slot + shift, slot + math.ceil(passed) + 1):  # A new bin can lie across two old ones.
                old, share = last.table[turn, column], part if column > slot + shift else 1.0 - part
                added_s = old[SLOPE] * last.booked[group[turn], column]
                own_s += share * (prices.floor_s[turn] + old[OWN] + added_s - last.floor_s[turn])
                others_s += share * max(old[OTHERS] + added_s, 0.0)
                slope_s += share * old[SLOPE]
            new = prices.table[turn, slot]
            new[OWN] += weight * (own_s - new[OWN])
            new[OTHERS] += weight * (others_s - new[OTHERS])
            new[SLOPE] += weight * (slope_s - new[SLOPE])


def price(forecast: Forecast, parameters: Parameters, earlier: Prices | None = None) -> Prices:
    """Own time, cost to others and their slope, by turn and time. `earlier` prices carry over, with their awards."""
    network, times, end, now_s = forecast.network, forecast.times, forecast.end, forecast.snapshot.time_s
    turns, priced_s = len(network.turn_to), parameters.priced_share * forecast.horizon_s
    bins = max(int(priced_s / parameters.bin_s), 1)
    drive_s = forecast.drive_s[network.turn_from].astype(np.float32)
    table, waits = np.zeros((turns, bins, 3), np.float32), np.zeros((turns, moment_at(priced_s) + 1), np.float32)
    prices = new_prices(network.lane_group, table, drive_s + times.junction_s, bins, parameters.bin_s, now_s)
    prices = prices._replace(drive_s=drive_s, waits=waits)
    fill_waits(end, times, forecast.drift_s, parameters, waits)
    green = np.maximum(forecast.green, parameters.least_green)
    in_parts(partial(_fill, end, times, green, tally(end, bins, parameters), prices, parameters), turns)
    _count_followers_once(forecast, parameters, table)
    table[:, :, OTHERS] *= 1 + parameters.unguided * _unguided_share(forecast.snapshot.vehicles)
    table[:, :, OTHERS] += blocking_s(forecast, parameters)[:, None]
    if earlier and earlier.time_s < now_s:
        smooth(network.lane_group, earlier, prices, parameters)
    return prices


def _unguided_share(vehicles: Records) -> float:
    """Those who are not connected, or have a choice ahead and take no advice."""
    unguided = ~vehicles["known"] | ~vehicles["steerable"] & (vehicles["first"] < vehicles["last"])
    return np.count_nonzero(unguided) / max(len(vehicles), 1)


def _count_followers_once(forecast: Forecast, parameters: Parameters, table: Singles) -> None:
    """Who follows a vehicle through two queues in a row is one place further back in both, and loses that once."""
    network, flow, edges = forecast.network, forecast.end.turn_count + 0.1, len(forecast.drive_s)
    of_this, of_next = (
        (flow / np.bincount(ends, flow, edges)[ends]).astype(np.float32)
        for ends in (network.turn_from, network.turn_to)
    )
    _less_overlap(network.turn_start, network.turn_to, of_this, of_next, parameters.same_followers, table)


@kernel
def _less_overlap(
    turn_start: Ints, turn_to: Ints, of_this: Singles, of_next: Singles, share: float, table: Singles
) -> None:
    """Each turn carries these shares of the traffic of its two edges."""
    by_edge = np.zeros((len(turn_start) - 1, table.shape[1]), np.float32)
    for edge in range(len(by_edge)):
        for turn in range(turn_start[edge], turn_start[edge + 1]):
            for slot in range(table.shape[1]):
                by_edge[edge, slot] += of_this[turn] * table[turn, slot, OTHERS]
    for turn in range(len(table)):
        for slot in range(table.shape[1]):
            here_s, next_s = of_this[turn] * table[turn, slot, OTHERS], of_next[turn] * by_edge[turn_to[turn], slot]
            table[turn, slot, OTHERS] -= share * min(here_s, next_s)


def blocking_s(forecast: Forecast, parameters: Parameters) -> Singles:
    """By turn: the cost to others of standing in their way while waiting for it.

    That happens on a road so short that its queue stands in a junction, and at a turn that serves nobody.
    """
    network = forecast.network
    gates = forecast.end.roads.gates
    waits = (gates["foe_end"] > gates["foe_start"])[network.link_start[:-1]] | (forecast.green < 1)
    boxed = waits & (network.length_m[network.turn_from] < parameters.box_m)
    edge, turn = network.crossers
    crossing = np.bincount(edge, forecast.end.turn_count[turn], len(network.edge_ids)) / forecast.horizon_s
    now = forecast.snapshot
    held_s = np.maximum(gates["held_s"][network.link_start[:-1]] - now.time_s - parameters.bin_s, 0.0)
    behind = np.bincount(now.vehicles["edge"][now.halted()], minlength=len(crossing)) / network.lane_count
    blocked_s = held_s * np.maximum(behind - 1.0, 0.0)[network.turn_from]
    return (parameters.box_s * boxed * crossing[network.turn_from] + blocked_s).astype(np.float32)


@hot_kernel
def _fill(
    end: State,
    times: TurnTimes,
    green: Floats,
    tallies: Tallies,
    prices: Prices,
    parameters: Parameters,
    first_turn: int,
    end_turn: int,
) -> None:
    """All but the wait at the stop line, which is there already."""
    roads, table, bins, bin_s = end.roads, prices.table, prices.table.shape[1], prices.bin_s
    for turn in range(first_turn, end_turn):
        first, last, to_edge = roads.link_start[turn], roads.link_start[turn + 1], roads.turn_to[turn]
        lanes = last - first
        source = roads.first_source + roads.cells[roads.gates[first].from_lane].edge
        for slot in range(bins):
            caused_s = 0.0
            for link in range(first, last):
                caused_s += tallies.caused_s[roads.gates[link].from_lane, slot] / lanes
            # A queue in the lane already counts those whom it keeps from departing.
            caused_s = max(caused_s, tallies.caused_s[source, slot])
            arrives_s = (slot + 0.5) * bin_s + prices.drive_s[turn]
            wait_s = prices.waits[turn, min(moment_at(arrives_s), prices.waits.shape[1] - 1)]
            at_line = min(int((arrives_s + wait_s) / bin_s - 0.5), bins - 1)
            foes = _foes(roads, tallies, last - 1, at_line) / bin_s / green[turn]
            gap_s = _wait_for_gap_s(min(foes, parameters.most_foes), roads.gates[last - 1].gap_s)
            entering = tallies.entering[to_edge, at_line] + parameters.few_entering
            full_s = tallies.blocked_s[to_edge, at_line] / entering
            service_s = (times.headway_s[turn] + gap_s) / green[turn] / lanes
            busy = min(parameters.idle_busy + (caused_s + parameters.queued_share * wait_s) / parameters.busy_s, 1.0)
            table[turn, slot, OWN] = prices.floor_s[turn] + gap_s + full_s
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
