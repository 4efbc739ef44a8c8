"""One table on one sheet, laid out for A4. Text is only ever written as text."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from textwrap import wrap
from typing import Any, Literal

from xlsxwriter import Workbook

from dashboards.language import Language
from dashboards.results import Row

_FORMULA_STARTS = ("=", "+", "-", "@")
_HEADER_ROW = 3
_A4 = 9
_LINE_POINTS = 13.5
_MOST_POINTS = 409
_DATE_FORMATS = {"en": "d mmm yyyy", "uk": "dd\\.mm\\.yyyy"}
_NUMBER_FORMATS = {"whole": "#,##0", "price": "#,##0.00", "tenths": "#,##0.0", "share": "0%"}
_CELL = {"valign": "top", "text_wrap": True, "border": 1, "border_color": "#BFBFBF", "font_size": 10}


@dataclass(frozen=True)
class Column:
    heading: str
    width: int
    value: Callable[[Row], object]
    numbers: Literal["whole", "price", "tenths", "share"] = "whole"
    bold: bool = False
    optional: bool = False  # left out where it is empty in every row


@dataclass(frozen=True)
class Sheet:
    name: str
    columns: Sequence[Column]
    rows: Sequence[Row]
    remark: str
    if_empty: str


def add_sheet(book: Workbook, sheet: Sheet, lang: Language, about: str) -> None:
    page = book.add_worksheet(sheet.name)
    columns = [c for c in sheet.columns if not c.optional or any(c.value(r) is not None for r in sheet.rows)]
    last = len(columns) - 1
    page.write_string(0, 0, sheet.name, book.add_format({"bold": True, "font_size": 14}))
    small = book.add_format({"font_size": 10, "font_color": "#595959"})
    page.write_string(1, 0, about, small)
    page.write_string(2, 0, sheet.remark if sheet.rows else sheet.if_empty, small)
    heading = book.add_format(_CELL | {"bold": True, "bg_color": "#E7ECF2"})
    values = [[column.value(row) for row in sheet.rows] for column in columns]
    for place, column in enumerate(columns):
        page.set_column(place, place, column.width)
        page.write_string(_HEADER_ROW, place, column.heading, heading)
        _write_column(book, page, place, column, values[place], lang)
    page.set_row(_HEADER_ROW, _height([(c.heading, c.width - 2) for c in columns]))
    widths = [column.width for column in columns]
    for line, cells in enumerate(zip(*values, strict=True), _HEADER_ROW + 1):
        page.set_row(line, _height(zip(cells, widths, strict=True)))
    page.autofilter(_HEADER_ROW, 0, _HEADER_ROW + len(sheet.rows), last)
    page.freeze_panes(_HEADER_ROW + 1, 0)
    page.hide_gridlines(2)
    page.set_landscape()
    page.set_paper(_A4)
    page.set_margins(0.4, 0.4, 0.5, 0.6)
    page.fit_to_pages(1, 0)
    page.repeat_rows(0, _HEADER_ROW)
    page.set_footer("&Lfieldrel&R&P / &N")


def _write_column(
    book: Workbook, page: Any, place: int, column: Column, values: Sequence[object], lang: Language
) -> None:
    base = _CELL | {"bold": column.bold}
    plain = book.add_format(base)
    # The prefix keeps it text even after someone edits the cell.
    quoted = book.add_format(base | {"quote_prefix": True})
    dates = book.add_format(base | {"num_format": _DATE_FORMATS[lang.code], "align": "left"})
    numbers = book.add_format(base | {"num_format": _NUMBER_FORMATS[column.numbers]})
    tenths = book.add_format(base | {"num_format": _NUMBER_FORMATS["tenths"]})
    for line, value in enumerate(values, _HEADER_ROW + 1):
        if isinstance(value, str) and value:
            # XlsxWriter would take <r>…</r> for its own markup.
            text = value + " " if value.endswith("</r>") else value
            page.write_string(line, place, text, quoted if text.startswith(_FORMULA_STARTS) else plain)
        elif isinstance(value, date):
            page.write_datetime(line, place, value, dates)
        elif isinstance(value, int | float):
            small = column.numbers == "whole" and abs(value) < 10 and value != round(value)
            page.write_number(line, place, value, tenths if small else numbers)
        else:
            page.write_blank(line, place, None, plain)


def _height(cells: Iterable[tuple[object, int]]) -> float:
    """Not every spreadsheet program fits a row to its wrapped text by itself."""
    lines = (_lines(text, width) for text, width in cells if isinstance(text, str) and len(text) > width)
    return min(_MOST_POINTS, _LINE_POINTS * max(lines, default=1) + 4)


@lru_cache(maxsize=4096)  # an action's text stands on each of its jobs
def _lines(text: str, width: int) -> int:
    return len(wrap(text, width))
