"""Records of use: meter readings, hours worked, and times of switching on and off."""

import polars as pl

from connectors.notes import N_
from connectors.recognition.units import HOURS_IN, unit_in_cell, unit_of
from connectors.recognition.words import cut, within
from connectors.tables import TableName
from connectors.tidy.cells import Cells, translate, where
from connectors.tidy.pairs import pair_records
from connectors.tidy.times import Times

NO_USE = N_("The row has no usable meter reading, time worked, or times of switching on and off.")
HALF_RUNS = N_(
    "Runs with only one of the times of switching on and off were left out: {count}, such as row {row}."
)


def tidy_meters(cells: Cells, times: Times) -> dict[TableName, pl.DataFrame]:
    asset_id = cells.required_ids("asset_id")
    read = times.read("read_at")
    on = times.read("on_at")
    use = read_use(cells, times, unit_column="unit")
    if cells.layout.has("phase"):
        off_at = pair_records(cells, times, read, asset_id, [], runs=True).ends(read).at
        use |= {"on_at": where(off_at.is_not_null(), read.at), "off_at": off_at}
    read_at = use["on_at"].fill_null(read.at).fill_null(on.at)
    times.require(read_at, read, on)
    cells.findings.reject(~has_use(use) & use["meter"].is_null(), NO_USE)
    return {"meters": cells.table("meters", {**use, "asset_id": asset_id, "read_at": read_at})}


def read_use(cells: Cells, times: Times, *, unit_column: str) -> dict[str, pl.Series]:
    on, off = times.optional("on_at"), times.optional("off_at")
    off_at = times.after(off, on.at)
    off_at = cells.empty_impossible(off_at, off_at < on.at, off.text, off.header)
    is_run = on.at.is_not_null() & off_at.is_not_null() & ~on.bare & ~off.bare
    half = ~is_run & (on.at.is_not_null() | off_at.is_not_null())
    cells.findings.note_rows(half, "half_runs", "warning", HALF_RUNS)
    return {
        "meter": _amount(cells, "meter", unit_column),
        "worked": _amount(cells, "worked", unit_column),
        "on_at": where(is_run, on.at),
        "off_at": where(is_run, off_at),
        "unit": _units(cells, unit_column),
        "starts": cells.number("starts"),
    }


def has_use(use: dict[str, pl.Series]) -> pl.Series:
    return use["worked"].is_not_null() | use["on_at"].is_not_null()


def _amount(cells: Cells, name: str, unit_column: str) -> pl.Series:
    if not cells.layout.has(name):
        return cells.every_row(None, pl.Float64)
    if cells.text(name).str.contains(r"(?i)\d:\d\d|\d\s*(год|хв|ч|мин|h|min)").any():
        return cells.hours(name)
    stated = translate(cells.text(unit_column), unit_in_cell, pl.String)
    named = _header_unit(cells.label(name))
    stated = stated.fill_null(named) if named else stated
    return cells.number(name) * translate(stated, HOURS_IN.get, pl.Float64).fill_null(1.0)


def _header_unit(header: str) -> str | None:
    """A day or month in a header is the period of the row, as in "Hours per day", and not its unit."""
    unit = unit_of(header)
    return unit if unit not in HOURS_IN or HOURS_IN[unit] <= 1 else None


def _units(cells: Cells, unit_column: str) -> pl.Series:
    units = translate(cells.text(unit_column), lambda text: unit_in_cell(text) or text.casefold(), pl.String)
    named = _header_unit(cells.label("meter")) or _header_unit(cells.label("worked"))
    if not named and within(
        ["odo*|mileage|одометр*|спідометр*|спидометр*|пробіг|пробег"], cut(cells.label("meter"))
    ):
        # A distance in no stated unit must not pass for hours.
        named = "km" if not cells.label("meter").isascii() else "distance"
    units = units.fill_null(named) if named else units
    return units.replace(dict.fromkeys(HOURS_IN, "h"))
