"""Marginal allocation: the next spare is always the one that gains most for its price."""

from typing import Literal

import numpy as np

from estimators.arrays import Floats, Ints, count_by, cummax_within, order_by
from estimators.spares.sufficiency import Curves

Measure = Literal["p_no_shortage", "availability", "mean_delay_days"]
# A budget is not spent on a spare that gains less than this.
_NO_GAIN = 1e-4


def cheapest_for_target(curves: Curves, price: Floats, measure: Measure, target: float) -> Ints:
    """Stocks at which the whole kit's chance or availability reaches `target`, or its delay falls to it."""
    loss = _loss(curves, measure)
    allowed = target if measure == "mean_delay_days" else -np.log(target)
    rows = _best_first(curves, loss, price, 0)
    gain = loss[rows - 1] - loss[rows]
    # Summed from the far end, the loss that is left keeps its digits.
    left = np.append(np.cumsum(gain[::-1])[::-1], 0)
    taken = int(np.argmax(left <= allowed))
    stock = count_by(curves.part[rows[:taken]], len(price))
    # The last spare may overshoot, and so make cheaper ones needless.
    slack, first = allowed - left[taken], np.flatnonzero(curves.stock == 0)
    while True:
        cost_of_dropping = np.where(stock > 0, loss[first + stock - 1] - loss[first + stock], np.inf)
        if not (needless := cost_of_dropping <= slack).any():
            return stock
        dearest = np.argmax(np.where(needless, price, -1))
        stock[dearest] -= 1
        slack -= cost_of_dropping[dearest]


def best_for_budget(curves: Curves, price: Floats, measure: Measure, budget: float) -> Ints:
    """Where the next spare is too dear, what is left goes on cheaper ones."""
    wanted = curves.part[_best_first(curves, _loss(curves, measure), price, _NO_GAIN)]
    stock, left = np.zeros(len(price), dtype=np.int64), budget * (1 + 1e-12)
    while len(wanted := wanted[price[wanted] <= left]):
        taken = np.searchsorted(np.cumsum(price[wanted]), left, side="right")
        stock += count_by(wanted[:taken], len(price))
        left -= price[wanted[:taken]].sum()
        wanted = wanted[taken:]
    return stock


def _loss(curves: Curves, measure: Measure) -> Floats:
    """The measure in a form that adds up over parts."""
    if measure == "mean_delay_days":
        return curves.waiting / (float(curves.per_day.sum()) or 1.0)
    chance = curves.p_no_shortage if measure == "p_no_shortage" else curves.availability
    return -np.log(np.maximum(chance, 1e-12))


def _best_first(curves: Curves, loss: Floats, price: Floats, least_gain: float) -> Ints:
    """The rows that each add one spare, in order of merit."""
    rows = np.flatnonzero(curves.stock > 0)
    part = curves.part[rows]
    # A spare is worth at least as much as any later one that it opens the way to.
    gain = cummax_within(part[::-1], (loss[rows - 1] - loss[rows])[::-1])[::-1]
    order = order_by(-gain / np.maximum(price[part], 1e-12), rows)
    return rows[order[gain[order] > least_gain]]
