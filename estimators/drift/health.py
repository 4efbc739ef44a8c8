"""The health index: 1 − (Σ u⁴)^¼, with u the share of its tolerance that each parameter has used.

A mean would let sound parameters hide a failing one. This index is never above the worst margin.
"""

from dataclasses import dataclass

import numpy as np

from estimators.arrays import Floats, Ints, ratio, sum_by

POWER = 4


@dataclass(frozen=True)
class Health:
    index: Floats
    gradient: Floats
    left: Floats


def health(asset: Ints, used: Floats, pace: Floats, since: Floats) -> Health:
    """A row for each parameter: its share used, that share's growth by age, and the age since it was read."""
    used = used.clip(min=0)
    worn = _norm(asset, used)
    present = (used + pace * since).clip(min=0)
    worn_now = _norm(asset, present)
    growth = sum_by(asset, ratio(present, worn_now[asset], 1) ** (POWER - 1) * pace, 0)
    left = np.where((worn >= 1) | (worn_now >= 1), 0, ratio(1 - worn_now, growth))
    return Health((1 - worn).clip(min=0), -growth, left)


def _norm(asset: Ints, used: Floats) -> Floats:
    return np.asarray(sum_by(asset, used**POWER, 0) ** (1 / POWER))
