"""Steps in the readings that tell of a repair, and lone readings that tell of a slip of the pen."""

import polars as pl

_CLEAR = 5.0  # robust standard deviations of a step, for a long track
_LEAST_SHARE = 0.2  # of the track's range


def with_steps(readings: pl.DataFrame) -> pl.DataFrame:
    """Takes sorted `track`, `age`, `value` and `toward` (the side of a lone limit, else null).

    Adds `outlier`; `jump`, on the first reading of a new path; and `carries_on`, on a reading that is
    clearly worn and no better than the one before, so that no repair came between them.
    """
    step, clear = pl.col("step"), pl.col("clear")
    after = step.shift(-1)
    is_spike = (step.abs() > clear) & (after.abs() > clear) & ((step + after).abs() < clear * 0.6)
    marked = _measured(readings).with_columns(outlier=is_spike.fill_null(False))
    kept = _measured(marked.filter(~pl.col("outlier")))

    worn = pl.col("value") * pl.col("worse")
    back = -step * pl.col("worse")
    extent = (worn.max() - worn.min()).over("track")
    # Between two limits, a correction may come from either side, and lands nearer the usual value.
    off = (pl.col("value") - pl.col("value").median().over("track")).abs()
    recentred = pl.col("toward").is_null() & (step.abs() > clear) & (off < off.shift() / 4)
    jump = ((back > clear) | recentred) & (pl.col("value").diff().abs() > _LEAST_SHARE * extent)
    carries_on = (back < 2 * pl.col("noise")) & (worn - worn.min().over("track") > clear)
    kept = kept.with_columns(jump=jump.fill_null(False), carries_on=carries_on.fill_null(False))
    columns = [*readings.columns, "outlier", "jump", "carries_on"]
    spikes = marked.filter("outlier").with_columns(jump=False, carries_on=False)
    return pl.concat([kept.select(columns), spikes.select(columns)]).sort("track", "age")


def _measured(readings: pl.DataFrame) -> pl.DataFrame:
    """Each step less the track's usual drift, and how large a step is beyond doubt."""
    follows = pl.col("track") == pl.col("track").shift()
    change, gap, step = pl.col("change"), pl.col("gap"), pl.col("step")
    # Rounded readings mostly repeat, which would make the noise look like none.
    resolution = change.abs().replace(0, None).min().over("track").fill_null(0)
    noise = pl.max_horizontal(1.4826 * step.abs().median().over("track"), 0.3 * resolution)
    stretch = (gap / gap.median().over("track")).clip(lower_bound=1).sqrt()
    return (
        readings.with_columns(
            change=pl.when(follows).then(pl.col("value").diff()),
            gap=pl.when(follows).then(pl.col("age").diff()),
        )
        .with_columns(pace=(change / gap).median().over("track"))
        .with_columns(
            step=change - pl.col("pace") * gap,
            worse=pl.col("toward").fill_null(pl.when(pl.col("pace") < 0).then(-1.0).otherwise(1.0)),
        )
        .with_columns(noise=noise * stretch)
        .with_columns(clear=pl.col("noise") * (_CLEAR + 150 / pl.len().over("track") ** 2))
    )
