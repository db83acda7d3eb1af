"""`bdrp` with one mechanism switched off at a time."""

from bdrp_sumo.planning.lookahead.bdrp import LookAheadBdrp
from bdrp_sumo.planning.lookahead.mechanisms import Mechanisms


class NoDepartures(LookAheadBdrp):
    mechanisms = Mechanisms(departures=0.0)


class NoSpillback(LookAheadBdrp):
    mechanisms = Mechanisms(spillback=0.0)


class NoCaution(LookAheadBdrp):
    mechanisms = Mechanisms(caution=0.0)


class NoBox(LookAheadBdrp):
    mechanisms = Mechanisms(box_s=0.0)


class NoLearning(LookAheadBdrp):
    mechanisms = Mechanisms(learning=0.0)


class NoHolding(LookAheadBdrp):
    mechanisms = Mechanisms(holding=0.0)


class NoSmoothing(LookAheadBdrp):
    mechanisms = Mechanisms(smoothing=0.0)


class NoLedger(LookAheadBdrp):
    mechanisms = Mechanisms(ledger=0.0)
