"""What users are told about rows that the store holds and this run did not read."""

from collections.abc import Iterator, Mapping

from connectors.notes import N_, Note
from connectors.store.exports import Export
from connectors.store.keys import IDENTITY
from connectors.store.update import Outcome
from pipelines.ingest.ledger import Ledger

_NOT_READ = N_(
    "{file} was not read this time, and its stored rows still count. Rows in use: {count}. "
    'To drop them, run again with --forget "{file}".'
)
_DOWN = N_(
    "{file} is down, and its stored rows are used. The reason: {reason} If it is gone for good, take it out "
    'of the settings, or drop its rows with --forget "{file}".'
)
_KEPT = N_("Rows of earlier versions of {file} lie outside the dates that it now covers. Rows kept: {count}.")
_ENDS_SOONER = N_(
    "{file} now ends earlier than it did, and its later stored rows still count. Check that it is whole and "
    'is not an old copy. If it is right, run again with --forget "{file}".'
)
_OLD_SETTINGS = N_(
    "Some stored rows of {file} were read under other settings than today's, and cannot be read again. "
    'Rows in use: {count}. If those settings were wrong, run again with --forget "{file}" and a full export.'
)


def down_note(file: str, reason: str) -> Note:
    return Note("source_down", "warning", _DOWN, {"file": file, "reason": reason}, file)


def stored_notes(outcome: Outcome, file: str, ledger: Ledger, settings: Mapping[str, str]) -> Iterator[Note]:
    """`settings` has the hash of each scope's present settings."""
    export = outcome.export
    in_use = {piece: ledger.standing[piece].len() for piece in export.pieces if piece in ledger.standing}
    earlier = sum(count for piece, count in in_use.items() if piece.version != export.version)
    stale = sum(count for p, count in in_use.items() if settings.get(p.scope, p.settings) != p.settings)
    if outcome.status == "stored":
        yield Note("not_read", "warning", _NOT_READ, {"file": file, "count": sum(in_use.values())}, file)
    elif earlier:
        yield Note("rows_kept", "info", _KEPT, {"file": file, "count": earlier}, file)
    if _ends_sooner(export):
        yield Note("ends_sooner", "warning", _ENDS_SOONER, {"file": file}, file)
    if stale:
        yield Note("earlier_settings", "warning", _OLD_SETTINGS, {"file": file, "count": stale}, file)


def _ends_sooner(export: Export) -> bool:
    if not export.present:
        return False
    latest = next((piece.latest_start for piece in export.pieces if piece.version == export.version), None)
    return any(
        latest is None or (piece.rows[date] > latest).any()
        for piece in export.pieces
        if piece.version != export.version and (date := IDENTITY[piece.table].date)
    )
