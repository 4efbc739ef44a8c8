"""Sudden changes of an export's size or columns, which are more often a fault than the truth."""

from collections.abc import Sequence
from dataclasses import dataclass

import polars as pl

from connectors.store.exports import Export, Piece
from connectors.store.keys import IDENTITY
from connectors.store.versions import TRUSTED_LOSS

# Fewer rows than this may come and go on an ordinary day.
FEW_ROWS = 10


@dataclass(frozen=True)
class Shrinkage:
    before: int
    now: int


@dataclass(frozen=True)
class NewColumns:
    lost: tuple[str, ...]
    gained: tuple[str, ...]


def surprise(stored: Export, new: Export) -> Shrinkage | NewColumns | None:
    if stored.version == new.version:
        return None
    return _new_columns(stored, new) or _shrinkage(stored, new)


def is_regular(filled: int, rows: int) -> bool:
    """Whether a column is in use. An API may leave out a field that no record fills."""
    return filled > 0 and (filled >= FEW_ROWS or 2 * filled >= rows)


def _new_columns(stored: Export, new: Export) -> NewColumns | None:
    """Columns may change along with the settings, and one that nothing reads may be added."""
    if not new.headers or set(stored.requests) != set(new.requests):
        return None
    lost, gained = _only_in(stored, new), _only_in(new, stored)
    is_read = _fields(new.present, regular=True) - _fields(stored.present, regular=False)
    return NewColumns(lost, gained) if lost or (gained and is_read and stored.headers) else None


def _only_in(ours: Export, theirs: Export) -> tuple[str, ...]:
    # A header that starts with a digit is a date or a number, and those move on.
    return tuple(h for h in ours.headers_in_use if h not in theirs.headers and not h[:1].isdigit())


def _fields(pieces: Sequence[Piece], *, regular: bool) -> set[tuple[str, str]]:
    return {
        (piece.table, column.name)
        for piece in pieces
        for column in piece.rows
        if (is_regular(column.count(), len(column)) if regular else column.count())
    }


def _shrinkage(stored: Export, new: Export) -> Shrinkage | None:
    """A shorter version that brings later records is a rolling export, and no surprise."""
    for table, identity in IDENTITY.items():
        old, fresh = ([p.rows for p in export.present if p.table == table] for export in (stored, new))
        before, now = (sum(map(len, frames)) for frames in (old, fresh))
        if before and not now and (table == "events" or not any(len(p.rows) for p in new.pieces)):
            return Shrinkage(before, now)
        if identity.date and 0 < now < before:
            dates, last = pl.concat(old)[identity.date], pl.concat(fresh)[identity.date].max()
            cut_short = min(int((dates > last).sum()), before - now) > max(1, TRUSTED_LOSS * before)
            if cut_short or ((dates >= last).any() and now + FEW_ROWS <= before > 2 * now):
                return Shrinkage(before, now)
    return None
