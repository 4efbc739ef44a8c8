"""Tests and the five models for every series, and the choice among the models."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from estimators.arrays import Bools, Floats, Ints, max_by, ratio
from estimators.flow.histories import Histories
from estimators.process.heterogeneity import heterogeneity
from estimators.process.kijima import kijima
from estimators.process.likelihood import Counts
from estimators.process.poisson import constant, flat_maximum, log_linear, power_law
from estimators.process.renewal import renewal
from estimators.process.result import ProcessFit
from estimators.process.stretches import stretches
from estimators.process.trend import Verdict, trend_tests
from estimators.process.windows import Windows

UNEQUAL_P = 0.05
OWN_TREND_P = 0.02
# AICc that each step up in complexity must gain: with four rivals, chance alone often beats a constant rate.
MARGIN = 2.0
# Ageing that shows only between assets must gain this too, and the assets' own records may favour no
# ageing by no more than these odds.
CLEAR_MARGIN, MOST_ODDS_AGAINST = 4.0, 2.0
COMPLEXITY = {"constant": 0, "power_law": 1, "log_linear": 1, "renewal": 1, "kijima": 2}
AGEING = ("power_law", "log_linear", "kijima")


@dataclass(frozen=True)
class Processes:
    """`selected` is by series, and empty with no fit. `counts` and `expected` are by member.

    `counts` leaves out failures at entry. `expected` shares their total out by the best of the constant,
    power-law and log-linear models, as if the assets were equal. `confounded` marks a series where
    ageing fits best but shows only between assets, whether or not it is selected.
    """

    tests: Mapping[str, Verdict]
    fits: Mapping[str, ProcessFit]
    selected: NDArray[np.str_]
    confounded: Bools
    counts: Ints
    expected: Floats


def analyse_processes(histories: Histories) -> Processes:
    # Series with too little data, and trial steps that go too far, give NaN, which ends in a status.
    with np.errstate(all="ignore"):
        return _analyse(Windows(histories))


def _analyse(windows: Windows) -> Processes:
    series, size = windows.histories.series, windows.histories.size
    tests = trend_tests(windows)
    unequal = heterogeneity(series, windows.counts, windows.length, size).p_value < UNEQUAL_P
    data = Counts(series, windows.counts, unequal)

    flat = flat_maximum(data, windows.length, data.failures > 0)
    fits, shares = {"constant": constant(data, flat)}, {"constant": windows.length}
    for model in (power_law, log_linear):
        fits[model.__name__], shares[model.__name__] = model(windows, data, flat)
    rows = stretches(windows, data, flat)
    fits["renewal"] = renewal(windows, rows, flat)
    fits["kijima"] = kijima(windows, rows, flat, fits["power_law"], fits["renewal"])

    scores = np.array([fit.aicc + MARGIN * COMPLEXITY[name] for name, fit in fits.items()])
    # Where AICc exists for none, the first, which is the constant rate, is taken.
    scores = np.nan_to_num(scores, nan=np.inf)
    ageing, shown = np.isin(list(fits), AGEING), _shown_within_assets(windows, tests)
    confounded = ageing[scores.argmin(0)] & ~shown
    clear = scores[~ageing].min(0) - scores[ageing].min(0) > CLEAR_MARGIN
    credible = clear & _agrees_within_assets(windows, tests["laplace"], fits["log_linear"])
    scores[ageing[:, None] & ~shown & ~credible] = np.inf
    selected = np.where(fits["constant"].ok, np.array(list(fits))[scores.argmin(0)], "")

    share = np.choose(scores[: len(shares)].argmin(0)[series], list(shares.values()))
    expected = share * ratio(data.failures, windows.total(share), 0)[series]
    tests["heterogeneity"] = heterogeneity(series, windows.counts, expected, size)
    return Processes(tests, fits, selected, confounded, windows.counts, expected)


def _agrees_within_assets(windows: Windows, laplace: Verdict, fit: ProcessFit) -> Bools:
    """Whether Laplace's score is about what the fitted slope predicts, which is little in short windows."""
    squares = windows.failure_total(~windows.closing * windows.length[windows.member] ** 2)
    due = fit.parameters["slope"] * np.sqrt(squares / 12)
    return np.asarray(due * (due / 2 - laplace.statistic) < np.log(MOST_ODDS_AGAINST))


def _shown_within_assets(windows: Windows, tests: Mapping[str, Verdict]) -> Bools:
    """Where assets enter at different ages the old may simply be worse, so ask for a trend within assets."""
    histories, (least, greatest) = windows.histories, windows.ages
    latest = max_by(histories.series, np.where(windows.length > 0, histories.entry, 0), histories.size)
    own_trend = np.any([test.p_value < OWN_TREND_P for test in tests.values()], axis=0)
    return np.asarray(own_trend | (latest - least <= 0.01 * (greatest - least)))
