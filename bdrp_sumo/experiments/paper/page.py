"""The paper's page, and its two tables as files of their own."""

from collections.abc import Sequence
from pathlib import Path
from typing import Literal

from bdrp_sumo.experiments.paper import design as read
from bdrp_sumo.experiments.paper.claims import RULES, Finding, PaperClaim, findings
from bdrp_sumo.experiments.paper.design import AUCTIONS, FLEET, HANKOU, METHODS, NGUYEN, PaperCase, PaperResults, usual
from bdrp_sumo.experiments.paper.figures import Figures
from bdrp_sumo.judging.statistics import estimate
from bdrp_sumo.reports.figures.style import styled
from bdrp_sumo.reports.page.blocks import Cell, Section, Table, Text
from bdrp_sumo.reports.page.files import write_page as write_html
from bdrp_sumo.reports.page.words import count, mean_cell, number_cell
from bdrp_sumo.reports.sections.caveats import study_caveats
from bdrp_sumo.results.batch_folder import Row
from bdrp_sumo.results.files import replace_text, write_rows
from bdrp_sumo.results.layout import CLAIMS_FILE, FIGURES, REPORT, TABLE_2
from bdrp_sumo.results.own_files import A_REPORT, replacing
from bdrp_sumo.results.public_names import PublicNames

_HEADER = ("Figure", "The paper's claim", *AUCTIONS)
_TONES: dict[str, Literal["", "better", "worse"]] = {"holds": "better", "fails": "worse"}
_ABOUT = (
    "Liu, Long, Deng, Yang and Shi, ISPRS Int. J. Geo-Inf. 2022, 11(1), 39, doi:10.3390/ijgi11010039. bdrp-paper is "
    "the published method, and bdrp is our improvement of it. The authors published no code or data, so Nguyen's "
    "roads, TOR and HDP are reconstructions, and all demand is synthetic. Each fleet is one fixed set of trips: a seed "
    "changes the drivers and the strategy's draws. Bands, bars and ± are 95% intervals of the mean over seeds."
)


@styled
def write_page(out: Path, rows: Sequence[Row], notes: Sequence[str]) -> Path:
    """Write report.html, figures/, tables/, claims.md and table-2.csv."""
    with replacing(out, A_REPORT) as draft:
        _write(out, draft, rows, notes)
    return out / REPORT


def _write(out: Path, draft: Path, rows: Sequence[Row], notes: Sequence[str]) -> None:
    study = PaperResults(out, rows)
    figures, found = Figures(study, draft / FIGURES), findings(study)
    failed = PublicNames(rows).record([row for row in rows if row["status"] != "ok"])
    if failed:
        notes = [*notes, f"{len(failed)} of {len(rows)} runs failed. Whatever needs one is left out, on all seeds."]
    engines = " and ".join(sorted({row["engine"].upper() for row in rows if row.get("engine")})) or "none"
    subtitle = f"Engine: {engines}. {len(rows)} runs, on up to {count(len({row['seed'] for row in rows}), 'seed')}."
    warnings = [*(Text(note, "warning") for note in notes), *study_caveats(study.compared)]
    said = (f"{warning.head} {warning.text}".strip() for warning in warnings)
    replace_text(draft / CLAIMS_FILE, _markdown(found, [subtitle, *said, RULES, read.SHARED_LEDGER]))
    sections = [
        Section("The claims", [*warnings, _claims(found), Text(_ABOUT, "note")]),
        Section("Efficiency on Nguyen", [*figures.figure_5(), *_methods(study, NGUYEN)]),
        Section("Planning time", [*figures.figure_6(), _table_2(study, draft / TABLE_2)]),
        Section("Node 6", list(figures.figure_8())),
        Section("Hankou", [*figures.figure_10(), *figures.figure_11(), *figures.figure_12(), *_methods(study, HANKOU)]),
        Section("Failed runs", [_failures(out, failed)] if failed else []),
    ]
    write_html(draft / REPORT, "The BDRP paper's experiments, repeated", subtitle, sections)


def _claims(found: Sequence[tuple[PaperClaim, list[Finding]]]) -> Table:
    rows: list[list[str | Cell]] = [
        [f"Fig. {claim.figure}", claim.text, *(Cell(verdict, why, _TONES.get(verdict, "")) for verdict, why in both)]
        for claim, both in found
    ]
    return Table("Claims", _HEADER, rows, f"{RULES} {read.SHARED_LEDGER}", text_columns=len(_HEADER))


def _markdown(found: Sequence[tuple[PaperClaim, list[Finding]]], paragraphs: Sequence[str]) -> str:
    rows = [
        [claim.figure, claim.text, *(f"**{verdict}**. {why}".strip() for verdict, why in both)] for claim, both in found
    ]
    lines = [f"| {' | '.join(row)} |" for row in (_HEADER, ["---"] * len(_HEADER), *rows)]
    return "\n\n".join([*paragraphs, "\n".join(lines)]) + "\n"


def _methods(study: PaperResults, scenario: str) -> list[Table]:
    """What the curves do not show: a method that clears by teleports, or not at all."""
    rows: list[list[str | Cell]] = []
    for method in METHODS:
        if study.has(case := usual(scenario, method)):
            summaries = [result.summary for result in study.results(case).values()]
            stuck = sum(summary["clear_s"] is None for summary in summaries)
            steps = study.values(case, read.steps_to_clear).values()
            clear = f"never, on {stuck} of {len(steps)} seeds" if stuck else mean_cell(estimate(steps))
            keys = ("mean_trip_s", "reroutes", "teleports", "unfinished")
            means = [estimate(summary[key] for summary in summaries) for key in keys]
            rows.append([Cell(method, strategy=method), clear, *map(mean_cell, means)])
    header = ("Method", "Steps to clear", "Mean trip (s)", "Reroutes", "Teleports", "Unfinished")
    return [Table(f"Methods on {scenario.title()}", header, rows, f"{FLEET[scenario]:,} vehicles.")] if rows else []


def _table_2(study: PaperResults, path: Path) -> Table:
    shown: list[list[str | Cell]] = []
    stored: list[Sequence[object]] = [("fleet_size", "strategy", "distributed_planning_s", "planning_s")]
    for size in study.sizes(NGUYEN):
        shown.append([number_cell(size)])
        for method in METHODS:
            if not study.has(case := PaperCase(NGUYEN, method, size)):
                shown[-1].append("failed")
                stored.append((size, method, None, None))
                continue
            distributed_s, true_s = study.mean(case, read.distributed_s), study.mean(case, read.planning_s)
            true = f"true {true_s:.3f}" if true_s != distributed_s else ""
            shown[-1].append(number_cell(distributed_s, "s")._replace(text=f"{distributed_s:.3f}", detail=true))
            stored.append((size, method, round(distributed_s, 4), round(true_s, 4)))
    write_rows(path, stored)
    caption = (
        "Planning time in seconds by Eq. 7, which counts only the slowest planning centre of each step, and "
        "below it the true time on one core where that differs. Runs share their machine, so these times are rough. "
        + read.SHARED_LEDGER
    )
    return Table("Table 2", ("Vehicles", *METHODS), shown, caption)


def _failures(out: Path, failed: Sequence[Row]) -> Table:
    rows = [
        [
            Cell(row["strategy"], "{scenario}, {fleet_size} vehicles, ω = {omega}, seed {seed}".format_map(row)),
            row["error"].partition("\n")[0],
            Cell("log", link=out / row["log"]) if row["log"] else "",
        ]
        for row in failed
    ]
    return Table("Failed runs", ("Run", "Cause", "Log"), rows, text_columns=3)
