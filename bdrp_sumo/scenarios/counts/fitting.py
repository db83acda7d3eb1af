"""Fit a demand to traffic counts: simulate it, see who passes each count in its period, and take out or repeat trips.

The last simulation is of the scenario as it is written, so what is printed as met is what a run meets.
"""

import logging
import math
import tempfile
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from itertools import compress
from pathlib import Path
from typing import NamedTuple

import numpy as np

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.sumo_programs import run_tool
from bdrp_sumo.inputs.xml import Attributes, read_xml
from bdrp_sumo.model.arrays import Flags, Floats, Longs, joined
from bdrp_sumo.model.network import Network
from bdrp_sumo.results.counts import GOOD_GEH, TrafficCount, fit_in_words, geh, passings
from bdrp_sumo.results.files import Table
from bdrp_sumo.scenarios import synthetic_trips
from bdrp_sumo.scenarios.counts.balancing import balance, whole_uses
from bdrp_sumo.scenarios.counts.periods import Fit
from bdrp_sumo.scenarios.demand.spellings import some
from bdrp_sumo.scenarios.demand.times import Period
from bdrp_sumo.scenarios.scenario_files import MOST_MADE, Vehicle

_ROUNDS = 5
_NEAR_GEH = 2.0
"""A count that is this near moves no trip. Another day would differ by as much."""
_FEW = 10
"""A count that fewer trips pass borrows some from other times."""
_QUEUES = 1.2
"""A road that is sent this many times the trips that it passes is full."""
_SHIFT_S = 120.0
"""A repeated trip departs within this time of the original."""
_LONGEST_TRIP_S = 3 * 3600
_SHOWN = 3

_log = logging.getLogger("bdrp_sumo.scenarios")


class _Day(NamedTuple):
    """Vehicles by departure, with the time at which each comes onto and leaves each of its roads."""

    vehicles: Sequence[Vehicle]
    passages: Table  # As `Result.passages`, with each vehicle's place among `vehicles`.

    @property
    def depart_s(self) -> Floats:
        return np.array([vehicle.depart_s for vehicle in self.vehicles])

    @property
    def length_s(self) -> float:
        return float(np.nanmax(self.passages["left_s"], initial=0) - self.vehicles[0].depart_s)


class Fitted(NamedTuple):
    vehicles: Sequence[Vehicle]
    fit: Fit
    lines: list[str]  # What to tell the user.


def draw(
    counts: Sequence[TrafficCount], periods_s: Sequence[Period], network: Network, choice: int, seed: int
) -> list[Vehicle]:
    """As many synthetic trips as the counts need, out of a `choice` of so many. Each count has one of the periods."""
    places = dict.fromkeys((count.edge, count.to_edge) for count in counts)
    edges = [[network.edge_index[name] for name in place if name] for place in places]
    if not (pool := synthetic_trips.pool(network, edges, choice, seed)):
        raise BdrpError("No car can drive on the counted roads.")
    fitter = _Fitter(counts, network, (0.0, max(end_s for _, end_s in periods_s)), seed)
    return fitter.rebalanced(_on_empty_roads(pool, network), np.zeros(len(counts), bool), from_scratch=True)


