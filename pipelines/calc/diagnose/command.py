"""`fieldrel calc diagnose`: what has failed, what to check first, and how far to trust the checks."""

from pathlib import Path
from typing import Annotated

import typer

from pipelines.calc.options import DEFAULT_OUT, Format, Out, Plot
from pipelines.calc.report import Report

app = typer.Typer(help="Suspects, the order of checks, and trust in their results.", rich_markup_mode=None)

File = Annotated[Path | None, typer.Argument(metavar="[FILE]", help="Suspects, in CSV or TOML.")]
Chances = Annotated[str | None, typer.Option(metavar="LIST", help="Each part's F, as 0.1,0.05,0.2.")]
Times = Annotated[str | None, typer.Option(metavar="LIST", help="The time that each part's check takes.")]
Asset = Annotated[str | None, typer.Option(metavar="ID", help="Judge by this asset's components' ages.")]
Since = Annotated[float | None, typer.Option(help="The asset's use since it was last known to be sound.")]


@app.command()
def suspects(
    file: File = None,
    probabilities: Chances = None,
    times: Times = None,
    asset: Asset = None,
    since: Since = None,
    out: Out = DEFAULT_OUT,
    format: Format = "table",
    plot: Plot = None,
) -> None:
    """Rank the suspects and, given test times, order their checks."""
    from pipelines.calc.diagnose.answer import rank
    from pipelines.calc.diagnose.input import gather_case

    report = Report("Suspects, given that one part has failed")
    rank(report, gather_case(report, out, file, probabilities, times, asset, since))
    report.show(format, plot)


@app.command()
def tree(
    file: File = None,
    probabilities: Chances = None,
    times: Times = None,
    chain: Annotated[
        bool, typer.Option("--chain", help="A signal passes the parts in order; checks are at their outputs.")
    ] = False,
    asset: Asset = None,
    since: Since = None,
    out: Out = DEFAULT_OUT,
    format: Format = "table",
) -> None:
    """The tree of checks that finds the fault soonest on average."""
    from pipelines.calc.diagnose.answer import split
    from pipelines.calc.diagnose.input import gather_case

    report = Report("The best tree of checks")
    split(report, gather_case(report, out, file, probabilities, times, asset, since), chain)
    report.show(format)


@app.command()
def trust(
    prior: Annotated[float, typer.Option(help="P(sound) before the check.")],
    alpha: Annotated[float, typer.Option(help="The chance that a sound item fails the check.")],
    beta: Annotated[float, typer.Option(help="The chance that a faulty item passes it.")],
    passes: Annotated[
        int | None, typer.Option(min=0, max=10**6, help="Checks passed; 1 if none fail.")
    ] = None,
    fails: Annotated[int, typer.Option(min=0, max=10**6, help="Checks failed.")] = 0,
    wanted: Annotated[float | None, typer.Option(help="Count the passes that give this P(sound).")] = None,
    format: Format = "table",
) -> None:
    """How far a passed check, single or repeated, can be trusted."""
    from estimators.diagnosis import trust as bayes

    check, passes = bayes.Check(prior, alpha, beta), int(fails == 0) if passes is None else passes
    found = bayes.trust(check, passes, fails)
    report = Report(f"Trust after {passes} passed and {fails} failed")
    for key, label in {
        "sound": "The item is sound",
        "faulty": "The item is faulty",
        "pass_is_right": "One check: a pass is right",
        "fail_is_right": "One check: a fail is right",
        "verdict_is_right": "One check: its verdict is right",
        "false_alarm": "One check: a false alarm",
        "missed_fault": "One check: a missed fault",
    }.items():
        report.add(key, label, getattr(found, key))
    report.add(
        "passes_needed",
        "Passes needed, from the prior",
        None if wanted is None else check.passes_needed(wanted),
    )
    if alpha + beta >= 1:
        report.remark("With α + β of 1 or more, a pass is no evidence of soundness.")
    if passes + fails > 1 or wanted is not None:
        report.remark("Repeats are taken to err independently; a fault that the check cannot see passes all.")
    report.show(format)


@app.command()
def monitoring(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="Parts, with detected and automatic.")],
    out: Out = DEFAULT_OUT,
    format: Format = "table",
) -> None:
    """The share of failures that monitoring sees, and how much of it is automatic."""
    from pipelines.calc.diagnose.answer import cover
    from pipelines.calc.diagnose.input import gather_case

    report = Report("Monitoring")
    cover(report, gather_case(report, out, file))
    report.show(format)
