"""Names for array types, and helpers for ragged arrays, groups and periods.

A ragged array is a flat array with a `start` array: row i is `flat[start[i]:start[i + 1]]`.
"""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Ints = NDArray[np.int32]
Longs = NDArray[np.int64]
Floats = NDArray[np.float64]
Singles = NDArray[np.float32]
Flags = NDArray[np.bool_]
Records = NDArray[Any]
"""A structured array. Its dtype stands beside the code that makes it."""


def starts(sizes: ArrayLike) -> Ints:
    """The `start` array for rows of these sizes."""
    return np.concatenate(([0], np.cumsum(sizes))).astype(np.int32)


def owners(start: Ints) -> Ints:
    """The row of each element of a ragged array."""
    return np.repeat(np.arange(len(start) - 1, dtype=np.int32), np.diff(start))


def spans(begin: NDArray[Any], size: NDArray[Any]) -> Longs:
    """The indices begin[i], begin[i] + 1, ... (size[i] of them), for every i in turn."""
    before = np.cumsum(size) - size
    return np.repeat(begin - before, size) + np.arange(int(size.sum()), dtype=np.int64)


def components(count: int, one: NDArray[Any], other: NDArray[Any]) -> Ints:
    """Number the groups into which these pairs join `count` things, in the order of their first members.

    Nearly every run needs this. To import it from SciPy would take a sixth of a short run.
    """
    first = np.arange(count)  # The first member of each thing's group, as far as it is known.
    while (first[one] != first[other]).any():
        np.minimum.at(first, np.maximum(first[one], first[other]), np.minimum(first[one], first[other]))
        while (first[first] != first).any():
            first = first[first]
    return (np.cumsum(first == np.arange(count), dtype=np.int32) - 1)[first]


def joined(periods: Iterable[tuple[float, float]]) -> list[tuple[float, float]]:
    """The same time, in periods that neither overlap nor touch."""
    found: list[tuple[float, float]] = []
    for begin_s, end_s in sorted(periods):
        if found and begin_s <= found[-1][1]:
            found[-1] = (found[-1][0], max(end_s, found[-1][1]))
        else:
            found.append((begin_s, end_s))
    return found
