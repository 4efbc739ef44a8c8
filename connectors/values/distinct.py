"""Slow work is done once for each distinct value of a column."""

from collections.abc import Callable

import polars as pl

DASHES = r"[\p{Pd}\u2212]"
INVISIBLE = r"[\u00ad\u200b-\u200f\u202a-\u202e\u2060\ufeff]"
_UNEVEN = rf"{INVISIBLE}|[^\S ]|  |^ | $"


def on_distinct(text: pl.Series, convert: Callable[[pl.Series], pl.Series]) -> pl.Series:
    values = text.cast(pl.String).drop_nulls().unique(maintain_order=True)
    converted = convert(values)
    if values.is_empty():
        return pl.repeat(None, len(text), dtype=converted.dtype, eager=True).alias(text.name)
    return text.replace_strict(values, converted, default=None, return_dtype=converted.dtype)


def each_distinct(text: pl.Series, read: Callable[[str], object], dtype: pl.DataType) -> pl.Series:
    return on_distinct(text, lambda values: pl.Series([read(value) for value in values], dtype=dtype))


def fold_spaces(text: pl.Series) -> pl.Series:
    if not text.str.contains(_UNEVEN).any():
        return text
    return text.str.replace_all(INVISIBLE, "").str.replace_all(r"\s{2,}|[^\S ]", " ").str.strip_chars()


def plain(text: pl.Series) -> pl.Series:
    """Lower case, with one kind of space and one kind of dash."""
    return fold_spaces(text).str.to_lowercase().str.replace_all(r"[\u2010-\u2015\u2212]", "-")
