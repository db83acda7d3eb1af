"""Fit a demand to traffic counts with SUMO's routeSampler, which says how often each route is to be driven.

A vehicle counts in the period in which it departs. Trips that pass no counted road are left as they are.
"""

import logging
import math
import tempfile
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from pathlib import Path

import numpy as np

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.sumo_programs import run_script
from bdrp_sumo.inputs.xml import read_elements
from bdrp_sumo.model.network import Network
from bdrp_sumo.results.counts import GOOD_GEH, TrafficCount, fit_in_words, geh
from bdrp_sumo.scenarios.demand.tables import some
from bdrp_sumo.scenarios.demand.times import as_clock
from bdrp_sumo.scenarios.scenario_files import MOST_MADE, Vehicle

_FROM_THE_TRIPS = ("--weighted", "--init-input.remove-overflow")
_AFRESH = ("--optimize", "2")
"""routeSampler's options. The first only takes out and adds what it must. The second meets more counts."""
_SHOWN = 3

_Route = tuple[int, ...]
_Period = tuple[float, float]

_log = logging.getLogger("bdrp_sumo.scenarios")


class CountFitter:
    """`whole_s` is the period of counts that have none."""

    def __init__(self, counts: Sequence[TrafficCount], network: Network, whole_s: _Period, seed: int) -> None:
        self._counts = counts
        self._edges = np.array([network.edge_index[count.edge] for count in counts])
        self._counted = np.array([count.vehicles for count in counts])
        self._begin_s, self._end_s = np.array([count.period_s or whole_s for count in counts]).T
        self._seed = seed
        self._random = np.random.RandomState(seed)
        if self._counted.sum() > MOST_MADE:
            raise BdrpError(f"The counts add up to over {MOST_MADE:,} vehicles, the most that a scenario may have.")

    def draw(self, pool: Sequence[Vehicle]) -> list[Vehicle]:
        """Trips out of a pool, as many as the counts need, spread over each period."""
        by_route = _by_route(pool)
        vehicles = []
        for period, wanted in self._periods():
            for route, uses in self._sample(by_route, wanted, period, [_AFRESH]).items():
                vehicles += self._copies(by_route[route], self._random.uniform(*period, uses).tolist())
        return _numbered(vehicles)

    def adjust(self, trips: Sequence[Vehicle]) -> list[Vehicle]:
        """The trips with some taken out, and others driven more often. Those keep their ids, and their type's share."""
        in_no_period = {vehicle.id: vehicle for vehicle in trips}
        vehicles = []
        for period, wanted in self._periods():
            departing = [vehicle for vehicle in trips if period[0] <= vehicle.depart_s < period[1]]
            departures_s = np.array([in_no_period.pop(vehicle.id).depart_s for vehicle in departing])
            by_route = _by_route(departing)
            for route, uses in self._sample(by_route, wanted, period, [_FROM_THE_TRIPS, _AFRESH]).items():
                alike = by_route.pop(route)
                vehicles += [alike[at] for at in self._random.permutation(len(alike))[:uses]]
                vehicles += self._copies(alike, self._random.choice(departures_s, max(uses - len(alike), 0)).tolist())
            vehicles += [vehicle for alike in by_route.values() for vehicle in alike]
        if len(in_no_period) == len(trips):
            first, counted = as_clock(trips[0].depart_s), as_clock(self._begin_s.min())
            raise BdrpError(
                f"No trip departs in a period of the counts. The trips begin at {first}, and the counts at {counted}."
            )
        return _numbered([*vehicles, *in_no_period.values()], taken={vehicle.id for vehicle in trips})

    def outcome(self, vehicles: Sequence[Vehicle], when: str) -> str:
        """How well the routes meet the counts."""
        departures_s = defaultdict(list)
        counted_edges = set(self._edges.tolist())
        for vehicle in vehicles:
            for edge in counted_edges.intersection(vehicle.route.tolist()):
                departures_s[edge].append(vehicle.depart_s)
        periods = zip(self._edges.tolist(), self._begin_s, self._end_s, strict=True)
        passing = np.array([np.diff(np.searchsorted(departures_s[edge], period))[0] for edge, *period in periods])
        gehs = geh(self._counted, passing, self._end_s - self._begin_s)
        missed = [
            f"{self._counts[row].edge} has {passing[row]:,} for a count of {self._counted[row]:,.0f}"
            for row in np.argsort(-gehs)[:_SHOWN]
            if gehs[row] >= GOOD_GEH
        ]
        return f"{when}, {fit_in_words(gehs)}" + (f" Furthest off: {some(missed)}." if missed else "")

    def _periods(self) -> Iterator[tuple[_Period, dict[int, int]]]:
        """The stretches of time within which no count begins or ends, each with the vehicles wanted on each edge."""
        periods = list(pairwise(np.unique([self._begin_s, self._end_s]).tolist()))
        for number, (begin_s, end_s) in enumerate(periods, 1):
            rows = (self._begin_s <= begin_s) & (end_s <= self._end_s)
            if rows.any():
                _log.info(f"Fitting the trips to the counts: period {number} of {len(periods)}.")
                share = (end_s - begin_s) / (self._end_s[rows] - self._begin_s[rows])
                wanted = np.rint(self._counted[rows] * share).astype(int)
                yield (begin_s, end_s), dict(zip(self._edges[rows].tolist(), wanted.tolist(), strict=True))

    def _sample(
        self,
        by_route: Mapping[_Route, Sequence[Vehicle]],
        wanted: Mapping[int, int],
        period: _Period,
        ways: Sequence[Sequence[str]],
    ) -> dict[_Route, int]:
        """How often to drive each route that passes a count. The next way is tried only if a count is missed."""
        given = {route: len(alike) for route, alike in by_route.items() if not wanted.keys().isdisjoint(route)}
        if not given:
            return {}
        best: Counter[_Route] = Counter()
        fewest = math.inf
        for options in ways:
            uses = _run_sampler(given, wanted, [*options, "--seed", str(self._seed)])
            passing = np.array([sum(times for route, times in uses.items() if edge in route) for edge in wanted])
            gehs = geh(np.array(list(wanted.values())), passing, np.diff(period))
            if (missed := int((gehs >= GOOD_GEH).sum())) < fewest:
                best, fewest = uses, missed
            if not missed:
                break
        return {route: best[route] for route in given}

    def _copies(self, alike: Sequence[Vehicle], departures_s: Sequence[float]) -> list[Vehicle]:
        picks = self._random.randint(len(alike), size=len(departures_s))
        return [alike[at]._replace(id="", depart_s=depart_s) for at, depart_s in zip(picks, departures_s, strict=True)]


