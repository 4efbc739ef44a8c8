"""When each asset was watched."""

import numpy as np
import polars as pl

from connectors.notes import N_, Note
from estimators.arrays import Floats
from estimators.exposure.silence import last_before_silence
from pipelines.exposure.log_end import LOG_ENDED, find_log_end
from pipelines.exposure.moments import DAY, day_text, local, moment, seconds
from pipelines.exposure.records import IS_FAILURE, Records
from pipelines.exposure.sight import sight_notes
from pipelines.remarks import about_assets, listing
from pipelines.settings import Settings

# Records that span less than this, in a log much longer, are one episode of trouble and no working life.
SHORTEST_SERVICE = 30 * DAY


def find_windows(
    assets: pl.DataFrame, records: Records, settings: Settings
) -> tuple[pl.DataFrame, list[Note]]:
    """The watched assets, numbered by `asset`, with `from` and `to`, and `counts_until` for their records."""
    log_start, notes = _log_start(assets, records, settings)
    observed = pl.col("observed_from").fill_null(log_start)
    retired = pl.col("retired_on") <= records.as_of
    windows = assets.with_columns(
        pl.max_horizontal("commissioned_on", observed).alias("from"),
        to=pl.min_horizontal("retired_on", "seen_until"),
        start_basis=pl.when(pl.col("commissioned_on") >= observed)
        .then(pl.lit("commissioned"))
        .when(pl.col("observed_from").is_not_null() | (settings.observed_from is not None))
        .then(pl.lit("observed_from"))
        .otherwise(pl.lit("log_start")),
        end_basis=pl.when(retired).then(pl.lit("retired")).otherwise(pl.lit("as_of")),
    )
    next_day = local(pl.col("to"), settings.timezone).dt.truncate("1d").dt.offset_by("1d")
    last_of_day = (seconds(next_day) - 1e-3).clip(upper_bound=pl.col("seen_until"))
    windows = windows.with_columns(counts_until=pl.when(retired).then(last_of_day).otherwise("to"))

    watched = pl.col("from") <= pl.col("counts_until")
    template = N_(
        "Assets that were not in service while records were kept ({count}) enter no statistic: {assets}."
    )
    notes += about_assets("never_watched", "info", template, windows.filter(~watched))
    windows = windows.filter(watched).with_columns(
        asset=pl.int_range(pl.len()), to=pl.max_horizontal("from", "to")
    )
    if settings.trim_silence:
        windows, silence_notes = _trim_silence(windows, records, settings.timezone)
        notes += silence_notes
    cut = (pl.col("end_basis") == "as_of") & (pl.col("seen_until") < records.as_of)
    windows = windows.with_columns(out_of_sight=cut)
    return windows, notes + sight_notes(windows, settings.timezone)


def _log_start(assets: pl.DataFrame, records: Records, settings: Settings) -> tuple[float, list[Note]]:
    """When failures began to be recorded."""
    if settings.observed_from is not None:
        return moment(settings.observed_from, settings.timezone).timestamp(), []
    failures = records.events.filter(IS_FAILURE)
    starts = (records.events if failures.is_empty() else failures)["start"].to_numpy()
    if len(starts) == 0:
        return records.as_of, []
    after_strays = -last_before_silence(np.zeros(len(starts), np.int64), -starts, np.array([-starts.min()]))[
        0
    ]
    start = float(np.fmax(starts.min(), after_strays))
    if not assets["observed_from"].has_nulls():
        return start, []
    strays = int((starts < start).sum())
    template = (
        N_(
            "Watching starts on {day}, when failures began to be recorded; stray earlier ones ({strays}) "
            "are left out. Set observed_from to change that."
        )
        if strays
        else N_(
            "Watching starts on {day}, when failures began to be recorded. Set observed_from to change that."
        )
    )
    parameters: dict[str, str | int] = {"day": day_text(start, settings.timezone), "strays": strays}
    return start, [Note("log_start", "warning" if strays else "info", template, parameters)]


def _signs_of_life(windows: pl.DataFrame, records: Records) -> pl.DataFrame:
    """Events, and meter rows that show use, inside the windows."""
    advanced = pl.col("meter").diff().over("asset_id").fill_null(1) != 0
    meters = records.meters.sort("asset_id", "read_at", "meter").filter(
        pl.when(pl.col("meter").is_not_null()).then(advanced).otherwise(pl.col("worked").fill_null(1) > 0)
    )
    signs = pl.concat(
        [
            records.events.select("asset_id", "start", end=pl.coalesce("end", "start")),
            meters.select("asset_id", start="read_at", end=pl.coalesce("off_at", "read_at")),
        ]
    )
    return (
        signs.join(windows.select("asset_id", "asset", "from", "to"), on="asset_id", maintain_order="left")
        .filter(pl.col("end") >= pl.col("from"), pl.col("start") <= pl.col("to"))
        .with_columns(pl.col("start", "end").clip(pl.col("from"), pl.col("to")))
    )


