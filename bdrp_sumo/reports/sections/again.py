"""Make it again: the commands that repeat a study or a run in an empty folder, and the files that they need."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from bdrp_sumo.inputs.settings_file import incident_text
from bdrp_sumo.judging.runs import StoredRun
from bdrp_sumo.judging.study import Case, Study
from bdrp_sumo.model.settings import SETTING_TYPES
from bdrp_sumo.model.strategies import DUA, is_own, record_of, split_variant
from bdrp_sumo.reports import commands
from bdrp_sumo.reports.page.blocks import Text
from bdrp_sumo.reports.page.words import listing, sentences

_OUT = "again"


def study_again(study: Study) -> Iterator[Text]:
    if study.is_batch or len(study.cases) != 1:
        if runs := [run for run in study.runs if run.summary.get("config")]:
            yield _needs(runs)
            yield _script(runs, _batch(study, runs))
    else:
        yield from _gathered(study.cases[0])


def run_again(run: StoredRun) -> Iterator[Text]:
    if not run.summary["config"]:
        return
    if run.strategy == DUA.name or run.provenance.get("fleet_size"):
        yield Text("This run is part of a batch, whose report has the command.")
        return
    settings = _settings(run)
    words = [*_config_words(run), "--strategy", settings["strategy"], "--seed", run.seed, "--out", _OUT]
    yield _needs([run])
    yield _script([run], commands.command(words, commands.changed(settings), _sumo_args(run)))


def comparing(run: StoredRun) -> str:
    return commands.comparing(_config_words(run), _settings(run), _sumo_args(run))


def config_of(run: StoredRun) -> str:
    """As the page's commands name it."""
    name = run.provenance.get("config") or run.summary["config"]
    return f"./{name}" if name.startswith("-") else name


def _gathered(case: Case) -> Iterator[Text]:
    """Runs that were made apart may each have files and settings of their own, so each group gets its command."""
    groups = {name: list(case.counted(name).values()) for name in case.strategies}
    hosted = [name for name, runs in groups.items() if not runs[0].summary.get("config")]
    ours = {name: runs for name, runs in groups.items() if name not in hosted}
    if hosted:
        yield Text(f"The runs of {listing(hosted)} came from a script of your own, which this page cannot repeat.")
    if not ours:
        return
    every = [run for runs in ours.values() for run in runs]
    lines = []
    sources = []
    for number, (name, runs) in enumerate(ours.items(), 1):
        plan = _plan(runs, [_as_it_ran(case, runs[0])], [run.seed for run in runs], stated=False)
        lines.append(_running(plan, runs[0], f"{_OUT}-{number}"))
        sources.append(f"{_OUT}-{number}" if "=" in name else f"{name}={_OUT}-{number}")
    yield _needs(every)
    yield _script(every, "\n".join([*lines, commands.command(["report", "--out", _OUT, "--", *sources])]))


def _as_it_ran(case: Case, run: StoredRun) -> str:
    """The strategy behind a name that the user may have chosen. A tuned device is the device with its settings."""
    if run.summary["strategy"] != DUA.name:
        return _settings(run)["strategy"]
    records = (record for record in case.rivals if record["labels"]["strategy"] == run.strategy)
    return next((f"{DUA.name}@iterations={len(record['mean_trip_s'])}" for record in records), DUA.name)


def _batch(study: Study, runs: Sequence[StoredRun]) -> str:
    strategies = {run.strategy: run.strategy for run in study.runs}
    for run in runs:
        base, _ = split_variant(run.strategy)
        if is_own(base):
            strategies[run.strategy] = _settings(run)["strategy"] + run.strategy.removeprefix(base)
    plan = _plan(runs, list(strategies.values()), [run.seed for run in study.runs], stated=True)
    for name in study.swept:
        values = [_swept_value(case, name) for case in study.cases]
        plan["vary"][name] = [value for index, value in enumerate(values) if value not in values[:index]]
        plan["settings"].pop(name, None)
    if "scale" in study.swept:
        plan["sumo_args"] = commands.without(plan["sumo_args"], "scale")
    return _running(plan, runs[0], _OUT)


