"""A rate that changes smoothly. Steps fit it badly, so they may miss it or put it on the wrong axis."""

import numpy as np

from estimators.arrays import Bools, Floats, ratio
from estimators.periods.cells import Cells, fit_levels

_ITERATIONS = 4
# In e-folds of the rate per standard deviation of the failures' places.
_PROBE, _LONGEST_STEP = 0.05, 1.0


def age_scales(edges: Floats) -> list[Floats]:
    """The bins' places on the scales of a log-linear rate and of a power law."""
    middle = ratio(edges[:, 1:] + edges[:, :-1], 2 * edges[:, -1:], 0)
    return [middle, np.log(np.maximum(middle, 1e-9))]


def own_trend(cells: Cells, place: Floats) -> Floats:
    """The normal score of a trend along `place`, comparing each member only with itself."""
    place = place[cells.series]
    share = ratio(cells.exposure, cells.exposure.sum(axis=1, keepdims=True), 0)
    place -= np.einsum("mb,mb->m", share, place)[:, None]
    variance = cells.total(cells.counts * np.einsum("mb,mb,mb->m", share, place, place))
    score = cells.total(np.einsum("mb,mb->m", cells.failures, place))
    return ratio(score, np.sqrt(variance) * (variance > 1e-9), 0)


def smooth_gain(cells: Cells, places: list[Floats], chosen: Bools) -> Floats:
    """Twice the log-likelihood ratio of the best exp(slope × place) to a flat rate; 0 if not chosen."""
    gain = np.zeros(cells.size)
    if chosen.any():
        cells = cells.only(chosen)
        gain[chosen] = np.max([_gain(cells, place[chosen]) for place in places], axis=0)
    return gain


def _gain(cells: Cells, place: Floats) -> Floats:
    observed = cells.total(cells.failures)
    failures = observed.sum(axis=1, keepdims=True)
    share = ratio(observed, failures, 0)
    place = place - (share * place).sum(axis=1, keepdims=True)
    place = ratio(place, np.sqrt((share * place**2).sum(axis=1, keepdims=True)), 0)
    exposure = cells.in_blocks(cells.exposure)

    def fit(slope: Floats) -> Floats:
        # The places are centred on the failures, so the slope acts through the exposure alone.
        rate = np.exp(np.clip(slope[:, None] * place, -50, 50))
        return fit_levels(cells, (exposure @ rate.ravel())[:, None], failures)[2]

    slope = np.zeros(cells.size)
    base = here = best = fit(slope)
    for _ in range(_ITERATIONS):
        below, above = fit(slope - _PROBE), fit(slope + _PROBE)
        bend = np.maximum(2 * here - below - above, 1e-9)
        slope = slope + np.clip(_PROBE * (above - below) / (2 * bend), -_LONGEST_STEP, _LONGEST_STEP)
        here = fit(slope)
        best = np.maximum(best, here)
    return np.asarray(2 * (best - base))
