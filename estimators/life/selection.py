"""Choosing among fitted laws, and what can be said of lives of which none has ended."""

from collections.abc import Sequence

import numpy as np

from estimators.arrays import Floats, Ints, sum_by
from estimators.flow.rate import mean_time_between_failures
from estimators.life.fit import LifeFit
from estimators.life.laws import Law, Weibull
from estimators.life.sample import Sample

# The normal law may give this share of lives a negative length and still be chosen.
_MOST_BELOW_ZERO = 0.01
# On a short log some long-tailed law often wins by chance, with a mean life far beyond the data.
_LONGER_LIFE = 1.05
_CLEAR_LEAD = 6
_MORE_LEAD_A_DOUBLING = 5


def select(
    fits: Sequence[LifeFit[Law]], shortest: Floats | float = np.nan, longest: Floats | float = np.nan
) -> Ints:
    """For each series, the position of the fit with the least AICc, or -1.

    A two-parameter law that promises a longer mean life than the Weibull must lead it clearly.
    With too few lives for any AICc it is the first that has estimates. Ties go to the earlier.
    A law is passed over if its mean life is outside the limits that other evidence sets, where not NaN.
    """
    mean_life = np.stack([fit.law.mean_life() for fit in fits])
    usable = np.stack([fit.ok & (fit.law.survival(0) >= 1 - _MOST_BELOW_ZERO) for fit in fits])
    usable &= ~((mean_life < shortest) | (mean_life > longest))
    score = np.where(usable, np.nan_to_num([fit.aicc for fit in fits], nan=1e300), np.inf)
    for base in (i for i, fit in enumerate(fits) if isinstance(fit.law, Weibull)):
        with np.errstate(all="ignore"):
            doublings = np.log2(mean_life / (_LONGER_LIFE * mean_life[base]))
            unproven = (doublings > 0) & (
                score > score[base] - _CLEAR_LEAD - _MORE_LEAD_A_DOUBLING * doublings
            )
        rival = np.array([len(fit.law.parameter_names()) > 1 for fit in fits])[:, None]
        score[rival & usable[base] & unproven] = np.inf
    return np.where(usable.any(axis=0), np.argmax(score <= score.min(axis=0) + 1e-6, axis=0), -1)


def mean_life_at_least(sample: Sample) -> Floats:
    """With no failures, the lower end of the exponential's two-sided 95% interval; otherwise NaN."""
    lives = sample.lives
    exposure = sum_by(lives.series, lives.count * (lives.time - lives.entry), lives.size)
    bound = mean_time_between_failures(np.zeros(lives.size, dtype=np.int64), exposure).lo
    return np.where(sample.failures == 0, bound, np.nan)
