"""The input of every estimator of lives."""

from dataclasses import dataclass, fields
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from estimators.arrays import Bools, Floats, Ints
from estimators.status import require


@dataclass(frozen=True)
class Lives:
    """Lives of `size` series: `count` alike, at risk over (entry, time], and `failed` or censored then.

    Where `time_upper` is greater than `time`, the failure lies in (time, time_upper].
    """

    size: int
    series: Ints
    time: Floats
    failed: Bools
    entry: Floats
    count: Floats
    time_upper: Floats

    @classmethod
    def of(
        cls,
        time: ArrayLike,
        failed: ArrayLike = True,
        *,
        entry: ArrayLike = 0,
        count: ArrayLike = 1,
        time_upper: ArrayLike | None = None,
        series: ArrayLike = 0,
        size: int | None = None,
    ) -> Self:
        """Scalars stand for every life."""
        times = np.asarray(time, dtype=np.float64)
        numbers = np.full(times.shape, series, dtype=np.int64)
        return cls(
            int(numbers.max(initial=0)) + 1 if size is None else size,
            numbers,
            times,
            np.full(times.shape, failed, dtype=bool),
            np.full(times.shape, entry, dtype=np.float64),
            np.full(times.shape, count, dtype=np.float64),
            times if time_upper is None else np.full(times.shape, time_upper, dtype=np.float64),
        )

    def only(self, rows: Bools | Ints) -> Self:
        return type(self)(self.size, *(getattr(self, field.name)[rows] for field in fields(self)[1:]))

    def check(self) -> None:
        """Raise InvalidValueError for a row that no estimator can use."""
        time, entry, upper, count = self.time, self.entry, self.time_upper, self.count
        require((self.series >= 0) & (self.series < self.size), "series", self.series, "from 0 to size − 1")
        require(np.isfinite(time) & (time >= 0), "time", time, "finite and not negative")
        require((entry >= 0) & (entry <= time), "entry", entry, "from 0 to time")
        require(np.isfinite(upper) & (upper >= time), "time_upper", upper, "finite and not before time")
        require(np.isfinite(count) & (count > 0), "count", count, "finite and above 0")
