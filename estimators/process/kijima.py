"""Kijima's (1989) first model of imperfect repair: a repair at age t leaves the virtual age q·t."""

from dataclasses import fields

import numpy as np

from estimators.arrays import Bools, Floats, Ints, ratio
from estimators.process.ascent import Slopes
from estimators.process.likelihood import Maximum, maximise
from estimators.process.result import LEAST_SHAPE, ProcessFit, process_fit
from estimators.process.stretches import Stretches
from estimators.process.windows import Windows

FEWEST_FAILURES = 10
MOST_SHAPE = 50.0
LEAST_LOG_Q = -20.0
# Near shape 1 the likelihood is flat in q, and more digits would cost many steps and mean nothing.
TOLERANCE = 1e-5


def kijima(windows: Windows, rows: Stretches, flat: Maximum, old: ProcessFit, new: ProcessFit) -> ProcessFit:
    """q runs from 0, the renewal process `new`, to 1, the power law `old`. Entry counts as a repair."""
    data = rows.data
    enough = data.failures >= FEWEST_FAILURES
    old_height, new_height = (np.nan_to_num(fit.log_likelihood, nan=-np.inf) for fit in (old, new))
    old_shape, new_shape = (np.nan_to_num(fit.parameters["shape"], nan=1) for fit in (old, new))

    def climb(shape: Floats, log_q: Floats | float, wanted: Bools) -> Maximum:
        return maximise(
            data,
            lambda chosen, members, point: _form(rows, chosen, members, point),
            [(shape, LEAST_SHAPE, MOST_SHAPE), (log_q, LEAST_LOG_Q, 0.0)],
            wanted,
            flat.spread,
            TOLERANCE,
        )

    # From the better end; on the renewal side, from where the virtual age is a fraction of a gap.
    aged = old_height >= new_height
    slight = np.log(ratio(0.3 * windows.histories.exposure / windows.ages[1], data.failures, 1))
    top = climb(np.where(aged, old_shape, new_shape), np.where(aged, 0, slight), enough)
    # With late entry the renewal fit has a parameter more, and is no point of this model.
    nested = np.isnan(new.parameters["opening_rate"])
    beaten = enough & new.ok & (~top.converged | (nested & (top.log_likelihood + rows.footing < new_height)))
    renewed = climb(new_shape, LEAST_LOG_Q, beaten)
    better = renewed.converged & (renewed.log_likelihood > top.log_likelihood)
    top = Maximum(*(np.where(better, getattr(renewed, f.name), getattr(top, f.name)) for f in fields(top)))

    shape, log_q = top.form
    return process_fit(
        top,
        {
            "shape": shape,
            "scale": rows.unit * np.exp(-top.log_level / shape),
            "q": np.where(log_q > LEAST_LOG_Q, np.exp(log_q), 0),
        },
        enough=enough,
        finite=(shape > LEAST_SHAPE) & (shape < MOST_SHAPE),
        log_likelihood=top.log_likelihood + rows.footing,
        free=3.0 + data.unequal,
        failures=windows.failures,
    )


def _form(rows: Stretches, chosen: Bools, members: Bools, point: Floats) -> tuple[Slopes, Slopes]:
    """In shape and ln q. `kept` is the share of the virtual age that the last repair left."""
    q = np.exp(point[1])

    def terms(series: Ints, block: Ints | slice) -> list[Floats]:
        shape, left = point[0][series], q[series] * rows.since[block]

        def at(offset: Floats) -> tuple[Floats, Floats, list[Floats]]:
            age = left + offset + 1e-300
            log, kept = np.log(age), left / age
            power = np.exp(shape * log)
            by_log, by_kept = power * log, power * kept
            return log, kept, [power, by_log, by_log * log, by_kept, by_kept * log, by_kept * kept]

        log, kept, ends = at(rows.length[block])
        for end, start in zip(ends, at(rows.blind[block])[2], strict=True):
            end -= start
        failed = rows.failed[block]
        failed_kept = failed * kept
        return [*ends, failed * log, failed_kept, failed_kept * kept]

    whole, by_log, by_log2, by_kept, by_both, by_kept2, *at_failures = rows.sums(members, terms)
    series = rows.data.series[members]
    log, kept, kept2 = (np.bincount(series, term, len(chosen))[chosen] for term in at_failures)
    n, shape, own = rows.data.failures[chosen], point[0, chosen], point[0, series]
    mixed = by_kept + own * by_both
    return (
        n * np.log(shape) + (shape - 1) * log,
        np.array([n / shape + log, (shape - 1) * kept]),
        np.array([[-n / shape**2, kept], [kept, (shape - 1) * (kept - kept2)]]),
    ), (
        whole,
        np.array([by_log, own * by_kept]),
        np.array([[by_log2, mixed], [mixed, own * (by_kept + (own - 1) * by_kept2)]]),
    )
