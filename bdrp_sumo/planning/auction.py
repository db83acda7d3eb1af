"""One tenderer's auction (Algorithm 1): announce, bid, award, execute."""

import math
from typing import NamedTuple

import numpy as np

from bdrp_sumo.compiled import hot_kernel, kernel
from bdrp_sumo.model.arrays import Floats, Ints, Longs, Records
from bdrp_sumo.model.prices import Prices, price_of
from bdrp_sumo.model.reroute import BID, SELF_ROUTE, STAY
from bdrp_sumo.planning.graph import Graph
from bdrp_sumo.planning.paths import SLIGHT_S, WORK, Query, Search, book, cheapest_path, path_cost, path_surcharge_s
from bdrp_sumo.planning.pls import MOST_VEHICLES, Pls, award
from bdrp_sumo.planning.tasks import query_of, start_of

CHOICE = np.dtype(
    [
        ("task", "i4"),
        ("kind", "i4"),
        ("exit", "i4"),
        ("begin", "i4"),  # Its path is AuctionLog.edges[begin:end].
        ("end", "i4"),
        ("own_s", "f8"),
        ("others_s", "f8"),
        ("surcharge_s", "f8"),
        ("gain_s", "f8"),  # Over the price of staying, less the least gain.
        ("won", "?"),
    ],
    align=True,
)
EDGES, CHOICES, BUNDLES = 0, 1, 2


class Rules(NamedTuple):
    omega: float
    min_gain: float  # Staying is a bid too, made cheaper by the larger of these two.
    min_gain_s: float
    self_route: bool  # As published: the congested exit does not bid, and those whom nobody wins route themselves.
    most_vehicles: int  # In one auction.
    pls: Pls
    last_work: int  # No auction opens once the search has counted this much work.
    one_bid: bool = False  # Whether only the exit with the cheapest route bids for a vehicle, to save work.


class Market(NamedTuple):
    graph: Graph
    prices: Prices
    search: Search
    rules: Rules
    route_edges: Ints
    room: Floats  # By edge: how many more vehicles it can take as an exit.


class AuctionLog(NamedTuple):
    """The record of a step's auctions."""

    edges: Ints
    choices: Records
    bundles: Records
    used: Longs  # How many EDGES, CHOICES and BUNDLES are filled.


@kernel
def hold_auctions(market: Market, tasks: Records, first: int, log: AuctionLog) -> int:
    """Go through tasks that are sorted by tenderer. Returns where it stopped, which is early if the log fills."""
    graph, used = market.graph, log.used
    while first < len(tasks):
        if market.search.counters[WORK] >= market.rules.last_work:
            return len(tasks)
        tenderer, last = tasks[first].tenderer, first + 1
        while last < len(tasks) and tasks[last].tenderer == tenderer and last - first < market.rules.most_vehicles:
            last += 1
        exits = min(graph.turn_start[tenderer + 1] - graph.turn_start[tenderer], MOST_VEHICLES)
        choices = (last - first) * (exits + 2)
        if (
            used[EDGES] + (choices + 1) * len(market.room) > len(log.edges)
            or used[CHOICES] + choices > len(log.choices)
            or used[BUNDLES] + 2 * choices > len(log.bundles)
        ):
            break
        work = market.search.counters[WORK]
        moves = _auction(market, tasks, first, last, exits, log)
        tasks[first].work = market.search.counters[WORK] - work + moves + last - first
        first = last
    return first


@kernel
def _auction(market: Market, tasks: Records, first: int, last: int, exits: int, log: AuctionLog) -> int:
    # By vehicle: the choice that each exit offers it (or -1), and in the last column its choice to stay.
    offers = np.full((last - first, exits + 1), -1, np.int32)
    for member in range(last - first):
        _collect_offers(market, tasks, first, member, offers, log)
    first_bundle = log.used[BUNDLES]
    for bidder in range(exits):
        _bundle(market, tasks, first, offers, bidder, log)
    bundles = log.bundles[first_bundle : log.used[BUNDLES]]
    moves = award(bundles, market.rules.pls)
    for bundle in bundles:
        for member in range(last - first):
            if bundle.won and bundle.members >> member & 1:
                _execute(market, tasks, offers[member, exits], offers[member, bundle.bidder], log)
    if market.rules.self_route:
        for member in range(last - first):
            if log.choices[offers[member, exits]].won:
                _route_itself(market, tasks, offers[member, exits], log)
    return moves


