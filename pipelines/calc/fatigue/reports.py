"""The parts of the fatigue reports: the fitted curve, the load block, the lives and the chart."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, get_args

import numpy as np

from connectors.errors import InputError
from dashboards.calc_plots import CalcChart, Style, Trace
from estimators.fatigue.curve import Curve, Form
from estimators.fatigue.fit import CurveFit, fit_curve
from pipelines.calc.options import one_of
from pipelines.calc.report import Report

if TYPE_CHECKING:
    from pipelines.calc.fatigue.lives import StressedLife

SURVIVALS = [0.5, 0.9, 0.99]
_EQUATIONS = {"power": "lg N = a − m·lg σ", "semilog": "lg N = a − b·σ"}


def given_curve(exponent: float | None, slope: float | None, scatter: float = 0.0) -> Curve:
    one_of(exponent=exponent, slope=slope)
    return Curve("semilog" if exponent is None else "power", exponent or slope or 0.0, scatter=scatter)


def working_stress(report: Report, curve: Curve, stress: float | None, steps: list[str] | None) -> float:
    one_of(stress=stress, step=steps)
    if stress is not None:
        report.add("stress", "Working stress", stress)
        return stress
    levels, cycles = zip(*map(_step, steps or []), strict=True)
    equivalent = curve.equivalent_stress(levels, cycles)
    report.add("equivalent_stress", "Equivalent stress", equivalent)
    columns = {"stress": "Stress", "cycles": "Cycles", "damage_share": "Share of damage"}
    report.table(
        "steps", "Steps", columns, zip(levels, cycles, curve.damage_shares(levels, cycles), strict=True)
    )
    return equivalent


def add_lives(
    report: Report, curve: Curve, stress: float, shares: Sequence[float], fit: CurveFit | None = None
) -> None:
    rows = [
        (
            share,
            curve.life(stress, share).item(),
            *(fit.life_interval(stress, share) if fit else (None, None)),
        )
        for share in shares
    ]
    columns = {"survival": "Outlived by", "life": "Life", "life_lo": "95% from", "life_hi": "to"}
    report.table("lives", "Lives at that stress", columns, rows)


def add_fit(
    report: Report,
    lives: "list[StressedLife]",
    form: Form | None,
    stress: float | None,
    steps: list[str] | None,
    shares: list[float] | None,
) -> None:
    fits = _fits(lives, form)
    fit = max(fits, key=lambda each: round(each.log_likelihood, 6))
    curve, (lo, hi) = fit.curve, fit.slope_interval()
    report.title = f"S-N curve: {_EQUATIONS[curve.form]}"
    report.add("form", "Form", curve.form)
    report.add("failures", "Failures", int(fit.failures))
    report.add("run_outs", "Run-outs", int(fit.run_outs))
    report.add("intercept", "a", curve.intercept)
    report.add("slope", "m" if curve.form == "power" else "b", curve.slope)
    report.add("slope_lo", "  95% interval, from", lo)
    report.add("slope_hi", "  to", hi)
    report.add("scatter", "Scatter of lg N", curve.scatter)
    report.table(
        "forms",
        "Forms fitted",
        {"form": "Form", "intercept": "a", "slope": "Slope", "scatter": "Scatter", "log_likelihood": "ln L"},
        [(f.curve.form, f.curve.intercept, f.curve.slope, f.curve.scatter, f.log_likelihood) for f in fits],
    )
    if lo <= 0:
        report.remark("The slope's interval includes 0: these lives do not show that stress matters.")
    levels = [life.stress for life in lives if life.failed]
    if stress is not None or steps or shares:
        working = working_stress(report, curve, stress, steps)
        add_lives(report, curve, working, shares or SURVIVALS, fit)
        asked = [_step(text)[0] for text in steps] if steps else [working]
        if min(asked) < min(levels) or max(asked) > max(levels):
            seen = f"{min(levels):g} to {max(levels):g}"
            report.remark(f"Failures were seen at stresses of {seen}: beyond them the curve is extrapolated.")
        levels.append(working)
    report.chart = chart(curve, [*levels, *(life.stress for life in lives)], shares or SURVIVALS, lives)


def chart(
    curve: Curve, stresses: Sequence[float], shares: Sequence[float], lives: "Sequence[StressedLife]" = ()
) -> CalcChart:
    grid = np.linspace(min(stresses), max(stresses), 40)
    styles: tuple[Style, ...] = ("line", "dashed", "dotted")
    traces = [
        Trace(f"{100 * share:g}% outlive", curve.life(grid, share), grid, styles[min(place, 2)])
        for place, share in enumerate(shares)
    ]
    for name, failed in (("Failures", True), ("Run-outs", False)):
        if own := [life for life in lives if life.failed == failed]:
            x, y = [life.cycles for life in own], [life.stress for life in own]
            traces.append(Trace(name, x, y, "points" if failed else "open_points"))
    title = f"S-N curve: {_EQUATIONS[curve.form]}"
    return CalcChart(title, "Life, N", "Stress, σ", traces, log_x=True, log_y=curve.form == "power")


def _fits(lives: "list[StressedLife]", form: Form | None) -> list[CurveFit]:
    columns = [[getattr(life, name) for life in lives] for name in ("stress", "cycles", "failed", "count")]
    return [fit_curve(each, *columns) for each in ([form] if form else get_args(Form))]


def _step(text: str) -> tuple[float, float]:
    try:
        stress, cycles = map(float, text.split(":"))
    except ValueError:
        raise InputError(
            "--step", f'"{text}" is not a step.', "Write STRESS:CYCLES, such as 200:9."
        ) from None
    return stress, cycles
