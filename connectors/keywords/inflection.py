"""The stems that a word may have. Two words are forms of one if they share a stem."""

import re
from functools import cache, lru_cache
from typing import Any

from connectors.keywords.vocabulary import SHORT, mode_family

# Of nouns and adjectives. One list serves both languages, as a word seldom shows which it is in.
_ENDINGS = re.split(
    " ",
    "а я у ю е є и і ї ы о ь й ом ем єм ою ею єю ой ей ів їв ов ев ам ям ах ях ами ями ові еві ью "
    "ий ій ый ая яя ое ее ые ие ую юю ого его ому ему им ім ым их іх ых ими іми ыми ої ьої ього ьому",
)
_FLEETING_VOWEL = re.compile("(?<=[^аеиоуяюіїєыэ])[еоі](?=[^аеиоуяюіїєыэ]$)")
_SHORTEST = 3
# Starts the stem that the words of one failure mode share.
SYNONYMS = "#"


@lru_cache(maxsize=100_000)
def noun_stems(word: str) -> frozenset[str]:
    """Number and case alone. A full stemmer would join "engine" to "engineer", and "housing" to "house"."""
    return frozenset(_singulars(word) if word.isascii() else _slavic_stems(word))


def mode_stems(word: str) -> frozenset[str]:
    """A failure mode is as often a verb or a participle as a noun."""
    stems = {*noun_stems(word), "~" + _stemmer("english" if word.isascii() else "russian").stemWord(word)}
    family = mode_family(word)
    return frozenset(stems if family is None else {*stems, f"{SYNONYMS}{family}"})


def spelt_out(word: str) -> list[str]:
    return SHORT.get(word) or (SHORT.get(word.removesuffix("s"), []) if len(word) > _SHORTEST else [])


def _singulars(word: str) -> set[str]:
    stems = {word}
    for plural, singular in (("(?<!s)s$", ""), ("(?<=[sxzho])es$", ""), ("ies$", "y")):
        if len(stem := re.sub(plural, singular, word)) >= _SHORTEST:
            stems.add(stem)
    return stems


def _slavic_stems(word: str) -> set[str]:
    stems = {word} | {word.removesuffix(ending) for ending in _ENDINGS}
    if word.endswith("ці"):  # втулка, втулці
        stems.add(word[:-2] + "к")
    # With no ending, the last vowel may drop or change: ремень, ремня; привід, приводу.
    bare = word.removesuffix("ь")
    if vowel := _FLEETING_VOWEL.search(bare):
        changes = ("о", "е") if vowel[0] == "і" else ("",)
        stems |= {_FLEETING_VOWEL.sub(change, bare) for change in changes}
    if word.endswith("ій"):  # пристрій, пристрою
        stems.add(word[:-2] + "о")
    return {word} | {stem.replace("ь", "") for stem in stems if len(stem) >= _SHORTEST}


@cache
def _stemmer(language: str) -> Any:
    import snowballstemmer

    return snowballstemmer.stemmer(language)
