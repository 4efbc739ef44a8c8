"""Every candidate's forecast at one origin."""

from dataclasses import dataclass

import numpy as np

from estimators.arrays import Bools, Floats, ratio
from estimators.forecast.assets import NO_FAILURES, ageing, recent_rates, shrunk_rates
from estimators.forecast.calendar import Course, Factor
from estimators.forecast.panel import HORIZONS, YEAR, Panel, Past, dot, total
from estimators.forecast.renewal import Wear
from estimators.forecast.shares import shares_of

MODELS = ("flat", "discounted", "ageing", "renewal", "seasonal")
FLAT, DISCOUNTED, AGEING, RENEWAL, SEASONAL = range(len(MODELS))
HALF_LIVES = (18, 6)
SPELLS = ((3, 1.0), (1.2, 0.85), (0.5, 0.55))  # half-life in months, and the share of the departure kept
SEASON_HALF_LIVES = (np.inf, 12, 3)
# Each candidate's model and prior weight, in the order in which `Candidates.at` gives them.
OF_TYPES = np.array([FLAT, AGEING, RENEWAL, *[DISCOUNTED] * 9, *[SEASONAL] * 3])
SINCE_SHIFT = 3
TYPE_PRIOR = np.array([4, 1.5, 2, 5, 0.1, 0.2, *[0.1] * 3, *[0.15] * 3, 0.4, 0.2, 0.1])
OF_ASSETS = np.array([FLAT, AGEING, RENEWAL, DISCOUNTED, DISCOUNTED])
ASSET_PRIOR = np.array([4.0, 2, 2, 1, 1])
COMPONENT_HALF_LIVES = (np.inf, 12, 3)
DUTY_HALF_LIFE = 4
IDLE_SHARE = 0.02  # of an asset's usual duty
FEWEST_DAYS, FEWEST_DAYS_WITHOUT_FAILURE = 14, 180


@dataclass(frozen=True)
class Proposals:
    """Expected failures in each span ahead. The last axis is the candidate."""

    types: Floats
    doubt: Floats
    offered: Bools  # type, candidate
    assets: Floats
    asset_doubt: Floats
    components: Floats  # component, candidate: shares of the type
    component_wear: Floats  # component, horizon: failures beyond its share of the flat forecast
    failures: Floats  # by type, so far
    use: Floats  # by asset, so far
    use_ahead: Floats  # asset, span
    unshifted: Floats  # by type: the chance that its level has never shifted
    enough: Bools  # by type: whether there is history enough for a forecast


class Candidates:
    """Keeps the fits that carry over from one origin to the next."""

    def __init__(self, panel: Panel) -> None:
        self.panel, self.wear, self.power = panel, Wear(panel), np.zeros(panel.types)

    def at(self, past: Past, knots: Floats, scatter: Floats) -> Proposals:
        """`knots` are the ends of the spans, in days; `scatter` is each type's variance over its mean."""
        group, periods = past.asset_type, past.failures.shape[1]
        failures, use = past.all_failures, past.all_use
        recent = past.fading(DUTY_HALF_LIFE)
        use_until = _duty(past, recent)[:, None] * np.minimum(knots, past.days_left[:, None])
        use_ahead = np.diff(use_until, prepend=0)
        lasting = shrunk_rates(group, failures, use)
        flat = lasting.rate[:, None] * use_ahead
        aged = ageing(past, self.power, use_ahead, steps=1)
        self.power = aged.power

        components = self._component_shares(past)
        self.wear.advance(past.edges[-1])
        if periods < 12 or periods % 3 == 0:
            self.wear.refit(use)
        horizons = np.searchsorted(knots, HORIZONS)
        wear, component_wear = self.wear.excess(use, use_until[:, horizons], lasting.rate, components[:, 0])
        wear_factor = 1 + ratio(
            np.diff(wear, prepend=0), np.diff(lasting.rate[:, None] * use_until[:, horizons], prepend=0), 0
        )
        renewed = flat * wear_factor.clip(min=0.01)[:, np.searchsorted(HORIZONS, knots).clip(max=2)]
        lately = (recent_rates(past, lasting.rate, months)[:, None] * use_ahead for months in (12, 2))
        assets = np.stack([flat, aged.expected, renewed, *lately], axis=-1)

        lead = knots - np.diff(knots, prepend=0) / 2
        fitted = total(group, lasting.rate[:, None] * past.use)
        seen = total(group, past.failures)
        count = np.maximum(seen.sum(axis=1), NO_FAILURES)
        # Shrinkage does not keep the type's total, and the flat forecast must.
        mend = ratio(count, fitted.sum(axis=1), 1)[:, None]
        course = Course(seen, fitted * mend, past.days_ago, lead)
        shifted, unshifted = course.since_shift(scatter)
        factors = _calendar_factors(course, shifted, scatter)
        base, own = total(group, flat) * mend, 1 / count[:, None]
        means = [base, total(group, aged.expected), total(group, renewed), *(base * f.value for f in factors)]
        doubts = np.broadcast_arrays(base, own, aged.doubt, own, *(factor.doubt for factor in factors))[1:]

        days = np.maximum.reduceat(past.all_days, np.searchsorted(group, np.arange(len(count))))
        offered = np.ones((len(count), len(OF_TYPES)), dtype=bool)
        offered[:, OF_TYPES == AGEING] = days[:, None] >= YEAR / 2
        offered[:, OF_TYPES == SEASONAL] = ((fitted > 0).sum(axis=1) >= 2 * YEAR // 31)[:, None]
        offered[:, OF_TYPES == RENEWAL] = total(self.panel.component_type, self.wear.shape - 1)[:, None] > 0
        return Proposals(
            *(np.stack(means, axis=-1), np.stack(doubts, axis=-1), offered, assets, lasting.doubt),
            *(components, component_wear, seen.sum(axis=1), use, use_ahead, unshifted),
            enough=(days >= np.where(count >= 1, FEWEST_DAYS, FEWEST_DAYS_WITHOUT_FAILURE))
            & (total(group, use) > 0),
        )

    def _component_shares(self, past: Past) -> Floats:
        group, failures = self.panel.component_type, self.panel.component_failures[:, : len(past.days_ago)]
        # A component that the log has not yet named was not known to exist.
        known = (failures.sum(axis=1) > 0) | (total(group, failures).sum(axis=1) == 0)[group]
        lasting = shares_of(group, failures.sum(axis=1) + 0.5 * known)
        counts = [dot(failures, past.fading(months)) + 3 * lasting for months in COMPONENT_HALF_LIVES]
        return shares_of(group, np.stack(counts, axis=1))


def _duty(past: Past, weight: Floats) -> Floats:
    """Recent use for each day; a day of the type's duty steadies that of an asset only just watched."""
    use, days = dot(past.use, weight), dot(past.days, weight)
    usual = ratio(total(past.asset_type, use), total(past.asset_type, days), 0)[past.asset_type]
    lacking = np.maximum(1 - days, 0)
    duty = (use + lacking * usual) / (days + lacking)
    return np.where(duty * past.all_days < IDLE_SHARE * past.all_use, 0, duty)


def _calendar_factors(course: Course, shifted: Factor, scatter: Floats) -> list[Factor]:
    return [
        shifted,
        *(course.level(months) for months in HALF_LIVES),
        *(
            course.spell(months, kept, slow)
            for slow in (shifted, course.level(48))
            for months, kept in SPELLS
        ),
        *course.seasons(scatter, SEASON_HALF_LIVES),
    ]
