"""Read the description of a sweep, and list its runs."""

import logging
import math
import os
from collections.abc import Iterable, Mapping
from dataclasses import fields
from itertools import count, islice, product
from pathlib import Path
from typing import Any

from bdrp_sumo.errors import BdrpError, did_you_mean
from bdrp_sumo.experiments.orders import PlannedRun
from bdrp_sumo.experiments.rivals import DEVICE_SETTINGS
from bdrp_sumo.experiments.variants import Variant, own_value, read_variant
from bdrp_sumo.inputs.config import parse_args
from bdrp_sumo.inputs.demand.flows import MOST_VEHICLES
from bdrp_sumo.inputs.files import user_path
from bdrp_sumo.inputs.settings_file import checked_changes, incident_text, located
from bdrp_sumo.model.incident import Incident
from bdrp_sumo.model.settings import SETTING_TYPES, Limits, Settings, checked, is_positive
from bdrp_sumo.model.strategies import BDRP, DEVICE, DEVICE_TUNED, NONE
from bdrp_sumo.results.summary import describe_run
from bdrp_sumo.running.single_run import choose_engine
from bdrp_sumo.running.strategy_loading import strategy_name
from bdrp_sumo.running.user_parameters import declared, likely_mistakes
from bdrp_sumo.scenarios import find_config, with_vehicles

_log = logging.getLogger(__name__)

_USUAL_STRATEGIES = (NONE.name, DEVICE.name, BDRP.name)
SEEDS = 10

_KEYS = ("scenarios", "strategies", "seeds", "sumo_args", "osm", "settings", "vary")
_DEMAND = {"scale": float, "fleet_size": int}
_OWN_KEYS = {"strategy": "strategies", "seed": "seeds"}
_SETTINGS = tuple(name for name in SETTING_TYPES if name not in _OWN_KEYS)
_LISTS = tuple(setting.name for setting in fields(Settings) if isinstance(setting.default, tuple))
_COLUMNS = ("scenario", "status", "error", "folder", "log")
_MOST_RUNS = 100_000
_FIRST_TUNING_SEED = 1001


def list_runs(plan: Mapping[str, Any], folder: Path, typed: Mapping[str, str]) -> tuple[list[PlannedRun], list[str]]:
    """Every combination, and the names that vary. File names in the plan start from `folder`.

    `typed` has parameters from the command line, which each strategy reads in the type that it declared.
    """
    _check_keys(plan)
    scenarios = _names("scenarios", plan["scenarios"])
    strategies = _names("strategies", [*map(strategy_name, _listed(plan.get("strategies", _USUAL_STRATEGIES)))])
    variants = [read_variant(text, folder) for text in strategies]
    seeds = seed_list(plan.get("seeds", SEEDS))
    sumo_args = _sumo_args(plan.get("sumo_args", ()))
    osm = folder / user_path(_names("osm", [plan["osm"]])[0]) if plan.get("osm") else None
    own_names = [name for variant in variants for name in declared(variant.kind)]
    fixed = {name: _value(name, value, variants) for name, value in _table(plan, "settings", own_names).items()}
    varied = {name: _values(name, values, variants) for name, values in _table(plan, "vary", own_names).items()}
    _check_names(typed, "settings", own_names)
    if both := sorted(fixed.keys() & varied.keys()):
        raise BdrpError(f"{both[0]} is both fixed and varied. Keep one.")
    if "scale" in fixed | varied and any(option == "scale" for option, *_ in parse_args(sumo_args)):
        raise BdrpError("scale is given both in the sweep and as an option for SUMO. Keep one.")
    on_sumo = all(map(_is_sumo, varied.get("engine", [fixed.get("engine", "auto")])))
    if "strategies" not in plan and not on_sumo:
        variants = [variant for variant in variants if not variant.record.uses_device]
    _check_grid(len(scenarios), variants, seeds, varied, on_sumo)

    runs = []
    efforts = [_effort(variant, seeds) for variant in variants]
    warnings: set[str] = set()
    for scenario, *values in product(scenarios, *varied.values()):
        point = dict(zip(varied, values, strict=True))
        changes = located(fixed | point, folder)
        config = _find(scenario, folder, changes.pop("fleet_size", None), osm)
        scaled = ("--scale", repr(changes.pop("scale"))) if "scale" in changes else ()
        labels = {name: _label(value) for name, value in point.items()}
        for seed in seeds:  # Seed by seed, so that a part of a batch is paired too.
            for variant, effort in zip(variants, efforts, strict=True):
                # One run serves all the values of a setting that cannot change it.
                read = {name: value for name, value in changes.items() if not (name in point and variant.ignores(name))}
                settings, parameters = variant.for_run(read | variant.parse(typed), seed)
                warnings.update(likely_mistakes(variant.kind, settings))
                own = {"scenario": scenario, "strategy": variant.text, "seed": seed, **labels}
                runs.append(PlannedRun(config, settings, (*sumo_args, *scaled), own, parameters=parameters, **effort))
    for warning in sorted(warnings):
        _log.warning(warning)
    return runs, list(varied)


def _check_keys(plan: Mapping[str, Any]) -> None:
    for key in plan:
        if key not in _KEYS:
            misplaced = key in (*_SETTINGS, *_DEMAND) and " It belongs under [settings] or [vary]."
            hint = misplaced or did_you_mean(str(key), _KEYS) or f" The keys are {', '.join(_KEYS)}."
            raise BdrpError(f"Unknown key {key!r}.{hint}")
    if "scenarios" not in plan:
        raise BdrpError('scenarios is missing. Write, for example, scenarios = ["nguyen.sumocfg"].')