@hot_kernel
def _record(market: Market, tasks: Records, task: int, kind: int, begin: int, end: int, log: AuctionLog) -> int:
    """Price a path for a task, and enter it as a choice."""
    path = market.route_edges[begin:end] if kind == STAY else log.edges[begin:end]
    choice = log.choices[log.used[CHOICES]]
    choice.task, choice.kind, choice.exit, choice.begin, choice.end = task, kind, path[1], begin, end
    choice.own_s, choice.others_s = path_cost(market.graph, market.prices, path, start_of(tasks, task))
    choice.surcharge_s = path_surcharge_s(market.graph, market.prices, path)
    choice.gain_s, choice.won = 0.0, kind == STAY
    log.used[CHOICES] += 1
    return log.used[CHOICES] - 1


@hot_kernel
def _find(market: Market, query: Query, log: AuctionLog) -> tuple[int, int]:
    begin = log.used[EDGES]
    log.used[EDGES] += cheapest_path(market.graph, market.prices, market.search, query, log.edges[begin:])
    return begin, log.used[EDGES]


@hot_kernel
def _collect_offers(market: Market, tasks: Records, first: int, member: int, offers: Ints, log: AuctionLog) -> None:
    """Announce one vehicle. Each exit offers its cheapest route, if that beats staying."""
    rules, graph, index, exits = market.rules, market.graph, first + member, offers.shape[1] - 1
    task = tasks[index]
    offers[member, exits] = _record(market, tasks, index, STAY, task.begin, task.end, log)
    stay = log.choices[offers[member, exits]]
    stay_s = price_of(stay.own_s, stay.others_s, rules.omega)
    limit_s = stay_s + stay.surcharge_s - max(rules.min_gain * stay_s, rules.min_gain_s, SLIGHT_S)
    like_last = member > 0 and _same_leg(market, tasks, index - 1, index)
    best_begin, best_end = 0, 0
    if not like_last:  # One search mostly shows that no exit can do better.
        query = query_of(tasks, index, rules.omega, -1, limit_s)
        best_begin, best_end = _find(market, query, log)
        if best_begin == best_end:
            return
    for bidder in range(exits):
        exit_edge = graph.turns[graph.turn_start[task.tenderer] + bidder].to
        begin, end = best_begin, best_end
        if rules.self_route and exit_edge == task.congested_edge:
            continue
        if like_last:
            if offers[member - 1, bidder] < 0:
                continue
            same = log.choices[offers[member - 1, bidder]]
            begin, end = same.begin, same.end
        elif log.edges[best_begin + 1] != exit_edge:
            if rules.one_bid:
                continue
            query = query_of(tasks, index, rules.omega, exit_edge, limit_s)
            begin, end = _find(market, query, log)
        if begin < end:
            offers[member, bidder] = _record(market, tasks, index, BID, begin, end, log)
            offer = log.choices[offers[member, bidder]]
            offer.gain_s = price_of(limit_s - offer.own_s, -offer.others_s, rules.omega) - offer.surcharge_s
            if offer.own_s - stay.own_s > task.spare_s:
                offer.gain_s = -math.inf


@hot_kernel
def _same_leg(market: Market, tasks: Records, one: int, other: int) -> bool:
    """Whether two vehicles are alike enough to share searches."""
    a, b = tasks[one], tasks[other]
    if a.kind != b.kind or a.vclass != b.vclass or a.end - a.begin != b.end - b.begin or a.wave != b.wave:
        return False
    for step in range(a.end - a.begin - 1, 0, -1):
        if market.route_edges[a.begin + step] != market.route_edges[b.begin + step]:
            return False
    return True


