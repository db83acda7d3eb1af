"""Settings from TOML files, from text on the command line, and back to plain data."""

import math
import os
import re
import tomllib
from collections.abc import Iterable, Mapping
from dataclasses import asdict, fields
from numbers import Real
from pathlib import Path
from typing import Any

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.files import FileName, read_text, user_path
from bdrp_sumo.inputs.xml import seconds
from bdrp_sumo.model.incident import Incident, clock_time
from bdrp_sumo.model.settings import SETTING_TYPES, Limits, Settings, check_names, checked, parsed
from bdrp_sumo.model.strategies import is_own

FILE_VERSION = 1

_DEEPEST = 20
_HOURS_AND_MINUTES = re.compile(r"\d+:[0-5]\d")
_INCIDENT_KEYS = tuple(key.name for key in fields(Incident))


def read_toml(path: FileName) -> dict[str, Any]:
    """A TOML file's content without its `version`, which is checked. A BOM and CRLF change nothing."""
    try:
        content = tomllib.loads(read_text(user_path(path), most_mb=2))
        _check_extent(content, _DEEPEST)
    except RecursionError:
        raise BdrpError(f"{path} nests lists or tables more than {_DEEPEST} deep.") from None
    except ValueError as error:
        raise BdrpError(f"{path} is not valid TOML: {str(error).partition('; use sys.')[0]}.") from None
    version = content.pop("version", FILE_VERSION)
    if type(version) is not int or version < 1:
        raise BdrpError(f"{path}: version must be {FILE_VERSION}, not {version!r}.")
    if version > FILE_VERSION:
        raise BdrpError(f"{path} has version {version}, which needs a newer bdrp_sumo.")
    return content


def _check_extent(value: Any, levels: int) -> None:
    if levels < 0:
        raise RecursionError
    if isinstance(value, int) and value.bit_length() > 64:
        raise ValueError("a whole number has more than 64 bits")
    for inner in value.values() if isinstance(value, dict) else value if isinstance(value, list) else ():
        _check_extent(inner, levels - 1)


def read_settings(path: FileName, strategies: Iterable[str] = ()) -> dict[str, Any]:
    """The settings that a file names, checked, and the parameters that `split_parameters` finds in it.

    The files that it names are relative to it.
    """
    content = read_toml(path)
    try:
        changes, parameters = split_parameters(content, strategies)
        changes = checked_changes(changes)
    except BdrpError as error:
        raise BdrpError(f"{path}: {error}") from None
    return located(changes, user_path(path).parent) | parameters


def located(changes: Mapping[str, Any], folder: Path) -> dict[str, Any]:
    """The same settings, with the names of their files, which are relative to `folder`, made absolute."""
    found = checked_changes({name: changes[name] for name in ("avoid", "script") if name in changes})
    if "avoid" in found:
        paths = ((name, str(folder.absolute() / user_path(name))) for name in found["avoid"])
        found["avoid"] = tuple(path if avoid_files([path]) else name for name, path in paths)
    if found.get("script"):
        found["script"] = str(folder.absolute() / user_path(found["script"]))
    return {**changes, **found}


def avoid_files(avoid: Iterable[str]) -> list[Path]:
    """The names in the `avoid` setting that are files, or that end as if they were meant to be."""
    endings = (".txt", ".geojson", ".json")
    return [Path(name) for name in avoid if name.lower().endswith(endings) or os.path.isfile(name)]  # noqa: PTH113


def split_parameters(
    values: Mapping[str, Any], strategies: Iterable[str] = ()
) -> tuple[dict[str, Any], dict[str, Any]]:
    """The settings among these values, and the others, which only the class of a user's strategy can check.

    There may be others only if the values are for such a strategy: the one that they name, or one of `strategies`.
    """
    if not any(is_own(str(name)) for name in (values.get("strategy"), *strategies)):
        check_names(values, SETTING_TYPES, "setting")
    changes = {name: value for name, value in values.items() if name in SETTING_TYPES}
    parameters = {name: value for name, value in values.items() if name not in SETTING_TYPES}
    return changes, parameters


def settings_from(changes: Mapping[str, Any], base: Settings | None = None) -> Settings:
    """The base, or the defaults, with these changes. An incident may be a mapping, or text as the flag takes it."""
    if not isinstance(base, Settings | None):
        raise BdrpError(f"settings must be a Settings, not {base!r}.")
    check_names(changes, SETTING_TYPES, "setting")
    values = {**_values_of(base or Settings()), **changes}
    listed = values["incidents"] if isinstance(values["incidents"], list | tuple) else [values["incidents"]]
    values["incidents"] = tuple(map(_incident, listed))
    return Settings(**values)


def checked_changes(changes: Mapping[str, Any]) -> dict[str, Any]:
    """The same settings, each as `Settings` holds it."""
    settings = settings_from(changes)
    return {name: getattr(settings, name) for name in changes}


