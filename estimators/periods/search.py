"""The best places for steps in a Poisson rate, by dynamic programming, and intervals on them."""

import numpy as np

from estimators.arrays import Floats, Ints
from estimators.periods.cells import at

MOST_SEGMENTS = 5
FEWEST_FAILURES = 3
# 95% point of twice the log-likelihood ratio for the place of a change (Siegmund, 1988).
_PLACE_CUTOFF = 7.35
_CELLS_AT_ONCE = 100_000


def best_cuts(failures: Floats, exposure: Floats) -> list[Ints]:
    """From running sums at the edges: the edges of the best 2, 3, … segments, with both ends."""
    rows = max(_CELLS_AT_ONCE // failures.shape[1] ** 2, 1)
    parts = [
        _best_cuts(failures[i : i + rows], exposure[i : i + rows]) for i in range(0, len(failures), rows)
    ]
    return [np.concatenate(cuts) for cuts in zip(*parts, strict=True)]


def _best_cuts(failures: Floats, exposure: Floats) -> list[Ints]:
    size, edges = failures.shape
    # A segment ends at its row's edge and starts at its column's, so only the lower triangle can hold one.
    end, start = np.tril_indices(edges, -1)
    failed, exposed = (sums.take(end, axis=1) - sums.take(start, axis=1) for sums in (failures, exposure))
    fit = np.full((size, edges, edges), -np.inf)
    fit[:, end, start] = _fit(failed, exposed, failures[:, -1:], exposure[:, -1:])
    best, choices, found = fit[:, :, 0], [], []
    for _ in range(MOST_SEGMENTS - 1):
        options = fit + best[:, None]
        choices.append(options.argmax(axis=2))
        best = np.take_along_axis(options, choices[-1][:, :, None], axis=2)[:, :, 0]
        cuts = [np.full(size, edges - 1)]
        for choice in reversed(choices):
            cuts.append(choice[np.arange(size), cuts[-1]])
        path = np.column_stack([np.zeros(size, np.int64), *reversed(cuts)])
        found.append(np.where(np.isfinite(best[:, -1:]), path, (np.arange(len(cuts) + 1) > 0) * (edges - 1)))
    return found


def _fit(failures: Floats, exposure: Floats, all_failures: Floats, all_exposure: Floats) -> Floats:
    """N log(N / expected). A segment must hold, or be expected to hold, a few failures."""
    expected = exposure * (all_failures / np.maximum(all_exposure, 1e-300))
    allowed = (expected > 1e-9) & (np.maximum(failures, expected) >= FEWEST_FAILURES - 1e-9)
    fit = failures * np.log(np.maximum(failures, 1e-12) / np.maximum(expected, 1e-9))
    # Rounded, so that the unit's last digits never break a tie.
    return np.where(allowed, fit.round(7), -np.inf)


def cut_intervals(failures: Floats, exposure: Floats, cuts: Ints, dispersion: Floats) -> tuple[Ints, Ints]:
    """The nearest rejected edge on each side of every cut, its neighbours held still."""
    lo, hi = cuts.copy(), cuts.copy()
    edge = np.arange(failures.shape[1])
    whole = failures[:, -1:], exposure[:, -1:]
    for k in range(1, cuts.shape[1] - 1):
        left, right = cuts[:, [k - 1]], cuts[:, [k + 1]]
        fit = _fit(failures - at(failures, left), exposure - at(exposure, left), *whole)
        fit += _fit(at(failures, right) - failures, at(exposure, right) - exposure, *whole)
        least = at(fit, cuts[:, [k]]) - _PLACE_CUTOFF / 2 * dispersion[:, None]
        kept = (np.isfinite(fit) & (fit >= least)) | (edge == cuts[:, [k]])
        lo[:, k] = np.maximum(kept.argmax(axis=1) - 1, left[:, 0])
        hi[:, k] = np.minimum(len(edge) - kept[:, ::-1].argmax(axis=1), right[:, 0])
    return lo, hi
