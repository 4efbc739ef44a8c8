"""Where a track's path begins anew: at logged work that concerns its parameter, or at a jump."""

import polars as pl

from estimators.drift.jumps import with_steps
from pipelines.exposure.records import UNASSIGNED

_RESTORING = ["failure", "defect", "replacement", "overhaul"]
_ADJUSTED = (
    r"adjust|calibrat|align|balanc|\btun(?:ed|ing)|replaced|renewed|restored|repaired"
    r"|регул|калібр|калибр|налашт|настро|юст|баланс|замін|замен|відновл|восстанов"
)
_NOT_DONE = r"\b(?:no|not|needs?|will|to be|не|без|потріб\w*|треб\w*)\b"
_UNIT = r"\s*(?:,|\(|\[).*$"
_STEM = 6


def with_paths(
    tracks: pl.DataFrame, readings: pl.DataFrame, events: pl.DataFrame
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Readings with their `path`, and the paths. Work after a track's last reading begins an empty path."""
    lower, upper = pl.col("lower_limit").is_not_null(), pl.col("upper_limit").is_not_null()
    sides = tracks.select("track", toward=pl.when(upper & ~lower).then(1.0).when(lower & ~upper).then(-1.0))
    readings = with_steps(readings.join(sides, on="track", maintain_order="left"))
    kept = readings.filter(~pl.col("outlier")).with_columns(before=pl.col("age").shift().over("track"))
    work = _restoring_work(tracks, kept, events)

    logged = work.group_by("track", "next_age").agg(work_age=pl.max("work_age"))
    by_event, is_first = pl.col("work_age").is_not_null(), pl.col("before").is_null()
    kept = (
        kept.join(logged.rename({"next_age": "age"}), on=["track", "age"], how="left", maintain_order="left")
        .with_columns(
            started_by=pl.when(by_event).then(pl.lit("event")).when("jump").then(pl.lit("jump"))
            .when(is_first).then(pl.lit("first_reading")),
            start_age=pl.coalesce("work_age", (pl.col("age") + pl.col("before")) / 2, "age"),
        )
        .with_columns(path=pl.col("started_by").is_not_null().cum_sum().cast(pl.Int64) - 1)
    )  # fmt: skip
    paths = kept.group_by("path", maintain_order=True).agg(
        pl.first("track", "started_by", "start_age"),
        readings=pl.len().cast(pl.Int64),
        first_value=pl.first("value"),
        last_age=pl.last("age"),
        last_value=pl.last("value"),
        check_interval=pl.col("age").diff().median(),
    )
    unread = logged.filter(pl.col("next_age").is_null()).select(
        "track", started_by=pl.lit("event"), start_age="work_age", readings=pl.lit(0, pl.Int64)
    )
    paths = (
        pl.concat([paths, unread], how="diagonal")
        .sort("track", "path", nulls_last=True)
        .with_columns(present=pl.col("track").is_last_distinct())
    )
    columns = ("track", "age", "time", "value", "outlier")
    outliers = readings.filter("outlier").select(columns)
    return pl.concat([kept.select(*columns, "path"), outliers], how="diagonal"), paths


def _restoring_work(tracks: pl.DataFrame, readings: pl.DataFrame, events: pl.DataFrame) -> pl.DataFrame:
    """The events that restart a track, each with the age of the first reading after it."""
    placed = tracks.filter(pl.col("on_clock") | (pl.col("dated") > 0)).select(
        "track", "asset_id", "asset_type", "parameter", "dated", "on_clock", "use_per_day", "latest_age",
        "last_time",
    )  # fmt: skip
    is_dated = pl.col("dated") > 0
    following = (
        readings.join(placed.select("track", "dated"), on="track")
        .select(
            "track", "jump", "carries_on", "before", next_age="age",
            key=pl.when(is_dated).then("time").otherwise("age"),
        )
        .drop_nulls("key")
        .sort("key")
    )  # fmt: skip
    # A reading that bears only a date, the day of the work, may have been taken before it or after.
    same_day = following.filter("jump").select("track", jump_key="key", jump_age="next_age")
    work = (
        events.join(placed, on="asset_id")
        .with_columns(key=pl.when(is_dated).then("time").otherwise("age"))
        .sort("key")
        .join_asof(following, on="key", by="track", strategy="forward", check_sortedness=False)
        .join_asof(same_day, left_on="key", right_on="jump_key", by="track", check_sortedness=False)
    )
    just_read = (is_dated & (pl.col("key") - pl.col("jump_key") < 86_400)).fill_null(False)
    work = work.with_columns(
        next_age=pl.when(just_read).then("jump_age").otherwise("next_age"),
        jump=pl.when(just_read).then(True).when(pl.col("before").is_not_null()).then("jump"),
        carries_on=pl.col("carries_on").fill_null(False) & ~just_read,
    )

    kind, component = pl.col("kind"), pl.col("component")
    text = pl.col("text").fill_null("").str.to_lowercase()
    restores = kind.is_in(_RESTORING) | (text.str.contains(_ADJUSTED) & ~text.str.contains(_NOT_DONE))
    work = work.filter(restores).with_columns(
        said=pl.concat_str(component.str.to_lowercase(), text, separator=" ")
    )
    whole = kind.is_in(["overhaul", "replacement"]) & (component == UNASSIGNED)
    # Work on a component concerns a parameter if the readings mostly jump after it, on the whole type.
    job = ["asset_type", "parameter", "component", pl.when(component == UNASSIGNED).then(kind)]
    learnt = (pl.col("jump").sum().over(job) >= 2) & (pl.col("jump").mean().over(job) > 0.5)
    concerns = whole | learnt | pl.col("named")
    off_clock = pl.coalesce((pl.col("before") + pl.col("next_age")) / 2, "next_age", "latest_age")
    return (
        work.join(_naming(work), on=["parameter", "said"], how="left")
        .filter(concerns.fill_null(False), ~pl.col("carries_on"))
        .select(
            "track",
            "next_age",
            work_age=pl.min_horizontal(pl.when("on_clock").then("age").otherwise(off_clock), "next_age"),
        )
    )


def _naming(work: pl.DataFrame) -> pl.DataFrame:
    """Whether a record has the stem of every word in the parameter's name, its unit aside."""
    words = pl.col("parameter").str.to_lowercase().str.replace(_UNIT, "").str.extract_all(r"[\p{L}\d]{3,}")
    return (
        work.select("parameter", "said")
        .unique()
        .with_columns(word=words)
        .filter(pl.col("word").list.len() > 0)
        .explode("word")
        .group_by("parameter", "said")
        .agg(named=pl.col("said").str.contains(r"\b" + pl.col("word").str.slice(0, _STEM)).all())
    )
