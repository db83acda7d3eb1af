"""Which incidents hurt most: the vehicle-hours that each adds to the same day without it, and how sure its rank is."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from statistics import fmean, stdev
from typing import Any, NamedTuple

import numpy as np

from bdrp_sumo.judging.incidents import incidents_of, twins
from bdrp_sumo.judging.runs import TRIP, StoredRun
from bdrp_sumo.judging.selection import among
from bdrp_sumo.judging.statistics import Estimate, estimate, paired, t_quantile
from bdrp_sumo.judging.study import Case, Study
from bdrp_sumo.model.arrays import Floats
from bdrp_sumo.model.incident import Incident
from bdrp_sumo.results import Result
from bdrp_sumo.results.incident_words import edges_hit

BEGIN_SHARES = (0.1, 0.6)
"""A drawn accident begins when between these shares of the trips have been due to depart."""
LENGTH_MIN = (10, 20)
CRAWL_KMH = (1, 6)
"""A lane then lets through about a tenth to a third of what it can."""
_OWN_LUCK = 1 / 3
"""The standard deviation of a harm from seed to seed, as a share of it, where one day cannot show it.

Three bad accidents in Monaco, on six seeds each, had 0.1, 0.2 and 0.7.
"""


class IncidentDay(NamedTuple):
    """One seed of a case with incidents, beside the case without them."""

    case: Case
    calm: Case
    seed: Any

    @property
    def incidents(self) -> list[Incident]:
        """Without those that every day has."""
        return [each for each in incidents_of(self.case) if each not in incidents_of(self.calm)]

    def runs(self, strategy: str) -> tuple[StoredRun, StoredRun] | None:
        """With the incidents and without, if both count."""
        hit = self.case.counted(strategy).get(self.seed)
        usual = self.calm.counted(strategy).get(self.seed)
        return (hit, usual) if hit and usual else None

    def added_h(self, strategy: str) -> float | None:
        if not (runs := self.runs(strategy)):
            return None
        hit, usual = runs
        return (hit.row[TRIP] - usual.row[TRIP]) * (usual.fact("vehicles") or math.nan) / 3600

    def detours(self, strategy: str) -> Floats | None:
        """By edge, the change in the drivers who would have met an incident, and went another way.

        Without exit times they cannot be told, and it is the change in all traffic.
        """
        if not (runs := self.runs(strategy)):
            return None
        hit, usual = (run.passages() for run in runs)
        if hit is None or usual is None:
            return runs[0].flows() - runs[1].flows()
        edges = Result(runs[0].folder).edges
        went_round: set[str] = set()
        for incident in self.incidents:
            roads = edges_hit(incident, edges)
            meets = np.isin(usual["edge"], roads) & (usual["left_s"] > incident.begin_s)
            meets &= usual["entered_s"] < incident.end_s
            drove = set(zip(*(hit[name][np.isin(hit["edge"], roads)] for name in ("vehicle", "edge")), strict=True))
            would_have = zip(usual["vehicle"][meets], usual["edge"][meets], strict=True)
            went_round |= {vehicle for vehicle, edge in would_have if (vehicle, edge) not in drove}
        taken, left = (table["edge"][among(table["vehicle"], went_round)] for table in (hit, usual))
        size = len(edges["edge"])
        return (np.bincount(taken, minlength=size) - np.bincount(left, minlength=size)).astype(float)


@dataclass(eq=False)
class Harm:
    """One incident on each of its seeds, or one road on each day that it was tried."""

    days: list[IncidentDay]

    def by_seed(self, strategy: str) -> dict[Any, float]:
        return {day.seed: added_h for day in self.days if (added_h := day.added_h(strategy)) is not None}

    def added_h(self, strategy: str) -> Estimate:
        return estimate(self.by_seed(strategy).values())


class Ranking:
    """The incidents that share a case without any, the most harmful first. It goes by the reference strategy."""

    def __init__(self, calm: Case, harms: Sequence[Harm]) -> None:
        self.calm = calm
        self.reference = calm.strategies[0]
        self._added_h = {harm: harm.by_seed(self.reference) for harm in harms}
        known = filter(self._added_h.get, harms)
        self.harms = sorted(known, key=lambda harm: -harm.added_h(self.reference).mean)
        self.unranked = [harm for harm in harms if not self._added_h[harm]]

    @property
    def worst_day(self) -> IncidentDay:
        days = [day for harm in self.harms for day in harm.days if day.runs(self.reference)]
        return max(days, key=lambda day: day.added_h(self.reference) or 0)

    @cached_property
    def luck_h(self) -> float:
        """How far two harms of one day each, and so of four runs, can differ by the luck of a calm day."""
        runs = self.calm.counted(self.reference).values()
        if len(runs) < 2:
            return math.inf
        trips = estimate(run.fact("vehicles") or 0 for run in runs).mean
        return t_quantile(len(runs)) * 2 * stdev(run.row[TRIP] for run in runs) * trips / 3600

    def ranks(self, harm: Harm) -> tuple[int, int]:
        """The highest and the lowest that it could have: it is surely below some, and surely above some."""
        place = self.harms.index(harm)
        above = sum(self._differ(other, harm) for other in self.harms[:place])
        below = sum(self._differ(harm, other) for other in self.harms[place + 1 :])
        return 1 + above, len(self.harms) - below

    def _differ(self, worse: Harm, milder: Harm) -> bool:
        ours = self._added_h[worse]
        theirs = self._added_h[milder]
        if len(ours.keys() & theirs.keys()) > 1:
            return paired(ours, theirs).change.low > 0
        means_h = fmean(ours.values()), fmean(theirs.values())
        return means_h[0] - means_h[1] > math.hypot(self.luck_h, 2 * _OWN_LUCK * math.hypot(*means_h))


def rankings(study: Study) -> Iterator[Ranking]:
    """One for each case without incidents that has some to set against it."""
    harms: dict[Case, dict[object, Harm]] = {}
    for case, calm in twins(study):
        for seed in dict.fromkeys(run.seed for run in case.all_runs):
            day = IncidentDay(case, calm, seed)
            key = tuple(each.where for each in day.incidents) if study.roads else case
            harms.setdefault(calm, {}).setdefault(key, Harm([])).days.append(day)
    for calm, own in harms.items():
        if calm.strategies and (ranking := Ranking(calm, list(own.values()))).harms:
            yield ranking
