"""What is known of words before any log is read."""

import tomllib
from pathlib import Path

from connectors.recognition.words import any_of

_LISTS = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))

FILLERS: list[str] = _LISTS["fillers"].split()
NEGATIONS: list[str] = _LISTS["negations"].split()
NOT_PARTS = any_of(" ".join(words for name, words in _LISTS["not_parts"].items() if name != "qualifiers"))
QUALIFIERS = any_of(_LISTS["not_parts"]["qualifiers"])
NOUNS = any_of(_LISTS["whole"]["nouns"])
SHORT: dict[str, list[str]] = {short: words.split() for short, words in _LISTS["short"].items()}
_WHOLE = any_of(_LISTS["whole"]["words"])
_FAMILIES = [any_of(family) for family in _LISTS["modes"]["families"]]
_MODES = any_of(" ".join(_LISTS["modes"]["families"]))


def mode_family(word: str) -> int | None:
    """A number that the words of one failure mode share."""
    return next(n for n, family in enumerate(_FAMILIES) if word in family) if word in _MODES else None


def is_known(word: str) -> bool:
    return any(word in words for words in (NOT_PARTS, QUALIFIERS, NOUNS, _WHOLE, _MODES))
