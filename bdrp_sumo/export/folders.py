"""Lay out the export of a run or of a batch."""

import re
import tempfile
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.export.road_traffic import VIEW, compared, traffic, write_edge_data, write_roads, write_view
from bdrp_sumo.export.scenario import CONFIG, Inputs, write_replay
from bdrp_sumo.inputs.net import read_network
from bdrp_sumo.judging.study import Case, Study
from bdrp_sumo.results import Result, layout
from bdrp_sumo.results.batch_folder import read_manifest, read_rows
from bdrp_sumo.results.layout import MANIFEST
from bdrp_sumo.results.public_names import PublicNames
from bdrp_sumo.results.summary import scenario_of

README = "README.txt"


def export(folder: Path, out: Path) -> list[str]:
    """Fill `out`, which must be new or empty, and stays so on failure. Returns what the export lacks."""
    is_run = (folder / layout.SUMMARY).exists()
    if not (is_run or (folder / MANIFEST).exists()):
        raise BdrpError(f"{folder} holds no results: it has neither {layout.SUMMARY} nor {MANIFEST}.")
    try:
        if out.exists() and any(out.iterdir()):
            raise BdrpError(f"{out} is not empty. Name a new folder with --out.")
        out.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".draft-", dir=out) as name:
            draft = Path(name).absolute()
            notes = _export_run(Result(folder), draft) if is_run else _export_batch(folder, draft)
            for path in list(draft.iterdir()):
                path.rename(out / path.name)
    except OSError as error:
        raise BdrpError(f"Cannot export to {out}: {error.strerror}.") from None
    return list(dict.fromkeys(notes))


def _export_run(result: Result, out: Path) -> list[str]:
    summary = result.summary
    if summary["ending"] == "running" or not len(result.steps["time_s"]):
        raise BdrpError(f"The run in {result.folder} has not ended, or holds no steps.")
    names = PublicNames([summary])
    about = f"Strategy {names.text(summary['strategy'])}, seed {summary['seed']}, engine {summary['engine']}."
    notes = [f"The run stopped early ({summary['ending']})."] if summary["partial"] else []
    if result.edge_halted is None:
        notes.append("The run's folder is from an earlier version, and has no speeds, street names or flows over time.")
    notes += write_roads(out, result, traffic(result), _location(result), about)
    write_edge_data(result, out)
    try:
        inputs = Inputs(scenario_of(result), out, names)
    except BdrpError as error:
        notes.append(f"There is no {CONFIG} and no {VIEW}, as they need the run's scenario. {error}")
    else:
        write_view(result, out, ",".join(map(inputs.copy, inputs.config.net_files)))
        notes += write_replay(result, inputs)
    uses = {
        CONFIG: f"sumo -c {CONFIG} drives the run again.",
        VIEW: f"sumo-gui -c {VIEW} colours the roads by edgedata.xml as time goes on.",
    }
    lines = [use for name, use in uses.items() if (out / name).exists()]
    lines += ["roads.geojson opens in GIS programs.", *map(names.text, notes)]
    _write_readme(out, [about, *lines, summary.get("map_credit") or ""])
    return notes


def _export_batch(folder: Path, out: Path) -> list[str]:
    manifest = read_manifest(folder)
    study = Study(folder, read_rows(folder, manifest), manifest.get("swept"))
    cases = [case for case in study.cases if case.strategies]
    if not cases:
        raise BdrpError(f"{folder} holds no finished run.")
    left_out = sum(bool(run.problem) for run in study.runs)
    notes = [f"Runs that failed or stopped early are left out: {left_out}."] if left_out else []
    for case in cases:
        notes += _export_case(case, out if len(cases) == 1 else _subfolder(out, case.name()))
    return notes


def _export_case(case: Case, out: Path) -> list[str]:
    """The roads over all seeds, and each strategy's first run whole."""
    runs = {strategy: case.counted(strategy) for strategy in case.strategies}
    first = {strategy: next(iter(seeds.values())).folder for strategy, seeds in runs.items()}
    tables = {name: {seed: traffic(Result(run.folder)) for seed, run in seeds.items()} for name, seeds in runs.items()}
    about = f"{case.name()}: means over the seeds. Each change is from the reference, {case.strategies[0]}."
    last = Result(first[case.strategies[-1]])
    notes = write_roads(out, last, compared(tables), _location(last), about)
    uses = "roads.geojson has them by road, for GIS programs. Each folder holds the first run of one strategy."
    _write_readme(out, [about, uses, *notes, last.summary.get("map_credit") or ""])
    for strategy, folder in first.items():
        notes += _export_run(Result(folder), _subfolder(out, strategy))
    return notes


def _location(result: Result) -> Mapping[str, str]:
    """A folder of the first release does not have it."""
    if "location" not in result.summary:
        with suppress(BdrpError):
            return read_network(scenario_of(result).net_file, ()).location
    return dict(result.summary.get("location", {}))


def _subfolder(parent: Path, name: str) -> Path:
    stem = re.sub(r"[^\w=@.-]+", "-", name.replace(" = ", "=")).strip(".-")[-100:] or "run"
    folder = parent / stem
    while folder.exists():
        folder = folder.with_name(f"{folder.name}+")
    folder.mkdir()
    return folder


def _write_readme(out: Path, lines: list[str]) -> None:
    (out / README).write_text("".join(f"{line}\n" for line in lines if line), encoding="utf-8", errors="replace")