def _trim_silence(windows: pl.DataFrame, records: Records, timezone: str) -> tuple[pl.DataFrame, list[Note]]:
    signs = _signs_of_life(windows, records)
    start, end = windows["from"].to_numpy(), windows["to"].to_numpy()
    shortest = min(SHORTEST_SERVICE, float((end - start).max(initial=0)) / 4)

    def stream_end(time: Floats, edge: Floats) -> Floats:
        return last_before_silence(signs["asset"].to_numpy(), time, edge, burst=DAY, shortest_stream=shortest)

    windows = windows.with_columns(
        first_record=pl.Series(-stream_end(-signs["start"].to_numpy(), -start)).fill_nan(None),
        last_record=pl.Series(stream_end(signs["end"].to_numpy(), end)).fill_nan(None),
    )
    # An asset that is down until the end is not silent, however long ago its records were frequent.
    down_at_end = signs.filter(pl.col("end") >= pl.col("to"), pl.col("end") > pl.col("start") + DAY)["asset"]
    undated = pl.col("commissioned_on").is_null() & pl.col("observed_from").is_null()
    late = pl.col("first_record").is_not_null()
    silent = (
        pl.col("last_record").is_not_null()
        & pl.col("retired_on").is_null()
        & ~pl.col("in_service")
        & ~pl.col("asset").is_in(down_at_end.implode())
    )
    notes = _silence_notes(windows.with_columns(undated=undated, late=late, silent=silent), timezone)

    def moved(condition: pl.Expr, **values: pl.Expr) -> list[pl.Expr]:
        return [
            pl.when(undated & condition).then(new).otherwise(name).alias(name) for name, new in values.items()
        ]

    last = pl.col("last_record")
    return windows.with_columns(
        *moved(late, **{"from": pl.col("first_record")}, start_basis=pl.lit("first_record")),
        *moved(silent, to=last, counts_until=last, end_basis=pl.lit("last_record")),
    ), notes


def _silence_notes(windows: pl.DataFrame, timezone: str) -> list[Note]:
    first, last = (local(pl.col(name), timezone).dt.date() for name in ("first_record", "last_record"))
    undated, dated = windows.filter("undated"), windows.filter(~pl.col("undated"))
    late_start = N_(
        "Assets with no dates and implausibly few records at the start ({count}) are watched from their "
        "first regular record: {assets}. Give commissioned_on or observed_from, or set trim_silence = false."
    )
    out_of_service = N_(
        "Assets whose records stop ({count}) are presumed out of service after their last regular record: "
        "{assets}. Please confirm: give retired_on, or in_service = true under the asset's settings."
    )
    dated_late = N_(
        "Assets watched from the register's dates whose records begin implausibly late ({count}): {assets}. "
        "The silence counts as failure-free; if nothing was recorded then, give observed_from."
    )
    dated_silent = N_(
        "Assets that the register has in service but whose records stop ({count}): {assets}. "
        "The silence counts as failure-free; if they were withdrawn, give retired_on."
    )
    notes = [
        *about_assets("late_start", "warning", late_start, undated.filter("late"), first),
        *about_assets("presumed_out_of_service", "warning", out_of_service, undated.filter("silent"), last),
        *about_assets(
            "silent_start", "warning", dated_late, dated.filter("late", start_basis="log_start"), first
        ),
        *about_assets("silent_in_service", "warning", dated_silent, dated.filter("silent"), last),
    ]
    unretired = windows.filter(pl.col("end_basis") != "retired")
    if unretired.is_empty() or not unretired["silent"].all():
        return notes
    if end := find_log_end(*unretired.select("asset_id", last)):
        said = {"assets": listing(list(end.assets)), "day": end.day.isoformat()}
        notes.append(Note("log_falls_silent", "warning", LOG_ENDED, said))
    else:
        template = N_("The whole log falls silent after {day}. If it just ends there, set as_of to that day.")
        day = day_text(windows.select(pl.max("last_record")).item(), timezone)
        notes.append(Note("log_falls_silent", "warning", template, {"day": day}))
    return notes
