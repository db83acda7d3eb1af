"""Batches of runs: comparisons, sweeps and the paper's experiments."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from bdrp_sumo.experiments.batch import write_report
    from bdrp_sumo.experiments.sweeps import compare, sweep

__all__ = ["compare", "sweep", "write_report"]


def __getattr__(name: str) -> Any:
    """Imported on first use: every run's process passes through this package, and needs none of them."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{'batch' if name == 'write_report' else 'sweeps'}"), name)
