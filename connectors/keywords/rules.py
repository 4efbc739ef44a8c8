"""Choose for each text the rule that names it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import polars as pl

from connectors.keywords.inflection import mode_stems, noun_stems, spelt_out
from connectors.keywords.tokens import phrases, tokens
from connectors.keywords.variants import Lexicon
from connectors.keywords.vocabulary import NEGATIONS

Rules = Mapping[str, Sequence[str]]

_TEXTS_AT_ONCE = 100_000
# Marks half of a keyword cut in two, or a phrase run together. No guess is made at either.
_HALF = "-"


@dataclass(frozen=True)
class _Pattern:
    terms: tuple[str, ...]
    name: str
    weight: int


class Matcher:
    """The keyword of most words wins, and then the rule listed first."""

    def __init__(self, rules: Rules, *, modes: bool = False) -> None:
        self._modes = modes
        stems = mode_stems if modes else noun_stems
        patterns = [
            _Pattern(terms, name, len(phrase))
            for name, keywords in rules.items()
            for phrase in phrases(keywords)
            for terms in _spellings(phrase)
        ]
        self._patterns = sorted(patterns, key=lambda pattern: -pattern.weight)
        terms = {term for pattern in patterns for term in pattern.terms}
        self._words = Lexicon((term for term in terms if not term.startswith(_HALF)), stems)
        self._halves = {term[1:] for term in terms if term.startswith(_HALF)}
        self._numbers = [term for term in terms if term.isdigit()]
        self._read: dict[str, set[str]] = {}

    def choose(self, found: pl.DataFrame) -> pl.DataFrame:
        """From tokens, the `name` of each `text` that matches, and whether it is `contested` by another."""
        words = found["word"].unique()
        # Order numbers make nearly every text differ, and need no reading.
        words = words.filter(~words.str.contains(r"^\d") | words.is_in(self._numbers))
        meanings = [(word, term) for word in words for term in self._terms(word)]
        hits = found.join(pl.DataFrame(meanings, {"word": str, "term": str}, orient="row"), on="word")
        by_term = hits.select("term", "text", "place").partition_by("term", as_dict=True, include_key=False)
        matches = [pl.DataFrame(schema={"text": pl.UInt32, "place": pl.Int64, "rank": pl.Int32})]
        for rank, pattern in enumerate(self._patterns):
            if all((term,) in by_term for term in pattern.terms):
                starts = by_term[pattern.terms[0],]
                for offset, term in enumerate(pattern.terms[1:], 1):
                    starts = starts.join(by_term[term,].select(pl.col("place") - offset), "place", "semi")
                matches.append(starts.with_columns(rank=pl.lit(rank, pl.Int32)))
        matched = pl.concat(matches)
        if self._modes:
            denied = found.filter(pl.col("word").is_in(NEGATIONS)).select(pl.col("place") + 1)
            matched = matched.join(denied, "place", "anti")
        names = pl.Series([pattern.name for pattern in self._patterns], dtype=pl.String)
        matched = matched.with_columns(rule=names.rank("dense").gather(matched["rank"]))
        best = matched.group_by("text").agg(
            pl.col("rank").min(), contested=pl.col("rule").min() != pl.col("rule").max()
        )
        return best.select("text", "contested", name=names.gather(best["rank"]))

    def _terms(self, word: str) -> set[str]:
        if word not in self._read:
            halves = self._halves & {word, *noun_stems(word), *spelt_out(word)}
            self._read[word] = self._words.read(word) | {_HALF + half for half in halves}
        return self._read[word]


def name_texts(texts: pl.Series, matcher: Matcher) -> pl.DataFrame:
    """The `name` and `contested` of each text, in order. Each distinct text and word is read once."""
    distinct = texts.drop_nulls().unique()
    chosen = [pl.DataFrame(schema={"text": str, "contested": bool, "name": str})]
    for start in range(0, distinct.len(), _TEXTS_AT_ONCE):
        some = distinct.slice(start, _TEXTS_AT_ONCE)
        best = matcher.choose(tokens(some))
        chosen.append(best.with_columns(text=some.gather(best["text"])))
    return texts.to_frame("text").join(pl.concat(chosen), "text", "left", maintain_order="left").drop("text")


def _spellings(phrase: tuple[str, ...]) -> Iterable[tuple[str, ...]]:
    """As given, backwards ("насос масляний"), run together, or with a word cut in two ("gear box")."""
    if not phrase:
        return
    yield phrase
    if len(phrase) > 1 and all(map(str.isalpha, phrase)):
        yield phrase[::-1]
        yield (_HALF + "".join(phrase),)
    for n, word in enumerate(phrase):
        for stem in sorted(noun_stems(word)):
            for cut in range(3, len(stem) - 2):
                yield (*phrase[:n], _HALF + stem[:cut], _HALF + stem[cut:], *phrase[n + 1 :])
