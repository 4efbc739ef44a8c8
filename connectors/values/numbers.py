"""Numbers as people and accounting programs write them."""

from collections.abc import Sequence
from typing import Literal

import polars as pl

from connectors.values.ambiguity import AmbiguousValue
from connectors.values.distinct import on_distinct, plain

DecimalMark = Literal[".", ","]

_CURRENCY = (
    r"(?:(?:us|au|ca|nz|a|c|r)?\p{Sc}|usd|eur|uah|gbp|aud|cad|nzd|chf|pln|czk|sek|nok|dkk|rub|kzt|jpy|cny|inr"
    r"|zar|zł|kč|kr|грн|грив\p{L}*|руб\p{L}*|дол\p{L}*|євро|евро|euros?|dollars?|у\.\s?[ое])\.?"
)
_UNIT = (
    r"(?:h|hrs?|hours?|mh|man-?hours?|mins?|minutes?|s|secs?|d|days?|km|mi|miles?|cycles?|starts?|pcs?|ea|units?"
    r"|kg|t|l|kwh?|years?|yrs?|г|ч|год\p{L}*|час\p{L}*|хв\p{L}*|мин\p{L}*|с|сек|дн\p{L}*|день|діб|доб[аи]"
    r"|сут\p{L}*|км|шт|од|ед|кг|т|л|цикл\p{L}*|пуск\p{L}*|р|рік|рок\p{L}*|лет"
    r"|(?:мото|маш|люд|чол|чел|нормо|м|н)\.?[-/ ]?(?:год\p{L}*|час\p{L}*|г|ч))\.?"
)
_THOUSANDS = r"(?:k|тис\.?|тыс\.?)$"
_MILLIONS = r"(?:mln|млн)\.?$"
# Three digits after a single mark: a fraction, or a group of thousands.
_PUZZLE = r"^[1-9][0-9]{0,2}[.,][0-9]{3}$"
_BARE = r"^[0-9.,]+$"
_OTHER: dict[DecimalMark, DecimalMark] = {".": ",", ",": "."}
_STRAY_SHARE = 0.2


def parse_numbers(text: pl.Series, *, decimal: DecimalMark | None = None) -> pl.Series:
    """Null where a cell is empty or unreadable. `decimal` settles only what could be read either way."""
    if decimal != ",":
        numbers = text.cast(pl.Float64, strict=False)
        if numbers.null_count() == text.null_count():
            return _finite(numbers)
    return on_distinct(text, lambda values: _read(values, decimal))


def decimal_mark(columns: Sequence[pl.Series]) -> DecimalMark | None:
    """The mark that these columns' values prove, if they agree on one."""
    if not columns:
        return None
    values = pl.concat([column.cast(pl.String).drop_nulls().unique() for column in columns])
    return _proven_mark(_undress(values)["digits"])


def _read(values: pl.Series, decimal: DecimalMark | None) -> pl.Series:
    parts = _undress(values)
    mark = decimal or _column_mark(values, parts["digits"])
    readings = (_with_mark(parts["digits"], each) for each in (mark, _OTHER[mark]))
    return _finite(pl.select(pl.coalesce(readings) * parts["factor"]).to_series())


def _undress(values: pl.Series) -> pl.DataFrame:
    """The digits with their marks, and the factor that the sign and any "thousand" make."""
    if values.str.contains(_BARE).all():
        return values.to_frame("digits").with_columns(factor=pl.lit(1.0))
    text = (
        plain(values)
        .str.replace(rf"^(['(+-]?) ?{_CURRENCY} ?", "${1}")
        .str.replace(rf"([^\p{{L}}]|k|тис|тыс|млн) ?(?:{_CURRENCY}|{_UNIT})(?:/{_UNIT})?([)-]?)$", "${1}${2}")
        .str.strip_chars(" '")
    )
    cell = pl.col("text")
    scale = pl.when(cell.str.contains(_THOUSANDS)).then(1e3).when(cell.str.contains(_MILLIONS)).then(1e6)
    sign = pl.when(cell.str.contains(r"^-|-$|^\(.*\)$")).then(-1.0).otherwise(1.0)
    digits = (
        cell.str.replace(f"{_THOUSANDS}|{_MILLIONS}", "")
        .str.replace(r"^\((.*)\)$|^[+-](.*)$|^(.*)-$", "${1}${2}${3}")
        .str.strip_chars()
        .str.replace_all(r"['’ʼ]", " ")
    )
    return text.to_frame("text").select(digits=digits, factor=sign * scale.otherwise(1.0))


def _shape(mark: DecimalMark) -> str:
    group = f"[{_OTHER[mark]}]"
    whole = rf"[0-9]*|[1-9][0-9]{{0,2}}(?:(?: [0-9]{{3}})+|(?:{group}[0-9]{{3}})+)"
    lakhs = r"|[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3}" if mark == "." else ""
    return rf"^(?:{whole}{lakhs})(?:[{mark}][0-9]*)?(?:e[+-]?[0-9]+)?$"


def _with_mark(digits: pl.Series, mark: DecimalMark) -> pl.Series:
    bare = digits.str.replace_many([" ", _OTHER[mark], mark], ["", "", "."])
    return bare.cast(pl.Float64, strict=False).set(~digits.str.contains(_shape(mark)), None)


def _proofs(digits: pl.Series) -> tuple[int, int]:
    """How many values make sense only with a decimal point, and how many only with a comma."""
    digits = digits.filter(digits.str.contains("[0-9]"))
    point, comma = digits.str.contains(_shape(".")), digits.str.contains(_shape(","))
    return int((point & ~comma).sum()), int((comma & ~point).sum())


def _proven_mark(digits: pl.Series) -> DecimalMark | None:
    points, commas = _proofs(digits)
    if points == commas or min(points, commas) > _STRAY_SHARE * (points + commas):
        return None
    return "." if points > commas else ","


def _column_mark(values: pl.Series, digits: pl.Series) -> DecimalMark:
    if mark := _proven_mark(digits):
        return mark
    puzzles = digits.str.contains(_PUZZLE)
    if not any(_proofs(digits)):
        puzzles &= digits.str.contains(",", literal=True)
    if puzzles.any():
        value = values.filter(puzzles)[0]
        raise AmbiguousValue(
            value,
            f'"{value}" may have a decimal mark or a thousands separator, '
            "and the column does not show which.",
            'Set decimal = "," or decimal = "." for this source in fieldrel.toml.',
        )
    return "."


def _finite(numbers: pl.Series) -> pl.Series:
    return numbers.set(~numbers.is_finite().fill_null(True), None)
