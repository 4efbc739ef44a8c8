"""A pattern tried on every cell of a column."""

import polars as pl

_LONG = 50_000


def matching(text: pl.Series, pattern: str) -> pl.Series:
    """False for an empty cell. A long column is shared among the cores, which a Series' own method is not."""
    if len(text) < _LONG:
        return text.str.contains(pattern).fill_null(False)
    found = text.to_frame().lazy().select(pl.first().str.contains(pattern).fill_null(False))
    return found.collect(engine="streaming").to_series().rechunk()
