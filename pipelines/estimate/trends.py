"""The `trend_tests` table, and its findings."""

from collections.abc import Iterator

import numpy as np
import polars as pl

from connectors.notes import N_
from estimators.arrays import Floats
from estimators.process.analysis import Processes
from pipelines.estimate.findings import Finding
from pipelines.estimate.series import RepairedSeries, as_frame

# Stricter where series are many, and chance would fill a page.
FINDING_P = {"fleet": 0.01, "type": 0.01, "component": 0.001, "asset": 0.001}
CONFIRMING_P = 0.05
CLEAR_GAIN = 6.0  # of AICc

RISING = N_("Failures come more often as the equipment ages. Failures studied: {failures}.")
FALLING = N_("Failures come less often as the equipment ages. Failures studied: {failures}.")
CONFOUNDED = N_(
    "The failure rate differs between older and newer assets, but no change shows within each asset's own "
    "record. The cause may be age or the assets themselves."
)
UNEQUAL = N_(
    "Some assets fail more often than others, by more than chance explains. Failures studied: {failures}."
)


def trend_tests(level: RepairedSeries, processes: Processes) -> pl.DataFrame:
    frames = (as_frame(verdict).with_columns(test=pl.lit(name)) for name, verdict in processes.tests.items())
    return level.keyed(pl.concat(frames))


def trend_findings(level: RepairedSeries, processes: Processes) -> Iterator[Finding]:
    laplace, gaps, unequal = (
        processes.tests[name] for name in ("laplace", "lewis_robinson", "heterogeneity")
    )
    # Bursts, and the quiet start of new parts, fool Laplace's test but not the test of gaps.
    agreed = (gaps.p_value < CONFIRMING_P) & (gaps.statistic * laplace.statistic > 0)
    trend = (laplace.p_value < FINDING_P[level.name]) & agreed
    # Types are expected to differ, and in bursts counts vary more than the test allows.
    varied = (unequal.p_value < FINDING_P[level.name]) & (level.name != "fleet")
    varied &= ~np.isnan(_selected_variance(processes))
    for code, template, found in (
        ("failures_rising", RISING, trend & (laplace.statistic > 0)),
        ("failures_falling", FALLING, trend & (laplace.statistic < 0)),
        ("unequal_assets", UNEQUAL, varied),
        ("age_confounded", CONFOUNDED, processes.confounded & (_ageing_gain(processes) > CLEAR_GAIN)),
    ):
        for series in np.flatnonzero(found):
            yield Finding(int(series), code, template, {"failures": int(level.histories.failures[series])})


def _ageing_gain(processes: Processes) -> Floats:
    fits = processes.fits
    return fits["constant"].aicc - np.fmin(fits["power_law"].aicc, fits["log_linear"].aicc)


def _selected_variance(processes: Processes) -> Floats:
    chosen = [processes.selected == model for model in processes.fits]
    return np.select(chosen, [fit.parameters["asset_variance"] for fit in processes.fits.values()], np.nan)
