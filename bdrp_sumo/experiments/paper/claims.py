"""Each of the paper's claims, tested on our runs by a rule that is fixed beforehand and stated with it."""

import math
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from bdrp_sumo.experiments.paper import design as read
from bdrp_sumo.experiments.paper.design import (
    AUCTIONS,
    DYNAMIC,
    FLEET,
    HANKOU,
    NGUYEN,
    STATIC,
    Measure,
    MissingRunsError,
    PaperCase,
    PaperResults,
    steps_to_clear,
    usual,
)
from bdrp_sumo.judging.statistics import Judgement, corrected, judge_alone, paired
from bdrp_sumo.reports.page.words import number

RULES = (
    "A claim holds if all its checks pass, holds in part if some do, and fails if none does. Where no check can tell, "
    "there is no clear difference. One figure is below another if the 95% interval of their paired difference says so. "
    "That all checks pass needs no correction for their number. But among many, one may pass or fail by chance. So a "
    "claim only “may hold in part” or “may fail” unless that verdict survives Holm's correction over the claim's own "
    "comparisons. The claims were fixed beforehand, and are not corrected for each other. With one seed the plain "
    "values decide, and the verdict says “may” too. A run in which some vehicle never arrives is slower than any that "
    "clears. No lead counts if vehicles that the faster method lost could explain it. A claim that needs a failed or "
    "missing run is not tested."
)
_UNSURE = {"holds": "may hold", "holds in part": "may hold in part", "fails": "may fail"}

Check = bool | list[Judgement]
"""A plain fact, or comparisons in each of which ours should be lower."""
Evidence = tuple[Sequence[Check], str]


class PaperClaim(NamedTuple):
    figure: str
    text: str
    test: Callable[[PaperResults, str], Evidence]


class Finding(NamedTuple):
    verdict: str
    evidence: str = ""


def judge(claim: PaperClaim, study: PaperResults, auction: str) -> Finding:
    """What becomes of the claim with this strategy in the place of the paper's BDRP."""
    try:
        checks, evidence = claim.test(study, auction)
    except MissingRunsError:
        return Finding("not tested")
    verdict = _verdict(checks)
    compared = [each for check in checks if isinstance(check, list) for each in check]
    is_sure = verdict == "holds" or verdict == _verdict(_judged_again(checks, corrected(compared)))
    if not is_sure or any(each.outcome == "one seed" for each in compared):
        verdict = _UNSURE.get(verdict, verdict)
    return Finding(verdict, evidence)


def _verdict(checks: Iterable[Check]) -> str:
    results = list(map(_passes, checks))
    if any(results):
        return "holds" if all(results) else "holds in part"
    return "fails" if False in results else "no clear difference"


def _judged_again(checks: Sequence[Check], judgements: Sequence[Judgement]) -> list[Check]:
    """The checks with these judgements in the place of their own."""
    rest = iter(judgements)
    return [[next(rest) for _ in check] if isinstance(check, list) else check for check in checks]


def _passes(check: Check) -> bool | None:
    """None if the seeds cannot tell."""
    if not isinstance(check, list):
        return check
    results = list(map(is_below, check))
    return False if False in results else None if None in results else True


def is_below(judgement: Judgement) -> bool | None:
    """Whether ours is lower. None if the seeds cannot tell."""
    if judgement.outcome == "may be chance":
        return None
    if judgement.direction:
        return judgement.direction == "lower"
    return False if judgement.outcome in ("identical", "one seed") else None


def _shown(value: float, unit: str = "") -> str:
    return number(value, unit) if math.isfinite(value) else "never"


def _on_nguyen(study: PaperResults, measure: Measure, methods: Iterable[str], unit: str = "") -> str:
    return ", ".join(f"{method} {_shown(study.mean(usual(NGUYEN, method), measure), unit)}" for method in methods)


def _beats(
    study: PaperResults, measure: Measure, ours: Sequence[str], rivals: Sequence[str], size: int = FLEET[NGUYEN]
) -> list[Judgement]:
    """On Nguyen, each of ours against each rival."""
    case = partial(PaperCase, NGUYEN, fleet_size=size)
    return [study.judgement(measure, case(method), case(rival)) for method in ours for rival in rivals]


def _each_pair(study: PaperResults, measure: Measure, ours: Sequence[str], rivals: Sequence[str]) -> list[Check]:
    return [[judgement] for judgement in _beats(study, measure, ours, rivals)]


def _tally(checks: Sequence[Check], what: str) -> Evidence:
    results = list(map(_passes, checks))
    unclear = f", and no clear difference at {results.count(None)}" if None in results else ""
    return checks, f"At {results.count(True)} of {len(checks)} {what}{unclear}"


def _rises(study: PaperResults, scenario: str, method: str, measure: Measure) -> bool:
    sizes = study.sizes(scenario)
    means = [study.mean(PaperCase(scenario, method, size), measure) for size in sizes]
    if not means:
        raise MissingRunsError
    return bool(np.isfinite(means).all() and np.ptp(means) and np.corrcoef(sizes, means)[0, 1] >= 0.9)


