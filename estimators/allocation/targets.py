"""Blocks in series: their rates add up, and so do their −ln P, which may stand for rates throughout."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq

from estimators.arrays import Floats
from estimators.given import non_negative, positive, shares_of
from estimators.status import InvalidValueError, require


def by_weight(target: float, weights: ArrayLike) -> Floats:
    """λᵢ = Λ·wᵢ/Σw, for weights that are equal, part counts, or present rates."""
    return positive("target", target) * shares_of("weight", positive("weight", weights))


@dataclass(frozen=True)
class Improvement:
    """By block; `marginal_cost` is the price of the last unit of rate removed."""

    rate: Floats
    cost: Floats
    marginal_cost: float


@dataclass(frozen=True)
class CostCurves:
    """Lowering a block's rate from λ₀ to λ costs c·[(λ₀/λ)^a − 1], and `best` is as low as it can go."""

    present: Floats
    cost: Floats
    exponent: Floats
    best: Floats

    def at_price(self, log_price: float) -> Improvement:
        """Each block improved until one more unit of rate removed would cost e^log_price."""
        first = np.log(self.cost * self.exponent) - np.log(self.present)
        with np.errstate(divide="ignore", over="ignore"):
            gain = np.clip((log_price - first) / (self.exponent + 1), 0, np.log(self.present / self.best))
            spent = self.cost * np.expm1(self.exponent * gain)
            return Improvement(self.present * np.exp(-gain), spent, float(np.exp(log_price)))


def cost_curves(
    present: ArrayLike, cost: ArrayLike, exponent: ArrayLike = 1.0, best: ArrayLike = 0.0
) -> CostCurves:
    rate = positive("present rate", present)
    floor = non_negative("best rate", best, len(rate))
    require(floor <= rate, "best rate", floor, "at most the present rate")
    return CostCurves(
        rate, positive("cost", cost, len(rate)), positive("exponent", exponent, len(rate)), floor
    )


def least_cost(curves: CostCurves, target: float) -> Improvement:
    """The problem is convex: at its least, all blocks still being improved have one marginal cost."""
    positive("target", target)
    if curves.present.sum() <= target:
        return Improvement(curves.present, np.zeros(len(curves.present)), 0.0)

    def excess(log_price: float) -> float:
        return float(curves.at_price(log_price).rate.sum() / target - 1)

    if excess(700) > 1e-12:
        reach = f"{excess(700) + 1:.6g} times what the target allows, even with every block at its best"
        raise InvalidValueError(0, "the system's failure rate", reach, "within the target")
    return curves.at_price(brentq(lambda price: excess(price) - 1e-12, -1500, 700, xtol=1e-13, maxiter=500))


def best_target(curves: CostCurves, loss_per_rate: float) -> Improvement:
    """The least of improvement + losses; `loss_per_rate` is a failure's cost × the use that counts."""
    return curves.at_price(float(np.log(positive("loss", loss_per_rate)[0])))
