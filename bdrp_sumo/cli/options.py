"""The parser and the flags that commands share."""

import argparse
import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import fields
from pathlib import Path
from typing import Any, NoReturn

from bdrp_sumo.errors import BdrpError, closest
from bdrp_sumo.inputs.settings_file import checked_changes, located, parse_settings, read_settings, split_parameters
from bdrp_sumo.model.settings import FLAGS, SETTING_TYPES, Settings
from bdrp_sumo.model.strategies import BUILT_IN, RIVALS
from bdrp_sumo.version import PROGRAM

COMMANDS = {
    "compare": "Compare strategies on one scenario, over many seeds.",
    "accidents": "Compare strategies over many days with accidents, and rank these.",
    "sweep": "Run the batch that a TOML file describes.",
    "report": "Write the report of stored runs or of a batch.",
    "explain": "Tell why a vehicle of a stored run changed its route.",
    "export": "Write a stored run or batch for plain SUMO, GIS and sumo-gui.",
    "scenario": "Build a scenario from a map, or demand for one.",
    "settle": "Put a scenario's drivers on their usual routes.",
    "paper": "Repeat the paper's experiments.",
}
STRATEGIES = f"{', '.join(BUILT_IN)}, or your own as module:Class"
BATCH_STRATEGIES = f"{', '.join(RIVALS)}, and variants with settings of their own, such as bdrp@omega=0"

_TAKE_DASHES = ("--incident", "--avoid", "--bbox", "--window", "--corridor", "--roads")
_VARIED = ("omega", "penetration", "compliance")


class UsageError(BdrpError):
    """A command line that cannot be understood."""


class Parser(argparse.ArgumentParser):
    """Takes no abbreviations, so that a new flag never breaks a script, and suggests the flag that was meant."""

    def __init__(self, command: str = "", **options: Any) -> None:
        options.setdefault("prog", f"{PROGRAM} {command}".strip())
        options.setdefault("formatter_class", argparse.RawDescriptionHelpFormatter)
        options["allow_abbrev"] = False
        super().__init__(**options)

    def parse(self, argv: Sequence[str], *, sumo_args: bool = False) -> argparse.Namespace:
        """With `sumo_args`, what follows `--` becomes the attribute of that name."""
        own, passed_on = list(argv), []
        if any(action.dest == "config" for action in self._actions):
            own = _config_first(own)
        if sumo_args and "--" in own:
            split = own.index("--")
            own, passed_on = own[:split], own[split + 1 :]
        own = _with_values_joined(own, self._option_string_actions)
        for word in own[: own.index("--")] if "--" in own else own:
            flag = word.partition("=")[0]
            if re.fullmatch("--.*|-[A-Za-z]", flag) and flag not in self._option_string_actions:
                self.error(f"Unknown option {flag}.{self._hint(flag, sumo_args)}")
        args, extra = self.parse_known_args(own, argparse.Namespace(sumo_args=passed_on))
        if extra:
            self.error(f"Unexpected {' '.join(extra)!r}.{self._why_unexpected(own, extra[0])}")
        return args

    def _why_unexpected(self, own: Sequence[str], word: str) -> str:
        flag = next((each for each in reversed(own[: own.index(word)] if word in own else own) if each[:2] == "--"), "")
        if word.endswith(".sumocfg"):
            return " This command takes one scenario. For several, list them in a file for `sweep`."
        if flag in ("--seeds", "--days"):
            return f" {flag} takes one number N, for the {flag[2:]} 1 to N."
        return f" {flag} takes one value. {_to_vary(flag[2:])}" if flag[2:] in _VARIED else ""

    def _hint(self, flag: str, sumo_args: bool) -> str:
        flags = {each.lstrip("-").replace("-", "_"): each for each in self._option_string_actions}
        settings = SETTING_TYPES.keys() - {"incidents", *FLAGS} if "set" in flags else ()
        meant = closest(flag.lstrip("-").replace("-", "_"), (*flags, *settings))
        hint = ""
        if meant in flags:
            hint = f" Did you mean {flags[meant]!r}?"
        elif meant:
            hint = f" Use --set {meant}=VALUE."
        return f"{hint} Options for SUMO go after --." if sumo_args else hint

    def error(self, message: str) -> NoReturn:
        sentence = message[0].upper() + message[1:].rstrip(".")
        if not message.endswith("?"):
            sentence += "."
        raise UsageError(f"{sentence} See {self.prog} --help.")


def _to_vary(setting: str) -> str:
    return f"To try several, use `sweep` with a file that lists them under [vary], as in {setting} = [0.1, 0.3]."


def _with_values_joined(words: list[str], flags: Collection[str]) -> list[str]:
    """An edge id or a longitude may start with a dash, and must then be written as FLAG=VALUE. --roads takes many."""
    joined: list[str] = []
    flag = ""
    for word in words:
        if not flag or word.partition("=")[0] in flags or (flag == "--roads" and word.startswith("--")):
            flag = word if word in _TAKE_DASHES and word in flags else ""
            joined.append(word)
            continue
        if joined[-1] == flag:
            joined.pop()
        joined.append(f"{flag}={word}")
        flag = flag if flag == "--roads" else ""
    return joined


def _config_first(words: list[str]) -> list[str]:
    """`-c FILE`, as SUMO takes it, stands for CONFIG."""
    for at, word in enumerate(words):
        flag, equals, name = word.partition("=")
        if flag in ("-c", "--configuration", "--configuration-file") and (equals or words[at + 1 :]):
            return [name if equals else words[at + 1], *words[:at], *words[at + 2 - bool(equals) :]]
    return words