def _clears_first(study: PaperResults, auction: str) -> Evidence:
    checks = _each_pair(study, steps_to_clear, [auction], ("tor", "hdp"))
    return checks, f"Steps to clear: {_on_nguyen(study, steps_to_clear, (auction, 'tor', 'hdp'))}"


def _three_lead(study: PaperResults, auction: str) -> Evidence:
    others = ("dsp", *STATIC)
    checks, tally = _tally(_each_pair(study, steps_to_clear, (auction, "tor", "hdp"), others), "pairs")
    return checks, f"{tally}. Steps to clear: {_on_nguyen(study, steps_to_clear, others)}"


def _stable(study: PaperResults, auction: str) -> Evidence:
    spread = {}
    for method in (*STATIC, *DYNAMIC, auction):
        steps = np.array(list(study.values(usual(NGUYEN, method), steps_to_clear).values()))
        if len(steps) < 2:
            raise MissingRunsError
        spread[method] = float(steps.std(ddof=1) / steps.mean()) if np.isfinite(steps).all() else math.inf
    worst = max(spread, key=spread.__getitem__)
    most = number(100 * spread[worst], "%") if math.isfinite(spread[worst]) else "does not always clear"
    return [share <= 0.1 for share in spread.values()], f"Least stable: {worst}, {most}"


def _at_every_size(study: PaperResults, measure: Measure, ours: Sequence[str], rivals: Sequence[str]) -> list[Check]:
    """For each fleet, whether all of ours are below all the rivals."""
    return [_beats(study, measure, ours, rivals, size) for size in study.sizes(NGUYEN)]


def _best_at_every_size(study: PaperResults, auction: str) -> Evidence:
    rivals = (*STATIC, *DYNAMIC)
    checks, tally = _tally(_at_every_size(study, steps_to_clear, [auction], rivals), "sizes")
    by_trip = _at_every_size(study, read.mean_trip_s, [auction], rivals)
    return checks, f"{tally}. By mean trip time, at {sum(_passes(each) is True for each in by_trip)}"


def _dynamic_beats_static(study: PaperResults, auction: str) -> Evidence:
    return _tally(_at_every_size(study, steps_to_clear, (*DYNAMIC, auction), STATIC), "sizes")


def _all_rise(measure: Measure, study: PaperResults, auction: str) -> Evidence:
    rising = {method: _rises(study, NGUYEN, method, measure) for method in (*STATIC, *DYNAMIC, auction)}
    others = ", ".join(method for method, rises in rising.items() if not rises)
    return list(rising.values()), f"Not for {others}" if others else "For all seven"


def _static_plan_fastest(study: PaperResults, auction: str) -> Evidence:
    return _tally(_at_every_size(study, read.distributed_s, STATIC, (*DYNAMIC, auction)), "sizes")


def _distributed_is_faster(study: PaperResults, auction: str) -> Evidence:
    checks, tally = _tally(_at_every_size(study, read.distributed_s, [auction], ("dsp", "tor")), "sizes")
    size = study.sizes(NGUYEN)[-1]
    ours, dsp, tor = (study.mean(PaperCase(NGUYEN, name, size), read.distributed_s) for name in (auction, "dsp", "tor"))
    true_s = study.mean(PaperCase(NGUYEN, auction, size), read.planning_s)
    times = f"{number(ours, 's')} (true time {number(true_s, 's')}), dsp {number(dsp, 's')}, tor {number(tor, 's')}"
    return checks, f"{tally}. With {size:,} vehicles: {times}"


def _hdp_plans_faster(study: PaperResults, auction: str) -> Evidence:
    return _tally(_at_every_size(study, read.distributed_s, ["hdp"], [auction]), "sizes")


def _uses_all_exits(study: PaperResults, auction: str) -> Evidence:
    checks = _each_pair(study, read.least_exit_percent, ("hdp", "tor", *STATIC), [auction])
    return checks, _on_nguyen(study, read.least_exit_percent, (auction, "hdp", "tor", *STATIC), "%")


def _frees_junction(study: PaperResults, auction: str) -> Evidence:
    checks = _each_pair(study, read.congested_exit_steps, [auction], ("hdp", "tor", *STATIC))
    return checks, _on_nguyen(study, read.congested_exit_steps, (auction, "hdp", "tor", *STATIC))


def _flow_on_fast_roads(study: PaperResults, auction: str) -> Evidence:
    case = usual(HANKOU, auction)
    fast, slow = partial(read.road_flow, fast=True), partial(read.road_flow, fast=False)
    text = f"Mean flow: {number(study.mean(case, fast))} on classes 1 and 2, {number(study.mean(case, slow))} on others"
    return [[judge_alone(paired(study.values(case, slow), study.values(case, fast)))]], text


def _hankou_rises(study: PaperResults, auction: str) -> Evidence:
    small, large = (study.mean(PaperCase(HANKOU, auction, size), steps_to_clear) for size in (600, FLEET[HANKOU]))
    return [_rises(study, HANKOU, auction, steps_to_clear)], f"{_shown(small)} and {_shown(large)} steps"


