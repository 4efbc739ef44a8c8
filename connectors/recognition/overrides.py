"""Check [source.columns] and [source.constants] against the table that they describe."""

from collections.abc import Iterable
from difflib import get_close_matches

from connectors.errors import InputError
from connectors.raw import RawTable
from connectors.recognition.errors import quoted
from connectors.recognition.layout import Choice
from connectors.recognition.specs import TableSpec, table_spec
from connectors.recognition.words import cut
from connectors.source import Source
from connectors.tables import COLUMNS, KINDS


class AbsentHeader(InputError):
    """[source.columns] names a header that the table lacks."""


def _nearest(text: str, valid: Iterable[str]) -> str:
    by_key = {name.casefold(): name for name in valid}
    close = [by_key[key] for key in get_close_matches(text.casefold(), by_key)]
    return f"Did you mean {quoted(close)}? " * bool(close) + f"Choose from {quoted(by_key.values())}."


def possible_tables(where: str, source: Source) -> list[TableSpec]:
    """The tables that have every column that the settings name."""
    specs = [table_spec(table) for table in ([source.table] if source.table else COLUMNS)]
    for section, names in (("columns", source.columns), ("constants", source.constants)):
        for name in names:
            having = [spec for spec in specs if name in spec.columns]
            if not having:
                tables = " or ".join(spec.name for spec in specs)
                valid = [column for spec in specs for column in spec.columns]
                raise InputError(
                    where,
                    f'"{name}" in [source.{section}] is not a column of {tables}.',
                    _nearest(name, valid),
                )
            specs = having
    kind = source.constants.get("kind")
    if kind is not None and kind not in KINDS:
        raise InputError(
            where, f'kind = "{kind}" in [source.constants] is not a kind.', _nearest(kind, KINDS)
        )
    return specs


def given_choices(raw: RawTable, source: Source) -> dict[str, Choice]:
    listed = {name: [value] if isinstance(value, str) else value for name, value in source.columns.items()}
    return {
        name: Choice(tuple(_find_header(raw, name, header) for header in headers))
        for name, headers in listed.items()
        if any(headers)
    }


def _find_header(raw: RawTable, name: str, wanted: str) -> str:
    headers = raw.cells.columns
    for key in (str, lambda text: "".join(text.casefold().split()), cut):
        found = [header for header in headers if key(header) == key(wanted)]
        if len(found) == 1:
            return found[0]
    what = f'[source.columns] gives "{wanted}" for {name}, but there is no such header.'
    raise AbsentHeader(raw.where, what, _nearest(wanted, headers))
