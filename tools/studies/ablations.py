"""`bdrp` with one mechanism switched off at a time."""

from bdrp_sumo.forecast.parameters import Parameters
from bdrp_sumo.planning.bdrp import ForecastBdrp


class NoDepartures(ForecastBdrp):
    parameters = Parameters(departures=0.0)


class NoSpillback(ForecastBdrp):
    parameters = Parameters(spillback=0.0)


class NoCaution(ForecastBdrp):
    parameters = Parameters(caution=0.0)


class NoBox(ForecastBdrp):
    parameters = Parameters(box_s=0.0)


class NoLearning(ForecastBdrp):
    parameters = Parameters(learning=0.0)


class NoHolding(ForecastBdrp):
    parameters = Parameters(holding=0.0)


class NoSmoothing(ForecastBdrp):
    parameters = Parameters(smoothing=0.0)


class NoLedger(ForecastBdrp):
    parameters = Parameters(ledger=0.0)
