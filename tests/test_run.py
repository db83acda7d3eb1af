"""`run`, its folder, and how runs end."""

import json

import numpy as np
import pytest
import tiny
from plain_strategies import Auctioneer, LongWay, Raises

from bdrp_sumo import BdrpError, Incident, Reroute, Result, Strategy, run

ENGINES = ("sumo", "ctm")


@pytest.fixture
def config(tmp_path):
    return tiny.scenario(tmp_path / "scenario", tiny.flow(30, period_s=5))


def contents(folder):
    return {path.relative_to(folder): path.is_file() and path.read_bytes() for path in folder.rglob("*")}


@pytest.mark.parametrize(("asked_for", "engine"), [("auto", "sumo"), ("ctm", "ctm")])
def test_a_strategy_is_told_the_engine_and_the_seed_in_force(config, tmp_path, asked_for, engine):
    told = set()

    class Listens(Strategy):
        def plan(self, snapshot):
            told.add((self.settings.engine, self.settings.seed))

    run(config, out=tmp_path / "out", strategy=Listens, engine=asked_for, sumo_args=["--seed", "5", "--end", "9"])
    assert told == {(engine, 5)}


def test_none_gives_plain_sumos_trips_and_figures(config, tmp_path):
    result = run(config, out=tmp_path / "out", strategy="none", seed=7, sumo_args=["--end", "140"])
    plain = tiny.plain_trips(config, "--seed", 7, "--end", 140)
    assert tiny.trips(result.folder / "tripinfo.xml") == plain
    times = [max(float(trip["duration"]), 0) + float(trip["departDelay"]) for trip in plain.values()]
    arrived = sum(float(trip["arrival"]) >= 0 for trip in plain.values())
    summary = result.summary
    assert summary["mean_trip_s"] == pytest.approx(np.mean(times))
    assert (summary["arrived"], summary["unfinished"]) == (arrived, len(plain) - arrived)
    assert 0 < arrived < len(plain)
    assert (summary["end_s"], summary["clear_s"], summary["partial"], summary["seed"]) == (140, None, False, 7)


@pytest.mark.parametrize("engine", ENGINES)
def test_the_files_agree_with_each_other(config, tmp_path, engine):
    result = run(config, out=tmp_path / "out", strategy=Auctioneer, engine=engine)
    summary, steps, reroutes = result.summary, result.steps, result.reroutes
    flow = dict(zip(result.edges["edge"], result.edges["flow"], strict=True))
    assert summary["engine"] == engine
    assert summary["arrived"] == steps["arrived"][-1] == flow["out"] == flow["in"] == 30
    assert summary["reroutes"] == steps["reroutes"].sum() == len(reroutes["vehicle"]) == flow["ac"] > 20
    assert all(route.endswith(tiny.SHORT) for route in reroutes["old_route"])
    assert all(route.endswith(tiny.LONG) for route in reroutes["new_route"])
    assert set(reroutes["congested_edge"]) == {"ab"}
    assert (result.edge_counts.sum(axis=1) == steps["running"]).all()
    assert result.edge_congested.shape == (summary["steps"], 7)
    assert summary["distributed_planning_s"] == pytest.approx(summary["planning_s"] / 4, abs=1e-4)
    assert summary["clear_s"] == result.trips["arrival_s"].max()
    assert np.diff(steps["time_s"])[:-1] == pytest.approx(30)


@pytest.mark.parametrize("engine", ENGINES)
def test_the_same_seed_gives_the_same_result(config, tmp_path, engine):
    one, two = (run(config, out=tmp_path / name, strategy=LongWay, engine=engine, seed=3) for name in "ab")
    assert tiny.trips(one.folder / "tripinfo.xml") == tiny.trips(two.folder / "tripinfo.xml")
    assert (one.folder / "reroutes.csv").read_bytes() == (two.folder / "reroutes.csv").read_bytes()


def test_sumos_seed_wins_over_ours_and_ours_over_the_configs(tmp_path):
    config = tiny.scenario(tmp_path, tiny.flow(2), options={"seed": 5})
    choices = ({}, {"seed": 6}, {"seed": 6, "sumo_args": ["--seed", "7"]})
    results = [run(config, out=tmp_path / str(n), strategy="none", **more) for n, more in enumerate(choices)]
    assert [(each.summary["seed"], each.summary["settings"]["seed"]) for each in results] == [(5, 5), (6, 6), (7, 7)]


