"""The chance of no failure over a stretch of use that begins at a random moment."""

import numpy as np

from estimators.arrays import Floats, max_by, ratio, sum_by
from estimators.flow.histories import Histories


def failure_free_share(histories: Histories, mission: float) -> Floats:
    """The share of all watched stretches of length `mission` that hold no failure; assumes no law."""
    last = np.maximum(max_by(histories.member, histories.age, len(histories.series)), histories.entry)
    free = sum_by(histories.failure_series, np.maximum(histories.gaps - mission, 0), histories.size)
    free += sum_by(histories.series, np.maximum(histories.exit - last - mission, 0), histories.size)
    watched = sum_by(
        histories.series, np.maximum(histories.exit - histories.entry - mission, 0), histories.size
    )
    return ratio(free, watched)
