"""Demand by name: matrices with their zones, and trip tables of edges and junctions."""

import csv
import json
from collections import Counter

import pytest
import tiny
import town

from bdrp_sumo.cli.scenario import scenario_command
from bdrp_sumo.errors import BdrpError
from bdrp_sumo.scenarios.demand import matrix_trips
from bdrp_sumo.scenarios.demand.matrix import read_matrix
from bdrp_sumo.scenarios.demand.spellings import finder
from bdrp_sumo.scenarios.demand.tables import table_file
from bdrp_sumo.scenarios.demand.zones import Zoning

TAZ = """<tazs><taz id="1" edges="A0A1 A1A0"/><taz id="2" edges="C0C1"/>
    <taz id="3"><tazSource id="B2C2" weight="1"/><tazSource id="B2A2" weight="0"/><tazSink id="C2B2"/></taz></tazs>"""
ZONE_OF = {"A0A1": 1, "A1A0": 1, "C0C1": 2, "B2C2": 3, "C2B2": 3}
COUNTS = {("1", "2"): 12, ("1", "3"): 2.5, ("3", "1"): 1200}
LONG = "from,to,count\n1,2,12\n1,3,2.5\n3,1,1200\n2,1,0\n"
SQUARE = ",1,2,3\n1,0,12,2.5\n2,,,\n3,1200,-,0\n"
VISUM_O = '$OR;D2\n* From To\n7.00 8.30\n* Factor\n0.5\n1 2 24\n1 3 5.00\n3 1 2400\n$NAMES\n1 "Old town"\n'
VISUM_V = "$VMR\n* Type\n4\n7.00 8.30\n1.00\n3\n1 2\n3\n* 1\n0 12 2.5\n0 0 0\n1200.000 0\n0\n"
RELATIONS = "".join(f'<tazRelation from="{a}" to="{b}" count="{n}"/>' for (a, b), n in COUNTS.items())
PAIRS = "".join(f'<odPair origin="{a}" destination="{b}" amount="{n}"/>' for (a, b), n in COUNTS.items())


@pytest.fixture
def read(tmp_path):
    def read(text, said=""):
        (tmp_path / "od").write_text(text, encoding="utf-8")
        return read_matrix(table_file(f"{tmp_path}/od{said}"), lambda name: finder(["1", "2", "3"])(name) is not None)

    return read


@pytest.fixture
def make(tmp_path):
    """Each keyword is a flag, with the text of its file. Returns the vehicles and the rows of unmatched.csv."""

    def make(*flags, net=None, source=None, **files):
        for name, text in {"net.xml": net or tiny.grid(), **files}.items():
            (tmp_path / name).write_text(text, encoding="utf-8")
        named = [word for name in files for word in (f"--{name}", tmp_path / name)]
        words = [
            source or tmp_path / "net.xml",
            "--out",
            tmp_path / "out",
            "--overwrite",
            "--no-settle",
            *named,
            *flags,
        ]
        assert scenario_command(list(map(str, words))) == 0
        with (tmp_path / "out" / "unmatched.csv").open(encoding="utf-8") as file:
            return town.vehicles(tmp_path / "out" / "run.sumocfg"), list(csv.reader(file))[1:]

    return make


def polygons(*features):
    def feature(west, south, east, north, properties):
        ring = [[west, south], [east, south], [east, north], [west, north], [west, south]]
        return {"type": "Feature", "properties": properties, "geometry": {"type": "Polygon", "coordinates": [ring]}}

    return json.dumps({"type": "FeatureCollection", "features": [feature(*each) for each in features]})


