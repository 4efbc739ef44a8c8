"""Intervals that a planner would write down, and due dates by each asset's duty."""

import math
from datetime import date, timedelta

import polars as pl

from pipelines.forecast.remaining_life_rows import duties
from pipelines.recommend.facts import Facts

PLAN_DAYS = 90
_LAST_DAY = 36_525
_CALENDAR_DAYS = (
    1,
    2,
    3,
    4,
    5,
    7,
    10,
    14,
    21,
    30,
    45,
    60,
    75,
    90,
    120,
    150,
    180,
    240,
    270,
    365,
    450,
    540,
    730,
)


def round_interval(value: float, at_most: float = math.inf) -> float:
    """Two significant digits, ending in 0 or 5 from 50 up: within 5% of a positive `value`."""
    value = min(value, at_most)
    power = math.floor(math.log10(value)) - 1
    step = 10.0**power * (5 if value >= 50 * 10.0**power else 1)
    steps = min(round(value / step), at_most / step * (1 + 1e-12))
    return round(math.floor(steps) * step, -power)


def round_days(days: float, at_most: float = math.inf) -> int:
    """The nearest period of a calendar: days, weeks, months, or whole years."""
    years = max(3, round(min(days, at_most) / 365))
    periods = (*_CALENDAR_DAYS, 365 * (years - 1), 365 * years)
    return min((p for p in periods if p <= max(at_most, 1)), key=lambda p: abs(math.log(p / days)))


def round_amount(value: float) -> float:
    """A saving to two significant digits: more would claim too much."""
    return float(f"{value:.2g}")


def due_date(facts: Facts, use_left: float, use_per_day: float | None) -> date | None:
    """When `use_left` at the as-of time is used up; never before today, and None for an idle asset."""
    if use_left <= 0:
        return facts.today
    if not use_per_day or not use_left / use_per_day < _LAST_DAY:
        return None
    return max(facts.today, facts.described + timedelta(days=math.floor(use_left / use_per_day)))


def assets_in_service(facts: Facts) -> pl.DataFrame:
    """Their `asset_windows` rows, with `use_per_day` in `series_unit`, the unit of their type's series."""
    mixed = pl.col("unit").n_unique().over("asset_type") > 1
    return (
        facts["asset_windows"]
        .join(duties(facts["asset_months"]), on="asset_id", how="left")
        .with_columns(
            series_unit=pl.when(mixed).then(pl.lit("h")).otherwise("unit"),
            use_per_day=pl.when(mixed).then("hours_per_day").otherwise("own_per_day"),
        )
        .filter(facts.advised)
        .sort("asset_id")
    )
