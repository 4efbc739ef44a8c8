"""The report of an acceptance test: its plan, its verdict and its corridor."""

import math
from dataclasses import replace
from pathlib import Path

import numpy as np

from dashboards.calc_plots import CalcChart, Trace
from estimators.acceptance.plans import Plan
from estimators.acceptance.risks import performance
from estimators.acceptance.verdicts import judge_path, judge_totals
from pipelines.calc.report import Report, shown


def describe(plan: Plan, alpha: float, beta: float, *, relative: bool) -> Report:
    sequential = math.isfinite(plan.accept_margin)
    report = Report(f"{'Truncated sequential' if sequential else 'Single-stage'} test")
    good, bad = performance(plan, plan.good_mtbf), performance(plan, plan.bad_mtbf)
    report.add("good_mtbf", "Good MTBF, Tα", plan.good_mtbf)
    report.add("bad_mtbf", "Bad MTBF, Tβ", plan.bad_mtbf)
    report.add("ratio", "Tα / Tβ", plan.good_mtbf / plan.bad_mtbf)
    if sequential:
        report.add("slope", "Slope s, failures per Tα", plan.slope * plan.good_mtbf)
        report.add("reject_margin", "Reject at r ≥ s·t/Tα + this", plan.reject_margin)
        report.add("accept_margin", "Accept at r ≤ s·t/Tα − this", plan.accept_margin)
    report.add("max_failures", "Reject at failure no.", plan.max_failures)
    report.add("max_time", "Accept at summed time t", plan.max_time)
    report.add("max_time_over_good_mtbf", "t / Tα", plan.max_time / plan.good_mtbf)
    report.add("achieved_alpha", "Producer's risk, exact", good.p_reject)
    report.add("achieved_beta", "Consumer's risk, exact", bad.p_accept)
    report.add("mean_time_if_good", "Mean summed time at Tα", good.mean_time)
    report.add("mean_time_if_bad", "Mean summed time at Tβ", bad.mean_time)
    for whose, exact, asked in (("producer", good.p_reject, alpha), ("consumer", bad.p_accept, beta)):
        if exact > asked * (1 + 1e-6):
            report.remark(f"The {whose}'s risk is {exact:.4g}, above the {asked:g} asked for.")
    if relative:
        report.remark("Times are in units of Tα; give --good-mtbf for your own.")
    report.chart = CalcChart(report.title, "Time summed over the units", "Failures", _corridor(plan))
    return report


def judge(report: Report, plan: Plan, time: float, record: int | list[float]) -> None:
    """The record is a number of failures, or the summed time at each."""
    if isinstance(record, int):
        verdict, trace = judge_totals(plan, record, time), Trace("The record", [time], [record], "points")
        if record and math.isfinite(plan.accept_margin) and not verdict.stretched:
            report.remark("Only the totals are judged: the record may have met a line earlier.")
    else:
        verdict = judge_path(plan, record, time)
        trace = Trace("The record", [0, *record, time], [*range(len(record) + 1), len(record)], "steps")
    report.add("verdict", "Verdict", verdict.decision)
    report.add("verdict_time", "  at summed time", verdict.time)
    report.add("verdict_failures", "  with failures", verdict.failures)
    report.add("time_to_accept", "  time to acceptance, with no failure", verdict.time_to_accept)
    whole = verdict.stretched
    report.add("record_max_failures", "  failures that reject at this length", whole and whole.max_failures)
    report.add("record_alpha", "  producer's risk at this length", whole and whole.alpha)
    report.add("record_beta", "  consumer's risk at this length", whole and whole.beta)
    traces = [*_corridor(plan), trace]
    if whole:
        report.remark("The record is longer than the plan, so it is judged whole, as one stage.")
        ends = [plan.max_time, time]
        limits = [max(plan.max_failures, plan.slope * end) for end in ends]
        traces.append(Trace("Reject a longer record on or above", ends, limits, "dotted"))
    if report.chart:
        report.chart = replace(report.chart, title=f"{report.title}: {verdict.decision}", traces=traces)


def judge_field(report: Report, plan: Plan, name: str, out: Path) -> None:
    from pipelines.calc.field_data import open_field

    with open_field(out) as field:
        series = field.series(name)
    report.cite(series, "the record")
    judge(report, plan, series.exposure, series.failures)
    report.add("field_mtbf", "Field MTBF", 1 / series.rate() if series.failures else None)
    report.add("field_mtbf_lo", "  95% interval, from", series.mtbf_lo)
    report.add("field_mtbf_hi", "  to", series.mtbf_hi)
    report.remark(f"Tα and Tβ are taken in {series.unit}, and the failure rate as constant.")
    if series.failures and plan.bad_mtbf < 1 / series.rate() < plan.good_mtbf:
        mtbf = shown(1 / series.rate())
        report.remark(f"The field MTBF, {mtbf}, lies between Tβ and Tα, where neither verdict is an error.")


def _corridor(plan: Plan) -> list[Trace]:
    end, most = plan.max_time, plan.max_failures
    turn = np.clip((most - plan.reject_margin) / plan.slope, 0, end)
    times = np.array([0, turn, end])
    reject = Trace("Reject on or above", times, np.minimum(plan.slope * times + plan.reject_margin, most))
    first, last = plan.accept_from()[0], max(plan.slope * end - plan.accept_margin, 0)
    return [reject, Trace("Accept on or to the right", [first, end, end], [0, last, most], "dashed")]
