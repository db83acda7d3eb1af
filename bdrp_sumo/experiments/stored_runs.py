"""`report`: the report of a stored run or batch, or one paired report on runs that were made apart."""

import glob
import os
import re
import shutil
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.experiments import store
from bdrp_sumo.experiments.fingerprint import digest
from bdrp_sumo.experiments.pairing import check_pairs
from bdrp_sumo.inputs.files import FileName, read_text, user_path
from bdrp_sumo.judging.corridors import check_driven
from bdrp_sumo.judging.runs import StoredRun
from bdrp_sumo.judging.selection import MEASURED, Selection, check_stored, measured_row, selection_of
from bdrp_sumo.model.strategies import split_variant
from bdrp_sumo.reports import write_comparison, write_run_report
from bdrp_sumo.results import Result, layout
from bdrp_sumo.results.batch_folder import (
    Manifest,
    Row,
    read_manifest,
    read_rows,
    run_names,
    with_same_keys,
    write_results,
)
from bdrp_sumo.results.folder import fresh_folder
from bdrp_sumo.results.layout import ERROR, FAILED, MANIFEST, RUN_LOG, RUNS
from bdrp_sumo.results.public_names import PublicNames

Runs = FileName | Result | Iterable[FileName | Result]
_KIND = "report"


class _Found(NamedTuple):
    arm: str
    seed: int
    folder: Path | None
    result: Result | None  # None if it is a batch's run that failed, or has yet to be made.
    rivals: Sequence[Row] = ()  # The batch's records of how it was prepared.
    label: str = ""


def report(
    runs: Runs | Mapping[str, Runs],
    *,
    out: FileName | None = None,
    window: str | None = None,
    types: Sequence[str] | None = None,
    corridors: Sequence[str] | None = None,
) -> Path:
    """Write report.html from stored results. Several runs are compared seed by seed, as by `compare`.

    Args:
        runs: A `Result`, the folder of a run or of a batch, a folder of such folders, a pattern such as `runs/a-*`, or
            a list of these. Runs are grouped by strategy. To name the groups yourself, give a mapping from each name
            to its runs, with the one that the others are judged against first.
        out: The folder for the report, results.csv and a copy of each run. By default a single run or batch gets its
            report in its own folder, and several get a new one in ./results.
        window: As for `compare`. By default that of the batch.
        types: Likewise.
        corridors: Likewise.

    Returns:
        The path of report.html. Runs that cannot be paired raise `BdrpError`.

    Example:
        report({"my signals": "runs/none-*", "with rerouting": "runs/bdrp-*"}, out="study")
    """
    named = runs.items() if isinstance(runs, Mapping) else [(None, runs)]
    sources = [(name, each) for name, group in named for each in _listed(group)]
    return report_on(sources, out, {"window": window, "types": types, "corridors": corridors})[0]


def report_on(
    sources: Sequence[tuple[str | None, Path]], out: FileName | None, selected: Mapping[str, Any]
) -> tuple[Path, list[Row], Selection]:
    """Each source has its arm's name, or None. `selected` changes the selection of the first.

    Returns the report, the rows if its figures are new, and the selection that it follows.
    """
    if not sources:
        raise BdrpError("There are no runs to report on.")
    name, first = sources[0]
    own = selection_of(read_manifest(first)) if _batch_kind(first) else Selection()
    selection = own.changed(selected)
    if len(sources) == 1 and name is None and out is None and _holds_results(first):
        return *_report_in_place(first, selection, is_new=selection != own), selection
    if len(sources) == 1 and name is None and out is not None and _has_several_cases(first):
        return *_report_on_copy(first, user_path(out).absolute(), selection), selection
    found = list(_arms(sources))
    check_pairs([(each.arm, each.result) for each in found if each.result])
    _check_selection([each.result for each in found if each.result], selection)
    folder = user_path(out).absolute() if out is not None else fresh_folder(_KIND)
    if _batch_kind(folder) not in (None, _KIND):
        raise BdrpError(f"{folder} holds a batch, whose report this one would replace. Choose another folder.")
    return *_gather(found, folder, selection), selection


def _has_several_cases(folder: Path) -> bool:
    if _batch_kind(folder) in (None, "paper"):
        return False
    labels = [run["labels"] for run in read_manifest(folder)["runs"]]
    return len({(each["strategy"], each["seed"]) for each in labels}) < len(labels)


