"""The three measures of sufficiency, for every part at every stock, under each replenishment rule."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from estimators.arrays import Floats, Ints, cumsum_within, ratio, spread, sum_by
from estimators.spares.demand import Demand


@dataclass(frozen=True)
class Sufficiency:
    p_no_shortage: Floats
    availability: Floats  # the share of time in which no demand is waiting
    mean_delay_days: Floats  # over all demands, those met at once included


@dataclass(frozen=True)
class Curves:
    """A row for each part and each stock from 0 to one that never runs short; `per_day` is by part."""

    part: Ints
    stock: Ints
    p_no_shortage: Floats
    availability: Floats
    waiting: Floats  # the mean number of demands waiting
    per_day: Floats

    def at(self, stock: ArrayLike) -> Sufficiency:
        parts = np.arange(len(self.per_day))
        first, end = np.searchsorted(self.part, parts), np.searchsorted(self.part, parts, side="right")
        row = np.minimum(first + np.asarray(stock), end - 1).astype(np.int64)
        # Little's law.
        delay = ratio(self.waiting[row], self.per_day, 0)
        return Sufficiency(self.p_no_shortage[row], self.availability[row], delay)

    def stock_for(self, service_level: float) -> Ints:
        """The least stock whose chance of no shortage reaches the level."""
        return sum_by(self.part, self.p_no_shortage < service_level, len(self.per_day)).astype(np.int64)


def by_level(demand: Demand, lead_days: ArrayLike, batch: int = 1) -> Curves:
    """When spares on hand and on order fall `batch` below the stock, that many are ordered."""
    grid = _Grid(demand, lead_days, batch)
    short = grid.above(grid.chances(demand, grid.days))
    # The spares on hand and on order are equally often at each of the batch's levels.
    short, waiting = (grid.mean_of_last(values, batch) for values in (short, grid.onward(short)))
    return grid.curves(short, short, waiting)


def by_repair(demand: Demand, repair_days: ArrayLike) -> Curves:
    """Each removed part returns mended. By Palm's theorem only the mean time of that counts."""
    return by_level(demand, repair_days)


def periodic(demand: Demand, period_days: float, lead_days: ArrayLike = 0) -> Curves:
    """Every period, what was used is ordered. The chance is that no demand waits at a period's end."""
    grid = _Grid(demand, np.asarray(lead_days) + period_days)
    short = grid.share_short(demand, grid.days, period_days)
    return grid.curves(grid.above(grid.chances(demand, grid.days)), short, grid.onward(short))


def periodic_with_emergency(
    demand: Demand, period_days: float, emergency_days: float, lead_days: ArrayLike = 0
) -> Curves:
    """As `periodic`, but a spare is rushed to any demand that would wait over `emergency_days`."""
    grid = _Grid(demand, np.asarray(lead_days) + period_days)
    rush = np.minimum(emergency_days, grid.days)
    short = grid.share_short(demand, grid.days, period_days)
    # Demands older than the rush have been met, so nothing waits where none has come since.
    met = grid.share_short(demand, grid.days - rush, period_days)
    quiet, calmer = demand.after_quiet(rush)
    all_met = quiet[grid.part] * grid.share_short(calmer, grid.days - rush, period_days)
    return grid.curves(grid.above(grid.chances(demand, grid.days)), short - all_met, grid.onward(short - met))


class _Grid:
    def __init__(self, demand: Demand, days: ArrayLike, extra: int = 1) -> None:
        self.demand = demand
        self.days: Floats = np.zeros_like(demand.per_day) + np.asarray(days, dtype=np.float64)
        self.part, self.count = spread(demand.most(self.days) + extra)

    def chances(self, demand: Demand, days: Floats) -> Floats:
        return demand.chances(days, self.part, self.count)

    def onward(self, values: Floats) -> Floats:
        """The sum over this count and all greater ones."""
        return cumsum_within(self.part[::-1], values[::-1])[::-1]

    def above(self, values: Floats) -> Floats:
        return self.onward(values) - values

    def mean_of_last(self, values: Floats, batch: int) -> Floats:
        total, size = self.onward(values), np.minimum(batch, self.count + 1)
        mean: Floats = (total[np.arange(len(values)) - size + 1] - total + values) / size
        return mean

    def share_short(self, demand: Demand, end: Floats, period: float) -> Floats:
        """The mean of P(N(t) > stock) over the period before `end`: n demands cut a span into n + 1 gaps."""

        def integral(days: Floats) -> Floats:
            gaps = self.chances(demand, days) / (self.count + 1)
            return days[self.part] * self.onward(self.above(gaps))

        return (integral(end) - integral((end - period).clip(min=0))) / period

    def curves(self, p_short: Floats, time_short: Floats, waiting: Floats) -> Curves:
        enough, available = ((1 - share).clip(0, 1) for share in (p_short, time_short))
        return Curves(self.part, self.count, enough, available, waiting.clip(min=0), self.demand.per_day)
