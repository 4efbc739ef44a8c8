"""MTTF = ∫P(t)dt, over as many decades of time as P(t) needs."""

from collections.abc import Callable

import numpy as np

from estimators.arrays import Floats

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(8)
_TOLERANCE = 1e-8


def mean_life(survival: Callable[[Floats], Floats], typical: float) -> float:
    """Adaptive Gauss-Legendre in the logarithm of time; `typical` is right to within 15 powers of ten."""
    edges = np.log(typical) + np.arange(-48.0, 49, 2)
    times = np.exp(edges)
    heights = survival(times)
    # P(t) never rises, so its ends bound each panel's area. Flat and empty panels need no more.
    widths = np.diff(times)
    rough = -np.diff(heights) * widths > _TOLERANCE * 1e-2 * (heights * times).max()
    total = heights[0] * times[0] + ((heights[1:] + heights[:-1]) / 2 * widths)[~rough].sum()

    def areas(starts: Floats, width: float) -> Floats:
        at = np.exp(starts[:, None] + width * (_NODES + 1) / 2)
        return np.asarray(survival(at.ravel()).reshape(at.shape) * at @ _WEIGHTS * width / 2)

    starts, width = edges[:-1][rough], 2.0
    coarse = areas(starts, width) if len(starts) else starts
    while len(starts):
        width /= 2
        halves = np.stack([starts, starts + width])
        fine = areas(halves.ravel(), width).reshape(halves.shape)
        ends = survival(np.exp(np.append(starts, starts + 2 * width))).reshape(halves.shape)
        # A sharp fall can hide between a panel's edge and its first node, so large falls are split anyway.
        steep = ends[0] - ends[1] > 0.5 * heights[0]
        unsure = abs(fine.sum(axis=0) - coarse) > _TOLERANCE * (total + fine.sum())
        again = (steep | unsure) & (width > 1e-7)
        total += fine[:, ~again].sum()
        starts, coarse = halves[:, again].ravel(), fine[:, again].ravel()
    return float(total)