@pytest.mark.parametrize(
    "text",
    [
        LONG,
        "Morning peak\n\nTrips;Origin zone;Destination zone\n12;1;2\n2,5;1;3\n1.200;3;1\n1.214,5;Total;\n",
        SQUARE,
        "1,2,3,origin\n0,12,2.5,1\n1200,0,0,3",
        "Trips from A to B\nO/D\t1\t2\t3\tTotal\n1\t\t12\t2,5\t14,5\n3\t1200\t\t\t1200\nSum\t1200\t12\t2,5\t0\nSource:",
        '"" "1" "2" "3"\n"1" 0 12 2.5\n"2" 0 0 0\n"3" 1200 0 0\n',
        "```\n<b>zone</b>" + SQUARE + "```",
        "$ON;D3\n1 2 12\n1 3 2.500\n3 1 1200\n",
        ",origin,1,2,3\n0,1,0,12,2.5\n1,2,0,0,0\n2,3,1200,0,0\n",
        '"","zone","1","2","3"\n"1",2,0,0,0\n"2",1,0,12,2.5\n"3",3,1200,0,0\n',
        '"","1","2","3","zone"\n"1",0,0,0,2\n"2",0,12,2.5,1\n"3",1200,0,0,3\n',
        "zone,name,1,2,3\n1,Old town,0,12,2.5\n3,Port,1200,0,0\n",
        ",,,,\n,,1,2,3\n,1,0,12,2.5\n,3,1200,0,0\n,Total,1200,12,2.5",
        ",,Destination,,\n,,1,2,3\nOrigin,1,0,12,2.5\n,3,1200,0,0\n",
        "destination,1,2,3\norigin,,,\n1,0,12,2.5\n3,1200,0,0\n",
        ",7,8,9,1,2,3\n1,0,0,0,0,12,2.5\n3,0,0,0,1200,0,0\n",
        ",origin,1,2,3\n0,1,0,12,2.5\n1,2.0,0,0,0\n2,3,1200,0,0\n",
        "origin,1,2,3,Productions\n1,0,12,2.5,14.5\n3,1200,0,0,1200\nAttractions,1200,12,2.5,1214.5",
        '"","origin","destination","Freq"\n"1",1,2,12\n"2",1,3,2.5\n"3",3,1,1200',
        "date," + LONG.replace("\n", "\n2024-03-04,", 4),
    ],
    ids=range(20),
)
def test_every_form_without_times(read, text):
    assert [cell[1:6] for cell in read(text)] == [(*pair, trips, None, None) for pair, trips in COUNTS.items()]


