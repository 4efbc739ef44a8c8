"""The `cyclic_duty` table, and its findings."""

from collections.abc import Iterator

import polars as pl

from connectors.notes import N_
from estimators.arrays import count_by
from estimators.process.cyclic import switch_on_failures
from pipelines.estimate.findings import Finding, findings
from pipelines.estimate.levels import Level
from pipelines.estimate.series import as_frame

STARTS_FAIL = N_(
    "Assets that are started more often fail more often: starts account for about {percent}% of failures. "
    "Starts per such failure: about {starts}."
)


def cyclic_duty_tables(level: Level) -> Iterator[tuple[str, pl.DataFrame]]:
    """Only like assets are compared: across types, a difference of design would pass for one of duty."""
    if level.name not in ("type", "component") or level.members["starts"].is_null().all():
        return
    histories = level.histories
    counted = level.members.select(
        "series",
        failures=pl.Series(count_by(histories.member, len(histories.series))),
        exposure=pl.Series(histories.exit - histories.entry),
        starts=pl.col("starts").clip(0),
    ).drop_nulls("starts")
    fit = switch_on_failures(
        counted["series"].to_numpy(),
        counted["failures"].to_numpy(),
        counted["exposure"].to_numpy(),
        counted["starts"].to_numpy(),
        histories.size,
    )
    rows = (
        counted.group_by("series", maintain_order=True)
        .agg(pl.all().sum(), assets=pl.len())
        .join(as_frame(fit).fill_nan(None), on="series", maintain_order="left")
    )
    yield "cyclic_duty", level.keyed(rows)
    found = (
        Finding(
            series,
            "starts_cause_failures",
            STARTS_FAIL,
            {"percent": round(100 * share), "starts": round(1 / q)},
        )
        for series, share, q in rows.filter(pl.col("q_lo") > 0).select("series", "start_share", "q").rows()
    )
    yield "findings", findings(level, found)