def fit_demand(
    vehicles: Sequence[Vehicle],
    demand_s: Sequence[Period],
    counts: Sequence[TrafficCount],
    network: Network,
    write: Callable[[Sequence[Vehicle]], Path],
    seed: int,
    *,
    is_users: bool,
) -> Fitted:
    """`demand_s` are the times that the vehicles stand for. `write` makes a config of any vehicles."""
    _log.info(f"Fitting the trips to the counts. This simulates the scenario up to {_ROUNDS + 2} times.")
    day = _simulated(vehicles, write(vehicles))
    fit = Fit(joined(demand_s), _lags_s(_on_empty_roads(vehicles, network), counts, network))
    span_s = (min(fit.demand_s[0][0], vehicles[0].depart_s), fit.demand_s[-1][1])
    periods = [count.period_s for count in counts if count.period_s]
    is_of_this_day = all(end_s - begin_s < 2 * day.length_s for begin_s, end_s in periods)
    is_met = is_of_this_day and _Fitter(counts, network, span_s, seed).gehs(day).max() < GOOD_GEH
    is_a_moment = is_of_this_day and span_s[1] - span_s[0] <= 60 and min(periods, default=span_s)[0] < span_s[1]
    if is_met or is_a_moment:  # The counts stand as they are: they include the time in which the roads empty.
        fit = fit._replace(demand_s=joined([*demand_s, *periods]))
    fitter = _Fitter(fit.held_to_the_demand(counts), network, span_s, seed)
    before = fitter.outcome(day)

    best = day
    in_vain = 0
    for _ in range(_ROUNDS):
        if (gehs := fitter.gehs(day)).max() < GOOD_GEH or in_vain == 2:
            break
        moved = fitter.rebalanced(day, gehs < _NEAR_GEH, taken={vehicle.id for vehicle in vehicles})
        if [vehicle.id for vehicle in moved] == [vehicle.id for vehicle in day.vehicles]:
            break
        day = _simulated(moved, write(moved))
        _log.info(f"  {len(moved):,} trips meet {(fitter.gehs(day) < GOOD_GEH).sum():,} of {len(gehs):,} counts")
        if _misfit(fitter.gehs(day)) < 0.9 * _misfit(fitter.gehs(best)):
            best = day
        in_vain = 0 if best is day else in_vain + 1
    if thinned := fitter.without_surplus(best, vehicles if is_users else ()):
        _log.info("  Some roads cannot carry their counts. Trips that would only queue there are taken out again.")
        best = _simulated(thinned, write(thinned))
    lines = [f"Before the fit, {before}", _changes(vehicles, best.vehicles), f"After the fit, {fitter.outcome(best)}"]
    return Fitted(best.vehicles, fit, lines)


