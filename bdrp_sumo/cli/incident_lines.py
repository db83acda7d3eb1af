"""Say what a run's incidents closed or slowed, since a street's name can stand for more than was meant."""

import math
import textwrap
from collections.abc import Iterator

from bdrp_sumo.inputs.settings_file import settings_from
from bdrp_sumo.model.incident import street_edges
from bdrp_sumo.results import Result

_MOST_EDGES = 12


def incident_lines(result: Result) -> Iterator[str]:
    for incident in settings_from({"incidents": result.summary["settings"]["incidents"]}).incidents:
        effect = f"Slowed to {incident.speed_ms:g} m/s" if incident.speed_ms else "Closed"
        until = f"to {incident.end_s:,.10g} s" if math.isfinite(incident.end_s) else "on"
        line = f"{effect} from {incident.begin_s:,.10g} s {until}: {_place(result, incident.where)}."
        yield textwrap.fill(line, 100, subsequent_indent="  ", break_on_hyphens=False)


def _place(result: Result, where: str) -> str:
    edges = result.edges
    ids = edges["edge"].tolist()
    if where in ids:
        street = edges["name"][ids.index(where)]
        return f"the edge {where} of {street}" if street else f"the edge {where}"
    rows = street_edges(where, edges["name"])
    if not rows:
        return f"the lane {where}"
    listed = ", ".join(ids[row] for row in rows[:_MOST_EDGES])
    if len(rows) > _MOST_EDGES:
        listed += " and more, which edges.csv lists under that name"
    count = "1 edge" if len(rows) == 1 else f"{len(rows)} edges"
    return f"{edges['name'][rows[0]]}, {count} of {edges['length_m'][rows].sum():,.0f} m in all ({listed})"
