"""A verdict names whatever else could explain a difference. The runs are real, and on the fork."""

import json

import libsumo
import pytest
import tiny

import bdrp_sumo
from bdrp_sumo.judging.study import Study
from bdrp_sumo.model.strategies import DEVICE, handicap
from bdrp_sumo.reports.replay import story
from bdrp_sumo.reports.sections import base_model, short_result

SEEDS = (1, 2)
UNFAIR = "No verdict on after against before: they ran under different conditions."


def runs(folder, name, *, routes=None, net=None, additional=None, options=None, **changes):
    config = tiny.scenario(folder / f"{name}-files", routes, net=net, additional=additional, options=options)
    changes = {"strategy": "none", **changes}
    return [row(bdrp_sumo.run(config, out=folder / f"{name}-{seed}", seed=seed, **changes), name) for seed in SEEDS]


def hosted(folder, name, *args, routes=None, net=None):
    config, record = tiny.scenario(folder / f"{name}-files", routes, net=net), folder / "trips.xml"
    libsumo.start(["sumo", "-c", str(config), "--seed", "1", "--tripinfo-output", str(record), *args])
    controller = bdrp_sumo.Controller(libsumo, out=folder / name, strategy="none")
    while libsumo.simulation.getMinExpectedNumber():
        libsumo.simulationStep()
        controller.step()
    libsumo.close()
    return [row(controller.close(tripinfo=record), name)]


def row(result, name):
    return result.summary | {"scenario": "town", "strategy": name, "folder": str(result.folder)}


def said(folder, rows):
    return " ".join(f"{each.head} {each.text}" for each in short_result.opening(Study(folder, rows, [])))


def rewrite(folder, rows, change):
    for each in rows:
        path = folder / each["folder"] / "summary.json"
        path.write_text(json.dumps(json.loads(path.read_text(encoding="utf-8")) | change))


@pytest.fixture(scope="module")
def before(tmp_path_factory):
    return runs(tmp_path_factory.mktemp("before"), "before")


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"incidents": ["bd,end_s=200,speed_ms=2"]}, "the incidents (bd,end_s=200,speed_ms=2 against none)"),
        ({"routes": tiny.flow(edges="in ab bd out")}, "the demand"),
        ({"net": tiny.fork(ab={"speed": 5})}, "the network"),
        ({"additional": '<vType id="DEFAULT_VEHTYPE" maxSpeed="9"/>'}, "the additional files"),
        ({"sumo_args": ["--default.speeddev", "0"]}, "SUMO's option default.speeddev (0 against unset)"),
        ({"options": {"step-length": 0.5}}, "SUMO's option step-length (0.5 against unset)"),
    ],
)
def test_runs_under_other_conditions_get_no_verdict(before, tmp_path, changes, cause):
    text = said(tmp_path, before + runs(tmp_path, "after", **changes))
    assert text.startswith(UNFAIR)
    assert f"The runs also differ in {cause}, and that could explain it." in text


def test_what_moves_no_vehicle_is_no_other_condition(before, tmp_path):
    args = ["--step-length", "1.0", "--no-warnings", "--summary-output", str(tmp_path / "summary.xml")]
    text = said(tmp_path, before + runs(tmp_path, "after", sumo_args=args, emissions=True, penetration=0.5))
    assert text.startswith("No difference between after and before.")
    assert "also differ" not in text


def test_a_smaller_fleet_for_a_rival_is_unfair_unless_its_name_says_so(tmp_path):
    slow = tiny.fork(ab={"speed": 3})
    few = runs(tmp_path, "before", net=slow, strategy="device", penetration=0.2)
    others = runs(tmp_path, "after", net=slow, strategy="tor")
    text = said(tmp_path, few + others)
    assert text.startswith(UNFAIR)
    assert "the setting penetration (1 against 0.2)" in text
    assert "also differ" not in said(tmp_path, [each | {"strategy": "device@penetration=0.2"} for each in few] + others)

    text = said(tmp_path, few + runs(tmp_path, "all", net=slow, strategy="device"))
    assert "The runs also differ in the setting penetration (1 against 0.2)." in text
    assert "No verdict" not in text


