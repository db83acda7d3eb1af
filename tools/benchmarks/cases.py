"""What the benchmark measures, and the targets."""

import shutil
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

from benchmarks.running import NGUYEN, PACKAGE, Bench, Timed, city


class Sizes(NamedTuple):
    end_s: int  # Of runs on Nguyen and Hankou. -1 is until they are empty.
    slow_repeats: int
    quick_repeats: int
    edges: int
    crowd: int  # Vehicles on the road at once.
    crowd_end_s: int
    rush: tuple[int, int]  # Trips, and the seconds in which they depart.
    metropolis: tuple[int, int]  # Edges, and vehicles on the road at once.
    trips: int
    day_s: int
    from_nothing: bool  # Whether the first start has an empty cache and a read-only copy of the package.


FULL = Sizes(-1, 3, 7, 20_000, 50_000, 240, (40_000, 900), (100_000, 150_000), 1_000_000, 86_400, True)
SMALL = Sizes(60, 1, 1, 48, 100, 150, (100, 60), (48, 100), 200, 600, False)


class Figure(NamedTuple):
    what: str
    measured: str
    target: str = "-"
    met: bool | None = None


# Of seven settings tried, this one gives the shortest trips on hankou-rough.
_TUNED_DEVICE = (
    "--device.rerouting.probability=1",
    "--device.rerouting.period=30",
    "--device.rerouting.adaptation-steps=60",
    "--device.rerouting.threshold.factor=1.1",
)
_RUSH_S = 120
_SPARE = 1.1  # Some of a crowd arrive before the last have left.

# Loading compiled code costs the same at any size, so it would flatter the ratio of two planning times.
_AFTER_LOADING = f"""
import sys, bdrp_sumo, bdrp_sumo.cli.main as cli
bdrp_sumo.run({str(NGUYEN)!r}, engine="ctm", out="loading")
sys.exit(cli.main(sys.argv[1:]))
"""
_COUNT_COMPILATIONS = """
import sys, numba.core.event, bdrp_sumo.cli.main as cli
with numba.core.event.install_recorder("numba:compile") as recorder:
    status = cli.main(sys.argv[1:])
print("compilations:", sum(event.is_start for _, event in recorder.buffer))
sys.exit(status)
"""


def device(bench: Bench, sizes: Sizes) -> Iterator[Figure]:
    """A whole run of bdrp on hankou-rough, beside SUMO with its tuned rerouting device."""
    config = bench.hankou
    ours, theirs = _in_turn(
        sizes.slow_repeats,
        lambda: bench.ours(config, "bdrp", "sumo", sizes.end_s),
        lambda: bench.sumo(config, sizes.end_s, *_TUNED_DEVICE),
    )
    ratio = _median_s(ours) / _median_s(theirs)
    share = median((run.result.summary["polling_s"] + run.result.summary["planning_s"]) / run.wall_s for run in ours)
    yield Figure("hankou-rough, SUMO with the tuned device", _spread([run.wall_s for run in theirs]))
    yield Figure("hankou-rough, `bdrp` on SUMO", _spread([run.wall_s for run in ours]))
    yield Figure("our time over the device's", f"{ratio:.2f}", "at most 0.5", ratio <= 0.5)
    yield Figure("share of polling and planning", f"{share:.1%}", "at most 15%", share <= 0.15)


def nguyen(bench: Bench, sizes: Sizes) -> Iterator[Figure]:
    """All the planning of a run of Nguyen on SUMO."""
    runs = [bench.ours(NGUYEN, "bdrp", "sumo", sizes.end_s) for _ in range(sizes.slow_repeats)]
    times_s = [run.result.summary["planning_s"] for run in runs]
    yield Figure("planning for all of Nguyen", _spread(times_s), "under 0.5 s", median(times_s) < 0.5)


