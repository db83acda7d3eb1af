"""What follows for each road from a stored run."""

import numpy as np

from bdrp_sumo.model.arrays import Floats
from bdrp_sumo.results.reader import Result


def shapes(result: Result) -> list[Floats]:
    """Each edge's course, as rows of x and y in metres."""
    return [np.array([point.split(",")[:2] for point in shape.split()], float) for shape in result.edges["shape"]]


def spans_s(result: Result) -> Floats:
    """The time that each step's look at the traffic stands for: that since the step before."""
    time_s = result.steps["time_s"]
    return np.diff(time_s, prepend=time_s[:1])


def congested_min(result: Result, steps: int | None = None) -> Floats:
    """By edge, over the whole run or its first steps."""
    return spans_s(result)[:steps] @ result.edge_congested[:steps] / 60
