"""Merging the undated tables, whose rows for one key each give some of its fields."""

import json

import polars as pl

from connectors.notes import N_, Note
from connectors.store.keys import FOLDED, IDENTITY
from connectors.tables import COLUMNS, TableName

_CONFLICT = N_(
    "Rows of the table {table} disagree on {column}. Entries affected: {count}, such as {example}, where "
    "{kept} was used and {other} was not. Correct one of the rows."
)


def merge_register(rows: pl.DataFrame, table: TableName) -> tuple[pl.DataFrame, list[Note]]:
    """Each field comes from the first row that has it: by rank, then the fullest row."""
    fields = [name for name in COLUMNS[table] if name not in IDENTITY[table].key]
    gaps = pl.sum_horizontal(pl.col(fields).is_null())
    rows = rows.sort("rank", gaps, *COLUMNS[table], "piece", "source_row", nulls_last=True)
    merged = rows.group_by("key", maintain_order=True).agg(pl.exclude("key").drop_nulls().first())
    rivals = rows.filter(pl.col("key").is_duplicated())
    entry = pl.concat_str(IDENTITY[table].key, separator=" / ", ignore_nulls=True).alias("entry")
    values = {
        name: rivals.select("key", entry, value=name, folded=f"{name}_key" if name in FOLDED else name)
        for name in fields
        if name != "covariates"
    }
    if "covariates" in fields:
        covariates = _covariates(rivals.select("key", entry, "covariates").drop_nulls())
        merged = merged.update(_combined(covariates), on="key")
        values |= {str(name): part for (name,), part in covariates.group_by("name", maintain_order=True)}
    notes = [note for name, part in values.items() for note in _conflicts(part, table, name)]
    return merged.select(rows.columns), notes


def _covariates(rows: pl.DataFrame) -> pl.DataFrame:
    cells = [
        (key, entry, name, str(value))
        for key, entry, text in rows.iter_rows()
        for name, value in json.loads(text).items()
        if value is not None
    ]
    schema = {"key": pl.UInt64, "entry": pl.String, "name": pl.String, "value": pl.String}
    return pl.DataFrame(cells, schema=schema, orient="row").with_columns(folded="value")


def _combined(covariates: pl.DataFrame) -> pl.DataFrame:
    objects: dict[int, dict[str, str]] = {}
    for key, name, value in covariates.select("key", "name", "value").iter_rows():
        objects.setdefault(key, {}).setdefault(name, value)
    texts = [json.dumps(fields, ensure_ascii=False, separators=(",", ":")) for fields in objects.values()]
    return pl.DataFrame([list(objects), texts], schema={"key": pl.UInt64, "covariates": pl.String})


def _conflicts(values: pl.DataFrame, table: TableName, column: str) -> list[Note]:
    distinct = values.drop_nulls("value").unique(["key", "folded"], keep="first", maintain_order=True)
    clashes = distinct.group_by("key").agg(pl.col("entry").first(), "value")
    clashes = clashes.filter(pl.col("value").list.len() > 1).sort("entry")
    if clashes.is_empty():
        return []
    _, entry, (kept, other, *_) = clashes.row(0)
    parameters = {"table": table, "column": column, "count": clashes.height, "example": entry}
    parameters |= {"kept": str(kept), "other": str(other)}
    return [Note("register_conflict", "warning", _CONFLICT, parameters)]