def add_settings(parser: argparse.ArgumentParser, *, without: Collection[str] = ()) -> None:
    """Add the flags that change settings, except those of the settings named in `without`."""
    group = parser.add_argument_group("settings")
    for setting in fields(Settings):
        if setting.name in FLAGS and setting.name not in without:
            default = "" if setting.default is None else f" Default: {setting.default}."
            about = setting.metadata["about"].replace("%", "%%") + default
            group.add_argument(f"--{setting.name}", metavar=FLAGS[setting.name], help=about)
    group.add_argument(
        "--incident",
        action="append",
        metavar="SPEC",
        help="Close or slow an edge, a lane, a street, or 'STREET between A and B': "
        "WHERE[,begin_s=T][,end_s=T][,speed_ms=V][,announced=false][,divert=SHARE]. T is in seconds, or such as 15:30. "
        "Repeatable.",
    )
    add_avoid_and_emissions(group)
    group.add_argument("--settings", type=Path, metavar="FILE", help="A TOML file of settings. Flags win over it.")
    flagged = (*FLAGS, "incidents", "avoid", "emissions")
    others = ", ".join(name for name in SETTING_TYPES if name not in flagged)
    about = f"A parameter of your own strategy, or any other setting: {others}. Repeatable."
    group.add_argument("--set", action="append", metavar="NAME=VALUE", help=about)


def add_avoid_and_emissions(parser: "argparse._ActionsContainer") -> None:
    parser.add_argument(
        "--avoid",
        action="append",
        metavar="WHAT",
        help="Roads that no advice adds to a route: edge ids, a road type, a selection file or GeoJSON. Repeatable.",
    )
    parser.add_argument("--emissions", action="store_true", help="Also measure CO2, NOx, particulates and fuel.")


def add_out(parser: argparse.ArgumentParser, *, overwrite: bool = True) -> None:
    parser.add_argument("--out", type=Path, metavar="DIR", help="Where results go. Default: a new folder in ./results.")
    if overwrite:
        parser.add_argument("--overwrite", action="store_true", help="Replace earlier results in DIR.")


def add_counts(parser: argparse.ArgumentParser, purpose: str = "Set the flows beside these traffic counts") -> None:
    about = f"{purpose}: SUMO's edgeData, or CSV with the columns edge and count, and begin and end if you like."
    parser.add_argument("--counts", type=Path, metavar="FILE", help=about)


def add_selection(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("which trips are measured")
    about = "Only those that are due to depart in this time, such as 900-3600 or 7:30-9:00."
    group.add_argument("--window", metavar="BEGIN-END", help=about)
    about = "Only these vehicle types or classes, or all. Default: road traffic, without trains and ships."
    group.add_argument("--types", nargs="+", action="extend", metavar="TYPE", help=about)
    about = "Also give the journey time from entering one edge to leaving another. Repeatable."
    group.add_argument("--corridor", action="append", metavar="NAME=FIRST_EDGE,LAST_EDGE", help=about)


def selected(args: argparse.Namespace) -> dict[str, Any]:
    """The flags of `add_selection`, under the keys of a sweep file. None for one that is not given."""
    return {"window": args.window, "types": args.types, "corridors": args.corridor}


def add_config(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("config", metavar="CONFIG", help="A .sumocfg file, or a shipped one such as nguyen.sumocfg.")


def add_osm(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--osm", type=Path, metavar="FILE", help="The map from which Hankou is built.")


def shown(path: Path) -> Path:
    """A path as short as it can be said from the current folder."""
    return path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path


def changes_from(args: argparse.Namespace) -> tuple[dict[str, Any], dict[str, str]]:
    """The settings that the flags of `add_settings` name, checked: the file's, then --set, then the other flags.

    The file's parameters for a user's strategy are among them. Those of --set come second, still as text, since only
    the strategy's class knows their types.
    """
    typed = {}
    for pair in args.set or ():
        name, equals, text = pair.partition("=")
        if not equals:
            raise UsageError(f"--set needs NAME=VALUE, not {pair!r}.")
        typed[name.strip().replace("-", "_")] = text
    typed |= {name: text for name in FLAGS if isinstance(text := getattr(args, name, None), str)}

    for name in _VARIED:
        if re.fullmatch(r"[\d.]*\.\d+(?:[, ]+[\d.]+)+", typed.get(name, "")):
            raise UsageError(f"{name} takes one value, not {typed[name]!r}. {_to_vary(name)}")

    strategies = [typed.get("strategy", ""), *(getattr(args, "strategies", None) or ())]
    changes = read_settings(args.settings, strategies) if args.settings else {}
    typed_settings, typed_parameters = split_parameters(typed, [*strategies, changes.get("strategy", "")])
    changes |= parse_settings(typed_settings)
    if args.incident:
        changes |= checked_changes({"incidents": (*changes.get("incidents", ()), *args.incident)})
    changes = {name: value for name, value in changes.items() if name not in typed_parameters}
    return with_avoid_and_emissions(changes, args), typed_parameters


def with_avoid_and_emissions(changes: Mapping[str, Any], args: argparse.Namespace) -> dict[str, Any]:
    """The changes with those of `add_avoid_and_emissions`. Its roads add to those that are already named."""
    changes = dict(changes)
    if args.avoid or "avoid" in changes:
        before = checked_changes({"avoid": changes.get("avoid", ())})["avoid"]
        changes["avoid"] = (*before, *(args.avoid or ()))
    return located(changes, Path.cwd()) | ({"emissions": True} if args.emissions else {})
