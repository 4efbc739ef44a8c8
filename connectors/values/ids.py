"""Names of things: assets, orders, components."""

import polars as pl

from connectors.values.distinct import DASHES, fold_spaces, on_distinct
from connectors.values.matching import matching

_CYRILLIC = "АВЕКМНОРСТУХІЈЅ"
_LATIN = "ABEKMHOPCTYXIJS"
_PLAIN = r"^[0-9A-Za-zЀ-џҐґ](?: ?[!-~Ѐ-џҐґ])*$"
_WHOLE_NUMBER = r"^([0-9]+)[.,]00?$"


def clean_ids(text: pl.Series) -> pl.Series:
    """Undo what spreadsheets do to ids: 12.0, '007 and ="007"."""
    text = text.cast(pl.String)
    # Order numbers are all distinct, and nearly all need nothing done.
    plain = text.is_null() | (matching(text, _PLAIN) & ~matching(text, _WHOLE_NUMBER))
    return text if plain.all() else text.zip_with(plain, on_distinct(text.set(plain, None), _clean))


def id_key(ids: pl.Series) -> pl.Series:
    """Equal for ids that differ only by case, spacing, sort of dash or look-alike letters."""
    return on_distinct(ids, _key)


def name_key(names: pl.Series) -> pl.Series:
    """Equal for names that differ only by case or spacing."""
    return names.str.to_lowercase().str.replace_all(r"\s+", "")


def _clean(values: pl.Series) -> pl.Series:
    cleaned = (
        fold_spaces(values.str.normalize("NFC"))
        .str.replace(r'^="(.*)"$', "${1}")
        .str.replace(r"^'([0-9]+)$", "${1}")
        .str.replace(_WHOLE_NUMBER, "${1}")
    )
    return cleaned.set(cleaned == "", None)


def _key(values: pl.Series) -> pl.Series:
    return (
        fold_spaces(values.str.normalize("NFKC"))
        .str.to_uppercase()
        # A space between digits is kept: "1 12" and "11 2" are different things.
        .str.replace_all(r"(\D) ", "${1}")
        .str.replace_all(r" (\D)", "${1}")
        .str.replace_all(DASHES, "-")
        .str.replace_all(r"[’ʼ`]", "'")
        .str.replace_many(list(_CYRILLIC), list(_LATIN))
    )
