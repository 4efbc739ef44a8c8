"""Numbers that a user gives, as arrays, each checked against the range of its kind."""

import numpy as np
from numpy.typing import ArrayLike

from estimators.arrays import Floats
from estimators.status import InvalidValueError, require


def non_negative(name: str, values: ArrayLike, size: int | None = None) -> Floats:
    given = _numbers(name, values, size)
    require(np.isfinite(given) & (given >= 0), name, given, "finite, 0 or more")
    return given


def positive(name: str, values: ArrayLike, size: int | None = None) -> Floats:
    given = _numbers(name, values, size)
    require(np.isfinite(given) & (given > 0), name, given, "finite and above 0")
    return given


def probabilities(name: str, values: ArrayLike, size: int | None = None) -> Floats:
    given = _numbers(name, values, size)
    require((given >= 0) & (given <= 1), name, given, "from 0 to 1")
    return given


def shares_of(name: str, weights: ArrayLike) -> Floats:
    given = non_negative(name, weights)
    if given.max() == 0:
        raise InvalidValueError(0, f"every {name}", 0, "above 0 for at least one")
    scaled = given / given.max()
    return np.asarray(scaled / scaled.sum())


def _numbers(name: str, values: ArrayLike, size: int | None) -> Floats:
    """With a `size`, a lone number that is not in a list stands for all."""
    given = np.asarray(values, dtype=np.float64)
    if given.ndim == 0:
        return np.full(size or 1, given)
    if given.size == 0 or size not in (None, len(given)):
        raise InvalidValueError(0, f"the number of values of {name}", len(given), str(size or "1 or more"))
    return given
