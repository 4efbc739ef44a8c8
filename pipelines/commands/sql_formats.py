"""The rows of a query as a table, as CSV or as JSON."""

import csv
import json
import math
import sys
from collections.abc import Callable, Iterator
from datetime import date, datetime, time
from decimal import Decimal
from typing import Any

from duckdb import DuckDBPyConnection
from rich.cells import cell_len

from pipelines.plain_text import printable, printable_lines

_FORMULA_STARTS = ("=", "+", "-", "@")
_NUMBER = int | float | Decimal


def write_table(result: DuckDBPyConnection) -> None:
    """Nothing is cut short or wrapped, so a wide table can go to a pager."""
    rows = result.fetchall()
    columns = []
    for index, name in enumerate(_names(result)):
        values = [row[index] for row in rows]
        columns.append(_table_column(name, values))
    for cells in zip(*columns, strict=True):
        print("  ".join(cells).rstrip())
    print(f"({len(rows):,} {'row' if len(rows) == 1 else 'rows'})")


def write_csv(result: DuckDBPyConnection) -> None:
    rows = _rows(result)
    writer = csv.writer(_Lines())
    writer.writerow(map(_csv_cell, _names(result)))
    writer.writerows(map(_csv_cell, row) for row in rows)


def write_json(result: DuckDBPyConnection) -> None:
    names = _distinct(_names(result))
    opening = "["
    for row in _rows(result):
        print(opening + _json(dict(zip(names, row, strict=True))), end="")
        opening = ",\n "
    print("[]" if opening == "[" else "]")


WRITERS: dict[str, Callable[[DuckDBPyConnection], None]] = {
    "table": write_table,
    "csv": write_csv,
    "json": write_json,
}


class _Lines:
    """Ends rows with a bare newline. Told to do so itself, csv would leave a carriage return unquoted."""

    def __init__(self) -> None:
        self.on_terminal = sys.stdout.isatty()

    def write(self, row: str) -> None:
        line = row.removesuffix("\r\n")
        print(printable_lines(line) if self.on_terminal else line)


def _names(result: DuckDBPyConnection) -> list[str]:
    return [column[0] for column in result.description]


def _rows(result: DuckDBPyConnection) -> Iterator[tuple[Any, ...]]:
    """The first batch is fetched at once, so that a query that fails has printed nothing."""

    def stream(batch: list[tuple[Any, ...]]) -> Iterator[tuple[Any, ...]]:
        while batch:
            yield from batch
            batch = result.fetchmany(10_000)

    return stream(result.fetchmany(10_000))


def _table_column(name: str, values: list[object]) -> list[str]:
    cells = [printable(name), *(printable(_table_cell(value)) for value in values)]
    width = max(map(cell_len, cells))
    cells.insert(1, "-" * width)
    if any(isinstance(value, _NUMBER) for value in values):
        return [" " * (width - cell_len(cell)) + cell for cell in cells]
    return [cell + " " * (width - cell_len(cell)) for cell in cells]


def _table_cell(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.2f}" if 1e5 <= abs(value) < 1e15 else f"{value:.7g}"
    return "NULL" if value is None else _text(value)


def _csv_cell(value: object) -> str:
    if value is None:
        return ""
    text = _text(value)
    if not isinstance(value, _NUMBER) and (
        text.lstrip().startswith(_FORMULA_STARTS) or text.startswith(("\t", "\r"))
    ):
        return "'" + text
    return text


def _text(value: object) -> str:
    if isinstance(value, bool | list | tuple | dict):
        return _json(value)
    if isinstance(value, bytes):
        return value.hex()
    return format(value, "f") if isinstance(value, Decimal) else str(value)


def _json(value: object) -> str:
    """Decimals keep every digit, and NaN and infinity, which JSON lacks, become null."""
    match value:
        case dict():
            return "{" + ", ".join(f"{_json(str(key))}: {_json(item)}" for key, item in value.items()) + "}"
        case list() | tuple():
            return "[" + ", ".join(map(_json, value)) + "]"
        case float() if not math.isfinite(value):
            return "null"
        case None | int() | float():
            return json.dumps(value)
        case Decimal():
            return _text(value)
        case datetime() | date() | time():
            return json.dumps(value.isoformat())
        case _:
            text = _text(value)
            return json.dumps(text, ensure_ascii=printable(text) != text)


def _distinct(names: list[str]) -> list[str]:
    """A join repeats names, and an object would keep only the last of them."""
    result: list[str] = []
    for name in names:
        candidate, number = name, 0
        while candidate in result or (number and candidate in names):
            number += 1
            candidate = f"{name}_{number}"
        result.append(candidate)
    return result
