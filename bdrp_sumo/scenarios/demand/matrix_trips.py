"""Draw trips from origin-destination matrices with SUMO's od2trips, and give each a route."""

import logging
import tempfile
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.demand.fastest_paths import Zone
from bdrp_sumo.inputs.limits import LONGEST_RUN_S
from bdrp_sumo.inputs.sumo_programs import run_tool
from bdrp_sumo.inputs.xml import Attributes, read_xml
from bdrp_sumo.model.arrays import Ints, Records
from bdrp_sumo.model.network import Network
from bdrp_sumo.scenarios.demand.matrix import Matrix
from bdrp_sumo.scenarios.demand.relations import MatrixCell
from bdrp_sumo.scenarios.demand.spellings import finder, some
from bdrp_sumo.scenarios.demand.vehicle_types import ON_FOOT, WALKING, Mix, rows_by_kind
from bdrp_sumo.scenarios.demand.zones import District, Zoning
from bdrp_sumo.scenarios.empty_road_routes import direct_routes
from bdrp_sumo.scenarios.scenario_files import MOST_MADE, Kind, Matched, Unmatched, Vehicle

_Pair = tuple[int, int]
"""The numbers of two zones. -1 stands for a name that no zone has."""
_Counts = Mapping[tuple[float | None, float | None], Mapping[_Pair, float]]
"""Trips by period and pair of zones."""
_REDRAWS = 20
_DRAWN = np.dtype([("depart", "f8"), ("from", "i4"), ("to", "i4"), ("fromTaz", "i4"), ("toTaz", "i4")])

_log = logging.getLogger("bdrp_sumo.scenarios")


def matrix_trips(
    matrices: Sequence[Matrix], zoning: Zoning, mixes: Mapping[str, Mix], network: Network, seed: int
) -> tuple[Matched, float]:
    """The vehicles and the cells that cannot be placed, and how many trips the matrices hold."""
    cells = [cell for matrix in matrices for cell in matrix.cells]
    total = sum(cell.trips for cell in cells)
    if total > MOST_MADE:
        raise BdrpError(f"The matrix has {total:,.9g} trips, and a scenario may have at most {MOST_MADE:,}.")
    wanted = {name for cell in cells for name in (cell.origin, cell.destination)}
    names = zoning.names(wanted)
    _refuse_counting_from_zero(wanted, names)

    shares = [(row, *member) for row, cell in enumerate(cells) for member in mixes[cell.vehicle_type].items()]
    counts = _whole_trips([(kind, cells[row], share) for row, kind, share in shares], seed)
    vehicles: list[Vehicle] = []
    problems: dict[int, str] = {}
    for number, (kind, places) in enumerate(rows_by_kind(kind for _, kind, _ in shares).items()):
        rows = [shares[at][0] for at in places]
        whole = [cells[row]._replace(trips=counts[at]) for row, at in zip(rows, places, strict=True)]
        own_seed = (seed + number * (_REDRAWS + 1)) % 2**31
        made, found = _trips_of_kind(whole, kind, zoning.districts(names, network, kind), network, own_seed)
        vehicles += made
        problems.update((row, problem) for row, problem in zip(rows, found, strict=True) if problem)

    files = [f"{name}: " if len(matrices) > 1 else "" for name, cells in matrices for _ in cells]
    unmatched = []
    for row, problem in sorted(problems.items()):
        line, origin, destination, trips, *_ = cells[row]
        unmatched.append(Unmatched(line, f"{files[row]}{origin} to {destination}", f"{problem} (trips: {trips:g})"))
    if len(unmatched) == len(cells) and not vehicles:
        _, first, reason = unmatched[0]
        zones = some([name for name in dict.fromkeys(names) if name])
        raise BdrpError(f"No trip of the matrix can be placed. {first}: {reason}. The zones are {zones}.")
    if not vehicles:
        raise BdrpError(f"The matrix has only {total:g} trips, and rounding leaves none.")
    vehicles.sort(key=lambda vehicle: vehicle.depart_s)
    return Matched([vehicle._replace(id=str(row)) for row, vehicle in enumerate(vehicles)], unmatched), total


def _whole_trips(shares: Sequence[tuple[Kind, MatrixCell, float]], seed: int) -> list[int]:
    """Carry each fraction on to the next cell, so that the matrix, each kind and each pair keep their totals.

    The order is random. In the file's own, even fractions would always fall to the same period or zone.
    """
    random = np.random.default_rng(seed)
    pairs = [(kind, cell.origin, cell.destination) for kind, cell, _ in shares]
    ranks = dict(zip(sorted(set(pairs)), random.random(len(pairs)).tolist(), strict=False))
    keys = (random.random(len(pairs)), [ranks[pair] for pair in pairs], [kind.id for kind, _, _ in pairs])
    order = np.lexsort(tuple(map(np.array, keys)))
    trips = np.array([cell.trips * share for _, cell, share in shares])
    whole = np.empty(len(trips), int)
    whole[order] = np.diff(np.floor(trips[order].cumsum() + 0.5 + 1e-6), prepend=0)
    return list(whole.tolist())


