"""Component lives, from one renewal to the next."""

import numpy as np
import polars as pl

from connectors.notes import N_, Note
from estimators.life.lives import Lives
from estimators.life.renewal_trend import renewal_trend_score
from estimators.normal import two_sided_p
from pipelines.exposure.moments import from_seconds
from pipelines.exposure.renewals import find_renewals
from pipelines.remarks import listing

CLEAR_TREND = 0.001
BORNE_OUT = 1.645  # a normal score
SLOT = ["asset", "component"]
SERIES = ["asset_type", "component"]


def component_lives(events: pl.DataFrame, windows: pl.DataFrame, timezone: str) -> pl.DataFrame:
    """From the counted events, and windows with their ages."""
    components, renewals = find_renewals(events, timezone)
    mixed = pl.col("unit").n_unique().over("asset_type") > 1
    assets = windows.select(
        "asset",
        "asset_id",
        "asset_type",
        "from",
        "to",
        mixed=mixed,
        unit=pl.when(mixed).then(pl.lit("h")).otherwise("unit"),
        age_from=pl.when(mixed).then("hours_from").otherwise("age_from"),
        age_to=pl.when(mixed).then("hours_to").otherwise("age_to"),
        new=pl.col("start_basis") == "commissioned",
    )
    window_ends = assets.join(components, on="asset_type").select(
        *SLOT, start="to", age="age_to", hours="age_to", ended_by=pl.lit("window_end")
    )
    ends = (
        pl.concat([renewals, window_ends], how="diagonal")
        .sort(SLOT, maintain_order=True)
        .join(assets.drop("to", "age_to"), on="asset", maintain_order="left")
        .with_columns(age=pl.when("mixed").then("hours").otherwise("age"))
    )
    first = pl.struct(SLOT).is_first_distinct()
    lives = ends.with_columns(
        began=pl.when(first).then("from").otherwise(pl.col("start").shift()),
        asset_age=pl.when(first).then("age_from").otherwise(pl.col("age").shift()),
        start_seen=~first | pl.col("new"),
    ).with_columns(time=pl.col("age") - pl.col("asset_age"), failed=pl.col("ended_by") == "failure")
    # With no use between them, two renewals are one; a part fitted at the very end still has its age.
    return lives.filter((pl.col("time") > 1e-6) | (pl.col("ended_by") == "window_end")).select(
        *SERIES,
        "asset_id",
        "unit",
        started_at=from_seconds(pl.col("began")),
        ended_at=from_seconds(pl.max_horizontal("start", "began")),
        asset_age="asset_age",
        time=pl.col("time").clip(lower_bound=0),
        failed="failed",
        ended_by="ended_by",
        failure_mode=pl.when("failed").then("failure_mode"),
        start_seen="start_seen",
        event_no="event_no",
    )


def renewal_checks(lives: pl.DataFrame) -> tuple[pl.DataFrame, list[Note]]:
    keys = lives.select(SERIES).unique().sort(SERIES).with_columns(series=pl.int_range(pl.len()))
    # A bad asset that happens to be old fakes a trend. So the score stands only if one with age counted
    # from the middle of each asset's own window bears it out.
    age = pl.col("asset_age")
    middle = (age.min() + (age + pl.col("time")).max()).over("asset_id", "component") / 2
    placed = lives.select(*SERIES, "time", "failed", "start_seen", age, in_window=age - middle)
    seen = placed.filter("start_seen").join(keys, on=SERIES, maintain_order="left")
    sample = Lives.of(seen["time"], seen["failed"], series=seen["series"], size=len(keys))
    within = renewal_trend_score(sample, seen["in_window"].to_numpy())
    across = renewal_trend_score(sample, seen["asset_age"].to_numpy())
    score = np.where(np.sign(across) * within > BORNE_OUT, across, within)
    p_value = two_sided_p(score)
    checks = keys.select(
        *SERIES,
        statistic=pl.Series(score).fill_nan(None),
        p_value=pl.Series(p_value).fill_nan(None),
        renewed=np.logical_not(p_value < CLEAR_TREND),
    )
    repaired = [" / ".join(key) for key in checks.filter(~pl.col("renewed")).select(SERIES).iter_rows()]
    template = N_(
        "Successive lives show a clear trend, so these are being repaired rather than renewed, and get no "
        "replacement age: {components}."
    )
    return checks, [
        Note("not_renewed", "info", template, {"components": listing(repaired)})
    ] if repaired else []
