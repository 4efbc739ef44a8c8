"""A table as its source gave it, before anything is known of what it means."""

from collections.abc import Iterable
from dataclasses import dataclass

import polars as pl

from connectors.notes import Note


@dataclass(frozen=True)
class RawTable:
    """The records under one header.

    `cells` has one String column for each header, trimmed, with null for an empty cell; a repeated
    header gets " (2)", " (3)". Typed cells are spelt one way: dates and times in ISO form, and
    numbers with a decimal point. `typed` names the columns that came so, where "1.234" is no puzzle.
    `rows` numbers the records as the user's editor does.
    """

    name: str
    cells: pl.DataFrame
    rows: pl.Series
    sheet: str | None = None
    title: str = ""
    typed: frozenset[str] = frozenset()
    notes: tuple[Note, ...] = ()
    # The workbook's other sheets of this form, which may settle what a short sheet leaves in doubt.
    siblings: tuple[pl.DataFrame, ...] = ()

    @property
    def where(self) -> str:
        return self.name if self.sheet is None else f'{self.name}, sheet "{self.sheet}"'

    def elsewhere(self, headers: Iterable[str]) -> list[pl.Series]:
        """These columns on the sibling sheets."""
        return [cells[header] for header in headers for cells in self.siblings if header in cells.columns]
