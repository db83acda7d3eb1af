"""Counts are read as people save them, and set beside a run's flows."""

import csv
import math

import pytest
import tiny

import bdrp_sumo
from bdrp_sumo import BdrpError
from bdrp_sumo.cli.main import main
from bdrp_sumo.inputs.net import read_network
from bdrp_sumo.scenarios.counts.files import on_roads, read_counts
from bdrp_sumo.scenarios.demand.tables import table_file

HOUR = (25200, 28800)


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("counts") / "counts.txt"
    path.write_text(tiny.network({1: (0, 0), 2: (99, 0), 3: (199, 0)}, {"ab": (1, 2), "-7#1": (2, 3)}))
    network = read_network(path)

    def read(text, said=""):
        path.write_text(text, encoding="utf-8")
        counts = on_roads(read_counts(table_file(f"{path}{said}")), network, path)
        return [(count.place, count.vehicles, count.period_s) for count in counts]

    return read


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
def test_each_form_gives_the_same_counts(read, text, period):
    assert read(text) == [("ab", 1200, period), ("-7#1", 0, period)]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("Edge,Begin,End,Cars,LGV,HGV,Buses,Total\nab,7:00,7:15,20,6,3,1,30", ""),
        ("edge,period,Cars,HGV\nab,7:00-7:15,30,", ""),
        ("edge,period,Cars,Lieferwagen,Total\nab,7:00-7:15,20,10,30", ""),
        ("edge,period,Cars,Cyclists,Total\nab,7:00-7:15,30,9,39", ",count=Cars"),
        ("edge,period,Cars,SV,speed\nab,7:00-7:15,20,10,48", ",count=Cars+SV"),
        ("edge,period,class,count\nab,7:00-7:15,car,20\nab,7:00-7:15,HGV,10\nab,7:00-7:15,Total,30", ""),
        ("edge,period,lane,count\nab,7:00-7:15,1,20\nab,7:00-7:15,2,10", ""),
        ("edge,from,to,count\nab,07:00,07:15,30\nab,Total,,30", ""),
        ("edge,begin,end,flow,unit\nab,7:00,7:15,120,veh/h", ""),
        ("edge,begin,end,flow\n,hh:mm,hh:mm,veh/h\nab,7:00,7:15,120", ""),
        ("edge,from,to,Light,Heavy\nab,25200,26100,25,5\nab,Hourly total,,25,5", ",begin=from,end=to"),
        ("edge;begin;end;count;Einheit\nab;7:00;7:15;120;Kfz/h", ""),
        ("Flows in veh/h\nedge,begin,end,count\nab,7:00,7:15,120", ""),
        ("edge,period,lane,count\nab,7:00-7:15,1,20\nab,7:00-7:15,2,10\nab,7:00-7:15,both,30", ""),
        ("edge;period;Pkw;Lkw;Summe\nab;7:00-7:15;20;10;30", ""),
        ("edge,flow\nab,120", ",unit=veh/h,period=7:00-7:15"),
        ("edge,time,count\nab,7:00,30", ",minutes=15"),
        (
            '<data><interval begin="25200" end="26100"><edge id="ab" entered="9" left="29" arrived="1"/>'
            "</interval></data>",
            "",
        ),
    ],
    ids=range(18),
)
def test_counts_as_surveys_give_them(read, text, said):
    assert read(text, said) == [("ab", 30, (25200, 26100))]


def test_periods_end_where_the_next_at_their_place_begins(read):
    hours = [("ab", 1, HOUR), ("ab", 2, (28800, 32400))]
    assert read("edge,period,count\nab,7:00-7:59,1\nab,8:00-8:59,2") == hours
    assert read("edge,begin,count\nab,7:00,1\nab,8:00,2\n-7#1,7:00,3\n-7#1,7:15,3")[:2] == hours


def test_a_whole_day_site_by_site_with_a_begin_alone(read):
    rows = [f"ab,{minute // 60}:{minute % 60:02},3" for minute in range(0, 1440, 15)]
    rows += [f"-7#1,{hour}:00,{hour or ''}" for hour in range(24)]
    counts = read("\n".join(["edge,begin,count", *rows]))
    assert counts[:96] == [("ab", 3, (begin_s, begin_s + 900)) for begin_s in range(0, 86400, 900)]
    assert counts[96:] == [("-7#1", hour, (3600 * hour, 3600 * hour + 3600)) for hour in range(1, 24)]


@pytest.mark.parametrize(
    "text",
    [
        "from,to,begin,end,count\nab,-7#1,7:00,8:00,4\nab,,7:00,8:00,5",
        "From edge,To edge,From,To,Cars\nab,-7#1,7:00,8:00,4\nab,,7:00,8:00,5",
        '<data><interval begin="25200" end="28800"><edgeRelation from="ab" to="-7#1" count="4"/>'
        '<edge id="ab" entered="5"/></interval></data>',
    ],
    ids=range(3),
)
def test_turn_counts(read, text):
    assert read(text) == [("ab to -7#1", 4, HOUR), ("ab", 5, HOUR)]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("edge,count\n-7#2,5\nMill Lane,6", "lacks: '-7#2', 'Mill Lane'. Did you mean '-7#1'"),
        ("edge,count\nab,5\nab,6", "'ab' twice"),
        ("edge,begin,count\nab,7:00,5\n,7:15,6", "line 3: the row names no edge"),
        ("edge,count\nab,-5", "line 2: 'count' must be a number"),
        ("edge,count\nab,5\n#NAME?,410", "lacks: '#NAME.'. A spreadsheet"),
        ("edge,Cars,HGV,Total\nab,5,2,9", "not the sum of the classes.*count=Total.*count=Cars.HGV"),
        ("edge,Cars,Pedestrians,Total\nab,5,2,7", "'Pedestrians' may be no motor traffic"),
        ("edge,Cars,Other\nab,5,2", "ignore=Other"),
        ("edge,count,when\nab,5,7:00", "ignore=when"),
        ("edge,count,direction\nab,5,N\nab,6,S", "another 'direction'"),
        ("edge,count,unit\nab,5,pcu", "veh or veh/h, not 'pcu'"),
        ("from,to,count\n-7#1,ab,5", "a turn from '-7#1' to 'ab', which the network lacks"),
        ("edge;count\nab;1.200", "decimal mark or a thousands separator"),
        ("edge,veh/h\nab,5", "need their periods"),
        ("edge,begin,count\nab,7:00,5", "line 2: the period has no end"),
        ("place,speed\nab,5", "columns edge and count"),
        ("edge,count\n", "holds no counts"),
        ('<data><interval begin="0" end="9"><edge id="ab" speed="3"/></interval></data>', "attribute entered"),
    ],
)
def test_a_bad_file_gets_its_cause(read, text, cause):
    with pytest.raises(BdrpError, match=cause):
        read(text)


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


def test_turn_counts_go_with_a_run_from_python(tmp_path):
    (counts := tmp_path / "survey.csv").write_text("from,to,n\nin,ab,20\nin,ac,0\n")
    result = bdrp_sumo.run(tiny.scenario(tmp_path), strategy="none", out=tmp_path / "run", counts=f"{counts},count=n")
    assert [(row["to_edge"], float(row["simulated"])) for row in table(result.folder)] == [("ab", 20), ("ac", 0)]
