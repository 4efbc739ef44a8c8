"""One spelling for each asset, type and component, across all tables."""

from collections.abc import Mapping

import polars as pl

from connectors.notes import N_, Note
from connectors.store.keys import FOLDED
from connectors.tables import TableName

_REGISTER: dict[str, TableName] = {"asset_id": "assets", "asset_type": "assets", "component": "parts"}
_IDS = N_(
    "Ids that differ only by case, spacing or look-alike letters were read as one asset. "
    'Spellings changed: {count}, such as "{example}" to "{chosen}".'
)
_NAMES = N_(
    "Values of {column} that differ only by case or spacing were read as one. "
    'Spellings changed: {count}, such as "{example}" to "{chosen}".'
)

Tables = Mapping[TableName, pl.DataFrame]


def respell(merged: Tables, unmerged: Tables) -> tuple[dict[TableName, pl.DataFrame], list[Note]]:
    """The register's spelling wins, else the commonest once merged, so that a repeated export has no vote."""
    tables, notes = dict(merged), []
    for column in FOLDED:
        key = f"{column}_key"
        votes = _spellings(merged, column).group_by(key, column).agg(pl.col("registered", "len").sum())
        votes = votes.sort("registered", "len", column, descending=[True, True, False])
        chosen = votes.unique(key, keep="first").select(key, chosen=column)
        changed = _spellings(unmerged, column).join(chosen, on=key).filter(pl.col(column) != pl.col("chosen"))
        changed = changed.select(column, "chosen").unique().sort(column)
        if changed.is_empty():
            continue
        mended = pl.col(column).replace(changed[column], changed["chosen"])
        tables |= {name: rows.with_columns(mended) for name, rows in tables.items() if column in rows.columns}
        example, spelt = changed.row(0)
        parameters = {"column": column, "count": changed.height, "example": example, "chosen": spelt}
        notes.append(
            Note(f"{column}_spellings", "info", _IDS if column == "asset_id" else _NAMES, parameters)
        )
    return tables, notes


def _spellings(tables: Tables, column: str) -> pl.DataFrame:
    return pl.concat(
        rows.group_by(f"{column}_key", column)
        .len()
        .drop_nulls()
        .with_columns(registered=pl.col("len") * int(name == _REGISTER.get(column)))
        for name, rows in tables.items()
        if column in rows.columns
    )
