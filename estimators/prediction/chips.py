"""A chip's rate (C1·πT + C2·πE)·πQ·πL, split into die, package, pins and functional blocks."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import nnls

from estimators.arrays import Floats
from estimators.given import non_negative, positive, shares_of
from estimators.status import InvalidValueError

# From here, rates known to 1% can leave the blocks' rates wrong by their whole size.
ILL_CONDITIONED = 100.0


@dataclass(frozen=True)
class Chip:
    """`pin` is the package's rate shared among its pins: NaN where their number is not given."""

    die: float
    package: float
    total: float
    pin: float

    def blocks(self, shares: ArrayLike) -> Floats:
        """The die's rate in proportion to its blocks' areas or element counts, as for a memory."""
        return self.die * shares_of("block share", shares)


def chip(
    c1: float, pi_t: float, c2: float, pi_e: float, pi_q: float = 1, pi_l: float = 1, pins: int | None = None
) -> Chip:
    for name, value in {"C1": c1, "πT": pi_t, "C2": c2, "πE": pi_e, "πQ": pi_q, "πL": pi_l}.items():
        non_negative(name, value)
    die, package = c1 * pi_t * pi_q * pi_l, c2 * pi_e * pi_q * pi_l
    non_negative("the chip's rate", die + package)
    pin = np.nan if pins is None else package / float(positive("pins", pins)[0])
    return Chip(die, package, die + package, pin)


@dataclass(frozen=True)
class Family:
    """`sensitivity` is the most that a block's rate moves, in %, when each die's rate is off by 1%."""

    rate: Floats
    sensitivity: Floats
    fitted: Floats
    condition: float
    ill_conditioned: bool
    held_at_zero: bool


def family_blocks(counts: ArrayLike, die_rates: ArrayLike) -> Family:
    """Solve counts[chip, block] · rate = die rate, by least squares of relative errors, none below 0."""
    dies = positive("die rate", die_rates)
    held = np.atleast_2d(np.asarray(counts, dtype=np.float64))
    non_negative("block count", held.ravel())
    positive("the number of blocks in a chip", held.sum(axis=1), len(dies))
    relative = held / dies[:, None]
    scale = positive("the count of a block over all chips", np.linalg.norm(relative, axis=0))
    system, ones = relative / scale, np.ones(len(dies))
    rank, blocks = int(np.linalg.matrix_rank(system)), held.shape[1]
    if rank < blocks:
        rule = f"at least the number of kinds of block, {blocks}"
        raise InvalidValueError(0, "the number of chips of independent make-up", rank, rule)
    inverse, condition = np.linalg.pinv(system), float(np.linalg.cond(system))
    free = inverse @ ones
    with np.errstate(divide="ignore"):
        sensitivity = np.abs(inverse).sum(axis=1) / np.abs(free)
    rate = nnls(system, ones)[0] / scale
    ill = bool(max(condition, sensitivity.max()) >= ILL_CONDITIONED)
    return Family(rate, sensitivity, held @ rate, condition, ill, bool((free < -1e-12).any()))
