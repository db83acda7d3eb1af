"""replay.html: two runs of a comparison side by side on the map, in one file."""

from bdrp_sumo.reports.replay.page import REPLAY, write_replay

__all__ = ["REPLAY", "write_replay"]
