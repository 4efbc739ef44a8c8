"""Propose keyword rules from the frequent terms of a log's descriptions."""

import re
from collections import defaultdict
from collections.abc import Iterable

import polars as pl

from connectors.keywords.inflection import noun_stems, spelt_out
from connectors.keywords.tokens import phrases, tokens
from connectors.keywords.variants import Lexicon
from connectors.keywords.vocabulary import NOT_PARTS, NOUNS, QUALIFIERS, mode_family

MOST_COMPONENTS = 40
_FEWEST_ROWS = 3
_LEAST_SHARE = 0.002
_MOST_WORDS = 3_000
# The letters of a tag such as P101 or CHL4 name no part.
_TAG = r"\b\p{L}{1,4}\d+"
_VERB = re.compile(
    "...(ed|ing|ly)$|..(ено|ано|ято|ито|ить|ать|ять|ити|ати|яти|ся|сь|ає|ує|ает|яет|ует|[ия]ло)$"
)
_ADJECTIVE = re.compile("..(ий|ый|ого|ому|ої|ая|ое|ые|ых|их|ую|ной|вой|ч?ній|ічн.|альн.)$")


def propose_modes(texts: pl.Series) -> dict[str, list[str]]:
    """The known words for failure modes that the texts use, each rule under its commonest word."""
    families: dict[int, list[tuple[str, int]]] = defaultdict(list)
    for word, rows in _frequencies(tokens(texts), "word").iter_rows():
        if (family := mode_family(word)) is not None:
            families[family].append((word, rows))
    counted = sorted((sum(rows for _, rows in words), words) for words in families.values())
    # The rarer mode says more, so it comes first and wins.
    return {words[0][0]: [word for word, _ in words[:4]] for rows, words in counted if rows >= _enough(texts)}


def propose_components(texts: pl.Series, names: Iterable[str] = ()) -> dict[str, list[str]]:
    """`names` are those of assets and their types, which are not parts. The order is that of precedence."""
    found = tokens(texts.str.replace_all(_TAG, ","))
    own_names = {stem for name in phrases(list(names)) if name for stem in noun_stems(_head(name))}
    words = [word for word in _frequencies(found, "word")["word"] if _may_name_part(word, own_names)]
    variants = _grouped(words[:_MOST_WORDS])
    lead = {word: term for term, forms in variants.items() for word in forms}
    if not lead:
        return {}
    found = found.select("text", "place", term=pl.col("word").replace_strict(lead, default=None)).drop_nulls()
    found = _with_phrases(found, _enough(texts))
    frequent = _frequencies(found, "term").filter(pl.col("rows") >= _enough(texts))
    chosen = [term for term in frequent["term"] if " " in term or not _describes(term)][:MOST_COMPONENTS]
    order = _heads_first(found.filter(pl.col("term").is_in(chosen)))
    # A rule matches the variants anyway, and a slip made a keyword would draw slips of its own.
    return {
        term: [term, *(f for f in variants.get(term, ()) if f != term and spelt_out(f))] for term in order
    }


def _enough(texts: pl.Series) -> float:
    return max(_FEWEST_ROWS, _LEAST_SHARE * texts.len())


def _frequencies(found: pl.DataFrame, column: str) -> pl.DataFrame:
    counts = found.group_by(column).agg(rows=pl.col("text").n_unique())
    return counts.sort("rows", column, descending=[True, False])


def _head(name: tuple[str, ...]) -> str:
    """The word that says what an asset is: "Feed pump 2" is a pump, and "Насос живильний" too."""
    words = [word for word in name if word.isalpha() and not _ADJECTIVE.search(word)] or list(name)
    return words[-1] if words[-1].isascii() else words[0]


def _may_name_part(word: str, own_names: set[str]) -> bool:
    if len(word.rpartition("/")[2]) < 3 or word.isdigit() or noun_stems(word) & own_names:
        return False
    if word in NOUNS:
        return True
    forms = (word, *spelt_out(word), *(noun_stems(word) if word.isascii() else ()))
    return not (_VERB.search(word) or any(f in NOT_PARTS or mode_family(f) is not None for f in forms))


def _describes(term: str) -> bool:
    return term not in NOUNS and (term in QUALIFIERS or _ADJECTIVE.search(term) is not None)


def _grouped(words: list[str]) -> dict[str, list[str]]:
    """Each word joins a commoner one that a rule would read it as. A group is named by its plainest form."""
    lexicon, groups = Lexicon((), noun_stems), dict[str, list[str]]()
    for word in sorted(words, key=lambda word: "/" in word or bool(spelt_out(word))):
        if meant := lexicon.read(word):
            groups[min(meant)].append(word)
        else:
            lexicon.add(word)
            groups[word] = [word]
    named = {}
    for first, forms in groups.items():
        inflected = [form for form in forms if noun_stems(form) & noun_stems(first)]
        name = min(inflected, key=lambda form: (len(form), not form.endswith(("ь", "а", "о"))))
        named[name] = forms
    return named


def _with_phrases(found: pl.DataFrame, enough: float) -> pl.DataFrame:
    """Two terms become one phrase where they stand together in most uses of each."""
    uses = dict(found["term"].value_counts().iter_rows())
    pairs = found.join(found.select(pl.col("place") - 1, second="term"), "place")
    bound = [
        (first, second)
        for first, second, count in pairs.group_by("term", "second").len().iter_rows()
        if count >= enough
        and first != second
        and not (_describes(first) and _describes(second))
        and 2 * count > max(uses[first], uses[second])
    ]
    joined = pairs.join(pl.DataFrame(bound, {"term": str, "second": str}, orient="row"), ["term", "second"])
    inside = pl.concat([joined["place"], joined["place"] + 1])
    joined = joined.select("text", "place", term=pl.concat_str("term", "second", separator=" "))
    return pl.concat([found.filter(~pl.col("place").is_in(inside.implode())), joined])


def _heads_first(found: pl.DataFrame) -> list[str]:
    """In "pump seal" and "ущільнення насоса" the seal is meant: English ends on it, and the others begin."""
    inward = pl.when(pl.col("term").str.contains("^[a-z]")).then(1).otherwise(-1)
    qualifies = (pl.col("place") + inward).is_in(found["place"].implode())
    shares = (
        found.with_columns(qualifies=qualifies).group_by("term").agg(pl.col("qualifies").mean(), pl.len())
    )
    return shares.sort("qualifies", "len", "term")["term"].to_list()
