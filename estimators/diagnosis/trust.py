"""Bayes' rule for an imperfect check, and the share of failures that monitoring sees."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import expit, logit, xlog1py, xlogy

from estimators.arrays import ratio
from estimators.given import non_negative, positive, probabilities, shares_of
from estimators.status import InvalidValueError, require


@dataclass(frozen=True)
class Check:
    """`prior` is P(sound); `alpha` the chance of failing a sound item, `beta` of passing a faulty one."""

    prior: float
    alpha: float
    beta: float

    def __post_init__(self) -> None:
        for name in ("prior", "alpha", "beta"):
            probabilities(name, getattr(self, name))

    def log_odds(self, passes: int, fails: int) -> float:
        """Of being sound, with errors independent from check to check; NaN for results that cannot happen."""
        non_negative("passes", passes)
        non_negative("fails", fails)
        sound = xlog1py(passes, -self.alpha) + xlogy(fails, self.alpha)
        faulty = xlogy(passes, self.beta) + xlog1py(fails, -self.beta)
        return float(logit(self.prior)) + float(sound) - float(faulty)

    def passes_needed(self, trust: float) -> float:
        """The fewest passes in a row that give this P(sound); infinite if no number does."""
        if not 0 < trust < 1:
            raise InvalidValueError(0, "the trust wanted", trust, "above 0 and below 1")
        if self.prior >= trust:
            return 0
        if self.prior == 0 or self.alpha + self.beta >= 1:
            return math.inf
        gain = self.log_odds(1, 0) - self.log_odds(0, 0)
        return max(1, math.ceil((logit(trust) - logit(self.prior)) / gain - 1e-9))


@dataclass(frozen=True)
class Trust:
    """`sound` and `faulty` follow the results given; the rest describe a single check."""

    sound: float
    faulty: float
    pass_is_right: float
    fail_is_right: float
    verdict_is_right: float
    false_alarm: float
    missed_fault: float


def trust(check: Check, passes: int = 1, fails: int = 0) -> Trust:
    odds = check.log_odds(passes, fails)
    if math.isnan(odds):
        record = f"{passes} passed and {fails} failed"
        raise InvalidValueError(0, "the record", record, "possible with this prior, alpha and beta")
    false_alarm, missed = check.prior * check.alpha, (1 - check.prior) * check.beta
    return Trust(
        sound=float(expit(odds)),
        faulty=float(expit(-odds)),
        pass_is_right=float(expit(check.log_odds(1, 0))),
        fail_is_right=float(expit(-check.log_odds(0, 1))),
        verdict_is_right=1 - false_alarm - missed,
        false_alarm=false_alarm,
        missed_fault=missed,
    )


@dataclass(frozen=True)
class Monitoring:
    """Coverage is of all parts; automation is of the monitored ones, and NaN where there is none."""

    coverage: float
    coverage_by_count: float
    automation: float
    automation_by_count: float
    automation_by_time: float


def monitoring(
    weight: ArrayLike, detected: ArrayLike, automatic: ArrayLike, test_time: ArrayLike | None = None
) -> Monitoring:
    """`weight` is each part's rate or share of failures, and `detected` the share of them that is seen."""
    share = shares_of("rate", weight)
    seen = probabilities("detected share", detected, len(share))
    unattended = probabilities("automatic", automatic, len(share))
    watched = seen > 0
    require(watched | (unattended == 0), "the detected share of an automatic check", seen, "above 0")
    time = np.zeros(len(share)) if test_time is None else positive("test time", test_time, len(share))
    return Monitoring(
        coverage=float(share @ seen),
        coverage_by_count=float(watched.mean()),
        automation=float(ratio(share @ (seen * unattended), share @ seen)),
        automation_by_count=float(ratio(unattended.sum(), watched.sum())),
        automation_by_time=float(ratio(time @ unattended, time @ watched)),
    )
