"""The chance of no failure over a stretch of use that begins at a random moment, from a life law."""

import numpy as np

from estimators.arrays import Floats
from estimators.life.laws import Law

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(256)


def failure_free_chance(law: Law, mission: float) -> Floats:
    """∫ P(u) du from `mission` on, over the mean life: the steady state of parts renewed at failure."""
    # Up to the first age P is 1 to nine digits, and past the last it is 0 to twelve.
    first = np.maximum(np.atleast_1d(law.quantile(1e-9)), max(mission, 1e-300))
    span = np.log(np.maximum(law.quantile(1 - 1e-12), first)) - np.log(first)
    age = np.exp(np.log(first) + span * (_NODES[:, None] + 1) / 2)
    area = first - mission + _WEIGHTS @ (law.survival(age) * age) * span / 2
    chance: Floats = np.clip(area / law.mean_life(), 0, 1)
    return chance
