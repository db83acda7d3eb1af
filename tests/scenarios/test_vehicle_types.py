"""Lorries stay lorries, and keep to the roads that they may use."""

from collections import Counter
from xml.etree import ElementTree

import pytest
import tiny
import town

from bdrp_sumo.cli.scenario import scenario_command
from bdrp_sumo.errors import BdrpError

ZONES = '<tazs><taz id="W" edges="in"/><taz id="E" edges="out"/><taz id="M" edges="ab ac"/></tazs>'
RELATION = '<interval id="{}" begin="0" end="60"><tazRelation from="W" to="E" count="{}"/></interval>'


@pytest.fixture
def make(tmp_path, monkeypatch):
    """On the fork, whose short way is closed to lorries. Returns the vehicles, each with its `vType`."""
    monkeypatch.chdir(tmp_path)

    def make(flags, *, routes="", net=None, **files):
        source = tiny.scenario(tmp_path, routes, net=net or tiny.fork(ab={"disallow": "truck trailer"}))
        for name, text in {"zones": ZONES, **files}.items():
            (tmp_path / name).write_text(text, encoding="utf-8")
        assert scenario_command([str(source), "--out", "out", "--no-settle", *flags.split()]) == 0
        types = {each.get("id"): each for each in ElementTree.parse("out/demand.rou.xml").iter("vType")}
        return [each | {"vType": types.get(each.get("type"))} for each in town.vehicles(tmp_path / "out/run.sumocfg")]

    return make


@pytest.mark.parametrize(
    ("flags", "text"),
    [
        ("--matrix od --zones zones --duration 60", "from,to,mode,count\nW,E,car,3\nW,E,HGV,2\nW,E,walk,9"),
        ("--matrix od --zones zones", f"<data>{RELATION.format('car', 3)}{RELATION.format('HGV', 2)}</data>"),
        ("--trips od", "depart,from,to,vehicle type,count\n0,in,out,HGV,2\n9,in,out,car,3\n9,in,out,foot,1"),
    ],
    ids=range(3),
)
def test_each_type_is_kept_and_takes_its_own_way(make, tmp_path, capsys, flags, text):
    found = Counter(
        (each["type"], each["vType"].get("vClass"), " ".join(each["edges"])) for each in make(flags, od=text)
    )
    assert found == {("car", "passenger", tiny.SHORT): 3, ("HGV", "truck", tiny.LONG): 2}
    assert "Vehicles: 3 car (class passenger), 2 HGV (class truck)." in capsys.readouterr().out
    assert town.drive(tmp_path / "out/run.sumocfg")[:2] == (5, 0)


def test_each_matrix_may_have_a_type_and_a_period(make):
    flags = "--zones zones --matrix cars,period=7:00-8:00 --matrix lorries,type=lorry,period=6:00-6:30"
    vehicles = make(flags, cars="from,to,count\nM,E,30", lorries="$OM\n4\n0.00 24.00\n1.00\nM E 20")
    found = Counter((each.get("type"), float(each["depart"]) // 3600) for each in vehicles)
    assert found == {(None, 7): 30, ("lorry", 6): 20}
    assert {each["edges"][0] for each in vehicles[:20]} == {"ac"}
    assert {each["edges"][0] for each in vehicles[20:]} == {"ab", "ac"}


def test_a_type_cannot_replace_several(make):
    with pytest.raises(BdrpError, match="several vehicle types"):
        make("--zones zones --matrix od,type=truck", od="from,to,type,count\nW,E,car,3\nW,E,bus,2")


def test_the_sources_own_types_come_first_and_unknown_ones_are_named(make, caplog):
    routes = '<vType id="big" vClass="trailer" length="18"><param key="a" value="b"/></vType>'
    routes += '<vType id="van" refId="big" length="9"/>'
    van, other = make("--trips od", routes=routes, od='depart,from,to,type\n0,in,out,van\n1,in,out,"<my> type"')
    assert (van["vType"].attrib, len(van["vType"])) == ({"id": "van", "vClass": "trailer", "length": "9"}, 1)
    assert (" ".join(van["edges"]), " ".join(other["edges"]), other["type"]) == (tiny.LONG, tiny.SHORT, "_my__type")
    assert "unknown, and drive as cars: <my> type." in caplog.text


@pytest.mark.parametrize(
    ("flags", "text", "slack"),
    [
        ("--zones zones --matrix od,type=goods", "from,to,count\nW,E,101", 1),
        ("--trips od,type=goods", "depart,from,to,count\n0,in,out,101", 12),
    ],
    ids=range(2),
)
def test_a_distribution_of_types_gives_its_members_by_their_shares(make, flags, text, slack):
    routes = '<vType id="van" vClass="delivery"/><vTypeDistribution id="goods" vTypes="van">'
    routes += '<vType id="big" vClass="trailer" probability="3"/></vTypeDistribution>'
    found = Counter(
        (each["vType"].get("vClass"), " ".join(each["edges"])) for each in make(flags, routes=routes, od=text)
    )
    assert found.total() == 101
    assert found == pytest.approx({("delivery", tiny.SHORT): 25, ("trailer", tiny.LONG): 76}, abs=slack)


def test_a_place_is_put_on_a_road_that_the_type_may_use(make, tmp_path):
    net = tiny.grid().replace("<lane ", '<lane disallow="ship" ').replace('ship" id="A0B0', 'ship truck" id="A0B0')
    rows = "".join(f"0,50,-2,250,-2,{name}\n" for name in ("", "truck", "ship"))
    car, lorry = make("--trips od", net=net, od=f"depart,from_x,from_y,to_x,to_y,type\n{rows}")
    assert (car["edges"][0], lorry["edges"][0]) == ("A0B0", "B0A0")
    assert "no roads on which a vehicle of type 'ship'" in (tmp_path / "out/unmatched.csv").read_text()


def test_lorries_keep_off_a_maps_roads_that_ban_them(tmp_path):
    (tmp_path / "map.osm").write_text(
        town.osm().replace('<tag k="lanes"', '<tag k="hgv" v="no"/><tag k="lanes"'), "utf-8"
    )
    (tmp_path / "od").write_text("depart,from_junction,to_junction,type\n0,3,43,car\n9,3,43,lorry")
    assert scenario_command([str(tmp_path / "map.osm"), "--trips", str(tmp_path / "od"), "--out", str(tmp_path)]) == 0
    car, lorry = ({edge.split("#")[0] for edge in each["edges"]} for each in town.vehicles(tmp_path / "run.sumocfg"))
    assert car == {"102"}
    assert not lorry & {"102", "-102"}
    assert town.drive(tmp_path / "run.sumocfg")[:2] == (2, 0)
