"""Read the description of a sweep, and list its runs."""

import logging
import math
import os
from collections.abc import Iterable, Mapping, Sized
from dataclasses import fields
from itertools import count, islice, product
from pathlib import Path
from typing import Any

from bdrp_sumo.errors import BdrpError, did_you_mean
from bdrp_sumo.experiments.accidents import with_accidents
from bdrp_sumo.experiments.orders import PlannedRun
from bdrp_sumo.experiments.rivals import DEVICE_SETTINGS
from bdrp_sumo.experiments.variants import Variant, own_value, read_variant
from bdrp_sumo.inputs.demand.flows import MOST_VEHICLES
from bdrp_sumo.inputs.files import user_path
from bdrp_sumo.inputs.settings_file import checked_changes, incident_text, located
from bdrp_sumo.inputs.sumo_options import parse_args
from bdrp_sumo.judging import selection
from bdrp_sumo.model.incident import Incident
from bdrp_sumo.model.settings import SETTING_TYPES, Limits, Settings, checked, is_positive
from bdrp_sumo.model.strategies import BDRP, DEVICE, DEVICE_TUNED, NONE
from bdrp_sumo.results.summary import describe_run
from bdrp_sumo.running.strategy_loading import strategy_name
from bdrp_sumo.running.user_parameters import declared, likely_mistakes
from bdrp_sumo.scenarios import find_config, with_vehicles

_log = logging.getLogger(__name__)

_USUAL_STRATEGIES = (NONE.name, DEVICE.name, BDRP.name)
SEEDS = 10

_KEYS = (
    "scenarios",
    "strategies",
    "seeds",
    "accidents",
    *selection.KEYS,
    "counts",
    "sumo_args",
    "osm",
    "settings",
    "vary",
)
_DEMAND = {"scale": float, "fleet_size": int}
_FILES = ("osm", "counts")
_OWN_KEYS = {"strategy": "strategies", "seed": "seeds"}
_SETTINGS = tuple(name for name in SETTING_TYPES if name not in _OWN_KEYS)
_LISTS = tuple(setting.name for setting in fields(Settings) if isinstance(setting.default, tuple))
_COLUMNS = ("scenario", "status", "error", "folder", "log")
_MOST_RUNS = 100_000
_FIRST_TUNING_SEED = 1001

Plan = dict[str, Any]
"""A sweep with the keys of its file, checked. Its scenarios, strategies and varied values each have a label, or ""."""


def list_runs(given: Mapping[str, Any], folder: Path, typed: Mapping[str, str]) -> tuple[list[PlannedRun], Plan]:
    """Every combination, and the plan as it was understood. File names in it start from `folder`.

    `typed` has parameters from the command line, which each strategy reads in the type that it declared.
    """
    plan, variants = _checked_plan(given, folder, typed)
    fixed, varied, seeds = (plan[key] for key in ("settings", "vary", "seeds"))
    runs = []
    efforts = [_effort(variant, seeds) for variant in variants]
    warnings: set[str] = set()
    for scenario, *values in product(plan["scenarios"], *varied.values()):
        point = dict(zip(varied, values, strict=True))
        changes = located(fixed | point, folder)
        config = _find(scenario, folder, changes.pop("fleet_size", None), plan["osm"])
        scaled = ("--scale", repr(changes.pop("scale"))) if "scale" in changes else ()
        cells = {name: _cell(value) for name, value in point.items()}
        labels = {"scenario": plan["scenarios"][scenario]} | {name: varied[name][point[name]] for name in point}
        for seed in seeds:  # Seed by seed, so that a part of a batch is paired too.
            for variant, effort in zip(variants, efforts, strict=True):
                # One run serves all the values of a setting that cannot change it.
                idle = [name for name in point if _ignores(variant, name, changes)]
                read = {name: value for name, value in changes.items() if name not in idle}
                settings, parameters = variant.for_run(read | variant.parse(typed), seed)
                warnings.update(likely_mistakes(variant.kind, settings))
                labels["strategy"] = plan["strategies"][variant.text]
                own = {"scenario": scenario, "strategy": variant.text, "seed": seed, **cells}
                own |= {f"{name}_label": label for name, label in labels.items() if label}
                sumo_args = (*plan["sumo_args"], *scaled)
                runs.append(PlannedRun(config, settings, sumo_args, own, parameters=parameters, **effort))
    for warning in sorted(warnings):
        _log.warning(warning)
    if plan["accidents"]:
        roads = [] if plan["accidents"] is True else plan["accidents"]
        _check_total(len(runs) * (1 + max(len(roads), 1)))
        runs = with_accidents(runs, roads, plan["selection"])
    return runs, plan | {"settings": fixed | dict(typed)}