def _check_grid(
    scenarios: int, variants: list[Variant], seeds: list[int], varied: Mapping[str, list[Any]], on_sumo: bool
) -> None:
    for variant in variants:
        if both := sorted(variant.changes.keys() & varied.keys()):
            raise BdrpError(f"{both[0]} is both varied and set by {variant.text}. Keep one.")
        if variant.record.runs_as and not on_sumo:
            raise BdrpError(f"{variant.record.name} is SUMO's own, and cannot run on the CTM. Use the engine sumo.")
    trials = sum(len(DEVICE_SETTINGS) * variant.effort for variant in variants if variant.record is DEVICE_TUNED)
    total = scenarios * (len(variants) * len(seeds) + trials) * math.prod(map(len, varied.values()))
    if total > _MOST_RUNS:
        raise BdrpError(f"That is {total:,} runs, and a batch holds at most {_MOST_RUNS:,}.")


def _effort(variant: Variant, seeds: list[int]) -> dict[str, Any]:
    """The fields of a planned run that make it a rival's."""
    if variant.record is DEVICE_TUNED:
        compared = set(seeds)
        others = (seed for seed in count(_FIRST_TUNING_SEED) if seed not in compared)
        return {"tuning_seeds": tuple(islice(others, variant.effort))}
    return {"iterations": variant.effort}


def seed_list(seeds: Any) -> list[int]:
    """A number N means 1 to N."""
    if is_positive(seeds, whole=True) and seeds <= _MOST_RUNS:
        return list(range(1, int(seeds) + 1))
    listed = _listed(seeds) if _is_list(seeds) else []
    if not listed or None in listed:
        raise BdrpError(f"seeds must be a number from 1 to {_MOST_RUNS:,}, or a list of seeds, not {seeds!r:.40}.")
    return list(dict.fromkeys(Settings(seed=seed).seed or 0 for seed in listed))


def _is_sumo(engine: str) -> bool:
    return choose_engine(Settings(engine=engine))[0] == "sumo"


def _is_list(value: Any) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping)


def _listed(value: Any) -> list[Any]:
    listed = list(islice(value, _MOST_RUNS + 1)) if _is_list(value) else [value]
    if len(listed) > _MOST_RUNS:
        raise BdrpError(f"A list has over {_MOST_RUNS:,} values, and a batch holds at most {_MOST_RUNS:,} runs.")
    return listed


def _names(key: str, value: Any) -> list[str]:
    listed = _listed(value)
    if not listed or not all(isinstance(name, str | os.PathLike) and name for name in listed):
        raise BdrpError(f"{key} must be one or more names, not {value!r}.")
    return list(dict.fromkeys(map(os.fspath, listed)))


def _sumo_args(value: Any) -> tuple[str, ...]:
    if not _is_list(value):
        raise BdrpError(f'sumo_args must be a list such as ["--end", "600"], not {value!r}.')
    return tuple(map(str, value))


def _table(plan: Mapping[str, Any], key: str, own_names: list[str]) -> Mapping[str, Any]:
    """`own_names` are the parameters of users' strategies."""
    table = plan.get(key, {})
    if not isinstance(table, Mapping):
        raise BdrpError(f"{key} must be a table of names and values, not {table!r}.")
    _check_names(table, key, own_names)
    return table


def _check_names(names: Iterable[str], key: str, own_names: list[str]) -> None:
    for name in names:
        if (own := _OWN_KEYS.get(name, name)) in _KEYS:
            raise BdrpError(f"{name} cannot be under [{key}]. Give {own} at the top, before any [table].")
        if name in own_names and (name in _DEMAND or (key == "vary" and _is_column(name))):
            raise BdrpError(f"{name} has a meaning of its own in a batch. Set it in a variant, or rename it.")
        if name not in (*_SETTINGS, *_DEMAND, *own_names):
            demand = name in ("vehicles", "demand") and " Demand is set by scale or fleet_size."
            hint = demand or did_you_mean(str(name), (*_SETTINGS, *_DEMAND, *own_names))
            raise BdrpError(f"Unknown setting {name!r}.{hint}")


def _is_column(name: str) -> bool:
    return name in (*_COLUMNS, *describe_run(Settings(), "", None))


def _values(name: str, values: Any, variants: list[Variant]) -> list[Any]:
    listed = _listed(values)
    if not listed:
        raise BdrpError(f"{name} under [vary] has no values.")
    return list(dict.fromkeys(_value(name, value, variants) for value in listed))


def _value(name: str, value: Any, variants: list[Variant]) -> Any:
    """The value in its proper type, so that 1 and 1.0 are the same run."""
    if name not in (*_SETTINGS, *_DEMAND):
        return own_value(variants, name, value)
    if _is_list(value) and name not in _LISTS:
        raise BdrpError(f"{name} must be a single value, not {value!r}. Several go in one list under [vary].")
    if name in _DEMAND:
        return checked(name, value, _DEMAND[name], Limits(0, MOST_VEHICLES, above=True))
    return checked_changes({name: value})[name]


def _find(scenario: str, folder: Path, fleet_size: int | None, osm: Path | None) -> Path:
    on_disk = os.path.exists(folder / scenario)  # noqa: PTH110 (Path's own raises for a name that is too long)
    if fleet_size is None:
        return find_config(folder / scenario if on_disk else scenario, osm=osm)
    if on_disk:
        raise BdrpError(f"fleet_size is for the shipped scenarios, and {scenario} is a file here. Use scale.")
    return with_vehicles(scenario, fleet_size, osm=osm)


def _label(value: Any) -> Any:
    """A value for one cell of the table. Incidents are spelt as the --incident flag takes them."""
    if isinstance(value, Incident):
        return incident_text(value)
    if isinstance(value, tuple):
        return "; ".join(map(_label, value)) or "none"
    return "none" if value is None else str(value) if value in (math.inf, -math.inf) else value
