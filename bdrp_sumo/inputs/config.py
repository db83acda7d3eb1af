"""Read a .sumocfg file and SUMO's command line as SUMO does, without starting it."""

import math
import os
import re
import secrets
import shlex
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import cached_property
from html import unescape
from importlib.util import find_spec
from pathlib import Path
from typing import TypeVar
from urllib.parse import unquote

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.files import FileName, is_device, user_path
from bdrp_sumo.inputs.sumo_options import INPUT_FILES, OUTPUT_FILES, is_true, long_name, parse_args
from bdrp_sumo.inputs.xml import Attributes, read_xml, seconds, xml_content

_DEFAULT_SEED = 23423
_NAMES_INPUT = re.compile(
    rb"<(?:include\b[^>]*?\shref|(?:rerouter|variableSpeedSign|calibrator)\b[^>]*?\sfile"
    rb"""|(?:edge|lane)Data\b[^>]*?\sedgesFile)\s*=\s*(["'])(.*?)\1"""
)
Number = TypeVar("Number", int, float)


@dataclass(frozen=True, eq=False)
class Config:
    """A scenario. Options go by their long names, and file names in them are absolute."""

    path: Path
    sumo_args: tuple[str, ...]
    options: dict[str, str]
    """The file's options, with those of the command line over them."""
    given: dict[str, str]
    """The options of the command line alone."""

    def files(self, option: str) -> tuple[Path, ...]:
        return tuple(Path(name) for name in split_paths(self.options.get(option, "")) if name)

    def flag(self, option: str) -> bool:
        return is_true(self.options.get(option, ""))

    def number(self, option: str, default: Number, parse: Callable[[str], Number], low: float = -math.inf) -> Number:
        text = self.options.get(option, "")
        try:
            value = parse(text) if text else default
        except ValueError:
            raise BdrpError(f"SUMO's option {option} cannot be {text!r}.") from None
        if not low <= value < math.inf:
            raise BdrpError(f"SUMO's option {option} is out of range: {text}.")
        return value

    @property
    def net_files(self) -> tuple[Path, ...]:
        return self.files("net-file")

    @property
    def net_file(self) -> Path:
        """The first, which says where on Earth the network lies."""
        return self.net_files[0]

    @property
    def route_files(self) -> tuple[Path, ...]:
        return self.files("route-files")

    @property
    def additional_files(self) -> tuple[Path, ...]:
        return self.files("additional-files")

    @property
    def demand_files(self) -> tuple[Path, ...]:
        """Those that may define vehicles, their types and routes, in the order in which SUMO loads them."""
        return (*self.additional_files, *self.route_files)

    @cached_property
    def input_files(self) -> tuple[Path, ...]:
        """Every file that a run reads, also those that the others include or name."""
        xml = ("net-file", "weight-files", "additional-files", "route-files")
        found = with_named_files(path for option in xml for path in self.files(option))
        named = (path for option in INPUT_FILES for path in self.files(option) if path.is_file())
        return tuple(dict.fromkeys((self.path, *named, *found)))

    def scenario_files(self) -> list[Path]:
        """The input files, and the scenario's own incidents if it has any."""
        return [*self.input_files, *filter(Path.is_file, [incidents_file(self.path)])]

    @property
    def begin_s(self) -> float:
        return self.number("begin", 0.0, seconds, 0)

    @property
    def end_s(self) -> float:
        """Infinite if the run goes on until the network is empty."""
        end_s = self.number("end", -1.0, seconds)
        return math.inf if end_s == -1 else end_s

    @property
    def step_length_s(self) -> float:
        return self.number("step-length", 1.0, seconds, 0.001)

    @property
    def scale(self) -> float:
        return self.number("scale", 1.0, float, 0)

    @property
    def seed(self) -> int:
        return self.number("seed", _DEFAULT_SEED, int)

    @property
    def teleport_s(self) -> float:
        """0 or less if nobody teleports."""
        return self.number("time-to-teleport", 300.0, seconds)

    def choose_seed(self, asked_for: int | None) -> int:
        """The command line's, else ours, else the file's. `random` draws one here, so that the run can be repeated."""
        if asked_for is not None and not {"seed", "random"} & self.given.keys():
            return asked_for
        return secrets.randbelow(2**31) if self.flag("random") else self.seed


def read_config(path: FileName, sumo_args: Sequence[str] = ()) -> Config:
    """The scenario in this file. `sumo_args` are SUMO's command-line options, and win over the file's."""
    path = Path(path).absolute()
    sumo_args = tuple(map(str, sumo_args))
    filled = _variables()
    options = {name: _resolved(name, filled(text), path.parent, unquote) for name, text in _read_options(path).items()}
    given: dict[str, str] = {}
    for name, text, appends in parse_args(sumo_args):
        value = _resolved(name, filled(text), Path.cwd(), str)
        given[name] = options[name] = f"{options[name]},{value}" if appends and options.get(name) else value
    config = Config(path, sumo_args, options, given)
    _check(config)
    return config


def located_args(args: Sequence[str], folder: Path) -> list[str]:
    """Options for SUMO whose file names start from this folder. Files that are only in the current one stay there."""
    filled = _variables()
    words = []
    moved = False
    for name, text, appends in parse_args(args):
        there, here = (_resolved(name, filled(text), start, str) for start in (folder, Path.cwd()))
        value = text
        if there != here and (_is_found(name, there) or not _is_found(name, here)):
            value, moved = there, True
        words += [f"{'+' if appends else '--'}{name}", value]
    return words if moved else list(args)


