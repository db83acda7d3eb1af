"""The folder that a run writes, and its reader."""

from bdrp_sumo.results.reader import Result

__all__ = ["Result"]
