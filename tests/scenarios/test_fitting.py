"""A fit moves only what misses the counts, and a run then meets what it printed."""

import csv
import random
import re
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
import tiny
import town

from bdrp_sumo.cli.main import main
from bdrp_sumo.inputs.sumo_programs import run_tool
from bdrp_sumo.scenarios.counts.balancing import balance

ZONES = {"a": "A0B0", "b": "B0C0", "c": "A2B2", "d": "B2C2", "e": "C1B1", "f": "B1A1"}


@pytest.fixture
def make(tmp_path, monkeypatch):
    """Each keyword is a flag with the text of its file. Returns the vehicles."""
    monkeypatch.chdir(tmp_path)

    def make(net=None, zones=ZONES, out="made", **files):
        Path("net.xml").write_text(net or tiny.grid(), encoding="utf-8")
        if "matrix" in files:
            files["zones"] = (
                "<a>" + "".join(f'<taz id="{name}" edges="{edge}"/>' for name, edge in zones.items()) + "</a>"
            )
        for name, text in files.items():
            Path(name).write_text(text)
        flags = [word for name in files for word in (f"--{name}", name)]
        status = main(["scenario", "net.xml", *flags, "--out", out, "--overwrite", "--no-settle"])
        return None if status else town.vehicles(tmp_path / out / "run.sumocfg")

    return make


def run(*flags):
    assert main(["made/run.sumocfg", "--strategy", "none", "--counts", "counts", "--out", "run", *flags]) == 0
    with Path("run/counts.csv").open() as file:
        return [(float(row["counted"]), float(row["simulated"])) for row in csv.DictReader(file)]


@pytest.mark.parametrize("seed", range(3))
def test_a_demand_that_meets_its_counts_comes_out_unchanged(make, seed):
    chance = random.Random(seed)
    rows = [
        f"{a},{b},7:{begin:02}-7:{begin + 5:02},{chance.randrange(12)}"
        for begin in range(0, 20, 5)
        for a, b in (chance.sample(sorted(ZONES), 2) for _ in range(4))
    ]
    matrix = "\n".join(["from,to,period,count", *rows])
    vehicles = make(matrix=matrix, out="plain")
    edges = sorted({edge for vehicle in vehicles for edge in vehicle["edges"]})
    chance.shuffle(edges)
    periods_s = chance.sample([120, 300, 420, 900, 1800], 3)
    detectors = "".join(
        f'<edgeData id="{at}" file="data.xml" begin="25200" period="{period_s}" edges="{" ".join(edges[at::3])}"/>'
        for at, period_s in enumerate(periods_s)
    )
    Path("detectors.xml").write_text(f"<additional>{detectors}</additional>")
    run_tool("sumo", ["-c", "plain/run.sumocfg", "-a", "detectors.xml"])
    assert len(list(ElementTree.parse("data.xml").iter("edge"))) >= len(edges)
    assert make(matrix=matrix, counts=Path("data.xml").read_text()) == vehicles


def test_a_matrix_is_moved_only_where_it_was_counted(make, capsys):
    matrix = "from,to,count,type\na,b,100,car\nc,d,100,truck\ne,f,30,car\n"
    vehicles = make(matrix=matrix, counts="edge,count\nB0C0,40\nB2C2,180\nC2C1,90\nB1A1,33")
    printed = capsys.readouterr().out
    assert "After the fit, 3 of 4 counts" in printed
    assert "C2C1 has 0 for a count of 90" in printed
    assert re.search(r"Most: \+(79|80) from c to d, -60 from a to b", printed)
    kinds = Counter((vehicle["edges"][0], vehicle.get("type") == "truck") for vehicle in vehicles)
    assert kinds == pytest.approx({("A0B0", False): 40, ("A2B2", True): 180, ("C1B1", False): 30}, abs=1)
    assert len({vehicle["id"] for vehicle in vehicles}) == len(vehicles)


def test_a_longer_count_is_scaled_to_the_demand_in_the_fit_and_in_a_run(make, capsys):
    counts = "edge,period,count\nB0C0,7:00-19:00,2160\nB2C2,7:00-7:10,20\nB2C2,7:10-7:20,500"
    vehicles = make(matrix="from,to,period,count\na,b,7:00-7:10,70\nc,d,7:00-7:10,20", counts=counts)
    assert Counter(vehicle["edges"][0] for vehicle in vehicles) == {"A0B0": 30, "A2B2": 20}
    assert "are left out: 1, of 7:10:00 to 7:20:00" in capsys.readouterr().err
    assert run("--report") == [(30, 30), (20, pytest.approx(20, abs=3))]
    assert "no validation" in Path("run/report.html").read_text(encoding="utf-8")
    Path("counts").write_text(counts + "\nA0B0,7:00-8:00,180")
    assert run("--overwrite")[-1] == (30, 30)
    assert "2 are of places that the demand was fitted to, and are no validation. Of the other 1, it meets 1." in (
        capsys.readouterr().out
    )


@pytest.mark.parametrize("period", ["7:55-9:00", "16:00-17:00"])
def test_counts_of_another_time_are_refused(make, capsys, period):
    assert not make(matrix="from,to,period,count\na,b,7:00-8:00,9", counts=f"edge,period,count\nB0C0,{period},50")
    assert "hardly overlap the demand" in capsys.readouterr().err


@pytest.mark.parametrize(("counted", "flow"), [((100, 169), 130), ((0, 100), 50)])
def test_counts_that_contradict_each_other_get_a_flow_between_them(counted, flow):
    bounds = np.array(counted, float)
    uses = balance(np.ones(10), [np.arange(10)] * 2, bounds, bounds)
    assert uses.sum() == pytest.approx(flow, abs=3 if counted[0] else 50)


def test_a_count_over_a_roads_capacity_is_printed_as_missed_and_leaves_no_queue(make, capsys):
    vehicles = make(matrix="from,to,period,count\na,b,7:00-7:05,30", counts="edge,period,count\nB0C0,7:00-7:05,400")
    ((_, simulated),) = run()
    assert 100 < simulated <= len(vehicles) < 1.3 * simulated
    assert f"B0C0 has {simulated:.0f} for a count of 400.\nRun it" in capsys.readouterr().out


def test_a_count_holds_when_the_vehicles_pass(make):
    net = tiny.network({1: (0, 0), 2: (4000, 0), 3: (4100, 0)}, {"far": (1, 2), "end": (2, 3)})
    counts = "edge,begin,count\nend,7:05,10\nend,7:10,60\nend,7:15,10"
    make(net, {"w": "far", "e": "end"}, matrix="from,to,period,count\nw,e,7:00-7:15,75", counts=counts)
    assert run() == [(count, pytest.approx(count, abs=6)) for count in (10, 60, 10)]


def test_a_motorway_with_ramps_and_a_turn_count_need_no_matrix(make):
    nodes = {1: (0, 0), 2: (500, 0), 3: (1000, 0), 4: (1500, 0), 5: (200, -99), 6: (1300, -99)}
    net = tiny.network(nodes, {"m1": (1, 2), "m2": (2, 3), "m3": (3, 4), "on": (5, 2), "off": (3, 6)})
    make(net, counts="from,to,period,count\nm1,,7:00-7:15,100\non,,7:00-7:15,40\nm2,off,7:00-7:15,30")
    assert run() == [(count, pytest.approx(count, abs=4)) for count in (100, 40, 30)]
