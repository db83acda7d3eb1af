"""Find a strategy by its name."""

import sys
from importlib import import_module
from pathlib import Path

from bdrp_sumo.errors import BdrpError, did_you_mean
from bdrp_sumo.planning.strategy import Strategy
from bdrp_sumo.running.own_files import import_file, named_file

_PLACES = {
    "none": "strategy:Strategy",
    "device": "baselines.device:Device",
    "bdrp": "bdrp:Bdrp",
    "bdrp-paper": "paper:PaperBdrp",
    "ssp": "baselines.static:Ssp",
    "tsp": "baselines.static:Tsp",
    "lsp": "baselines.static:Lsp",
    "dsp": "baselines.dynamic:Dsp",
    "tor": "baselines.dynamic:Tor",
    "hdp": "baselines.hierarchy:Hdp",
}
BUILT_IN = tuple(_PLACES)


def strategy_class(name: str) -> type[Strategy]:
    """A built-in strategy, or a user's as module:Class or folder/file.py:Class. A module may lie in this folder."""
    if name in _PLACES:
        module, _, attribute = _PLACES[name].partition(":")
        return getattr(import_module(f"bdrp_sumo.planning.{module}"), attribute)
    module, colon, attribute = name.rpartition(":")
    if not colon:
        raise BdrpError(
            f"Unknown strategy {name!r}.{did_you_mean(name, BUILT_IN)} "
            f"There are {', '.join(BUILT_IN)}, and module:Class for your own."
        )
    if str(Path.cwd()) not in sys.path:
        sys.path.append(str(Path.cwd()))
    try:
        file = named_file(module)
        imported = import_file(file) if file else import_module(module.removesuffix(".py"))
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