def split_label(text: str, folder: Path) -> tuple[str, str]:
    """The label and the name of LABEL=NAME. A variant and a file may have = in their own names."""
    label, equals, name = text.partition("=")
    if not equals or "@" in label or os.path.exists(folder / text.partition(":")[0]):  # noqa: PTH110
        return "", text
    return label.strip(), name.strip()


def _checked_plan(given: Mapping[str, Any], folder: Path, typed: Mapping[str, str]) -> tuple[Plan, list[Variant]]:
    _check_keys(given)
    scenarios = _labelled_names("scenarios", given["scenarios"], folder)
    strategies = _labelled_names("strategies", given.get("strategies", _USUAL_STRATEGIES), folder)
    variants = [read_variant(text, folder) for text in strategies]
    seeds = seed_list(given.get("seeds", SEEDS))
    sumo_args = _sumo_args(given.get("sumo_args", ()))
    files = {key: folder / user_path(_names(key, [given[key]])[0]) if given.get(key) else None for key in _FILES}
    own_names = [name for variant in variants for name in declared(variant.kind)]
    fixed = {name: _value(name, value, variants) for name, value in _table(given, "settings", own_names).items()}
    varied = {name: _values(name, values, variants) for name, values in _table(given, "vary", own_names).items()}
    accidents = given.get("accidents", False)
    _check_names(typed, "settings", own_names)
    if both := sorted(fixed.keys() & varied.keys()):
        raise BdrpError(f"{both[0]} is both fixed and varied. Keep one.")
    if "scale" in fixed | varied and any(option == "scale" for option, *_ in parse_args(sumo_args)):
        raise BdrpError("scale is given both in the sweep and as an option for SUMO. Keep one.")
    if accidents and "incidents" in varied:
        raise BdrpError("accidents are drawn, so incidents cannot be varied too. Keep one.")
    on_sumo = "ctm" not in varied.get("engine", [fixed.get("engine")])
    if "strategies" not in given and not on_sumo:
        variants = [variant for variant in variants if not variant.record.uses_device]
    _check_grid(len(scenarios), variants, seeds, varied, on_sumo)
    plan = {
        "scenarios": scenarios,
        "strategies": {variant.text: strategies[variant.text] for variant in variants},
        "seeds": seeds,
        "accidents": accidents if isinstance(accidents, bool) else _names("accidents", accidents),
        "selection": selection.Selection().changed(given),
        "sumo_args": sumo_args,
        **files,
        "settings": fixed,
        "vary": varied,
        "folder": folder,
    }
    return plan, variants


def _ignores(variant: Variant, name: str, changes: Mapping[str, Any]) -> bool:
    """Under `none` nobody gets advice. Who could matters only to satnavs, which are for all the others."""
    if name in selection.WHO_TAKES_ADVICE and variant.record is NONE:
        return not {**changes, **variant.changes}.get("satnav")
    return variant.ignores(name)


def _check_keys(plan: Mapping[str, Any]) -> None:
    for key in plan:
        if key not in _KEYS:
            misplaced = key in (*_SETTINGS, *_DEMAND) and " It belongs under [settings] or [vary]."
            hint = misplaced or did_you_mean(str(key), _KEYS) or f" The keys are {', '.join(_KEYS)}."
            raise BdrpError(f"Unknown key {key!r}.{hint}")
    if "scenarios" not in plan:
        raise BdrpError('scenarios is missing. Write, for example, scenarios = ["nguyen.sumocfg"].')