def _is_found(option: str, names: str) -> bool:
    """An output needs only its folder."""
    paths = map(Path, split_paths(names))
    return all(os.path.exists(path if option in INPUT_FILES else path.parent) for path in paths)  # noqa: PTH110


def incidents_file(config: Path) -> Path:
    """Where a scenario keeps its own incidents, if it has any."""
    return config.with_suffix(".incidents.toml")


def with_named_files(paths: Iterable[Path]) -> list[Path]:
    """These XML files, each followed by those that it includes or names."""
    found: dict[Path, Path] = {}
    waiting = list(paths)[::-1]
    while waiting:
        if os.path.isfile(path := waiting.pop()) and path.resolve() not in found:  # noqa: PTH113
            found[path.resolve()] = path
            names = [unescape(os.fsdecode(name)) for _, name in _NAMES_INPUT.findall(xml_content(path))]
            waiting += [path.parent / name for name in reversed(names)]
    return list(found.values())


class OutputNames:
    """Fills in the placeholder TIME once. If SUMO did, we could not know the names of its files."""

    def __init__(self, config: Config) -> None:
        now = time.strftime("%Y-%m-%d-%H-%M-%S")
        self.prefix = config.options.get("output-prefix", "").replace("TIME", now)
        self.suffix = config.options.get("output-suffix", "").replace("TIME", now)

    def written(self, named: str | Path) -> Path:
        """Where an output of this name goes. The suffix comes before all extensions of up to four letters."""
        path = Path(named)
        stem = re.sub(r"(\.[^.]{0,4})+$", "", path.name)
        return Path(os.path.normpath(f"{path.parent}/{self.prefix}{stem}{self.suffix}{path.name[len(stem) :]}"))


def split_paths(names: str) -> list[str]:
    """Absolute paths that were joined with commas. A comma in a folder's name parts nothing."""
    return re.split(r",(?=/|\\\\|[A-Za-z]:[/\\])", names)


def _read_options(path: Path) -> dict[str, str]:
    """An option's value is in the attribute `value` or `v`, or is the element's text."""
    options: dict[str, str] = {}
    text: list[str] = []
    make_one = f"Make a scenario of it with: python -m bdrp_sumo scenario {shlex.quote(str(path))} --out DIR"
    is_a_map = f"{path} is a map, and not a SUMO configuration (.sumocfg). {make_one}"
    if path.name.lower().endswith((".pbf", ".osm.bz2", ".osm.xz")):  # Maps that do not read as XML.
        raise BdrpError(is_a_map)

    def keep(tag: str, value: str) -> None:
        text.clear()
        if value and long_name(tag) in options:
            raise BdrpError(f"{path} gives the option {tag} twice.")
        if value:
            options[long_name(tag)] = value

    def start(tag: str, attributes: Attributes) -> None:
        if tag == "osm":
            raise BdrpError(is_a_map)
        if tag == "net" and "version" in attributes:
            raise BdrpError(f"{path} is a network, and not a SUMO configuration (.sumocfg). {make_one}")
        if tag in ("edge", "vehicle", "trip", "flow", "node"):
            raise BdrpError(f"{path} is not a SUMO configuration (.sumocfg): it holds <{tag}>.")
        keep(tag, attributes.get("value") or attributes.get("v", ""))

    read_xml(path, start, lambda tag: keep(tag, "".join(text).strip()), on_text=text.append)
    return options


def _variables() -> Callable[[str], str]:
    """What fills in ${NAME} as SUMO does: from the environment, with a few names of its own, or else with nothing."""
    now = datetime.now(UTC)
    times = {"UTC": now, "LOCALTIME": now.astimezone()}
    values = {**os.environ, "PID": str(os.getpid())} | {key: f"{t:%Y-%m-%d-%H-%M-%S.%f}" for key, t in times.items()}
    if sumo := find_spec("sumo"):  # The wheel's SUMO is started with this home.
        values.setdefault("SUMO_HOME", os.path.dirname(sumo.origin or ""))  # noqa: PTH120
    return lambda text: re.sub(r"\$\{(.+?)\}", lambda match: values.get(match[1], ""), text)


def _resolved(option: str, value: str, folder: Path, decode: Callable[[str], str]) -> str:
    """The value with its file names made absolute."""
    if option not in INPUT_FILES and option not in OUTPUT_FILES:
        return value
    is_list = option in INPUT_FILES or option == "save-state.files"
    names = filter(None, map(str.strip, _listed_files(value) if is_list else [value]))
    return ",".join(name if is_device(name) else str(folder / user_path(decode(name))) for name in names)


def _listed_files(text: str) -> Iterator[str]:
    """Commas part the names, but for those in a folder on the full path of a file that exists."""
    parts = text.split(",")
    while parts:
        size = 1
        if Path(parts[0]).is_absolute():
            sizes = (size for size in range(1, len(parts) + 1) if os.path.isfile(",".join(parts[:size])))  # noqa: PTH113
            size = next(sizes, 1)
        yield ",".join(parts[:size])
        del parts[:size]


def _check(config: Config) -> None:
    if not config.files("net-file"):
        raise BdrpError(f"{config.path} names no net-file.")
    for option in ("net-file", "route-files", "additional-files", "weight-files", "load-state"):
        for path in config.files(option):
            if not os.path.isfile(path):  # noqa: PTH113 (Path's own raises for a name that is too long)
                why = "not a file" if os.path.lexists(path) else "no such file"
                raise BdrpError(f"Cannot read {path} ({option}): {why}.")
    _ = config.scale, config.seed, config.step_length_s
    if config.end_s < config.begin_s:
        raise BdrpError(f"SUMO's option end ({config.end_s:g}) lies before begin ({config.begin_s:g}).")
