"""The traffic on each road: as GeoJSON, and in SUMO's edgeData format with a view that colours roads by it."""

import json
import math
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element, SubElement

import numpy as np

from bdrp_sumo.inputs.geography import to_degrees
from bdrp_sumo.inputs.xml import write_config, write_elements
from bdrp_sumo.model.arrays import Floats
from bdrp_sumo.results import Result
from bdrp_sumo.results.files import Table
from bdrp_sumo.results.reader import congested_min, shapes, spans_s

ROADS, EDGE_DATA, VIEW = "roads.geojson", "edgedata.xml", "view.sumocfg"
_SHORTEST_S, _MOST_INTERVALS = 60.0, 120
_SCHEME = """<viewsettings>
    <scheme name="bdrp_sumo export">
        <opengl antialiase="1"/>
        <background backgroundColor="white" showGrid="0"/>
        <edges laneEdgeMode="33" edgeData="{measure}" laneShowBorders="0" showLinkDecals="0" showLinkRules="0"
            widthExaggeration="3">
            <colorScheme name="by edgeData (numerical, streetwise)" interpolated="1">
                <entry color="215,215,215" name="missing data"/>
                <entry color="{colours[0]}" threshold="0"/>
                <entry color="253,174,97" threshold="{middle}"/>
                <entry color="{colours[1]}" threshold="{top}"/>
            </colorScheme>
        </edges>
        <junctions junctionMode="0" drawShape="0"/>
        <legend showSizeLegend="1" showColorLegend="1"/>
    </scheme>
    <delay value="10"/>
</viewsettings>
"""
_JAMMED, _FREE = "190,0,40", "44,123,182"
_IN_METRES = f"{ROADS} is in the network's own metres, not in WGS 84, as no projection is known for the network."
_LOCAL = 'LOCAL_CS["SUMO network",LOCAL_DATUM["unknown",32767],UNIT["metre",1],AXIS["x",EAST],AXIS["y",NORTH]]'
"""Without this, GIS programs take the metres for degrees."""
_DESCRIBING = ("edge", "name", "type", "from_node", "to_node", "length_m", "lanes")


def write_edge_data(result: Result, out: Path) -> None:
    write_elements(out / EDGE_DATA, "meandata", _intervals(result))


def write_view(result: Result, out: Path, net_file: str) -> None:
    """Roads are coloured by their speed, or by their density if the run did not record speeds."""
    if result.edge_halted is None:
        scheme = _SCHEME.format(measure="laneDensity", colours=(_FREE, _JAMMED), middle=50, top=100)
    else:
        scheme = _SCHEME.format(measure="speedRelative", colours=(_JAMMED, _FREE), middle=0.5, top=1)
    (out / "view.xml").write_text(scheme, encoding="utf-8")
    times_s = result.steps["time_s"]
    span = {"begin": f"{times_s[0]:.10g}", "end": f"{times_s[-1]:.10g}"}
    write_config(
        out / VIEW, {"net-file": net_file, "edgedata-files": EDGE_DATA, "gui-settings-file": "view.xml", **span}
    )


def _intervals(result: Result) -> Iterator[Element]:
    """Each step's sample of the traffic stands for the time since the step before. Empty roads are left out."""
    edges, times_s = result.edges, result.steps["time_s"]
    step_s = result.summary["settings"]["step_s"]
    steps = math.ceil(max(_SHORTEST_S / step_s, len(times_s) / _MOST_INTERVALS))
    for first in range(1, len(times_s), steps):
        rows, bounds_s = slice(first, first + steps), times_s[first - 1 : first + steps]
        lengths_s, counts = np.diff(bounds_s), result.edge_counts[rows]
        sampled_s = lengths_s @ counts
        density = sampled_s / max(lengths_s.sum(), 1e-9) / np.maximum(edges["length_m"], 0.1) * 1000
        values: Table = {"sampledSeconds": sampled_s, "density": density, "laneDensity": density / edges["lanes"]}
        used = sampled_s > 0
        if result.edge_speeds_ms is not None and result.edge_halted is not None and result.edge_flows is not None:
            driven_m = lengths_s @ (counts * np.nan_to_num(result.edge_speeds_ms[rows]))
            speed_ms = driven_m / np.where(used, sampled_s, np.nan)
            left = result.edge_flows[rows].sum(axis=0)
            values |= {"speed": speed_ms, "speedRelative": speed_ms / edges["speed_ms"], "left": left}
            values["waitingTime"] = lengths_s @ result.edge_halted[rows]
            used |= left > 0
        interval = Element("interval", id="bdrp_sumo", begin=f"{bounds_s[0]:.2f}", end=f"{bounds_s[-1]:.2f}")
        for name, *row in zip(edges["edge"][used], *(each[used].tolist() for each in values.values()), strict=True):
            known = {key: str(round(value, 2)) for key, value in zip(values, row, strict=True) if not math.isnan(value)}
            SubElement(interval, "edge", {"id": name, **known})
        yield interval


