"""Bidding-based dynamic route planning for Eclipse SUMO."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from bdrp_sumo.version import __version__ as __version__

if TYPE_CHECKING:
    from bdrp_sumo.errors import BdrpError
    from bdrp_sumo.experiments.batch_result import BatchResult
    from bdrp_sumo.experiments.stored_runs import report
    from bdrp_sumo.experiments.sweeps import compare, sweep
    from bdrp_sumo.model.incident import Incident
    from bdrp_sumo.model.network import Network
    from bdrp_sumo.model.reroute import Reroute
    from bdrp_sumo.model.settings import Settings
    from bdrp_sumo.model.snapshot import Snapshot
    from bdrp_sumo.planning.own.bdrp_base import Bdrp
    from bdrp_sumo.planning.own.prediction import Prediction
    from bdrp_sumo.planning.strategy import Strategy
    from bdrp_sumo.results import Result
    from bdrp_sumo.running.controller import Controller, Step
    from bdrp_sumo.running.single_run import run

__all__ = [
    "BatchResult", "Bdrp", "BdrpError", "Controller", "Incident", "Network", "Prediction", "Reroute", "Result",
    "Settings", "Snapshot", "Step", "Strategy", "compare", "report", "run", "sweep",
]  # fmt: skip

_HOMES = {
    "BatchResult": "experiments.batch_result",
    "Bdrp": "planning.own.bdrp_base",
    "BdrpError": "errors",
    "Controller": "running.controller",
    "Incident": "model.incident",
    "Network": "model.network",
    "Prediction": "planning.own.prediction",
    "Reroute": "model.reroute",
    "Result": "results",
    "Settings": "model.settings",
    "Snapshot": "model.snapshot",
    "Step": "running.controller",
    "Strategy": "planning.strategy",
    "compare": "experiments.sweeps",
    "report": "experiments.stored_runs",
    "run": "running.single_run",
    "sweep": "experiments.sweeps",
}


def __getattr__(name: str) -> Any:
    """Import a name on first use, so that the command line starts at once."""
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
