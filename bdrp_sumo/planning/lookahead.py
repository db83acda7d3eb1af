"""BDRP with bids priced on a forecast."""

from bdrp_sumo.planning.paper import PaperBdrp


class LookAheadBdrp(PaperBdrp):
    """The default strategy."""
