"""The Weibull renewal process: every repair leaves the asset as good as new."""

import numpy as np

from estimators.arrays import Bools, Floats, Ints
from estimators.process.ascent import Slopes
from estimators.process.likelihood import Maximum, maximise
from estimators.process.result import LEAST_SHAPE, ProcessFit, process_fit
from estimators.process.stretches import Stretches, safe_log
from estimators.process.windows import Windows

FEWEST_GAPS = 5
MOST_SHAPE = 200.0


def renewal(windows: Windows, rows: Stretches, flat: Maximum) -> ProcessFit:
    """A late entrant's last renewal was not seen, so its first stretch gets a constant `opening_rate`.

    Taking it to be new at entry would pull the shape toward 1; leaving the stretch out would make the
    likelihood one of other data than the other models'.
    """
    data = rows.data
    late = (windows.histories.entry > 0) & ~windows.enters_at_failure & (windows.length > 0)
    openings = windows.total(late & (data.counts > 0))
    # With no failure in them, the best rate for the openings is zero.
    opening = rows.length[rows.first] * late * (openings > 0)[data.series]
    seen = np.ones(len(rows.length))
    seen[rows.first[late]] = 0
    log_length, log_blind = safe_log(rows.length * seen), safe_log(rows.blind)
    gaps = data.failures - openings
    log_gaps = windows.total(np.add.reduceat(log_length * seen * rows.failed, rows.first))
    any_blind = rows.blind.any()

    def form(chosen: Bools, members: Bools, point: Floats) -> tuple[Slopes, Slopes]:
        def powers(shape: Floats, log: Floats) -> list[Floats]:
            power = np.exp(shape * log)
            first = power * log
            return [power, first, first * log]

        def terms(series: Ints, block: Ints | slice) -> list[Floats]:
            shape = point[0][series]
            found = powers(shape, log_length[block])
            if any_blind:
                return [a - b for a, b in zip(found, powers(shape, log_blind[block]), strict=True)]
            return found

        whole, first, second = rows.sums(members, terms)
        opened = opening[members] * np.exp(point[1])[data.series[members]]
        (shape, log_rate), n, log, k = point[:, chosen], gaps[chosen], log_gaps[chosen], openings[chosen]
        return (
            n * np.log(shape) + (shape - 1) * log + k * log_rate,
            np.array([n / shape + log, k]),
            np.array([[-n / shape**2, 0 * n], [0 * n, 0 * n]]),
        ), (whole + opened, np.array([first, opened]), np.array([[second, 0 * opened], [0 * opened, opened]]))

    enough, reach = gaps >= FEWEST_GAPS, np.where(openings > 0, 700.0, 0)
    top = maximise(
        data, form, [(1.0, LEAST_SHAPE, MOST_SHAPE), (0.0, -reach, reach)], enough, flat.spread, 1e-10
    )
    shape, any_late = top.form[0], windows.total(late) > 0
    opening_rate = (openings > 0) * np.exp(top.log_level + top.form[1]) / rows.unit
    return process_fit(
        top,
        {
            "shape": shape,
            "scale": rows.unit * np.exp(-top.log_level / shape),
            "opening_rate": np.where(any_late, opening_rate, np.nan),
        },
        enough=enough,
        finite=(shape > LEAST_SHAPE) & (shape < MOST_SHAPE),
        log_likelihood=top.log_likelihood + rows.footing,
        free=2.0 + data.unequal + any_late,
        failures=windows.failures,
    )
