"""Cumulative meter readings, with their typos and resets caught."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from estimators.arrays import Bools, Floats, Ints, count_by, cumsum_within, is_first, min_by, ratio, sum_by

# A reading dated only by its day may have been taken at any hour of it.
SLACK_H = 24.0
# An hour meter cannot outrun the clock; other meters are held to a multiple of their usual rate.
HOUR_METER_LIMIT = 1.02
USUAL_RATE_LIMIT = 20.0
LONGEST_TYPO_RUN = 3


@dataclass(frozen=True)
class MendedReadings:
    """By reading: `value` never falls, and is NaN for a `typo`. By track: `usable`."""

    value: Floats
    typo: Bools
    reset: Bools
    usable: Bools


def mend_readings(track: Ints, time_h: Floats, value: Floats, counts_hours: Bools) -> MendedReadings:
    """Readings are sorted by track and time; `counts_hours` is by track.

    A typo is a reading that its neighbours contradict while agreeing with each other. Any other
    impossible step is a reset, and the use across it is taken at the track's mean rate.
    """
    tracks = len(counts_hours)
    limit = np.where(
        counts_hours, HOUR_METER_LIMIT, _usual_rate(track, time_h, value, tracks) * USUAL_RATE_LIMIT
    )
    kept = np.arange(len(track))
    for width in (1, 1, *range(2, LONGEST_TYPO_RUN + 1), 1):
        kept = kept[~_typos(track[kept], time_h[kept], value[kept], limit, width)]
    typo = np.ones(len(track), dtype=bool)
    typo[kept] = False

    own, time, reading = track[kept], time_h[kept], value[kept]
    first = is_first(own)
    rise, elapsed = reading - np.roll(reading, 1), time - np.roll(time, 1)
    sound = ~first & _possible(rise, elapsed, limit[own])
    broken = ~first & ~sound
    rate = ratio(sum_by(own, rise * sound, tracks), sum_by(own, elapsed * sound, tracks), 0)
    since_zero = np.where((rise < 0) & _possible(reading, elapsed, limit[own]), reading, 0)
    step = np.where(sound, rise, np.where(broken, np.maximum(rate[own] * elapsed, since_zero), 0))
    used = cumsum_within(own, step)

    # The level comes from the first reading that the next one bears out.
    trusted = np.roll(sound, -1)
    anchor = min_by(own[trusted], np.flatnonzero(trusted).astype(np.float64), tracks)
    anchor_row = np.where(np.isfinite(anchor), anchor, 0).astype(np.int64)[own]
    mended, reset = np.full(len(track), np.nan), np.zeros(len(track), dtype=bool)
    mended[kept], reset[kept] = used + (reading - used)[anchor_row], broken
    usable = (rate > 0) & (count_by(own[sound], tracks) >= count_by(own[broken], tracks))
    return MendedReadings(mended, typo, reset, usable)


def _possible(rise: Floats, elapsed: Floats, limit: Floats) -> Bools:
    return (rise >= 0) & (rise / (np.abs(elapsed) + SLACK_H) <= limit)


def _usual_rate(track: Ints, time_h: Floats, value: Floats, tracks: int) -> Floats:
    """The median rate of a track's rising steps; infinite where there are too few to judge by."""
    rate = ratio(value - np.roll(value, 1), time_h - np.roll(time_h, 1), 0)
    rising = ~is_first(track) & (rate > 0)
    medians = (
        pl.DataFrame({"track": track[rising], "rate": rate[rising]})
        .group_by("track")
        .agg(pl.col("rate").median(), pl.len())
        .filter(pl.col("len") >= 3)
    )
    usual = np.full(tracks, np.inf)
    usual[medians["track"].to_numpy()] = medians["rate"].to_numpy()
    return usual


def _typos(track: Ints, time: Floats, value: Floats, limit: Floats, width: int) -> Bools:
    """Runs of `width` readings that break the track, and whose removal mends it."""
    typo = np.zeros(len(track), dtype=bool)
    first = np.arange(1, max(len(track) - width, 1))
    before, last, after = first - 1, first + width - 1, first + width

    def possible(earlier: Ints, later: Ints) -> Bools:
        return _possible(value[later] - value[earlier], time[later] - time[earlier], limit[track[later]])

    mends = (track[before] == track[after]) & possible(before, after)
    suspect = mends & ~(possible(before, first) & possible(last, after))
    share = ratio(time[first] - time[before], time[after] - time[before], 0)
    off_line = np.abs(value[first] - value[before] - share * (value[after] - value[before]))
    # Where either of two neighbours would mend it, the one further off the line is the typo.
    score = np.pad(np.where(suspect, off_line, -1), width, constant_values=-1)
    chosen = suspect & (off_line > score[: len(first)]) & (off_line >= score[2 * width :])
    for offset in range(width):
        typo[first[chosen] + offset] = True
    return typo
