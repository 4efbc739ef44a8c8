"""JSON and JSON Lines files."""

import re
from typing import Any

from connectors.files.grid import Grid
from connectors.files.json_records import parse_json, records_grids
from connectors.files.sheets import chosen_grids
from connectors.source import Source

# A CSV header may open with "[Tag]" or "{id}".
_OPENING = re.compile(r'\s*(?:\[\s*(?:[{\]]|\[\s*["\d]|$)|\{\s*(?:\}|"[^"\n]*(?:"\s*(?::|$)|$)|$))')
# One value ends its line, and the next opens the following line.
_BETWEEN = re.compile(r"(?<=[}\]])[ \t]*\n(?=\s*[{\[])")


def is_json(text: str) -> bool:
    return bool(_OPENING.match(text))


def read_json(text: str, where: str, source: Source) -> list[Grid]:
    grids = records_grids(_document(text, where), where, source.records)
    return grids if len(grids) == 1 else chosen_grids(grids, source, where)


def _document(text: str, where: str) -> Any:
    values, line = [], 1
    for piece in _BETWEEN.split(text):
        values.append(parse_json(piece, where, line))
        line += piece.count("\n") + 1
    if len(values) == 1:
        return values[0]
    # Arrays of records, one after another, are one list.
    are_pages = all(isinstance(each, list) and all(isinstance(x, dict) for x in each[:1]) for each in values)
    return [record for page in values for record in page] if are_pages else values