def _report_on_copy(folder: Path, out: Path, selection: Selection) -> tuple[Path, list[Row]]:
    """A sweep is copied as it is, to keep its cases."""
    if out.resolve() == folder.resolve():
        return _report_in_place(folder, selection, is_new=True)
    manifest = read_manifest(folder) | {"selection": selection.stored}
    if _batch_kind(out) and run_names(read_manifest(out)) - run_names(manifest):
        raise BdrpError(f"{out} holds a batch, whose report this one would replace. Choose another folder.")
    rows = [row for row in read_rows(folder, manifest) if row["folder"]]
    _check_selection([Result(folder / row["folder"]) for row in rows if row["status"] == "ok"], selection)
    return _write_batch(out, manifest, {row["folder"]: folder.resolve() / row["folder"] for row in rows})


def write_report(folder: FileName, selection: Selection | None = None) -> Path:
    """Write a batch's report.html from what its folder holds. A `selection` takes the place of its own."""
    out = Path(folder)
    manifest = read_manifest(out)
    rows = read_rows(out, manifest)
    if manifest["kind"] == "paper":
        from bdrp_sumo.experiments.paper.page import write_page

        return write_page(out, rows, manifest["notes"])
    return write_comparison(out, rows, swept=manifest["swept"], selection=selection)


def measured_rows(out: Path, manifest: Manifest, selection: Selection) -> list[Row]:
    """With the figures of the selected trips. Every row has the same keys."""
    rows = read_rows(out, manifest)
    return with_same_keys([measured_row(out / (row["folder"] or ""), row, selection) for row in rows])


def _report_in_place(folder: Path, selection: Selection, *, is_new: bool) -> tuple[Path, list[Row]]:
    """A batch keeps its own selection, to which the next report goes back."""
    if (folder / layout.SUMMARY).exists():
        _check_selection([Result(folder)], selection)
        return write_run_report(folder, selection), []
    manifest = read_manifest(folder)
    if manifest["kind"] == "paper":
        if is_new:
            raise BdrpError("The paper's claims are about all trips. Its report takes no window, types or corridors.")
        return write_report(folder), []
    rows = measured_rows(folder, manifest, selection)
    if is_new:
        _check_selection([Result(folder / row["folder"]) for row in rows if row["status"] == "ok"], selection)
    page = write_report(folder, selection)
    table = folder / layout.RESULTS
    if any(MEASURED in row for row in rows) or (table.is_file() and MEASURED in read_text(table).partition("\n")[0]):
        write_results(folder, rows)
    return page, rows if is_new else []


def _check_selection(results: Sequence[Result], selection: Selection) -> None:
    if selection.window or selection.types:
        check_stored(results, selection)
    check_driven(
        [StoredRun(each.folder, each.summary, selection=selection) for each in results if selection.corridors],
        selection.corridors,
    )


def _listed(runs: Any) -> Iterator[Path]:
    several = isinstance(runs, Iterable) and not isinstance(runs, str | bytes)
    for each in (list(runs) or [runs]) if several else [runs]:
        if not isinstance(each, Result | str | os.PathLike):
            raise BdrpError(f"report needs results, or the folders that hold them, not {each!r}.")
        yield each.folder if isinstance(each, Result) else user_path(each)


def _holds_results(folder: Path) -> bool:
    return any(os.path.exists(folder / name) for name in (layout.SUMMARY, MANIFEST))  # noqa: PTH110


def _batch_kind(folder: Path) -> str | None:
    return read_manifest(folder).get("kind") if os.path.exists(folder / MANIFEST) else None  # noqa: PTH110


def _arms(sources: Sequence[tuple[str | None, Path]]) -> Iterator[_Found]:
    """Unless it is named, a Controller's run is told from ours of the same strategy."""
    found: dict[tuple[object, ...], tuple[str | None, _Found]] = {}
    for name, source in sources:
        if name is not None:
            _check_name(name, source)
        for folder in _folders(source):
            for each in _runs_in(folder.resolve(), name):
                found[each.arm, each.seed, each.folder] = name, each
    hosted = {key for key, (_, each) in found.items() if each.result and not each.result.summary["config"]}
    ours = {each.arm for key, (_, each) in found.items() if key not in hosted}
    for key, (name, each) in found.items():
        clashes = name is None and key in hosted and each.arm in ours
        yield each._replace(arm=f"{each.arm} (Controller)") if clashes else each


