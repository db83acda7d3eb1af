"""Make a scenario folder from a map or a network, with synthetic demand or a user's trips or matrix."""

import math
import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

import numpy as np

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.files import read_bytes
from bdrp_sumo.inputs.net import read_network
from bdrp_sumo.inputs.sumo_programs import run_tool, why_unavailable
from bdrp_sumo.model.network import Network
from bdrp_sumo.results.counts import TrafficCount
from bdrp_sumo.results.files import write_rows
from bdrp_sumo.results.layout import USUAL_ROUTES
from bdrp_sumo.results.own_files import Product, check_free, replacing
from bdrp_sumo.scenarios import nguyen, synthetic_trips
from bdrp_sumo.scenarios.counts.files import on_roads, read_counts
from bdrp_sumo.scenarios.counts.fitting import draw, fit_demand
from bdrp_sumo.scenarios.counts.periods import check_near, fit_file, write_fit
from bdrp_sumo.scenarios.demand.matrix import periods_of, read_matrices, understood
from bdrp_sumo.scenarios.demand.matrix_trips import matrix_trips
from bdrp_sumo.scenarios.demand.spellings import finder
from bdrp_sumo.scenarios.demand.tables import TableFile
from bdrp_sumo.scenarios.demand.times import Period, as_clock
from bdrp_sumo.scenarios.demand.trip_table import match_trips, read_trips
from bdrp_sumo.scenarios.demand.vehicle_types import fleet_in_words, mixes_of
from bdrp_sumo.scenarios.demand.zones import read_taz, read_zones
from bdrp_sumo.scenarios.scenario_files import (
    CAR,
    FLEETS,
    Kind,
    Matched,
    Unmatched,
    Vehicle,
    write_config,
    write_routes,
)
from bdrp_sumo.scenarios.sources import (
    CONFIG,
    INCIDENTS,
    NET,
    SIGNALS,
    Source,
    SourceFiles,
    provide_network,
    with_its_map,
)

UNMATCHED = "unmatched.csv"
_ROUTES = "demand.rou.xml"
_OWN_FILES = (CONFIG, UNMATCHED, NET, _ROUTES, USUAL_ROUTES, SIGNALS, INCIDENTS, fit_file(Path(CONFIG)).name)
ON_USUAL_ROUTES = "The drivers are on their usual routes."
_POOL = 5000
"""How many synthetic trips a fit to counts chooses from."""


class DemandRecipe(NamedTuple):
    """What to make. Unset, a shipped scenario's own size and timing hold, and elsewhere 1,000 vehicles in an hour."""

    vehicles: int | None = None
    duration_s: float | None = None
    seed: int = 1
    trips: TableFile | None = None
    max_distance_m: float = 100.0
    matrices: Sequence[TableFile] = ()
    zones: Path | None = None
    counts: TableFile | None = None


class Made(NamedTuple):
    config: Path
    edges: int
    label: str
    unmatched: Sequence[Unmatched]
    understood: Sequence[str]  # Lines that tell what was read from the user's demand.


class UsualRoutes(NamedTuple):
    edges: Mapping[str, Sequence[str]]  # By vehicle, but for buses and the like. Empty if nobody needs one.
    lines: Sequence[str]  # What to tell the user.


Settle = Callable[[Path], UsualRoutes]
"""Finds them for a config."""


def make_scenario(
    source: Source, out: Path, demand: DemandRecipe, *, overwrite: bool = False, settle: Settle | None = None
) -> Made:
    """Fill `out` with a scenario. A failure leaves it as it was."""
    with scenario_folder(out, overwrite=overwrite, needs=[NET, _ROUTES, USUAL_ROUTES]) as draft:
        tables = filter(None, (demand.trips, *demand.matrices))
        for path in filter(None, (demand.zones, *(table.path for table in tables))):
            read_bytes(path, 1)  # A wrong name should not wait for a large map to be built.
        made = _fill(draft, source, demand, settle)
    return made._replace(config=out / CONFIG)


