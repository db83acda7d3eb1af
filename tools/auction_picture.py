"""Draw the auction that docs/explanation/method.md works through, and print its numbers.

It runs the tutorial's town on seed 1. Of the auctions in which two cars want the same exit, it takes the one that saves
most.
"""

import argparse
import tempfile
from pathlib import Path
from typing import ClassVar, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

import bdrp_sumo
from bdrp_sumo.cli.main import main as command
from bdrp_sumo.model.arrays import Floats, Records
from bdrp_sumo.model.prices import price_of
from bdrp_sumo.model.reroute import BID, STAY
from bdrp_sumo.planning.auction import BUNDLES, CHOICES, AuctionLog, Market
from bdrp_sumo.planning.bdrp import ForecastBdrp

DOCS = Path(__file__).parents[1] / "docs"
TOWN = DOCS / "examples" / "town"
CARS = "AB"
OLD_COLOUR, EXIT_COLOURS = "#555555", ("#0072b2", "#d55e00")


class Offer(NamedTuple):
    car: str
    exit: int
    """1 or 2, or 0 for the old route."""
    path: list[int]
    own_s: float
    others_s: float
    price_s: float
    won: bool


class Bundle(NamedTuple):
    cars: str
    exit: int
    saving_s: float
    won: bool


class Auction(NamedTuple):
    time_s: float
    vehicles: list[str]
    offers: list[Offer]
    bundles: list[Bundle]


class Watched(ForecastBdrp):
    """`bdrp`, which also keeps each contested auction of two vehicles and two exits."""

    contested: ClassVar[list[Auction]] = []

    def replan(self, snapshot: bdrp_sumo.Snapshot) -> list[bdrp_sumo.Reroute]:
        self._snapshot = snapshot
        return super().replan(snapshot)

    def _hold(self, market: Market, tasks: Records) -> AuctionLog:
        log = super()._hold(market, tasks)
        _, firsts, sizes = np.unique(tasks["tenderer"], return_index=True, return_counts=True)
        for first in firsts[sizes == len(CARS)]:
            auction = self._auction_from(first, market, tasks, log)
            if _is_contested(auction):
                self.contested.append(auction)
        return log

    def _auction_from(self, first: int, market: Market, tasks: Records, log: AuctionLog) -> Auction:
        choices = log.choices[: log.used[CHOICES]]
        choices = choices[np.isin(choices["task"], (first, first + 1))]
        exits = sorted(set(choices["exit"][choices["kind"] == BID]))
        offers = []
        for choice in choices:
            stays = choice["kind"] == STAY
            edges = market.route_edges if stays else log.edges
            offer = Offer(
                car=CARS[choice["task"] - first],
                exit=0 if stays else exits.index(choice["exit"]) + 1,
                path=edges[choice["begin"] : choice["end"]].tolist(),
                own_s=choice["own_s"],
                others_s=choice["others_s"],
                price_s=price_of(choice["own_s"], choice["others_s"], self.settings.omega),
                won=choice["won"],
            )
            offers.append(offer)

        first_turn = self.network.turn_start[tasks["tenderer"][first]]
        bids = log.bundles[: log.used[BUNDLES]]
        bundles = []
        for bid in bids[bids["auction"] == first]:
            cars = " and ".join(car for member, car in enumerate(CARS) if int(bid["members"]) >> member & 1)
            exit_edge = self.network.turn_to[first_turn + bid["bidder"]]
            bundles.append(Bundle(cars, exits.index(exit_edge) + 1, -bid["net_s"], bid["won"]))
        vehicles = [self._snapshot.ids[vehicle] for vehicle in tasks["vehicle"][first : first + len(CARS)]]
        return Auction(self._snapshot.time_s, vehicles, sorted(offers), bundles)


def _is_contested(auction: Auction) -> bool:
    """Two exits bid, the same one is cheapest for both cars, and yet each exit wins one."""
    if {offer.exit for offer in auction.offers} != {0, 1, 2}:
        return False
    cheapest = {min((each.price_s, each.exit) for each in auction.offers if each.car == car)[1] for car in CARS}
    winners = {offer.exit for offer in auction.offers if offer.won}
    return len(cheapest) == 1 and winners == {1, 2}


def _saving_s(auction: Auction) -> float:
    return sum(bundle.saving_s for bundle in auction.bundles if bundle.won)


def run_town(folder: Path) -> bdrp_sumo.Result:
    demand = ["--matrix", str(TOWN / "peak.csv"), "--zones", str(TOWN / "zones.geojson"), "--duration", "600"]
    command(["scenario", str(TOWN / "town.osm"), *demand, "--no-settle", "--out", str(folder / "town")])
    for seed in range(1, 21):  # Such auctions are rare.
        result = bdrp_sumo.run(folder / "town" / "run.sumocfg", strategy=Watched, seed=seed, out=folder / str(seed))
        if Watched.contested:
            return result
    raise SystemExit("No run had a contested auction of two cars.")


def draw_car(axes: Axes, shapes: list[Floats], offers: list[Offer]) -> None:
    for shape in shapes:
        axes.plot(*shape.T, color="#dddddd", linewidth=3, zorder=0)
    for offer in offers:
        side_by_side_m = 22 * (offer.exit - 1)
        points = np.concatenate([shapes[edge] for edge in offer.path]) + side_by_side_m
        name = f"bid of exit {offer.exit}" if offer.exit else "old route"
        label = f"{name}: {offer.price_s:.0f} s"
        if offer.won:
            label += ", wins"
        colour = EXIT_COLOURS[offer.exit - 1] if offer.exit else OLD_COLOUR
        dashes = "-" if offer.exit else ":"
        axes.plot(*points.T, dashes, color=colour, linewidth=3.5 if offer.won else 1.8, label=label)
    path = offers[0].path
    axes.plot(*shapes[path[0]][-1], "o", color="black", markersize=10, label="junction of the auction")
    axes.plot(*shapes[path[-1]][-1], "*", color="black", markersize=15, label="destination")
    axes.set(title=f"Car {offers[0].car}", aspect="equal")
    axes.set_axis_off()
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, 0), ncols=2, frameon=False)


def print_numbers(auction: Auction, result: bdrp_sumo.Result) -> None:
    print(f"Seed {result.summary['seed']}, at {auction.time_s:g} s, vehicles {' and '.join(auction.vehicles)}")
    for offer in auction.offers:
        streets = ", ".join(dict.fromkeys(result.edges["name"][offer.path]))
        prices = f"own {offer.own_s:.1f}, others {offer.others_s:.1f}, price {offer.price_s:.1f}"
        print(f"Car {offer.car}, exit {offer.exit}: {prices}, won: {offer.won}, by {streets}")
    for bundle in auction.bundles:
        print(f"Exit {bundle.exit} bids for {bundle.cars}: saves {bundle.saving_s:.1f} s, won: {bundle.won}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--image", type=Path, default=DOCS / "images" / "auction.png")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        result = run_town(Path(scratch))
        auction = max(Watched.contested, key=_saving_s)
        print_numbers(auction, result)
        shapes = [np.array([point.split(",") for point in shape.split()], float) for shape in result.edges["shape"]]
    figure = Figure(figsize=(10, 4.2))
    figure.subplots_adjust(left=0, right=1, bottom=0.18, top=0.93, wspace=0)
    for axes, car in zip(figure.subplots(1, len(CARS)), CARS, strict=True):
        draw_car(axes, shapes, [offer for offer in auction.offers if offer.car == car])
    figure.savefig(args.image, dpi=100)


if __name__ == "__main__":
    main()
