"""Single-stage plans by the gamma law, and Wald's sequential plan with Epstein's truncation."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import gammainccinv, gammaincinv

from estimators.arrays import Floats
from estimators.status import demand

MOST_FAILURES = 3000
_TRUNCATION = 3


@dataclass(frozen=True)
class Plan:
    """Reject at `max_failures`, accept at `max_time`, or sooner on r = slope·t ± a margin."""

    good_mtbf: float
    bad_mtbf: float
    max_failures: int
    max_time: float
    reject_margin: float = math.inf
    accept_margin: float = math.inf

    @property
    def slope(self) -> float:
        """The failure rate that is as likely under either MTBF."""
        return (1 / self.bad_mtbf - 1 / self.good_mtbf) / math.log(self.good_mtbf / self.bad_mtbf)

    def accept_from(self) -> Floats:
        """For 0, 1, … max_failures − 1 failures, the time that accepts."""
        line = (np.arange(self.max_failures) + self.accept_margin) / self.slope
        return np.minimum(line, self.max_time, dtype=np.float64)

    def reject_until(self) -> Floats:
        """For 0, 1, … max_failures failures, the last time at which they reject; negative for never."""
        line = (np.arange(self.max_failures) - self.reject_margin) / self.slope
        return np.append(np.minimum(line, self.max_time), self.max_time)


def plan_for_failures(failures: int, good_mtbf: float, alpha: float, beta: float) -> Plan:
    """The single-stage plan that rejects at this failure, with the bad MTBF that it can tell apart."""
    _check(good_mtbf, alpha, beta)
    _check_failures(failures)
    time = good_mtbf * float(gammaincinv(failures, alpha))
    return Plan(good_mtbf, time / float(gammainccinv(failures, beta)), failures, time)


def single_stage_plan(good_mtbf: float, bad_mtbf: float, alpha: float, beta: float) -> Plan:
    """The fewest failures that keep both risks. The producer's is α exactly, the consumer's at most β."""
    _check(good_mtbf, alpha, beta)
    demand(0 < bad_mtbf < good_mtbf, "The bad MTBF", bad_mtbf, f"above 0 and below the good, {good_mtbf:g}")
    failures = np.arange(1, MOST_FAILURES // _TRUNCATION + 1)
    ratios, ratio = gammainccinv(failures, beta) / gammaincinv(failures, alpha), good_mtbf / bad_mtbf
    enough = ratios <= ratio * (1 + 1e-12)
    rule = f"at least {ratios[-1]:.4f} at these risks, or the test takes over {failures[-1]} failures"
    demand(enough.any(), "The ratio of the MTBFs", ratio, rule)
    least = int(failures[enough.argmax()])
    return Plan(good_mtbf, bad_mtbf, least, good_mtbf * float(gammaincinv(least, alpha)))


def sequential_plan(
    good_mtbf: float,
    bad_mtbf: float,
    alpha: float,
    beta: float,
    max_failures: int | None = None,
    max_time: float | None = None,
) -> Plan:
    """By default it is cut at three times the single stage's failures, where slope·t reaches them."""
    single = single_stage_plan(good_mtbf, bad_mtbf, alpha, beta)
    if max_time is not None:
        demand(0 < max_time < math.inf, "The longest time", max_time, "above 0")
    if max_failures is None:
        max_failures = math.ceil(single.slope * max_time) if max_time else _TRUNCATION * single.max_failures
    _check_failures(max_failures)
    step = math.log(good_mtbf / bad_mtbf)
    reject, accept = math.log((1 - beta) / alpha) / step, math.log((1 - alpha) / beta) / step
    end = min(max_time or max_failures / single.slope, (max_failures - 1 + accept) / single.slope)
    return Plan(good_mtbf, bad_mtbf, max_failures, end, reject, accept)


def units_needed(plan: Plan, duration: float, replaced: bool) -> int:
    """The fewest units that are sure of a verdict within `duration` on the clock."""
    demand(0 < duration < math.inf, "The duration", duration, "above 0")
    return math.ceil(plan.max_time / duration * (1 - 1e-12)) + _lost(plan, replaced)


def longest_duration(plan: Plan, units: int, replaced: bool) -> float:
    """The time on the clock by which these units are sure of a verdict."""
    lost = _lost(plan, replaced)
    demand(units > lost, "The number of units", units, f"at least {lost + 1} for this plan")
    return plan.max_time / (units - lost)


def _lost(plan: Plan, replaced: bool) -> int:
    return 0 if replaced else plan.max_failures - 1


def _check(good_mtbf: float, alpha: float, beta: float) -> None:
    demand(0 < good_mtbf < math.inf, "The good MTBF", good_mtbf, "above 0")
    demand(0 < alpha < 0.5, "The risk α", alpha, "above 0 and below 0.5")
    demand(0 < beta < 0.5, "The risk β", beta, "above 0 and below 0.5")


def _check_failures(failures: int) -> None:
    demand(1 <= failures <= MOST_FAILURES, "The failure that rejects", failures, f"from 1 to {MOST_FAILURES}")