@contextmanager
def scenario_folder(out: Path, *, overwrite: bool, needs: Sequence[str]) -> Iterator[Path]:
    """Gives a draft folder, whose files then become the scenario in `out`. It `needs` these names at least."""
    if not overwrite and (taken := [name for name in _OWN_FILES if os.path.lexists(out / name)]):
        raise BdrpError(f"{out} already holds {', '.join(taken)}. Choose another --out, or add --overwrite.")
    product = Product("scenario", _scenario_by_sight)
    existed = os.path.lexists(out)
    try:
        check_free(out, product, [CONFIG, *needs])  # Before the long work.
        with replacing(out, product) as draft:
            yield draft
    except OSError as error:
        raise BdrpError(f"Cannot write a scenario to {out}: {error.strerror or error}.") from None
    finally:
        if not existed and os.path.isdir(out) and not any(out.iterdir()):  # noqa: PTH112
            out.rmdir()


def _scenario_by_sight(folder: Path) -> Iterator[str]:
    """Of a scenario's incidents, only Hankou's accident is ours."""
    config, incidents = (read_bytes(path) if path.is_file() else b"" for path in (folder / CONFIG, folder / INCIDENTS))
    if f'<net-file value="{NET}"/>'.encode() in config:
        yield from (CONFIG, UNMATCHED, NET, _ROUTES)
        if SIGNALS.encode() in config:
            yield SIGNALS
        if b"begin_s = 120.0\nend_s = 1020.0\nspeed_ms = 0.0\nannounced = false" in incidents.replace(b"\r", b""):
            yield INCIDENTS


def _fill(folder: Path, source: Source, demand: DemandRecipe, settle: Settle | None) -> Made:
    counted = read_counts(demand.counts) if demand.counts else []
    source = with_its_map(source)
    shipped = source.shipped
    credit, files = provide_network(folder, source)
    try:
        network = read_network(folder / NET)
    except BdrpError as error:
        raise BdrpError(str(error).replace(str(folder / NET), source.name)) from None
    counts = on_roads(counted, network, demand.counts.path) if demand.counts else []
    draft = _Draft(folder, network, credit)
    unmatched: list[Unmatched] = []
    size = demand.vehicles or FLEETS.get(shipped or "", 1000)
    demand_s: list[Period] = []
    if demand.trips or demand.matrices:
        (matched, unmatched), demand_s, draft.label, draft.notes = _own_demand(demand, network, folder / NET, files)
        write_rows(folder / UNMATCHED, [Unmatched._fields, *unmatched])
        draft.notes += fleet_in_words(matched)
        draft.take(matched)
        draft.label += f" They depart from {as_clock(matched[0].depart_s)} to {as_clock(matched[-1].depart_s)}."
    elif counts:
        demand_s = [count.period_s or (0.0, demand.duration_s or 3600.0) for count in counts]
        draft.take(draw(counts, demand_s, network, demand.vehicles or _POOL, demand.seed))
        draft.label = f"Synthetic demand, not measured trips, seed {demand.seed}."
    elif shipped == "nguyen" and demand.duration_s is None:
        draft.vehicles = nguyen.fleet(network, size, demand.seed)
        draft.label = nguyen.label(size)
    else:
        duration_s = demand.duration_s if demand.duration_s is not None else 0.0 if shipped else 3600.0
        draft.vehicles = synthetic_trips.fleet(network, size, duration_s, demand.seed)
        draft.label = synthetic_trips.label(size, duration_s, demand.seed)

    check_near(counts, demand_s)
    if settle:  # Before the fit, which keeps routes: counts are made on the roads that drivers really take.
        draft.put_on_usual_routes(settle)
    if counts:
        draft.fit(counts, demand_s, demand.seed, is_users=bool(demand.trips or demand.matrices))
    config = draft.write()
    if not shipped:
        _check_that_it_loads(config, draft.begin_s, source.name)
    return Made(config, len(network.edge_ids), f"{draft.label} {credit}".strip(), unmatched, draft.notes)