class _Fitter:
    """Trips may depart within `span_s`."""

    def __init__(self, counts: Sequence[TrafficCount], network: Network, span_s: Period, seed: int) -> None:
        self._counts = counts
        self._network = network
        self._index = network.edge_index
        self._counted = np.array([count.vehicles for count in counts])
        self._windows_s = np.array([count.window_s or count.period_s or (0.0, math.inf) for count in counts])
        self._span_s = span_s
        self._random = np.random.default_rng(seed)
        self._made = 0
        if self._counted.sum() > MOST_MADE:
            raise BdrpError(f"The counts add up to over {MOST_MADE:,} vehicles, the most that a scenario may have.")

    def flows(self, day: _Day) -> Floats:
        found = passings(day.passages, self._index, self._counts)
        pairs = zip(found, self._windows_s, strict=True)
        return np.array([np.diff(np.searchsorted(time_s, window_s))[0] for (_, time_s), window_s in pairs], float)

    def gehs(self, day: _Day) -> Floats:
        length_s = [np.diff(count.period_s)[0] if count.period_s else day.length_s for count in self._counts]
        return geh(self._counted, self.flows(day), np.array(length_s))

    def outcome(self, day: _Day) -> str:
        gehs = self.gehs(day)
        flows = self.flows(day)
        missed = [
            f"{self._counts[row].place} has {flows[row]:,.0f} for a count of {self._counted[row]:,.0f}"
            for row in np.argsort(-gehs)[:_SHOWN]
            if gehs[row] >= GOOD_GEH
        ]
        return fit_in_words(gehs) + (f" Furthest off: {some(missed)}." if missed else "")

    def rebalanced(
        self, day: _Day, is_near: Flags, *, taken: set[str] | None = None, from_scratch: bool = False
    ) -> list[Vehicle]:
        """The day's vehicles with some taken out, and others repeated. Those that stay keep their ids and times."""
        flows = np.zeros(len(self._counts)) if from_scratch else self.flows(day)
        found = passings(day.passages, self._index, self._counts)
        source, depart_s, prior = self._candidates(day, found, ~is_near & (flows < np.minimum(self._counted, _FEW)))
        own = len(day.vehicles)
        passing, earliest_s, latest_s = self._who_passes(day, found, source, depart_s)
        if from_scratch:
            prior[:own] = 0
            prior /= np.maximum(np.bincount(np.concatenate(passing), minlength=len(prior)), 1)
        anchor = np.where(is_near, flows, self._counted)
        uses = balance(prior, passing, np.minimum(anchor, self._counted), np.maximum(anchor, self._counted))
        repeats = whole_uses(uses, passing, self._random)
        stays = np.flatnonzero(repeats[:own])
        repeats[stays] -= 1
        copies = np.repeat(np.arange(len(repeats)), repeats)
        vehicles = [day.vehicles[row] for row in stays.tolist()]
        for row, time_s in zip(source[copies], self._random.uniform(earliest_s[copies], latest_s[copies]), strict=True):
            vehicles.append(day.vehicles[row]._replace(id=self._new_id(taken or set()), depart_s=round(time_s, 2)))
        if not vehicles:
            raise BdrpError("The fit leaves no trips: the counts are all 0, or no route passes a counted road.")
        return sorted(vehicles, key=lambda vehicle: vehicle.depart_s)

    def without_surplus(self, day: _Day, given: Sequence[Vehicle]) -> list[Vehicle]:
        """Less the trips that were added for counts which stay short all the same. Empty if there are none."""
        flows = self.flows(day)
        sent = _on_empty_roads(day.vehicles, self._network)
        kept = np.maximum(flows, self.flows(_on_empty_roads(given, self._network)) if given else 0)
        is_full = (self.gehs(day) >= GOOD_GEH) & (flows < self._counted) & (self.flows(sent) > _QUEUES * kept + _FEW)
        if not is_full.any():
            return []
        passing = self._who_passes(
            sent, passings(sent.passages, self._index, self._counts), np.arange(len(day.vehicles)), day.depart_s
        )[0]
        full = [passing[row] for row in np.flatnonzero(is_full)]
        uses = balance(np.ones(len(day.vehicles)), full, np.zeros(len(full)), kept[is_full])
        return list(compress(day.vehicles, whole_uses(uses, full, self._random)))

    def _candidates(
        self, day: _Day, found: Sequence[tuple[Longs, Floats]], is_short: Flags
    ) -> tuple[Longs, Floats, Floats]:
        """Each vehicle, and for each count that is short of them, some moved into its period. With their weights."""
        own_s = day.depart_s
        parts = [(np.arange(len(own_s)), own_s, np.ones(len(own_s)))]
        for row in np.flatnonzero(is_short).tolist():
            vehicles, time_s = found[row]
            lag_s = time_s - own_s[vehicles]
            first_s = np.maximum(self._windows_s[row, 0] - lag_s, self._span_s[0])
            last_s = np.minimum(self._windows_s[row, 1] - lag_s, self._span_s[1])
            if len(in_time := np.flatnonzero(first_s < last_s)):
                picks = self._random.choice(in_time, max(math.ceil(self._counted[row]), _FEW))
                weights = np.full(len(picks), self._counted[row] / len(picks))
                parts.append((vehicles[picks], self._random.uniform(first_s[picks], last_s[picks]), weights))
        source, depart_s, prior = map(np.concatenate, zip(*parts, strict=True))
        return source, depart_s, prior

    def _who_passes(
        self, day: _Day, found: Sequence[tuple[Longs, Floats]], source: Longs, depart_s: Floats
    ) -> tuple[list[Longs], Floats, Floats]:
        """The candidates of each count, and between which times each may depart and still pass the same counts."""
        earliest_s = np.maximum(depart_s - _SHIFT_S, np.minimum(depart_s, self._span_s[0]))
        latest_s = np.minimum(depart_s + _SHIFT_S, np.maximum(depart_s, self._span_s[1]))
        own_s = day.depart_s
        rows_of = defaultdict(list)
        for row, count in enumerate(self._counts):
            rows_of[count.place, count.entering].append(row)
        passing: list[Longs] = [np.empty(0, np.int64)] * len(found)
        for rows in rows_of.values():
            vehicles, time_s = found[rows[0]]
            lag_s = np.full(len(own_s), math.nan)
            lag_s[vehicles] = time_s - own_s[vehicles]
            here = np.flatnonzero(np.isfinite(lag_s[source]))
            passes_s = depart_s[here] + lag_s[source[here]]
            for row in rows:
                begin_s, end_s = self._windows_s[row]
                passing[row] = trips = here[(begin_s <= passes_s) & (passes_s < end_s)]
                earliest_s[trips] = np.maximum(earliest_s[trips], begin_s - lag_s[source[trips]])
                latest_s[trips] = np.minimum(latest_s[trips], end_s - lag_s[source[trips]])
        return passing, earliest_s, np.maximum(earliest_s, latest_s)

    def _new_id(self, taken: set[str]) -> str:
        while f"fit{self._made}" in taken:
            self._made += 1
        self._made += 1
        return f"fit{self._made - 1}"


