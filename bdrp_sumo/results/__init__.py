"""The folder that a run writes, and its reader."""

from bdrp_sumo.results.reader import Result, load_result

__all__ = ["Result", "load_result"]
