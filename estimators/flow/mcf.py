"""The mean cumulative function: Nelson's estimator with late entry, and Lawless and Nadeau's variance."""

from dataclasses import dataclass

import numpy as np

from estimators.arrays import (
    Floats,
    Ints,
    cumsum_within,
    is_last,
    order_by,
    ratio,
    sum_by,
    thinned,
)
from estimators.flow.histories import Histories
from estimators.normal import Z95


@dataclass(frozen=True)
class MeanCumulativeFunction:
    series: Ints
    age: Floats
    at_risk: Ints
    mcf: Floats
    se: Floats
    lo: Floats
    hi: Floats


def mean_cumulative_function(histories: Histories, most_rows: int = 200) -> MeanCumulativeFunction:
    """One sweep through entries, failures and exits, which at equal ages come in that order.

    With Y at risk, B = Σ 1/Y² over all failures and a = B at entry + Σ 1/Y over a member's own,
    the variance is Σ (a - B)² over members, each frozen at its exit.
    """
    members, failures = len(histories.series), len(histories.member)
    series = np.concatenate([histories.series, histories.failure_series, histories.series])
    age = np.concatenate([histories.entry, histories.age, histories.exit])
    joins = np.repeat([1, 0, -1], [members, failures, members])
    order = order_by(series, age)
    place = np.empty_like(order)
    place[order] = np.arange(len(order))
    entry_at, failure_at, exit_at = np.split(place, [members, members + failures])
    series, age, joins = series[order], age[order], joins[order]

    at_risk = np.cumsum(joins)
    jump = np.where(joins == 0, ratio(1, at_risk, 0), 0)
    poisson = cumsum_within(series, jump**2)

    own_jump, at_entry = jump[failure_at], poisson[entry_at]
    after_failure = at_entry[histories.member] + cumsum_within(histories.member, own_jump)
    at_exit = at_entry + sum_by(histories.member, own_jump, members)
    frozen = (at_exit - poisson[exit_at]) ** 2
    total = cumsum_within(series, np.concatenate([at_entry, own_jump, -at_exit])[order])
    square_steps = [at_entry**2, own_jump * (2 * after_failure - own_jump), frozen - at_exit**2]
    squares = cumsum_within(series, np.concatenate(square_steps)[order])
    variance = squares - 2 * poisson * total + at_risk * poisson**2

    rows = np.flatnonzero(joins == 0)
    rows = rows[is_last(series[rows], age[rows])]
    rows = rows[thinned(series[rows], most_rows)]
    mcf = cumsum_within(series, jump)[rows]
    # One member, or members that have failed alike so far, would otherwise claim a certain answer.
    degenerate = variance[rows] <= 1e-9 * poisson[rows]
    se = np.sqrt(np.where(degenerate, poisson[rows], variance[rows]))
    factor = np.exp(Z95 * se / mcf)
    return MeanCumulativeFunction(series[rows], age[rows], at_risk[rows], mcf, se, mcf / factor, mcf * factor)
