"""How a type's failures divide among its members, learnt from how earlier divisions turned out."""

import numpy as np
from scipy.special import softmax, xlogy

from estimators.arrays import Floats, Ints, ratio
from estimators.forecast.panel import total

MEMORY = 2 ** (-1 / 24)


def shares_of(group: Ints, values: Floats) -> Floats:
    return ratio(values, total(group, values)[group], 0)


class Division:
    """Weighs candidates by the multinomial likelihood of the members that failed next."""

    def __init__(self, group: Ints, prior: Floats) -> None:
        self.group, self.prior = group, np.log(prior)
        types = int(group[-1]) + 1
        self.score = np.zeros((types, len(prior)))
        self.squares, self.poisson, self.scale = np.zeros((3, types))

    @property
    def weights(self) -> Floats:
        scatter = np.maximum((self.squares + 5) / (self.poisson + 5), 1)
        weights: Floats = softmax(self.prior + self.score / scatter[:, None], axis=1)
        return weights

    @property
    def dispersion(self) -> Floats:
        """Of a member's monthly count, beyond its type's."""
        return np.maximum(self.squares - self.poisson, 0) / (self.scale + 5)

    def learn(self, candidates: Floats, failures: Floats) -> None:
        """`candidates` is what each had expected, by member and candidate."""
        group, shares = self.group, shares_of(self.group, candidates)
        failures = failures * (shares > 0).all(axis=1)
        blend = (shares * self.weights[group]).sum(axis=1)
        expected = blend * total(group, failures)[group]
        self.score *= MEMORY
        self.score += total(group, np.asarray(xlogy(failures[:, None], shares), np.float64))
        self.squares = MEMORY * self.squares + total(group, (failures - expected) ** 2)
        self.poisson = MEMORY * self.poisson + total(group, expected * (1 - blend))
        self.scale = MEMORY * self.scale + total(group, expected**2 * (1 - blend))
