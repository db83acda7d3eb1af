"""Settings from TOML files, from text on the command line, and back to plain data."""

import math
import os
import tomllib
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, field, fields, replace
from numbers import Real
from pathlib import Path
from typing import Any

from bdrp_sumo.errors import BdrpError, did_you_mean
from bdrp_sumo.inputs.files import FileName, read_text, user_path
from bdrp_sumo.inputs.xml import seconds
from bdrp_sumo.model.incident import Incident
from bdrp_sumo.model.settings import Settings

FILE_VERSION = 1

_DEEPEST = 20
SETTING_TYPES: dict[str, Any] = {setting.name: setting.type for setting in fields(Settings)}
_INCIDENT_KEYS = tuple(key.name for key in fields(Incident))
_TRUTHS = {"true": True, "yes": True, "on": True, "1": True, "false": False, "no": False, "off": False, "0": False}


class TypedText(str):
    """A value as it was typed, for a strategy's parameter whose type is not yet known."""


@dataclass(frozen=True, kw_only=True)
class _WithParameters(Settings):
    """Settings, and values for the parameters of a user's strategy. Only that strategy's class can check them."""

    parameters: Mapping[str, Any] = field(hash=False)

    def __post_init__(self) -> None:
        vars(self).update(vars(Settings(**{name: getattr(self, name) for name in SETTING_TYPES})))


def parameters_of(settings: Settings) -> Mapping[str, Any]:
    return settings.parameters if isinstance(settings, _WithParameters) else {}


def values_of(settings: Settings) -> dict[str, Any]:
    """Every setting, and then the strategy's parameters."""
    return {**{name: getattr(settings, name) for name in SETTING_TYPES}, **parameters_of(settings)}


def is_own(strategy: object) -> bool:
    """Whether this names a user's strategy."""
    return ":" in str(strategy)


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


def read_settings(path: FileName, *, own: bool = False) -> dict[str, Any]:
    """The settings that a file names, checked as by `settings_from`. The files that it names are relative to it."""
    content = read_toml(path)
    try:
        settings = settings_from(content, own=own)
        settings = replace(settings, avoid=located(settings.avoid, user_path(path).parent))
    except BdrpError as error:
        raise BdrpError(f"{path}: {error}") from None
    return {name: value for name, value in values_of(settings).items() if name in content}


def located(avoid: Iterable[str], folder: Path) -> tuple[str, ...]:
    """The `avoid` setting with the names of its files, which are relative to `folder`, made absolute."""
    paths = ((name, str(folder.absolute() / user_path(name))) for name in avoid)
    return tuple(path if avoid_files([path]) else name for name, path in paths)


def avoid_files(avoid: Iterable[str]) -> list[Path]:
    """The names in the `avoid` setting that are files, or that end as if they were meant to be."""
    endings = (".txt", ".geojson", ".json")
    return [Path(name) for name in avoid if name.lower().endswith(endings) or os.path.isfile(name)]  # noqa: PTH113


def settings_from(mapping: Mapping[str, Any], base: Settings | None = None, *, own: bool = False) -> Settings:
    """The base, or the defaults, with these changes. An incident may be a mapping, or text as the flag takes it.

    Other names are kept as parameters if the strategy is a user's, or if `own` says that it will be.
    """
    if not isinstance(base, Settings | None):
        raise BdrpError(f"settings must be a Settings, not {base!r}.")
    values = {**values_of(base or Settings()), **mapping}
    if not (own or is_own(values["strategy"])):
        _check_names(mapping, SETTING_TYPES, "setting")
    parameters = {name: values.pop(name) for name in list(values) if name not in SETTING_TYPES}
    listed = values["incidents"] if isinstance(values["incidents"], list | tuple) else [values["incidents"]]
    values["incidents"] = tuple(map(_incident, listed))
    return _WithParameters(**values, parameters=parameters) if parameters else Settings(**values)


