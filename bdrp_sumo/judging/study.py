"""Sort a batch's runs into cases, so that nothing is pooled across scenarios, settings or engines."""

import json
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from functools import cached_property
from itertools import combinations
from pathlib import Path, PurePath
from typing import Any

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.settings_file import incident_text
from bdrp_sumo.judging.conditions import is_unsettled
from bdrp_sumo.judging.gains import Gains, gains, trips_by_seed
from bdrp_sumo.judging.pairs import Pair, Side, judge_pairs
from bdrp_sumo.judging.runs import TRIP, Key, StoredRun, by_seed
from bdrp_sumo.judging.statistics import Estimate, estimate
from bdrp_sumo.judging.streets import Streets
from bdrp_sumo.model.incident import Incident
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.model.strategies import NONE, record_of
from bdrp_sumo.results import Result
from bdrp_sumo.results.batch_folder import read_manifest
from bdrp_sumo.results.layout import MANIFEST, RESULTS
from bdrp_sumo.results.public_names import PublicNames

_ENGINES = ("sumo", "ctm")
_PLAIN_NAMES = ("run", "osm", "sim", "simulation", "sumo", "config", "scenario", "main", "test")


@dataclass(eq=False)
class Case:
    """Runs that differ only in strategy and seed."""

    scenario: str
    values: dict[str, Any]
    runs: dict[str, dict[Any, StoredRun]] = field(default_factory=dict)  # By strategy, baselines first, and seed.
    pairs: list[Pair] = field(default_factory=list)
    rivals: list[Mapping[str, Any]] = field(default_factory=list)  # How they were prepared, from batch.json.

    def name(self, *, without: str = "", short: bool = False) -> str:
        shown = (f"{key} = {spell(value)}" for key, value in self.values.items() if key != without)
        return ", ".join((self.place if short else self.scenario, *shown))

    @property
    def place(self) -> str:
        """The scenario by its name, where the user gave the path of a config."""
        config = next((run.summary["config"] for run in self.all_runs if run.summary.get("config")), self.scenario)
        is_path = self.scenario.endswith(".sumocfg") and Path(config).name == Path(self.scenario).name
        return scenario_name(config) if is_path else self.scenario

    @property
    def all_runs(self) -> list[StoredRun]:
        return [run for seeds in self.runs.values() for run in seeds.values()]

    @property
    def counted_runs(self) -> list[StoredRun]:
        return [run for run in self.all_runs if not run.problem]

    @property
    def strategies(self) -> list[str]:
        """Those with a result. The first is the reference."""
        return [strategy for strategy in self.runs if self.counted(strategy)]

    @property
    def families(self) -> dict[str, list[str]]:
        """Each strategy with its variants. Where the plain strategy did not run, its first variant stands for it."""
        found: dict[str, list[str]] = {}
        for strategy in self.strategies:
            found.setdefault(record_of(strategy).name, []).append(strategy)
        return {first: variants for first, *variants in found.values()}

    @property
    def has_satnav(self) -> bool:
        return any(run.value("satnav_vehicles") for run in self.all_runs)

    @cached_property
    def unsettled_run(self) -> StoredRun | None:
        """The first run without rerouting, if its drivers are not on their usual routes."""
        run = next(iter(self.counted(NONE.name).values()), None)
        return run if run and run.summary.get("config") and is_unsettled(run) else None

    @cached_property
    def gains(self) -> dict[str, Gains]:
        """Of each strategy that shares trips with the reference. Kept, because trips are slow to read."""
        reference, *others = self.strategies
        theirs = trips_by_seed(self.counted(reference))
        return {strategy: each for strategy in others if (each := gains(self.counted(strategy), theirs))}

    @cached_property
    def streets(self) -> Streets:
        flows = {}
        edges = {}
        for strategy in self.strategies:
            tables = {seed: Result(run.folder).edges for seed, run in self.counted(strategy).items()}
            flows[strategy] = {seed: table["flow"].astype(float) for seed, table in tables.items()}
            edges[strategy] = next(iter(tables.values()))
        avoiding = max(edges.values(), key=lambda table: bool(table["avoided"].any()))  # It may be a variant alone.
        return Streets(avoiding, flows, self.pairs)

    def counted(self, strategy: str) -> dict[Any, StoredRun]:
        return {seed: run for seed, run in self.runs.get(strategy, {}).items() if not run.problem}

    def side(self, strategy: str) -> Side:
        return Side(strategy, self.counted(strategy))

    def by_seed(self, strategy: str, key: Key = TRIP) -> dict[Any, float]:
        return by_seed(self.runs.get(strategy, {}), key)

    def mean(self, strategy: str, key: Key = TRIP) -> Estimate:
        return estimate(self.by_seed(strategy, key).values())

    def pair(self, one: str, other: str) -> Pair:
        """In either order. Ours is the one that comes later in `strategies`."""
        return next(pair for pair in self.pairs if {pair.ours, pair.theirs} == {one, other})