@pytest.mark.parametrize(
    "text",
    [
        VISUM_O,
        VISUM_V,
        f'<data><interval id="car" begin="7:00:00" end="30600">{RELATIONS}</interval></data>',
        f'<demand><timeSlice startTime="25200000" duration="5400000">{PAIRS}</timeSlice></demand>',
        LONG.replace("\n", ",7:00,8:30\n").replace("7:00,8:30", "begin,end", 1),
        LONG.replace("\n", ",7,8.5\n").replace("7,8.5", "begin (h),end (h)", 1),
        LONG.replace("\n", ",420,510\n").replace("420,510", "begin,end\n,,-,min,min", 1),
        LONG.replace("\n", ",07:00-08:30\n").replace("07:00-08:30", "period", 1),
        "origin,period,1,2,3\n1,7:00-8:30,0,12,2.5\n3,7:00-8:30,1200,0,0",
    ],
    ids=range(9),
)
def test_every_form_with_times(read, text):
    assert [cell[1:6] for cell in read(text)] == [(*pair, trips, 25200, 30600) for pair, trips in COUNTS.items()]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("from,to,what\n1,2,3\n", "write from,to,count"),
        ("1,2,3\n2,1,3\n", "is this a header"),
        ("0,2,3\n2,0,1\n1,1,0\n", "is this a header"),
        ("0,10,20\n5,0,7\n", "needs a header"),
        (SQUARE + "1,1,1,1\n", "'1' comes twice"),
        ("from;to;count\n1;2;1.200\n", "line 2: 1.200 may have a decimal mark"),
        ("from,to,count,begin,end\n1,2,3,7,8\n", "seconds or times of day"),
        (VISUM_V[:-2], "line 6: 3 zones need"),
        (VISUM_O.replace("8.30", "8.5"), "line 3: expected two times"),
        (VISUM_O.replace("0.5\n", ""), "line 5: expected the factor"),
        ("$K\n1", "O or V format"),
        ("<routes/>", "no trips"),
        ("from,to,begin,count\n\n", "no trips"),
        (",1,2,3\n0,0,12,2\n1,0,0,0\n2,9,0,0", "zones or row numbers"),
        ('"","3","1","2"\n"1",0,12,2\n"2",0,0,0\n"3",9,0,0', "zones or row numbers"),
        ("a,b,1,2,3\n2,1,0,12,2\n1,3,9,0,0", "'a' and 'b' could both be from"),
        ("index,1,2,3\n0,0,12,2\n1,0,0,0\n2,9,0,0", "zones or row numbers"),
        ("destination" + SQUARE, "the columns and not the rows"),
        ("To \\ From" + SQUARE, "the columns and not the rows"),
        (",,Origins,\n,,1,2\n,1,0,5\n,2,7,0", "the columns and not the rows"),
        (",,1,2\nDestination,1,0,5\n,2,7,0", "the columns and not the rows"),
        ("date,from,to,count\n2024-03-04,1,2,5\n2024-03-05,2,1,5", "several dates, but no begins"),
        ("day,from,to,count\nMon,1,2,5\nTue,1,2,5", "line 3: .* another 'day'"),
        ("from,to,count,time\n1,2,5,184\n2,1,5,121", "or how long they take"),
        ("from,to,count,time (min)\n1,2,5,10\n2,1,5,15", "or how long they take"),
        ("from,to,count,time\n1,2,5,0:10:00\n2,1,5,0:15:00", "or how long they take"),
        ("from,to,count,period\n1,2,5,1600-1700", "seconds or times of day"),
        ("from,to,count,period\n1,2,5,2024-03-04 07:00-08:00", "a period, or a time with its zone"),
        ("1,2,3\n1,12,2\n2,0,1\n3,3,0\n", "is this a header"),
        ("Columns are origins\n" + SQUARE, "the columns and not the rows"),
        ("origin,1,2,km\n1,0,5,3\n2,7,0,4", "od,ignore=km"),
        ("origin,1,2\n1,0,n/a\n2,7,0", "line 2: '2' must be a number"),
        ("from,to,period,count\n1,2,7:00-8:00,5\n1,2,7:00-9:00,11", "line 3: this period overlaps that of line 2"),
        ("from,to,count,unit\n1,2,5,persons", "line 2: the unit must be"),
        ("from,to,count,km\n1,2,5,3", "od,ignore=km"),
        ("from,to,count\n1,2,5\n2,1,12x", "line 3: 'count' must be a number"),
        ("from,to,veh/h\n1,2,5", "needs a header"),
        ("from,to,count,unit\n1,2,5,veh/h", "not a rate per hour"),
        ("from,to,purpose,count\n1,2,work,5\n1,2,Total,9", "line 3: this total is not the sum"),
        ("o,d,x\n3,1,7\nfrom,to,count\n1,2,5", "line 2: "),
        ("origin,1,2,hour\n1,0,5,7\n2,7,0,8", "seconds or times of day"),
        ("from,to,count,when\n1,2,5,07:00\n2,1,5,08:00", "od,ignore=when"),
        ("from,to,count,hour of day\n1,2,5,7\n1,2,5,8", "seconds or times of day"),
        ("from,to,count,begin,duration\n1,2,6,7:00,900", "od,ignore=duration"),
        (VISUM_O + VISUM_O, "line 11: a second matrix"),
        ("<NUMBER OF ZONES> 3\n<END OF METADATA>\n\nOrigin 1\n 2 : 5.0;", "above the header"),
        ("t matrices\na matrix=mf01 am 0\n 1 2:5", "needs a header"),
        ('<data><interval begin="0" end="9"><edgeRelation/></interval></data>', "<edgeRelation>, and is no matrix"),
    ],
    ids=lambda value: value[:30],
)
def test_what_is_unclear_is_named(read, text, message):
    with pytest.raises(BdrpError, match=f"od.*{message}"):
        read(text)


