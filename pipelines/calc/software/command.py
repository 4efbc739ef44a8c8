"""`fieldrel calc software`: its questions and their flags."""

from pathlib import Path
from typing import Annotated, Literal

from typer import Argument, Option, Typer

from pipelines.calc.options import DEFAULT_OUT, Format, Out, Plot, numbers, one_of
from pipelines.calc.report import Report

app = Typer(help="Faults left in software, and the testing still needed.", rich_markup_mode=None)

Number = float | None
Model = Literal["jelinski-moranda", "schick-wolverton", "goel-okumoto"]
TargetMtbf = Annotated[Number, Option(help="Give the testing needed for this MTBF.")]
TargetLeft = Annotated[Number, Option(help="Or until so many faults are left.")]
Mission = Annotated[Number, Option(help="Give the chance of no failure in this time.")]


@app.command()
def growth(
    gaps: Annotated[str | None, Option(metavar="LIST|FILE", help="The times between failures.")] = None,
    times: Annotated[
        str | None, Option(metavar="LIST|FILE", help="Or each one's time from the start.")
    ] = None,
    counts: Annotated[str | None, Option(metavar="LIST|FILE", help="Or the failures of each period.")] = None,
    field: Annotated[str | None, Option(metavar="NAME", help="Or monthly failures in the warehouse.")] = None,
    column: Annotated[str | None, Option(help="Which column, where the file has several.")] = None,
    lengths: Annotated[str | None, Option(metavar="LIST", help="Of all periods, or of each; 1.")] = None,
    end: Annotated[Number, Option(help="When testing stopped; by default at the last failure.")] = None,
    model: Annotated[
        Model | None, Option(help="By default jelinski-moranda; goel-okumoto for counts.")
    ] = None,
    target_mtbf: TargetMtbf = None,
    target_left: TargetLeft = None,
    mission: Mission = None,
    out: Out = DEFAULT_OUT,
    format: Format = "table",
    plot: Plot = None,
) -> None:
    """Fit a model of reliability growth to the failures found in testing."""
    from connectors.errors import InputError
    from pipelines.calc.software import records
    from pipelines.calc.software.reports import add_growth, by_counts, by_gaps

    kind = one_of(gaps=gaps, times=times, counts=counts, field=field)
    timed = kind in ("gaps", "times")
    unused = {
        "--lengths": lengths is not None and kind != "counts",
        "--end": end is not None and not timed,
        "--column": column is not None and kind == "field",
        f"--model {model}": model not in (None, "goel-okumoto") and not timed,
    }
    for flag in (flag for flag, wrong in unused.items() if wrong):
        raise InputError(flag, f"it does not go with --{kind}.", "Leave it out.")
    report = Report("")
    if field is not None:
        fit = by_counts(report, *records.monthly(report, field, out))
    else:
        values = records.listed(gaps or times or counts or "", f"--{kind}", column)
        if timed:
            fit = by_gaps(report, model or "jelinski-moranda", *records.as_gaps(values, kind == "times", end))
        else:
            fit = by_counts(report, values, [1.0] if lengths is None else numbers(lengths, "--lengths"))
    add_growth(report, fit, target_mtbf, target_left, mission)
    report.show(format, plot)


@app.command()
def shooman(
    mended: Annotated[str, Option(metavar="LIST", help="The faults mended in all before each run.")],
    run_times: Annotated[str, Option(metavar="LIST", help="How long each run was.")],
    failures: Annotated[str, Option(metavar="LIST", help="The failures in each run.")],
    target_mtbf: TargetMtbf = None,
    target_left: TargetLeft = None,
    mission: Mission = None,
    format: Format = "table",
) -> None:
    """Shooman's model, from trial runs at two or more stages of debugging."""
    from estimators.software import countdown
    from pipelines.calc.software.reports import add_growth

    runs = numbers(mended, "--mended"), numbers(run_times, "--run-times"), numbers(failures, "--failures")
    report = Report("Shooman model")
    report.add("model", "Model", "shooman")
    add_growth(report, countdown.shooman(*runs), target_mtbf, target_left, mission)
    report.show(format)


@app.command()
def metrics(
    file: Annotated[Path, Argument(help="Columns: metric, count, weight, and maybe module.")],
    found: Annotated[int | None, Option(min=0, help="The faults found so far.")] = None,
    format: Format = "table",
) -> None:
    """The faults expected from code metrics and your weights."""
    from estimators.software.counting import faults_by_metric
    from pipelines.calc.files import read_rows
    from pipelines.calc.software.records import Metric

    rows = read_rows(file, Metric)
    faults = faults_by_metric([row.count for row in rows], [row.weight for row in rows])
    total = float(faults.sum())
    report = Report("Faults from code metrics")
    report.add("total_faults", "Faults in all", total)
    report.add("faults_left", "Faults left", total - found if found is not None and found <= total else None)
    if found is not None and found > total:
        report.remark("More faults were found than the weights predict, so the weights are too low.")
    report.table(
        "metrics",
        "Metrics",
        {"module": "Module", "metric": "Metric", "count": "Count", "weight": "Weight", "faults": "Faults"},
        [(row.module, row.metric, row.count, row.weight, n) for row, n in zip(rows, faults, strict=True)],
    )
    report.show(format)


@app.command()
def two_teams(
    first: Annotated[int, Option(help="The faults that one team found.")],
    second: Annotated[int, Option(help="Those that the other found.")],
    common: Annotated[int, Option(help="Those that both found.")],
    format: Format = "table",
) -> None:
    """The faults left, from what two independent teams found."""
    from estimators.software import counting

    result = counting.two_teams(first, second, common)
    report = Report("Two-team estimate")
    report.add("total_faults", "Faults in all", result.total)
    report.add("faults_found", "Faults found", result.found)
    report.add("faults_left", "Faults left", result.left)
    report.remark("If both teams tend to find the same easy faults, more are left than this.")
    report.show(format)