def parse_settings(typed: Mapping[str, str]) -> dict[str, Any]:
    """Settings from the way they are typed, checked."""
    check_names(typed, SETTING_TYPES, "setting")
    return checked_changes({name: parsed(text, SETTING_TYPES[name]) for name, text in typed.items()})


def settings_to_dict(settings: Settings, parameters: Mapping[str, Any] | None = None) -> dict[str, Any]:
    """Plain data that JSON can hold, and that `split_parameters` and `settings_from` take back."""
    values = {**_values_of(settings), "incidents": tuple(map(asdict, settings.incidents)), **(parameters or {})}
    plain = {name: list(value) if isinstance(value, tuple) else value for name, value in values.items()}
    plain |= {name: str(value) for name, value in plain.items() if isinstance(value, float) and math.isinf(value)}
    for incident in plain["incidents"]:
        if incident["end_s"] == math.inf:
            incident["end_s"] = None
    return plain


def incident_text(incident: Incident) -> str:
    """As the flag --incident takes it."""
    usual = Incident(where=incident.where)
    changed = {key: value for key, value in vars(incident).items() if value != getattr(usual, key)}
    if changed.pop("clock", False):
        changed |= {key: clock_time(changed[key]) for key in ("begin_s", "end_s") if key in changed}
    parts = (f"{key}={str(value).lower().removesuffix('.0')}" for key, value in changed.items())
    return ",".join([incident.where, *parts])


def as_run(stored: Iterable[Any]) -> tuple[Incident, ...]:
    """The incidents of a stored run. Where it does not record `divert`, nobody went round."""
    return tuple(_incident({"divert": 0.0, **each} if isinstance(each, Mapping) else each) for each in stored)


def _values_of(settings: Settings) -> dict[str, Any]:
    return {name: getattr(settings, name) for name in SETTING_TYPES}


def _incident(value: Any) -> Incident:
    if isinstance(value, Incident):
        value = asdict(value)
    elif isinstance(value, str):
        value = _split_incident(value)
    elif not isinstance(value, Mapping):
        raise BdrpError(f"incidents must be a list of incidents, and {value!r} is none.")
    check_names(value, _INCIDENT_KEYS, "incident key")
    where = value.get("where")
    if not isinstance(where, str) or not where:
        raise BdrpError(f"An incident's `where` must be an edge id, a lane id or a street as text, not {where!r}.")
    announced = value.get("announced", True)
    if not isinstance(announced, bool):
        raise BdrpError(f"Incident on {where!r}: announced must be true or false, not {announced!r}.")
    divert = value.get("divert")
    if divert is not None:
        divert = checked(f"Incident on {where!r}: divert", divert, float, Limits(0, 1))
    numbers = {key: _amount(where, key, value[key]) for key in ("begin_s", "end_s", "speed_ms") if key in value}
    clock = value.get("clock") is True or any(":" in str(value[key]) for key in numbers)
    incident = Incident(where=where, announced=announced, divert=divert, clock=clock, **numbers)
    if incident.end_s <= incident.begin_s:
        raise BdrpError(f"Incident on {where!r}: end_s must be after begin_s.")
    return incident


def _split_incident(text: str) -> dict[str, Any]:
    """WHERE[,KEY=VALUE...]. A street's name may have commas in it."""
    where, *rest = re.split(r",(?=[^,=]*=)", text, maxsplit=1)
    parts = rest[0].split(",") if rest else []
    incident: dict[str, Any] = {"where": where.strip()}
    for part in parts:
        key, equals, value = (piece.strip() for piece in part.partition("="))
        if not equals or key in incident:
            raise BdrpError(f"Cannot read {part!r} in the incident {text!r}. Write EDGE,begin_s=600,end_s=1200.")
        incident[key] = parsed(value, {"announced": bool, "divert": float}.get(key, str))
    return incident


def typed_seconds(text: str) -> float:
    """Seconds, or a clock time such as 7:30 or 7:30:15. Raises a ValueError if it is neither."""
    text = text.strip()
    return seconds(f"{text}:00" if _HOURS_AND_MINUTES.fullmatch(text) else text)


def _amount(where: str, key: str, value: Any) -> float:
    """A time or a speed of an incident."""
    if value is None and key == "end_s":
        return math.inf
    try:
        if isinstance(value, Real) and not isinstance(value, bool):
            amount = float(value)
        else:
            amount = float(str(value)) if key == "speed_ms" else typed_seconds(str(value))
    except ValueError:
        amount = math.nan
    if not amount >= 0 or (amount == math.inf and key != "end_s"):
        wanted = "a speed in m/s" if key == "speed_ms" else "a time in seconds or on the clock, such as 15:30"
        raise BdrpError(f"Incident on {where!r}: {key} must be {wanted}, 0 or more, not {value!r}.")
    return amount