def _most_arrive_early(study: PaperResults, auction: str) -> Evidence:
    if not (sizes := study.sizes(HANKOU)):
        raise MissingRunsError
    steps = [study.mean(PaperCase(HANKOU, auction, size), read.steps_to_95_percent) for size in sizes]
    return [each <= 50 for each in steps], f"Within {_shown(min(steps))} to {_shown(max(steps))} steps, by fleet"


def _common_good_pays(study: PaperResults, auction: str) -> Evidence:
    ends = [PaperCase(HANKOU, auction, FLEET[HANKOU], omega) for omega in (0.0, 1.0)]
    selfish, common = (study.mean(case, steps_to_clear) for case in ends)
    sooner = study.judgement(steps_to_clear, ends[1], ends[0])
    trips = " and ".join(number(study.mean(case, read.mean_trip_s), "s") for case in ends)
    text = f"{_shown(selfish)} and {_shown(common)} steps; mean trip {trips}"
    return [[sooner], *([common <= 0.6 * selfish] if is_below(sooner) else [])], text


def _selfish_beats_tor(study: PaperResults, auction: str) -> Evidence:
    cases = PaperCase(HANKOU, auction, FLEET[HANKOU], 0.0), usual(HANKOU, "tor")
    ours, tor = (_shown(study.mean(case, steps_to_clear)) for case in cases)
    return [[study.judgement(steps_to_clear, *cases)]], f"{ours} steps, and tor {tor}"


def _replanning_pays(study: PaperResults, auction: str) -> Evidence:
    count = study.mean(usual(HANKOU, auction), lambda result: len(read.replannings(result)[0]))
    drop = study.mean(usual(HANKOU, auction), read.price_drop_percent)
    return [count >= 3000, drop >= 30], f"{count:,.0f} replannings, {number(drop, '%')} lower"


_STEADILY = "(checked as a correlation of 0.9 or more)"
CLAIMS = (
    PaperClaim("5a", "BDRP clears Nguyen in 123 steps, before TOR (192) and HDP (228).", _clears_first),
    PaperClaim("5a", "BDRP, TOR and HDP clear it before DSP and the static methods.", _three_lead),
    PaperClaim(
        "5a", "All methods are stable (checked as a standard deviation within 10% of the time to clear).", _stable
    ),
    PaperClaim("5b", "BDRP clears first at every fleet size.", _best_at_every_size),
    PaperClaim("5b", "The dynamic methods clear before the static ones.", _dynamic_beats_static),
    PaperClaim("5b", f"Time to clear rises with the fleet {_STEADILY}.", partial(_all_rise, steps_to_clear)),
    PaperClaim("6", f"Planning time rises with the fleet {_STEADILY}.", partial(_all_rise, read.distributed_s)),
    PaperClaim("6", "The static methods plan fastest: 1.26 to 7.61 s for 1,562 vehicles.", _static_plan_fastest),
    PaperClaim(
        "6",
        "By Eq. 7, BDRP plans faster than DSP and TOR: 256 s against 1,592 s and 2,827 s for 3,622 vehicles.",
        _distributed_is_faster,
    ),
    PaperClaim("6", "By Eq. 7, HDP plans faster than BDRP: 29 s against 45 s for 1,562 vehicles.", _hdp_plans_faster),
    PaperClaim(
        "8",
        "BDRP uses all four exits of node 6, and HDP, TOR and the static methods do not "
        "(checked as a higher share of the flow on the least used exit).",
        _uses_all_exits,
    ),
    PaperClaim("8", "BDRP frees node 6 soonest (checked as steps in which an exit is congested).", _frees_junction),
    PaperClaim("10", "In Hankou, flow gathers on the higher classes of road.", _flow_on_fast_roads),
    PaperClaim(
        "11a", f"Time to clear rises from 59 steps for 600 vehicles to 83 for 1,400 {_STEADILY}.", _hankou_rises
    ),
    PaperClaim("11a", "95% of vehicles arrive within 50 steps.", _most_arrive_early),
    PaperClaim(
        "11b",
        "From ω = 0 to ω = 1, time to clear falls by 45%, from 131 steps to 72 "
        "(checked as a fall, and as one of 40% or more).",
        _common_good_pays,
    ),
    PaperClaim("11b", "At ω = 0, BDRP (131 steps) still clears before TOR (155).", _selfish_beats_tor),
    PaperClaim(
        "12",
        "Over 3,000 replannings lower the planner's own estimate by 32.71%, which is no gain over a baseline "
        "(checked as that number, and as 30% or more).",
        _replanning_pays,
    ),
)


def findings(study: PaperResults) -> list[tuple[PaperClaim, list[Finding]]]:
    """Each claim, with a finding for the published method and one for ours."""
    return [(claim, [judge(claim, study, auction) for auction in AUCTIONS]) for claim in CLAIMS]
