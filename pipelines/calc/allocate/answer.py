"""What `fieldrel calc allocate` says of its blocks."""

import math
from dataclasses import dataclass

import numpy as np

from connectors.errors import InputError
from dashboards.calc_plots import CalcChart, Trace
from estimators.allocation.targets import Improvement, best_target, by_weight, cost_curves, least_cost
from estimators.arrays import Floats
from estimators.given import positive
from estimators.status import demand
from pipelines.calc.allocate.input import Block
from pipelines.calc.report import Report

_TITLES = {"equal": "equally", "count": "by part count", "rate": "by present rates", "cost": "at least cost"}
_COLUMNS = {
    "name": "Block",
    "share": "Share",
    "reliability": "Reliability",
    "rate": "Rate",
    "mtbf": "MTBF",
    "present_rate": "Present rate",
    "improvement": "Times better",
    "cost": "Cost",
}


@dataclass(frozen=True)
class Target:
    """One of the first three is given."""

    reliability: float | None
    mtbf: float | None
    failure_cost: float | None
    horizon: float | None
    time: float | None

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if value is not None:
                positive(f"--{name.replace('_', '-')}", value)
        demand((self.reliability or 0) < 1, "--reliability", self.reliability, "above 0 and below 1")

    @property
    def timeless(self) -> bool:
        """A bare probability: the mission is then the unit of use, and no rate can be shown."""
        return self.reliability is not None and self.time is None

    def rate(self) -> float:
        return 1 / self.mtbf if self.mtbf else -math.log(self.reliability or 1) / (self.time or 1)

    def loss_per_rate(self) -> float:
        return (self.failure_cost or 0) * (self.horizon or 0)

    def figures(self, rate: float) -> tuple[float | None, float | None, float | None]:
        """Reliability, rate and MTBF, where each has a meaning."""
        if self.timeless:
            return math.exp(-rate), None, None
        return math.exp(-rate * self.time) if self.time else None, rate, 1 / rate if rate else math.inf


def allocate(report: Report, blocks: list[Block], by: str | None, target: Target) -> None:
    method = by or ("cost" if target.failure_cost else _richest_method(blocks))
    if target.failure_cost and method != "cost":
        raise InputError("--by", "the best target is always shared at least cost.", "Leave it out.")
    report.title = "The economically best target" if target.failure_cost else f"Allocation {_TITLES[method]}"
    plan = _improve(blocks, target) if method == "cost" else None
    weights = [1.0] * len(blocks) if method == "equal" else _column(blocks, method)
    rates = plan.rate if plan else by_weight(target.rate(), weights)
    total = float(rates.sum())

    report.add("method", "Method", method)
    labels = {"reliability": "System reliability", "rate": "System failure rate", "mtbf": "System MTBF"}
    for (key, label), value in zip(labels.items(), target.figures(total), strict=True):
        report.add(key, label, value)
    present = [None if target.timeless else block.rate for block in blocks]
    now = sum(_column(blocks, "rate")) if all(present) else None
    report.add("present_mtbf", "Present MTBF", 1 / now if now else None)
    if now and now <= total * (1 + 1e-12):
        report.remark("No improvement pays." if target.failure_cost else "The target is already met.")
    _money(report, plan, target, total, now or 0)
    costs = plan.cost if plan else [None] * len(blocks)
    rows = [
        (block.name, rate / total, *target.figures(rate), was, was / rate if was else None, cost)
        for block, rate, was, cost in zip(blocks, rates, present, costs, strict=True)
    ]
    report.table("blocks", "Blocks", _COLUMNS, rows)
    report.chart = _chart(report.title, blocks, rates, target.timeless, now is not None)


def _richest_method(blocks: list[Block]) -> str:
    given = (key for key in ("cost", "rate", "count") if any(getattr(block, key) for block in blocks))
    return next(given, "equal")


def _column(blocks: list[Block], key: str) -> list[float]:
    for block in blocks:
        if getattr(block, key) is None:
            mend = f'Give every block a "{key}" in a file, or choose another method with --by.'
            raise InputError(f'Block "{block.name}"', f"it has no {key}.", mend)
    return [getattr(block, key) for block in blocks]


def _improve(blocks: list[Block], target: Target) -> Improvement:
    curves = cost_curves(*(_column(blocks, key) for key in ("rate", "cost", "exponent", "best_rate")))
    if target.timeless:
        raise InputError("--time", "rates cannot be set against a reliability without it.", "Give it.")
    if target.failure_cost:
        return best_target(curves, target.loss_per_rate())
    return least_cost(curves, target.rate())


def _money(report: Report, plan: Improvement | None, target: Target, rate: float, now: float) -> None:
    cost, loss = float(plan.cost.sum()) if plan else None, target.loss_per_rate()
    report.add("cost", "Cost of improvement", cost)
    report.add("losses", "Losses from failures", loss * rate if loss else None)
    report.add("present_losses", "Losses as things are", loss * now if loss else None)
    report.add("saving", "Net saving", loss * (now - rate) - (cost or 0) if loss else None)


def _chart(title: str, blocks: list[Block], rates: Floats, timeless: bool, has_present: bool) -> CalcChart:
    names = [block.name for block in blocks]
    traces = [Trace("Allowed", names, -np.expm1(-rates) if timeless else rates, "bars")]
    if has_present:
        traces.append(Trace("Present", names, _column(blocks, "rate"), "bars"))
    return CalcChart(title, "Block", "Probability of failure" if timeless else "Failure rate", traces)
