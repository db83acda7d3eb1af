"""`bdrp` with one mechanism switched off at a time."""

from bdrp_sumo.forecast.parameters import Parameters
from bdrp_sumo.planning.bdrp import Bdrp


class NoDepartures(Bdrp):
    parameters = Parameters(departures=0.0)


class NoSpillback(Bdrp):
    parameters = Parameters(spillback=0.0)


class NoCaution(Bdrp):
    parameters = Parameters(caution=0.0)


class NoBox(Bdrp):
    parameters = Parameters(box_s=0.0)


class NoLearning(Bdrp):
    parameters = Parameters(learning=0.0)


class NoHolding(Bdrp):
    parameters = Parameters(holding=0.0)


class NoSmoothing(Bdrp):
    parameters = Parameters(smoothing=0.0)


class NoLedger(Bdrp):
    parameters = Parameters(ledger=0.0)