@pytest.mark.parametrize("period", ["23:30,00:30", "23:30,24:30", "2024-03-05 23:30,2024-03-06 00:30"])
def test_a_period_may_run_through_midnight(read, period):
    assert read(f"from,to,count,begin,end\n1,2,3,{period}")[0][4:6] == (84600, 88200)


@pytest.mark.parametrize(
    ("period", "hours"),
    [
        ("4:00-5:00 PM", (16, 17)),
        ("4-5pm", (16, 17)),
        ("11:00 – 1:00 p.m.", (11, 13)),
        ("11 PM to 12 AM", (23, 24)),
        ("7:00 AM - 8:00 AM", (7, 8)),
        ("07:00:00-08:00:00", (7, 8)),
        ("19:00-07:00", (19, 31)),
        ("0-1800", (0, 0.5)),
    ],
    ids=range(8),
)
def test_every_spelling_of_a_period(read, period, hours):
    assert read(f"from,to,count,period\n1,2,3,{period}")[0][4:6] == (hours[0] * 3600, hours[1] * 3600)


def test_periods_keep_their_days(read):
    rows = read("date,from,to,count,period\n2024-03-04,1,2,3,23:00-00:00\n2024-03-05,1,2,3,07:00-08:00")
    assert [(cell.begin_s / 3600, cell.end_s / 3600) for cell in rows] == [(23, 24), (31, 32)]


def test_a_visum_matrix_may_last_a_night_and_have_commas_in_names(read):
    (cell,) = read("$OR;D3\n22.00 6.00\n1.00\nwest port,east 20.500")
    assert cell[1:6] == ("west", "port,east", 20.5, 22 * 3600, 30 * 3600)


@pytest.mark.parametrize(
    ("text", "said", "trips"),
    [
        ("purpose,from,to,count\nwork,1,2,5\nshop,1,2,7\nTotal,1,2,12\nall,2,1,3", "", [(5, ""), (7, ""), (3, "")]),
        ("from,to,type,count\n1,2,car,5\n1,2,bus,7\n1,2,All vehicles,12", "", [(5, "car"), (7, "bus")]),
        ("from,to,work,shop,Total\n1,2,5,7,12", "", [(12, "")]),
        ("from,to,Cars,HGV (veh),Total\n1,2,5,7,12", "", [(5, "Cars"), (7, "HGV (veh)")]),
        ("from,to,car,truck\n1,2,5,7", ",count=truck,type=truck", [(7, "truck")]),
        ("Von,Nach,AM,PM\n1,2,5,7", ",from=Von,to=nach,count=PM", [(7, "")]),
        ("from,to,count,km,travel time\n1,2,5,3,0:10", ",ignore=km+travel time", [(5, "")]),
        ("day,from,to,count\nMon,1,2,5\nTue,1,2,7", ",part=day", [(5, ""), (7, "")]),
        ("type,origin,1,2\ntruck,1,0,5\ncar,1,0,7", "", [(5, "truck"), (7, "car")]),
    ],
    ids=range(9),
)
def test_each_trip_is_read_once(read, text, said, trips):
    assert [(cell.trips, cell.vehicle_type) for cell in read(text, said)] == trips


@pytest.mark.parametrize(
    ("said", "message"),
    [(",kind=truck", "cannot go with kind="), (",period=7-8", "not a clock time"), (",ignore=km", "no heading fits")],
)
def test_a_wrong_word_after_the_file_is_named(read, said, message):
    with pytest.raises(BdrpError, match=message):
        read(LONG, said)


