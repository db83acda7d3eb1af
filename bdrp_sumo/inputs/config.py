"""Read a .sumocfg file and SUMO's command line as SUMO does, without starting it."""

import math
import os
import re
import secrets
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from html import unescape
from pathlib import Path
from typing import TypeVar
from urllib.parse import unquote
from xml.etree import ElementTree

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.files import FileName, read_bytes
from bdrp_sumo.inputs.options import INPUT_FILES, OUTPUT_FILES, is_device, is_true, long_name, parse_args
from bdrp_sumo.inputs.xml import Attributes, read_xml, seconds

DEFAULT_SEED = 23423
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
        return tuple(Path(name) for name in self.options.get(option, "").split(",") if name)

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
    def net_file(self) -> Path:
        return self.files("net-file")[0]

    @property
    def route_files(self) -> tuple[Path, ...]:
        return self.files("route-files")

    @property
    def additional_files(self) -> tuple[Path, ...]:
        return self.files("additional-files")

    @cached_property
    def input_files(self) -> tuple[Path, ...]:
        """Every file that a run reads, also those that the others include or name."""
        found: dict[Path, None] = {}
        for path in (*self.additional_files, *self.route_files):
            _with_files_named_in(path, found)
        named = (path for option in INPUT_FILES for path in self.files(option) if path.is_file())
        return tuple(dict.fromkeys((self.path, *named, *found)))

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
        return self.number("seed", DEFAULT_SEED, int)

    @property
    def teleport_s(self) -> float:
        """0 or less if nobody teleports."""
        return self.number("time-to-teleport", 300.0, seconds)

    def choose_seed(self, asked_for: int | None) -> int:
        """The command line's, else ours, else the file's. `random` draws one here, so that the run can be repeated."""
        if asked_for is not None and not {"seed", "random"} & self.given.keys():
            return asked_for
        return secrets.randbelow(2**31) if self.flag("random") else self.seed


def incidents_file(config: Path) -> Path:
    """Where a scenario keeps its own incidents, if it has any."""
    return config.with_suffix(".incidents.toml")


def read_config(path: FileName, sumo_args: Sequence[str] = ()) -> Config:
    """The scenario in this file. `sumo_args` are SUMO's command-line options, and win over the file's."""
    path = Path(path).absolute()
    sumo_args = tuple(map(str, sumo_args))
    options = {name: _resolved(name, value, path.parent, unquote) for name, value in _read_options(path).items()}
    given: dict[str, str] = {}
    for name, text, appends in parse_args(sumo_args):
        value = _resolved(name, text, Path.cwd(), str)
        given[name] = options[name] = f"{options[name]},{value}" if appends and options.get(name) else value
    config = Config(path, sumo_args, options, given)
    _check(config)
    return config


def _read_options(path: Path) -> dict[str, str]:
    def refuse_data(tag: str, _: Attributes) -> None:
        if tag in ("edge", "vehicle", "trip", "flow", "node"):
            raise BdrpError(f"{path} is not a SUMO configuration (.sumocfg): it holds <{tag}>.")

    read_xml(path, refuse_data)
    options: dict[str, str] = {}
    for element in ElementTree.fromstring(read_bytes(path)).iter():
        if value := element.get("value") or element.get("v") or (element.text or "").strip():
            if long_name(element.tag) in options:
                raise BdrpError(f"{path} gives the option {element.tag} twice.")
            options[long_name(element.tag)] = value
    return options


def _resolved(option: str, value: str, folder: Path, decode: Callable[[str], str]) -> str:
    """The value with environment variables filled in, and its file names made absolute."""
    value = re.sub(r"\$\{(\w+)\}", lambda match: os.environ.get(match[1], match[0]), value)
    if option not in INPUT_FILES and option not in OUTPUT_FILES:
        return value
    names = filter(None, (name.strip() for name in value.split(",")))
    return ",".join(name if is_device(name) else str(folder / Path(decode(name)).expanduser()) for name in names)


def _check(config: Config) -> None:
    if not config.files("net-file"):
        raise BdrpError(f"{config.path} names no net-file.")
    for option in ("net-file", "route-files", "additional-files", "weight-files", "load-state"):
        for path in config.files(option):
            if not path.is_file():
                raise BdrpError(f"Cannot read {path} ({option}): {'not a file' if path.exists() else 'no such file'}.")
    _ = config.scale, config.seed, config.step_length_s
    if config.end_s < config.begin_s:
        raise BdrpError(f"SUMO's option end ({config.end_s:g}) lies before begin ({config.begin_s:g}).")


def _with_files_named_in(path: Path, found: dict[Path, None]) -> None:
    """Add a file and those that it includes or names. Searching its bytes is many times faster than parsing it."""
    if path in found or not path.is_file():
        return
    found[path] = None
    content = re.sub(rb"<!--.*?-->", b"", read_bytes(path), flags=re.DOTALL)
    for match in _NAMES_INPUT.finditer(content):
        _with_files_named_in(Path(os.path.normpath(path.parent / unescape(os.fsdecode(match[2])))), found)
