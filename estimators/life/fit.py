"""Maximum-likelihood fits of a life law to every series at once."""

from dataclasses import dataclass
from typing import Generic, TypeVar

import numpy as np

from estimators.arrays import Bools, Floats, Ints, sum_by
from estimators.life.laws import Law
from estimators.life.lives import Lives
from estimators.life.newton import Ascent, maximise, with_b_fixed
from estimators.life.sample import Sample
from estimators.status import Status, Statuses, statuses

L_co = TypeVar("L_co", bound=Law, covariant=True)
L = TypeVar("L", bound=Law)


@dataclass(frozen=True)
class LifeFit(Generic[L_co]):
    """By series, with NaN unless the status is ok.

    `covariance` (series, parameter, parameter) is that of `law.unbounded()`: the logarithms of the
    parameters, but for those that may be negative. `ascent` is in the law's working coordinates.
    """

    law: L_co
    status: Statuses
    log_likelihood: Floats
    aicc: Floats
    covariance: Floats
    ascent: Ascent

    @property
    def ok(self) -> Bools:
        return np.asarray(self.status == Status.OK.value)

    def standard_errors(self) -> dict[str, Floats]:
        """Of the parameters themselves, by the delta method."""
        return {
            name: np.sqrt(self.covariance[:, index, index]) * (1 if name in self.law.signed else value)
            for index, (name, value) in enumerate(self.law.parameters().items())
        }


def fit(law: type[L], lives: Lives | Sample) -> LifeFit[L]:
    """To fit several laws to the same lives, pass one `Sample.of(lives)`."""
    sample = lives if isinstance(lives, Sample) else Sample.of(lives)
    with np.errstate(all="ignore"):
        return _fit(law, sample)


def _fit(law: type[L], sample: Sample) -> LifeFit[L]:
    free = len(law.parameter_names())
    degenerate = (sample.failures > 0) & (sample.one_age if free == 2 else _never_seen_alive(sample.lives))
    too_few = ~degenerate & (sample.failures < free - 1e-9)

    def objective(series: Ints, point: Floats) -> Floats:
        terms = sample.likelihood.terms(law, series, point)
        return terms if free == 2 else with_b_fixed(terms)

    start = np.stack(law.start(sample.spread, sample.failed_share))
    wanted, reach = ~too_few & ~degenerate, np.array(law.reach)
    ascent = maximise(objective, start, wanted, reach)
    late = wanted & (sample.likelihood.entries.sizes > 0)
    for point in law.late_entry_starts:
        ascent = ascent.or_higher(maximise(objective, np.full(start.T.shape, point, float).T, late, reach))
    covariance = _covariance(law, ascent, sample.typical_age)
    overflowed = ascent.converged & ~np.isfinite(covariance).all(axis=(1, 2))
    no_finite = degenerate | ascent.unbounded | overflowed
    status = statuses(too_few=too_few, no_finite=no_finite, converged=ascent.converged)

    blank = np.where(ascent.converged & ~overflowed, 0, np.nan)
    log_likelihood = ascent.terms[0] + sample.offset + blank
    spare = np.where(sample.count > free + 1, sample.count - free - 1, np.nan)
    aicc = 2 * free - 2 * log_likelihood + 2 * free * (free + 1) / spare
    fitted = law.at(ascent.point[0] + blank, ascent.point[1] + blank, sample.typical_age)
    return LifeFit(fitted, status, log_likelihood, aicc, covariance + blank[:, None, None], ascent)


def _never_seen_alive(lives: Lives) -> Bools:
    return np.asarray(sum_by(lives.series, lives.time > lives.entry, lives.size) == 0)


def _covariance(law: type[Law], ascent: Ascent, typical_age: Floats) -> Floats:
    """The inverse of the observed information, carried from the working coordinates to the law's."""
    aa, ab, bb = ascent.terms[3:]
    inverse = np.moveaxis(np.array([[-bb, ab], [ab, -aa]]) / (aa * bb - ab * ab), -1, 0)

    def moved(by: Floats) -> Floats:
        a, b = ascent.point + by[:, None]
        return law.at(a, b, typical_age).unbounded()

    step = 1e-4
    jacobian = np.stack([moved(by) - moved(-by) for by in step * np.eye(2)], axis=-1) / (2 * step)
    return np.asarray(jacobian @ inverse @ np.swapaxes(jacobian, 1, 2))
