"""Yes and no."""

import polars as pl

from connectors.values.distinct import on_distinct, plain

_YES = "true t yes y x on 1 -1 + ✓ ✔ ☑ так т да д х є истина істина wahr"
_NO = "false f no n off 0 ☐ ні нi нет н немає ложь хибність хиба falsch"
_MEANINGS = dict.fromkeys(_YES.split(), True) | dict.fromkeys(_NO.split(), False)


def parse_flags(text: pl.Series) -> pl.Series:
    """Null where the cell is empty or says something else."""
    return on_distinct(text, _read)


def _read(values: pl.Series) -> pl.Series:
    words = plain(values).str.replace(r"[.,]0*$", "")
    return pl.Series([_MEANINGS.get(word) for word in words], dtype=pl.Boolean)
