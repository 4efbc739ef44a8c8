"""A store in memory, fed with hand-built rows."""

from datetime import UTC, datetime, timedelta

import polars as pl

from connectors.source import Source
from connectors.store.exports import Export, Piece, conform
from connectors.store.keys import IDENTITY
from connectors.store.merge import Entry, merge
from connectors.store.update import update
from connectors.tables import COLUMNS


def day(n):
    return datetime(2025, 1, 1, tzinfo=UTC) + timedelta(days=n)


def event(n, asset="P1", hours=None, **fields):
    ended = {} if hours is None else {"restored_at": day(n + hours / 24), "duration_h": hours}
    return {"asset_id": asset, "started_at": day(n), "kind": "failure"} | ended | fields


def export(name, rows, table="events", scope="files", settings="", version=None):
    """`rows` is a list, or lists by sheet."""
    sheets = rows if isinstance(rows, dict) else {None: rows}
    version = version or repr(rows)
    frames = {
        sheet: pl.DataFrame(own, schema=COLUMNS[table]).with_row_index("source_row", offset=2)
        for sheet, own in sheets.items()
    }
    whole = pl.concat(frames.values())
    start, end = (whole[name].max() if name else None for name in (IDENTITY[table].date, IDENTITY[table].end))
    pieces = [
        Piece(version, s, scope, settings, table, start, end, conform(f, table)) for s, f in frames.items()
    ]
    return Export(f"/nowhere/{name}", version, tuple(pieces))


class Plant:
    def __init__(self, *exports):
        self.stored = []
        self.night(*exports)

    def night(self, *exports, confirmed=(), kinds=None):
        sources = {piece.scope: Source(kinds=kinds or {}) for e in exports for piece in e.pieces}
        outcomes = update(self.stored, exports, sources, [f"/nowhere/{name}" for name in confirmed])
        self.stored = [outcome.export for outcome in outcomes]
        self.statuses = [outcome.status for outcome in outcomes]
        merged = merge(
            [
                Entry(p, f"{o.export.location} {p.sheet}", o.status == "read" and present, not present)
                for o in outcomes
                for p in o.export.pieces
                for present in [p.version == o.export.version]
            ]
        )
        self.tables = {name: rows.drop("source", "source_row") for name, rows in merged.tables.items()}
        self.events = self.tables["events"]
        self.notes = {note.code: note for note in merged.notes}
        return self
