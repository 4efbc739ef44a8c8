"""Each asset's failures against what its peers would have had at the same ages."""

from dataclasses import dataclass

import numpy as np
from scipy.special import betainc

from estimators.arrays import Bools, Floats, Ints, max_by, ratio, sum_by
from estimators.process.age_curves import EDGES, LOG_PRIOR, RATES, exposure_by_bin

FEWEST_PEERS = 3
# No two assets are quite alike, so the test is of more than this many times the peers' rate.
TOLERATED = 1.25
# Assets this unlikely are left out of the others' peers, lest one bad actor hide another.
SUSPECT_P = 0.001
SLICES = 12
TAILS = (2, 4, 6, 8)  # of those slices
OVER_LOG_ODDS = 3.5
CHUNK = 128


@dataclass(frozen=True)
class PeerComparison:
    """By asset; NaN with too few peers. `ratio` is observed / expected; `over` marks an ended excess."""

    observed: Floats
    expected: Floats
    ratio: Floats
    ratio_lo: Floats
    ratio_hi: Floats
    p_value: Floats
    over: Bools


def compare_with_peers(group: Ints, entry: Floats, exit: Floats, asset: Ints, age: Floats) -> PeerComparison:
    """Assets of sorted `group` are watched from `entry` to `exit`; each failure has an `asset` and an `age`.

    The age curve is learnt from the peers alone and averaged over, so an asset far older than they are
    gets a wide benefit of the doubt. The count is then negative binomial, widened for bursts.
    """
    size, groups = len(group), int(group.max(initial=-1)) + 1
    oldest = max_by(group, exit, groups)[group]
    start, end, at = ratio(entry, oldest, 0), ratio(exit, oldest, 0), ratio(age, oldest[asset], 0)
    counts = _table(asset, np.searchsorted(EDGES, at) - 1, size, len(EDGES) - 1)
    slices = _table(asset, ratio(SLICES * (at - start[asset]), (end - start)[asset], 0), size, SLICES)
    exposure, observed = exposure_by_bin(start, end), counts.sum(1)
    shared, bursts = _burstiness(group, slices, groups)

    peer = watched = end > start
    for _ in range(2):
        rates, doubt = _peer_rates(group, counts, exposure, peer, shared)
        judged = watched & (sum_by(group, peer, groups)[group] - peer >= FEWEST_PEERS)
        expected = np.where(judged, (rates * exposure).sum(1), np.nan)
        due, shape = TOLERATED * expected / bursts, 1 / doubt
        p = np.where(observed > 0, betainc(observed / bursts, shape, due / (due + shape)), 1 + 0 * due)
        suspect = p < SUSPECT_P
        enough = sum_by(group, watched & ~suspect, groups)[group] > FEWEST_PEERS
        if not (suspect & enough).any():
            break
        peer = watched & ~(suspect & enough)

    times = ratio(observed, expected)
    margin = np.exp(1.96 * np.sqrt(ratio(bursts, observed) + doubt))
    over = np.zeros(size, dtype=bool)
    for tail in TAILS:
        late = slices[:, -tail:].sum(1)
        late_due = (rates * exposure_by_bin(end - (end - start) * tail / SLICES, end)).sum(1)
        before = np.fmax(ratio(observed - late, expected - late_due), 1)
        over |= late_due * (before - 1) - late * np.log(before) > OVER_LOG_ODDS * shared
    return PeerComparison(observed, expected, times, times / margin, times * margin, p, over)


def _table(row: Ints, column: Floats | Ints, rows: int, columns: int) -> Floats:
    cell = row * columns + np.clip(column, 0, columns - 1).astype(np.int64)
    return np.bincount(cell, minlength=rows * columns).reshape(rows, columns).astype(np.float64)


def _burstiness(group: Ints, slices: Floats, groups: int) -> tuple[Floats, Floats]:
    """Variance over mean, of the group and of the asset, from successive differences, which ignore trends."""
    jumps, total = (np.diff(slices, axis=1) ** 2).sum(1), (slices[:, 1:] + slices[:, :-1]).sum(1)
    shared = np.maximum(ratio(sum_by(group, jumps, groups), sum_by(group, total, groups), 1), 1)[group]
    # One asset's figure is noisy, and counts only where it is far above the group's.
    return shared, np.maximum(shared, ratio(jumps, total, 1) / 2)


def _peer_rates(
    group: Ints, counts: Floats, exposure: Floats, peer: Bools, bursts: Floats
) -> tuple[Floats, Floats]:
    """The others' rate in each age bin, and the relative variance of the count that it predicts."""

    def of_others(own: Floats) -> Floats:
        own = own * peer[:, None]
        totals = np.zeros((group.max(initial=-1) + 1, own.shape[1]))
        np.add.at(totals, group, own)
        return np.maximum(totals[group] - own, 0)

    their_counts, their_exposure = of_others(counts), of_others(exposure)
    rates, doubt, log_rates = np.empty_like(counts), np.empty(len(group)), np.log(RATES.T)
    for first in range(0, len(group), CHUNK):
        rows = slice(first, first + CHUNK)
        failures, burst = their_counts[rows].sum(1, keepdims=True), bursts[rows, None]
        offset = np.maximum(their_exposure[rows] @ RATES.T, 1e-30)
        log_offset = np.log(offset)
        weight = (their_counts[rows] @ log_rates - failures * log_offset) / burst + LOG_PRIOR
        # The floor keeps clear of subnormal numbers, which are very slow.
        weight = np.exp(np.maximum(weight - weight.max(1, keepdims=True), -60))
        weight /= weight.sum(1, keepdims=True)
        log_share = np.log(np.maximum(exposure[rows] @ RATES.T, 1e-30)) - log_offset
        centre = np.einsum("ac,ac->a", weight, log_share)[:, None]
        log_share -= centre
        shape, due = (weight / offset) @ RATES, (failures + 0.5) * np.exp(centre)
        rates[rows] = shape * ratio(due, (shape * exposure[rows]).sum(1, keepdims=True), 0)
        doubt[rows] = (
            np.einsum("ac,ac,ac->a", weight, log_share, log_share) + (burst / (failures + 0.5))[:, 0]
        )
    return rates, doubt
