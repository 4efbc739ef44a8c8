"""The `life_periods` and `level_shifts` tables, and their findings."""

from collections.abc import Iterator
from datetime import date

import numpy as np
import polars as pl

from estimators.arrays import Bools, count_by, ratio
from estimators.periods.calendar import Calendar
from estimators.periods.cells import running
from estimators.periods.grid import tally
from estimators.periods.lifetimes import hazard_periods
from estimators.periods.repaired import flow_periods
from estimators.periods.results import PERIOD_NAMES
from pipelines.estimate.findings import findings
from pipelines.estimate.levels import Level
from pipelines.estimate.period_findings import period_findings, shift_findings
from pipelines.estimate.series import KEY, LifeSeries, RepairedSeries, SeriesSet, as_frame

Tables = Iterator[tuple[str, pl.DataFrame]]


def flow_period_tables(level: RepairedSeries) -> Tables:
    """For a log's levels and for ready histories, which have no calendar."""
    kind = level.members.select(pl.struct("series", "asset_type").rle_id().cast(pl.Int64)).to_series()
    first, calendar = None, None
    if isinstance(level, Level) and level.name != "asset":
        first, last = level.fleet.whole.first_month, level.fleet.whole.last_month
        calendar = _calendar(level, first, last) if first and last else None
    periods, shifts = flow_periods(level.histories, calendar, kind.to_numpy())

    confounded = _age_is_date(level) & (count_by(periods.series, len(level.keys)) > 1)
    confounded[periods.series[periods.confounded]] = confounded[shifts.series[shifts.confounded]] = True
    rows = as_frame(periods).with_columns(confounded=confounded[periods.series])
    yield from _period_tables(level, rows, "omega")
    if len(shifts.series):
        ends = ("", "_lo", "_hi")
        dates = {f"shifted_on{e}": pl.lit(first).dt.offset_by(pl.format("{}mo", f"month{e}")) for e in ends}
        counts = pl.col("failures_before", "failures_after").cast(pl.Int64)
        rows = as_frame(shifts).with_columns(counts, confounded=confounded[shifts.series], **dates)
        yield "level_shifts", level.keyed(rows.drop(f"month{end}" for end in ends))
        yield "findings", findings(level, shift_findings(rows))


def _age_is_date(level: RepairedSeries) -> Bools:
    """True of one logged asset, and where most ages count only from when watching began."""
    if not isinstance(level, Level):
        return np.zeros(len(level.keys), bool)
    length = pl.col("age_to") - pl.col("age_from")
    unknown = length.filter(~pl.col("age_known")).sum() > length.sum() / 2
    series = level.members.group_by("series").agg(same=unknown | (pl.len() == 1)).sort("series")
    return series["same"].to_numpy()


def life_period_tables(series: LifeSeries, taken: pl.DataFrame) -> Tables:
    """For ready lifetimes. A series has one set of periods, so the keys in `taken` keep those of ω(t)."""
    free = series.keys.join(taken, on=KEY, how="anti", nulls_equal=True)
    rows = as_frame(hazard_periods(series.lives)).join(free, on="series", how="semi", maintain_order="left")
    yield from _period_tables(series, rows, "lambda")


def _period_tables(series: SeriesSet, rows: pl.DataFrame, basis: str) -> Tables:
    rows = rows.with_columns(
        period=pl.col("period").replace_strict(dict(enumerate(PERIOD_NAMES)), return_dtype=pl.String),
        basis=pl.lit(basis),
    )
    yield "life_periods", series.keyed(rows.drop("start_up", "uneven"))
    # One asset's periods stay in the table: thousands of them would bury the other findings.
    told = rows.join(series.keys.filter(pl.col("level") != "asset"), on="series", maintain_order="left")
    yield "findings", findings(series, period_findings(told))


def _calendar(level: Level, first: date, last: date) -> Calendar:
    """Assets' ages month by month, in the unit of this level's series."""
    members = level.members
    assets = members.unique("asset_id", maintain_order=True).with_row_index("row")
    rows = assets.select("asset_id", "mixed", pl.col("row").cast(pl.Int64))
    month = pl.col("month").dt
    used = level.fleet.months.join(rows, on="asset_id", maintain_order="left").select(
        "row",
        column=((month.year() - first.year) * 12 + month.month() - first.month).cast(pl.Int64),
        use=pl.when("mixed").then("hours").otherwise("exposure"),
    )
    row, column, use = (each.to_numpy() for each in used)
    months = (last.year - first.year) * 12 + last.month - first.month + 1
    sums = running(tally(row, column, (len(assets), months), use))
    start, end = assets["age_from"].to_numpy()[:, None], assets["age_to"].to_numpy()[:, None]
    share = ratio(sums, sums[:, -1:], 0)
    asset = members.select("asset_id").join(rows, on="asset_id", maintain_order="left")["row"].to_numpy()
    return Calendar(np.where(share < 1, start + (end - start) * share, end), asset)
