"""A state graph's file, and the rates of like units."""

from pathlib import Path
from typing import Annotated, Self

from pydantic import Field, model_validator

from connectors.errors import InputError
from estimators.given import positive
from estimators.markov.graph import StateGraph, state_graph
from pipelines.calc.field_data import common_unit
from pipelines.calc.files import Strict, read_toml
from pipelines.calc.lookups import cited_rate, look_up
from pipelines.calc.options import none_of, one_of
from pipelines.calc.report import Report

Share = Annotated[float, Field(ge=0, le=1)]


class Transition(Strict):
    source: str = Field(alias="from")
    to: str
    rate: float | None = Field(None, ge=0)
    mean_time: float | None = Field(None, gt=0)
    failure_of: str | None = None
    repair_of: str | None = None
    factor: float = Field(1, ge=0)

    @model_validator(mode="after")
    def _one_rate(self) -> Self:
        if [self.rate, self.mean_time, self.failure_of, self.repair_of].count(None) != 3:
            raise ValueError("it needs exactly one of rate, mean_time, failure_of and repair_of.")
        return self


class GraphFile(Strict):
    states: dict[str, Share]
    transitions: list[Transition]
    start: str | dict[str, Share] | None = None
    unit: str | None = None


def read_graph(path: Path, out: Path, report: Report) -> StateGraph:
    file = read_toml(path, GraphFile)
    failing = look_up(out, (each.failure_of for each in file.transitions))
    repaired = look_up(out, (each.repair_of for each in file.transitions))
    unit = common_unit(failing.values(), file.unit)
    if repaired:
        unit = _hours(unit)
    report.add("unit", "Unit of time", unit)

    def rate(step: Transition) -> float:
        if step.failure_of is not None:
            return cited_rate(report, failing[step.failure_of])
        if step.repair_of is not None:
            report.cite(repaired[step.repair_of], "repair time")
            return 1 / repaired[step.repair_of].mttr()
        return 1 / step.mean_time if step.mean_time else step.rate or 0.0

    steps = [(step.source, step.to, step.factor * rate(step)) for step in file.transitions]
    return state_graph(file.states, steps, file.start)


def unit_rates(
    report: Report,
    out: Path,
    like: str | None,
    rate: float | None,
    repair_rate: float | None,
    mttr: float | None,
    repaired: bool,
) -> tuple[float, float]:
    """λ and μ: the user's own where given, and otherwise the field's."""
    series = None if like is None else look_up(out, [like])[like]
    unit = series.unit if series else None
    if not repaired:
        none_of("with no crew", repair_rate=repair_rate, mttr=mttr)
    elif series and repair_rate is None and mttr is None:
        unit, mttr = _hours(unit), series.mttr()
        report.cite(series, "repair time")
    else:
        one_of(repair_rate=repair_rate, mttr=mttr, **({} if series else {"like": None}))
    if rate is None:
        one_of(rate=rate, like=like)
        assert series is not None
        rate = cited_rate(report, series)
    if not report.field_data:
        none_of("when both rates are given", like=like)
    if mttr is not None:
        repair_rate = 1 / float(positive("--mttr", mttr)[0])
    report.add("unit", "Unit of time", unit)
    report.add("rate", "Failure rate λ", rate)
    report.add("repair_rate", "Repair rate μ", repair_rate)
    return rate, repair_rate or 0.0


def _hours(unit: str | None) -> str:
    if unit not in (None, "h"):
        what = f"repairs are timed in h, but the other rates are for each {unit}."
        raise InputError("The field data", what, f"Give the repair time yourself, in {unit}.")
    return "h"