def test_without_out_each_run_gets_a_fresh_folder(config, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(BdrpError):
        run(config, strategy="nope")
    assert not (tmp_path / "results").exists()
    folders = [run(config, strategy="none").folder for _ in range(2)]
    assert folders == [tmp_path / "results" / f"tiny-none-{number}" for number in (1, 2)]


def test_out_may_start_from_the_home_folder(config, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    folders = [run(config, out=out, strategy="none", sumo_args=["--end", "1"]).folder for out in ("~/a", "~notes")]
    assert folders == [tmp_path / "home" / "a", tmp_path / "~notes"]


def test_earlier_results_are_replaced_only_on_request(config, tmp_path):
    out = run(config, out=tmp_path / "out", strategy=Auctioneer, penetration=0.5).folder
    (out / "notes.txt").write_text("mine")
    before = contents(out)
    with pytest.raises(BdrpError, match="--overwrite"):
        run(config, out=out, strategy="none")
    assert contents(out) == before
    assert run(config, out=out, strategy="none", overwrite=True).summary["strategy"] == "none"
    assert {str(name) for name in set(before) ^ set(contents(out))} == {"connected.csv", "offers.npy.gz"}


@pytest.mark.parametrize(
    ("bad", "named"),
    [
        ({"omega": 2}, "omega"),
        ({"omgea": 1}, "Did you mean 'omega'"),
        ({"strategy": "bdpr"}, "bdpr"),
        ({"strategy": dict}, "subclass of Strategy"),
        ({"incidents": [Incident(where="nowhere")]}, "nowhere"),
        ({"sumo_args": ["--no-such-option", "1"]}, "no-such-option"),
        ({"sumo_args": ["--route-files", "missing.xml"]}, "missing.xml"),
        ({"sumo_args": "--end 5"}, "must be a list"),
        ({"engine": "ctm", "gui": True}, "needs SUMO"),
    ],
)
def test_bad_input_leaves_earlier_results_alone(config, tmp_path, bad, named):
    out = run(config, out=tmp_path / "out", strategy="none", sumo_args=["--end", "5"]).folder
    before = contents(out)
    for folder in (out, tmp_path / "new" / "deep"):
        with pytest.raises(BdrpError, match=named):
            run(config, out=folder, overwrite=True, **{"strategy": "none", **bad})
    assert contents(out) == before
    assert not (tmp_path / "new").exists()


def test_a_route_that_sumo_refuses_leaves_earlier_results_alone(config, tmp_path):
    out = run(config, out=tmp_path / "out", strategy="none").folder
    before = contents(out)
    with pytest.raises(BdrpError, match="nowhere"):
        run(tiny.scenario(tmp_path, tiny.flow(edges="pre nowhere")), out=out, overwrite=True, strategy="none")
    assert contents(out) == before


def test_a_late_failure_keeps_both_the_earlier_results_and_its_own(config, tmp_path):
    out = run(config, out=tmp_path / "out", strategy="none").folder
    before = contents(out)
    late = tiny.flow(9, period_s=99) + "".join(tiny.flow(1, id=n, begin_s=n) for n in (300, 600))
    broken = tiny.scenario(tmp_path, late + tiny.flow(id="lost", begin_s=900, edges="pre nowhere"))
    with pytest.raises(BdrpError, match="nowhere"):
        run(broken, out=out, overwrite=True, strategy="none")
    assert contents(out).items() >= before.items()
    summary = Result(out / "partial-1").summary
    assert summary["ending"] == "failed" and summary["arrived"] > 0


@pytest.mark.parametrize("name", ["summary.json", "tripinfo.xml", "report.html"])
def test_somebody_elses_files_are_never_replaced(config, tmp_path, name):
    (tmp_path / name).write_text("{}")
    with pytest.raises(BdrpError, match=name):
        run(config, out=tmp_path, overwrite=True, strategy="none")
    assert (tmp_path / name).read_text() == "{}"


def test_a_folder_in_use_is_refused(config, tmp_path):
    class Intruder(Strategy):
        def plan(self, snapshot):
            run(config, out=tmp_path / "out", overwrite=True, strategy="none")

    with pytest.raises(BdrpError, match="Another run is writing"):
        run(config, out=tmp_path / "out", strategy=Intruder)


def test_a_strategy_that_raises_is_named_and_results_are_kept(config, tmp_path):
    with pytest.raises(BdrpError, match=r"Raises failed at 120 s, in plain_strategies.py, line \d+: KeyError"):
        run(config, out=tmp_path / "out", strategy=Raises)
    summary = Result(tmp_path / "out").summary
    assert (summary["ending"], summary["partial"], summary["steps"]) == ("failed", True, 4)
    assert summary["reroutes"] > 0 < summary["unfinished"]


def advising(make):
    class Fixed(Strategy):
        def plan(self, snapshot):
            return [make(row, snapshot.leg(row)) for row in np.flatnonzero(snapshot.vehicles["steerable"])]

    return Fixed


@pytest.mark.parametrize(
    ("make", "named"),
    [
        (lambda row, leg: (row, leg), "Reroute objects"),
        (lambda row, leg: Reroute("car.0", leg), "row in the snapshot"),
        (lambda row, leg: Reroute(-1, leg), "row in the snapshot"),
        (lambda row, leg: Reroute(row, ["in", "ac"]), "edge numbers"),
        (lambda row, leg: Reroute(row, [0, 99]), "edge numbers"),
        (lambda row, leg: Reroute(row, []), "edge numbers"),
        (lambda row, leg: Reroute(row, leg, congested_edge=99), "congested_edge"),
    ],
)
def test_malformed_advice_is_explained(config, tmp_path, make, named):
    with pytest.raises(BdrpError, match=f"gave bad advice at .*{named}"):
        run(config, out=tmp_path / "out", strategy=advising(make))


@pytest.mark.parametrize(
    ("make", "warning"),
    [
        (lambda row, leg: Reroute(row, leg[:-1]), "must lead from"),
        (lambda row, leg: Reroute(row, leg[[0, -1]]), "no turn leads"),
        (Reroute, ""),
    ],
)
def test_advice_that_cannot_be_driven_or_changes_nothing_is_dropped(config, tmp_path, make, warning):
    summary = run(config, out=tmp_path / "out", strategy=advising(make)).summary
    assert (summary["reroutes"], summary["arrived"]) == (0, 30)
    assert [warning in each for each in summary["warnings"]] == [True] * bool(warning)


@pytest.mark.parametrize("engine", ENGINES)
def test_a_run_that_can_never_end_stops(tmp_path, engine):
    config = tiny.scenario(tmp_path, tiny.flow(5), options={"time-to-teleport": -1})
    result = run(
        config, out=tmp_path / "out", strategy="none", engine=engine, incidents=["out,announced=false,divert=0"]
    )
    summary = result.summary
    assert (summary["ending"], summary["partial"], summary["unfinished"]) == ("gridlock", True, 5)
    assert summary["warnings"][0].startswith("Gridlock: nothing has moved")


@pytest.mark.parametrize("engine", ENGINES)
def test_a_long_closure_that_ends_is_no_gridlock(tmp_path, engine):
    config = tiny.scenario(tmp_path, tiny.flow(3), options={"time-to-teleport": -1})
    incident = Incident(where="out", end_s=5000, announced=False, divert=0)
    summary = run(config, out=tmp_path / "o", strategy="none", engine=engine, step_s=300, incidents=incident).summary
    assert (summary["ending"], summary["arrived"]) == ("finished", 3)


@pytest.mark.parametrize(
    "routes",
    [
        tiny.flow(1, id="van", inside='<stop lane="ab_0" duration="5000"/>') + tiny.flow(3, begin_s=9),
        tiny.flow(4, inside='<stop lane="ab_0" duration="5000" parking="true"/>'),
        tiny.flow(4, period_s=5000),
    ],
    ids=["behind a stop", "parked", "a gap in demand"],
)
def test_planned_waits_are_no_gridlock(tmp_path, routes):
    config = tiny.scenario(tmp_path, routes, options={"time-to-teleport": -1})
    summary = run(config, out=tmp_path / "out", strategy="none", step_s=300).summary
    assert (summary["ending"], summary["arrived"]) == ("finished", 4)


def test_teleports_and_a_standstill_at_the_end_get_warnings(tmp_path):
    routes = tiny.flow(1, id="van", inside='<stop lane="ab_0" duration="900"/>') + tiny.flow(3, begin_s=9)
    config = tiny.scenario(tmp_path, routes)
    locked = run(config, out=tmp_path / "a", strategy="none", sumo_args=["--time-to-teleport", "-1", "--end", "800"])
    assert "Possible gridlock" in locked.summary["warnings"][0]
    yielding = tiny.scenario(tmp_path, tiny.flow(9), net=tiny.fork(ab={"speed": 0.05}))
    summary = run(yielding, out=tmp_path / "b", strategy="none").summary
    assert summary["teleports"] > 0
    assert any(each.startswith(f"Teleports: {summary['teleports']}.") for each in summary["warnings"])


def test_a_scenario_brings_its_own_incidents(config, tmp_path):
    config.with_suffix(".incidents.toml").write_text('[[incidents]]\nwhere = "ab"\nend_s = 300')
    result = run(config, out=tmp_path / "out", strategy="none", incidents=["ab,end_s=300", "cd"])
    assert [(each["where"], each["end_s"]) for each in result.summary["settings"]["incidents"]] == [
        ("ab", 300),
        ("cd", None),
    ]
    assert result.trips["arrival_s"].min() > 300


def test_a_newer_format_is_refused(config, tmp_path):
    result = run(config, out=tmp_path / "out", strategy="none")
    (result.folder / "summary.json").write_text(json.dumps(result.summary | {"format_version": 2}))
    with pytest.raises(BdrpError, match="newer bdrp_sumo"):
        Result(result.folder)
