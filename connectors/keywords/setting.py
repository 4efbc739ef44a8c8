"""The type of [components] and [failure_modes]. A check's ValueError says how to mend the value."""

from typing import Annotated

from pydantic import AfterValidator, BeforeValidator

from connectors.keywords.tokens import phrases


def _listed(value: object) -> object:
    return [value] if isinstance(value, str) else value


def _check_keywords(keywords: list[str]) -> list[str]:
    if not keywords or not all(phrases(keywords)):
        raise ValueError('Give one keyword or more, each with a word in it, such as ["bearing", "brg"].')
    if any("," in keyword or ";" in keyword for keyword in keywords):
        raise ValueError('Put each keyword in quotes of its own, such as ["bearing", "brg"].')
    if any("*" in keyword for keyword in keywords):
        raise ValueError("Write whole words, with no *: their other forms are matched too.")
    return keywords


def _check_name(name: str) -> str:
    if not name.strip():
        raise ValueError('Give the rule a name, as in bearing = ["bearing", "brg"].')
    return name


KeywordRules = dict[
    Annotated[str, AfterValidator(_check_name)],
    Annotated[list[str], BeforeValidator(_listed), AfterValidator(_check_keywords)],
]