def scaling(bench: Bench, sizes: Sizes) -> Iterator[Figure]:
    """Planning time at ten times the vehicles, on a generated city."""
    times_s = []
    for crowd in (sizes.crowd // 10, sizes.crowd):
        summary = _crowded(bench, sizes.edges, crowd, sizes.crowd_end_s).result.summary
        times_s.append(summary["planning_s"])
        what = f"planning for {summary['vehicles']:,} vehicles on {sizes.edges:,} edges, first {sizes.crowd_end_s} s"
        yield Figure(what, f"{times_s[-1]:.3f} s")
    ratio = times_s[1] / times_s[0]
    yield Figure("cost of ten times the vehicles", f"{ratio:.1f} times", "at most 12 times", ratio <= 12)


def planning(bench: Bench, sizes: Sizes) -> Iterator[Figure]:
    """All the planning for 40,000 trips in 900 s on 20,000 edges, beside the mark's."""
    config = city(sizes.edges, *sizes.rush)

    def summary(package: Path) -> dict[str, Any]:
        variables = {"PYTHONPATH": str(package.parent)}
        return bench.ours(config, "bdrp", "ctm", -1, script=_AFTER_LOADING, variables=variables).result.summary

    def measured(run: dict[str, Any]) -> str:
        return f"{run['planning_s']:.1f} s, for a mean trip of {run['mean_trip_s']:.1f} s"

    ours = summary(PACKAGE)
    yield Figure(f"planning for {sizes.rush[0]:,} trips on {sizes.edges:,} edges", measured(ours))
    steps_until = 1 + ours["passed_over_steps"]
    yield Figure("most steps until a vehicle is heard", str(steps_until), "1", steps_until == 1)
    if bench.mark:
        theirs = summary(bench.mark)
        ratio = ours["planning_s"] / theirs["planning_s"]
        yield Figure("the mark's", measured(theirs))
        yield Figure("our time over the mark's", f"{ratio:.2f}", "at most 0.5", ratio <= 0.5)


def crowd(bench: Bench, sizes: Sizes) -> Iterator[Figure]:
    """The slowest step, the longest wait for an auction, and the memory with 150,000 vehicles on 100,000 edges."""
    edges, vehicles = sizes.metropolis
    run = _crowded(bench, edges, vehicles, _RUSH_S + 180)
    steps = run.result.steps
    most, slowest_s = int(steps["running"].max()), float(steps["planning_s"].max())
    yield Figure("most vehicles on the road", f"{most:,}", f"at least {vehicles:,}", most >= vehicles)
    yield Figure("planning in the slowest step", f"{slowest_s:.2f} s", "under 10 s", slowest_s < 10)
    steps_until = 1 + run.result.summary["passed_over_steps"]
    yield Figure("most steps until a vehicle is heard", str(steps_until), "at most 4", steps_until <= 4)
    yield Figure("peak memory, with the CTM's", f"{run.peak_gb:.2f} GB", "under 4 GB", run.peak_gb < 4)


def start(bench: Bench, sizes: Sizes) -> Iterator[Figure]:
    """The first start beside the mark's, what a second compiles where the package is read-only, and --help."""
    package, variables = PACKAGE, {}
    if sizes.from_nothing:
        package = shutil.copytree(PACKAGE, bench.new_folder() / PACKAGE.name)
        variables = {"PYTHONPATH": str(package.parent), "BDRP_CACHE": str(bench.new_folder())}
        for path in (package, *package.rglob("*")):
            path.chmod(path.stat().st_mode & ~0o222)
    before = _files(package)
    first, second = (
        bench.ours(NGUYEN, "bdrp", "ctm", sizes.end_s, script=_COUNT_COMPILATIONS, variables=variables)
        for _ in range(2)
    )
    at_first, at_second = (int(run.output.rpartition("compilations:")[2].split()[0]) for run in (first, second))
    written = len(_files(package) - before)  # Permissions do not stop root.
    yield Figure("first start, Nguyen on the CTM", f"{first.wall_s:.1f} s, {at_first} compilations")
    yield Figure("second start", f"{second.wall_s:.1f} s, {at_second} compilations", "none", at_second == 0)
    if bench.mark:
        from_nothing = {"BDRP_CACHE": str(bench.new_folder()), "PYTHONPATH": str(bench.mark.parent)}
        theirs_s = bench.ours(NGUYEN, "bdrp", "ctm", sizes.end_s, variables=from_nothing).wall_s
        ratio = first.wall_s / theirs_s
        yield Figure("the mark's first start", f"{theirs_s:.1f} s")
        yield Figure("our time over the mark's", f"{ratio:.2f}", "at most 0.35", ratio <= 0.35)
    yield Figure("files written in the package's folder", str(written), "none", written == 0)
    times_s = [bench.help().wall_s for _ in range(sizes.quick_repeats)]
    yield Figure("`--help`", _spread(times_s), "under 0.3 s", median(times_s) < 0.3)


def meso(bench: Bench, sizes: Sizes) -> Iterator[Figure]:
    """The CTM's whole process on hankou-rough, beside SUMO's fast mode. Neither reroutes."""
    config = bench.hankou
    ours, theirs = _in_turn(
        sizes.quick_repeats,
        lambda: bench.ours(config, "none", "ctm", sizes.end_s),
        lambda: bench.sumo(config, sizes.end_s, "--mesosim", "--meso-junction-control"),
    )
    ratio = _median_s(ours) / _median_s(theirs)
    yield Figure("hankou-rough, `sumo --mesosim --meso-junction-control`", _spread([run.wall_s for run in theirs]))
    yield Figure("hankou-rough, the CTM", _spread([run.wall_s for run in ours]))
    yield Figure("our time over SUMO's", f"{ratio:.2f}", "at most 0.75", ratio <= 0.75)


def million(bench: Bench, sizes: Sizes) -> Iterator[Figure]:
    """A million trips spread over a day, on the CTM with no rerouting."""
    run = bench.ours(city(sizes.edges, sizes.trips, sizes.day_s), "none", "ctm", -1)
    summary = run.result.summary
    what = f"{sizes.trips:,} trips over {sizes.day_s / 3600:.2g} h on {sizes.edges:,} edges"
    arrived = f"{summary['arrived']:,}, with {summary['teleports']:,} teleports"
    yield Figure(what, f"{run.wall_s:.0f} s", "under 300 s", run.wall_s < 300)
    yield Figure("peak memory", f"{run.peak_gb:.2f} GB", "under 4 GB", run.peak_gb < 4)
    yield Figure("arrived", arrived, "all", summary["arrived"] == sizes.trips)


CASES = {case.__name__: case for case in (device, nguyen, scaling, planning, crowd, start, meso, million)}


@cache
def _crowded(bench: Bench, edges: int, on_the_road: int, end_s: int) -> Timed:
    config = city(edges, round(on_the_road * _SPARE), _RUSH_S)
    return bench.ours(config, "bdrp", "ctm", end_s, script=_AFTER_LOADING)


def _in_turn(repeats: int, *contenders: Callable[[], Timed]) -> list[tuple[Timed, ...]]:
    """The runs of each. They take turns, so that a slow spell of the machine falls on all."""
    return list(zip(*([run() for run in contenders] for _ in range(repeats)), strict=True))


def _median_s(runs: Sequence[Timed]) -> float:
    return median(run.wall_s for run in runs)


def _spread(times_s: Sequence[float]) -> str:
    """The median, and the range."""
    return f"{median(times_s):.2f} s" + f" ({min(times_s):.2f} to {max(times_s):.2f})" * (len(times_s) > 1)


def _files(folder: Path) -> set[tuple[Path, int]]:
    return {(path, path.stat().st_mtime_ns) for path in folder.rglob("*") if path.is_file()}
