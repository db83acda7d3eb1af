"""`bdrp` with one of its mechanisms switched off: NoTiming, NoLags and so on."""

from bdrp_sumo.forecast.parameters import Parameters
from bdrp_sumo.model.network import Network
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.planning.bdrp import ForecastBdrp

PARTS = {
    "Timing": {"unsure_s": 40.0},
    "Lags": {"lags": 0.0},
    "Greens": {"greens": 0.0},
    "Departures": {"departures": 0.0},
    "Blocking": {"box_s": 0.0},
    "Smoothing": {"smoothing": 0.0},
    "Ledger": {"ledger": 0.0},
}


class _Without(ForecastBdrp):
    def __init__(self, network: Network, settings: Settings) -> None:
        self.parameters = Parameters(**PARTS[type(self).__name__.removeprefix("No")])  # type: ignore[arg-type]
        super().__init__(network, settings)


globals().update({f"No{name}": type(f"No{name}", (_Without,), {}) for name in PARTS})
