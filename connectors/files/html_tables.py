"""Web pages with tables, which many systems save with an .xls name."""

import re
from dataclasses import dataclass, field
from html.parser import HTMLParser

from connectors.errors import InputError
from connectors.files.grid import Grid, Merge, check_size, cut_short, rows_cells, sheet_grid
from connectors.files.shapes import is_value
from connectors.files.sheets import chosen_grids
from connectors.source import Source

_OPENING = re.compile(r"(?i)\s*<(?:\?xml|!doctype|!--|(?:html|table|head|meta|body|style|div|h\d|p|link)\b)")
_HIDDEN = ("style", "script", "title", "xml")
_BREAKS = ("br", "p", "div", "caption", "h1", "h2", "h3", "h4", "h5", "h6")

Cells = list[str | None]


def is_markup(text: str) -> bool:
    return bool(_OPENING.match(text))


def read_html(text: str, where: str, source: Source) -> list[Grid]:
    page = _Page(where)
    page.feed(text)
    page.close()
    if page.open_tables:
        raise cut_short(where, "it ends inside a table")
    if not page.has_table:
        raise InputError(where, "The file is HTML or XML with no table in it.", "Save it as CSV or xlsx.")
    several = len(page.parts) > 1
    grids = [
        sheet_grid(rows_cells(part.rows, where), f"table {number}" if several else None, part.merges)
        for number, part in enumerate(page.parts, 1)
    ]
    return chosen_grids(grids, source, where) if several else grids


@dataclass
class _Part:
    """Tables that carry on from one another, as the pages of a report do, and the text above them."""

    rows: list[Cells] = field(default_factory=list)
    merges: list[Merge] = field(default_factory=list)

    def is_ended_by(self, row: Cells) -> bool:
        """Another header, after records."""
        labels = [cell for cell in row if cell]
        if len(labels) < 3 or any(map(is_value, labels)) or row in self.rows[:60]:
            return False
        filled = ([cell for cell in each if cell] for each in self.rows[:60])
        return any(len(c) > 2 and any(map(is_value, c)) and not c[0].endswith(":") for c in filled)


class _Page(HTMLParser):
    def __init__(self, where: str) -> None:
        super().__init__()
        self.parts = [_Part()]
        self.open_tables = 0
        self.has_table = False
        self._where = where
        self._hidden: str | None = None
        self._words: list[str] = []
        self._between: list[Cells] = []
        self._row: Cells = []
        self._spans: list[tuple[int, int, int]] = []
        self._cell: tuple[int, int] | None = None
        # By column, how many more rows a cell from above covers.
        self._covered: dict[int, int] = {}
        self._is_first_row = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in _HIDDEN:
            self._hidden = self._hidden or tag
        elif tag in ("td", "th"):
            self._end_cell()
            down, across = (dict(attrs).get(name) or "" for name in ("rowspan", "colspan"))
            self._cell = (_span(down), _span(across))
        elif tag in ("tr", "table"):
            self._end_row()
            if tag == "table":
                self.open_tables += 1
                self.has_table = self._is_first_row = True
                self._covered = {}
        elif tag in _BREAKS:
            self._break()

    def handle_endtag(self, tag: str) -> None:
        if tag == self._hidden:
            self._hidden = None
        elif tag in ("td", "th"):
            self._end_cell()
        elif tag in ("tr", "table"):
            self._end_row()
            self.open_tables -= tag == "table" and self.open_tables > 0
        elif tag in _BREAKS:
            self._break()

    def handle_data(self, data: str) -> None:
        if not self._hidden:
            self._words.append(data)

    def _text(self) -> str | None:
        text, self._words = " ".join("".join(self._words).split()), []
        return text or None

    def _break(self) -> None:
        if self._cell:
            self._words.append(" ")
        elif text := self._text():
            self._between.append([text])

    def _end_cell(self) -> None:
        if not self._cell:
            self._break()
            return
        while self._covered.get(len(self._row)):
            self._row.append(None)
        (down, across), self._cell = self._cell, None
        check_size(1, len(self._row) + across, self._where)
        if down * across > 1:
            self._spans.append((len(self._row), down, across))
        self._row += [self._text(), *[None] * (across - 1)]

    def _end_row(self) -> None:
        self._end_cell()
        if not self._row:
            return
        if self._is_first_row and sum(map(bool, self._row)) > 1:
            self._is_first_row = False
            if self.parts[-1].is_ended_by(self._row):
                self.parts.append(_Part())
        part = self.parts[-1]
        # Text between the pages of a report is no record.
        part.rows += [*(self._between if len(part.rows) < 2 else []), self._row]
        self._covered = {place: rows - 1 for place, rows in self._covered.items() if rows > 1}
        for left, down, across in self._spans:
            part.merges.append(Merge(len(part.rows), len(part.rows) + down - 1, left, left + across - 1))
            self._covered |= dict.fromkeys(range(left, left + across), down - 1)
        self._row, self._spans, self._between = [], [], []


def _span(text: str) -> int:
    return max(int(text), 1) if re.fullmatch(r"\d{1,6}", text) else 1
