"""Two-Weibull mixtures and the three-parameter Weibull, for one series that no single law fits.

A quick search of our own allows for late entry, intervals and counts. Where it shows promise on a small
sample, whose likelihood has several peaks, `reliability` searches too, and the higher likelihood wins.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import expit, logit

from estimators.arrays import Floats
from estimators.life.fit import fit
from estimators.life.laws import Weibull
from estimators.life.lives import Lives
from estimators.quiet import quietly

FEWEST_AGES = 15
FEWEST_IN_PART = 5
# A narrower part is a few near-equal ages, on which the likelihood grows without limit.
MOST_SHAPE = 40.0
CLEAR_BIC_GAIN = 6.0
MOST_LIBRARY_LIVES = 200
MIXTURE, THRESHOLD = "weibull_mixture", "weibull_3p"


@dataclass(frozen=True)
class RicherLaw:
    """`share` of lives follow (shape, scale) from `threshold` on; the rest (shape_2, scale_2), the longer."""

    distribution: str
    shape: float
    scale: float
    threshold: float = 0
    share: float = 1
    shape_2: float = 1
    scale_2: float = 1

    def log_likelihood(self, lives: Lives) -> float:
        parts = Weibull(np.array([[self.shape], [self.shape_2]]), np.array([[self.scale], [self.scale_2]]))
        log_shares = np.log([[self.share], [1 - self.share]])

        def log_survival(age: Floats) -> Floats:
            both = log_shares + parts.log_survival(np.maximum(age - self.threshold, 0))
            return np.asarray(np.logaddexp(both[0], both[1]))

        between = lives.time_upper > lives.time
        exact, late = lives.failed & ~between, lives.entry > 0
        terms = np.empty(len(exact))
        terms[exact] = np.logaddexp(*(log_shares + parts.log_density(lives.time[exact] - self.threshold)))
        terms[~exact] = log_survival(lives.time[~exact])
        terms[between] += np.log(-np.expm1(log_survival(lives.time_upper[between]) - terms[between]))
        terms[late] -= log_survival(lives.entry[late])
        total = float(lives.count @ terms)
        return total if np.isfinite(total) else -np.inf


def richer_law(lives: Lives, single_log_likelihood: float) -> tuple[RicherLaw, float] | None:
    """The better of the two with its log-likelihood, if its BIC is clearly below the best single law's."""
    lives.check()
    ages = lives.time_upper[lives.failed]
    if len(np.unique(ages)) < FEWEST_AGES or ages.min() <= 0:
        return None
    penalty = float(np.log(lives.count @ lives.failed))

    def gain(law: RicherLaw) -> float:
        extra = 3 if law.distribution == MIXTURE else 1
        gained = 2 * (law.log_likelihood(lives) - single_log_likelihood) - extra * penalty
        return gained if _plausible(law, lives) else -np.inf

    with quietly():
        best = max([*_mixtures(lives), *_thresholds(lives)], key=gain)
        if gain(best) > CLEAR_BIC_GAIN / 2:
            best = max([best, *_by_library(lives, best.distribution)], key=gain)
        return (best, best.log_likelihood(lives)) if gain(best) >= CLEAR_BIC_GAIN else None


def _plausible(law: RicherLaw, lives: Lives) -> bool:
    if law.distribution == THRESHOLD:
        # Below shape 1 the likelihood has no maximum.
        return law.shape >= 1 and law.threshold > 0
    parts = Weibull(np.array([law.shape, law.shape_2]), np.array([law.scale, law.scale_2]))
    age = (lives.time + lives.time_upper)[lives.failed, None] / 2
    first, second = parts.log_density(age).T
    in_first = float(lives.count[lives.failed] @ expit(logit(law.share) + first - second))
    smaller = min(in_first, float(lives.count @ lives.failed) - in_first)
    return smaller >= FEWEST_IN_PART and max(law.shape, law.shape_2) < 0.99 * MOST_SHAPE


