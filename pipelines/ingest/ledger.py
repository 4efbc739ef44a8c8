"""Accounting: every row read is loaded, merged into another or rejected."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from datetime import datetime

import polars as pl

from connectors.batch import REJECTED, Batch
from connectors.errors import InputError
from connectors.notes import N_, Note
from connectors.raw import RawTable
from connectors.store.exports import Piece
from connectors.store.merge import Entry
from connectors.store.surprises import NewColumns, Shrinkage
from connectors.store.update import Doubt
from connectors.tables import MOMENT
from pipelines.remarks import listing

_HELD_ROW = N_("This version of the export is held back until it is confirmed.")
_HELD = N_(
    "The new version of {file} would remove {removed} of the {covered} stored rows that it covers, so it "
    'is held back and the stored rows are used. If it is right, run again with --confirm "{file}".'
)
_SHRANK = N_(
    "The usable rows of {file} fell from {before} to {now}, so it is held back and the stored rows are used. "
    'If it is right, run again with --confirm "{file}".'
)
_COLUMNS = N_(
    "The columns of {file} changed (gone: {lost}; new: {gained}), so it is held back and the stored rows are "
    'used. If it is right, check [source.columns] and run again with --confirm "{file}".'
)
_PASSED_ROW = N_("The table was not recognised.")
_PASSED = N_("{where} was passed over: {reason}")


@dataclass
class Account:
    """One row of `sources`."""

    source: str
    input_table: str | None
    status: str
    rows_read: int = 0
    rows_loaded: int = 0
    rows_merged: int = 0
    rows_rejected: int = 0
    rows_kept: int = 0
    seen_until: datetime | None = None


@dataclass
class Ledger:
    """`standing` has, for each piece, the source rows that stand in the input tables."""

    standing: Mapping[Piece, pl.Series]
    accounts: dict[str, Account] = field(default_factory=dict)
    notes: list[Note] = field(default_factory=list)
    _rejections: list[pl.DataFrame] = field(default_factory=list)

    def accept(self, raw: RawTable, batch: Batch, pieces: Sequence[Piece]) -> None:
        account = self._open(raw.where, batch.table, "read", batch.rows_read)
        tidy = _distinct([piece.rows["source_row"] for piece in pieces])
        loaded = tidy.is_in(self._standing_rows(pieces).implode())
        account.rows_loaded += int(loaded.sum())
        account.rows_merged += int((~loaded).sum()) + batch.rows_joined
        self._reject(account, batch.rejected)
        notes = [*batch.notes, *raw.notes]
        self.notes += [replace(note, source=account.source) for note in notes]

    def hold_back(self, raw: RawTable, table: str | None, doubt: Doubt) -> None:
        account = self._open(raw.where, table, "held_back", raw.cells.height)
        self._reject(account, _all_rejected(raw, _HELD_ROW))
        template, facts = _SHRANK if isinstance(doubt, Shrinkage) else _HELD, asdict(doubt)
        if isinstance(doubt, NewColumns):
            template, facts = _COLUMNS, {name: listing(headers) or "—" for name, headers in facts.items()}
        self.notes.append(Note("held_back", "warning", template, {"file": raw.name, **facts}, raw.name))

    def pass_over(self, raw: RawTable, error: InputError) -> None:
        account = self._open(raw.where, None, "read", raw.cells.height)
        self._reject(account, _all_rejected(raw, _PASSED_ROW))
        parameters = {"where": account.source, "reason": f"{error.what} {error.mend}"}
        self.notes.append(Note("passed_over", "warning", _PASSED, parameters, account.source))

    def keep(self, entry: Entry, status: str, seen_until: datetime | None) -> None:
        """Count the rows of a piece that was not read this time."""
        account = self._open(entry.origin, entry.piece.table, status, 0)
        account.input_table = account.input_table or entry.piece.table
        account.seen_until = seen_until
        account.rows_kept += self._standing_rows([entry.piece]).len()

    def sources(self) -> pl.DataFrame:
        for a in self.accounts.values():
            if a.rows_read != a.rows_loaded + a.rows_merged + a.rows_rejected:
                raise RuntimeError(f"The rows of an export do not add up, which is a fault in fieldrel: {a}")
        schema = {
            name: pl.Int64() if name.startswith("rows_") else pl.String() for name in Account.__annotations__
        } | {"seen_until": MOMENT}
        return pl.DataFrame([asdict(a) for a in self.accounts.values()], schema=schema).sort("source")

    def rejected(self) -> pl.DataFrame:
        none = pl.DataFrame(schema={**REJECTED, "source": pl.String})
        return pl.concat([none, *self._rejections]).sort("source", "source_row")

    def _open(self, source: str, table: str | None, status: str, rows_read: int) -> Account:
        account = self.accounts.setdefault(source, Account(source, table, status))
        account.rows_read += rows_read
        return account

    def _reject(self, account: Account, rows: pl.DataFrame) -> None:
        account.rows_rejected += rows.height
        self._rejections.append(rows.select(*REJECTED, source=pl.lit(account.source)).cast(REJECTED))

    def _standing_rows(self, pieces: Sequence[Piece]) -> pl.Series:
        return _distinct([self.standing[piece] for piece in pieces if piece in self.standing])


def _distinct(rows: Sequence[pl.Series]) -> pl.Series:
    return pl.concat([pl.Series(dtype=pl.Int64), *rows]).unique()


def _all_rejected(raw: RawTable, reason: str) -> pl.DataFrame:
    if raw.cells.is_empty():
        return pl.DataFrame(schema=REJECTED)
    return pl.DataFrame(
        {"source_row": raw.rows, "raw": raw.cells.to_struct().struct.json_encode()}
    ).with_columns(reason=pl.lit(reason), template=pl.lit(reason), parameters=pl.lit("{}"))
