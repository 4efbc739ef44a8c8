"""How likely each of an asset's components is to be the failed one, at its present age."""

from dataclasses import dataclass
from pathlib import Path

from estimators.diagnosis.suspects import odds_at_ages, tempered
from estimators.life.laws import Exponential
from pipelines.calc.field_data import common_unit, open_field
from pipelines.calc.lookups import failing_components
from pipelines.calc.report import Report


@dataclass(frozen=True)
class Aged:
    """`basis` is the life law's name, or "mean rate" where age is not used."""

    odds: float
    age: float | None
    basis: str


def aged_components(report: Report, out: Path, name: str, since: float | None) -> dict[str, Aged]:
    with open_field(out) as field:
        asset = field.series(name)
        ages = {each.series.component: each for each in field.present_ages(asset)}
        components = failing_components(field, asset.asset_type)
    report.add("unit", "Ages are in", common_unit([asset, *components]))
    aged = {}
    for series in components:
        part, present = series.component or series.name, ages.get(series.component)
        if not series.failures:
            aged[part] = Aged(0.0, None, "no failures")
            report.remark(f'"{part}" has never failed in the records, which does not clear it.')
            continue
        steady = float(odds_at_ages([Exponential(scale=1 / series.rate())], [since or 0], since)[0])
        if present and present.unit == series.unit and series.renewed and series.life_distribution:
            report.cite(series, "life law")
            law = series.life_law()
            by_law = float(odds_at_ages([law], [present.age], since)[0])
            aged[part] = Aged(tempered(by_law, steady, series.failures), present.age, law.name)
            if present.is_lower_bound:
                report.remark(f'"{part}" was fitted before the records begin, and may be older than shown.')
        else:
            report.cite(series, "failure rate")
            aged[part] = Aged(steady, None, "mean rate")
            report.remark("A component with no life law or no known age is judged by its type's mean rate.")
    return aged