def test_fractions_keep_the_total_and_fall_to_every_period(make):
    pairs = [(a, b) for a in "123" for b in "123"]
    rows = [f"{a},{b},{hour}:00,0.05" for a, b in pairs for hour in range(20)]
    vehicles, _ = make(matrix="\n".join(["from,to,begin,count", *rows]), zones=TAZ)
    assert Counter((ZONE_OF[each["edges"][0]], ZONE_OF[each["edges"][-1]]) for each in vehicles) == Counter(
        (int(a), int(b)) for a, b in pairs
    )
    assert len({float(each["depart"]) // 3600 for each in vehicles}) > 4


def test_what_was_understood_is_printed(make, capsys):
    make(matrix="from,to,count,period\n1,2,4,7-8 am\n1,2,3,8-9 am\n3,1,9,8-9 am\n2,1,1,7-8 am\n1,3,2,7-8 am", zones=TAZ)
    assert (
        "matrix: 19 trips between 7:00:00 and 9:00:00, in 2 periods. "
        "The largest pairs: 9 from 3 to 1, 7 from 1 to 2, 2 from 1 to 3.\n"
    ) in capsys.readouterr().out


def test_several_matrices_without_times_raise_a_doubt(make, tmp_path, caplog):
    def matrices(*names):
        for name in names:
            (tmp_path / name).parent.mkdir(exist_ok=True)
            (tmp_path / name.partition(",")[0]).write_text(",1,2\n1,0,5\n2,0,0")
        return make(*(word for name in names for word in ("--matrix", tmp_path / name)), zones=TAZ)[0]

    with pytest.raises(BdrpError, match="parts of one period, or follow each other"):
        matrices("h7.csv", "h8.csv")
    with pytest.raises(BdrpError, match="parts of one period, or follow each other"):
        matrices("7/od.csv", "8/od.csv")
    with pytest.raises(BdrpError, match="from 0:00, or with the others from 7:00"):
        matrices("h7.csv,period=7:00-8:00", "h8.csv")
    hourly = matrices("h7.csv,period=7:00-8:00", "h8.csv,period=8-9am")
    assert Counter(float(each["depart"]) // 3600 for each in hourly) == {7: 5, 8: 5}
    assert len(matrices("work.csv", "shop.csv")) == 10
    assert "added up in the same period" in caplog.text


def test_a_matrix_becomes_its_trips_and_they_run(make, tmp_path):
    vehicles, unmatched = make("--duration", 120, matrix="from,to,count\n1,2,12\n3,01,7\n2.0,2E+00,1\n", zones=TAZ)
    ends = Counter((ZONE_OF[each["edges"][0]], ZONE_OF[each["edges"][-1]]) for each in vehicles)
    assert (ends, unmatched) == ({(1, 2): 12, (3, 1): 7, (2, 2): 1}, [])
    assert 60 < max(float(each["depart"]) for each in vehicles) < 120
    assert town.drive(tmp_path / "out" / "run.sumocfg")[:2] == (20, 0)
    assert make("--duration", 120, matrix=",1,2\n3,7,\n2,,1\n1,,12", zones=TAZ)[0] == vehicles
    assert make("--duration", 120, "--seed", 2, matrix=",1,2\n3,7,\n2,,1\n1,,12", zones=TAZ)[0] != vehicles


def test_periods_without_an_end_last_until_the_next(make):
    vehicles, _ = make(matrix="time,from,to,count\n7:00,1,2,30\n7:15,1,2,50\n", zones=TAZ)
    assert Counter(float(each["depart"]) // 900 for each in vehicles) == {28: 30, 29: 50}


def test_cells_that_cannot_be_placed_are_listed(make, tmp_path):
    zones = (
        '<a><taz id="W" edges="pre out"/><taz id="E" edges="bd"/><taz id="P" edges="pre"/><taz id="X" edges="?"/></a>'
    )
    source = tiny.scenario(tmp_path / "source", additional=zones[3:-4])
    vehicles, unmatched = make(source=source, matrix="from,to,count\nW,E,9\nE,P,2\nW,Q,3\nX,E,4\n")
    assert [each["edges"] for each in vehicles] == [["pre", "in", "ab", "bd"]] * 9  # None is lost on `out`.
    assert unmatched == [
        ["3", "E to P", "a car has no way between these zones (trips: 2)"],
        ["4", "W to Q", "there is no zone 'Q' (trips: 3)"],
        ["5", "X to E", "zone 'X' has no road on which a car can start (trips: 4)"],
    ]


def test_trips_drawn_onto_a_dead_end_are_as_long_as_the_others(make, caplog, monkeypatch):
    def routes(dead_end_weight):
        ends = f'<tazSource id="out" weight="{dead_end_weight}"/><tazSource id="pre"/><tazSource id="ab"/>'
        zones = f'<a><taz id="W">{ends}</taz><taz id="E" edges="bd"/><taz id="P" edges="pre"/></a>'
        vehicles, _ = make(net=tiny.fork(), matrix="from,to,count\nW,E,300\nP,E,5\nW,P,2", zones=zones)
        return Counter((each["edges"][0], each["edges"][-1]) for each in vehicles)

    found = routes(2)
    assert found["pre", "pre"] == 2
    assert found["ab", "bd"] + found["pre", "bd"] == 305
    assert found["ab", "bd"] == pytest.approx(150, abs=25)
    caplog.clear()
    monkeypatch.setattr(matrix_trips, "_REDRAWS", 1)
    assert routes(1e9)["ab", "bd"] == 300
    assert "302 trips only take the shortest way" in caplog.text


def test_polygons_are_named_by_the_property_that_fits(make):
    west, east = (-9, -9, 9, 309), (291, -9, 309, 309)
    zones = polygons((*west, {"fid": 1, "title": "<Köln> West"}), (*east, {"fid": 2, "title": "Ost"}))
    vehicles, _ = make(matrix="from,to,count\n<Köln> West,ost,40\n", zones=zones)
    assert {each["edges"][0] for each in vehicles} == {"A0A1", "A1A0", "A1A2", "A2A1"}
    assert {each["edges"][-1][::2] for each in vehicles} == {"CC"}
    with pytest.raises(BdrpError, match="'a' and 'b' could both"):
        make(matrix=LONG, zones=polygons((*west, {"a": 1, "b": 2}), (*east, {"a": 2, "b": 1})))


@pytest.mark.parametrize(
    ("west", "east", "named_by"),
    [
        ({"fid": 1, "zone": 2}, {"fid": 2, "zone": 3}, "zone"),
        ({"id": 1, "TAZ_ID": 2}, {"id": 2, "TAZ_ID": 3}, "TAZ_ID"),
        ({"no": 2, "zone_type": 1}, {"no": 1, "zone_type": 1}, "no"),
        ({"fid": 1, "no": 2}, {"fid": 2, "no": 3}, None),
        ({"OBJECTID": 2, "no": 3}, {"OBJECTID": 1, "no": 2}, None),
    ],
    ids=range(5),
)
def test_row_numbers_do_not_name_zones_by_fitting_better(west, east, named_by):
    zoning = Zoning([None, None], {key: [str(west[key]), str(east[key])] for key in west})
    if named_by:
        assert zoning.names({"1", "2"}) == zoning.namings[named_by]
    else:
        with pytest.raises(BdrpError, match="could both name the zones"):
            zoning.names({"1", "2"})


def test_a_position_may_have_more_than_two_values(make):
    zones = polygons((-9, 9, 9, 140, {"zone": 1})).replace("[-9, 9]", "[-9, 9, 35, null]").replace("140]", "140, 0]")
    assert {each["edges"][0] for each in make(matrix="from,to,count\n1,1,20", zones=zones)[0]} == {"A0A1", "A1A0"}


def test_a_taz_with_only_a_shape_has_the_roads_inside(make):
    vehicles, _ = make(matrix="from,to,count\n1,1,20", zones='<a><taz id="1" shape="-9,9 9,9 9,140 -9,140"/></a>')
    assert {each["edges"][0] for each in vehicles} == {"A0A1", "A1A0"}


@pytest.mark.parametrize(
    ("flags", "files", "message"),
    [
        ([], {"matrix": LONG}, "needs --zones"),
        ([], {"zones": TAZ}, "needs --matrix"),
        ([], {"matrix": LONG, "zones": "<a/>"}, "holds no zones"),
        ([], {"matrix": LONG, "zones": polygons((900, 900, 999, 999, {"id": 1}))}, "x from 0 to 300"),
        ([], {"matrix": "from,to,count\nA,B,1", "zones": TAZ}, "The zones are 1, 2, 3"),
        ([], {"matrix": "from,to,count\n1,2,1e9", "zones": TAZ}, "at most 10,000,000"),
        (["--duration", 5], {"matrix": VISUM_O, "zones": TAZ}, "its own times"),
        ([], {"matrix": ",0,1,2\n0,0,5,0\n1,0,0,5\n2,5,0,0", "zones": TAZ}, "count them from 0"),
        ([], {"matrix": "begin,from,to,count\n7:00,1,2,5\n16:00,2,1,5", "zones": TAZ}, "not when they end"),
        ([], {"matrix": "interval,from,to,count\n29,1,2,5\n30,1,2,5", "zones": TAZ}, "not when they end"),
    ],
    ids=range(10),
)
def test_what_does_not_fit_is_named(make, tmp_path, flags, files, message):
    with pytest.raises(BdrpError, match=message):
        make(*flags, **files)
    assert not (tmp_path / "out").exists()


def test_the_terminal_tells_when_the_trips_depart_and_which_were_left_out(make, capsys):
    make(trips="id,depart,from,to\na,7:30,A0A1,C0C1\nb,8:00:05,A0A1,C0C1\nc,8:10,A0A1,moon")
    out = capsys.readouterr().out
    assert "They depart from 7:30:00 to 8:00:05." in out
    assert "line 4, c: the network has no" in out


def test_a_trip_table_may_name_edges_and_junctions_and_have_a_count(make, tmp_path):
    rows = "a,0,in,out,3\nb,1,s,b,1\nc,2,ab,ab,1\nd,3,in,out,0\ne,4,out,in,1\nf,5,in,moon,1\nh,7,ac,t,1"
    vehicles, unmatched = make(net=tiny.fork(ac={"allow": "bus"}), trips=f"id,depart,from,to,count\n{rows}")
    routes = {each["id"]: " ".join(each["edges"]) for each in vehicles}
    assert routes == {"a": tiny.SHORT, "a.2": tiny.SHORT, "a.3": tiny.SHORT, "b": "in ab", "c": "ab"}
    assert [row[2] for row in unmatched] == [
        "a car has no way from 'out' to 'in'",
        "the network has no edge or junction 'moon'",
        "a car may not use the edge 'ac'",
    ]
    assert town.drive(tmp_path / "out" / "run.sumocfg")[:2] == (5, 0)


def test_an_id_of_both_an_edge_and_a_junction_needs_a_heading(make):
    net = tiny.network({1: (0, 0), 2: (99, 0), 3: (199, 0)}, {1: (1, 2), 2: (2, 3)})
    with pytest.raises(BdrpError, match="both an edge and a junction"):
        make(net=net, trips="depart,from,to\n0,1,2")
    assert make(net=net, trips="depart,fromEdge,toEdge\n0,1,2")[0][0]["edges"] == ["1", "2"]
    assert make(net=net, trips="depart,origin node,destination node\n0,1,2")[0][0]["edges"] == ["1"]


def test_a_count_goes_with_coordinates_too(make):
    vehicles, _ = make(trips="depart,from_x,from_y,to_x,to_y,Number of vehicles\n0,50,-2,250,-2,4")
    assert [each["edges"] for each in vehicles] == [["A0B0", "B0C0"]] * 4
