"""How a new version of an export replaces the stored one."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

import polars as pl

from connectors.store.coverage import covered_dates, thinly_covered_until
from connectors.store.event_ids import with_record
from connectors.store.exports import Export, Piece
from connectors.store.keys import IDENTITY, digest, nth, stack
from connectors.store.samples import outlasting_sample
from connectors.tables import COLUMNS, MOMENT, TableName

# A version that removes a greater share of the stored rows that it covers needs confirming.
TRUSTED_LOSS = 0.10
# The most that correcting a time zone can move a record.
_ZONE_SHIFT = timedelta(hours=26)
# Ends the version of a kept piece, so that a version that comes back is not taken for what was kept of it.
_KEPT = "~"

_OLD = pl.col("old")
_AT = pl.col("at")


@dataclass(frozen=True)
class Loss:
    """Of the `covered` stored rows of one table, the new version has no trace of `removed`."""

    removed: int
    covered: int

    @property
    def suspicious(self) -> bool:
        return self.removed > TRUSTED_LOSS * self.covered


@dataclass(frozen=True)
class Succession:
    """The export if the new version is accepted, and the loss that argues against it, if any."""

    export: Export
    suspicious: Loss | None = None


def succeed(stored: Export, new: Export) -> Succession:
    if stored.version == new.version:
        # The same content, perhaps under corrected settings: nothing of its last reading is kept.
        earlier = tuple(piece for piece in stored.pieces if piece.version != new.version)
        return Succession(replace(new, pieces=new.pieces + earlier))
    kept: list[Piece] = []
    suspicious = None
    for table in IDENTITY:
        if stored.of(table):
            pieces, loss = _outlasting(stored.of(table), new.of(table), table)
            kept += [replace(piece, version=piece.version.rstrip(_KEPT) + _KEPT) for piece in pieces]
            if loss.suspicious:
                suspicious = suspicious or loss
    return Succession(replace(new, pieces=new.pieces + tuple(kept)), suspicious)


def _outlasting(old: Sequence[Piece], new: Sequence[Piece], table: TableName) -> tuple[list[Piece], Loss]:
    """What is kept of the old pieces, and what is lost."""
    if IDENTITY[table].sample:
        outlasting, removed, covered = outlasting_sample(old, new)
        return outlasting, Loss(removed, covered)
    date = IDENTITY[table].date
    if date and not any(piece.rows.height for piece in new):
        return list(old), Loss(0, 0)
    rows = stack([*old, *new], table).with_row_index("row").with_columns(old=pl.col("piece") < len(old))
    if date is None:
        return [], _register_loss(rows, table)
    times = [name for name, dtype in COLUMNS[table].items() if dtype == MOMENT]
    rows = rows.with_columns(at=date, undated=digest(name for name in COLUMNS[table] if name not in times))
    settings = {piece.settings for piece in new}
    reread = [n for n, p in enumerate(old) if p.settings not in settings and not p.version.endswith(_KEPT)]
    rows = _realigned(rows, pl.col("piece").is_in(reread)) if reread else rows
    # Filtering copies every column, so what needs only the dates takes only those.
    dated = rows.select("row", "old", "at")
    new_dates = dated.filter(~_OLD)["at"]
    first, last = covered_dates(new_dates)
    # The first and last moments may be cut short: with bare dates, each is a whole day.
    inside = _AT.is_between(first, last, closed="none")
    missing = _without_successor(rows, table, inside).filter(_OLD)
    loss = _loss(rows, missing, first, last)
    sparse_until = thinly_covered_until(new_dates, _fates(dated.filter(inside), missing))
    if sparse_until and not (rest := _loss(rows, missing, sparse_until, last)).suspicious:
        inside, loss = inside & _AT.gt(sparse_until), rest
    kept = _with_twins(rows, missing.filter(~inside)).partition_by("piece", as_dict=True)
    return [replace(old[n], rows=part.select(old[n].rows.columns)) for (n,), part in kept.items()], loss


def _loss(rows: pl.DataFrame, missing: pl.DataFrame, first: datetime, last: datetime) -> Loss:
    removed = missing.filter(_AT.is_between(first, last, closed="none"))
    return Loss(removed.height, rows.select((_OLD & _AT.is_between(first, last)).sum()).item())


def _fates(rows: pl.DataFrame, missing: pl.DataFrame) -> pl.DataFrame:
    return rows.filter(_OLD).select("at", missing=pl.col("row").is_in(missing["row"].implode()))


def _realigned(rows: pl.DataFrame, misread: pl.Expr) -> pl.DataFrame:
    """Compare old rows at the times that a corrected time zone would give them."""
    new = rows.filter(~_OLD).select("undated", "at", now="at").sort("at")
    old = rows.filter(misread).select("undated", "at").sort("at")
    pairs = old.join_asof(
        new, on="at", by="undated", strategy="nearest", tolerance=_ZONE_SHIFT, check_sortedness=False
    )
    shift = (pairs["now"] - pairs["at"]).drop_nulls().mode().min()
    return rows.with_columns(at=pl.when(misread).then(_AT + shift).otherwise(_AT)) if shift else rows


def _register_loss(rows: pl.DataFrame, table: TableName) -> Loss:
    rows = rows.sort("content").unique(["old", "key"], keep="first")
    fields = [name for name in COLUMNS[table] if name not in IDENTITY[table].key]
    missing = _unpaired(_unpaired(rows, pl.col("key")), digest(fields))
    return Loss(missing.filter("old").height, rows.filter("old").height)


def _without_successor(rows: pl.DataFrame, table: TableName, inside: pl.Expr) -> pl.DataFrame:
    """The rows left once each old one is paired with its unchanged or edited self."""
    backdated = _AT.le(rows.select(_AT.filter(_OLD).max()).item())
    if table == "events":
        unpaired = _unpaired_by_id(rows)
        alike = rows.filter(pl.col("undated").is_in(unpaired["undated"].implode()))
        rows = unpaired.join(_distinctive(alike), on="row", how="left")
    else:
        rows = _unpaired(rows, pl.col("content")).with_columns(distinctive=False)
    distinctive = pl.col("distinctive")
    rows = _unpaired(_unpaired(rows, pl.col("key")), digest(["asset_id", "at"]))
    # A mended asset.
    but_asset = digest(name for name in COLUMNS[table] if name != "asset_id")
    rows = _unpaired(rows, but_asset, ~_OLD | inside | distinctive)
    # A mended date. Routine work looks alike, so rows that roll out must not pair with those that roll in.
    rows = _unpaired(rows, pl.col("undated"), pl.when(_OLD).then(inside).otherwise(backdated | distinctive))
    return _unpaired(rows, pl.col("undated"), distinctive & (_OLD | backdated))


def _distinctive(rows: pl.DataFrame) -> pl.DataFrame:
    """Whether a row can be known without its dates."""
    alone = digest(["old", "undated"]).is_unique()
    return rows.select("row", distinctive=alone & pl.col("description").is_not_null())


def _unpaired_by_id(rows: pl.DataFrame) -> pl.DataFrame:
    has_id = pl.col("event_id").is_not_null()
    named = rows.select("row", "old", "key", "event_id", "started_at", "asset_id_key", "component_key")
    records = with_record(named.filter(has_id).with_columns(scope=0, origin="old")).select(
        "row", "old", "record"
    )
    old, new = records.filter(_OLD), records.filter(~_OLD)
    matched = pl.concat([old.join(new, on="record", how="semi"), new.join(old, on="record", how="semi")])
    rows = _unpaired(rows.filter(~pl.col("row").is_in(matched["row"].implode())), pl.col("content"))
    return _unpaired(rows, digest(["event_id", "started_at"]), has_id)


def _unpaired(rows: pl.DataFrame, key: pl.Expr, eligible: pl.Expr | None = None) -> pl.DataFrame:
    """Pair old and new rows of equal key, one to one, and give back the others."""
    candidates = rows if eligible is None else rows.filter(eligible)
    candidates = candidates.select("row", "old", "content", pair=key).sort("content")
    paired = candidates.with_columns(n=nth("pair", "old")).filter(digest(["pair", "n"]).is_duplicated())
    return rows.join(paired, on="row", how="anti")


def _with_twins(rows: pl.DataFrame, kept: pl.DataFrame) -> pl.DataFrame:
    """A key keeps the most rows that it has in one version, so the rows of a key are kept together."""
    if "event_id" in rows.columns:
        twins = rows.filter(pl.col("event_id").is_null()).join(kept, on=["piece", "key"], how="semi")
    else:
        twins = rows.join(kept, on=["piece", "key"], how="semi")
    return rows.filter(pl.col("row").is_in(pl.concat([kept["row"], twins["row"]]).implode()))
