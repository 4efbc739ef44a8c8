"""What each policy would cost, for series that follow one kind of law."""

import numpy as np
import polars as pl

from estimators.arrays import Floats, ratio
from estimators.life.laws import Law, Weibull, law_from_json
from estimators.policy.age import Cycle, best_age, cycle, cycles_along
from estimators.policy.age_doubt import extreme_laws, likely_laws, with_shape
from estimators.policy.block import best_period
from pipelines.recommend.advisers.replacement.practice import AGES
from pipelines.recommend.advisers.replacement.series import STEEP_SHAPE
from pipelines.recommend.costs import PART
from pipelines.recommend.rounding import round_interval

# With no planned cost this ratio picks the age, and nothing else: the advice states its break-even ratio.
_TRIAL_RATIO = 5
_FEW_FAILURES = 15
_CURVE = np.linspace(0, 1, 51)[1:]


def with_figures(rows: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The rows with their figures, and their cost curves. Rates leave out an unknown planned cost."""
    law = law_from_json(rows["distribution"][0], rows["parameters"])
    failures = rows["failures"].to_numpy()
    # The normal approximation is too narrow on few failures.
    widening = np.where(rows["fitted"].to_numpy(), ratio(failures, failures - 2, 1), 1)
    covariance = np.array(rows["covariance"].to_list()) * widening[:, None, None]
    shape_hi = rows.select(pl.when("fitted").then("shape_hi")).to_series().to_numpy()
    likely = likely_laws(law, covariance)
    failure, reach = rows["failure_cost"].to_numpy(), rows["reach"].to_numpy()
    planned = rows["planned_cost"].fill_null(0).to_numpy()
    deciding = np.where(planned > 0, planned, failure / _TRIAL_RATIO)

    ideal = best_age(likely, deciding, failure)
    age = np.minimum(ideal, reach)
    rounded = np.array([round_interval(one, most) for one, most in zip(age, reach, strict=True)])
    # A few failures hardly bound the shape, so a step up is judged by steep wear, as it is with fewer.
    stepping = (failures < _FEW_FAILURES) & (age > rows["present_at"].to_numpy())
    steep = np.fmin(shape_hi, np.fmax(rows["shape"].to_numpy(), STEEP_SHAPE))
    extreme = extreme_laws(law, covariance, np.where(stepping & rows["fitted"].to_numpy(), steep, shape_hi))
    never = np.full(len(rows), np.inf)
    present = rows.select(pl.col(AGES).fill_null(np.inf)).to_numpy()
    ages = np.stack([never, ideal, age, rounded], axis=1)
    cycles, now = cycle(likely, ages), _practised(likely, present)
    rates = cycles.cost_rate(planned, failure).mean(axis=1)
    decided = cycles.cost_rate(deciding, failure).mean(axis=1)
    mean_life = likely.mean_life()
    period, in_period = best_period(likely, deciding, failure, np.minimum(2 * age, reach))

    now_extreme = _practised(extreme, present).cost_rate(planned, failure)[..., 0]
    by_age = now_extreme - cycle(extreme, rounded[:, None]).cost_rate(planned, failure)[..., 0]
    by_dropping = now_extreme - failure[:, None] / extreme.mean_life()[..., 0]
    cautious = now_extreme - failure[:, None] / _life_without_improving(extreme, reach)
    figures = {
        "age": np.where(np.isinf(ideal) & rows["present_at"].is_null().to_numpy(), np.nan, age),
        "rounded": rounded,
        "ideal": ideal,
        "failing_rate": rates[:, 0],
        "age_rate": rates[:, 2],
        "rounded_rate": rates[:, 3],
        "ideal_gain": 1 - decided[:, 1] / decided[:, 0],
        "gain": 1 - decided[:, 2] / decided[:, 0],
        "break_even": np.median(cycles.break_even(mean_life)[..., 3], axis=1),
        "worst_break_even": cycle(extreme, rounded[:, None]).break_even(extreme.mean_life()).max(axis=(1, 2)),
        "period": period,
        "period_rate": (planned + failure * in_period) / period,
        "period_break_even": ratio(1, period * (1 / mean_life).mean(axis=(1, 2)) - in_period, np.inf),
        "present_cost_rate": now.cost_rate(planned, failure).mean(axis=(1, 2)),
        "present_break_even": np.median(now.break_even(mean_life)[..., 0], axis=1),
        "age_lo": by_age.min(axis=1),
        "age_hi": by_age.max(axis=1),
        "drop_lo": cautious.min(axis=1),
        "drop_hi": by_dropping.max(axis=1),
        "hopeful_break_even": _at_upper_shape(rows, present),
    }
    rows = rows.with_columns(pl.Series(name, values) for name, values in figures.items()).fill_nan(None)
    return rows, _curves(rows, likely, extreme, np.minimum(reach, 4 * age))


def _practised(law: Law, present: Floats) -> Cycle:
    failing, length = np.ones_like(law.mean_life()), law.mean_life().copy()
    some = np.flatnonzero(np.isfinite(present).any(axis=1))
    found = cycle(law.take(some), present[some]).mixed()
    failing[some], length[some] = found.failing, found.length
    return Cycle(failing, length)


def _life_without_improving(law: Law, reach: Floats) -> Floats:
    """Mean life if the hazard stops falling where the data stop."""
    end = reach[:, None, None]
    tail = np.exp((2 * law.log_survival(end) - law.log_density(end).clip(min=-1e300)).clip(max=300))
    life: Floats = np.fmin(law.mean_life(), cycle(law, reach[:, None]).length + tail)[..., 0]
    return life


def _at_upper_shape(rows: pl.DataFrame, present: Floats) -> Floats:
    """The cost ratio that present practice needs to pay if the Weibull shape is at its upper limit."""
    known = (rows["fitted"] & rows["shape_hi"].is_not_null()).to_numpy()
    found = np.full(len(rows), np.nan)
    if known.any():
        fits = rows.filter(known)
        law = Weibull(fits["shape"].to_numpy(), fits["scale"].to_numpy())
        steepest = with_shape(
            law, np.array(fits["weibull_covariance"].to_list()), fits["shape_hi"].to_numpy()[:, None]
        )
        found[known] = _practised(steepest, present[known]).break_even(steepest.mean_life())[:, 0, 0]
    return found


def _curves(rows: pl.DataFrame, likely: Law, extreme: Law, end: Floats) -> pl.DataFrame:
    planned, failure = rows["planned_cost"].to_numpy(), rows["failure_cost"].to_numpy()
    ages = end[:, None] * _CURVE
    rates, bounds = (cycles_along(law, ages).cost_rate(planned, failure) for law in (likely, extreme))
    return (
        rows.select("level", *PART, drawn=pl.col("fitted") & pl.col("planned_cost").is_not_null())[
            np.repeat(np.arange(len(rows)), len(_CURVE))
        ]
        .with_columns(
            policy=pl.lit("age_replacement"),
            replace_at=ages.ravel(),
            cost_rate=rates.mean(axis=1).ravel(),
            lo=bounds.min(axis=1).ravel(),
            hi=bounds.max(axis=1).ravel(),
        )
        .filter("drawn", pl.col("cost_rate").is_finite())
        .drop("drawn")
    )
