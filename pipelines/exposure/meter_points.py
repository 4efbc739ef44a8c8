"""Every form of meter record as points of cumulative use: asset, unit, time, value."""

import polars as pl

from connectors.notes import N_, Note
from estimators.exposure.intervals import union
from estimators.exposure.readings import HOUR_METER_LIMIT, mend_readings
from pipelines.exposure.moments import DAY, HOUR, local
from pipelines.remarks import about_assets

STARTS = "(starts)"  # counted like use, under a unit that no log has
TRACK = ["asset", "unit"]
POINT = [*TRACK, "time", "value"]


def meter_points(
    meters: pl.DataFrame, events: pl.DataFrame, windows: pl.DataFrame, as_of: float, timezone: str
) -> tuple[pl.DataFrame, list[Note]]:
    """For each asset and unit, the form of record that covers most time; `cumulative` is a true meter."""
    meters = meters.join(windows.select("asset_id", "asset"), on="asset_id").with_columns(
        pl.col("unit").fill_null("h"), time="read_at"
    )
    readings = _readings(meters, events)
    read, notes = _mended(readings, windows, timezone)
    forms = [
        read.with_columns(cumulative=True),
        _flat_edges(_worked(meters), windows).with_columns(cumulative=False),
        _flat_edges(_switched(meters, as_of), windows).with_columns(cumulative=False),
    ]
    points = pl.concat(form.select(*POINT, "cumulative", form=pl.lit(n)) for n, form in enumerate(forms))
    best = (
        points.group_by(*TRACK, "form")
        .agg(span=pl.max("time") - pl.min("time"), used=pl.max("value") - pl.min("value"))
        .filter(pl.col("span") > 0, pl.col("used") > 0)
        .sort("span", "form", descending=[True, False])
        .unique(TRACK, keep="first")
    )
    rising = points.join(best, on=[*TRACK, "form"], how="semi")
    seen = pl.concat([readings.select(POINT), points.select(POINT)])
    return pl.concat([rising, _never_started(seen, rising, windows)], how="diagonal").sort(POINT), notes


def _never_started(seen: pl.DataFrame, rising: pl.DataFrame, windows: pl.DataFrame) -> pl.DataFrame:
    """A count of starts that stands still is no starts, unless none of the type moves: then none are kept."""
    types, starts = windows.select("asset", "asset_type"), pl.col("unit") == STARTS
    counting = rising.filter(starts).select("asset").unique().join(types, on="asset")
    still = (pl.col("value").n_unique() == 1) & (pl.col("time").n_unique() > 1)
    return (
        seen.filter(starts)
        .join(counting, on="asset", how="anti")
        .filter(still.over("asset"))
        .join(types.join(counting, on="asset_type", how="semi"), on="asset", how="semi")
        .unique()
        .with_columns(cumulative=False)
    )


def _readings(meters: pl.DataFrame, events: pl.DataFrame) -> pl.DataFrame:
    read = meters.filter(pl.col("meter").is_not_null())
    usual_unit = read.group_by("asset").agg(usual=pl.col("unit").mode().min())
    # Maintenance systems print 0 where nobody read the meter.
    on_events = (
        events.filter(pl.col("meter") > 0)
        .join(usual_unit, on="asset", how="left")
        .select("asset", unit=pl.coalesce("meter_unit", "usual", pl.lit("h")), time="start", value="meter")
    )
    starts = read.drop_nulls("starts").select("asset", unit=pl.lit(STARTS), time="time", value="starts")
    return pl.concat([read.select(*TRACK, "time", value="meter"), on_events, starts]).unique()


def _mended(readings: pl.DataFrame, windows: pl.DataFrame, timezone: str) -> tuple[pl.DataFrame, list[Note]]:
    readings = pl.concat([readings, _zero_at_commissioning(readings, windows, only_single=True)]).sort(POINT)
    readings = readings.with_columns(track=pl.struct(TRACK).rle_id().cast(pl.Int64))
    track = readings["track"].to_numpy()
    in_hours = readings.unique("track", maintain_order=True)["unit"].to_numpy() == "h"
    mended = mend_readings(track, readings["time"].to_numpy() / HOUR, readings["value"].to_numpy(), in_hours)
    readings = readings.with_columns(
        value=mended.value, typo=mended.typo, reset=mended.reset, usable=mended.usable[track]
    ).join(windows.select("asset", "asset_id"), on="asset", maintain_order="left")
    sound = readings.filter("usable", ~pl.col("typo")).select(POINT)
    points = pl.concat([sound, _zero_at_commissioning(sound, windows, only_single=False)])
    return points, _reading_notes(readings.filter(pl.col("unit") != STARTS), timezone)


