"""Reading the database or API that a source names."""

import hashlib
from dataclasses import replace

import polars as pl

from connectors.errors import InputError
from connectors.raw import RawTable
from connectors.recognition.errors import UnrecognisedTable
from connectors.remote.address import resolve
from connectors.remote.copies import Copy, request_hash
from connectors.source import Source
from connectors.tidy.convert import tidy
from pipelines.ingest.readings import Reading, Sheet
from pipelines.ingest.source_checks import check_url_settings
from pipelines.run import Run


def read_url(
    source: Source, location: str, label: str, kept: Copy | None, run: Run, *, proven: bool = False
) -> Reading:
    address = resolve(source, label)
    check_url_settings(source, address)
    copy, spared = None, 0
    with address.hiding():
        if address.is_web:
            from connectors.remote.api import read_api

            raw = read_api(address, source)
        else:
            from connectors.remote.database import read_query

            request = request_hash(address, source)
            earlier = kept.rows if kept and kept.request == request else None
            rows, fetched = read_query(address, source, run.base, earlier, run.started_at)
            raw, spared = rows.as_raw(label), rows.cells.height - fetched
            copy = Copy(request, rows) if source.watermark else None
    return Reading(location, _content_hash(raw.cells), (_sheet(raw, source, run, proven),), copy, spared)


def _sheet(raw: RawTable, source: Source, run: Run, proven: bool) -> Sheet:
    if raw.cells.is_empty():
        # A quiet day is no error.
        empty = InputError(raw.name, "The source gave no records.", "Check it, if some were expected.")
        return Sheet(source, replace(raw, cells=pl.DataFrame()), empty)
    try:
        return Sheet(source, raw, tidy(raw, source, timezone=run.settings.timezone, now=run.started_at))
    except UnrecognisedTable as error:
        if not proven:
            raise
        return Sheet(source, raw, error)


def _content_hash(cells: pl.DataFrame) -> str:
    digest = hashlib.sha256()
    for part in cells.iter_slices(100_000):
        digest.update(part.write_csv().encode())
    return digest.hexdigest()
