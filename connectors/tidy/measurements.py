"""Readings of parameters, one to a row or one to a column."""

import polars as pl

from connectors.notes import N_
from connectors.recognition.errors import quoted
from connectors.recognition.measurements import LIMIT, LOWER
from connectors.recognition.units import HOURS_IN, unit_of
from connectors.recognition.words import any_of, cut
from connectors.tables import TableName
from connectors.tidy import ages
from connectors.tidy.cells import EMPTY_CELL, Cells, translate, where
from connectors.tidy.times import IN_FUTURE, Times

NO_READING = N_("The row has no reading that is a number.")
IN_HOURS = N_('The ages in "{header}" were turned into hours.')
SHARED_LIMITS = N_(
    "The same limits were given to several parameters: {headers}. If theirs differ, give each a column "
    "of limits that bears its name, or set [source.limits]."
)
CROSSED_LIMITS = N_("Lower limits above the upper were emptied with them: {count}, such as row {row}.")
UNUSED_LIMITS = N_(
    "[source.limits] names parameters that this export does not have: {names}. It has: {parameters}."
)

_LIMITS = ("lower_limit", "upper_limit")


def tidy_measurements(cells: Cells, times: Times) -> dict[TableName, pl.DataFrame]:
    shared = {"asset_id": cells.required_ids("asset_id"), **_when(cells, times)}
    parameter = cells.required_ids("parameter") if cells.layout.has("parameter") else None
    values = {header: ages.numbers_under(cells, "value", header) for header in cells.headers("value")}
    unread = pl.select(pl.all_horizontal(True, *(own.is_null() for own in values.values()))).to_series()
    cells.findings.reject(unread & cells.every_row(True, pl.Boolean), NO_READING)
    limits = {name: cells.number(name, least=ages.ANY_SIGN) for name in _LIMITS}
    if len(values) > 1 and any(map(cells.layout.has, _LIMITS)):
        cells.findings.note("shared_limits", "warning", SHARED_LIMITS, headers=", ".join(values))
    frames = []
    for header, value in values.items():
        cells.note_unreadable(cells.under(header), value, header)
        name = parameter if parameter is not None and len(values) == 1 else cells.every_row(header)
        columns = {**shared, **_limits(cells, header, name, limits), "parameter": name, "value": value}
        frames.append(cells.table("measurements", columns, value.is_not_null()))
    readings = pl.concat(frames) if frames else cells.table("measurements", {})
    _note_unused_limits(cells, readings["parameter"].unique().sort().to_list())
    return {"measurements": readings}


def _when(cells: Cells, times: Times) -> dict[str, pl.Series]:
    if not cells.layout.has("age"):
        dated = times.read("measured_at")
        times.require(dated.at, dated)
        return {"measured_at": dated.at}
    dated = times.optional("measured_at")
    age = cells.number("age") if cells.layout.has("measured_at") else ages.read_ages(cells, "age")
    cells.findings.reject(age.is_null() & dated.at.is_null(), EMPTY_CELL, header=cells.label("age"))
    cells.findings.reject(times.is_future(dated.at), IN_FUTURE, value=dated.text, header=dated.header)
    hours = HOURS_IN.get(unit_of(cells.label("age")) or "", 1)
    if hours != 1:
        cells.findings.note("ages_in_hours", "info", IN_HOURS, header=cells.label("age"))
    return {"measured_at": dated.at, "age": age * hours}


def _limits(
    cells: Cells, header: str, parameter: pl.Series, shared: dict[str, pl.Series]
) -> dict[str, pl.Series]:
    """A column such as "Vibration limit" belongs to the parameter that it names."""
    limits, sides = dict(shared), any_of(f"{LIMIT} {LOWER} upper high max maximum верхн* макс")
    for other in cells.layout.unused:
        words = cut(other)
        named = {word for word in words if word not in sides}
        if any_of(LIMIT).among(words) and named and named <= set(cut(header)):
            name = "lower_limit" if any_of(LOWER).among(words) else "upper_limit"
            limits[name] = ages.numbers_under(cells, name, other)
            cells.note_unreadable(cells.under(other), limits[name], other)
    for name in _LIMITS:
        limits[name] = _set_limit(cells, parameter, name).fill_null(limits[name])
    crossed = (limits["lower_limit"] > limits["upper_limit"]).fill_null(False)
    cells.findings.note_rows(crossed, "crossed_limits", "warning", CROSSED_LIMITS)
    return {name: where(~crossed, values) for name, values in limits.items()}


def _set_limit(cells: Cells, parameter: pl.Series, side: str) -> pl.Series:
    given = {_folded(name): getattr(limits, side) for name, limits in cells.source.limits.items()}
    return translate(parameter, lambda name: given.get(_folded(name)), pl.Float64)


def _note_unused_limits(cells: Cells, parameters: list[str]) -> None:
    present = set(map(_folded, parameters))
    if unused := [name for name in cells.source.limits if _folded(name) not in present]:
        cells.findings.note(
            "unused_limits", "warning", UNUSED_LIMITS, names=quoted(unused), parameters=quoted(parameters)
        )


def _folded(name: str) -> str:
    return "".join(name.casefold().split())