def settings_to_dict(settings: Settings) -> dict[str, Any]:
    """Plain data that JSON can hold and `settings_from` takes back."""
    values = values_of(settings) | {"incidents": tuple(map(asdict, settings.incidents))}
    plain = {name: list(value) if isinstance(value, tuple) else value for name, value in values.items()}
    plain |= {name: str(value) for name, value in plain.items() if isinstance(value, float) and math.isinf(value)}
    for incident in plain["incidents"]:
        if incident["end_s"] == math.inf:
            incident["end_s"] = None
    return plain


def parse_setting(name: str, text: str, *, own: bool = False) -> Any:
    """A setting's value from the way it is typed. `Settings` checks its range. `own` is as in `settings_from`."""
    if own and name not in SETTING_TYPES:
        return TypedText(text)
    _check_names([name], SETTING_TYPES, "setting")
    return parse_as(SETTING_TYPES[name], text, optional=getattr(Settings, name) is None)


def parse_as(kind: Any, text: str, *, optional: bool) -> Any:
    """The text itself if it is no value of this kind."""
    if optional and text.strip().lower() in ("", "none"):
        return None
    if kind is str:
        return text
    if kind is bool:
        return _TRUTHS.get(text.strip().lower(), text)
    if kind == tuple[Incident, ...]:
        return (_incident(text),) if text else ()
    if kind == tuple[str, ...]:
        return tuple(part.strip() for part in text.split(",") if part.strip())
    for number in (int, float) if len(text) < 300 else (float,):  # No float could hold a longer whole number.
        try:
            return number(text)
        except ValueError:
            continue
    return text


def _check_names(names: Iterable[str], known: Iterable[str], what: str) -> None:
    for name in names:
        if name not in known:
            hint = did_you_mean(str(name), known) or f" The {what}s are {', '.join(known)}."
            raise BdrpError(f"Unknown {what} {name!r}.{hint}")


def _incident(value: Any) -> Incident:
    if isinstance(value, Incident):
        value = asdict(value)
    elif isinstance(value, str):
        value = _split_incident(value)
    elif not isinstance(value, Mapping):
        raise BdrpError(f"incidents must be a list of incidents, and {value!r} is none.")
    _check_names(value, _INCIDENT_KEYS, "incident key")
    where = value.get("where")
    if not isinstance(where, str) or not where:
        raise BdrpError(f"An incident's `where` must be an edge or lane id as text, not {where!r}.")
    announced = value.get("announced", True)
    if not isinstance(announced, bool):
        raise BdrpError(f"Incident on {where!r}: announced must be true or false, not {announced!r}.")
    numbers = {key: _amount(where, key, value[key]) for key in value if key not in ("where", "announced")}
    incident = Incident(where=where, announced=announced, **numbers)
    if incident.end_s <= incident.begin_s:
        raise BdrpError(f"Incident on {where!r}: end_s must be after begin_s.")
    return incident


def _split_incident(text: str) -> dict[str, Any]:
    """WHERE[,KEY=VALUE...]. SUMO allows no comma in an id."""
    where, *parts = text.split(",")
    incident: dict[str, Any] = {"where": where.strip()}
    for part in parts:
        key, equals, value = (piece.strip() for piece in part.partition("="))
        if not equals or key in incident:
            raise BdrpError(f"Cannot read {part!r} in the incident {text!r}. Write EDGE,begin_s=600,end_s=1200.")
        incident[key] = _TRUTHS.get(value.lower(), value) if key == "announced" else value
    return incident


def _amount(where: str, key: str, value: Any) -> float:
    """A time or a speed of an incident. Times may be clock times, such as 7:30:00."""
    if value is None and key == "end_s":
        return math.inf
    try:
        if isinstance(value, Real) and not isinstance(value, bool):
            amount = float(value)
        else:
            amount = float(str(value)) if key == "speed_ms" else seconds(str(value))
    except ValueError:
        amount = math.nan
    if not amount >= 0 or (amount == math.inf and key != "end_s"):
        wanted = "a speed in m/s" if key == "speed_ms" else "a time in seconds or as h:m:s"
        raise BdrpError(f"Incident on {where!r}: {key} must be {wanted}, 0 or more, not {value!r}.")
    return amount
