"""Models of minimal repair, whose intensity depends on age alone: constant, power law and log-linear."""

import numpy as np

from estimators.arrays import Bools, Floats, ratio, sum_by
from estimators.process.ascent import Slopes
from estimators.process.likelihood import Counts, Maximum, maximise
from estimators.process.result import LEAST_SHAPE, ProcessFit, process_fit
from estimators.process.windows import Windows

FEWEST_FAILURES = 3
MOST_SHAPE = 500.0
MOST_SLOPE = 300.0  # in e-folds over the ages watched


def flat_maximum(data: Counts, exposure: Floats, wanted: Bools) -> Maximum:
    """A constant rate on each member's `exposure`."""

    def form(chosen: Bools, members: Bools, _: Floats) -> tuple[Slopes, Slopes]:
        return _without_slopes(np.zeros(chosen.sum())), _without_slopes(exposure[members])

    size = len(wanted)
    due = exposure * ratio(data.failures, sum_by(data.series, exposure, size), 0)[data.series]
    excess = sum_by(data.series, (data.counts - due) ** 2 - data.counts, size)
    return maximise(data, form, [], wanted, ratio(excess, sum_by(data.series, due**2, size), 0))


def constant(data: Counts, flat: Maximum) -> ProcessFit:
    rate = np.exp(flat.log_level)
    return process_fit(
        flat,
        {"rate": rate, "scale": 1 / rate},
        enough=data.failures > 0,
        finite=rate > 0,
        log_likelihood=flat.log_likelihood,
        free=1.0 + data.unequal,
        failures=data.failures,
    )


def power_law(windows: Windows, data: Counts, flat: Maximum) -> tuple[ProcessFit, Floats]:
    """Mean count (t / scale)^shape (Crow, 1974). Also gives each member's share of the expected failures."""
    histories, n, unit = windows.histories, data.failures, windows.ages[1]
    ends = np.array([histories.exit, histories.entry]) / unit[data.series]
    logs = np.log(np.where(windows.length > 0, np.maximum(ends, 1e-300), 1))
    log_ages = windows.failure_total(np.log(windows.age / unit[windows.series]))

    def moments(shape: Floats, members: Bools, count: int) -> list[Floats]:
        log = logs[:, members]
        term, found = np.exp(shape[data.series[members]] * log), []
        for _ in range(count):
            found.append(term[0] - term[1])
            term *= log
        return found

    def form(chosen: Bools, members: Bools, point: Floats) -> tuple[Slopes, Slopes]:
        shape, count, log = point[0, chosen], n[chosen], log_ages[chosen]
        at_failures = (count * np.log(shape) + (shape - 1) * log, count / shape + log, -count / shape**2)
        return _of_one(*at_failures), _of_one(*moments(point[0], members, 3))

    enough = n >= FEWEST_FAILURES
    start = np.where(windows.ages[0] > 0, 1, ratio(n, -log_ages, 1))
    top = maximise(data, form, [(start, LEAST_SHAPE, MOST_SHAPE)], enough, flat.spread)
    shape = top.form[0]

    # The cumulants of ln t give the first-order bias (Cox and Snell, 1968): shape / n for a window from new.
    by_member = moments(shape, np.ones(len(data.series), dtype=bool), 4)
    m1, m2, m3 = (windows.total(moment) / windows.total(by_member[0]) for moment in by_member[1:])
    second, third = m2 - m1**2 + 1 / shape**2, m3 - 3 * m1 * m2 + 2 * m1**3 - 2 / shape**3
    skew = np.clip(np.nan_to_num(-shape * third / (2 * second)), 0, 1)
    truncated = (windows.total(windows.length > 0) == 1) & (windows.failure_total(windows.closing) == 1)
    # A window that ends at a failure pulls the mean of ln t up by 1/n of its distance from the end.
    bias = skew / (n * second * shape) + truncated * (1 / shape - m1) / (n * second)
    fit = process_fit(
        top,
        {"shape": shape, "scale": unit * np.exp(-top.log_level / shape)},
        enough=enough,
        finite=(shape > LEAST_SHAPE) & (shape < MOST_SHAPE),
        log_likelihood=top.log_likelihood - n * np.log(unit),
        free=2.0 + data.unequal,
        failures=n,
        power=1 - 2 * skew / 3,
        bias=bias,
        poisson=~data.unequal,
    )
    return fit, by_member[0]


def log_linear(windows: Windows, data: Counts, flat: Maximum) -> tuple[ProcessFit, Floats]:
    """Intensity exp(intercept + slope·t) (Cox and Lewis, 1966), and each member's share of the failures."""
    least, greatest = windows.ages
    n, centre, unit = data.failures, (least + greatest) / 2, greatest - least
    half = windows.length / 2 / unit[data.series]
    middle = np.where(half > 0, (windows.histories.entry - centre[data.series]) / unit[data.series] + half, 0)
    ages = windows.failure_total(windows.age - centre[windows.series]) / unit

    def moments(slope: Floats, members: Bools) -> Slopes:
        b, h, mid = slope[data.series[members]], half[members], middle[members]
        x = b * h
        small = np.abs(x) < 1e-3
        whole = 2 * h * np.exp(b * mid) * np.where(small, 1 + x**2 / 6, np.sinh(x) / x)
        mean = mid + h * np.where(small, x / 3 * (1 - x**2 / 15), 1 / np.tanh(x) - 1 / x)
        variance = h**2 * np.where(small, 1 / 3, 1 / x**2 - 1 / np.sinh(x) ** 2)
        return whole, whole * mean, whole * (mean**2 + variance)

    def form(chosen: Bools, members: Bools, point: Floats) -> tuple[Slopes, Slopes]:
        age = ages[chosen]
        return _of_one(point[0, chosen] * age, age, 0 * age), _of_one(*moments(point[0], members))

    enough = n >= FEWEST_FAILURES
    top = maximise(data, form, [(0.0, -MOST_SLOPE, MOST_SLOPE)], enough, flat.spread)
    slope = top.form[0] / unit
    fit = process_fit(
        top,
        {"intercept": top.log_level - np.log(unit) - slope * centre, "slope": slope},
        enough=enough,
        finite=np.abs(top.form[0]) < MOST_SLOPE,
        log_likelihood=top.log_likelihood - n * np.log(unit),
        free=2.0 + data.unequal,
        failures=n,
    )
    return fit, moments(top.form[0], np.ones(len(half), dtype=bool))[0]


def _of_one(value: Floats, first: Floats, second: Floats) -> Slopes:
    return value, first[None], second[None, None]


def _without_slopes(value: Floats) -> Slopes:
    return value, np.empty((0, len(value))), np.empty((0, 0, len(value)))
