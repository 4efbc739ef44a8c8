"""Rows of `policies` for a whole type. Each has a `task`, which keeps it apart from replacement policies."""

from collections.abc import Sequence

import polars as pl

from pipelines.recommend.advisers.flow.log import Row


def policy_table(rows: Sequence[Row]) -> dict[str, pl.DataFrame]:
    if not rows:
        return {}
    table = pl.DataFrame(rows, infer_schema_length=None).fill_nan(None)
    return {"policies": table.with_columns(level=pl.lit("type"))}
