"""The dates that one version of an export covers."""

from datetime import datetime, timedelta

import polars as pl

# A date is stray when it is among the outermost tenth, beyond a gap this many times the usual one.
STRAY_GAPS = 8
SHORTEST_STRAY_GAP = timedelta(days=3)
# An opening stretch is thin when the stored rows that it lacks outnumber those that it has by this many.
THIN_BY = 3


def covered_dates(dates: pl.Series) -> tuple[datetime, datetime]:
    """The first and last of some dates, strays aside: a mistyped year, or an old order that is still open."""
    dates = dates.sort()
    count = dates.len()
    if count < 4:
        return dates[0], dates[-1]
    tail = max(1, count // 10)
    usual = (dates[-1 - tail] - dates[tail]) / (count - 2 * tail - 1)
    after_gap = (dates.diff() > max(STRAY_GAPS * usual, SHORTEST_STRAY_GAP)).arg_true()
    early, late = after_gap.filter(after_gap <= tail), after_gap.filter(after_gap >= count - tail)
    return dates[early[-1] if early.len() else 0], dates[late[0] - 1 if late.len() else -1]


def thinly_covered_until(dates: pl.Series, stored: pl.DataFrame) -> datetime | None:
    """The end of an opening stretch in which a version lacks most stored rows (`at`, `missing`).

    An export of "the last 30 days, and whatever is still open" begins so, with no gap to show it.
    """
    opening = stored.filter(pl.col("at") <= dates.sort()[dates.len() // 4])
    balance = opening.group_by("at").agg(net=(2 * pl.col("missing").cast(pl.Int64) - 1).sum()).sort("at")
    peak = balance.with_columns(pl.col("net").cum_sum()).filter(pl.col("net") == pl.col("net").max())
    return peak["at"][0] if peak.height and peak["net"][0] >= THIN_BY else None
