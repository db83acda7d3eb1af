"""Stored tables, arrays and trips, also when they were cut short."""

import math
import shutil
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
import tiny

from bdrp_sumo import BdrpError, Result
from bdrp_sumo.results.files import append_arrays, read_arrays, read_table, write_rows
from bdrp_sumo.results.folder import FolderLock
from bdrp_sumo.results.trip_records import mend_tripinfo, read_tripinfo, read_trips, trip_figures

BATCH = Path(__file__).parents[1] / "promises" / "v1" / "batch"


def tripinfo(*trips):
    keys = ("id", "depart", "departDelay", "arrival", "duration", "routeLength", "vaporized")
    records = (tiny.element("tripinfo", dict(zip(keys, trip, strict=True))) for trip in trips)
    return "<tripinfos>\n" + "\n".join(records) + "\n</tripinfos>\n"


TRIPS = tripinfo(
    ("arrived", "00:01:00", "00:00:10", "1:00:01:00", "1:00:00:00", 900, ""),
    ("removed", 5, 0, 25, 20, 100, "collision"),
    ("driving", 50, 2, -1, 48, 200, "end"),
    ("waiting", -1, 60, -1, -1, -1, "end"),
)


def test_every_trip_counts_with_its_wait_and_only_arrivals_arrive(tmp_path):
    (tmp_path / "t.xml").write_text(TRIPS)
    trips = read_trips(tmp_path / "t.xml")
    assert trips["trip_s"].tolist() == [86410, 20, 50, 60]
    assert trips["depart_s"].tolist() == pytest.approx([50, 5, 48, math.nan], nan_ok=True)
    figures = trip_figures(trips, 0)
    assert (figures["arrived"], figures["unfinished"], figures["removed"], figures["clear_s"]) == (1, 2, 1, None)
    assert (figures["mean_trip_s"], figures["p95_trip_s"], figures["mean_distance_m"]) == (21635, 86410, 300)


def test_a_tripinfo_cut_anywhere_can_be_mended(tmp_path):
    path = tmp_path / "t.xml"
    for size in range(0, len(TRIPS) - 1, 7):
        path.write_text(TRIPS[:size])
        with pytest.raises(BdrpError):
            read_trips(path)
        assert mend_tripinfo(path)
        assert len(ElementTree.parse(path).getroot()) >= TRIPS[:size].count("/>") - 1
        assert not mend_tripinfo(path)


def test_mending_keeps_the_trips_before_many_persons(tmp_path):
    persons = '<personinfo id="p" depart="0" duration="9"/>\n' * 30_000
    (path := tmp_path / "t.xml").write_text(TRIPS.replace("</tripinfos>\n", persons)[:-9])
    assert mend_tripinfo(path)
    assert [len(table["trip_s"]) for table in read_tripinfo(path)] == [4, 29_999]


def test_text_is_no_formula_and_comes_back_as_it_was(tmp_path):
    texts = [
        "=1+1",
        "-1+2",
        "-E3",
        "-7#2 -cmd|x",
        "-7-A1",
        "-7 (1)",
        "@a",
        "+b",
        "'c",
        'é,"d"',
        "",
        "a\rb",
        "a\r\nb",
        "long " * 40_000,
    ]
    write_rows(tmp_path / "t.csv", [("id", "x"), *((text, -1.5) for text in texts), ("none", math.nan)])
    with (tmp_path / "t.csv").open("a") as file:
        file.write("cut,1")
    assert not any(line[0] in "=+-@" for line in (tmp_path / "t.csv").read_text(encoding="utf-8").splitlines())
    table = read_table(tmp_path / "t.csv", {"id": str, "x": float})
    assert table["id"].tolist() == [*texts, "none"]
    assert table["x"].tolist() == pytest.approx([-1.5] * len(texts) + [math.nan], nan_ok=True)


def test_the_ids_of_reversed_roads_are_written_as_they_are(tmp_path):
    ids = ["-7", "-7#2", "-7#2.13", "-7_0", "-7#0-AddedOnRampEdge", "-7#2 8 -9#1"]
    write_rows(tmp_path / "t.csv", [["id"], *([name] for name in ids)])
    assert (tmp_path / "t.csv").read_text().splitlines()[1:] == ids
    (tmp_path / "t.csv").write_text("id\n'-7\n-7\n")  # The first as a release wrote it.
    assert read_table(tmp_path / "t.csv", {"id": str})["id"].tolist() == ["-7", "-7"]


def test_arrays_are_read_up_to_a_cut(tmp_path):
    path = tmp_path / "a.gz"
    for number in range(3):
        append_arrays(path, np.arange(500) * number)
    assert [array[1] for array in read_arrays(path)] == [0, 1, 2]
    path.write_bytes(path.read_bytes()[:-200])
    assert [array[1] for array in read_arrays(path)] == [0, 1]


@pytest.mark.parametrize("name", ["edge_steps.npy.gz", "edges.csv"])
def test_a_file_that_is_cut_short_does_not_pass_for_empty_roads(tmp_path, name):
    folder = shutil.copytree(next((BATCH / "runs").iterdir()), tmp_path / "run")
    (folder / name).write_bytes((folder / name).read_bytes()[:-150])
    with pytest.raises(BdrpError, match=name):
        _ = Result(folder).edge_congested


def test_a_batch_is_told_from_a_run():
    with pytest.raises(BdrpError, match=r"holds a batch.*runs"):
        Result(BATCH)


def test_results_set_aside_by_a_killed_run_come_back(tmp_path):
    summary = '{"format_version": 1, "ending": "finished"}'
    (tmp_path / "summary.json").write_text(summary)
    FolderLock(tmp_path, overwrite=True).release()
    (tmp_path / "steps.csv").write_text("of the killed run")
    with pytest.raises(BdrpError, match="earlier results"):
        FolderLock(tmp_path, overwrite=False)
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"summary.json": summary}
