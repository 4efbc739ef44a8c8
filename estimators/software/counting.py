"""Estimates of faults that need no failure times."""

from dataclasses import dataclass

from numpy.typing import ArrayLike

from estimators.arrays import Floats
from estimators.software.growth import amounts
from estimators.status import NoEstimateError, demand


@dataclass(frozen=True)
class TwoTeams:
    total: float
    found: int
    left: float


def two_teams(first: int, second: int, common: int) -> TwoTeams:
    """Capture and recapture: total = first · second / common."""
    amounts([first, second, common], "A number of faults", whole=True)
    fewer = min(first, second)
    demand(common <= fewer, "The number in common", common, f"at most what each team found, {fewer}")
    if common == 0:
        raise NoEstimateError("The teams found no fault in common, so the total has no finite estimate.")
    total, found = first * second / common, first + second - common
    return TwoTeams(total, found, total - found)


def faults_by_metric(counts: ArrayLike, weights: ArrayLike) -> Floats:
    """Each weight is the faults expected for one count of its metric."""
    measured, each = amounts(counts, "A metric's count"), amounts(weights, "A metric's weight")
    demand(len(measured) == len(each), "The number of weights", len(each), "one for each count")
    return measured * each
