"""Windows cut at each distinct failure age, for the models in which repair makes an asset younger."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from estimators.arrays import Bools, Floats, Ints, count_by, max_by, min_by, sum_by
from estimators.process.likelihood import Counts, Maximum
from estimators.process.poisson import flat_maximum
from estimators.process.windows import Windows

BLOCK_ROWS = 8192  # so that a block's arrays stay in the processor's cache


@dataclass(frozen=True)
class Stretches:
    """A member's rows lie together, and all but the last end in a failure. Ages are in `unit`, by series.

    Failures at one age are one renewal. Where there are such repeats the record cannot show short gaps,
    so about half the series' shortest gap after each failure is `blind`: no model is judged on it.
    """

    data: Counts
    unit: Floats
    first: Ints  # each member's first row
    since: Floats
    length: Floats
    blind: Floats
    failed: Floats
    # Added to a log-likelihood of these rows, it gives one of all the failures in the series' own unit:
    # repeats and blind spells score as they do at a constant rate.
    footing: Floats

    def sums(self, members: Bools, terms: Callable[[Ints, Ints | slice], list[Floats]]) -> Floats:
        """Each of `terms(series, rows)`, summed by member."""
        count, first = self.data.counts[members] + 1, self.first[members]
        series, starts = self.data.series[members], np.cumsum(count) - count
        cuts = [*np.unique(starts // BLOCK_ROWS, return_index=True)[1], len(count)]
        blocks = []
        for block in map(slice, cuts, cuts[1:]):
            own, offset = count[block], starts[block] - starts[block.start]
            shift, size = first[block] - offset, own.sum()
            adjoining = shift[0] == shift[-1]
            rows = slice(shift[0], shift[0] + size) if adjoining else np.repeat(shift, own) + np.arange(size)
            blocks.append(
                [np.add.reduceat(term, offset) for term in terms(np.repeat(series[block], own), rows)]
            )
        return np.concatenate(blocks, axis=1)


def stretches(windows: Windows, data: Counts, flat: Maximum) -> Stretches:
    histories, distinct = windows.histories, windows.gaps > 0
    member, members, size = windows.member[distinct], len(data.series), histories.size
    counts = count_by(member, members)
    last = np.cumsum(counts + 1) - 1
    first, ending = last - counts, np.arange(len(member)) + member
    since, until, failed = np.zeros((3, len(member) + members))
    since[first], since[ending + 1] = histories.entry, windows.age[distinct]
    until[last], until[ending], failed[ending] = histories.exit, windows.age[distinct], 1

    owner = np.repeat(np.arange(members), counts + 1)
    series, blind = data.series[owner], np.zeros(len(since))
    reduced = Counts(data.series, counts, data.unequal)
    repeats, footing = reduced.failures < data.failures, np.zeros(size)
    length = np.maximum(until - since, 0)
    if repeats.any():
        between = distinct & ~windows.first
        shortest = min_by(windows.series[between], windows.gaps[between], size)
        unseen = shortest * _blind_share(shortest * reduced.failures / histories.exposure)
        blind = np.minimum(np.where(repeats & np.isfinite(shortest), unseen, 0)[series], length)
        blind[first] = 0
        thinned = flat_maximum(reduced, sum_by(owner, length - blind, members), repeats)
        footing = np.where(repeats, flat.log_likelihood - thinned.log_likelihood, 0)
    unit = max_by(series, length, size)
    scale = 1 / np.where(unit > 0, unit, 1)[series]
    footing = footing - reduced.failures * np.log(unit)
    return Stretches(reduced, unit, first, since * scale, length * scale, blind * scale, failed, footing)


def _blind_share(busy: Floats) -> Floats:
    """The part of a day to skip, if this share of days has a failure, for whole-day gaps to give shape 1.

    A close fit to the root c of 1 + E ln K = (E K·ln K − c·ln c) / (E K − c), with K geometric.
    """
    busy = np.minimum(busy, 1)
    return 0.515 + 0.2 * busy + 0.1 * busy**4


def safe_log(age: Floats) -> Floats:
    """Finite at zero, yet so low that any allowed power of the age is negligible."""
    return np.log(age + 1e-300)