def _check_grid(
    scenarios: int, variants: list[Variant], seeds: list[int], varied: Mapping[str, Sized], on_sumo: bool
) -> None:
    for variant in variants:
        if both := sorted(variant.changes.keys() & varied.keys()):
            raise BdrpError(f"{both[0]} is both varied and set by {variant.text}. Keep one.")
        if variant.record.runs_as and not on_sumo:
            raise BdrpError(f"{variant.record.name} is SUMO's own, and cannot run on the CTM. Use the engine sumo.")
    trials = sum(len(DEVICE_SETTINGS) * variant.effort for variant in variants if variant.record is DEVICE_TUNED)
    _check_total(scenarios * (len(variants) * len(seeds) + trials) * math.prod(map(len, varied.values())))


def _check_total(total: int) -> None:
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


def _labelled_names(key: str, value: Any, folder: Path) -> dict[str, str]:
    labelled = _labelled(value)
    listed = [strategy_name(each) if key == "strategies" else each for _, each in labelled]
    _names(key, listed)
    pairs = zip((label for label, _ in labelled), map(os.fspath, listed), strict=True)
    return _by_value(key, [(label, name) if label else split_label(name, folder) for label, name in pairs])


def _labelled(values: Any) -> list[tuple[Any, Any]]:
    """A list, or a table from label to value. A table with `where` is one incident."""
    if isinstance(values, Mapping) and "where" not in values:
        return list(values.items())
    return [("", value) for value in _listed(values)]


def _by_value(key: str, labelled: list[tuple[Any, Any]]) -> dict[Any, str]:
    """Each value once, with its label."""
    labels: dict[Any, str] = {}
    for label, value in labelled:
        if not isinstance(label, str) or not label.isprintable() or (label and value == ""):
            raise BdrpError(f"Under {key}, a label must be one line of text with a value, and {label!r} is not.")
        if labels.setdefault(value, label) != label:
            raise BdrpError(f"Under {key}, {_cell(value)} is given twice, and labelled differently.")
    shown = [label or _cell(value) for value, label in labels.items()]
    if twice := next((label for label in labels.values() if label and shown.count(label) > 1), None):
        raise BdrpError(f"Under {key}, two values go by {twice!r}.")
    return {value: "" if label == value else label for value, label in labels.items()}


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
        if (own := _OWN_KEYS.get(name, name)) in _KEYS and name not in own_names:
            raise BdrpError(f"{name} cannot be under [{key}]. Give {own} at the top, before any [table].")
        if name in own_names and (name in _DEMAND or (key == "vary" and _is_column(name))):
            raise BdrpError(f"{name} has a meaning of its own in a batch. Set it in a variant, or rename it.")
        if name not in (*_SETTINGS, *_DEMAND, *own_names):
            demand = name in ("vehicles", "demand") and " Demand is set by scale or fleet_size."
            hint = demand or did_you_mean(str(name), (*_SETTINGS, *_DEMAND, *own_names))
            raise BdrpError(f"Unknown setting {name!r}.{hint}")


def _is_column(name: str) -> bool:
    return name in (*_COLUMNS, *describe_run(Settings(), "", None))


def _values(name: str, values: Any, variants: list[Variant]) -> dict[Any, str]:
    labelled = _labelled(values)
    if not labelled:
        raise BdrpError(f"{name} under [vary] has no values.")
    return _by_value(name, [(label, _value(name, value, variants)) for label, value in labelled])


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


def _cell(value: Any) -> Any:
    """A value for one cell of the table. Incidents are spelt as the --incident flag takes them."""
    if isinstance(value, Incident):
        return incident_text(value)
    if isinstance(value, tuple):
        return "; ".join(map(_cell, value)) or "none"
    return "none" if value is None else str(value) if value in (math.inf, -math.inf) else value
