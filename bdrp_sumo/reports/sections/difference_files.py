"""Every paired difference of a study, saved for the reader's own statistics."""

from collections.abc import Iterator
from pathlib import Path

from bdrp_sumo.judging.measures import BY_TYPE, EMISSIONS, LOSSES, MEASURES, PERSONS, TRAVEL, TRIP
from bdrp_sumo.judging.statistics import paired
from bdrp_sumo.judging.study import Case, Study, spell
from bdrp_sumo.reports.page.blocks import Text
from bdrp_sumo.reports.sections.tables import recorded, vehicle_types
from bdrp_sumo.results.files import write_rows
from bdrp_sumo.results.layout import TABLES


def save_differences(out: Path, study: Study) -> Iterator[Text]:
    """Write one file with the means and intervals, and one with each seed. Gives the links to them."""
    labels = ("scenario", *study.swept, "strategy", "against", "group", "measure")
    values = ("value", "value_against", "difference")
    means: list[tuple[object, ...]] = [(*labels, "seeds", *values, "low", "high", "percent", "p", "holm_p", "spoilt")]
    seeds: list[tuple[object, ...]] = [(*labels, "seed", *values)]
    for case in study.cases:
        for key in _keys(case):
            found = {strategy: case.by_seed(strategy, key) for strategy in case.strategies}
            for pair in case.pairs:
                ours, theirs = found[pair.ours], found[pair.theirs]
                if not (each := paired(ours, theirs)).change.n:
                    continue
                group = ":".join(key[:-1]).removeprefix("by_") or "all"
                where = (case.scenario, *map(spell, case.values.values()), pair.ours, pair.theirs, group, key[-1])
                figures = (each.ours, each.theirs, *each.change[:3], each.percent.mean, each.p_value)
                holm_p = pair.adjusted_p if key == (TRIP,) else None
                means.append((*where, each.change.n, *figures, holm_p, int(pair.spoilt)))
                seeds += [(*where, s, ours[s], theirs[s], ours[s] - theirs[s]) for s in ours if s in theirs]
    if len(means) > 1:
        (out / TABLES).mkdir(parents=True, exist_ok=True)
        for name, rows, text in (
            ("paired-differences.csv", means, "has every measure for every pair of strategies, with its interval."),
            ("paired-differences-by-seed.csv", seeds, "has the same for each seed."),
        ):
            write_rows(out / TABLES / name, rows)
            yield Text(text, "note", name, out / TABLES / name)


def _keys(case: Case) -> list[tuple[str, ...]]:
    by_type = [each.within("by_type", name) for name in vehicle_types(case.all_runs) for each in BY_TYPE]
    measures = recorded((*MEASURES, *LOSSES, *TRAVEL, *EMISSIONS, *PERSONS, *by_type), case.all_runs)
    return [(key,) if isinstance(key, str) else key for key, *_ in measures]
