"""`bdrp` with one of its mechanisms switched off."""

from bdrp_sumo.forecast.parameters import Parameters
from bdrp_sumo.planning.bdrp import ForecastBdrp


class NoTiming(ForecastBdrp):
    parameters = Parameters(unsure_s=40.0)


class NoDepartures(ForecastBdrp):
    parameters = Parameters(departures=0.0)


class NoBlocking(ForecastBdrp):
    parameters = Parameters(box_s=0.0)


class NoSmoothing(ForecastBdrp):
    parameters = Parameters(smoothing=0.0)


class NoLedger(ForecastBdrp):
    parameters = Parameters(ledger=0.0)
