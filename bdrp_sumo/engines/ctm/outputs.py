"""The CTM's records, in SUMO's formats."""

import gzip
import re
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np

from bdrp_sumo.engines.ctm.world import World
from bdrp_sumo.errors import BdrpError
from bdrp_sumo.inputs.config import Config, OutputNames
from bdrp_sumo.inputs.files import is_device
from bdrp_sumo.model.arrays import Floats
from bdrp_sumo.model.round_counts import Counts

WRITTEN = ("tripinfo-output", "statistic-output")
_HEAD = '<?xml version="1.0" encoding="UTF-8"?>\n<!-- Made by the CTM engine of bdrp_sumo, and not by SUMO. -->\n'
_TRIP = (
    '    <tripinfo id="%s" depart="%.2f" departPos="%.2f" departDelay="%.2f" arrival="%.2f" arrivalPos="%.2f"'
    ' duration="%.2f" routeLength="%.2f" rerouteNo="%d" vType="%s" speedFactor="%.2f" vaporized="%s"/>\n'
)
_ROUTE = '    <vehicle id="%s" depart="%.2f"><route edges="%s"/></vehicle>\n'
_ENTITIES = str.maketrans({letter: f"&#{ord(letter)};" for letter in '&<>"\n\r\t'})
_BATCH = 20_000


def asked_for(config: Config) -> dict[str, Path]:
    """The outputs on the command line that the CTM can write. Those in the config are left to SUMO's runs."""
    names, given = OutputNames(config), config.given
    paths = {key: names.written(given[key]) for key in WRITTEN if given.get(key) and not is_device(given[key])}
    for option, path in paths.items():
        if not path.parent.is_dir() or path.is_dir():
            raise BdrpError(f"Cannot write {path} ({option}): {'it is a' if path.is_dir() else 'no such'} folder.")
    return paths


def write(path: Path, lines: Iterable[str]) -> None:
    try:
        with gzip.open(path, "wt", 1, "utf-8") if path.suffix == ".gz" else path.open("w", encoding="utf-8") as file:
            file.write(_HEAD)
            file.writelines(lines)
    except OSError as error:
        raise BdrpError(f"Cannot write {path}: {error.strerror or error}.") from None


def tripinfo(
    world: World, started_s: Floats, time_s: float, *, unfinished: bool = True, undeparted: bool = True
) -> Iterator[str]:
    """Arrivals in their order, and then the trips that were due but not over at this time."""
    demand, cars = world.demand, world.state.cars
    trips = demand.trips
    arrived, departed = ~np.isnan(cars["arrived_s"]), ~np.isnan(started_s)
    ended_s = np.where(arrived, np.minimum(cars["arrived_s"], time_s), time_s)
    listed = arrived | (departed & unfinished) | (undeparted & (trips["depart_s"] < time_s))
    rows = np.flatnonzero(listed)
    rows = rows[np.lexsort((~arrived[rows], ended_s[rows]))]
    ids, types = np.array(_escaped(demand.ids), object), np.array(_escaped([kind.id for kind in demand.types]), object)
    columns = (
        ids,
        np.where(departed, started_s, -1),
        np.where(departed, trips["depart_m"], -1),
        np.where(departed, started_s, time_s) - trips["depart_s"],
        np.where(arrived, ended_s, -1),
        np.where(arrived, trips["arrival_m"], -1),
        np.where(departed, ended_s - started_s, 0),
        cars["distance_m"],
        world.reroutes,
        types[trips["type"]],
        trips["speed_factor"],
        np.where(arrived, "", "end"),
    )
    yield "<tripinfos>\n"
    for low in range(0, len(rows), _BATCH):
        values = (column[rows[low : low + _BATCH]].tolist() for column in columns)
        yield "".join(map(_TRIP.__mod__, zip(*values, strict=True)))
    yield "</tripinfos>\n"


def routes(world: World, started_s: Floats) -> Iterator[str]:
    """The whole route of each vehicle that departed."""
    ids, edges = _escaped(world.demand.ids), np.array(_escaped(list(world.network.edge_ids)), object)
    rows = np.flatnonzero(~np.isnan(started_s)).tolist()
    yield "<routes>\n"
    for low in range(0, len(rows), _BATCH):
        yield "".join(
            _ROUTE % (ids[row], started_s[row], " ".join(edges[world.whole_route(row)].tolist()))
            for row in rows[low : low + _BATCH]
        )
    yield "</routes>\n"


def statistics(counts: Counts) -> list[str]:
    inserted = counts.arrived + counts.running
    return [
        "<statistics>\n",
        f'    <vehicles loaded="{inserted + counts.waiting}" inserted="{inserted}" running="{counts.running}"'
        f' waiting="{counts.waiting}"/>\n',
        f'    <teleports total="{counts.teleports}"/>\n',
        "</statistics>\n",
    ]


def _escaped(texts: list[str]) -> list[str]:
    return [text.translate(_ENTITIES) for text in texts] if re.search('[&<>"\n\r\t]', "".join(texts)) else texts
