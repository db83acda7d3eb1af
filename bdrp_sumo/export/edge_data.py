"""Traffic on each road over time, in SUMO's edgeData format, and a view that colours roads by it."""

import math
from collections.abc import Iterator
from pathlib import Path
from xml.etree.ElementTree import Element, SubElement

import numpy as np

from bdrp_sumo.inputs.elements import write_config, write_elements
from bdrp_sumo.results import Result
from bdrp_sumo.results.files import Table

EDGE_DATA, VIEW = "edgedata.xml", "view.sumocfg"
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
        spans_s, counts = np.diff(bounds_s), result.edge_counts[rows]
        sampled_s = spans_s @ counts
        density = sampled_s / max(spans_s.sum(), 1e-9) / np.maximum(edges["length_m"], 0.1) * 1000
        values: Table = {"sampledSeconds": sampled_s, "density": density, "laneDensity": density / edges["lanes"]}
        used = sampled_s > 0
        if result.edge_speeds_ms is not None and result.edge_halted is not None and result.edge_flows is not None:
            driven_m = spans_s @ (counts * np.nan_to_num(result.edge_speeds_ms[rows]))
            speed_ms = driven_m / np.where(used, sampled_s, np.nan)
            left = result.edge_flows[rows].sum(axis=0)
            values |= {"speed": speed_ms, "speedRelative": speed_ms / edges["speed_ms"], "left": left}
            values["waitingTime"] = spans_s @ result.edge_halted[rows]
            used |= left > 0
        interval = Element("interval", id="bdrp_sumo", begin=f"{bounds_s[0]:.2f}", end=f"{bounds_s[-1]:.2f}")
        for name, *row in zip(edges["edge"][used], *(each[used].tolist() for each in values.values()), strict=True):
            known = {key: str(round(value, 2)) for key, value in zip(values, row, strict=True) if not math.isnan(value)}
            SubElement(interval, "edge", {"id": name, **known})
        yield interval
