"""Run bdrp on a scenario, and show how far its forecasts of trip times and of queues were wrong."""

import argparse
import sys
import tempfile
from collections.abc import Iterable, Iterator

import numpy as np

import bdrp_sumo
from bdrp_sumo.model.arrays import Longs
from bdrp_sumo.model.network import Network
from bdrp_sumo.model.reroute import Reroute
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.model.snapshot import Snapshot
from bdrp_sumo.planning.bdrp import ForecastBdrp

MOST_STEPS = 4


class _Kept(ForecastBdrp):
    """`bdrp`, which can be looked into after its run. It notes the queues that a user's strategy would be told of."""

    latest: "_Kept"

    def __init__(self, network: Network, settings: Settings) -> None:
        self.queues: list[list[Longs]] = []
        super().__init__(network, settings)
        _Kept.latest = self

    def replan(self, snapshot: Snapshot) -> list[Reroute]:
        if self.queues or len(snapshot.vehicles):
            soon = self.forecast(snapshot)
            self.queues.append([soon.queues(steps * self.settings.step_s) for steps in range(MOST_STEPS + 1)])
        return super().replan(snapshot)


def queue_errors(strategy: _Kept) -> Iterator[tuple[str, ...]]:
    """Summed over roads and steps, as shares of the vehicles that then queued."""
    queues = np.array(strategy.queues)
    for steps in range(1, MOST_STEPS + 1):
        told, before, true = queues[:-steps, steps], queues[:-steps, 0], queues[steps:, 0]
        errors = np.abs(told - true).sum(), np.abs(before - true).sum(), (told - true).sum()
        yield f"{steps * strategy.settings.step_s:g}", *(f"{each / max(true.sum(), 1):.0%}" for each in errors)


def print_table(headings: str, rows: Iterable[Iterable[object]]) -> None:
    for cells in (names := headings.split(", "), ["---"] * len(names), *rows):
        print(f"| {' | '.join(map(str, cells))} |")
    print()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("config")
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    try:
        with tempfile.TemporaryDirectory() as folder:
            forecast = bdrp_sumo.run(args.config, out=folder, strategy=_Kept, seed=args.seed).summary.get("forecast")
    except bdrp_sumo.BdrpError as error:
        return print(error, file=sys.stderr) or 1
    if not forecast:
        return print("No vehicle drove a whole predicted route.", file=sys.stderr) or 1
    print_table(
        "time to go up to (s), predictions, error, error of free flow",
        (
            (row["up_to_s"] or "more", row["predictions"], f"{row['error']:.0%}", f"{row['free_flow_error']:.0%}")
            for row in forecast["by_time_ahead"]
        ),
    )
    print_table("queues this far ahead (s), error, error of no change, too long by", queue_errors(_Kept.latest))
    return 0


if __name__ == "__main__":
    sys.exit(main())
