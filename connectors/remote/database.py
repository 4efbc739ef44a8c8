"""The rows of a query."""

from datetime import datetime
from pathlib import Path

from connectors.remote.address import Address
from connectors.remote.cells import Rows
from connectors.remote.engines import reading
from connectors.remote.queries import as_written, fetch
from connectors.remote.watermark import refresh
from connectors.source import Source


def read_query(
    address: Address, source: Source, base: Path, kept: Rows | None, now: datetime
) -> tuple[Rows, int]:
    """All its rows, and how many were fetched: with a watermark, the rest come from the `kept` copy."""
    with reading(address, base, source.timeout_s) as connection:
        if source.watermark:
            return refresh(connection, source, kept, now, address.label)
        rows = fetch(connection, as_written(source.query or ""), address.label)
        return rows, rows.cells.height
