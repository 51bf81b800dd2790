import numpy as np
import pytest
from numpy.typing import NDArray


@pytest.fixture
def figure() -> list[tuple[float, float]]:
    """Figure 1 of the paper: greedy gets 41/64, and the optimum is 47/64."""
    return [(0.25, 0.75), (0.375, 0.875)]


@pytest.fixture
def few() -> NDArray[np.float64]:
    """Few enough to solve exactly, but too many to prove without a backend."""
    return np.random.default_rng(1).random((6, 2))


@pytest.fixture
def many() -> NDArray[np.float64]:
    """So many that an exact search never ends by itself."""
    return np.random.default_rng(2).random((2000, 2))
