"""What a plan really does: the Poisson count's law is carried from each corner of its bounds to the next."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import gammainc, gammaln, xlogy

from estimators.acceptance.plans import Plan
from estimators.status import demand


@dataclass(frozen=True)
class Performance:
    p_accept: float
    p_reject: float
    mean_time: float


def performance(plan: Plan, true_mtbf: float) -> Performance:
    demand(0 < true_mtbf < math.inf, "The true MTBF", true_mtbf, "above 0")
    accept, reject = plan.accept_from(), plan.reject_until()
    going, least = np.ones(1), 0  # The chances of being undecided with least, least + 1, … failures.
    accepted = rejected = failures = start = 0.0
    for end in np.unique(np.concatenate([accept, reject[reject > 0]])):
        width = int(np.searchsorted(reject, end)) - least
        if width <= 0:
            break
        going = np.pad(going, (0, width - len(going)))
        mean, more = (end - start) / true_mtbf, np.arange(width)
        at_least = gammainc(more + 1, mean)
        rejected += float(going @ at_least[::-1])
        failures += float(going @ at_least.cumsum()[::-1])
        going = np.convolve(going, np.exp(xlogy(more, mean) - mean - gammaln(more + 1)))[:width]
        passed = int(np.searchsorted(accept, end, side="right")) - least
        accepted += float(going[:passed].sum())
        going, least, start = going[passed:], least + passed, end
    # Wald's identity: the mean time is the mean count times the MTBF.
    return Performance(accepted, rejected, failures * true_mtbf)
