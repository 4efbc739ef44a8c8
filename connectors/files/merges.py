"""Cells merged down over several records."""

import re

import polars as pl

from connectors.files.grid import ROW, Merge
from connectors.files.shapes import shape
from connectors.notes import N_, Note

# One cost or duration merged over three rows was spent once, not three times.
_AMOUNT = re.compile(
    r"cost|price|amount|downtime|duration|labou?r|hours|worked|варт|витрат|сума|трив|простій|просто[юяй]"
    r"|трудо|стоим|затрат|сумма|длит|продолж|відпрац|отработ|грн|\bгод\b",
    re.IGNORECASE,
)
_FILLED = N_(
    "Cells merged down over several rows: {count} (the first is in row {row}). Each row was given the cell's "
    "value, except that a cost or duration was counted once."
)


def fill_merged(
    body: pl.DataFrame, merges: tuple[Merge, ...], names: list[str | None]
) -> tuple[pl.DataFrame, list[Note]]:
    tall = pl.DataFrame(
        [merge for merge in merges if merge.bottom > merge.top],
        schema=dict.fromkeys(Merge._fields, pl.Int64),
        orient="row",
    ).join(body.select(top=ROW), on="top", how="semi")
    if tall.is_empty():
        return body, []
    for (left,), group in tall.group_by("left"):
        name = str(left)
        values = group.join(body.select(top=ROW, value=name), on="top")
        if _AMOUNT.search(names[left] or ""):
            values = values.filter(pl.Series([shape(value) != "number" for value in values["value"]]))
        spread = values.select(pl.int_ranges("top", pl.col("bottom") + 1).alias(ROW), "value")
        spread = spread.explode(ROW, empty_as_null=False).unique(ROW)
        body = body.join(spread, on=ROW, how="left", maintain_order="left")
        body = body.with_columns(pl.coalesce(name, "value")).drop("value")
    return body, [Note("merged_cells", "info", _FILLED, {"count": tall.height, "row": min(tall["top"])})]
