"""Competing failure modes: a Weibull law for each, with the failures of the others as survivals."""

from dataclasses import dataclass

import numpy as np

from estimators.arrays import Floats, Ints, count_by, order_by, ratio, spread, sum_by
from estimators.life.fit import fit
from estimators.life.laws import Weibull
from estimators.life.lives import Lives
from estimators.normal import Z95
from estimators.status import Statuses

FEWEST_FAILURES = 3


@dataclass(frozen=True)
class ModeFits:
    """A row for each mode of each series. `share` is of all the series' failures."""

    series: Ints
    mode: Ints
    status: Statuses
    failures: Floats
    share: Floats
    shape: Floats
    shape_lo: Floats
    shape_hi: Floats
    scale: Floats
    b10: Floats
    log_likelihood: Floats


def fit_modes(lives: Lives, mode: Ints) -> ModeFits:
    """`mode` numbers each failure's mode from 0; a failure with -1 counts for none."""
    lives.check()
    named, modes = lives.failed & (mode >= 0), int(mode.max(initial=0)) + 1
    pairs, pair = np.unique(lives.series[named] * modes + mode[named], return_inverse=True)
    series, own_mode = np.divmod(pairs, modes)
    failures = sum_by(pair, lives.count[named], len(pairs))

    sizes = count_by(lives.series, lives.size)
    owner, rank = spread(np.where(failures >= FEWEST_FAILURES, sizes[series], 0))
    row = order_by(lives.series)[(np.cumsum(sizes) - sizes)[series[owner]] + rank]
    failed = named[row] & (mode[row] == own_mode[owner])
    # Another mode's failure inside an interval ends the watch at about its middle.
    time = np.where(lives.failed[row] & ~failed, (lives.time + lives.time_upper)[row] / 2, lives.time[row])
    upper = np.where(failed, lives.time_upper[row], time)
    one = fit(Weibull, Lives(len(pairs), owner, time, failed, lives.entry[row], lives.count[row], upper))

    shape, scale = one.law.parameters().values()
    with np.errstate(all="ignore"):
        factor = np.exp(Z95 * np.sqrt(one.covariance[:, 0, 0]))
    share = ratio(failures, sum_by(lives.series, lives.count * lives.failed, lives.size)[series])
    estimates = shape, shape / factor, shape * factor, scale, one.law.quantile(0.1), one.log_likelihood
    return ModeFits(series, own_mode, one.status, failures, share, *estimates)
