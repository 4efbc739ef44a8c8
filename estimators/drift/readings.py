"""The readings of many paths, as rows of one width on a common scale."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from estimators.arrays import Bools, Floats, Ints, count_by, rank_within, ratio, sum_by

WIDTH = 60
LEAST_READINGS = 4


@dataclass(frozen=True)
class Readings:
    """`x` runs from -1 to 0 over a path's `span`, and `y` is the value less the last one, `origin`."""

    x: Floats
    y: Floats
    seen: Bools
    end: Floats
    span: Floats
    origin: Floats
    averaged: Ints

    @classmethod
    def of(cls, path: Ints, age: Floats, value: Floats) -> Self:
        """Rows are sorted, with distinct ages in a path. A long path is averaged in equal blocks."""
        paths = int(path.max(initial=-1)) + 1
        count = count_by(path, paths)
        block = -(-count // WIDTH)
        column = WIDTH - 1 - (count[path] - 1 - rank_within(path)) // block[path]
        cell = path * WIDTH + column
        held = count_by(cell, paths * WIDTH).reshape(paths, WIDTH)
        ages, values = (ratio(sum_by(cell, v, held.size).reshape(held.shape), held) for v in (age, value))
        seen = held == block[:, None]
        end, origin = ages[:, -1], values[:, -1]
        span = end - ages[np.arange(paths), seen.argmax(axis=1)]
        x = np.where(seen, (ages - end[:, None]) / span[:, None], -1)
        return cls(x, np.where(seen, values - origin[:, None], 0), seen, end, span, origin, block)

    @property
    def count(self) -> Ints:
        return np.asarray(self.seen.sum(axis=1))

    def centred(self, values: Floats) -> Floats:
        mean = (values * self.seen).sum(axis=1) / self.count
        return np.asarray((values - mean[:, None]) * self.seen)

    def regress(self, regressor: Floats) -> tuple[Floats, Floats]:
        """The least-squares slope of y, and the sum of squares that it explains."""
        centred = self.centred(regressor)
        product = np.einsum("pn,pn->p", centred, self.y)
        slope = product / np.einsum("pn,pn->p", centred, centred)
        return slope, slope * product
