"""From a log's own words for a kind of event to ours."""

import re
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import polars as pl

from connectors.recognition.words import Words, any_of, cut, load, look_alikes, whole, within
from connectors.source import Source
from connectors.tables import KINDS, Kind

_LONGEST_KIND = 200


@dataclass(frozen=True)
class KindReading:
    """`doubtful` where plants differ over the word; `exact` where the value says nothing else."""

    kind: Kind
    doubtful: bool = False
    exact: bool = True


@lru_cache(maxsize=20_000)
def known_kind(text: str) -> KindReading | None:
    words = cut(text[:_LONGEST_KIND])
    for kind in KINDS:
        if words == (kind,):
            return KindReading(kind)
    if coded := re.match(r"(pm ?0\d|pm ?\d\d|m ?\d)( |$)", " ".join(cut(look_alikes(text)[1]))):
        # The plant's own words beside a code know better, but "maintenance" alone says nothing.
        named = _by_words(tuple(word for word in words[2:] if word not in any_of("maintenance service")))
        by_code = _by_code(coded[1].replace(" ", ""))
        return named if named and named.exact and not named.doubtful else by_code or _by_words(words[2:])
    marks = any_of(f"{load('phases')['start']} end кінець конец")
    reading = _by_words(words) or _by_words(tuple(word for word in words if word not in marks))
    if reading is None and re.fullmatch(r"\w{2,3}[\W\d]*", text):
        # Short codes, such as ТО-1, are often typed in the wrong alphabet.
        return next(filter(None, (_by_words(cut(spelling)) for spelling in look_alikes(text))), None)
    return reading


def _by_code(code: str) -> KindReading | None:
    rule = next((rule for rule in load("kinds")["rule"] if code in rule.get("codes", ())), None)
    return KindReading(rule["kind"], rule.get("doubtful", False)) if rule else None


def _by_words(words: Words) -> KindReading | None:
    for rule in load("kinds")["rule"]:
        phrases = rule.get("within", [])
        if whole(rule.get("whole", ()), words) or within(phrases, words):
            exact = not within(phrases, words) or whole(phrases, words, "@work технічн* техническ*")
            return KindReading(rule["kind"], rule.get("doubtful", False), exact) if "kind" in rule else None
    return None


def says_running(text: str) -> bool:
    return whole(load("kinds")["running"], cut(text[:_LONGEST_KIND]))


def says_idle(text: str) -> bool:
    return whole(load("kinds")["idle"], cut(text[:_LONGEST_KIND]), load("kinds")["beside_idle"])


def says_cancelled(text: str) -> bool:
    return any_of(load("kinds")["cancelled"]).among(cut(text[:_LONGEST_KIND]))


def is_cancelled_kind(text: str) -> bool:
    """ "Cancelled PM" did not happen, but "Can jam" did."""
    cancelled, words = any_of(load("kinds")["cancelled"]), cut(text[:_LONGEST_KIND])
    rest = tuple(word for word in words if word not in cancelled)
    if rest == words or "can" in words:
        return words == ("can",)
    return all(word in any_of("@work") for word in rest) or bool((kind := _by_words(rest)) and kind.exact)


def says_status(text: str, status: str) -> bool:
    words = cut(text[:_LONGEST_KIND])
    begun = any_of(f"{load('kinds')['statuses']['done']} start* begun розпоч* начат*")
    if any(first in ("not", "не") and second in begun for first, second in pairwise(words)):
        return status == "waiting"
    return any_of(load("kinds")["statuses"][status]).among(words)


def says_defects(title: Words) -> bool:
    return any_of(load("kinds")["defect_titles"]).among(title)


def says_maintenance(title: Words) -> bool:
    return any_of(load("kinds")["maintenance_titles"]).among(title)


def kind_of_title(title: Words, *, only_components: bool) -> Kind | None:
    """The kind of every row of a log that has no column for it."""

    def says(subject: str) -> bool:
        return any_of(load("kinds")[f"{subject}_titles"]).among(title)

    if says("failure"):
        return "failure"
    if says("replacement"):
        return "replacement"
    if says_maintenance(title):
        return "replacement" if only_components else "preventive"
    return "inspection" if says("inspection") else None


def _squeezed(text: str) -> str:
    return "".join(look_alikes(text)[1].split())


def set_kinds(texts: pl.Series, source: Source) -> pl.Series:
    """Each text's kind in [source.kinds], or null. A plain value wins, then the longest pattern."""
    patterns = sorted(
        ((_squeezed(value), kind) for kind, values in source.kinds.items() for value in values),
        key=lambda entry: ("*" in entry[0], -len(entry[0])),
    )
    if not patterns:
        return pl.repeat(None, len(texts), dtype=pl.String, eager=True)
    texts = texts.cast(pl.String).fill_null("")
    distinct = texts.unique()
    keys = pl.Series([_squeezed(text) for text in distinct], dtype=pl.String)
    matches = [
        pl.when(pl.lit(keys).str.contains(_as_regex(pattern))).then(pl.lit(kind))
        for pattern, kind in patterns
    ]
    return texts.replace_strict(distinct, pl.select(pl.coalesce(matches)).to_series(), return_dtype=pl.String)


def _as_regex(pattern: str) -> str:
    # Only "" stands for an empty cell: a catch-all must not turn those into failures.
    body = ".+" if pattern == "*" else ".*".join(map(pl.escape_regex, pattern.split("*")))
    return f"^{body}$"


def apply_kind_settings(events: pl.DataFrame, source: Source) -> pl.DataFrame:
    """Give stored rows the kinds that [source.kinds] now sets for their `kind_text`."""
    if not source.kinds or events.is_empty():
        return events
    # A row with no text and a kind other than `other` came from a log with no kind column.
    had_column = pl.col("kind_text").is_not_null() | (pl.col("kind") == "other")
    wanted = pl.when(had_column).then(pl.lit(set_kinds(events["kind_text"], source)))
    return events.with_columns(kind=pl.coalesce(wanted, "kind"))