@dataclass
class _Draft:
    """A scenario's demand, as it goes from step to step."""

    folder: Path
    network: Network
    credit: str
    vehicles: Iterable[Vehicle] = ()
    kinds: Sequence[Kind] = ()
    begin_s: int = 0
    label: str = ""
    notes: list[str] = field(default_factory=list)
    route_file: str = _ROUTES

    def take(self, vehicles: Sequence[Vehicle]) -> None:
        """The scenario begins with the first of them."""
        self.vehicles = vehicles
        self.kinds = sorted({vehicle.kind for vehicle in vehicles})
        self.begin_s = math.floor(vehicles[0].depart_s)

    def put_on_usual_routes(self, settle: Settle) -> None:
        self.vehicles = list(self.vehicles)
        usual = settle(self.write())
        self.notes += usual.lines
        if not usual.edges:
            return
        (self.folder / self.route_file).unlink()
        self.route_file = USUAL_ROUTES
        self.vehicles = [_on_usual_route(vehicle, usual, self.network) for vehicle in self.vehicles]
        self.label += f" {ON_USUAL_ROUTES}"

    def fit(self, counts: Sequence[TrafficCount], demand_s: Sequence[Period], seed: int, *, is_users: bool) -> None:
        """Nothing may change the vehicles after this, or a run would not meet what is printed."""

        def write(vehicles: Sequence[Vehicle]) -> Path:
            self.take(vehicles)
            return self.write()

        fitted = fit_demand(list(self.vehicles), demand_s, counts, self.network, write, seed, is_users=is_users)
        self.take(fitted.vehicles)
        write_fit(self.folder / CONFIG, fitted.fit)
        self.notes += fitted.lines if is_users else fitted.lines[-1:]
        self.label += f" Fitted to counts, it has {len(fitted.vehicles)} trips."

    def write(self) -> Path:
        label = f"{self.label} {self.credit}".strip()
        write_routes(self.folder / self.route_file, self.network, self.vehicles, label, self.kinds)
        signals = SIGNALS if (self.folder / SIGNALS).exists() else ""
        config = self.folder / CONFIG
        return write_config(config, NET, self.route_file, label, additional_file=signals, begin_s=self.begin_s)


def _on_usual_route(vehicle: Vehicle, usual: UsualRoutes, network: Network) -> Vehicle:
    edges = [network.edge_index[name] for name in usual.edges.get(vehicle.id, ())]
    return vehicle._replace(route=np.array(edges, np.int32)) if edges else vehicle


def _check_that_it_loads(config: Path, begin_s: int, source: str) -> None:
    """SUMO checks more of a network and its signal plans than we read. Without SUMO, the scenario is for the CTM."""
    try:
        run_tool("sumo", ["-c", config.absolute(), "--end", begin_s + 1, "--no-step-log", "--no-warnings"])
    except BdrpError as error:
        if not why_unavailable():
            raise BdrpError(f"SUMO cannot load the scenario made from {source}, so none is written. {error}") from None


def _own_demand(
    demand: DemandRecipe, network: Network, net_file: Path, files: SourceFiles
) -> tuple[Matched, list[Period], str, list[str]]:
    """The user's trips or matrices on the roads, the times that they stand for, a label, and what was understood."""
    type_files = [*files.additional, *files.routes]
    if demand.trips:
        table = read_trips(demand.trips)
        mixes = mixes_of((trip.vehicle_type for trip in table.trips), type_files)
        try:
            matched = match_trips(table, mixes, network, demand.max_distance_m)
        except BdrpError as error:
            raise BdrpError(f"{demand.trips.path}: {error}") from None
        minutes = [vehicle.depart_s // 60 for vehicle in matched.vehicles]
        given = sum(trip.vehicles for trip in table.trips)
        label = f"{len(matched.vehicles)} of {given} given trips, matched to the roads."
        return matched, [(60 * minutes[0], 60 * minutes[-1] + 60)], label, []
    zoning = read_zones(demand.zones, network) if demand.zones else read_taz([net_file, *files.additional], network)
    if not zoning.areas:
        raise BdrpError("--matrix needs --zones, as the source has no zones of its own.")
    find_zone = finder([name for names in zoning.namings.values() for name in names if name])
    matrices = read_matrices(demand.matrices, lambda name: find_zone(name) is not None, demand.duration_s)
    mixes = mixes_of((cell.vehicle_type for matrix in matrices for cell in matrix.cells), type_files)
    matched, total = matrix_trips(matrices, zoning, mixes, network, demand.seed)
    trips = "car trips" if all(vehicle.kind == CAR for vehicle in matched.vehicles) else "trips"
    label = f"{len(matched.vehicles)} {trips}, drawn with seed {demand.seed} from a matrix of {round(total, 1):.9g}."
    return matched, periods_of(matrices), label, [understood(matrix) for matrix in matrices]