def test_a_rival_that_cannot_keep_off_the_avoided_roads_gets_no_verdict(tmp_path):
    alike = {"net": tiny.fork(ab={"speed": 3}), "avoid": ["ac"]}
    rows = runs(tmp_path, "before", strategy="device", **alike) + runs(tmp_path, "after", strategy="tor", **alike)
    text = said(tmp_path, rows)
    assert text.startswith(UNFAIR)
    assert "the roads to avoid, which before cannot be told to keep off" in text


@pytest.mark.parametrize(
    ("args", "changes", "cause"),
    [
        (["--time-to-teleport", "20"], {}, "SUMO's option time-to-teleport (20 against unset)"),
        ([], {"routes": tiny.flow(period_s=9)}, "the demand"),
        ([], {"net": tiny.fork(ab={"speed": 20})}, "the network"),
    ],
)
def test_a_controllers_conditions_are_read_from_its_records(before, tmp_path, args, changes, cause):
    alike = hosted(tmp_path, "before")
    assert "also differ" not in said(tmp_path, before + [each | {"strategy": "alike"} for each in alike])
    after = hosted(tmp_path, "after", *args, **changes)
    for theirs in (before, alike):
        assert f"also differ in {cause}, and that could explain it" in said(tmp_path, theirs + after)


def test_folders_of_the_second_release_are_told_apart_too(before, tmp_path):
    after = runs(tmp_path, "after", routes=tiny.flow(period_s=9), sumo_args=["--default.speeddev", "0"])
    rewrite(tmp_path, after, {"provenance": None})
    assert "differ in the scenario's files and SUMO's option default.speeddev" in said(tmp_path, before + after)


def test_a_rivals_handicap_is_named(tmp_path):
    closed = {"incidents": ["bd,end_s=900,divert=0"]}
    rows = runs(tmp_path, "none", **closed) + runs(tmp_path, "device", strategy="device", **closed)
    text = said(tmp_path, rows)
    assert "Trips under device take" in text

    warning = handicap(DEVICE, "it equips nobody")
    rewrite(tmp_path, rows[:2], {"handicaps": [warning]})
    text = said(tmp_path, rows)
    assert "Trips under device seem to take" in text
    assert warning in text


def test_drivers_on_empty_road_routes_are_named_on_both_pages(tmp_path):
    rows = runs(tmp_path, "none", incidents=["bd,end_s=900,divert=0"], routes=tiny.flow(40))
    study = Study(tmp_path, rows + [each | {"strategy": "bdrp"} for each in rows])
    study.runs[0].summary["provenance"] |= {"config": "hankou.sumocfg", "map": "my map.osm"}
    (caveat,) = base_model.route_caveats(study.cases)
    assert "unless the incident causes all the queues" in caveat.text
    assert caveat.text.endswith(
        "the same map and this command: python -m bdrp_sumo settle hankou.sumocfg --out settled"
    )
    assert "the queues of every day" in " ".join(story.cautions(story.pick(study.cases[0])))


@pytest.mark.parametrize(("incident", "begin"), [("bd,end_s=500", 600), ("bd,end_s=500", 0), ("bd,begin_s=5000", 0)])
def test_an_incident_that_meets_no_traffic_is_named(tmp_path, incident, begin):
    rows = runs(tmp_path, "none", routes=tiny.flow(3, begin_s=600), options={"begin": begin}, incidents=[incident])
    assert [warning.partition(":")[0] for warning in rows[0]["warnings"]] == [f"The incident {incident} had no effect"]
    assert f"An incident had no effect. No vehicle was on its way at the time of {incident}." in said(tmp_path, rows)