def traffic(result: Result) -> Table:
    """By edge, over the whole run. The speed is NaN where no vehicle was seen."""
    edges = result.edges
    table = {"flow": edges["flow"], "vehicle_km": edges["flow"] * edges["length_m"] / 1000}
    if result.edge_speeds_ms is not None:
        sampled_s, driven_m = np.zeros((2, len(edges["edge"])))
        for span_s, counts, speeds_ms in zip(spans_s(result), result.edge_counts, result.edge_speeds_ms, strict=True):
            sampled_s += span_s * counts
            driven_m += span_s * counts * np.nan_to_num(speeds_ms)
        table["speed_kmh"] = 3.6 * driven_m / np.where(sampled_s > 0, sampled_s, np.nan)
    return table | {"congested_min": congested_min(result)}


def compared(runs: Mapping[str, Mapping[Any, Table]]) -> Table:
    """From `traffic` by strategy and seed: each strategy's means, and its mean change from the first, seed by seed."""
    table, reference = {}, next(iter(runs.values()))
    for strategy, seeds in runs.items():
        for measure in next(iter(seeds.values())):
            own = {seed: each[measure] for seed, each in seeds.items() if measure in each}
            table[f"{strategy}_{measure}"] = _mean(list(own.values()))
            changes = [own[seed] - reference[seed][measure] for seed in own if measure in reference.get(seed, ())]
            if seeds is not reference and changes:
                table[f"{strategy}_{measure}_change"] = _mean(changes)
    return table


def write_roads(out: Path, result: Result, measures: Table, location: Mapping[str, str], about: str) -> list[str]:
    """`location` is the network's offset and projection. Returns a sentence if the file is not in WGS 84."""
    edges = result.edges
    table = {name: edges[name] for name in _DESCRIBING}
    table |= {"limit_kmh": 3.6 * edges["speed_ms"], "avoided": edges["avoided"] == 1, **measures}
    courses = shapes(result)
    degrees = to_degrees(location, np.concatenate(courses))
    head: dict[str, Any] = {"type": "FeatureCollection", "name": "roads", "description": about}
    if degrees is None:
        head |= {"description": f"{about} {_IN_METRES}", "crs": {"type": "name", "properties": {"name": _LOCAL}}}
    else:
        courses = np.split(degrees.round(7), np.cumsum([len(shape) for shape in courses])[:-1])
    if credit := result.summary.get("map_credit"):
        head["attribution"] = credit
    features = (
        {
            "type": "Feature",
            "properties": dict(zip(table, map(_value, row), strict=True)),
            "geometry": {"type": "LineString", "coordinates": shape.tolist() * (2 if len(shape) == 1 else 1)},
        }
        for shape, *row in zip(courses, *(column.tolist() for column in table.values()), strict=True)
    )
    lines = ",\n".join(json.dumps(feature, ensure_ascii=False) for feature in features)
    text = f'{json.dumps(head, ensure_ascii=False)[:-1]}, "features": [\n{lines}\n]}}\n'
    (out / ROADS).write_text(text, encoding="utf-8", errors="replace")
    return [_IN_METRES] if degrees is None else []


def _mean(rows: list[Floats]) -> Floats:
    """Of the values that are not NaN."""
    known = np.isfinite(rows).sum(axis=0)
    return np.asarray(np.nansum(rows, axis=0) / np.where(known, known, np.nan))


def _value(value: Any) -> Any:
    return (round(value, 3) if math.isfinite(value) else None) if isinstance(value, float) else value
