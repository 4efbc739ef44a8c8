"""What the status cells of lives and histories say."""

from collections.abc import Mapping, Sequence

import polars as pl

from connectors.recognition.words import cut, load, whole, within
from connectors.tables import Kind
from connectors.values.empties import blank_empties
from connectors.values.flags import parse_flags

FAILURES = ("failure", "repair", "replacement", "yes")
SURVIVALS = ("censored", "working", "end", "no")

_BESIDE = "observation test study спостереж* наблюд* випробув* испытан*"
_CENSORING = ["censor*|cens|suspen*|surviv*|цензур*|призупин*|приостанов*"]


def read_statuses(column: pl.Series, listed: Mapping[Kind, Sequence[str]]) -> pl.Series:
    """A key of statuses.toml, or yes or no to "did it fail?", or null. `listed` is [source.kinds]."""
    column = blank_empties(column)
    distinct = column.drop_nulls().unique()
    if distinct.is_empty():
        return column
    given = {
        cut(text): "failure" if kind == "failure" else "censored" for kind in listed for text in listed[kind]
    }
    inverted = within(_CENSORING, cut(column.name)) and not within(["@failure"], cut(column.name))
    # Beside T, an F is "false" and not "failed".
    true_or_false = "t" in distinct.str.to_lowercase()

    def read(text: str, flag: bool | None) -> str | None:
        words = cut(text)
        if words in given:
            return given[words]
        named = (status for status, phrases in load("statuses").items() if whole(phrases, words, _BESIDE))
        if (word := next(named, None)) and not (true_or_false and words == ("f",)):
            return word
        # Some programs write -1 for a failure before the time given.
        return None if flag is None or text.startswith("-") else "yes" if flag != inverted else "no"

    meanings = pl.Series(map(read, distinct, parse_flags(distinct)), dtype=pl.String)
    return column.replace_strict(distinct, meanings, default=None, return_dtype=pl.String)
