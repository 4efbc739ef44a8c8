"""What forecasts are made from: assets by periods, and the part of that known at an origin."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from estimators.arrays import Bools, Floats, Ints

HORIZONS = np.array([30.0, 90.0, 365.0])
YEAR = 365.25
MONTH = YEAR / 12


@dataclass(frozen=True)
class PartLives:
    """Lives in order of their start. A slot is one component of one asset; times are days."""

    slot_asset: Ints
    slot_component: Ints
    slot: Ints
    began: Floats
    ended: Floats  # inf for a life that goes on
    use_before: Floats  # the asset's use in the panel when it began
    length: Floats
    failed: Bools


@dataclass(frozen=True)
class Panel:
    """Period m is (edges[m], edges[m + 1]], in days, and every edge is an origin; the last is the present.

    Assets and components are in order of type, and each type has at least one of each.
    """

    edges: Floats
    asset_type: Ints
    failures: Floats  # asset, period
    duty: Floats  # asset, period: use for each day watched
    watched_from: Floats  # asset, origin: as it was believed then; inf for an asset not yet heard of
    watched_to: Floats  # asset, origin: likewise; inf for one still in service
    retires: Floats  # asset; inf where no date is set
    age: Floats  # asset: its use before it was watched
    age_known: Bools
    outcomes: Floats  # origin, type, horizon: the failures that followed
    component_type: Ints
    component_failures: Floats  # component, period
    lives: PartLives
    seen_until: Floats | float = np.inf  # asset: where its log breaks off, though it stays in service

    @property
    def types(self) -> int:
        return int(self.asset_type[-1]) + 1


def total(group: Ints, values: Floats) -> Floats:
    """Sums over the rows of each group. Groups are sorted, and none is empty."""
    return np.add.reduceat(values, np.searchsorted(group, np.arange(group[-1] + 1)), axis=0)


def dot(rows: Floats, weights: Floats) -> Floats:
    # Unlike a BLAS product, a row's digits do not depend on the rows around it.
    product: Floats = np.einsum("ij,j->i" if weights.ndim == 1 else "ij,ij->i", rows, weights)
    return product


@dataclass(frozen=True)
class Past:
    """All that a candidate may see: the periods before one origin."""

    edges: Floats
    asset_type: Ints
    failures: Floats
    days: Floats
    use: Floats
    log_age: Floats  # in the middle of each period
    age: Floats  # at the origin
    days_left: Floats  # in service after the origin; 0 for an asset that is not

    @cached_property
    def all_failures(self) -> Floats:
        return np.asarray(self.failures.sum(axis=1))

    @cached_property
    def all_days(self) -> Floats:
        return np.asarray(self.days.sum(axis=1))

    @cached_property
    def all_use(self) -> Floats:
        return np.asarray(self.use.sum(axis=1))

    @cached_property
    def days_ago(self) -> Floats:
        ago: Floats = self.edges[-1] - (self.edges[1:] + self.edges[:-1]) / 2
        return ago

    def fading(self, half_life_months: float) -> Floats:
        return np.exp2(-self.days_ago / (half_life_months * MONTH))


class Hindsight:
    """Gives the past at successive origins, redoing only the assets whose window was revised."""

    def __init__(self, panel: Panel) -> None:
        self.panel = panel
        self.seen_until = np.broadcast_to(panel.seen_until, len(panel.asset_type))
        self.window = np.full((2, len(panel.asset_type)), np.inf)
        self.failures, self.days, self.use, self.log_age, self.age = np.zeros((5, *panel.failures.shape))

    def at(self, origin: int) -> Past:
        panel = self.panel
        window = np.stack([panel.watched_from[:, origin], panel.watched_to[:, origin]])
        revised = np.flatnonzero((window != self.window).any(axis=0))
        self.window = window
        if len(revised):
            self._redo(revised)
        serving = np.isfinite(window[0]) & np.isinf(window[1])
        # An earlier forecast is judged by its outcome, so it may cover only days that were seen.
        leaves = panel.retires if origin == len(panel.edges) - 1 else np.fmin(panel.retires, self.seen_until)
        return Past(
            panel.edges[: origin + 1],
            panel.asset_type,
            failures=self.failures[:, :origin],
            days=self.days[:, :origin],
            use=self.use[:, :origin],
            log_age=self.log_age[:, :origin],
            age=self.age[:, origin - 1],
            days_left=np.where(serving, np.maximum(leaves - panel.edges[origin], 0), 0),
        )

    def _redo(self, rows: Ints) -> None:
        panel, (start, end) = self.panel, self.window[:, rows, None]
        end = np.minimum(end, self.seen_until[rows, None])
        days = np.maximum(np.minimum(panel.edges[1:], end) - np.maximum(panel.edges[:-1], start), 0)
        use = days * panel.duty[rows]
        # A power law is singular at age 0, and an asset of unknown age is unlikely to be new.
        first_duty = panel.duty[rows, np.argmax(use > 0, axis=1)]
        head_start = np.where(panel.age_known[rows], 5, YEAR) * first_duty
        age = (panel.age[rows] + head_start)[:, None] + np.cumsum(use, axis=1)
        self.failures[rows] = panel.failures[rows] * ((panel.edges[1:] >= start) & (panel.edges[:-1] <= end))
        self.days[rows], self.use[rows], self.age[rows] = days, use, age
        self.log_age[rows] = np.log(age - use / 2, out=np.zeros_like(age), where=age > 0)
