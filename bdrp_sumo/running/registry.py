"""Load a strategy's class by its name: one of ours, or a user's."""

from importlib import import_module
from typing import Any

from bdrp_sumo.errors import BdrpError, did_you_mean
from bdrp_sumo.inputs.settings_file import settings_from, split_parameters
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.model.strategies import BUILT_IN, RIVALS, STRATEGIES, split_class, split_variant
from bdrp_sumo.planning.strategy import Strategy
from bdrp_sumo.running.user_code import import_own
from bdrp_sumo.running.user_parameters import parameters_in_force


def strategy_name(strategy: object) -> str:
    """A class goes by its module:Class."""
    if isinstance(strategy, str):
        return strategy
    if not (isinstance(strategy, type) and issubclass(strategy, Strategy)):
        raise BdrpError(f"strategy must be a name or a subclass of Strategy, not {strategy!r}.")
    return f"{strategy.__module__}:{strategy.__qualname__}"


def from_keywords(keywords: dict[str, Any], base: Settings | None) -> tuple[Settings, type[Strategy], dict[str, Any]]:
    """The settings, the strategy and its parameters, from the keyword arguments of `run` or of a `Controller`."""
    base = settings_from({}, base)
    strategy = keywords.get("strategy", base.strategy)
    changes, parameters = split_parameters(keywords | {"strategy": strategy_name(strategy)})
    settings = settings_from(changes, base)
    kind = strategy if isinstance(strategy, type) else strategy_class(settings.strategy)
    return settings, kind, parameters_in_force(kind, parameters)


def strategy_class(name: str) -> type[Strategy]:
    """A built-in strategy, or a user's as module:Class or folder/file.py:Class. A module may lie in this folder."""
    if name in BUILT_IN:
        module, attribute = split_class(STRATEGIES[name].place)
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
