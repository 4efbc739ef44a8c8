"""What the rows of `remaining_life` share: reasons, the asset's duty, and use turned into dates."""

import polars as pl

from connectors.notes import N_
from connectors.warehouse.sql_files import sql_beside
from pipelines.exposure.moments import DAY, from_seconds, local

RISK_DAYS = 30
_LAST_DAY = 36_525
REASONS = {
    "too_few_failures": N_("Too few lives of this component have been seen to end."),
    "unit_mismatch": N_("The component's life data and the asset's clock are in different units."),
    "poor_fit": N_("No life law fits this component well, so these figures are rough."),
    "too_few_readings": N_("There are too few readings since the parameter was first read or last restored."),
    "no_limit": N_("The parameter has no limit. Give lower_limit or upper_limit."),
    "no_drift": N_("The readings show no significant drift."),
    "moving_away": N_("The parameter is moving away from its limit."),
    "beyond_horizon": N_("The limit is too far off for these readings to date it."),
    "limit_crossed": N_("The last reading is at or beyond the limit."),
    "reading_overdue": N_("The parameter has probably reached its limit by now. Take a new reading."),
}

DUTY_MONTHS = sql_beside(__file__, "duty_months")


def duties(months: pl.DataFrame) -> pl.DataFrame:
    """Use in a calendar day, in the asset's unit and in hours, over its last twelve months and this one."""
    days = pl.sum("watched_h") / 24
    return (
        months.sort("asset_id", "month")
        .filter(pl.col("month") >= pl.max("month").over("asset_id").dt.offset_by("-12mo"))
        .group_by("asset_id")
        .agg(own_per_day=pl.sum("exposure") / days, hours_per_day=pl.sum("hours") / days)
        .fill_nan(None)
    )


def finite(rows: pl.DataFrame) -> pl.DataFrame:
    """NaN and infinity become null."""
    numbers = pl.col(pl.Float64)
    return rows.with_columns(pl.when(numbers.is_finite()).then(numbers))


def remaining_rows(rows: pl.DataFrame, timezone: str) -> pl.DataFrame:
    """`rows` count from `now`, in seconds."""
    per_day = pl.col("use_per_day")
    act_days = pl.when(pl.col("act_within") == 0).then(0).otherwise(pl.col("act_within") / per_day)
    act_at = pl.when(act_days < _LAST_DAY).then(pl.col("now") + act_days * DAY)
    return finite(
        rows.select(
            *("asset_type", "component", "asset_id", "parameter", "status", "model", "unit", "age"),
            *("age_is_lower_bound", "median_left", "lo", "hi", "use_per_day", "p_30_days", "act_within"),
            level=pl.lit("asset"),
            reason=pl.col("status").replace_strict(REASONS, default=None, return_dtype=pl.String),
            counted_from=from_seconds(pl.col("now")),
            median_days=pl.col("median_left") / per_day,
            lo_days=pl.col("lo") / per_day,
            hi_days=pl.col("hi") / per_day,
            act_by=local(act_at, timezone).dt.date(),
        )
    )
