"""The unit and the multiple that a header or a cell names."""

import re

from connectors.recognition.words import any_of, cut, load

HOURS_IN = {
    "s": 1 / 3600,
    "min": 1 / 60,
    "h": 1.0,
    "d": 24.0,
    "weeks": 168.0,
    "months": 730.5,
    "years": 8766.0,
}

# After a comma or in brackets, these are units too; elsewhere they are other words.
_SHORT = {"s": "s", "с": "s", "час": "h", "д": "d"}


def unit_words() -> str:
    return " ".join([*load("words")["units"].values(), *load("words")["scales"].values(), "s"])


def stated_unit(header: str) -> str | None:
    """The unit that is set off at a header's end, as in "Простій, хв" or "Run per day (h)"."""
    tail = re.search(r"[,(\[]([^,(\[]+)$", header)
    words = cut(tail[1]) if tail else ()
    return _SHORT[words[0]] if len(words) == 1 and words[0] in _SHORT else _first_unit(words)


def unit_of(text: str) -> str | None:
    return stated_unit(text) or _first_unit(cut(text))


def _first_unit(words: tuple[str, ...]) -> str | None:
    units: dict[str, str] = load("words")["units"]
    return next((unit for unit, names in units.items() if any_of(names).among(words)), None)


def unit_in_cell(text: str) -> str | None:
    return stated_unit(f",{text}")


def scale_of(header: str) -> float:
    """1000 for "Вартість, тис. грн"."""
    scales = load("words")["scales"]
    return next((float(scale) for scale, names in scales.items() if any_of(names).among(cut(header))), 1.0)
