"""Find a strategy by its name."""

import re
from importlib import import_module
from typing import Any

from bdrp_sumo.errors import BdrpError, did_you_mean
from bdrp_sumo.inputs.settings_file import settings_from
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.planning.strategy import Strategy
from bdrp_sumo.running.user_code import import_own

_PLACES = {
    "none": "strategy:Strategy",
    "device": "baselines.device:Device",
    "bdrp": "bdrp:ForecastBdrp",
    "bdrp-paper": "bdrp_paper:PaperBdrp",
    "ssp": "baselines.static:Ssp",
    "tsp": "baselines.static:Tsp",
    "lsp": "baselines.static:Lsp",
    "dsp": "baselines.dynamic:Dsp",
    "tor": "baselines.dynamic:Tor",
    "hdp": "baselines.hierarchy:Hdp",
}
BUILT_IN = tuple(_PLACES)
RIVALS = {"device-tuned": "device", "dua": "none"}
"""Those that take several runs, and so a batch, each with the strategy of the run that counts."""


def split_class(name: str) -> tuple[str, str]:
    """The module and the class of module:Class. The module is empty if the name is not of that form."""
    match = re.fullmatch(r"(.+):([\w.<>]+)", name)  # The colon of a drive letter is not ours.
    return (match[1], match[2]) if match and not name.endswith(".py") else ("", name)


def split_variant(text: str) -> tuple[str, dict[str, str]]:
    """The strategy and the changes, as typed, of a name such as bdrp@omega=1,min_gain=0.05."""
    match = re.fullmatch(r"([\w -]*)@([^:]*|[\w-]+=.*)", text) or re.fullmatch(r"(.+?:\w+)@(.*)", text)
    if not match:
        return text, {}
    changes: dict[str, str] = {}
    for part in re.split(r",(?=\s*[\w-]+\s*=)", match[2].strip(", ")):  # A value may be a list.
        key, equals, value = (piece.strip() for piece in part.partition("="))
        if not equals or key.replace("-", "_") in changes:
            raise BdrpError(f"Cannot read the variant {text!r}. Name each setting once: bdrp@omega=1,min_gain=0.05.")
        changes[key.replace("-", "_")] = value
    return match[1].strip(), changes


def strategy_name(strategy: object) -> str:
    """A class goes by its module:Class."""
    if isinstance(strategy, str):
        return strategy
    if not (isinstance(strategy, type) and issubclass(strategy, Strategy)):
        raise BdrpError(f"strategy must be a name or a subclass of Strategy, not {strategy!r}.")
    return f"{strategy.__module__}:{strategy.__qualname__}"


def from_keywords(changes: dict[str, Any], base: Settings | None) -> tuple[Settings, type[Strategy]]:
    """The settings and the strategy that the keyword arguments of `run` or of a `Controller` ask for."""
    given = changes.get("strategy")
    settings = settings_from(changes | {"strategy": strategy_name(given)} if "strategy" in changes else changes, base)
    return settings, given if isinstance(given, type) else strategy_class(settings.strategy)


def strategy_class(name: str) -> type[Strategy]:
    """A built-in strategy, or a user's as module:Class or folder/file.py:Class. A module may lie in this folder."""
    if name in _PLACES:
        module, attribute = split_class(_PLACES[name])
        return getattr(import_module(f"bdrp_sumo.planning.{module}"), attribute)
    base, changes = split_variant(name)
    if base in RIVALS:
        raise BdrpError(f"{base} takes several runs, so only a batch can make it: compare CONFIG --strategies {name}")
    if changes:
        flags = " ".join(f"--set {key}={value}" for key, value in changes.items())
        raise BdrpError(f"A variant such as {name} is for compare and sweep. For one run: --strategy {base} {flags}")
    module, attribute = split_class(name)
    if not module:
        raise BdrpError(
            f"Unknown strategy {name!r}.{did_you_mean(name, (*BUILT_IN, *RIVALS))} "
            "Name your own as module:Class or folder/file.py:Class, such as toll:Toll for the class Toll in toll.py. "
            f"Ours are {', '.join(BUILT_IN)}. A batch also has {' and '.join(RIVALS)}."
        )
    try:
        imported = import_own(module)
    except SystemExit as error:
        raise BdrpError(
            f"Strategy {name!r}: {module} calls sys.exit({error.code!r}) as it is imported. "
            'Put the code of a script, such as its argument parsing, under `if __name__ == "__main__":`.'
        ) from error
    except Exception as error:
        raise BdrpError(f"Strategy {name!r}: cannot import {module!r}: {type(error).__name__}: {error}.") from error
    found = getattr(imported, attribute, None)
    if found is None:
        raise BdrpError(f"Strategy {name!r}: {module} has no {attribute!r}.{did_you_mean(attribute, dir(imported))}")
    if not (isinstance(found, type) and issubclass(found, Strategy)):
        raise BdrpError(f"Strategy {name!r}: {attribute} must be a subclass of bdrp_sumo.Strategy.")
    return found
