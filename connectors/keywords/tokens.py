"""Cut many texts into words at once."""

from collections.abc import Sequence

import polars as pl

from connectors.keywords.vocabulary import FILLERS
from connectors.recognition.words import cut

# A contraction (g/box, дв/ль), a word, a number, or a mark that no phrase crosses.
_TOKEN = r"\p{L}{1,2}/\p{L}+|\p{L}+|\d+|[,;]"
_HYPHENED = r"(^|[^\p{L}])(\p{Cyrillic}{2})-(\p{Cyrillic}{1,3})($|[^\p{L}])"
_TWO_ALPHABETS = r"[a-z]\p{Cyrillic}|\p{Cyrillic}[a-z]"


def tokens(texts: pl.Series) -> pl.DataFrame:
    """A row for each `word`, with the number of its `text`. Neighbours in a text differ by one in `place`."""
    words = (
        texts.str.normalize("NFKC")
        .str.replace_many(["'", "’", "ʼ", "`", "ё", "Ё", "\\"], ["", "", "", "", "е", "е", "/"])
        .str.to_lowercase()
        .str.replace_all(_HYPHENED, "${1}${2}/${3}${4}")
        .str.extract_all(_TOKEN)
    )
    found = pl.DataFrame({"word": words}).with_row_index("text").explode("word").drop_nulls()
    found = found.filter(~pl.col("word").is_in(FILLERS))
    distinct = found["word"].unique()
    if mixed := {
        word: "/".join(cut(word)) for word in distinct.filter(distinct.str.contains(_TWO_ALPHABETS))
    }:
        found = found.with_columns(pl.col("word").replace(mixed))
    # Adding the text's number leaves a gap between one text and the next.
    return found.with_columns(place=pl.int_range(pl.len()) + pl.col("text"))


def phrases(keywords: Sequence[str]) -> list[tuple[str, ...]]:
    found: list[tuple[str, ...]] = [()] * len(keywords)
    for text, word, _ in tokens(pl.Series(keywords, dtype=pl.String)).iter_rows():
        if word not in ",;":
            found[text] += (word,)
    return found
