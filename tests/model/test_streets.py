"""Stretches of a street, and clock times, as an incident is typed."""

import numpy as np
import pytest

from bdrp_sumo import BdrpError
from bdrp_sumo.inputs.settings_file import as_run, incident_text, settings_from, settings_to_dict
from bdrp_sumo.model.streets import StreetMap

ROADS = {
    "Mill Lane": "ab ba bc cd dx xc cb ef fe",  # From c to d it has two carriageways, and a gap after d.
    "High Street": "pb bp bq",
    "Park and Ride": "dr",
    "Last Road": "fs",
    "Corner": "bt",
    "Far Away": "rs",
    "": "de ed",
}
EDGES = [(name, *edge) for name, edges in ROADS.items() for edge in edges.split()]


def found(where):
    names, starts, ends = map(np.array, zip(*EDGES, strict=True))
    lengths_m = np.where((starts == "x") | (ends == "x"), 50.0, 100.0)
    return " ".join(starts[edge] + ends[edge] for edge in StreetMap(names, starts, ends, lengths_m).edges(where))


@pytest.mark.parametrize(
    ("where", "edges"),
    [
        ("Mill Lane between High Street and Park and Ride", "bc cd dx xc cb"),
        ("mill lane, BETWEEN park and ride AND high street", "bc cd dx xc cb"),
        ("Mill Lane between Last Road and High Street", "bc cd dx xc cb ef fe"),
        ("Nowhere between High Street and Last Road", ""),
    ],
)
def test_a_stretch_has_both_directions_and_only_the_streets_own_edges(where, edges):
    assert found(where) == edges


@pytest.mark.parametrize(
    ("ends", "message"),
    [
        ("High Stret and Last Road", "Did you mean 'High Street'"),
        ("High Street and Far Away", "'Far Away' does not meet Mill Lane.* Corner, High Street, Last Road"),
        ("High Street and Corner", "No part of Mill Lane"),
        ("High Street", "Write Mill Lane between STREET and STREET"),
    ],
)
def test_a_wrong_cross_street_is_named(ends, message):
    with pytest.raises(BdrpError, match=message):
        found(f"Mill Lane between {ends}")


def test_clock_times_and_commas_come_back_as_they_were_typed():
    typed = "Mill Lane, North,begin_s=15:30,end_s=16:05:07"
    (incident,) = as_run(settings_to_dict(settings_from({"incidents": [typed]}))["incidents"])
    assert (incident.where, incident.begin_s, incident.end_s) == ("Mill Lane, North", 55_800, 57_907)
    assert (incident_text(incident), incident.time_text(incident.begin_s)) == (typed, "15:30")


def test_a_run_that_does_not_record_divert_had_nobody_go_round():
    assert incident_text(*as_run([{"where": "ab", "end_s": None}])) == "ab,divert=0"
