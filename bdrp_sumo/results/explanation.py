"""Tell one vehicle's auctions and changes of route in words."""

import math
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from bdrp_sumo.errors import BdrpError, did_you_mean
from bdrp_sumo.model.arrays import Records
from bdrp_sumo.model.fleet import Fleet
from bdrp_sumo.model.reroute import BID, SELF_ROUTE, STAY
from bdrp_sumo.model.settings import Settings
from bdrp_sumo.results import layout
from bdrp_sumo.results.files import read_arrays
from bdrp_sumo.results.reader import Result
from bdrp_sumo.results.summary import reroutes_kept

_CHOICES = {STAY: "old route, by {}", BID: "bid of exit {}", SELF_ROUTE: "own search, by {}"}


def offers_to(result: Result, vehicle: str) -> Iterator[tuple[float, Records]]:
    """The time and the offers of each auction that a vehicle was in."""
    arrays = read_arrays(result.folder / layout.OFFERS)
    for time_s, ids, offers in zip(arrays, arrays, arrays, strict=False):
        for place in np.flatnonzero(ids == vehicle.encode(errors="replace")):
            yield round(float(time_s), 3), offers[offers["vehicle"] == place]


def explain(result: Result, vehicle: str) -> str:
    auctions = dict(offers_to(result, vehicle))
    table = result.reroutes
    settings = result.summary["settings"]
    changes = {
        _decided_s(float(table["time_s"][row]), auctions, settings): {name: table[name][row] for name in table}
        for row in np.flatnonzero(table["vehicle"] == vehicle)
    }
    rows = np.flatnonzero(result.trips["vehicle"] == vehicle)
    trip = {name: column[rows[0]] for name, column in result.trips.items()} if len(rows) else None
    if not (trip or auctions or changes):
        hint = did_you_mean(vehicle, [*table["vehicle"][:10_000], *result.trips["vehicle"][:10_000]])
        raise BdrpError(f"{result.folder} has no record of a vehicle {vehicle!r}.{hint}")

    complies = Fleet(Settings(seed=settings["seed"], compliance=settings["compliance"])).complies(vehicle)
    parts = [_heading(result.summary, vehicle, trip)]
    for time_s in sorted({*auctions, *changes}):
        offers, change = auctions.get(time_s), changes.get(time_s)
        lines = _auction(result, time_s, offers) if offers is not None else []
        if change:
            lines += [f"  The advice arrived at {change['time_s']:.10g} s."] * bool(change["time_s"] > time_s)
            lines += _change(change, alone=offers is None)
        elif offers is not None and (offers["won"] & (offers["kind"] != STAY)).any():
            lines.append(f"  The route stayed: {_why_unchanged(settings) if complies else 'the driver refused'}.")
        parts.append("\n".join(lines))
    if len(parts) == 1:
        parts.append(_why_nothing(result.summary, trip, complies))
    return "\n\n".join(parts)


def _decided_s(changed_s: float, auctions: Iterable[float], settings: dict[str, Any]) -> float:
    """The time of the auction whose advice arrived at `changed_s`, or that time itself if there was none."""
    read_s = changed_s - settings.get("latency_s", 0)
    sent = (time_s for time_s in auctions if read_s - settings["step_s"] < time_s <= read_s + 2e-3)
    return max(sent, default=changed_s) if read_s < changed_s else changed_s


def _why_unchanged(settings: dict[str, Any]) -> str:
    causes = {"message_loss": "the advice was lost, or ", "latency_s": "the advice came too late, or "}
    return "".join(text for name, text in causes.items() if settings.get(name)) + "the change could not be made"


def _heading(summary: dict[str, Any], vehicle: str, trip: dict[str, Any] | None) -> str:
    engine = summary["engine"].upper()
    if summary["fallback"]:
        engine += " (SUMO could not start)"
    heading = f"Vehicle {vehicle} under {summary['strategy']} on {engine}, omega {summary['settings']['omega']:g}."
    if not trip:
        return heading
    if math.isnan(trip["depart_s"]):
        return f"{heading} It never departed."
    end = f"took {trip['trip_s']:,.0f} s" if trip["arrived"] else f"had not arrived after {trip['trip_s']:,.0f} s"
    return f"{heading} It was due to leave at {trip['depart_s']:,.0f} s, and {end}."


def _auction(result: Result, time_s: float, offers: Records) -> list[str]:
    names = result.edges["edge"]
    tenderer, congested = offers["tenderer"][0], offers["congested_edge"][0]
    ahead = f"Congestion ahead on {names[congested]}." if congested >= 0 else "No single road ahead is congested."
    rows = [("", "own time", "cost to others", "price", "")]
    for offer in offers[np.argsort(offers["price_s"], kind="stable")]:
        choice = _CHOICES[offer["kind"]].format(names[offer["exit"]]) if offer["exit"] >= 0 else "old route"
        own, others, price = (_seconds(offer[name]) for name in ("own_s", "others_s", "price_s"))
        rows.append((choice, own, others, price, "<- wins" if offer["won"] else ""))
    width = max(len(row[0]) for row in rows)
    junction = result.edges["to_node"][tenderer]
    return [
        f"At {time_s:.10g} s: auction at junction {junction}, the end of {names[tenderer]}. {ahead}",
        *(f"  {row[0]:{width}} {row[1]:>10} {row[2]:>16} {row[3]:>10}  {row[4]}".rstrip() for row in rows),
    ]


def _change(change: dict[str, Any], *, alone: bool) -> list[str]:
    routes = [f"  old route: {change['old_route']}", f"  new route: {change['new_route']}"]
    if not alone:
        return routes
    line = (
        f"At {change['time_s']:.10g} s: rerouted {'on' if change['departed'] else 'before entering'} {change['edge']}"
    )
    line += ", without an auction."
    if change["congested_edge"]:
        line += f" Congestion ahead on {change['congested_edge']}."
    if not math.isnan(change["new_price_s"]):
        line += f" Price {_seconds(change['new_price_s'])} in place of {_seconds(change['old_price_s'])}."
    return [line, *routes]


def _why_nothing(summary: dict[str, Any], trip: dict[str, Any] | None, complies: bool) -> str:
    if trip and not trip["connected"]:
        return "It was not connected, so it got no advice."
    if not complies:
        return "It was in no auction, and its driver takes no advice."
    if not reroutes_kept(summary):
        return "SUMO's device holds no auctions, and this run did not record its changes of route."
    return "It was in no auction, and kept its route."


def _seconds(value: float) -> str:
    return f"{value:,.1f} s" if math.isfinite(value) else "no way" if value > 0 else "-"
