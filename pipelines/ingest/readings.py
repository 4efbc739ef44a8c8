"""What a run has read, and its form in the store."""

import hashlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import cast

from connectors.batch import Batch
from connectors.errors import InputError
from connectors.raw import RawTable
from connectors.remote.address import fingerprint, short_name
from connectors.remote.copies import Copy
from connectors.source import URL_SETTINGS, Source
from connectors.store.exports import Export, Piece, conform
from connectors.store.keys import IDENTITY
from connectors.store.surprises import is_regular


@dataclass(frozen=True, eq=False)
class Sheet:
    """One table of an export as one source reads it: tidy, or passed over with the reason."""

    source: Source
    raw: RawTable
    result: Batch | InputError


@dataclass(frozen=True, eq=False)
class Reading:
    """One export. `version` is a hash of its content; a watermark `spared` the fetching of some rows."""

    location: str
    version: str
    sheets: tuple[Sheet, ...]
    copy: Copy | None = None
    spared: int = 0


def scope_of(source: Source) -> str:
    if source.url is None:
        return source.name or str(source.path)
    return source.name or f"{short_name(source)} {fingerprint(source)}"


def settings_hash(source: Source, timezone: str) -> str:
    """Of the settings whose correction cannot be applied to stored rows."""
    ignored = {"name", "path", "table", "sheet", "kinds", "timezone", *URL_SETTINGS}
    text = source.model_dump_json(exclude=ignored, exclude_defaults=True) + (source.timezone or timezone)
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def request_of(source: Source, timezone: str) -> str:
    """Of all the settings that decide what an export gives: a source "worked before" only under the same."""
    place = source.url and fingerprint(source)
    text = repr((place, source.table, source.sheet, settings_hash(source, timezone)))
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def pieces_of(reading: Reading, timezone: str) -> dict[Sheet, list[Piece]]:
    batches = {sheet: sheet.result for sheet in reading.sheets if isinstance(sheet.result, Batch)}
    start, end = (max(_latest(list(batches.values()), edge), default=None) for edge in ("date", "end"))
    return {
        sheet: [
            Piece(
                version=reading.version,
                sheet=sheet.raw.sheet,
                scope=scope_of(sheet.source),
                settings=settings_hash(sheet.source, timezone),
                table=table,
                latest_start=start,
                latest_end=end,
                rows=conform(rows, table),
            )
            for table, rows in batch.tables.items()
        ]
        for sheet, batch in batches.items()
    }


def as_export(reading: Reading, pieces: dict[Sheet, list[Piece]], run_id: str, timezone: str) -> Export:
    own = tuple(piece for sheet in reading.sheets for piece in pieces.get(sheet, []))
    sheets = [sheet for sheet in reading.sheets if pieces.get(sheet) or not own]
    columns = [column for sheet in sheets for column in sheet.raw.cells]
    return Export(
        reading.location,
        # Empty files are all alike, and must not be taken for one another.
        reading.version if own else f"{reading.version} {reading.location}",
        own,
        run_id,
        requests=tuple(sorted({request_of(sheet.source, timezone) for sheet in reading.sheets})),
        headers=tuple(sorted({column.name for column in columns})),
        headers_in_use=tuple(sorted({c.name for c in columns if is_regular(c.count(), len(c))})),
    )


def _latest(batches: Sequence[Batch], edge: str) -> Iterator[datetime]:
    for batch in batches:
        for table, rows in batch.tables.items():
            column = getattr(IDENTITY[table], edge)
            if column in rows.columns and (moment := rows[column].max()):
                yield cast(datetime, moment)