def changes(before: Sequence[Vehicle], after: Sequence[Vehicle]) -> str:
    """How far the fit moved the user's demand."""
    kept = len({vehicle.id for vehicle in before} & {vehicle.id for vehicle in after})
    text = (
        f"The fit took out {len(before) - kept:,} trips and added {len(after) - kept:,}, "
        f"so {len(before):,} became {len(after):,}."
    )
    old, new = (Counter(vehicle.zones for vehicle in vehicles if vehicle.zones) for vehicles in (before, after))
    moved = Counter({pair: abs(new[pair] - old[pair]) for pair in old if new[pair] != old[pair]})
    if moved:
        largest = ", ".join(f"{new[pair] - old[pair]:+,} {pair}" for pair, _ in moved.most_common(_SHOWN))
        text += f" The cells of the matrix moved by {moved.total() / old.total():.1%} of its total. Most: {largest}."
    return text


def _by_route(vehicles: Sequence[Vehicle]) -> dict[_Route, list[Vehicle]]:
    found = defaultdict(list)
    for vehicle in vehicles:
        found[tuple(vehicle.route.tolist())].append(vehicle)
    return dict(found)


def _numbered(vehicles: Sequence[Vehicle], taken: frozenset[str] | set[str] = frozenset()) -> list[Vehicle]:
    """By departure, with an id for each that has none."""
    if not vehicles:
        raise BdrpError("The fit leaves no trips: the counts are all 0, or no route passes a counted road.")
    ids = (name for number in range(len(vehicles) + len(taken)) if (name := f"fit{number}") not in taken)
    in_order = sorted(vehicles, key=lambda vehicle: vehicle.depart_s)
    return [vehicle if vehicle.id else vehicle._replace(id=next(ids)) for vehicle in in_order]


def _run_sampler(given: Mapping[_Route, int], wanted: Mapping[int, int], options: Sequence[str]) -> Counter[_Route]:
    """routeSampler sees edges by number, so that any id will do."""
    routes = "".join(
        f'<route edges="{" ".join(map(str, route))}"/>\n' for route, times in given.items() for _ in range(times)
    )
    edges = "".join(f'<edge id="{edge}" entered="{vehicles}"/>\n' for edge, vehicles in wanted.items())
    with tempfile.TemporaryDirectory(prefix="bdrp_sumo-") as name:
        folder = Path(name)
        (folder / "given.xml").write_text(f"<routes>\n{routes}</routes>\n", encoding="ascii")
        (folder / "counts.xml").write_text(
            f'<data>\n<interval begin="0" end="3600">\n{edges}</interval>\n</data>\n', encoding="ascii"
        )
        run_script("routeSampler.py", ["-r", "given.xml", "-d", "counts.xml", "-o", "sampled.xml", *options], folder)
        sampled = read_elements(folder / "sampled.xml")
    return Counter(tuple(map(int, vehicle[0].attrib["edges"].split())) for vehicle in sampled)
