"""Use against time: a meter between and beyond its readings."""

from dataclasses import dataclass

import numpy as np

from estimators.arrays import Floats, Ints, is_first, is_last, last_at_or_before, ratio


@dataclass(frozen=True)
class UsageCurves:
    """Straight lines through each track's points, extended at the track's mean rate.

    Points are sorted by track and time, tracks count from 0, and each has two points or more.
    """

    track: Ints
    time: Floats
    value: Floats

    @property
    def rate(self) -> Floats:
        first, last = is_first(self.track), is_last(self.track)
        return ratio(self.value[last] - self.value[first], self.time[last] - self.time[first], 0)

    def at(self, track: Ints, time: Floats) -> Floats:
        row = last_at_or_before(self.track, self.time, track, time)
        before = row < 0
        row = np.where(before, np.searchsorted(self.track, track), row)
        between = ratio(np.roll(self.value, -1) - self.value, np.roll(self.time, -1) - self.time, 0)
        slope = np.where(before | is_last(self.track)[row], self.rate[track], between[row])
        return self.value[row] + slope * (time - self.time[row])