def _misfit(gehs: Floats) -> float:
    """Each missed count weighs one, and a little more if it is far off."""
    return float(np.log(gehs[gehs >= GOOD_GEH] * math.e / GOOD_GEH).sum())


def _lags_s(day: _Day, counts: Sequence[TrafficCount], network: Network) -> dict[str, float]:
    depart_s = day.depart_s
    found = dict(
        zip((count.place for count in counts), passings(day.passages, network.edge_index, counts), strict=True)
    )
    return {
        place: round((time_s - depart_s[rows]).sum() / max(len(rows), 1)) for place, (rows, time_s) in found.items()
    }


def _on_empty_roads(vehicles: Sequence[Vehicle], network: Network) -> _Day:
    return _day(
        vehicles, [vehicle.depart_s + np.append(0, network.free_s[vehicle.route].cumsum()) for vehicle in vehicles]
    )


def _simulated(vehicles: Sequence[Vehicle], config: Path) -> _Day:
    """By SUMO's own record of when each vehicle left each road."""
    times_s: dict[str, list[float]] = {}

    def start(tag: str, attributes: Attributes) -> None:
        if tag == "vehicle":
            times_s[attributes["id"]] = [float(attributes["depart"])]
        elif tag == "route":
            next(reversed(times_s.values())).extend(map(float, attributes.get("exitTimes", "").split()))

    with tempfile.TemporaryDirectory(prefix="bdrp_sumo-") as scratch:
        routes = Path(scratch, "routes.xml")
        output = ["--vehroute-output", routes, "--vehroute-output.exit-times", "--vehroute-output.write-unfinished"]
        end_s = math.ceil(vehicles[-1].depart_s) + _LONGEST_TRIP_S
        run_tool("sumo", ["-c", config.absolute(), *output, "--end", end_s, "--no-step-log", "--no-warnings"])
        read_xml(routes, start)
    known = [[time_s for time_s in times_s.get(vehicle.id, ()) if time_s >= 0] for vehicle in vehicles]
    padded = [
        each + [math.nan] * (len(vehicle.route) + 1 - len(each)) for each, vehicle in zip(known, vehicles, strict=True)
    ]
    return _day(vehicles, list(map(np.array, padded)))


def _day(vehicles: Sequence[Vehicle], times_s: Sequence[Floats]) -> _Day:
    """Each vehicle has the time at which it departs, and then those at which it leaves its roads."""
    passages = {
        "vehicle": np.repeat(np.arange(len(vehicles)), [len(vehicle.route) for vehicle in vehicles]),
        "edge": np.concatenate([vehicle.route for vehicle in vehicles]),
        "entered_s": np.concatenate([each[:-1] for each in times_s]),
        "left_s": np.concatenate([each[1:] for each in times_s]),
    }
    return _Day(vehicles, passages)


def _changes(before: Sequence[Vehicle], after: Sequence[Vehicle]) -> str:
    """How far the fit moved the user's demand."""
    kept = len({vehicle.id for vehicle in before} & {vehicle.id for vehicle in after})
    text = (
        f"The fit took out {len(before) - kept:,} trips and added {len(after) - kept:,}, "
        f"so {len(before):,} became {len(after):,}."
    )
    old = Counter(vehicle.zones for vehicle in before if vehicle.zones)
    new = Counter(vehicle.zones for vehicle in after)
    moved = Counter({pair: abs(new[pair] - old[pair]) for pair in old if new[pair] != old[pair]})
    if moved:
        largest = ", ".join(f"{new[pair] - old[pair]:+,} {pair}" for pair, _ in moved.most_common(_SHOWN))
        text += f" The cells of the matrix moved by {moved.total() / old.total():.1%} of its total. Most: {largest}."
    return text
