"""Lives under known stresses, from a file or from the warehouse."""

from pathlib import Path
from typing import Any

from pydantic import PositiveFloat, PositiveInt

from connectors.errors import InputError
from estimators.status import demand
from pipelines.calc.field_data import FieldData, FieldSeries, common_unit, open_field
from pipelines.calc.files import Strict, checked, read_rows
from pipelines.calc.report import Report


class StressedLife(Strict):
    stress: PositiveFloat
    cycles: PositiveFloat
    failed: bool
    count: PositiveInt = 1


class _AssetStress(Strict):
    asset_id: str
    stress: PositiveFloat


def from_file(file: Path) -> list[StressedLife]:
    return read_rows(file, StressedLife)


def from_field(
    report: Report, names: list[str], stresses: Path | None, cycles_per_unit: float | None, out: Path
) -> list[StressedLife]:
    """Each name is NAME=STRESS, or with `stresses` a bare name."""
    scale = 1.0 if cycles_per_unit is None else cycles_per_unit
    demand(scale > 0, "--cycles-per-unit", scale, "above 0")
    lives, used = [], list[FieldSeries]()
    with open_field(out) as field:
        by_asset = _asset_stresses(field, stresses) if stresses else {}
        for text in names:
            name, _, stress = (text, "", "") if stresses else text.rpartition("=")
            if not name:
                raise InputError(f'"{text}"', "it has no stress.", "Write NAME=STRESS, or give --stresses.")
            series = field.series(name)
            if series in used:
                raise InputError(f'"{name}"', "it is named twice.", "Give each name once.")
            used.append(series)
            report.cite(series, "lives")
            for row in _rows(field, series):
                if stresses and row["asset_id"] not in by_asset:
                    report.remark(f"The lives of {row['asset_id'] or name} have no stress, and are left out.")
                    continue
                life = {"stress": by_asset.get(row["asset_id"], stress), "failed": row["failed"]}
                life |= {"cycles": row["time"] * scale, "count": row["count"]}
                lives.append(checked(StressedLife, life, f'"{text}"'))
    unit = common_unit(used)
    if cycles_per_unit is None:
        report.remark(f"Lives are in {unit}; give --cycles-per-unit for cycles.")
    return lives


def _asset_stresses(field: FieldData, file: Path) -> dict[str | None, float]:
    stresses: dict[str | None, float] = {}
    for row in read_rows(file, _AssetStress):
        asset = field.series(f"asset:{row.asset_id}").asset_id
        if stresses.setdefault(asset, row.stress) != row.stress:
            raise InputError(str(file), f'"{asset}" has two stresses.', "Give one for each asset.")
    return stresses


def _rows(field: FieldData, series: FieldSeries) -> list[dict[str, Any]]:
    where = f'"{series.name}"'
    if not series.renewed:
        raise InputError(where, "its repairs do not renew it, so it has no lives.", "Name another component.")
    rows = field.rows("fatigue_lives", series.asset_type, series.component)
    if series.level == "asset" or not rows:
        raise InputError(where, "it has no lives seen from their start.", "Name a type's component.")
    if not all(row["plain"] for row in rows):
        what = "some of its lives entered late or ended between two ages, which this fit does not allow for."
        raise InputError(where, what, "Give a file of lives watched from new.")
    if len({row["unit"] for row in rows} - {None} | {series.unit}) > 1:
        raise InputError(where, "its lives are in mixed units.", "Give a file of lives in one unit.")
    return rows
