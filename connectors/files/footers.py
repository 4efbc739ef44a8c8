"""Rows under the header that are not records: repeated headers, totals and signatures."""

import math
import re

import polars as pl

from connectors.files.grid import ROW, Row, cell_names, cell_rows, row_text
from connectors.files.shapes import is_value, shape
from connectors.notes import N_, Note
from connectors.values.numbers import parse_numbers

_TOTAL = (
    r"(?i)^[*\s]*(?:(?:grand |sub-? ?|overall )?totals?|sum|разом|[ву]сього|підсумок|загалом|итого?|всего"
    r"|загальний підсумок|общий итог)"
    r"(?:\s*:.*|\s+(?:за|по|у|в|for|by|of|records|rows|cost|записів|записей)\b.*|[\s\d.,]*)$"
)
_SUBTOTAL = r"(?i)^\S.{0,40} (?:total|підсумок|итог)$"
_INITIALS = r"\b\w\.\s?(?:\w\.|\w{3})"
_SIGNATURE = re.compile(
    r"(?:(?:головний|старший|главный|гол\.|гл\.|chief|maintenance) ?)?"
    r"(?:начальник|нач\.|інженер|инженер|механ[іи]к|енергетик|энергетик|майстер|мастер|директор|керівник"
    rf"|руководитель|бухгалтер|engineer|manager|supervisor)\b.*(?:_{{3}}|:|{_INITIALS}|\b\w\.$)"
    r"|\(?(?:підпис|подпись|signature|signed|склав|склала|составила?|перевірив|перевірила|проверила?|виконавець"
    r"|исполнитель|відповідальн\w+|ответственн\w+|затверджую|утверждаю|погоджено|согласовано|сформовано"
    r"|(?:prepared|approved|checked|reviewed) by|(?:report )?(?:printed|generated|exported)|end of report"
    r"|page \d+|сторінка \d+|\d+ (?:rows?|records?)(?: affected| selected)?[).]*$)(?!\w)"
    r"|м\.\s?п\.$|[«\"]?_{3}",
    re.IGNORECASE,
)
_TAIL = 12
_REPEATS = N_("Rows that repeat the header were left out: {count} (the first is row {row}).")
_FOOTERS = N_('Rows of totals or signatures were left out: {count}, such as row {row}: "{example}".')


def drop_repeated_headers(body: pl.DataFrame, header: list[Row]) -> tuple[pl.DataFrame, list[Note]]:
    known = {row_text(row).casefold() for row in header}
    leads = [next(cell for cell in row if cell).lower() for row in header]
    suspects = body.filter(pl.coalesce(cell_names(body)).str.to_lowercase().is_in(leads))
    texts = (row_text(row).casefold() for row in cell_rows(suspects))
    repeats = [number for number, text in zip(suspects[ROW], texts, strict=True) if text in known]
    # Lines of dashes are how reports underline a header.
    ruled = pl.all_horizontal(pl.col(cell_names(body)).str.contains(r"^[-=+]{3,}$").fill_null(True))
    body = body.filter(~pl.col(ROW).is_in(repeats) & ~ruled)
    if not repeats:
        return body, []
    return body, [Note("repeated_header", "info", _REPEATS, {"count": len(repeats), "row": repeats[0]})]


def drop_footers(body: pl.DataFrame) -> tuple[pl.DataFrame, list[Note]]:
    numbers = _totals(body) + _signatures(body)
    numbers += _bare_total(body.filter(~pl.col(ROW).is_in(numbers)))
    if not numbers:
        return body, []
    dropped = body.filter(pl.col(ROW).is_in(numbers))
    example = row_text(cell_rows(dropped.head(1))[0])[:80]
    note = Note(
        "footer_rows", "info", _FOOTERS, {"count": dropped.height, "row": min(numbers), "example": example}
    )
    return body.filter(~pl.col(ROW).is_in(numbers)), [note]


def _totals(body: pl.DataFrame) -> list[int]:
    """A word for "total" leads the row, and the rest is amounts: no date, and no name of anything."""
    lead = pl.coalesce(cell_names(body))
    suspects = body.filter(lead.str.contains(_TOTAL) | lead.str.contains(_SUBTOTAL))
    usual = _usual_fill(body)
    totals = []
    for number, row in zip(suspects[ROW], cell_rows(suspects), strict=True):
        label, *rest = (cell for cell in row if cell)
        amounts = all(shape(cell) != "date" and re.match(r"[^\w]*\d|[-–—xх×]$", cell) for cell in rest)
        if amounts and (re.match(_TOTAL, label) or len(rest) + 1 < usual):
            totals.append(number)
    return totals


def _signatures(body: pl.DataFrame) -> list[int]:
    """From the first line that reads as a signature, provided that nothing after it could be a record."""
    tail, usual = body.tail(_TAIL), _usual_fill(body)
    found: list[int] = []
    pending: list[int] = []
    for number, row in zip(tail[ROW].reverse(), reversed(cell_rows(tail)), strict=True):
        filled = sum(cell is not None for cell in row)
        could_be_record = filled >= usual and any(map(is_value, row))
        if _SIGNATURE.match(row_text(row)) and not could_be_record:
            found += [*pending, number]
            pending = []
        elif filled == 1 < usual and shape(row_text(row)) == "date":
            pending.append(number)
        else:
            break
    return found


def _bare_total(body: pl.DataFrame) -> list[int]:
    """A last row with no label and no first cell, whose numbers are the sums of their columns."""
    if body.height < 3:
        return []
    last = body.select(cell_names(body)).row(-1, named=True)
    filled = {name: cell for name, cell in last.items() if cell}
    lead = next(name for name in last if body[name].null_count() < body.height)
    if lead in filled or any(shape(cell) != "number" for cell in filled.values()):
        return []
    for name in filled:
        readings = (parse_numbers(body[name], decimal=mark) for mark in (".", ","))
        if not any(math.isclose(each[:-1].sum(), each[-1] or math.nan, rel_tol=1e-4) for each in readings):
            return []
    return [body[ROW][-1]]


def _usual_fill(body: pl.DataFrame) -> float:
    filled = body.head(200).select(pl.sum_horizontal(pl.col(cell_names(body)).is_not_null()).median()).item()
    return float(filled or 0)
