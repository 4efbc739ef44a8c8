"""The spread of a forecast, learnt from the errors of earlier ones as their outcomes arrive."""

import numpy as np
from scipy.special import softmax

from estimators.arrays import Floats
from estimators.forecast.counts import log_chance
from estimators.forecast.panel import HORIZONS, MONTH

MEMORY = 2 ** (-1 / 48)  # of evidence, from one month to the next
# Coefficients of variation over 30 days: of shocks, which average out, and of drift, which builds up.
SHOCK, DRIFT = (
    grid.ravel()
    for grid in np.meshgrid(
        [0, 0.06, 0.12, 0.18, 0.26, 0.36, 0.5, 0.7, 1, 1.5], [0, 0.04, 0.09, 0.18, 0.3, 0.45]
    )
)
PRIOR = -2.5 * SHOCK - 6 * DRIFT + 1.0 * (SHOCK == 0) + 1.0 * (DRIFT == 0)
# Monthly forecasts of a longer horizon overlap. Each horizon (row) goes by its own outcomes first.
EVIDENCE = np.array([[1, 0.2, 0], [0.3, 1.2, 0.3], [0.15, 0.5, 2]]) * HORIZONS[0] / HORIZONS


def _added(days: Floats, lead: Floats) -> Floats:
    added: Floats = SHOCK[:, None] ** 2 * MONTH / days + DRIFT[:, None] ** 2 * np.sqrt(lead / MONTH)
    return added


class Spread:
    """A posterior over shock and drift for each series. Feed it the origins in order."""

    def __init__(self, edges: Floats, outcomes: Floats, prior_weight: float = 1) -> None:
        self.edges, self.outcomes, self.prior = edges, outcomes, prior_weight * PRIOR
        self.evidence = np.zeros((len(HORIZONS), outcomes.shape[1], len(PRIOR)))
        self.waiting: list[list[tuple[int, Floats, Floats]]] = [[] for _ in HORIZONS]

    def calibrated(self, origin: int, expected: Floats, doubt: Floats) -> Floats:
        """The dispersion by series and horizon, given the part of it that the candidates admit to."""
        self.evidence *= MEMORY
        for horizon, waiting in enumerate(self.waiting):
            while waiting and self.edges[waiting[0][0]] + HORIZONS[horizon] <= self.edges[origin]:
                then, mean, own = waiting.pop(0)
                made = mean > 0
                dispersion = own[made, None] + _added(HORIZONS, HORIZONS)[:, horizon]
                actual = self.outcomes[then, made, horizon, None]
                self.evidence[horizon, made] += log_chance(actual, mean[made, None], dispersion)
            waiting.append((origin, expected[:, horizon], doubt[:, horizon]))
        return doubt + self.added(HORIZONS, HORIZONS)

    def added(self, days: Floats, lead: Floats) -> Floats:
        """The dispersion to add for spans of `days` that end `lead` days ahead."""
        chance = softmax(self.prior + np.einsum("ho,osg->hsg", EVIDENCE, self.evidence), axis=-1)
        nearest = np.searchsorted([60, 180], lead)
        added: Floats = np.einsum("hsg,gh->sh", chance[nearest], _added(days, lead) ** 0.75) ** (4 / 3)
        return added
