"""The warehouse's copy of each query that has a watermark."""

import hashlib
import io
from collections.abc import Mapping
from dataclasses import dataclass

import polars as pl

from connectors.remote.address import Address, without_credentials
from connectors.remote.cells import Rows
from connectors.source import Source
from connectors.warehouse.reader import Reader
from connectors.warehouse.writer import Writer

_COPIES = pl.Schema(
    {"location": pl.String(), "request": pl.String(), "written": pl.List(pl.String), "cells": pl.Binary()}
)


@dataclass(frozen=True, eq=False)
class Copy:
    request: str
    rows: Rows


def request_hash(address: Address, source: Source) -> str:
    """A copy serves only the same query of the same database."""
    request = repr((without_credentials(address.url), source.query, source.watermark))
    return hashlib.sha256(request.encode()).hexdigest()[:16]


def load_copies(reader: Reader) -> dict[str, Copy]:
    return {
        location: Copy(request, Rows(pl.read_parquet(io.BytesIO(cells)), frozenset(written)))
        for location, request, written, cells in reader.table("store.copies").iter_rows()
    }


def save_copies(writer: Writer, copies: Mapping[str, Copy]) -> None:
    rows = [(place, c.request, sorted(c.rows.written), _parquet(c.rows.cells)) for place, c in copies.items()]
    writer.replace("store.copies", pl.DataFrame(rows, schema=_COPIES, orient="row"))


def _parquet(cells: pl.DataFrame) -> bytes:
    buffer = io.BytesIO()
    cells.write_parquet(buffer, compression_level=1, statistics=False)
    return buffer.getvalue()
