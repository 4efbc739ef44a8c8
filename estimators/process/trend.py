"""Tests for a trend within assets. Each is conditional on every member's own count and window."""

from dataclasses import dataclass

import numpy as np
from scipy.special import gammainc, gammaincc

from estimators.arrays import Floats, count_by, rank_within, ratio, sum_by
from estimators.normal import two_sided_p
from estimators.process.windows import Windows

FEWEST_FAILURES = 2
FEWEST_GAP_PAIRS = 4


@dataclass(frozen=True)
class Verdict:
    """By series; NaN where there is too little to test."""

    statistic: Floats
    p_value: Floats


def laplace(windows: Windows) -> Verdict:
    """Σ(t − middle) / √Σ(length² / 12), positive where failures quicken."""
    free, length = ~windows.closing, windows.length[windows.member]
    lateness = windows.age - windows.histories.entry[windows.member] - length / 2
    score = ratio(
        windows.failure_total(free * lateness), np.sqrt(windows.failure_total(free * length**2) / 12)
    )
    score[windows.failure_total(free) < FEWEST_FAILURES] = np.nan
    return Verdict(score, two_sided_p(score))


def mil_hdbk_189(windows: Windows) -> Verdict:
    """2·Σ ln(length / (t − entry)) is χ² with 2n degrees of freedom, and small where failures quicken."""
    free = ~windows.closing
    position = (windows.age - windows.histories.entry[windows.member]) / windows.length[windows.member]
    count = windows.failure_total(free)
    half = np.where(count >= FEWEST_FAILURES, np.abs(windows.failure_total(free * np.log(position))), np.nan)
    return Verdict(2 * half, np.minimum(2 * np.minimum(gammainc(count, half), gammaincc(count, half)), 1))


def lewis_robinson(windows: Windows) -> Verdict:
    """Laplace's sum over the gaps between failures, by its variance over all their orders.

    Under any renewal process a member's whole gaps are exchangeable, so mean and variance are exact.
    The stretches before the first failure and after the last are not, and would fake a trend in a fleet.
    """
    members = len(windows.length)
    member, gaps = windows.member[~windows.first], windows.gaps[~windows.first]
    count = count_by(member, members).astype(np.float64)
    excess = ratio(gaps, ratio(sum_by(member, gaps, members), count)[member], 1) - 1
    shortening = -sum_by(member, rank_within(member) * excess, members)
    squares = sum_by(member, excess**2, members)
    varied = squares > 1e-16 * count
    variance = windows.total(varied * squares * count * (count + 1) / 12)
    score = ratio(windows.total(varied * shortening), np.sqrt(variance))
    score[windows.total(varied * (count - 1)) < FEWEST_GAP_PAIRS] = np.nan
    return Verdict(score, two_sided_p(score))


def trend_tests(windows: Windows) -> dict[str, Verdict]:
    return {test.__name__: test(windows) for test in (laplace, mil_hdbk_189, lewis_robinson)}
