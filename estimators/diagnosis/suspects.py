"""Which part has failed, given that exactly one has, and the order in which to check them one by one."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from estimators.arrays import Floats, Ints, ratio
from estimators.given import non_negative, positive, probabilities, shares_of
from estimators.life.laws import Law
from estimators.status import require


def suspicion(failure_probability: ArrayLike) -> Floats:
    """In proportion to F/(1 − F). A part that has certainly failed is the one."""
    failed = probabilities("failure probability", failure_probability)
    certain = failed == 1
    require(~certain | (np.cumsum(certain) == 1), "failure probability", failed, "1 for one part at most")
    return certain * 1.0 if certain.any() else shares_of("failure probability", failed / (1 - failed))


def odds_at_ages(laws: Sequence[Law], ages: ArrayLike, since: float | None = None) -> Floats:
    """F/(1 − F) over the last `since` of use, at whose start all was sound.

    Without `since` the asset has only just stopped, and the odds are in proportion to the hazards.
    """
    age = non_negative("age", ages, len(laws))
    now = np.array([float(law.log_survival(at)) for law, at in zip(laws, age, strict=True)])
    with np.errstate(all="ignore"):
        if since is None:
            # A part fitted this instant has the hazard of its very first moments.
            age = np.maximum(age, [1e-9 * abs(float(law.quantile(0.5))) for law in laws])
            odds = np.exp([float(law.log_density(at)) for law, at in zip(laws, age, strict=True)] - now)
        else:
            then = np.maximum(age - positive("since", since), 0)
            odds = np.expm1([float(law.log_survival(at)) for law, at in zip(laws, then, strict=True)] - now)
    require(np.isfinite(odds), "age", age, "one that the part's life law lets it reach")
    return np.asarray(np.maximum(odds, 0))


def tempered(by_law: float, by_mean_rate: float, failures: int) -> float:
    """Odds that leave a weight of 1/(n + 1) for a way of failing that none of a law's n failures showed."""
    return (failures * by_law + by_mean_rate) / (failures + 1)


@dataclass(frozen=True)
class CheckOrder:
    """`found` and `elapsed` run in that order. The mean times include checking the last suspect."""

    order: Ints
    found: Floats
    elapsed: Floats
    mean_time: float
    mean_time_as_listed: float


def check_order(chance: ArrayLike, test_time: ArrayLike) -> CheckOrder:
    """Rising test time / probability, which has the least mean time of all orders."""
    share = shares_of("probability", chance)
    time = positive("test time", test_time, len(share))
    order = np.argsort(ratio(time, share, np.inf), kind="stable")
    elapsed = np.cumsum(time[order])
    mean, as_listed = float(share[order] @ elapsed), float(share @ np.cumsum(time))
    return CheckOrder(order, np.minimum(np.cumsum(share[order]), 1), elapsed, mean, as_listed)