def _mixture(share: float, first: tuple[float, float], second: tuple[float, float]) -> RicherLaw:
    """Each part is (shape, scale)."""
    if first[1] > second[1]:
        share, first, second = 1 - share, second, first
    return RicherLaw(MIXTURE, *first, 0, share, *second)


def _mixtures(lives: Lives) -> list[RicherLaw]:
    from scipy.optimize import minimize

    ages, weights = lives.time_upper[lives.failed], lives.count[lives.failed]
    quantiles = np.quantile(ages, [0.1, 0.3, 0.5, 0.6, 0.9], weights=weights, method="inverted_cdf")
    unit = float(quantiles[2])
    scaled = replace(
        lives, time=lives.time / unit, entry=lives.entry / unit, time_upper=lives.time_upper / unit
    )

    def law(point: Floats, unit: float) -> RicherLaw:
        shape, scale, shape_2, scale_2 = map(float, np.exp(point[1:]))
        return _mixture(float(expit(point[0])), (shape, scale * unit), (shape_2, scale_2 * unit))

    def loss(point: Floats) -> float:
        return min(-law(point, 1).log_likelihood(scaled) / float(weights.sum()), 1e6)

    early, low, _, high, late = np.log(quantiles / unit)
    starts = [(-1.4, 0.5, early, 1, high), (0.4, 0.7, low, 1, late)]
    bounds = [(-12, 12), *[(-2.5, np.log(MOST_SHAPE)), (-20, 20)] * 2]
    options = {"maxiter": 100, "ftol": 1e-12, "gtol": 1e-6}
    found = (minimize(loss, start, method="L-BFGS-B", bounds=bounds, options=options) for start in starts)  # type: ignore[call-overload]
    return [law(one.x, unit) for one in found]


def _thresholds(lives: Lives) -> list[RicherLaw]:
    """The profile likelihood on a grid that thickens toward the first failure."""
    grid = lives.time[lives.failed].min() * (1 - np.geomspace(1e-3, 0.9, 16))
    time, entry, upper = (
        np.maximum(age - grid[:, None], 0).ravel() for age in (lives.time, lives.entry, lives.time_upper)
    )
    series, (failed, count) = np.repeat(np.arange(len(grid)), len(lives.time)), (lives.failed, lives.count)
    shifted = Lives(
        len(grid), series, time, np.tile(failed, len(grid)), entry, np.tile(count, len(grid)), upper
    )
    profile = fit(Weibull, shifted)
    rows = np.column_stack([*profile.law.parameters().values(), grid])[profile.ok]
    return [RicherLaw(THRESHOLD, *map(float, row)) for row in rows]


def _by_library(lives: Lives, distribution: str) -> list[RicherLaw]:
    """It takes neither counts, late entry nor intervals."""
    plain = (lives.entry == 0) & (lives.time_upper == lives.time) & (lives.count % 1 == 0)
    if not plain.all() or lives.count.sum() > MOST_LIBRARY_LIVES:
        return []
    # Its tolerances are absolute, and suit ages of some hundreds.
    unit = float(lives.time[lives.failed].max()) / 1000
    failures, survivals = (
        np.sort(np.repeat(lives.time[rows], lives.count[rows].astype(np.int64))) / unit
        for rows in (lives.failed, ~lives.failed & (lives.time > 0))
    )
    from reliability.Fitters import Fit_Weibull_3P, Fit_Weibull_Mixture

    options = {"show_probability_plot": False, "print_results": False, "optimizer": "L-BFGS-B"}
    try:
        if distribution == THRESHOLD:
            one = Fit_Weibull_3P(failures, survivals, **options)
            return [RicherLaw(THRESHOLD, float(one.beta), float(one.alpha * unit), float(one.gamma * unit))]
        two = Fit_Weibull_Mixture(failures, survivals, **options)
    except Exception:  # It fails in many ways on awkward samples, and the first search then stands.
        return []
    parts = (float(two.beta_1), float(two.alpha_1 * unit)), (float(two.beta_2), float(two.alpha_2 * unit))
    return [_mixture(float(two.proportion_1), *parts)]
