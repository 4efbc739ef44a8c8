"""The exposure tables of the warehouse, from the records."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from connectors.notes import N_, Note
from pipelines.exposure.clocks import Clocks, build_clocks
from pipelines.exposure.comparison import period_comparison
from pipelines.exposure.lives import component_lives, renewal_checks
from pipelines.exposure.meter_points import meter_points
from pipelines.exposure.moments import HOUR, from_seconds, local
from pipelines.exposure.months import asset_months
from pipelines.exposure.records import IS_FAILURE, Records
from pipelines.exposure.roster import roster
from pipelines.exposure.sight import with_sight
from pipelines.exposure.stoppages import Stoppages, close_open_failures, component_downtime, find_stoppages
from pipelines.exposure.windows import find_windows
from pipelines.remarks import about_assets
from pipelines.settings import Settings


@dataclass(frozen=True)
class Exposure:
    tables: dict[str, pl.DataFrame]
    notes: list[Note]


def exposure_tables(records: Records, settings: Settings, cover: pl.DataFrame | None = None) -> Exposure:
    """`cover` has the rows of store.cover."""
    timezone = settings.timezone
    records = replace(records, events=close_open_failures(records.events, records.as_of, settings))
    assets, roster_notes = roster(records, settings)
    windows, window_notes = find_windows(with_sight(assets, cover, records.as_of), records, settings)

    edges = windows.select("asset_id", "asset", "asset_type", "from", "to", "counts_until", "seen_until")
    placed = (
        records.events.drop("asset_type")
        .join(edges, on="asset_id", how="left", maintain_order="left")
        .with_columns(counted=pl.col("start").is_between("from", "counts_until").fill_null(False))
    )
    event_notes = _event_notes(placed, records.later_events, timezone)
    events = placed.drop_nulls("asset")
    stoppages = find_stoppages(events)
    points, meter_notes = meter_points(records.meters, events, windows, records.as_of, timezone)
    clocks, clock_notes = build_clocks(points, windows, stoppages)

    windows = _with_ages(windows, stoppages, clocks)
    with ThreadPoolExecutor(1) as second_thread:
        months = second_thread.submit(asset_months, windows, stoppages, clocks, timezone)
        counted = _counted(events, clocks)
        comparison = second_thread.submit(period_comparison, windows, counted, stoppages, clocks)
        lives = component_lives(counted, windows, timezone)
        checks, renewal_notes = renewal_checks(lives)
        downtime = component_downtime(events, windows, stoppages)
    tables = {
        "asset_windows": _asset_windows(windows),
        "counted_events": counted.select(
            "event_no",
            "asset_id",
            "asset_type",
            "component",
            "kind",
            "started_at",
            "age",
            "hours",
            "duration_h",
            "unfinished",
        ),
        "asset_months": months.result(),
        "component_downtime": downtime,
        "component_lives": lives,
        "renewal_checks": checks,
        "period_comparison": comparison.result(),
    }
    return Exposure(
        tables, [*roster_notes, *window_notes, *event_notes, *meter_notes, *clock_notes, *renewal_notes]
    )


def _with_ages(windows: pl.DataFrame, stoppages: Stoppages, clocks: Clocks) -> pl.DataFrame:
    asset, start, end = (windows[name].to_numpy() for name in ("asset", "from", "to"))
    starts = clocks.starts.age(asset, end) - clocks.starts.age_at_start
    return windows.with_columns(
        unit=clocks.unit,
        clock=pl.Series(np.where(clocks.own.track >= 0, "meter", "uptime"), dtype=pl.String),
        age_from=clocks.own.age_at_start,
        age_to=clocks.own.age(asset, end),
        hours_from=clocks.hours.age_at_start,
        hours_to=clocks.hours.age(asset, end),
        starts=pl.Series(np.where(clocks.starts.track >= 0, starts, np.nan)).fill_nan(None),
        **stoppages.split(asset, start, end),
    )


def _asset_windows(windows: pl.DataFrame) -> pl.DataFrame:
    return windows.select(
        *(
            "asset_id",
            "asset_type",
            "site",
            "known_from",
            "start_basis",
            "end_basis",
            "out_of_sight",
            "clock",
            "unit",
        ),
        *("age_from", "age_to", "hours_from", "hours_to", "starts", "^.*_h$"),
        commissioned_on=from_seconds(pl.col("commissioned_on")),
        watched_from=from_seconds(pl.col("from")),
        watched_to=from_seconds(pl.col("to")),
        age_known=pl.col("commissioned_on").is_not_null(),
    )


def _counted(events: pl.DataFrame, clocks: Clocks) -> pl.DataFrame:
    counted = events.filter("counted")
    asset = counted["asset"].to_numpy()
    time = np.minimum(counted["start"].to_numpy(), counted["to"].to_numpy())
    # What ends after the as-of time, or out of sight, was not yet known to end.
    unfinished = pl.col("still_down") | (pl.col("end") > pl.col("seen_until")).fill_null(False)
    so_far = (pl.col("to") - pl.col("start")).clip(lower_bound=0) / HOUR
    return counted.with_columns(
        age=clocks.own.age(asset, time),
        hours=clocks.hours.age(asset, time),
        unfinished=unfinished,
        duration_h=pl.when(unfinished).then(so_far).otherwise("duration_h"),
    )


def _event_notes(events: pl.DataFrame, later: int, timezone: str) -> list[Note]:
    day = local(pl.col("start"), timezone).dt.date()
    outside = events.filter(~pl.col("counted"))
    template = N_(
        "Records outside their asset's window ({count}) stay in events but enter no statistic: {assets}."
    )
    notes = about_assets(
        "outside_window", "warning" if outside.select(IS_FAILURE.any()).item() else "info", template, outside
    )
    if later:
        template = N_("Records after the as-of time ({count}) stay in events but enter no statistic.")
        notes.append(Note("after_as_of", "info", template, {"count": later}))
    template = N_(
        "Last failures with no end ({count}) are taken as still down, since the log closes its other "
        'records: {assets}. If they are over, give their ends, or set open_failures = "unknown".'
    )
    # One that began before the window keeps its asset down throughout.
    still_down = events.filter("still_down", pl.col("start") <= pl.col("counts_until"))
    return notes + about_assets("still_down", "warning", template, still_down, day)
