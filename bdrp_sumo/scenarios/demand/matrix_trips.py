"""Draw trips from origin-destination matrices with SUMO's od2trips, and give each a route."""

import logging
import tempfile
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from itertools import pairwise
from pathlib import Path

import numpy as np

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.demand.fastest_paths import Zone
from bdrp_sumo.inputs.limits import LONGEST_RUN_S
from bdrp_sumo.inputs.sumo_programs import run_tool
from bdrp_sumo.inputs.xml import Attributes, read_xml
from bdrp_sumo.model.arrays import Ints, Records
from bdrp_sumo.model.network import Network
from bdrp_sumo.scenarios.car_routes import direct_routes
from bdrp_sumo.scenarios.demand.matrix import Relation, read_matrix
from bdrp_sumo.scenarios.demand.spellings import finder
from bdrp_sumo.scenarios.demand.tables import some
from bdrp_sumo.scenarios.demand.zones import District, Zoning
from bdrp_sumo.scenarios.scenario_files import MOST_MADE, Matched, Unmatched, Vehicle

_Pair = tuple[int, int]
"""The numbers of two zones. -1 stands for a name that no zone has."""
_Counts = Mapping[tuple[float | None, float | None], Mapping[_Pair, float]]
"""Trips by period and pair of zones."""
_REDRAWS = 20
_DRAWN = np.dtype([("depart", "f8"), ("from", "i4"), ("to", "i4"), ("fromTaz", "i4"), ("toTaz", "i4")])

_log = logging.getLogger("bdrp_sumo.scenarios")


def matrix_trips(
    matrices: Sequence[Path], zoning: Zoning, network: Network, duration_s: float | None, seed: int
) -> tuple[Matched, float]:
    """The vehicles and the cells that cannot be placed, and how many trips the matrices hold."""
    known = finder([name for names in zoning.namings.values() for name in names if name])
    read = [(path, read_matrix(path, lambda name: known(name) is not None)) for path in matrices]
    cells = _with_periods([cell for _, cells in read for cell in cells], duration_s)
    files = [f"{path.name}: " if len(read) > 1 else "" for path, cells in read for _ in cells]
    total = sum(cell.trips for cell in cells if cell.trips > 0)
    if total > MOST_MADE:
        raise BdrpError(f"The matrix has {total:,.9g} trips, and a scenario may have at most {MOST_MADE:,}.")
    names = {name for cell in cells for name in (cell.origin, cell.destination)}
    by_name = zoning.named(names)
    districts, find = list(by_name.values()), finder(list(by_name))
    number = {name: -1 if (at := find(name)) is None else at for name in names}
    pairs = [(number[cell.origin], number[cell.destination]) for cell in cells]
    problems = [cell.problem or _problem(cell, pair, districts) for cell, pair in zip(cells, pairs, strict=True)]

    usable = [pair for pair, problem in zip(pairs, problems, strict=True) if not problem]
    best = _between_zones(list(dict.fromkeys(usable)), districts, network)
    counts: dict[tuple[float | None, float | None], dict[_Pair, float]] = defaultdict(lambda: defaultdict(float))
    unmatched = []
    for file, cell, pair, problem in zip(files, cells, pairs, problems, strict=True):
        if not problem and len(best[pair]):
            counts[cell.begin_s, cell.end_s][pair] += cell.trips
        else:
            size = f" (trips: {cell.trips:g})" if cell.trips > 0 else ""
            reason = (problem or "a car has no way between these zones") + size
            unmatched.append(Unmatched(cell.line, f"{file}{cell.origin} to {cell.destination}", reason))
    if not counts:
        _, first, reason = unmatched[0]
        raise BdrpError(f"No trip of the matrix can be placed. {first}: {reason}. The zones are {some(list(by_name))}.")
    if not len(drawn := _draw(counts, districts, seed)):
        raise BdrpError(f"The matrix has only {total:g} trips, and rounding leaves none.")
    routes = _routes(drawn, best, districts, network, seed)
    vehicles = [Vehicle(str(row), depart_s, routes[row]) for row, depart_s in enumerate(drawn["depart"].tolist())]
    return Matched(vehicles, unmatched), total


