"""Notes that concern a list of assets or series."""

from collections.abc import Sequence

import polars as pl

from connectors.notes import Note, Severity

MOST_NAMED = 12


def listing(names: Sequence[str]) -> str:
    return ", ".join(names[:MOST_NAMED]) + ("…" if len(names) > MOST_NAMED else "")


def about_assets(
    code: str, severity: Severity, template: str, rows: pl.DataFrame, detail: pl.Expr | None = None
) -> list[Note]:
    """One note with the `{count}` of `rows` and their `{assets}`, or none where there are no rows."""
    if rows.is_empty():
        return []
    label = pl.col("asset_id") if detail is None else pl.format("{} ({})", "asset_id", detail)
    names = rows.select(label).to_series().unique().sort().to_list()
    return [Note(code, severity, template, {"count": len(rows), "assets": listing(names)})]
