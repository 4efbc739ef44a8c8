"""Each asset's age at any moment: by its meter where it has one, else by its uptime."""

from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from connectors.notes import N_, Note
from estimators.arrays import Floats, Ints, take_or
from estimators.exposure.usage import UsageCurves
from pipelines.exposure.meter_points import STARTS, TRACK
from pipelines.exposure.moments import HOUR
from pipelines.exposure.stoppages import Stoppages
from pipelines.remarks import about_assets

# A meter that moved while its asset was logged as down still needs a slope there.
CREEP = 1e-8
# How far a meter may be from what its rate implies, and still be taken to date from commissioning.
ORIGINAL_METER = (0.2, 5.0)


@dataclass(frozen=True)
class Clock:
    """Arrays are by asset; `track` is -1 for one that has no meter."""

    stoppages: Stoppages
    curves: UsageCurves
    track: Ints
    duty: Floats
    start: Floats
    age_at_start: Floats

    def age(self, asset: Ints, time: Floats) -> Floats:
        everyone = np.arange(len(self.track))
        used = self.reading(asset, time) - self.reading(everyone, self.start)[asset]
        in_unit = np.where(self.track[asset] >= 0, used, used / HOUR * self.duty[asset])
        return self.age_at_start[asset] + np.maximum(in_unit, 0)

    def reading(self, asset: Ints, time: Floats) -> Floats:
        """The meter, or seconds of uptime."""
        reading = self.stoppages.uptime_until(asset, time)
        metered = self.track[asset] >= 0
        reading[metered] = self.curves.at(self.track[asset[metered]], _crept(reading[metered], time[metered]))
        return reading


def _crept(uptime: Floats, time: Floats) -> Floats:
    return uptime + CREEP * (time - uptime)


@dataclass(frozen=True)
class Clocks:
    own: Clock
    hours: Clock
    starts: Clock
    unit: pl.Series


def build_clocks(
    points: pl.DataFrame, windows: pl.DataFrame, stoppages: Stoppages
) -> tuple[Clocks, list[Note]]:
    points = points.with_columns(track=pl.struct(TRACK).rle_id().cast(pl.Int64))
    time = points["time"].to_numpy()
    along = _crept(stoppages.uptime_until(points["asset"].to_numpy(), time), time)
    curves = UsageCurves(points["track"].to_numpy(), along, points["value"].to_numpy())
    tracks = points.group_by("track", *TRACK, "cumulative").agg(first=pl.min("time"), last=pl.max("time"))

    def by_asset(chosen: pl.DataFrame) -> pl.DataFrame:
        return windows.join(chosen, on="asset", how="left", maintain_order="left")

    own = by_asset(_own_tracks(tracks, windows))
    clocks = Clocks(
        own=_clock(own, curves, stoppages),
        hours=_clock(by_asset(tracks.filter(unit="h")), curves, stoppages),
        starts=_clock(by_asset(tracks.filter(unit=STARTS)), curves, stoppages),
        unit=own["unit"].fill_null("h"),
    )
    return clocks, _clock_notes(own)


def _own_tracks(tracks: pl.DataFrame, windows: pl.DataFrame) -> pl.DataFrame:
    """Of an asset's several meters, the one that most of its type have; hours on a tie."""
    return (
        tracks.filter(pl.col("unit") != STARTS)
        .join(windows.select("asset", "asset_type"), on="asset")
        .sort(-pl.len().over("asset_type", "unit").cast(pl.Int64), pl.col("unit") != "h", "unit")
        .unique("asset", keep="first")
        .drop("asset_type")
    )


def _clock(assets: pl.DataFrame, curves: UsageCurves, stoppages: Stoppages) -> Clock:
    track, start = assets["track"].fill_null(-1).to_numpy(), assets["from"].to_numpy()
    duty = assets["hours_per_day"].to_numpy() / 24
    clock = Clock(stoppages, curves, track, duty, start, np.zeros(len(assets)))

    unwatched = (assets["from"] - assets["commissioned_on"]).fill_null(0).to_numpy()
    implied = np.where(track >= 0, unwatched * take_or(curves.rate, track, 0), unwatched / HOUR * duty)
    reading = clock.reading(np.arange(len(assets)), start)
    least, most = (implied * factor for factor in ORIGINAL_METER)
    most = np.where(assets["unit"].fill_null("h").to_numpy() == "h", np.minimum(most, unwatched / HOUR), most)
    original = assets["cumulative"].fill_null(False).to_numpy() & (reading >= least) & (reading <= most)
    return replace(clock, age_at_start=np.where(original, reading, implied))


def _clock_notes(assets: pl.DataFrame) -> list[Note]:
    read = pl.min_horizontal("last", "to") - pl.max_horizontal("first", "from")
    metered = pl.col("track").is_not_null()
    thinly_read = assets.filter(metered, read < (pl.col("to") - pl.col("from")) / 2)
    extended = N_(
        "Meter records cover under half of the time watched for some assets ({count}); the rest of their use "
        "was taken at their mean rate: {assets}."
    )
    always_on = N_(
        "Assets with no meter ({count}) are taken to run 24 hours a day while up: {assets}. "
        "Give meter readings or hours_per_day to count running hours."
    )
    ageless = N_(
        "Assets with no commissioning date ({count}) have their age counted from the start of watching: "
        "{assets}. Give commissioned_on for true ages."
    )
    return [
        *about_assets("meter_extended", "warning", extended, thinly_read),
        *about_assets(
            "calendar_clock", "info", always_on, assets.filter(~metered, pl.col("hours_per_day") == 24)
        ),
        *about_assets("age_unknown", "info", ageless, assets.filter(pl.col("commissioned_on").is_null())),
    ]
