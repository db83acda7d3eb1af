"""Counts are read as people save them, set beside a run's flows, and met by a fitted demand."""

import csv
import math
from collections import Counter

import pytest
import tiny
import town

from bdrp_sumo import BdrpError
from bdrp_sumo.cli.main import main
from bdrp_sumo.scenarios.count_files import on_roads, read_counts

HOUR = (25200, 28800)


def read(tmp_path, text):
    (path := tmp_path / "counts.txt").write_text(text, encoding="utf-8")
    return on_roads(read_counts(path), ["ab", "-7#1"], path)


def table(folder):
    with (folder / "counts.csv").open() as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize(
    ("text", "period"),
    [
        ("edge,count\nab,1200\n-7#1,0\n", None),
        ("Counts of May\n\nEdge ID;Volume;Street\nAB;1 200;x\n'-7#1;0;y\nTotal;1200;\n", None),
        ("edge,begin,end,count\nab,7:00,8:00,1200\n-7#1,7:00,8:00,0\nab,8:00,9:00,n/a\n", HOUR),
        ("link,period,flow (veh/h)\nab,7-8 AM,1200\n-7#1,7-8 AM,0\n", HOUR),
        (
            '<data><interval begin="7:00:00" end="28800"><edge id="ab" entered="1190" departed="10"/>'
            '<edge id=":b_0" entered="5"/><edge id="-7#1" entered="0"/></interval></data>',
            HOUR,
        ),
    ],
)
def test_each_form_gives_the_same_counts(tmp_path, text, period):
    assert read(tmp_path, text) == [("ab", 1200, period), ("-7#1", 0, period)]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("edge,count\n-7#2,5\nMill Lane,6", "lacks: '-7#2', 'Mill Lane'. Did you mean '-7#1'"),
        ("edge,count\nab,5\nab,6", "'ab' twice"),
        ("edge,count\nab,-5", "line 2: the count must be"),
        ("edge;count\nab;1.200", "decimal mark or a thousands separator"),
        ("edge,veh/h\nab,5", "need their periods"),
        ("edge,begin,count\nab,7:00,5", "line 2: a period needs a begin and a later end"),
        ("place,speed\nab,5", "columns edge and count"),
        ("edge,count\n", "holds no counts"),
        ('<data><interval begin="0" end="9"><edge id="ab" speed="3"/></interval></data>', "attribute entered"),
    ],
)
def test_a_bad_file_gets_its_cause(tmp_path, text, cause):
    with pytest.raises(BdrpError, match=cause):
        read(tmp_path, text)


def test_a_run_is_set_beside_the_counts(tmp_path, capsys):
    counts, out = tmp_path / "counts.csv", tmp_path / "run"
    counts.write_text("edge,begin (s),end (s),count\nab,0,900,20\nac,0,900,25\nab,900,1800,3\n")
    command = [str(tiny.scenario(tmp_path)), "--strategy", "none", "--overwrite", "--out"]
    assert main([*command, str(tmp_path), "--counts", str(counts)]) == 1
    assert "holds counts.csv" in capsys.readouterr().err

    assert main([*command, str(out), "--counts", str(counts), "--report"]) == 0
    printed = capsys.readouterr()
    assert "1 of 2 counts (50%) have a GEH under 5" in printed.out
    assert "1 of 3 counts lie outside the run" in printed.err
    found = [(row["edge"], float(row["counted"]), float(row["simulated"]), float(row["geh"])) for row in table(out)]
    assert found == [("ab", 20, 20, 0), ("ac", 25, 0, pytest.approx(math.sqrt(2 * 100), abs=0.01))]
    assert "The flows do not meet the counts" in (out / "report.html").read_text(encoding="utf-8")
    assert (out / "figures" / "simulated-against-counted-flows.pdf").exists()

    assert main([*command, str(out)]) == 0
    assert not (out / "counts.csv").exists()


@pytest.fixture
def grid(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "grid.net.xml").write_text(tiny.grid(), encoding="utf-8")
    return tmp_path


def test_a_matrix_is_moved_only_where_it_was_counted(grid, capsys):
    zones = {"a": "A0B0", "b": "B0C0", "c": "A2B2", "d": "B2C2", "e": "C1B1", "f": "B1A1"}
    areas = "".join(f'<taz id="{name}" edges="{edge}"/>' for name, edge in zones.items())
    (grid / "zones.xml").write_text(f"<tazs>{areas}</tazs>")
    (grid / "od.csv").write_text("from,to,count,type\na,b,100,car\nc,d,100,truck\ne,f,30,car\n")
    (grid / "counts.csv").write_text("edge,count\nB0C0,40\nB2C2,180\nC2C1,90\n")
    demand = ["--matrix", "od.csv", "--zones", "zones.xml", "--counts", "counts.csv"]
    assert main(["scenario", "grid.net.xml", *demand, "--out", "fitted"]) == 0
    printed = capsys.readouterr().out
    assert "After the fit, 2 of 3 counts" in printed
    assert "C2C1 has 0 for a count of 90" in printed
    assert "took out 60 trips and added 80" in printed
    assert "moved by 60.9% of its total. Most: +80 from c to d, -60 from a to b" in printed
    vehicles = town.vehicles(grid / "fitted" / "run.sumocfg")
    kinds = Counter((vehicle["edges"][0], vehicle.get("type") == "truck") for vehicle in vehicles)
    assert kinds == {("A0B0", False): 40, ("A2B2", True): 180, ("C1B1", False): 30}
    assert len({vehicle["id"] for vehicle in vehicles}) == len(vehicles)


def test_without_a_matrix_trips_are_made_for_each_period(grid):
    (grid / "counts.csv").write_text("edge,period,count\nA1B1,7:00-7:10,40\nB1B2,7:00-7:10,25\nA1B1,7:10-7:20,10\n")
    assert main(["scenario", "grid.net.xml", "--counts", "counts.csv", "--vehicles", "200", "--out", "fitted"]) == 0
    vehicles = town.vehicles(grid / "fitted" / "run.sumocfg")
    uses = Counter((edge, (float(each["depart"]) - 25200) // 600) for each in vehicles for edge in each["edges"])
    assert (uses["A1B1", 0], uses["B1B2", 0], uses["A1B1", 1]) == (40, 25, 10)
