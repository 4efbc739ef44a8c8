"""Ages, their units and their statuses, as lives, histories and measurements share them."""

from copy import copy
from dataclasses import replace

import polars as pl

from connectors.errors import InputError
from connectors.notes import N_
from connectors.recognition.layout import Choice
from connectors.recognition.statuses import read_statuses
from connectors.recognition.units import unit_in_cell, unit_of
from connectors.recognition.words import any_of, cut
from connectors.tidy.cells import EMPTY_CELL, Cells, translate
from connectors.tidy.findings import Findings

NOT_A_NUMBER = N_('"{value}" in "{header}" is not a number.')
NEGATIVE = N_('"{value}" in "{header}" is negative.')
UNKNOWN_STATUS = N_('"{value}" in "{header}" is not a known status.')
STATUSES_LEFT_OUT = N_(
    'Rows with an empty or unknown status were left out: {count}, such as "{value}" in row {row}. '
    "That may bias the figures. Correct them, or list their values under [source.kinds]."
)
RIVAL_TABLE = N_(
    "This was read as {table}, but could be {rival}: lifetimes are separate lives, and histories are "
    'the ages of one asset at its repairs. Set table = "{table}" or table = "{rival}" in its [[source]].'
)

_STRAY_SHARE = 0.02
ANY_SIGN = -float("inf")
_OWN_UNITS = "megacycles kilocycles kcycles rev revs revolutions operations landings"


def numbers_under(cells: Cells, name: str, header: str) -> pl.Series:
    """One header read as our column, with no note on cells that are no numbers."""
    view = copy(cells)
    view.findings = Findings(cells.raw)
    view.layout = replace(cells.layout, choices={**cells.layout.choices, name: Choice((header,))})
    return view.number(name, least=ANY_SIGN)


def read_ages(cells: Cells, name: str) -> pl.Series:
    """Rejects the rows whose age is negative or is no number; an empty one stays null."""
    ages = read_numbers(cells, name)
    reject_negative(cells, name, ages)
    return ages


def read_numbers(cells: Cells, name: str, *, unless: pl.Series | None = None) -> pl.Series:
    """Emptying a cell that is no number would change what its row says, so the row is rejected."""
    headers, text = cells.headers(name), cells.text(name)
    values = (
        numbers_under(cells, name, headers[0]) if len(headers) == 1 else cells.number(name, least=ANY_SIGN)
    )
    unread = text.is_not_null() & values.is_null()
    cells.findings.reject(
        unread if unless is None else unread & ~unless, NOT_A_NUMBER, value=text, header=cells.label(name)
    )
    return values


def reject_negative(cells: Cells, name: str, values: pl.Series) -> None:
    cells.findings.reject(values < 0, NEGATIVE, value=cells.text(name), header=cells.label(name))


def read_units(cells: Cells, age: str) -> pl.Series:
    def spell(text: str) -> str:
        return (unit_in_cell(text) if len(cut(text)) == 1 else None) or text.casefold()

    label = cells.label(age)
    named = next((word for word in cut(label) if word in any_of(_OWN_UNITS)), None) or unit_of(label)
    units = translate(cells.text("unit"), spell, pl.String)
    return units.fill_null(named) if named else units


def statuses(cells: Cells, name: str, allowed: tuple[str, ...]) -> pl.Series:
    """Rejects the rows that say anything else. With no such column, every row is a failure."""
    if not cells.layout.has(name):
        return cells.every_row("failure")
    text, header = cells.text(name), cells.label(name)
    if not cells.source.kinds:
        _refuse_codes(f'{cells.raw.where}, column "{header}"', cells.ids(name).drop_nulls())
    said = read_statuses(text.alias(header), cells.source.kinds)
    unknown = ~said.is_in(allowed).fill_null(False)
    cells.findings.note_rows(unknown, "unknown_statuses", "warning", STATUSES_LEFT_OUT, value=text)
    cells.findings.reject(text.is_null(), EMPTY_CELL, header=header)
    cells.findings.reject(unknown, UNKNOWN_STATUS, value=text, header=header)
    return said


def _refuse_codes(place: str, said: pl.Series) -> None:
    """Keeping only the rows with 0 and 1 would give figures that look sound and are not."""
    if set(said.unique()) == {"1", "2"}:
        what = "the statuses are 1 and 2, and either could mean a failure."
        mend = 'Say which under [source.kinds], such as failure = ["2"] and other = ["1"].'
        raise InputError(place, what, mend)
    others = said.filter(said.str.contains(r"^\d+$") & ~said.is_in(["0", "1"]))
    if len(others) > max(1, _STRAY_SHARE * len(said)):
        raise InputError(
            place,
            f'it holds numbers other than 0 and 1, such as "{others[0]}", so it is no status.',
            'If they are codes, list them under [source.kinds], such as failure = ["1", "2"] and '
            'other = ["0"]. If they count items that failed at that age, head the column "count". '
            "Counts of a repaired asset's failures per period cannot be read.",
        )


def note_rival(cells: Cells) -> None:
    if rival := cells.layout.rival:
        cells.findings.note(
            "table_ambiguous", "warning", RIVAL_TABLE, table=cells.layout.spec.name, rival=rival
        )
