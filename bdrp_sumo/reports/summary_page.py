"""summary.html, for somebody who has never seen a simulator: what was compared, the answer, how sure, and who lost."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.judging.corridors import corridor_times
from bdrp_sumo.judging.harms import Ranking
from bdrp_sumo.judging.pairs import Pair
from bdrp_sumo.judging.pooling import Pool, growth, wholes
from bdrp_sumo.judging.ranking import lead_pairs
from bdrp_sumo.judging.study import Case, Study, strategies_of
from bdrp_sumo.model.strategies import STRATEGIES
from bdrp_sumo.reports.page import plain
from bdrp_sumo.reports.page.blocks import Block, Cell, Plate, Rows, Table, Text
from bdrp_sumo.reports.page.files import write_sheet
from bdrp_sumo.reports.page.plain import capital, minutes, named, percent
from bdrp_sumo.reports.page.words import count, listing, sentences
from bdrp_sumo.reports.sections import base_model, provenance, side_effects
from bdrp_sumo.results.layout import SUMMARY_PAGE

_MOST_STRATEGIES = 5
_MOST_CASES = 8
_MOST_CORRIDORS = 3
_MOST_RANKS = 3


def write(draft: Path, study: Study, ranked: Sequence[Ranking], maps: Sequence[Plate]) -> None:
    """`maps` are those that the report opens with."""
    pairs = lead_pairs(wholes(study))
    is_one_answer = _is_one_answer(list(pairs))
    blocks: list[Block] = []
    if strategies_of(study.cases):
        blocks.append(Text(sentences(*_compared(study)), head="What was compared."))
    if not pairs:
        blocks.append(_no_answer(study))
    else:
        blocks.append(_answer(study, pairs) if is_one_answer else _tally(study, pairs))
        blocks += _cautions(study)
    if not is_one_answer:
        blocks.append(_by_case(wholes(study)))
    elif len(study.cases) > 1 and not study.drawn:
        blocks.append(_by_case(study.cases))
    if pairs:
        blocks.append(_how_sure(study, pairs, is_one_answer))
        blocks += side_effects.of_study(study, named)
    with suppress(BdrpError):  # The report says what it lacks.
        blocks += (_worst(study, ranking) for ranking in ranked[:1] if len(ranking.harms) > 1)
    blocks += (
        plate._replace(title="Where the accidents happened" if study.drawn else "Where the traffic went")
        for plate in maps[:1]
    )
    subject = "Accidents and rerouting" if study.drawn else "Rerouting"
    write_sheet(draft / SUMMARY_PAGE, f"{subject} in {provenance.scenarios(study) or 'a simulation'}", blocks)


def _is_one_answer(cases: Sequence[Case]) -> bool:
    """Whether it is one case, or all incidents together beside the day without any."""
    return len(cases) < 2 or (isinstance(cases[0], Pool) and [case.is_calm for case in cases] == [False, True])


def _compared(study: Study) -> Iterator[str]:
    runs = [run for case in study.cases for run in case.counted_runs]
    made_up = "made-up " if any(run.provenance.get("synthetic") for run in runs) else ""
    names = strategies_of(study.cases)
    ways = map(_with_meaning, names)
    yield f"A computer played out {provenance.trips(runs)} {made_up}trips with {listing(ways, _MOST_STRATEGIES)}."
    if study.drawn:
        days = count(len({run.seed for run in runs}), "day")
        where = f"on each of {count(len(study.roads), 'road')} in turn" if study.roads else "drawn by chance"
        yield f"It did so for {days}, each with an accident {where}, and again without."
    elif (seeds := len({run.seed for run in runs})) > 1 and len(study.cases) == 1:
        yield f"Each had {seeds} trials, as traffic varies by chance."
    yield from plain.conditions(study.cases, named)
    if study.measured:
        yield f"The figures count only {study.measured}."


def _with_meaning(strategy: str) -> str:
    record = STRATEGIES.get(strategy)
    meaning = (record.motto or record.about.partition(". ")[0].rstrip(".")) if record else ""
    return f"{named(strategy)} ({meaning[0].lower()}{meaning[1:]})" if meaning else named(strategy)


def _no_answer(study: Study) -> Text:
    if not (names := strategies_of(study.cases)):
        return Text("No simulation gave a result. The report says why.", "verdict", "There is no verdict.")
    case = study.cases[0]
    mean = f"The average trip takes {minutes(case.mean(names[0]).mean)}." if len(study.cases) == 1 else ""
    return Text(mean, "verdict", "No two ways of routing could be compared.")


def _answer(study: Study, pairs: dict[Case, Pair]) -> Text:
    (case, pair), *calm = pairs.items()
    difference = pair.trip.difference
    head = f"{capital(named(pair.ours))} {_against(pair, pair.ours)}."
    if isinstance(case, Pool):
        head = f"Over all {case.over}, {named(pair.ours)} {_against(pair, pair.ours)}."
    parts = [f"The average trip takes {minutes(difference.ours)}, against {minutes(difference.theirs)}."]
    rivals = sorted(set(case.strategies) - {pair.ours, pair.theirs}, key=lambda name: (case.mean(name).mean, name))
    for rival in rivals[: _MOST_STRATEGIES - 2]:
        parts.append(f"It {_against(case.pair(pair.ours, rival), pair.ours, case.mean(rival).mean)}.")
    with suppress(BdrpError):
        times = {(t.corridor, t.strategy): t.mean_s for t in corridor_times(case, study.selection.corridors)}
        for corridor in study.selection.corridors[:_MOST_CORRIDORS]:
            ours, theirs = (times[corridor, name] for name in (pair.ours, pair.theirs))
            if ours.n and theirs.n:
                parts.append(
                    f"A drive along {corridor.name} takes {minutes(ours.mean)}, against {minutes(theirs.mean)}."
                )
    parts += (f"On a day without any, it {_against(usual, pair.ours)}." for _, usual in calm)
    return Text(sentences(*parts), "verdict", head)


def _against(pair: Pair, subject: str, other_s: float = 0) -> str:
    """What follows the subject's name, such as "saves 12% of travel time against no rerouting"."""
    other = named(pair.theirs if subject == pair.ours else pair.ours) + (f" ({minutes(other_s)})" if other_s else "")
    if pair.trip.outcome == "no pairs":
        return f"cannot be compared with {other}"
    if pair.trip.outcome == "spoilt":
        why = "the rules differ" if pair.unfair else "the faster of them lost vehicles on the way"
        return f"cannot be fairly compared with {other}, as {why}"
    if not pair.trip.direction:
        return f"makes no {'' if pair.trip.is_nil else 'clear '}difference against {other}"
    difference = pair.trip.difference
    size = percent(100 * difference.change.mean / (difference.theirs if subject == pair.ours else difference.ours))
    verb, rest = ("save", "of") if pair.faster == subject else ("add", "to")
    verb = f"{verb}s" if pair.is_sure else f"may {verb}"
    return f"{verb} {size} {rest} travel time against {other}"