def _zero_at_commissioning(
    readings: pl.DataFrame, windows: pl.DataFrame, *, only_single: bool
) -> pl.DataFrame:
    """A meter starts at zero with its asset, unless its first reading says that it did not."""
    tracks = (
        readings.group_by(TRACK)
        .agg(
            pl.len(),
            first=pl.min("time"),
            span=pl.max("time") - pl.min("time"),
            low=pl.min("value"),
            high=pl.max("value"),
        )
        .join(windows.select("asset", "commissioned_on", "start_basis"), on="asset")
        .with_columns(lead=pl.col("first") - pl.col("commissioned_on"))
    )
    expected = pl.col("lead") * (pl.col("high") - pl.col("low")) / pl.col("span")
    borne_out = (pl.col("low") <= 3 * expected) & (
        (pl.col("low") >= expected / 3) | (pl.col("lead") <= 62 * DAY)
    )
    wanted = pl.col("len") == 1 if only_single else borne_out & (pl.col("start_basis") == "commissioned")
    possible = (pl.col("unit") != "h") | (pl.col("low") <= HOUR_METER_LIMIT * (pl.col("lead") + DAY) / HOUR)
    return tracks.filter(wanted, possible, pl.col("lead") > 0).select(
        *TRACK, time="commissioned_on", value=0.0
    )


def _reading_notes(readings: pl.DataFrame, timezone: str) -> list[Note]:
    day = local(pl.col("time"), timezone).dt.date()
    used = readings.filter("usable")
    typos = N_("Meter readings that their neighbours contradict ({count}) were left out as typos: {assets}.")
    resets = N_(
        "Meters fell or leapt ({count}), as when one is reset or replaced; use across each step was taken at "
        "the asset's mean rate: {assets}."
    )
    unusable = N_(
        "Meters that cannot serve as a clock ({count}): {assets}. They were read only once, never rise, keep "
        "falling, or count over 24 hours a day; if one does not count hours, give its unit."
    )
    return [
        *about_assets("meter_typo", "warning", typos, used.filter("typo"), day),
        *about_assets("meter_reset", "warning", resets, used.filter("reset"), day),
        *about_assets(
            "meter_unusable", "warning", unusable, readings.filter(~pl.col("usable")).unique("track")
        ),
    ]


def _accumulated(spells: pl.DataFrame) -> pl.DataFrame:
    """Points at both ends of each spell (`time` to `until`) in which `used` was used."""
    spells = spells.sort(*TRACK, "time").with_columns(total=pl.col("used").cum_sum().over(TRACK))
    before = pl.col("total").shift(fill_value=0.0).over(TRACK)
    return pl.concat(
        [spells.select(*TRACK, "time", value=before), spells.select(*TRACK, time="until", value="total")]
    )


def _worked(meters: pl.DataFrame) -> pl.DataFrame:
    """Use is spread over the journal's usual step from each row's time; a day with no row was idle."""
    rows = meters.filter(pl.col("worked").is_not_null())
    starts = rows.drop_nulls("starts").select("asset", unit=pl.lit(STARTS), time="time", used="starts")
    spells = pl.concat([rows.select(*TRACK, "time", used="worked"), starts])
    spells = spells.sort(*TRACK, "time", "used").group_by(*TRACK, "time", maintain_order=True).sum()
    to_next = (pl.col("time").shift(-1) - pl.col("time")).over(TRACK)
    spells = spells.with_columns(to_next=to_next)
    usual = pl.col("to_next").quantile(0.25).over(TRACK).fill_null(DAY)
    running = pl.when(pl.col("unit") == "h").then(pl.col("used") * HOUR)
    length = pl.min_horizontal("to_next", pl.max_horizontal(usual, running))
    return _accumulated(spells.with_columns(until=pl.col("time") + length))


def _switched(meters: pl.DataFrame, as_of: float) -> pl.DataFrame:
    """A last row with no switch-off is still running; an earlier one tells nothing."""
    rows = meters.filter(pl.col("on_at").is_not_null())
    is_last = pl.col("on_at") == pl.col("on_at").max().over("asset")
    off = pl.coalesce("off_at", pl.when(is_last).then(as_of)).clip(upper_bound=as_of)
    rows = rows.with_columns(until=off).drop_nulls("until")
    running = union(rows["asset"].to_numpy(), rows["on_at"].to_numpy(), rows["until"].to_numpy())
    hours = pl.DataFrame({"asset": running.group, "time": running.start, "until": running.end}).with_columns(
        unit=pl.lit("h"), used=(pl.col("until") - pl.col("time")) / HOUR
    )
    starts = rows.select(
        "asset",
        time="on_at",
        until=pl.col("on_at") + 1,
        unit=pl.lit(STARTS),
        used=pl.col("starts").fill_null(1),
    )
    return _accumulated(pl.concat([hours, starts]))


def _flat_edges(points: pl.DataFrame, windows: pl.DataFrame) -> pl.DataFrame:
    """A journal's asset was idle, not unrecorded, at an edge no longer than its idle spells have been."""
    idle = pl.col("time").diff().filter(pl.col("value").diff() == 0).max()
    tracks = (
        points.sort(POINT)
        .group_by(TRACK)
        .agg(idle=idle, first=pl.min("time"), last=pl.max("time"), total=pl.max("value"))
        .with_columns(pl.col("idle").fill_null(0).clip(lower_bound=DAY))
        .join(windows.select("asset", "from", "to"), on="asset")
    )
    lead, tail = pl.col("first") - pl.col("from"), pl.col("to") - pl.col("last")
    before = tracks.filter(lead > 0, lead <= pl.col("idle")).select(*TRACK, time="from", value=0.0)
    after = tracks.filter(tail > 0, tail <= pl.col("idle")).select(*TRACK, time="to", value="total")
    return pl.concat([before, points, after])
