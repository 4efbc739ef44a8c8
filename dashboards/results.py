"""The rows that pages show, each set read once by the name of its file in sql/."""

from pathlib import Path
from typing import Any

import polars as pl

from connectors.warehouse.reader import Reader

Row = dict[str, Any]

QUERIES = Path(__file__).parent / "sql"


class Results:
    def __init__(self, reader: Reader) -> None:
        self._reader = reader
        self._kept: dict[tuple[object, ...], pl.DataFrame] = {}
        self._read: dict[tuple[object, ...], list[Row]] = {}

    def rows(self, query: str, *parameters: object) -> list[Row]:
        key = (query, *parameters)
        if key not in self._read:
            self._read[key] = self.kept(query, *parameters).to_dicts()
        return self._read[key]

    def kept(self, query: str, *parameters: object) -> pl.DataFrame:
        """The frame behind `rows`, for a caller that needs only some of it."""
        key = (query, *parameters)
        if key not in self._kept:
            self._kept[key] = self.frame(query, *parameters)
        return self._kept[key]

    def frame(self, query: str, *parameters: object) -> pl.DataFrame:
        """For data files, whose rows are too many to pass through Python."""
        return self._reader.frame((QUERIES / f"{query}.sql").read_text(encoding="utf-8"), parameters)

    def row(self, query: str, *parameters: object) -> Row | None:
        return next(iter(self.rows(query, *parameters)), None)
