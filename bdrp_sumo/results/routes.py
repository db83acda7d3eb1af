"""The routes that vehicles drove, as the engine recorded them in routes.xml.gz."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from bdrp_sumo.inputs.xml import Attributes, read_xml, seconds
from bdrp_sumo.results import layout
from bdrp_sumo.results.files import Table, write_rows, write_table

_BY_THE_DEVICE = ("device.rerouting", "traci:")
"""SUMO's reasons for a new route. In a mixed fleet, TraCI does for the device until the vehicle departs."""


@dataclass
class Driven:
    """One vehicle's record."""

    vehicle: Attributes
    routes: list[Attributes] = field(default_factory=list)  # Each from its start. The last is the one that it kept.
    stops: list[Attributes] = field(default_factory=list)  # Those that it has left.


def edges_of(route: Attributes) -> list[str]:
    return [edge for edge in route["edges"].split() if not edge.startswith(":")]


def read_routes(path: Path, take: Callable[[Driven], None]) -> None:
    """Call back for each vehicle."""
    current: list[Driven] = []

    def start(tag: str, attributes: Attributes) -> None:
        if tag == "vehicle":
            current.append(Driven(attributes))
        elif current and tag in ("route", "stop"):
            (current[0].routes if tag == "route" else current[0].stops).append(attributes)

    def end(tag: str) -> None:
        if tag == "vehicle" and (driven := current.pop()).routes:
            take(driven)

    read_xml(path, start, end)


def keep_device_reroutes(folder: Path, steps: Table, trips: Table) -> int | None:
    """Fill reroutes.csv, and the steps' count, with what SUMO's device did. Returns how many rows there are.

    None if there is no record of routes, or it lacks a vehicle that was rerouted.
    """
    rows: list[tuple[Any, ...]] = []
    known: set[str] = set()

    def take(driven: Driven) -> None:
        known.add(name := driven.vehicle["id"])
        for old, new in zip(driven.routes, driven.routes[1:], strict=False):
            index = int(old.get("replacedOnIndex", 0))
            before, after = edges_of(old)[index:], edges_of(new)[index:]
            if old.get("reason", "").startswith(_BY_THE_DEVICE) and before and before != after:
                when_s, departed = seconds(old["replacedAtTime"]), int(bool(old.get("replacedOnEdge")))
                rows.append((when_s, name, before[0], departed, "", " ".join(before), " ".join(after), "", ""))

    if not (folder / layout.ROUTES).exists():
        return None
    read_routes(folder / layout.ROUTES, take)
    if not known.issuperset(trips["vehicle"][np.isfinite(trips["depart_s"]) & (trips["reroutes"] > 0)]):
        return None
    rows.sort()
    write_rows(folder / layout.REROUTES, [layout.COLUMNS[layout.REROUTES], *rows])
    step = np.searchsorted(steps["time_s"], [row[0] for row in rows], "right") - 1
    write_table(folder / layout.STEPS, steps | {"reroutes": np.bincount(step.clip(0), minlength=len(steps["time_s"]))})
    return len(rows)
