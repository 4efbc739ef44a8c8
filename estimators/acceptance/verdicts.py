"""A plan's verdict on a record."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gammainc, gammaincc

from estimators.acceptance.plans import Plan
from estimators.arrays import Floats
from estimators.status import demand, require


@dataclass(frozen=True)
class Stretched:
    """The single-stage test as long as a record that outran its plan."""

    max_failures: int
    alpha: float
    beta: float


@dataclass(frozen=True)
class Verdict:
    """`time` and `failures` are those at the decision. `time_to_accept` supposes no more failures."""

    decision: Literal["accept", "reject", "continue"]
    time: float
    failures: int
    time_to_accept: float | None = None
    stretched: Stretched | None = None


def judge_path(plan: Plan, failure_times: ArrayLike, time: float) -> Verdict:
    """The first bound that the record met. Times are summed over the units."""
    times = _checked(failure_times, time)
    accept, reject = plan.accept_from(), plan.reject_until()
    for before, moment in enumerate(times):
        if moment > accept[before]:
            return Verdict("accept", float(accept[before]), before)
        if moment <= reject[before + 1]:
            return Verdict("reject", float(moment), before + 1)
    enough = float(accept[len(times)])
    if time >= enough:
        return Verdict("accept", enough, len(times))
    return Verdict("continue", time, len(times), enough - time)


def judge_totals(plan: Plan, failures: int, time: float) -> Verdict:
    """Where the record stands now. One that outran the plan is judged whole, by the likelier MTBF."""
    demand(failures >= 0, "The number of failures", failures, "0 or more")
    demand(0 < time < math.inf, "The time on test", time, "above 0")
    if time > plan.max_time:
        limit = max(plan.max_failures, math.ceil(plan.slope * time))
        risks = float(gammainc(limit, time / plan.good_mtbf)), float(gammaincc(limit, time / plan.bad_mtbf))
        whole = Stretched(limit, *risks)
        return Verdict("reject" if failures >= limit else "accept", time, failures, stretched=whole)
    if failures >= plan.max_failures or time <= plan.reject_until()[failures]:
        return Verdict("reject", time, failures)
    left = float(plan.accept_from()[failures]) - time
    return Verdict("continue", time, failures, left) if left > 0 else Verdict("accept", time, failures)


def summed_times(failure_times: ArrayLike, time: float, units: int, replaced: bool) -> tuple[Floats, float]:
    """From the clock of units that started together to time summed over them."""
    times = _checked(failure_times, time)
    least = 1 if replaced else max(1, len(times))
    demand(units >= least, "The number of units", units, f"at least {least} for this record")
    running = units - (0 if replaced else 1) * np.arange(len(times) + 1)
    summed = np.cumsum(running * np.diff(np.concatenate([[0], times, [time]])), dtype=np.float64)
    return summed[:-1], float(summed[-1])


def _checked(failure_times: ArrayLike, time: float) -> Floats:
    times = np.asarray(failure_times, dtype=np.float64)
    demand(0 < time < math.inf, "The time on test", time, "above 0")
    require((times >= 0) & (times <= time), "A failure's time", times, f"from 0 to the end, {time:g}")
    require(np.diff(times, prepend=0) >= 0, "A failure's time", times, "no earlier than the one before it")
    return times
