"""The report of a growth model, with its chart."""

import math

import numpy as np

from dashboards.calc_plots import CalcChart, Trace
from estimators.arrays import Floats
from estimators.software import countdown, goel_okumoto
from estimators.software.growth import Growth
from pipelines.calc.options import one_of
from pipelines.calc.report import Report

_BY_GAPS = {
    "jelinski-moranda": countdown.jelinski_moranda,
    "schick-wolverton": countdown.schick_wolverton,
    "goel-okumoto": goel_okumoto.from_gaps,
}


def by_gaps(report: Report, model: str, gaps: Floats, quiet_time: float) -> Growth:
    fit = _BY_GAPS[model](gaps, quiet_time)
    _introduce(report, model, fit, gaps.cumsum(), np.arange(1.0, len(gaps) + 1), gaps.sum() + quiet_time)
    return fit


def by_counts(report: Report, counts: list[float], lengths: list[float]) -> Growth:
    fit = goel_okumoto.from_counts(counts, lengths)
    ends = np.broadcast_to(lengths, len(counts)).cumsum()
    _introduce(report, "goel-okumoto", fit, ends, np.cumsum(counts), ends[-1])
    return fit


def add_growth(
    report: Report, fit: Growth, target_mtbf: float | None, target_left: float | None, mission: float | None
) -> None:
    lo, hi = fit.left_interval
    report.add("total_faults", "Faults in all", fit.total)
    report.add("rate_per_fault", "Rate for each fault", fit.rate_per_fault)
    report.add("log_likelihood", "Log-likelihood", fit.log_likelihood)
    report.add("faults_found", "Faults found", int(fit.found))
    report.add("faults_left", "Faults left", fit.left)
    report.add("faults_left_lo", "  95% interval, from", lo)
    report.add("faults_left_hi", "  to", hi)
    report.add("mtbf", "MTBF now", fit.mtbf)
    if mission is not None:
        report.add("p_no_failure", f"Chance of no failure in {mission:g}", fit.survival(mission))
    if target_mtbf is not None or target_left is not None:
        one_of(target_mtbf=target_mtbf, target_left=target_left)
        target = fit.left_at_mtbf(target_mtbf) if target_mtbf is not None else target_left or 0.0
        report.add("testing_needed", "Testing still needed", fit.testing_needed(target))
        report.add("faults_to_find", "Faults to find in it", max(fit.left - target, 0.0))
    if math.isinf(hi):
        report.remark("The growth may be chance: the data set no upper limit to the faults left.")
    if fit.left == 0:
        report.remark("The estimate is at its bound of no faults left. Go by the interval, not by the MTBF.")


def _introduce(report: Report, model: str, fit: Growth, times: Floats, found: Floats, end: float) -> None:
    report.title = f"{model.title()} model"
    report.add("model", "Model", model)
    if fit.rising:
        mean_gaps = np.sqrt(np.pi / (2 * fit.rate_per_fault * (fit.total - found + 1)))
        expected = Trace("Expected", [0, *mean_gaps.cumsum()], [0, *found], "dashed")
    else:
        grid = np.linspace(0, 1.5 * end, 100)
        expected = Trace("Expected", grid, -fit.total * np.expm1(-fit.rate_per_fault * grid), "dashed")
    seen = Trace("Found", [0, *times, end], [0, *found, found[-1]], "steps")
    total = Trace("In all", [0, 1.5 * end], [fit.total] * 2, "dotted")
    report.chart = CalcChart(report.title, "Time on test", "Faults", [seen, expected, total])
