"""Which words of the rules a word of the log stands for."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable
from os.path import commonprefix

from connectors.keywords.inflection import SYNONYMS, noun_stems, spelt_out
from connectors.keywords.vocabulary import is_known

Stems = Callable[[str], frozenset[str]]

_VOWELS = "aeiouyаеиоуяюіїєыэ"
_VOWEL = re.compile(f"[{_VOWELS}]")
# An електродвигун is a двигун, unless it has a keyword of its own.
_COMPOUND = re.compile("^(електро|электро|гідро|гидро|пневмо|термо|масло|вібро|вибро|турбо|серво)(?=.{4})")


class Lexicon:
    """The reading of a word depends on the keywords alone, never on what else the log holds."""

    def __init__(self, keywords: Iterable[str], stems: Stems) -> None:
        self._stems = stems
        self._by_stem: dict[str, set[str]] = defaultdict(set)
        self._by_initial: dict[str, set[str]] = defaultdict(set)
        for keyword in keywords:
            self.add(keyword)

    def add(self, keyword: str) -> None:
        self._by_initial[keyword[0]].add(keyword)
        for stem in self._stems_of(keyword):
            self._by_stem[stem].add(keyword)

    def read(self, word: str) -> set[str]:
        if found := self.forms(word):
            return found
        if (base := _COMPOUND.sub("", word)) != word and (found := self.forms(base)):
            return found
        if word.isdigit() or is_known(word) or any(map(is_known, noun_stems(word))):
            return set()
        near = {keyword for keyword in self._by_initial.get(word[0], ()) if _stands_for(word, keyword)}
        # "blt" may be a belt or a bolt, and so is neither.
        if near and near <= self.forms(min(near)):
            return self.forms(min(near))
        head, _, tail = word.partition("/")
        return self.read(head) | self.read(tail) if len(tail) > 2 and not near else set()

    def forms(self, word: str) -> set[str]:
        """By inflection or by a listed abbreviation, and failing those as a synonym, with no guess."""
        stems = self._stems_of(word)
        own = {stem for stem in stems if not stem.startswith(SYNONYMS)}
        return self._having(own) or self._having(stems)

    def _having(self, stems: set[str]) -> set[str]:
        return {keyword for stem in stems for keyword in self._by_stem.get(stem, ())}

    def _stems_of(self, word: str) -> set[str]:
        if word.isdigit():
            return {word}
        return {stem for form in (word, *spelt_out(word)) for stem in self._stems(form)}


def _stands_for(word: str, keyword: str) -> bool:
    if "/" in word:
        head, _, tail = word.partition("/")
        ends = noun_stems(tail) if len(tail) > 1 or len(head) > 1 else ()
        return keyword.startswith(head) and any(
            stem[len(head) + 1 :].endswith(end) for stem in noun_stems(keyword) for end in ends
        )
    if _is_abbreviation(word, keyword) or _is_slip(word, keyword):
        return True
    if abs(len(word) - len(keyword)) > 4:
        return False
    return any(_is_slip(stem, meant) for stem in noun_stems(word) for meant in noun_stems(keyword))


def _is_abbreviation(word: str, keyword: str) -> bool:
    if len(word) >= 4 and word[-1] not in _VOWELS and keyword[:-2].startswith(word):
        return len(keyword) - len(word) >= 3
    return len(word) >= 3 and not _VOWEL.search(word) and word == _VOWEL.sub("", keyword)


def _is_slip(word: str, meant: str) -> bool:
    """One slip of the hand. The likelier it is to make another real word, the longer the word must be."""
    size = len(meant)
    if abs(len(word) - size) > 1 or size < 5:
        return False
    same = len(commonprefix([word, meant]))  # noqa: RUF071
    typed, rest = word[same:], meant[same:]
    if len(typed) != len(rest):
        longer, shorter = (typed, rest) if len(typed) > len(rest) else (rest, typed)
        return longer[1:] == shorter and size >= (6 if shorter else 8)
    if typed[1:] == rest[1:]:
        return size >= (6 if typed[:1] in _VOWELS and rest[:1] in _VOWELS else 8)
    return typed[:2] == rest[1::-1] and typed[2:] == rest[2:]
