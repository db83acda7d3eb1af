"""Make it again: the commands that repeat a study or a run in an empty folder, and the files that they need."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from bdrp_sumo.judging.ranking import seeds_worth_running
from bdrp_sumo.judging.runs import StoredRun, as_typed
from bdrp_sumo.judging.study import Case, Study
from bdrp_sumo.model.strategies import DUA, record_of
from bdrp_sumo.reports import commands
from bdrp_sumo.reports.page.blocks import Block, Section, Text
from bdrp_sumo.reports.page.words import count, listing

_OUT = "again"


def study_again(study: Study) -> Iterator[Text]:
    """From the stored plan. A folder without one has only its runs to go by."""
    if study.provenance:
        files = study.provenance["files"]
        yield _needs(files, study.provenance["plan"].get("osm"))
        yield _script(files, commands.running(_plan(study), _OUT))
    else:
        yield from _gathered(study)


def more_seeds(study: Study) -> Iterator[Block]:
    """The command that settles what the verdict leaves unclear."""
    if study.provenance and (seeds := seeds_worth_running(study)):
        running = commands.running(_plan(study) | {"seeds": list(range(1, seeds + 1))}, study.out.resolve().name)
        blocks = [Text("In the same folder, it makes only the runs that are missing."), Text(running, "command")]
        yield Section(f"The command for {count(seeds, study.cases[0].unit)}", blocks, folded=True)


def _plan(study: Study) -> dict[str, Any]:
    return {**study.provenance["plan"], **study.selection.stored}


def run_again(run: StoredRun) -> Iterator[Text]:
    if not run.summary["config"]:
        return
    if run.strategy == DUA.name or run.provenance.get("fleet_size"):
        yield Text("This run is part of a batch, whose report has the command.")
        return
    settings = _settings(run)
    words = [*_config_words(run), "--strategy", settings["strategy"], "--seed", run.seed, "--out", _OUT]
    yield from _of_runs([run], commands.command(words, commands.changed(settings), _sumo_args(run)))


def comparing(run: StoredRun) -> str:
    return commands.comparing(_config_words(run), _settings(run), _sumo_args(run))


def config_of(run: StoredRun) -> str:
    """As the page's commands name it."""
    name = run.provenance.get("config") or run.summary["config"]
    return f"./{name}" if name.startswith("-") else name


def _gathered(study: Study) -> Iterator[Text]:
    """Runs that were made apart may each have files and settings of their own, so each group gets its command."""
    counted = [run for case in study.cases for run in case.counted_runs]
    if hosted := dict.fromkeys(run.strategy for run in counted if not run.summary.get("config")):
        yield Text(f"The runs of {listing(hosted)} came from a script of your own, which this page cannot repeat.")
    lines = []
    for index, case in enumerate(study.cases, 1):
        out = f"{_OUT}-{index}" if len(study.cases) > 1 else _OUT
        sources = []
        for number, name in enumerate((name for name in case.strategies if name not in hosted), 1):
            runs = list(case.counted(name).values())
            lines.append(commands.running(_plan_of(runs, _as_it_ran(case, runs[0])), f"{out}-{number}"))
            sources.append(f"{out}-{number}" if "=" in name else f"{as_typed(name)}={out}-{number}")
        if sources:
            flags = commands.selecting(study.selection.stored)
            lines.append(commands.command(["report", "--out", out, *flags, "--", *sources]))
    if lines:
        yield from _of_runs([run for run in counted if run.strategy not in hosted], "\n".join(lines))


def _as_it_ran(case: Case, run: StoredRun) -> str:
    """The strategy behind a name that the user may have chosen. A tuned device is the device with its settings."""
    if run.summary["strategy"] != DUA.name:
        return _settings(run)["strategy"]
    records = (record for record in case.rivals if record["labels"]["strategy"] == run.strategy)
    return next((f"{DUA.name}@iterations={len(record['mean_trip_s'])}" for record in records), DUA.name)


def _plan_of(runs: Sequence[StoredRun], strategy: str) -> dict[str, Any]:
    """For runs that differ only in their seeds."""
    run = runs[0]
    record = record_of(run.summary["strategy"])
    settings = {name: value for name, value in _settings(run).items() if not record.ignores(name)}
    if fleet_size := run.provenance.get("fleet_size"):
        settings["fleet_size"] = fleet_size
    return {
        "scenarios": [config_of(run)],
        "strategies": [strategy],
        "seeds": [each.seed for each in runs],
        "sumo_args": _sumo_args(run),
        "osm": run.provenance.get("map"),
        "settings": commands.changed(settings),
    }


def _config_words(run: StoredRun) -> list[str]:
    map_file = run.provenance.get("map")
    return [config_of(run), "--osm", map_file] if map_file else [config_of(run)]


def _settings(run: StoredRun) -> dict[str, Any]:
    """With its files under the names that the page lists."""
    with_files = ("strategy", "avoid", "script")
    return run.summary["settings"] | {name: run.provenance[name] for name in with_files if name in run.provenance}


def _sumo_args(run: StoredRun) -> list[str]:
    return commands.without(run.sumo_args, "seed", "random")


def _of_runs(runs: Sequence[StoredRun], running: str) -> Iterator[Text]:
    """The files that these runs recorded, and then the commands."""
    listed = list(dict.fromkeys(each for run in runs for each in run.provenance.get("files", {}).items()))
    files = dict(listed)
    if all(run.provenance for run in runs):
        yield _needs(files, next(filter(None, (run.provenance["map"] for run in runs)), None))
    else:
        yield Text("The checksums of the files were not recorded. With the same files and versions, run:")
    if len(files) < len(listed):
        yield Text("Some runs read different files of the same name. Each run's summary.json has its own checksums.")
    yield _script(files, running)


def _needs(files: Mapping[str, str], map_file: str | None) -> Text:
    if not files:
        return Text("The scenario comes with bdrp_sumo. With the versions under Setup, run:")
    text = "Put the files that are listed here into an empty folder. With the versions under Setup, run this there."
    if map_file:
        text += f" {map_file} is the OpenStreetMap file that Hankou was built from. A newer map gives other runs."
    return Text(text)


def _script(files: Mapping[str, str], running: str) -> Text:
    return Text(f"{commands.checking(files)}\n{running}" if files else running, "command")
