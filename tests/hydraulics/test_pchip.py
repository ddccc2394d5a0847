"""Our interpolation against SciPy's."""

import numpy as np
import pytest
from scipy.interpolate import PchipInterpolator

from xlpump.hydraulics.pchip import Pchip


@pytest.mark.parametrize("count", [2, 3, 4, 9, 60])
def test_it_is_scipys_on_rising_falling_and_flat_points(count):
    random = np.random.default_rng(count)
    for _ in range(200):
        x = np.cumsum(random.uniform(0.01, 5, count))
        y = random.uniform(0, 6, count).round(random.integers(3))
        at = np.concatenate([x, random.uniform(x[0], x[-1], 50), [np.nan]])
        np.testing.assert_allclose(Pchip(x, y)(at), PchipInterpolator(x, y)(at), rtol=1e-11, atol=1e-11)
        assert Pchip(x, y)(float(x[0])) == y[0]


def test_one_point_gives_exactly_what_it_gives_in_an_array():
    cubic = Pchip(np.array([0.0, 1, 2.5, 4]), np.array([50.0, 49, 41, 20]))
    at = [-1.0, 0.0, 0.3, 1.0, 2.5, 3.9, 4.0, 7.0, 1e300, np.inf, np.nan]
    np.testing.assert_array_equal([cubic(each) for each in at], cubic(np.array(at)))