def _tally(study: Study, pairs: dict[Case, Pair]) -> Text:
    first, *_ = pairs.values()
    trend = ""
    if [key for key in study.swept if not (study.drawn and key == "incidents")] == ["penetration"]:
        by_share = sorted(pairs, key=lambda case: (case.is_calm, case.values["penetration"]))
        alike = [
            case for case in by_share if (case.scenario, case.is_calm) == (by_share[0].scenario, by_share[0].is_calm)
        ]
        more = {"higher": "more", "lower": "less"}.get(growth(pairs[alike[0]], pairs[alike[-1]]).direction)
        trend = f"It saves {more} when more drivers get advice." if more else ""
    head = f"Against {named(first.theirs)}, {named(first.ours)} is {plain.over_cases(list(pairs.values()))}."
    return Text(trend, "verdict", head)


def _by_case(cases: Sequence[Case]) -> Table:
    names = strategies_of(cases)
    names = names if len(names) <= _MOST_STRATEGIES else [*names[: _MOST_STRATEGIES - 1], names[-1]]
    pairs = lead_pairs(cases)
    rows: Rows = []
    for case in cases[:_MOST_CASES]:
        means = (f"{mean.mean / 60:,.1f}" if mean.n else "–" for mean in map(case.mean, names))
        result = [_result(pairs[case]) if case in pairs else Cell("–")] if pairs else []
        rows.append([capital(plain.case_words(case, cases)), *means, *result])
    subject = {f"{plain.title(pair.ours)} is" for pair in pairs.values()}
    rest = f"The report has all {len(cases)} cases." if len(cases) > _MOST_CASES else ""
    return Table("The average trip, in minutes", ["Case", *map(plain.title, names), *subject], rows, rest)


