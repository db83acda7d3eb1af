"""How often each trip is to be driven, so that counts are met and the demand moves as little as it can.

This is matrix estimation by maximum entropy (Van Zuylen and Willumsen), on single trips. SUMO's routeSampler would
count a vehicle in the period in which it departs, wherever it is counted.
"""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from bdrp_sumo.model.arrays import Floats, Longs

_SWEEPS = 300
_FIRMNESS = 0.995
"""At 1 every count would be met exactly. Just below it, counts that contradict each other meet half way."""
_NEXT_TO_NONE = 0.01
_LARGEST_FACTOR = 1e50


def balance(prior: Floats, passing: Sequence[Longs], lowest: Floats, highest: Floats) -> Floats:
    """Scale the trips `passing` each count by one factor, count after count, until each flow is within its bounds."""
    uses = prior.copy()
    factors = np.ones(len(passing))
    for _ in range(_SWEEPS):
        before = factors.copy()
        for row, trips in enumerate(passing):
            if (flow := float(uses[trips].sum() / factors[row])) > 1e-200:  # Without this count's own factor.
                wanted = min(max(flow, lowest[row]), max(highest[row], _NEXT_TO_NONE))
                factor = min(max((wanted / flow) ** _FIRMNESS, 1 / _LARGEST_FACTOR), _LARGEST_FACTOR)
                uses[trips] *= factor / factors[row]
                factors[row] = factor
        if np.allclose(factors, before, rtol=1e-3, atol=0):
            break
    return uses


def whole_uses(uses: Floats, passing: Sequence[Longs], random: np.random.Generator) -> Longs:
    """Round each trip up or down, whichever leaves its counts nearer to their flows. Chance would miss small counts."""
    counts_of = defaultdict(list)
    for row, trips in enumerate(passing):
        for trip in trips.tolist():
            counts_of[trip].append(row)
    whole = np.floor(uses).astype(np.int64)
    fractions = (uses - whole).tolist()
    owed = [0.0] * len(passing)
    for trip in random.permutation(np.flatnonzero(fractions)).tolist():
        rows = counts_of[trip]
        is_up = fractions[trip] + sum(owed[row] for row in rows) / max(len(rows), 1) > 0.5
        whole[trip] += is_up
        for row in rows:
            owed[row] += fractions[trip] - is_up
    return whole