def _with_periods(cells: list[Relation], duration_s: float | None) -> list[Relation]:
    """A period without a begin has 0. One without an end lasts `duration_s`, or to the next one, or an hour."""
    if duration_s is not None and all(cell.end_s is not None for cell in cells):
        raise BdrpError("The matrix gives its own times, so --duration cannot go with it.")
    begins_s = sorted({cell.begin_s for cell in cells if cell.begin_s is not None and not cell.problem})
    if duration_s is None:
        duration_s = min((later - earlier for earlier, later in pairwise(begins_s)), default=3600.0)
    length_s = max(duration_s, 0.001)
    return [
        cell._replace(begin_s=cell.begin_s or 0.0, end_s=(cell.begin_s or 0.0) + length_s)
        if cell.end_s is None
        else cell
        for cell in cells
    ]


def _problem(cell: Relation, pair: _Pair, districts: Sequence[District]) -> str:
    for is_end, (name, zone) in enumerate(zip((cell.origin, cell.destination), pair, strict=True)):
        if zone < 0:
            return f"there is no zone {name!r}"
        if not districts[zone][is_end]:
            return f"zone {name!r} has no road on which a car can {('start', 'end')[is_end]}"
    if not 0 <= (cell.begin_s or 0) <= (cell.end_s or 0) - 0.0009 <= LONGEST_RUN_S:
        return f"its period, from {cell.begin_s:g} s to {cell.end_s:g} s, is empty or out of range"
    return ""


def _between_zones(pairs: Sequence[_Pair], districts: Sequence[District], network: Network) -> dict[_Pair, Ints]:
    """The fastest way from any road of the one zone to any road of the other. It is empty if there is none."""
    zones = [Zone("", list(ends), bool(is_sink)) for district in districts for is_sink, ends in enumerate(district)]
    origins, targets = len(network.edge_ids) + 2 * np.array(pairs, np.int32).reshape(-1, 2).T
    return dict(zip(pairs, direct_routes(network, origins, targets + 1, zones), strict=True))


def _routes(
    drawn: Records, best: Mapping[_Pair, Ints], districts: Sequence[District], network: Network, seed: int
) -> list[Ints]:
    """A trip whose roads no way joins, as at the rim of a map, draws others. In the end it takes the `best` way."""
    routes, pairs = direct_routes(network, drawn["from"], drawn["to"]), drawn[["fromTaz", "toTaz"]].tolist()
    lost = sorted((row for row, route in enumerate(routes) if not len(route)), key=pairs.__getitem__)
    for redraw in range(1, _REDRAWS + 1):
        if not lost:
            break
        again = _draw({(0, 3600): Counter(pairs[row] for row in lost)}, districts, (seed + redraw) % 2**31)
        again.sort(order=["fromTaz", "toTaz", "depart"])
        for row, route in zip(lost, direct_routes(network, again["from"], again["to"]), strict=True):
            routes[row] = route
        lost = [row for row in lost if not len(routes[row])]
    if lost:
        _log.warning("%d trips only take the shortest way between their zones, as few roads join those.", len(lost))
    return [route if len(route) else best[pair] for route, pair in zip(routes, pairs, strict=True)]


def _draw(periods: _Counts, districts: Sequence[District], seed: int) -> Records:
    """od2trips sees zones and edges by number, so that any name will do. It rounds counts up or down at random."""
    drawn = []

    def keep(tag: str, attributes: Attributes) -> None:
        if tag == "trip":
            drawn.append(tuple(float(attributes[name]) for name in _DRAWN.names or ()))

    with tempfile.TemporaryDirectory(prefix="bdrp_sumo-") as scratch:
        zones, matrix, trips = (Path(scratch, f"{name}.xml") for name in ("zones", "matrix", "trips"))
        with zones.open("w", encoding="ascii") as file:
            file.write("<tazs>\n")
            for number, district in enumerate(districts):
                file.write(f'<taz id="{number}">\n')
                for tag, ends in zip(("tazSource", "tazSink"), district, strict=True):
                    file.writelines(f'<{tag} id="{edge}" weight="{weight}"/>\n' for edge, weight in ends.items())
                file.write("</taz>\n")
            file.write("</tazs>\n")
        with matrix.open("w", encoding="ascii") as file:
            file.write("<data>\n")
            for (begin_s, end_s), counts in sorted(periods.items()):
                file.write(f'<interval id="car" begin="{begin_s:.3f}" end="{end_s:.3f}">\n')
                for a, b in sorted(counts):
                    file.write(f'<tazRelation from="{a}" to="{b}" count="{counts[a, b]}"/>\n')
                file.write("</interval>\n")
            file.write("</data>\n")
        run_tool("od2trips", ["-n", zones, "-z", matrix, "-o", trips, "--seed", seed, "--no-step-log"])
        read_xml(trips, keep)
    return np.array(drawn, _DRAWN)