def _folders(source: Path) -> list[Path]:
    """A search passes over earlier reports, which hold copies of the same runs."""
    if _holds_results(source):
        return [source]
    matches = [source] if os.path.exists(source) else map(Path, glob.glob(str(source)))  # noqa: PTH110, PTH207
    near = (each for match in matches for each in ([match] if _holds_results(match) else match.glob("*/")))
    folders = sorted(folder for folder in near if _holds_results(folder) and _batch_kind(folder) != _KIND)
    if not folders:
        raise BdrpError(f"{source} holds no results: it has neither {layout.SUMMARY} nor {MANIFEST}.")
    return folders


def _check_name(name: object, source: Path) -> None:
    if not isinstance(name, str) or not name.strip() or not name.isprintable():
        raise BdrpError(f"The runs in {source} need a name of one line, not {name!r}.")
    try:
        split_variant(name)
    except BdrpError:
        raise BdrpError(f"The runs in {source} need a name without @, which marks a variant, not {name!r}.") from None


def _runs_in(folder: Path, name: str | None) -> Iterator[_Found]:
    if (folder / layout.SUMMARY).exists():
        result = Result(folder)
        yield _Found(name or result.summary["strategy"], result.summary["seed"], folder, result)
        return
    manifest = read_manifest(folder)
    rows = read_rows(folder, manifest)
    if len({(row["strategy"], row["seed"]) for row in rows}) < len(rows):
        raise BdrpError(f"{folder} holds several scenarios or values of a setting. Name the runs that you mean in it.")
    several = len({row["strategy"] for row in rows}) > 1
    for row in rows:
        arm = row["strategy"]
        if name is not None:
            arm = f"{name} {arm}" if several else name
        records = [
            record | {"labels": {"strategy": arm} | {key: row[key] for key in record["labels"].keys() & {"seed"}}}
            for record in manifest.get("rivals", ())
            if all(row.get(key) == value for key, value in record["labels"].items())
        ]
        home = folder / row["folder"] if row["folder"] else None
        stored = Result(home) if home and row["status"] == "ok" else None
        yield _Found(arm, row["seed"], home, stored, records, "" if name else row.get("strategy_label") or "")


def _gather(found: Sequence[_Found], out: Path, selection: Selection) -> tuple[Path, list[Row]]:
    """Make `out` the folder of a batch of these runs."""
    configs = (each.result.summary["config"] for each in found if each.result)
    scenario = next(filter(None, configs), "your simulation")
    runs = [
        {
            "name": _folder_name(each),
            "labels": {"scenario": scenario, "strategy": each.arm, "seed": each.seed}
            | ({"strategy_label": each.label} if each.label else {}),
        }
        for each in found
    ]
    rivals = {digest(record): record for each in found for record in each.rivals}
    manifest = {
        "kind": _KIND,
        "swept": [],
        "selection": selection.stored,
        "runs": runs,
        "rivals": list(rivals.values()),
    }
    places = {f"{RUNS if each.result else FAILED}/{_folder_name(each)}": each.folder for each in found if each.folder}
    return _write_batch(out, manifest, places)


def _write_batch(out: Path, manifest: Manifest, sources: Mapping[str, Path]) -> tuple[Path, list[Row]]:
    """`sources` are the runs' folders, by their places within `out`."""
    try:
        with store.claim(out, manifest) as work:
            for place, folder in sources.items():
                if folder != (final := out / place).resolve():
                    _copy(folder, draft := work / final.name)
                    final.parent.mkdir(exist_ok=True)
                    store.discard(final, work)
                    store.publish(draft, final)
            rows = measured_rows(out, manifest, selection_of(manifest))
            write_results(out, rows)
            return write_report(out), rows
    except OSError as error:
        raise BdrpError(f"Cannot copy the runs to {out}: {error.strerror or error}.") from None


def _folder_name(found: _Found) -> str:
    """Another run never takes the place of an earlier copy."""
    arm = PublicNames([found.result.summary] if found.result else []).text(found.arm)
    stem = re.sub(r"[^\w.-]+", "-", arm, flags=re.ASCII).strip(".-")[:60] or "run"
    return f"{stem}-seed{found.seed}-{digest([found.arm, found.result and found.result.summary])[:10]}"


def _copy(folder: Path, to: Path) -> None:
    """A batch's run is copied whole. Another's folder may hold files of the user's."""
    if (folder / RUN_LOG).exists() and (folder.parent.parent / MANIFEST).exists():
        shutil.copytree(folder, to, ignore=shutil.ignore_patterns(store.ITERATIONS))
        return
    to.mkdir()
    for name in (*layout.RUN_FILES, ERROR):
        if (folder / name).exists():
            shutil.copyfile(folder / name, to / name)