def _plan(runs: Sequence[StoredRun], strategies: list[str], seeds: list[Any], *, stated: bool) -> dict[str, Any]:
    """As a sweep file has it. With `stated`, the names of the strategies carry their own settings."""
    found: dict[str, list[Any]] = {}
    for run in runs:
        record = record_of(run.strategy if stated else run.summary["strategy"])
        in_its_name = split_variant(run.strategy)[1] if stated else {}
        for name, value in _settings(run).items():
            if name not in in_its_name and not record.ignores(name):
                found.setdefault(name, []).append(value)
    # Two strategies of the user's may each have their own default for a parameter.
    shared = {name: values[0] for name, values in found.items() if values.count(values[0]) == len(values)}
    shared["incidents"] = [each for each in runs[0].incidents if all(each in run.incidents for run in runs)]
    if fleet_size := runs[0].provenance.get("fleet_size"):
        shared["fleet_size"] = fleet_size
    return {
        "scenarios": list(dict.fromkeys(map(config_of, runs))),
        "strategies": strategies,
        "seeds": list(dict.fromkeys(seeds)),
        "sumo_args": _sumo_args(runs[0]),
        "osm": next(filter(None, (run.provenance.get("map") for run in runs)), None),
        "settings": commands.changed(shared),
        "vary": {},
    }


def _swept_value(case: Case, name: str) -> Any:
    """A list stands in a batch's table as text, so it is taken from a run that read it."""
    label = case.values[name]
    if name == "incidents":
        incidents = label.split("; ") if isinstance(label, str) else [incident_text(each) for each in label]
        return [each for each in incidents if each != "none"]
    readers = (run for run in case.all_runs if run.summary and not record_of(run.strategy).ignores(name))
    value = next((_settings(run)[name] for run in readers if name in run.summary["settings"]), label)
    return value if name in SETTING_TYPES or isinstance(value, list) else label


def _running(plan: Mapping[str, Any], run: StoredRun, out: str) -> str:
    """`compare` where that can say it all, or else a sweep file."""
    seeds = len(plan["seeds"])
    is_plain = plan["seeds"] == list(range(1, seeds + 1)) and "fleet_size" not in plan["settings"]
    if plan["vary"] or len(plan["scenarios"]) > 1 or not is_plain:
        return commands.sweeping(plan, out)
    words = ["compare", *_config_words(run), "--strategies", *plan["strategies"], "--seeds", seeds, "--out", out]
    return commands.command(words, plan["settings"], plan["sumo_args"])


def _config_words(run: StoredRun) -> list[str]:
    map_file = run.provenance.get("map")
    return [config_of(run), "--osm", map_file] if map_file else [config_of(run)]


def _settings(run: StoredRun) -> dict[str, Any]:
    """With its files under the names that the page lists."""
    with_files = ("strategy", "avoid", "script")
    return run.summary["settings"] | {name: run.provenance[name] for name in with_files if name in run.provenance}


def _sumo_args(run: StoredRun) -> list[str]:
    return commands.without(run.sumo_args, "seed", "random")


def _files(runs: Sequence[StoredRun]) -> list[tuple[str, str]]:
    return list(dict.fromkeys(each for run in runs for each in run.provenance.get("files", {}).items()))


def _needs(runs: Sequence[StoredRun]) -> Text:
    files = _files(runs)
    if not all(run.provenance for run in runs):
        return Text("The checksums of the files were not recorded. With the same files and versions, run:")
    if not files:
        return Text("The scenario comes with bdrp_sumo. With the versions under Setup, run:")
    parts = ["Put the files that are listed here into an empty folder. With the versions under Setup, run this there."]
    if map_file := next(filter(None, (run.provenance["map"] for run in runs)), None):
        parts.append(f"{map_file} is the OpenStreetMap file that Hankou was built from. A newer map gives other runs.")
    if len(dict(files)) < len(files):
        parts.append("Some runs read different files of the same name. Each run's summary.json has its own checksums.")
    return Text(sentences(*parts))


def _script(runs: Sequence[StoredRun], running: str) -> Text:
    files = dict(_files(runs))
    return Text(f"{commands.checking(files)}\n{running}" if files else running, "command")
