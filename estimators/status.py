"""How a fit ended, and the error for values that no estimator can use."""

from enum import StrEnum

import numpy as np
from numpy.typing import NDArray

from estimators.arrays import Bools

Statuses = NDArray[np.str_]


class Status(StrEnum):
    """Anything but OK has no estimates."""

    OK = "ok"
    TOO_FEW_FAILURES = "too_few_failures"
    NO_FINITE_ESTIMATE = "no_finite_estimate"
    NOT_CONVERGED = "not_converged"


def statuses(*, too_few: Bools, no_finite: Bools, converged: Bools) -> Statuses:
    """Each series' status; the first reason that applies wins."""
    reasons = (Status.TOO_FEW_FAILURES, Status.NO_FINITE_ESTIMATE, Status.OK)
    return np.select([too_few, no_finite, converged], [s.value for s in reasons], Status.NOT_CONVERGED.value)


class InvalidValueError(ValueError):
    """`row` is an index into the estimator's input, from 0."""

    def __init__(self, row: int, column: str, value: object, rule: str) -> None:
        super().__init__(row, column, value, rule)
        self.row, self.column, self.value, self.rule = row, column, value, rule

    def __str__(self) -> str:
        return f"row {self.row}: {self.column} is {self.value}, but must be {self.rule}"


def require(valid: Bools, column: str, values: NDArray[np.generic], rule: str) -> None:
    """Raise for the first row that is not `valid`; `rule` completes "must be"."""
    if not valid.all():
        row = int(np.argmin(valid))
        raise InvalidValueError(row, column, values[row].item(), rule)


def demand(valid: bool | np.bool_, name: str, value: object, rule: str) -> None:
    """`require` for a single value."""
    if not valid:
        raise InvalidValueError(0, name, value, rule)


class NoEstimateError(ValueError):
    """Valid data whose likelihood has no finite maximum. The message is a sentence that says why."""
