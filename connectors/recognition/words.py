"""Cut headers, titles and values into words, and match phrases of the vocabulary against them."""

import re
import tomllib
import unicodedata
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

VOCABULARY = Path(__file__).parent / "vocabulary"

Words = tuple[str, ...]

_LATIN, _CYRILLIC = "aceiopxykmthb", "асеіорхукмтнв"
_TO_CYRILLIC = str.maketrans(_LATIN, _CYRILLIC)
_TO_LATIN = str.maketrans(_CYRILLIC, _LATIN)
_SIGNS = str.maketrans({"№": " no ", "#": " no ", "$": " usd ", "€": " eur ", "£": " gbp ", "₴": " uah "})
_CAMEL_HUMP = re.compile(r"(?<=[a-zа-яіїє])(?=[A-ZА-ЯІЇЄ])|(?<=[A-Z])(?=[A-Z][a-z]{2})")
_REPEAT_MARK = re.compile(r" \(\d+\)$")


@cache
def load(name: str) -> dict[str, Any]:
    return tomllib.loads((VOCABULARY / f"{name}.toml").read_text(encoding="utf-8"))


@lru_cache(maxsize=20_000)
def cut(text: str) -> Words:
    text = _REPEAT_MARK.sub("", text).translate(_SIGNS)
    text = _CAMEL_HUMP.sub(" ", unicodedata.normalize("NFKC", text)).casefold().replace("ё", "е")
    found = re.findall(r"[^\W\d_]+|\d+", re.sub("['’ʼ`]", "", text))
    text = " ".join(map(_in_one_alphabet, found))
    for pattern, spelling in _respellings():
        if pattern.search(text):
            text = pattern.sub(spelling, text)
    return tuple(text.split())


@cache
def _respellings() -> list[tuple[re.Pattern[str], str]]:
    return [(re.compile(pattern), spelling) for pattern, spelling in load("words")["respell"].items()]


def _in_one_alphabet(word: str) -> str:
    """Mend a word typed with look-alike letters of the other alphabet."""
    if word.isascii() or not re.search("[a-z]", word):
        return word
    cyrillic = word.translate(_TO_CYRILLIC)
    return word.translate(_TO_LATIN) if re.search("[a-z]", cyrillic) else cyrillic


def look_alikes(text: str) -> tuple[str, str]:
    """The text as it would be had it all been typed in Cyrillic, and in Latin."""
    return text.casefold().translate(_TO_CYRILLIC), text.casefold().translate(_TO_LATIN)


@dataclass(frozen=True)
class AnyOf:
    """A set of words and stems."""

    exact: frozenset[str]
    stems: tuple[str, ...]

    def __contains__(self, word: str) -> bool:
        return word in self.exact or word.startswith(self.stems)

    def among(self, words: Iterable[str]) -> bool:
        return any(map(self.__contains__, words))


@cache
def any_of(text: str) -> AnyOf:
    lists = {"not_real": load("words")["not_real"], **load("words")["lists"]}
    entries = re.sub(r"@(\w+)", lambda name: lists[name[1]], text).replace("|", " ").split()
    return AnyOf(
        frozenset(entry for entry in entries if not entry.endswith("*")),
        tuple(entry[:-1] for entry in entries if entry.endswith("*")),
    )


def left_over(phrase: str, words: Words) -> Words | None:
    """The words that are no part of the phrase; None where the phrase is not among them."""
    parts = [any_of(part) for part in phrase.split()]
    if not all(part.among(words) for part in parts):
        return None
    return tuple(word for word in words if not any(word in part for part in parts))


def within(phrases: Collection[str], words: Words) -> bool:
    return any_of(" ".join(phrases)).among(words) and any(
        left_over(phrase, words) is not None for phrase in phrases
    )


def whole(phrases: Collection[str], words: Words, beside: str = "") -> bool:
    """Whether one of the phrases is all that the words say, digits and fillers aside."""
    spare = any_of(f"{load('words')['filler']} {beside}")
    known = any_of(" ".join(phrases))
    # Free text fails here at its first stray word, which spares trying each phrase.
    if not all(word in known or word in spare or word.isdigit() for word in words):
        return False
    rests = (left_over(phrase, words) for phrase in phrases)
    return any(rest is not None and all(word in spare or word.isdigit() for word in rest) for rest in rests)
