"""`fieldrel calc simulate`: a system with any life and repair laws, by Monte Carlo."""

from typing import TYPE_CHECKING, Annotated

import typer

from connectors.errors import InputError
from pipelines.calc.options import DEFAULT_OUT, Format, Out, Plot
from pipelines.calc.system import input as given

if TYPE_CHECKING:
    from dashboards.calc_plots import CalcChart
    from estimators.systems.simulation import Simulation
    from pipelines.calc.report import Report

_FIGURES = ("reliability", "mttf", "mean_availability", "availability_at_end", "stoppages")


def command(
    file: given.File = None,
    time: given.Time = None,
    blocks: given.Blocks = None,
    need: given.Need = None,
    probability: given.Probability = None,
    rate: given.Rate = None,
    life: given.Life = None,
    field: given.Series = None,
    mttr: given.Mttr = None,
    repair: given.Repair = None,
    idle_share: given.IdleShare = None,
    switch: given.Switch = None,
    mttf: Annotated[
        bool, typer.Option("--mttf", help="Run to the first stoppage, whatever the time.")
    ] = False,
    crews: Annotated[int | None, typer.Option(help="Repairs at once. [default: any number]")] = None,
    runs: Annotated[int, typer.Option(help="How many histories to play.")] = 10_000,
    seed: Annotated[int, typer.Option(help="The same seed gives the same answer.")] = 0,
    confidence: Annotated[float, typer.Option(help="Of the intervals.")] = 0.95,
    precision: Annotated[float | None, typer.Option(help="Give the runs needed for ± this much.")] = None,
    sd: Annotated[
        float | None, typer.Option(help="With --precision and no system: one run's scatter.")
    ] = None,
    out: Out = DEFAULT_OUT,
    format: Format = "table",
    plot: Plot = None,
) -> None:
    """A system with any life and repair laws and repair crews, by simulation."""
    from estimators.systems.simulation import runs_needed, simulate
    from estimators.systems.structure import blocks_of
    from pipelines.calc.report import Report
    from pipelines.systems.assembly import explaining

    flags: dict[str, object] = {"blocks": blocks, "need": need, "idle_share": idle_share, "switch": switch}
    flags |= {"probability": probability, "rate": rate, "life": life, "field": field}
    with explaining(str(file or "The flags")):
        if sd is not None:
            if precision is None or file or blocks:
                raise InputError(
                    "--sd", "it goes with --precision, and with no system.", "Correct the flags."
                )
            report = Report("Runs for a precision")
            report.add("runs_needed", "Runs needed", runs_needed(sd, precision, confidence))
            return report.show(format, plot)
        model = given.read_model(file, out, flags | {"mttr": mttr, "repair": repair})
        time = None if mttf else model.definition.time if time is None else time
        system = model.assemble().system
        result = simulate(system, time, runs=runs, crews=crews, seed=seed, confidence=confidence)
        report = Report(model.definition.name, chart=_chart(result, time) if plot else None)
        for key, value in {
            "unit": model.unit,
            "time": time,
            "runs": runs,
            "seed": seed,
            "crews": crews,
        }.items():
            report.add(key, key.capitalize(), value)
        _add_estimates(report, result, precision, confidence)
    unrepaired = [block.name for block in blocks_of(system) if block.life and not block.repair]
    if unrepaired and any(block.repair for block in blocks_of(system)):
        report.remark(f"Never repaired, for want of repair times: {', '.join(unrepaired)}.")
    given.cite_field(report, model)
    return report.show(format, plot)


def _add_estimates(
    report: "Report", result: "Simulation", precision: float | None, confidence: float
) -> None:
    from estimators.systems.simulation import runs_needed

    rows = []
    for key in _FIGURES:
        if each := getattr(result, key):
            needed = (
                runs_needed(each.sd, precision, confidence) if precision is not None and each.sd else None
            )
            rows.append((key, each.value, each.lo, each.hi, needed))
    if not rows:
        raise InputError(report.title, "some runs never stop, so there is no MTTF.", "Give --time.")
    columns = {
        "figure": "Figure",
        "estimate": "Estimate",
        "lo": "From",
        "hi": "To",
        "runs_needed": "Runs needed",
    }
    report.table("estimates", f"Estimates, with {100 * confidence:g}% intervals", columns, rows)
    if result.stoppages and (result.first_failures < float("inf")).sum() < 30:
        report.remark("Under 30 runs had a stoppage, so the intervals of the means are unreliable. Add runs.")


def _chart(result: "Simulation", time: float | None) -> "CalcChart":
    import numpy as np

    from dashboards.calc_plots import CalcChart, Trace

    lives = np.sort(result.first_failures)
    times = np.linspace(0, time or lives[np.isfinite(lives)].max(initial=1), 300)
    share = 1 - np.searchsorted(lives, times, side="right") / len(lives)
    return CalcChart(
        "Simulated runs with no stoppage so far", "Time", "P(t)", [Trace("P(t)", times, share, "steps")]
    )