@kernel
def _bundle(market: Market, tasks: Records, first: int, offers: Ints, bidder: int, log: AuctionLog) -> None:
    """An exit bids for its best vehicle, its best two, and so on, at prices that rise as they fill the ledger.

    It ranks vehicles once by their gain, and once by what they would lose by going to another exit.
    """
    choices, exits = log.choices, offers.shape[1] - 1
    gain_s, regret_s = np.zeros(len(offers)), np.zeros(len(offers))
    for member in range(len(offers)):
        for rival in range(exits):
            if offers[member, rival] >= 0 and rival == bidder:
                gain_s[member] = choices[offers[member, rival]].gain_s
            elif offers[member, rival] >= 0:
                regret_s[member] = max(regret_s[member], choices[offers[member, rival]].gain_s)
    contested = False
    for member in range(len(offers)):
        contested |= gain_s[member] > 0.0 and regret_s[member] > 0.0
        # Among equals, exits start from different ends, so that their bundles can win together.
        regret_s[member] = gain_s[member] - regret_s[member] + (1e3 if member % exits == bidder else 0.0)
    order = np.empty(len(offers), np.int32)
    for ranking in range(1 + contested):
        rank, count = regret_s if ranking else gain_s, 0
        for member in range(len(offers)):
            if gain_s[member] > 0.0:
                place = count
                while place > 0 and rank[order[place - 1]] < rank[member]:
                    order[place], place = order[place - 1], place - 1
                order[place], count = member, count + 1
        _bid_in_order(market, tasks, first, offers, bidder, order[:count], log)


@hot_kernel
def _bid_in_order(
    market: Market, tasks: Records, first: int, offers: Ints, bidder: int, order: Ints, log: AuctionLog
) -> None:
    omega, members, net_s, entering = market.rules.omega, 0, 0.0, 0
    for member in order:
        stay, offer = log.choices[offers[member, -1]], log.choices[offers[member, bidder]]
        if offer.exit != stay.exit and entering + 1 > market.room[offer.exit]:
            continue
        start = start_of(tasks, offer.task)
        new = path_cost(market.graph, market.prices, log.edges[offer.begin : offer.end], start)
        old = path_cost(market.graph, market.prices, market.route_edges[stay.begin : stay.end], start)
        rise_s = price_of(new[0] - offer.own_s, new[1] - offer.others_s, omega)
        relief_s = price_of(stay.own_s - old[0], stay.others_s - old[1], omega)
        if offer.gain_s - rise_s - relief_s <= 0.0:
            continue
        _move(market, tasks, offers[member, -1], offers[member, bidder], 1.0, log)
        members, net_s = members | 1 << member, net_s - offer.gain_s + rise_s + relief_s
        entering += offer.exit != stay.exit
        bundle = log.bundles[log.used[BUNDLES]]
        bundle.auction, bundle.bidder, bundle.members, bundle.net_s = first, bidder, members, net_s
        log.used[BUNDLES] += 1
    for member in order:
        if members >> member & 1:
            _move(market, tasks, offers[member, -1], offers[member, bidder], -1.0, log)


@hot_kernel
def _move(market: Market, tasks: Records, staying: int, leaving: int, vehicles: float, log: AuctionLog) -> None:
    stay, offer = log.choices[staying], log.choices[leaving]
    start = start_of(tasks, stay.task)
    book(market.graph, market.prices, market.route_edges[stay.begin : stay.end], start, -vehicles)
    book(market.graph, market.prices, log.edges[offer.begin : offer.end], start, vehicles)


@hot_kernel
def _execute(market: Market, tasks: Records, staying: int, leaving: int, log: AuctionLog) -> None:
    stay, offer = log.choices[staying], log.choices[leaving]
    stay.won, offer.won = False, True
    market.room[offer.exit] -= offer.exit != stay.exit
    _move(market, tasks, staying, leaving, 1.0, log)


@hot_kernel
def _route_itself(market: Market, tasks: Records, staying: int, log: AuctionLog) -> None:
    """A vehicle that nobody won takes the route that is fastest for itself."""
    stay = log.choices[staying]
    start = start_of(tasks, stay.task)
    own_s, _ = path_cost(market.graph, market.prices, market.route_edges[stay.begin : stay.end], start)
    begin, end = _find(market, query_of(tasks, stay.task, 0.0, -1, own_s - SLIGHT_S), log)
    if begin < end:
        _execute(market, tasks, staying, _record(market, tasks, stay.task, SELF_ROUTE, begin, end, log), log)
