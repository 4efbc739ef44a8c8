"""A parts list's predicted rate, beside the observed one."""

import math
from pathlib import Path

from dashboards.calc_plots import CalcChart, Trace
from estimators.given import non_negative, positive
from estimators.prediction.parts import Prediction, compare, predict
from pipelines.calc.field_data import FieldSeries, common_unit
from pipelines.calc.lookups import cited_rate, look_up
from pipelines.calc.predict.input import Part, PartsFile, read_parts
from pipelines.calc.report import Report, shown

_SIGNIFICANCE = 0.05
_PARTS = {"name": "Part", "count": "Count", "factor": "Πk", "rate_low": "Low", "rate": "Rate"}
_OBSERVED = {
    "name": "Name",
    "predicted": "Predicted",
    "observed": "Observed",
    "observed_low": "95% from",
    "observed_high": "to",
    "ratio": "Ratio",
    "p_value": "p",
    "verdict": "The field is",
}


def parts_report(
    path: Path, per: float, unit: str, factors: list[float], time: float | None, whole: str | None, out: Path
) -> Report:
    positive("--per", per)
    file = read_parts(path)
    field = look_up(out, [whole, *(name for part in file.parts for name in (part.rate_of, part.observed))])
    common_unit(field.values(), unit)
    report = Report(f"Predicted failures in {shown(per)} {unit}")
    common = float(non_negative("--factor", [1, *factors]).prod())
    factor = [common * part.factor() for part in file.parts]
    low, mean, high = zip(*(_rates(report, part, field, per) for part in file.parts), strict=True)
    duty = [[phase.parts.get(part.name, phase.factor) for part in file.parts] for phase in file.phases]
    durations = [phase.duration for phase in file.phases]
    counts = [part.count for part in file.parts]
    found = predict(counts, mean, factor, low=low, high=high, duration=durations or 1, duty=duty or 1)

    ranged = [part.rate_low is not None or part.rate_of is not None for part in file.parts]
    if any(ranged) and not all(ranged):
        report.remark("Parts with no low and high rate count at their mean rate in both.")
    report.add("per", "Rates are for this much use", per)
    report.add("unit", "Unit", unit)
    _totals(report, found, per, time, any(ranged))
    ends = [side if any(ranged) else [None] * len(counts) for side in (found.low, found.high)]
    names = [part.name for part in file.parts]
    rows = zip(names, counts, factor, ends[0], found.mean, ends[1], found.share, strict=True)
    report.table("parts", "Parts", _PARTS | {"rate_high": "High", "share": "Share"}, rows)
    phases = [(each.name, each.duration, found.phase_rate[n]) for n, each in enumerate(file.phases)]
    report.table("phases", "Phases", {"name": "Phase", "duration": "Duration", "rate": "Rate"}, phases)
    report.chart = CalcChart(report.title, "Part", "Rate", [Trace("Predicted", names, found.mean, "bars")])
    _beside_observed(report, file, found, field, whole, per)
    return report


def _rates(report: Report, part: Part, field: dict[str, FieldSeries], per: float) -> tuple[float, ...]:
    if part.rate_of is not None:
        low, high = field[part.rate_of].rate_interval()
        return low * per, cited_rate(report, field[part.rate_of]) * per, high * per
    rate = part.rate or 0.0
    return tuple(rate if each is None else each for each in (part.rate_low, rate, part.rate_high))


def _totals(report: Report, found: Prediction, per: float, time: float | None, ranged: bool) -> None:
    low, mean, high = (float(rates.sum()) for rates in (found.low, found.mean, found.high))
    if time is not None:
        non_negative("--time", time)

    def mtbf(rate: float) -> float:
        return per / rate if rate else math.inf

    def reliability(rate: float) -> float | None:
        return None if time is None else math.exp(-rate * time / per)

    for key, label, figure, least, most in (
        ("rate", "Failure rate Λ", float, low, high),
        ("mtbf", "MTBF", mtbf, high, low),
        ("reliability", f"P(no failure in {shown(time)})", reliability, high, low),
    ):
        report.add(key, label, figure(mean))
        report.add(f"{key}_low", "  low", figure(least) if ranged else None)
        report.add(f"{key}_high", "  high", figure(most) if ranged else None)


def _beside_observed(
    report: Report,
    file: PartsFile,
    found: Prediction,
    field: dict[str, FieldSeries],
    whole: str | None,
    per: float,
) -> None:
    """Parts that name the same series are added up, as its failures are those of them all."""
    by_series: dict[FieldSeries, float] = {}
    for part, rate in zip(file.parts, found.mean, strict=True):
        if part.observed is not None:
            by_series[field[part.observed]] = by_series.get(field[part.observed], 0.0) + rate
    if whole is not None:
        by_series[field[whole]] = float(found.mean.sum())
    rows = []
    for series, rate in by_series.items():
        report.cite(series, "comparison")
        low, high = series.rate_interval()
        test = compare(rate / per, series.failures, series.exposure)
        differs = "worse" if series.failures > test.expected else "better"
        verdict = differs if test.p_value < _SIGNIFICANCE else "consistent"
        seen = series.failures / series.exposure * per
        rows.append((series.name, rate, seen, low * per, high * per, test.ratio, test.p_value, verdict))
    report.table("observed", "Predicted beside observed", _OBSERVED, rows)
    if not rows:
        return
    names, predicted, observed, *_ = zip(*rows, strict=True)
    bars = [Trace("Predicted", names, predicted, "bars"), Trace("Observed", names, observed, "bars")]
    report.chart = CalcChart("Predicted beside observed", "", report.title.removeprefix("Predicted "), bars)
    if file.phases:
        report.remark("The comparison holds only if the field's exposure counts the time of every phase.")
    if any(part.rate_of for part in file.parts):
        report.remark("Some predicted rates come from the field too, so agreement may prove little.")
