"""Field rates for the rows of a user's file. The warehouse is opened only when a row names it."""

from collections import Counter
from collections.abc import Iterable
from pathlib import Path

from connectors.errors import InputError
from pipelines.calc.field_data import FieldData, FieldSeries, open_field
from pipelines.calc.report import Report
from pipelines.exposure.records import UNASSIGNED
from pipelines.settings.values import suggest


def look_up(out: Path, names: Iterable[str | None]) -> dict[str, FieldSeries]:
    wanted = [name for name in names if name is not None]
    if not wanted:
        return {}
    with open_field(out) as field:
        return {name: field.series(name) for name in wanted}


def cited_rate(report: Report, series: FieldSeries) -> float:
    report.cite(series, "failure rate")
    return series.rate()


def failing_components(field: FieldData, asset_type: str | None) -> list[FieldSeries]:
    """Failures with no component count as one more, where there are any."""
    found = [each for each in field.components(asset_type) if each.failures or each.component != UNASSIGNED]
    if all(each.component == UNASSIGNED for each in found):
        what = "the warehouse has no components for it."
        raise InputError(f'"{asset_type}"', what, "List the parts in a file.")
    return found


def require_distinct(where: object, names: Iterable[str]) -> None:
    for name, times in Counter(names).items():
        if times > 1:
            raise InputError(str(where), f'the name "{name}" is there twice.', "Give each its own name.")


def require_known(where: object, names: Iterable[str], known: list[str]) -> None:
    for name in names:
        if name not in known:
            mend = f"{suggest(name, known)}The names are {', '.join(known)}."
            raise InputError(str(where), f'"{name}" is not known.', mend)
