"""Typed values, spelt as the cells of a RawTable."""

import json
import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from typing import Any

import polars as pl

from connectors.errors import InputError
from connectors.files.grid import MAX_CELLS
from connectors.raw import RawTable

_DIGIT = re.compile(r"\d")


@dataclass(frozen=True)
class Rows:
    """In the `written` columns some figures came as text, so their decimal mark is not known."""

    cells: pl.DataFrame
    written: frozenset[str]

    def as_raw(self, name: str) -> RawTable:
        rows = pl.int_range(1, self.cells.height + 1, eager=True)
        return RawTable(name, self.cells, rows, typed=frozenset(self.cells.columns) - self.written)


def gather(names: Iterable[str], chunks: Iterable[Sequence[Sequence[Any]]], where: str) -> Rows:
    """Only one chunk at a time is held as Python objects."""
    headers = distinct_headers(names)
    frames = [pl.DataFrame(schema=dict.fromkeys(headers, pl.String))]
    written: set[str] = set()
    count = 0
    for chunk in chunks:
        if (count := count + len(chunk) * len(headers)) > MAX_CELLS:
            what = f"the result is over the limit of {MAX_CELLS:,} cells."
            raise InputError(where, what, "Select fewer columns or rows.")
        columns = dict(zip(headers, zip(*chunk, strict=True), strict=True))
        written.update(h for h in headers if h not in written and any(map(_is_written, columns[h])))
        frames.append(pl.DataFrame([spell_all(values).alias(h) for h, values in columns.items()]))
    return Rows(pl.concat(frames, rechunk=True), frozenset(written))


def distinct_headers(names: Iterable[str]) -> list[str]:
    headers: list[str] = []
    for place, label in enumerate(names, 1):
        name = base = unicodedata.normalize("NFC", " ".join(label.split())) or f"column {place}"
        copy = 1
        while name in headers:
            copy += 1
            name = f"{base} ({copy})"
        headers.append(name)
    return headers


def spell_all(values: Iterable[object]) -> pl.Series:
    texts = [value if value is None or type(value) is str else _spell(value) for value in values]
    return pl.Series(texts, dtype=pl.String).str.strip_chars().replace("", None)


def _is_written(value: object) -> bool:
    return isinstance(value, str) and _DIGIT.search(value) is not None


def _spell(value: object) -> str | None:
    match value:
        case bool():
            return "true" if value else "false"
        case datetime():
            return (value.astimezone(UTC) if value.tzinfo else value).isoformat(" ")
        case float():
            return _spell(Decimal(repr(value).removesuffix(".0")))
        case Decimal():
            return None if value.is_nan() else f"{value:f}"
        case timedelta():
            size = abs(value)
            minutes, seconds = divmod(size // timedelta(seconds=1), 60)
            fraction = f".{size.microseconds:06}" if size.microseconds else ""
            return f"{'' if size == value else '-'}{minutes // 60}:{minutes % 60:02}:{seconds:02}{fraction}"
        case bytes() | bytearray() | memoryview():
            return value.hex()
        case dict() | list():
            return json.dumps(value, ensure_ascii=False, default=str)
    return str(value)
