"""What `fieldrel calc markov` says of a graph."""

import math

import numpy as np

from connectors.errors import InputError
from dashboards.calc_plots import CalcChart, Trace
from estimators.given import positive
from estimators.markov.graph import StateGraph
from estimators.markov.steady import LongRun, long_run, mean_time_to_failure
from estimators.markov.transient import course
from pipelines.calc.report import Report

_OVER_TIME = {
    "time": "Time",
    "availability": "A(t)",
    "unavailability": "1 − A(t)",
    "reliability": "P(t)",
    "mean_availability": "Mean A",
    "throughput": "Throughput",
    "mean_throughput": "Mean throughput",
}


def describe(
    report: Report, graph: StateGraph, level: float, output: float | None, times: list[float], drawn: bool
) -> None:
    if not graph.up(level).any():
        what = f"no state gives {level:g} of full output, so the system is never up."
        raise InputError("--level", what, "Lower it, or correct the states' capacities.")
    run, mttf = long_run(graph, level), mean_time_to_failure(graph, level)
    report.add("level", "Up at this share of full output", level)
    report.add("availability", "Availability", run.availability)
    report.add("unavailability", "Unavailability", run.unavailability)
    report.add("mttf", "Mean time to first failure", mttf)
    report.add("mean_up_time", "Mean up time between failures", run.mean_up_time)
    report.add("mean_down_time", "Mean down time", run.mean_down_time)
    report.add("failure_frequency", "Failure frequency", run.failure_frequency)
    report.add("throughput", "Effective throughput, as a share", run.throughput)
    full = None if output is None else positive("--output", output)[0]
    report.add("effective_output", "Effective output", None if full is None else full * run.throughput)

    path = course(graph, times, level)
    columns = {"state": "State", "capacity": "Capacity", "up": "Up", "probability": "Long run"}
    at_times = path.probability.T if times else [None] * len(graph.states)
    rows = zip(graph.states, graph.capacity, graph.up(level), run.probability, at_times, strict=True)
    report.table("states", "States", columns | {"at_times": "At the times asked"}, rows)
    over_time = zip(*(getattr(path, key) for key in _OVER_TIME), strict=True)
    report.table("times", "Over time", _OVER_TIME, over_time)
    _remark_on_shape(report, graph, run, level)
    if drawn:
        report.chart = _chart(graph, level, max(times, default=0) or _span(graph, mttf))


def _remark_on_shape(report: Report, graph: StateGraph, run: LongRun, level: float) -> None:
    def named(states: tuple[int, ...]) -> str:
        return ", ".join(f'"{graph.states[state]}"' for state in states)

    if run.unreachable:
        report.remark(f"Never reached from the start: {named(run.unreachable)}.")
    if len(run.endings) > 1:
        endings = "; ".join(map(named, run.endings))
        report.remark(f"The system ends for good in one of these, and the long run averages them: {endings}.")
    elif len(run.endings[0]) == 1:
        report.remark(f"The system ends for good in {named(run.endings[0])}; --time shows the way there.")
    if graph.start[~graph.up(level)].any():
        report.remark("A start in a down state counts as a failure at time 0.")
    if report.field_data:
        report.remark("Field rates are taken as constant, and their own uncertainty is not carried through.")


def _span(graph: StateGraph, mttf: float) -> float:
    leaving = graph.rates.sum(axis=1)
    return 3 * mttf if 0 < mttf < math.inf else 5 / float(min(leaving[leaving > 0], default=1))


def _chart(graph: StateGraph, level: float, until: float) -> CalcChart:
    path = course(graph, np.linspace(0, until, 201), level)
    traces = [
        Trace("Availability A(t)", path.time, path.availability),
        Trace("No failure yet, P(t)", path.time, path.reliability, "dashed"),
        Trace("Throughput", path.time, path.throughput, "dotted"),
    ]
    return CalcChart("The system over time", "Time", "Probability, or share of full output", traces)
