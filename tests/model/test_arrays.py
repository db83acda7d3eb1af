"""What we compute ourselves to save an import agrees with the library."""

import numpy as np
import pytest
from scipy.sparse import coo_array, csgraph

from bdrp_sumo.model.arrays import components


@pytest.mark.parametrize("count", [0, 1, 7, 5000])
def test_components_are_scipys(count):
    random = np.random.default_rng(count)
    chain = random.permutation(count)
    drawn = [random.integers(0, count, (2, round(share * count)), np.int32) for share in (0, 0.3, 0.6, 2)]
    for one, other in (*drawn, (chain[:-1], chain[1:])):
        expected = csgraph.connected_components(coo_array((np.ones(len(one)), (one, other)), (count, count)), False)[1]
        np.testing.assert_array_equal(components(count, one, other), expected, strict=True)