class Study:
    """All the cases of a comparison or a sweep. `whole_paths` are for the user's own terminal."""

    def __init__(
        self,
        out: Path,
        rows: Iterable[Mapping[str, Any]],
        swept: Sequence[str] | None = None,
        *,
        whole_paths: bool = False,
    ) -> None:
        rows = list(rows)
        names = None if whole_paths else PublicNames(rows)
        self.runs = [StoredRun(out, row, names) for row in rows]
        self.cases = _cases(self.runs, swept)
        manifest = read_manifest(out) if (out / MANIFEST).is_file() else {}
        if names:
            manifest = names.record(manifest)
        self.is_batch = manifest.get("kind") in ("compare", "sweep")  # Else its runs were made apart.
        self.table = out / RESULTS
        records = manifest.get("rivals", [])
        for case in self.cases:
            case.rivals = [record for record in records if _describes(record, case)]
        found = [(case, ours, theirs) for case in self.cases for theirs, ours in combinations(case.strategies, 2)]
        pairs = judge_pairs([(case.side(ours), case.side(theirs)) for case, ours, theirs in found], meant_alike=True)
        for (case, _, _), pair in zip(found, pairs, strict=True):
            case.pairs.append(pair)

    @property
    def comparisons(self) -> int:
        """How many pairs have an interval."""
        return sum(pair.trip.difference.change.n > 1 for case in self.cases for pair in case.pairs)

    @property
    def swept(self) -> list[str]:
        return list(self.cases[0].values) if self.cases else []

    def series(self, key: str) -> list[list[Case]]:
        """Groups of two or more cases that differ in this one setting and in nothing else."""
        groups: dict[str, list[Case]] = {}
        for case in self.cases:
            others = {name: value for name, value in case.values.items() if name != key}
            groups.setdefault(_identity([case.scenario, others]), []).append(case)
        return [group for group in groups.values() if len(group) > 1]

    def all_series(self) -> list[tuple[str, list[Case]]]:
        """Each swept setting with each of its series that has a result. Penetration comes first."""
        keys = sorted(self.swept, key=lambda key: key != "penetration")
        return [(key, series) for key in keys for series in self.series(key) if strategies_of(series)]


def strategies_of(cases: Sequence[Case]) -> list[str]:
    """Those with a result in any of these cases. The first is the reference."""
    return sorted(dict.fromkeys(strategy for case in cases for strategy in case.strategies), key=_rank)


def spell(value: Any) -> str:
    """A setting's value for people to read."""
    if isinstance(value, Incident):
        return incident_text(value)
    if isinstance(value, Mapping):
        return "(" + ", ".join(f"{key} {spell(each)}" for key, each in value.items() if each is not None) + ")"
    if isinstance(value, list | tuple):
        return ("; " if value and isinstance(value[0], Incident) else ", ").join(map(spell, value)) or "none"
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return f"{value:.12g}"
    return "none" if value in (None, "", "[]") else str(value)


def scenario_name(config: str) -> str:
    """A config's name, or its folder's where the file is called something like run.sumocfg."""
    path = PurePath(config)
    return path.parent.name or path.stem if path.stem.lower() in _PLAIN_NAMES else path.stem


def _describes(record: Mapping[str, Any], case: Case) -> bool:
    labels = record["labels"].items()
    return any(all(run.row.get(key) == value for key, value in labels) for run in case.all_runs)


def _cases(runs: Sequence[StoredRun], swept: Sequence[str] | None) -> list[Case]:
    if swept is None:
        swept = [*(setting.name for setting in fields(Settings)), "scale", "fleet_size"]
    # A failed run may not know its engine. It is listed with the others.
    engines = Counter(run.row.get("engine") for run in runs if run.row.get("engine") in _ENGINES)
    usual = {"engine": max(engines, key=engines.__getitem__, default=None)}
    rows = [run.row if run.row.get("engine") in _ENGINES else {**run.row, **usual} for run in runs]
    keys = [key for key in dict.fromkeys([*swept, "engine"]) if key not in ("scenario", "strategy", "seed")]
    keys = [key for key in keys if len({_identity(row.get(key)) for row in rows}) > 1]

    cases: dict[str, Case] = {}
    for run, row in zip(runs, rows, strict=True):
        scenario = str(row["scenario"])
        values = {key: row.get(key) for key in keys}
        case = cases.setdefault(_identity([scenario, values]), Case(scenario, values))
        if case.runs.setdefault(run.strategy, {}).setdefault(run.seed, run) is not run:
            raise BdrpError(f"Two runs of {run.strategy} with seed {run.seed} in {case.name()} cannot be told apart.")
    for case in cases.values():
        case.runs = dict(sorted(case.runs.items(), key=lambda item: _rank(item[0])))
    return list(cases.values())


def _rank(strategy: str) -> tuple[int, bool]:
    """A strategy is judged against those of a lower rank, and a variant against its plain strategy."""
    record = record_of(strategy)
    return record.rank, record.name != strategy


def _identity(value: Any) -> str:
    return json.dumps(value, sort_keys=True, default=repr)