def _result(pair: Pair) -> Cell:
    word = plain.in_a_word(pair)
    by = f" by {percent(pair.trip.difference.percent.mean)}" if pair.trip.direction else ""
    return Cell(word + by, tone="better" if word == "faster" else "worse" if word == "slower" else "")


def _worst(study: Study, ranking: Ranking) -> Text:
    harm = ranking.harms[0]
    day = harm.days[0]
    names = dict.fromkeys([ranking.reference, ranking.calm.strategies[-1]])
    added = {name: hours.mean for name in names if (hours := harm.added_h(name)).n}
    costs = listing(f"{_hours(hours)} with {named(name)}" for name, hours in added.items())
    level = ranking.ranks(harm)[1] - 1
    following = (
        f"{event.place} ({_hours(each.added_h(ranking.reference).mean)})"
        for each in ranking.harms[1:_MOST_RANKS]
        for run in each.days[0].case.counted_runs[:1]
        for event in run.events[-1:]
    )
    text = sentences(
        f"{capital(plain.happened(day.case))}. In all, that costs drivers {costs}.",
        f"Then: {listing(following)}.",
        f"The order is not sure: {count(level, 'other')} could be as bad." if level else "",
    )
    return Text(text, head=f"The worst {'accident' if study.drawn else 'incident'}.")


def _hours(added_h: float) -> str:
    return count(round(max(added_h, 0), 0 if added_h > 3 else 1), "hour")


def _how_sure(study: Study, pairs: dict[Case, Pair], is_one_answer: bool) -> Text:
    pair = next(iter(pairs.values()))
    unit = "day" if study.drawn else "trial"
    parts = []
    if not is_one_answer:
        trials = count(max(len(each.changes_s) for each in pairs.values()), unit)
        but = ", unless marked “perhaps”" if any("perhaps" in plain.in_a_word(each) for each in pairs.values()) else ""
        parts.append(f"Traffic varies by chance, so each case had {trials}.")
        parts.append(f"“Faster” or “slower” means a gap too steady to be luck{but}.")
    elif not pair.spoilt:
        parts.append(plain.tally(pair, named, unit))
        if pair.trip.clear:
            low, high = map(minutes, sorted(map(abs, pair.trip.difference.change[1:3])))
            parts.append(f"The gap is likely {low.removesuffix(' ' + high.split()[-1])} to {high} a trip.")
    is_rough = any(run.row.get("engine") == "ctm" for run in study.runs)
    parts.append(f"Real traffic may differ from this {'rough ' if is_rough else ''}simulation.")
    return Text(sentences(*parts), head="How sure that is.")


def _cautions(study: Study) -> Iterator[Text]:
    warnings = list(plain.cautions(study.cases, list(lead_pairs(study.cases).values())))
    if any(text.kind == "warning" for text in base_model.count_verdict(base_model.base_runs(study.cases[0]))):
        warnings.append("The simulated traffic does not match what was counted on the roads.")
    if any(run.missed_incidents for run in study.runs):
        warnings.append("An incident came at a time when nobody was on the road, and had no effect.")
    if warnings:
        yield Text(sentences(*warnings), "warning", "Take care.")
