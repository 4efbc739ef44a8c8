"""The ways of writing "nothing here"."""

import polars as pl

from connectors.values.matching import matching

_WORDS = (
    r"n/a|n\.a\.?|na|nan|nat|null|\(null\)|<null>|<na>|\\n|none|\(blank\)|\(empty\)|\(пусто\)"
    r"|н/д|н\.\s?д\.?|н\\д|немає даних|нема даних|нет данных|no data"
)
_SPREADSHEET_ERRORS = r"#(?:n/a|н/д|(?:value|ref|div/0|num|null|знач|ссылка|дел/0|число)!|(?:name|имя)\?)"
# What databases and spreadsheets write for a date that was never set.
_NO_DATE = (
    r"(?:00?[./-]00?[./-]00(?:00)?|0000[./-]00[./-]00|1900-01-00|00?[./]0?1[./]1900|0?1/00?/1900"
    r"|0001-01-01|01\.01\.0001|1753-01-01|1899-12-30|30\.12\.1899|9999-12-31|31[./]12[./]9999|12/31/9999)"
    r"(?:[ t](?:00?:00(?::00)?|23:59:59)(?:\.\d+)?z?)?"
)
_EMPTY = rf"(?i)^\s*(?:[\p{{Pd}}\u2212_?.\s]*|{_WORDS}|{_SPREADSHEET_ERRORS}|{_NO_DATE})\s*$"


def blank_empties(text: pl.Series) -> pl.Series:
    text = text.cast(pl.String)
    empty = matching(text, _EMPTY)
    return text.set(empty, None) if empty.any() else text
