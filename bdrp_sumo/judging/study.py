"""Sort a batch's runs into cases, each of one scenario, one engine and one value of each setting."""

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
from bdrp_sumo.judging.runs import TRIP, Key, StoredRun, StrategyName, by_seed
from bdrp_sumo.judging.selection import Selection, selection_of
from bdrp_sumo.judging.statistics import Estimate, estimate
from bdrp_sumo.judging.streets import Streets
from bdrp_sumo.model.incident import Incident
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.model.strategies import NONE, STRATEGIES, record_of
from bdrp_sumo.results.batch_folder import read_manifest
from bdrp_sumo.results.layout import MANIFEST
from bdrp_sumo.results.public_names import PublicNames

INCIDENTS = "incidents"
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
    labels: dict[str, str] = field(default_factory=dict)  # The user's, for "scenario" and for the values.
    unit: str = "seed"  # What a page calls one: "day", if each has accidents of its own.

    def name(self, *, without: str = "", short: bool = False) -> str:
        scenario = self.place if short else self.labels.get("scenario", self.scenario)
        return ", ".join([scenario, *self.named_values(without)])

    def named_values(self, *without: str) -> list[str]:
        shown = {key: value for key, value in self.values.items() if key not in without}
        return [self.labels.get(key, f"{key} = {spell(value)}") for key, value in shown.items()]

    def value_name(self, key: str) -> str:
        return self.labels.get(key) or spell(self.values[key])

    @property
    def is_calm(self) -> bool:
        """Whether it has none of the incidents that its study varies."""
        return spell(self.values.get(INCIDENTS)) == "none"

    @property
    def place(self) -> str:
        """The scenario by its label, or by its name where the user gave the path of a config."""
        if "scenario" in self.labels:
            return self.labels["scenario"]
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
        flows = {name: {seed: run.flows() for seed, run in self.counted(name).items()} for name in self.strategies}
        edges = [next(iter(self.counted(name).values())).edges for name in self.strategies]
        avoiding = max(edges, key=lambda table: bool(table["avoided"].any()))  # It may be a variant alone.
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
    """All the cases of a comparison or a sweep. `whole_paths` are for the user's own terminal.

    A `selection` takes the place of the batch's own.
    """

    def __init__(
        self,
        out: Path,
        rows: Iterable[Mapping[str, Any]],
        swept: Sequence[str] | None = None,
        *,
        whole_paths: bool = False,
        selection: Selection | None = None,
    ) -> None:
        rows = list(rows)
        manifest = read_manifest(out) if (out / MANIFEST).is_file() else {}
        self.selection = selection or selection_of(manifest)
        names = None if whole_paths else PublicNames(rows)
        self.runs = [StoredRun(out, row, names, self.selection) for row in rows]
        places: dict[str, int] = {}
        for name in (run.strategy for run in self.runs):
            if isinstance(name, StrategyName) and name not in STRATEGIES:
                name.place = places.setdefault(name, len(places))
        self.cases = _cases(self.runs, swept)
        if names:
            manifest = names.record(manifest)
        self.kind = manifest.get("kind")
        self.provenance: Mapping[str, Any] = manifest.get("provenance", {})  # Its plan, and the files that this names.
        self.out = out
        records = manifest.get("rivals", [])
        for case in self.cases:
            if self.drawn:
                case.unit = "day"
            if self.drawn and len({each.scenario for each in self.cases}) == 1:
                case.labels["scenario"] = case.place
            case.rivals = [record for record in records if _describes(record, case)]
        found = [(case, ours, theirs) for case in self.cases for theirs, ours in combinations(case.strategies, 2)]
        pairs = judge_pairs([(case.side(ours), case.side(theirs)) for case, ours, theirs in found], meant_alike=True)
        for (case, _, _), pair in zip(found, pairs, strict=True):
            case.pairs.append(pair)

    @property
    def measured(self) -> str:
        """Which trips its figures are of, in words. Empty if they are of all."""
        return next(filter(None, (run.measured for run in self.runs)), "")

    @property
    def drawn(self) -> bool:
        """Whether each seed is a day with accidents of its own."""
        return bool(self.provenance.get("plan", {}).get("accidents"))

    @property
    def roads(self) -> list[str]:
        """Those on which the accidents are tried. None if they are drawn too."""
        roads = self.provenance.get("plan", {}).get("accidents")
        return roads if isinstance(roads, list) else []

    @property
    def comparisons(self) -> int:
        """How many pairs have an interval."""
        return sum(pair.trip.difference.change.n > 1 for case in self.cases for pair in case.pairs)

    @property
    def swept(self) -> list[str]:
        return list(self.cases[0].values) if self.cases else []


def all_series(cases: Sequence[Case]) -> list[tuple[str, list[Case]]]:
    """Each swept setting with each group of cases that differ in it alone and have a result. Penetration is first."""
    groups: dict[tuple[str, str], list[Case]] = {}
    for key in sorted(cases[0].values if cases else (), key=lambda key: key != "penetration"):
        for case in cases:
            others = {name: value for name, value in case.values.items() if name != key}
            groups.setdefault((key, identity([case.scenario, others])), []).append(case)
    return [(key, group) for (key, _), group in groups.items() if len(group) > 1 and strategies_of(group)]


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
    keys = [key for key in keys if len({identity(row.get(key)) for row in rows}) > 1]

    cases: dict[str, Case] = {}
    for run, row in zip(runs, rows, strict=True):
        scenario = str(row["scenario"])
        values = {key: row.get(key) for key in keys}
        labels = {key: label for key in ("scenario", *keys) if (label := row.get(f"{key}_label"))}
        case = cases.setdefault(identity([scenario, values, labels]), Case(scenario, values, labels=labels))
        if case.runs.setdefault(run.strategy, {}).setdefault(run.seed, run) is not run:
            raise BdrpError(f"Two runs of {run.strategy} with seed {run.seed} in {case.name()} cannot be told apart.")
    for case in cases.values():
        case.runs = dict(sorted(case.runs.items(), key=lambda item: _rank(item[0])))
    return list(cases.values())


def _rank(strategy: str) -> tuple[int, bool]:
    """A strategy is judged against those of a lower rank, and a variant against its plain strategy."""
    record = record_of(strategy)
    return record.rank, record.name != strategy


def identity(value: Any) -> str:
    return json.dumps(value, sort_keys=True, default=repr)
