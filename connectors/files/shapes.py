"""A quick look at a cell, for telling headers and footers from records."""

import re
from typing import Literal

from connectors.values.days import read_day

Shape = Literal["empty", "date", "number", "word", "text"]

_NUMBER = re.compile(r"[-−+($€£₴ ]*\d[\d\s.,':]*(?:e[+-]?\d+)?(?:[-)%$€£₴ ]|грн\.?)*")


def shape(cell: str | None) -> Shape:
    if not cell:
        return "empty"
    text = " ".join(cell.lower().split())
    if not text.isdigit() and any(read_day(text)[:3]):
        return "date"
    if _NUMBER.fullmatch(text):
        return "number"
    return "text" if " " in text else "word"


def is_value(cell: str | None) -> bool:
    return shape(cell) in ("date", "number")
