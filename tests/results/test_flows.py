"""Flows and passages are SUMO's own record, and counts are set beside them by their own definition."""

import gzip
from xml.etree import ElementTree

import libsumo
import numpy as np
import pytest
import tiny

import bdrp_sumo
from bdrp_sumo.inputs.sumo_programs import run_tool
from bdrp_sumo.results.counts import TrafficCount, stored_counts, write_counts

CROWD = tiny.flow(40, period_s=1) + tiny.flow(5, period_s=20, edges="ac cd", id="short")
DROPPING = {"max-depart-delay": 3}
TRAVELLERS = """<vType id="bike" vClass="bicycle"/><trip id="b" type="bike" depart="0" from="pre" to="out"/>
<vehicle id="cab" depart="triggered"><route edges="ac cd"/><stop edge="cd" duration="2"/></vehicle>
<person id="rider" depart="0" departPos="3"><ride from="ac" to="cd" lines="cab"/><walk edges="cd out"/></person>
<person id="soon" depart="0"><walk edges="pre" arrivalPos="9"/></person>
<person id="late" depart="150"><walk edges="pre"/></person>"""


def watch(config, *args, **settings):
    return bdrp_sumo.run(config, strategy="none", out=config.parent / "out", sumo_args=args, **settings)


def flows(result):
    return dict(zip(result.edges["edge"], result.edges["flow"].tolist(), strict=True))


def test_dropped_vehicles_drive_nowhere_and_a_trip_between_two_steps_counts(tmp_path):
    config = tiny.scenario(tmp_path, CROWD, options=DROPPING)
    result = watch(config, step_s=100)
    assert result.summary["discarded"] > 0
    assert (flows(result)["cd"], flows(result)["out"]) == (5, result.summary["arrived"] - 5)

    libsumo.start(["sumo", "-c", str(config)])  # A Controller has no record of SUMO's, and counts for itself.
    try:
        with bdrp_sumo.Controller(libsumo, strategy="none", step_s=100, out=tmp_path / "hosted") as controller:
            while libsumo.simulation.getMinExpectedNumber():
                libsumo.simulationStep()
                controller.step()
    finally:
        libsumo.close()
    assert flows(controller.close()) == flows(result)


def test_counts_of_the_very_run_are_met_whatever_the_step(tmp_path):
    net = tiny.fork(signal=True, args=("--no-internal-links",))
    counter = '<edgeData id="e" file="counted.xml" period="45"/>'
    result = watch(tiny.scenario(tmp_path, CROWD, net=net, additional=counter), step_s=70)
    counts = [
        TrafficCount(edge.get("id"), int(edge.get(one)) + int(edge.get(other)), period_s, entering)
        for interval in ElementTree.parse(tmp_path / "counted.xml").iter("interval")
        for period_s in [(float(interval.get("begin")), float(interval.get("end")))]
        for edge in interval
        for one, other, entering in (("left", "arrived", False), ("entered", "departed", True))
    ]
    write_counts(result, counts)
    table = stored_counts(result.folder)
    assert table["simulated"].tolist() == [count.vehicles for count in counts]


def test_passages_begin_where_each_vehicle_set_off(tmp_path):
    calibrator = f"""<route id="r" edges="pre {tiny.SHORT}"/><calibrator id="c" edge="ab" pos="5">
    <flow begin="0" end="9" vehsPerHour="600" route="r" type="DEFAULT_VEHTYPE"/></calibrator>"""
    config = tiny.scenario(tmp_path, tiny.flow(1, id="own", begin_s=30, departEdge=1), additional=calibrator)
    result = watch(config, "--end", "70", "--vehroute-output.exit-times")
    passages = result.passages
    roads = result.edges["edge"][passages["edge"]]
    assert roads[passages["vehicle"] == "c.0.0"].tolist() == ["ab", "bd", "out"]
    own = passages["vehicle"] == "own.0"
    with gzip.open(result.folder / "routes.xml.gz") as routes:
        left_s = float(ElementTree.parse(routes).find("*[@id='own.0']/route").get("exitTimes").split()[0])
    assert roads[own].tolist() == ["in", "ab"]
    np.testing.assert_equal([passages["entered_s"][own], passages["left_s"][own]], [[30, left_s], [left_s, np.nan]])


def test_under_mesosim_two_changes_of_route_on_one_road_add_no_road(tmp_path):
    (tmp_path / "twice.py").write_text(
        "def step(sumo):\n"
        "    if sumo.simulation.getTime() == 20:\n"
        "        sumo.vehicle.setRoute('car.0', ['in', 'ab', 'bd'])\n"
        "        sumo.vehicle.setRoute('car.0', ['in', 'ac', 'cd'])\n"
    )
    config = tiny.scenario(tmp_path, tiny.flow(1), options={"mesosim": "true"})
    result = watch(config, script=f"{tmp_path / 'twice.py'}:step")
    assert result.edges["edge"][result.passages["edge"]].tolist() == ["pre", "in", "ac", "cd"]


def test_a_switch_that_would_spoil_the_runs_record_is_refused(tmp_path):
    with pytest.raises(bdrp_sumo.BdrpError, match="skip-ptlines cannot be obeyed"):
        watch(tiny.scenario(tmp_path), "--vehroute-output.skip-ptlines")


@pytest.mark.parametrize(
    ("outputs", "switch"),
    [
        ("tripinfo vehroute", "-H"),
        ("tripinfo vehroute", "--vehroute-output.write-unfinished"),
        ("tripinfo vehroute", "--tripinfo-output.write-unfinished"),
        ("tripinfo personinfo personroute", "-t"),
        ("tripinfo personinfo vehroute personroute", "--tripinfo-output.write-undeparted"),
    ],
)
def test_travellers_who_are_under_way_at_the_end_are_listed_as_in_plain_sumo(tmp_path, outputs, switch):
    def written():
        files = [ElementTree.parse(tmp_path / name) for name in options.values()]
        return [(each.tag, each.attrib) for file in files for each in file.iter() if each.tag != "performance"]

    options = {f"{name}-output": f"{name}.xml" for name in ("statistic", *outputs.split())}
    config = tiny.scenario(tmp_path, tiny.flow(3) + TRAVELLERS, options=options | {"end": 100})
    run_tool("sumo", ["-c", config, switch])
    plain = written()
    watch(config, switch)
    assert written() == plain
