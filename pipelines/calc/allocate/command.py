"""`fieldrel calc allocate`: a series system's target, shared among its blocks."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from pipelines.calc.options import DEFAULT_OUT, Format, Out, Plot, none_of, one_of
from pipelines.calc.report import Report

Method = Literal["equal", "count", "rate", "cost"]


def command(
    file: Annotated[Path | None, typer.Argument(metavar="[FILE]", help="The blocks, in CSV.")] = None,
    blocks: Annotated[int | None, typer.Option(min=1, max=10_000, help="This many equal blocks.")] = None,
    counts: Annotated[str | None, typer.Option(metavar="LIST", help="Part counts, as 10,30,60.")] = None,
    rates: Annotated[str | None, typer.Option(metavar="LIST", help="Present failure rates.")] = None,
    like: Annotated[
        str | None, typer.Option(metavar="TYPE", help="This type's components, at their observed rates.")
    ] = None,
    by: Annotated[
        Method | None, typer.Option(help="How to share; if left out, the last of these that has its data.")
    ] = None,
    reliability: Annotated[float | None, typer.Option(help="The target: P(no failure) over --time.")] = None,
    mtbf: Annotated[float | None, typer.Option(help="The target, as the system's MTBF.")] = None,
    failure_cost: Annotated[
        float | None, typer.Option(help="In place of a target: find the best one, at this loss a failure.")
    ] = None,
    horizon: Annotated[float | None, typer.Option(help="The use over which those losses count.")] = None,
    time: Annotated[float | None, typer.Option(help="The length of the mission.")] = None,
    out: Out = DEFAULT_OUT,
    format: Format = "table",
    plot: Plot = None,
) -> None:
    """Share a system's target among blocks in series, or find the target that pays best."""
    from pipelines.calc.allocate.answer import Target, allocate
    from pipelines.calc.allocate.input import gather_blocks

    one_of(FILE=file, blocks=blocks, counts=counts, rates=rates, like=like)
    if one_of(reliability=reliability, mtbf=mtbf, failure_cost=failure_cost) == "failure_cost":
        one_of(horizon=horizon)
    else:
        none_of("without --failure-cost", horizon=horizon)
    report = Report("Allocation")
    listed = gather_blocks(report, out, file, blocks, counts, rates, like)
    allocate(report, listed, by, Target(reliability, mtbf, failure_cost, horizon, time))
    report.show(format, plot)
