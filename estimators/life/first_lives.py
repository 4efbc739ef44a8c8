"""A Weibull that also learns from first lives: those of parts already running when watching began.

On a log one life long they hold nearly all the failures. The part's age at the start is unknown, so it is
integrated out: the part is the asset's original, or came from a renewal equally likely at any time since.
"""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from scipy.special import gammainc, gammaincc, gammaln, logsumexp

from estimators.arrays import Bools, Floats, Ints, sum_by
from estimators.life.fit import LifeFit, fit
from estimators.life.laws import Exponential, Law, Weibull
from estimators.life.likelihood import Likelihood
from estimators.life.lives import Lives
from estimators.life.newton import maximise
from estimators.life.sample import Sample
from estimators.life.weibull_bounds import WeibullBounds, weibull_bounds
from estimators.status import require

# Assets of unknown age are taken to share one of these, in Weibull scales, all equally likely.
_TRIAL_AGES = (1e-9, 0.25, 0.5, 1.0, 50.0)
_STEP = 1e-4
_STENCIL = _STEP * np.array([(0, 0), (1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (-1, -1)])
_TINY = 1e-300
_REFUTED = np.log(100)  # a log-likelihood lost with two parameters by chance once in 100


@dataclass(frozen=True)
class _FirstLives:
    """Ages are in the series' typical age; `asset_age` is NaN where unknown."""

    series: Ints
    time: Floats
    failed: Bools
    count: Floats
    asset_age: Floats

    def terms(self, series: Ints, point: Floats) -> Floats:
        """By central differences: the incomplete gamma function has no handy derivative by its shape."""
        rows = np.flatnonzero(np.isin(self.series, series))
        own = np.searchsorted(series, self.series[rows])
        here, a_up, a_down, b_up, b_down, both_up, both_down = (
            self._log_likelihood(rows, own, point + step[:, None]) for step in _STENCIL
        )
        aa, bb = a_up + a_down - 2 * here, b_up + b_down - 2 * here
        ab = (both_up + both_down - 2 * here - aa - bb) / 2
        slopes = np.stack([a_up - a_down, b_up - b_down]) / (2 * _STEP)
        return np.stack([here, *slopes, *np.stack([aa, ab, bb]) / _STEP**2])

    def _log_likelihood(self, rows: Ints, own: Ints, point: Floats) -> Floats:
        shape = np.exp(point[1])
        scale = np.exp(point[0] / shape)[own]
        time, failed, age = self.time[rows] / scale, self.failed[rows], self.asset_age[rows] / scale

        def summed(chosen: Bools, ages: Floats | float) -> Floats:
            terms = _log_chance(shape[own[chosen]], time[chosen], failed[chosen], ages)
            return sum_by(own[chosen], terms * self.count[rows[chosen]], len(shape))

        known = ~np.isnan(age)
        total = summed(known, age[known])
        if not known.all():
            total = total + logsumexp(
                [summed(~known, a) for a in _TRIAL_AGES], axis=0, b=1 / len(_TRIAL_AGES)
            )
        return np.asarray(total, dtype=np.float64)


def _log_chance(shape: Floats, time: Floats, failed: Bools, asset_age: Floats | float) -> Floats:
    """Of outliving `time`, or the density of its logarithm where `failed`. Ages are in Weibull scales."""
    asset_age = np.maximum(asset_age, _TRIAL_AGES[0])
    at_start, as_new, as_original = asset_age**shape, time**shape, (asset_age + time) ** shape
    mean_life = np.exp(gammaln(1 + 1 / shape))
    # The chance of a renewal since commissioning, over the mean use that a part could have had by then.
    renewed = -np.expm1(-at_start) / np.maximum(mean_life * gammainc(1 / shape, at_start), _TINY)
    original = np.exp(-as_original)
    chance = time * (
        shape * as_original / (asset_age + time) * original + renewed * (np.exp(-as_new) - original)
    )
    alive = ~failed
    ahead = gammaincc(1 / shape[alive], as_new[alive]) - gammaincc(1 / shape[alive], as_original[alive])
    chance[alive] = original[alive] + (renewed * mean_life)[alive] * ahead
    return np.asarray(np.log(chance))


@dataclass(frozen=True)
class _WithFirstLives(Likelihood):
    first: _FirstLives

    def terms(self, law: type[Law], series: Ints, point: Floats) -> Floats:
        return super().terms(law, series, point) + self.first.terms(series, point)


@dataclass(frozen=True)
class ShortLogFit:
    """By series. `wear_score` is the signed root of the likelihood ratio against a constant hazard.

    `agrees` is false where the lives seen whole refute the law, as when the spares are of a better make.
    """

    weibull: LifeFit[Weibull]
    bounds: WeibullBounds
    wear_score: Floats
    agrees: Bools


def fit_with_first_lives(lives: Lives, start_seen: Bools, asset_age: Floats) -> ShortLogFit:
    """A life whose start was not seen has no entry, and no interval for its failure.

    Its `time` is the use since watching began, and `asset_age` the asset's use before that, or NaN.
    """
    lives.check()
    require(start_seen | (lives.entry == 0), "entry", lives.entry, "0 in a first life")
    exact = start_seen | (lives.time_upper == lives.time)
    require(exact, "time_upper", lives.time_upper, "equal to time in a first life")
    watched = ~start_seen & (lives.time > 0)
    plain = Sample.of(lives.only(start_seen | watched))
    seen, own = plain.likelihood_of(lives.only(start_seen)), lives.only(watched)
    unit = plain.typical_age[own.series]
    first = _FirstLives(own.series, own.time / unit, own.failed, own.count, asset_age[watched] / unit)
    sample = replace(plain, likelihood=_WithFirstLives(**vars(seen), first=first))
    weibull = fit(Weibull, sample)
    # A constant hazard has no memory, so under it a first life is like any other.
    lead = 2 * (weibull.log_likelihood - fit(Exponential, plain).log_likelihood).clip(min=0)
    wear_score = np.sqrt(lead) * np.sign(weibull.law.shape - 1)
    return ShortLogFit(weibull, weibull_bounds(sample, weibull), wear_score, _agrees(seen, weibull))


def _agrees(seen: Likelihood, weibull: LifeFit[Weibull]) -> Bools:
    objective, point = partial(seen.terms, Weibull), weibull.ascent.point
    with np.errstate(all="ignore"):
        own_best = maximise(objective, point, weibull.ok, np.array(Weibull.reach)).terms[0]
        return np.asarray(own_best - objective(np.arange(len(own_best)), point)[0] < _REFUTED)