def _refuse_counting_from_zero(wanted: set[str], names: Sequence[str]) -> None:
    """A program that is given no names numbers the zones from 0, which would move each by one."""
    find = finder(names)
    if "0" in wanted and find("0") is None and all(name.isdecimal() and len(name) < 9 for name in wanted):
        after_last = str(max(map(int, wanted)) + 1)
        if find(after_last) is not None:
            raise BdrpError(
                f"The matrix has a zone 0 but no zone {after_last}, and the zones have {after_last} but not 0. Its "
                "numbers may be the zones' names, or count them from 0. Write the names, or remove zone 0."
            )


def _trips_of_kind(
    cells: Sequence[MatrixCell], kind: Kind, zones: Mapping[str, District], network: Network, seed: int
) -> tuple[list[Vehicle], list[str]]:
    """The vehicles, still without ids, and for each cell why it cannot be placed, or nothing."""
    districts, find = list(zones.values()), finder(list(zones))

    def number(name: str) -> int:
        return -1 if (at := find(name)) is None else at

    pairs = [(number(cell.origin), number(cell.destination)) for cell in cells]
    problems = [_problem(cell, pair, districts, kind) for cell, pair in zip(cells, pairs, strict=True)]
    usable = [pair for pair, problem in zip(pairs, problems, strict=True) if not problem]
    best = _between_zones(list(dict.fromkeys(usable)), districts, network, kind)
    counts: dict[tuple[float | None, float | None], dict[_Pair, float]] = defaultdict(lambda: defaultdict(float))
    for row, (cell, pair) in enumerate(zip(cells, pairs, strict=True)):
        if not problems[row] and not len(best[pair]):
            problems[row] = f"{kind} has no way between these zones"
        elif not problems[row] and cell.trips:
            counts[cell.begin_s, cell.end_s][pair] += cell.trips
    if not counts:
        return [], problems
    drawn = _draw(counts, districts, seed)
    names = list(zones)
    in_words = {pair: f"from {names[pair[0]]} to {names[pair[1]]}" for pair in best}
    routes = _routes(drawn, best, districts, network, kind, seed)
    trips = zip(drawn["depart"].tolist(), routes, drawn[["fromTaz", "toTaz"]].tolist(), strict=True)
    return [Vehicle("", depart_s, route, kind=kind, zones=in_words[pair]) for depart_s, route, pair in trips], problems


def _problem(cell: MatrixCell, pair: _Pair, districts: Sequence[District], kind: Kind) -> str:
    if kind.vclass == WALKING:
        return ON_FOOT
    for is_end, (name, zone) in enumerate(zip((cell.origin, cell.destination), pair, strict=True)):
        if zone < 0:
            return f"there is no zone {name!r}"
        if not districts[zone][is_end]:
            return f"zone {name!r} has no road on which {kind} can {('start', 'end')[is_end]}"
    if not 0 <= (cell.begin_s or 0) <= (cell.end_s or 0) - 0.0009 <= LONGEST_RUN_S:
        return f"its period, from {cell.begin_s:g} s to {cell.end_s:g} s, is empty or out of range"
    return ""


def _between_zones(
    pairs: Sequence[_Pair], districts: Sequence[District], network: Network, kind: Kind
) -> dict[_Pair, Ints]:
    """The fastest way from any road of the one zone to any road of the other. It is empty if there is none."""
    zones = [Zone("", list(ends), bool(is_sink)) for district in districts for is_sink, ends in enumerate(district)]
    origins, targets = len(network.edge_ids) + 2 * np.array(pairs, np.int32).reshape(-1, 2).T
    return dict(zip(pairs, direct_routes(network, origins, targets + 1, kind, zones), strict=True))


def _routes(
    drawn: Records, best: Mapping[_Pair, Ints], districts: Sequence[District], network: Network, kind: Kind, seed: int
) -> list[Ints]:
    """A trip whose roads no way joins, as at the rim of a map, draws others. In the end it takes the `best` way."""
    routes, pairs = direct_routes(network, drawn["from"], drawn["to"], kind), drawn[["fromTaz", "toTaz"]].tolist()
    lost = sorted((row for row, route in enumerate(routes) if not len(route)), key=pairs.__getitem__)
    for redraw in range(1, _REDRAWS + 1):
        if not lost:
            break
        again = _draw({(0, 3600): Counter(pairs[row] for row in lost)}, districts, (seed + redraw) % 2**31)
        again.sort(order=["fromTaz", "toTaz", "depart"])
        for row, route in zip(lost, direct_routes(network, again["from"], again["to"], kind), strict=True):
            routes[row] = route
        lost = [row for row in lost if not len(routes[row])]
    if lost:
        _log.warning("%d trips only take the shortest way between their zones, as few roads join those.", len(lost))
    return [route if len(route) else best[pair] for route, pair in zip(routes, pairs, strict=True)]


def _draw(periods: _Counts, districts: Sequence[District], seed: int) -> Records:
    """od2trips sees zones and edges by number, so that any name will do."""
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
