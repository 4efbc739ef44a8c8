"""`fieldrel calc fatigue`: its questions and their flags."""

from pathlib import Path
from typing import Annotated, Literal

from typer import Argument, Option, Typer

from connectors.errors import InputError
from pipelines.calc.options import DEFAULT_OUT, Format, Out, Plot, one_of
from pipelines.calc.report import Report

app = Typer(help="S-N curves, load blocks, speed, and the chance of breakage.", rich_markup_mode=None)

Number = float | None
Exponent = Annotated[Number, Option(help="m, of the curve σ^m·N = const.")]
Slope = Annotated[Number, Option(help="Or b, of the curve lg N = a − b·σ.")]
Stress = Annotated[Number, Option(help="The working stress.")]
_BLOCK = Option(metavar="STRESS:CYCLES", help="A step of the load block. Repeatable.")
Steps = Annotated[list[str] | None, _BLOCK]
Survival = Annotated[
    list[float] | None, Option(help="The share that must outlive the life. Repeatable; 0.5, 0.9 and 0.99.")
]


@app.command()
def fit(
    file: Annotated[Path | None, Argument(help="Columns: stress, cycles, failed, and maybe count.")] = None,
    field: Annotated[
        list[str] | None,
        Option(metavar="NAME[=STRESS]", help="Take a component's lives from the warehouse. Repeatable."),
    ] = None,
    stresses: Annotated[Path | None, Option(metavar="FILE", help="Columns: asset_id, stress.")] = None,
    cycles_per_unit: Annotated[Number, Option(help="Cycles in a unit of the field's ages.")] = None,
    form: Annotated[
        Literal["power", "semilog"] | None, Option(help="By default the one that fits better.")
    ] = None,
    stress: Stress = None,
    step: Steps = None,
    survival: Survival = None,
    out: Out = DEFAULT_OUT,
    format: Format = "table",
    plot: Plot = None,
) -> None:
    """Fit an S-N curve to lives with run-outs."""
    from pipelines.calc.fatigue import reports
    from pipelines.calc.fatigue.lives import from_field, from_file

    one_of(FILE=file, field=field)
    report = Report("S-N curve")
    if file is None:
        lives = from_field(report, field or [], stresses, cycles_per_unit, out)
    elif stresses is None and cycles_per_unit is None:
        lives = from_file(file)
    else:
        raise InputError("--stresses, --cycles-per-unit", "these go with --field.", "Leave them out.")
    reports.add_fit(report, lives, form, stress, step, survival)
    report.show(format, plot)


@app.command()
def life(
    known_stress: Annotated[float, Option(help="The stress of one point of the median curve.")],
    known_cycles: Annotated[float, Option(help="The median life there.")],
    exponent: Exponent = None,
    slope: Slope = None,
    scatter: Annotated[Number, Option(help="The standard deviation of lg N.")] = None,
    stress: Stress = None,
    step: Steps = None,
    survival: Survival = None,
    format: Format = "table",
    plot: Plot = None,
) -> None:
    """The life at a probability, on a curve that you know."""
    from pipelines.calc.fatigue import reports

    if scatter is None and set(survival or []) - {0.5}:
        raise InputError("--survival", "only the median is known without a scatter.", "Give --scatter.")
    curve = reports.given_curve(exponent, slope, scatter or 0.0).through(known_stress, known_cycles)
    report = Report("Fatigue life")
    working = reports.working_stress(report, curve, stress, step)
    shares = survival or (reports.SURVIVALS if scatter else [0.5])
    reports.add_lives(report, curve, working, shares)
    report.chart = reports.chart(
        curve, [0.9 * min(known_stress, working), max(known_stress, working)], shares
    )
    report.show(format, plot)


@app.command()
def equivalent(
    step: Annotated[list[str], _BLOCK],
    exponent: Exponent = None,
    slope: Slope = None,
    format: Format = "table",
) -> None:
    """The steady stress that does a load block's damage."""
    from pipelines.calc.fatigue import reports

    report = Report("Load block")
    reports.working_stress(report, reports.given_curve(exponent, slope), None, step)
    report.show(format)


@app.command()
def speed(
    factor: Annotated[float, Option(help="The new speed over the old.")],
    exponent: Exponent = None,
    slope: Slope = None,
    stress: Stress = None,
    format: Format = "table",
) -> None:
    """What running faster costs in life, or in stress."""
    from pipelines.calc.fatigue.reports import given_curve

    curve = given_curve(exponent, slope)
    if stress is None and curve.form == "semilog":
        raise InputError("--slope", "on this curve the answer depends on the stress.", "Give --stress.")
    before = 1.0 if stress is None else stress
    kept = curve.stress_at_speed(before, factor)
    report = Report(f"Running {factor:g} times as fast")
    report.add("life_factor", "At the same stress, life in hours ×", 1 / factor)
    report.add("stress_divisor", "For the same life in hours, stress ÷", before / kept)
    report.add("stress", "  which gives", None if stress is None else kept)
    report.show(format)


@app.command()
def breakage(
    strength_variation: Annotated[float, Option(help="The strength's deviation over its mean.")],
    load_variation: Annotated[float, Option(help="The load's deviation over its mean.")],
    safety_factor: Annotated[Number, Option(help="Mean strength over mean load.")] = None,
    probability: Annotated[Number, Option(help="Or the chance of breakage that is allowed.")] = None,
    format: Format = "table",
) -> None:
    """The chance of breakage at a safety factor, or the factor needed."""
    from estimators.fatigue import breakage as model

    one_of(safety_factor=safety_factor, probability=probability)
    if safety_factor is None:
        result = model.factor_needed(probability or 0.0, strength_variation, load_variation)
    else:
        result = model.breakage(safety_factor, strength_variation, load_variation)
    report = Report("Load against strength")
    report.add("safety_factor", "Safety factor", result.safety_factor)
    report.add("normal_score", "Normal score, u", result.score)
    report.add("p_break", "Chance of breakage", result.probability)
    report.show(format)
