"""`fieldrel calc markov`: a state graph from a file, or like units with repair crews."""

from pathlib import Path
from typing import Annotated

import typer

from pipelines.calc.options import DEFAULT_OUT, Format, Out, Plot, none_of, numbers, one_of
from pipelines.calc.report import Report


def command(
    file: Annotated[Path | None, typer.Argument(metavar="[FILE]", help="A state graph, in TOML.")] = None,
    units: Annotated[int | None, typer.Option(help="In place of a file: this many like units.")] = None,
    need: Annotated[int | None, typer.Option(help="Units that give full output; 1 if left out.")] = None,
    crews: Annotated[int | None, typer.Option(help="Repairs under way at once; 1 if left out.")] = None,
    rate: Annotated[float | None, typer.Option(help="λ, a running unit's failure rate.")] = None,
    repair_rate: Annotated[float | None, typer.Option(help="μ, one crew's repair rate.")] = None,
    mttr: Annotated[float | None, typer.Option(help="The mean repair time, in place of μ.")] = None,
    like: Annotated[
        str | None, typer.Option(metavar="NAME", help="Take λ and μ, where not given, from the warehouse.")
    ] = None,
    standby_rate: Annotated[
        float | None, typer.Option(help="A spare's failure rate: 0 is cold; λ (hot) if left out.")
    ] = None,
    stop_when_down: Annotated[
        bool, typer.Option("--stop-when-down", help="No unit fails while the system is down.")
    ] = False,
    level: Annotated[float, typer.Option(help="Up means at least this share of full output.")] = 1.0,
    output: Annotated[float | None, typer.Option(help="Full output, in a unit of your own.")] = None,
    time: Annotated[str | None, typer.Option(metavar="LIST", help="Times to report, as 10,100.")] = None,
    out: Out = DEFAULT_OUT,
    format: Format = "table",
    plot: Plot = None,
) -> None:
    """Availability, MTTF and throughput of a graph of states, over time and in the long run."""
    from estimators.markov.graph import crew_graph
    from pipelines.calc.markov.answer import describe
    from pipelines.calc.markov.input import read_graph, unit_rates

    one_of(FILE=file, units=units)
    times = [] if time is None else numbers(time, "--time")
    report = Report("Markov model")
    if file is not None:
        none_of("with a file", need=need, crews=crews, rate=rate, repair_rate=repair_rate, mttr=mttr)
        none_of("with a file", like=like, standby_rate=standby_rate, stop_when_down=stop_when_down)
        graph = read_graph(file, out, report)
    else:
        assert units is not None
        need, crews = 1 if need is None else need, 1 if crews is None else crews
        report.title += f": units {units}, needed {need}, repair crews {crews}"
        rates = unit_rates(report, out, like, rate, repair_rate, mttr, repaired=crews != 0)
        graph = crew_graph(units, need, crews, *rates, standby_rate, level if stop_when_down else 0)
    describe(report, graph, level, output, times, drawn=plot is not None)
    report.show(format, plot)
