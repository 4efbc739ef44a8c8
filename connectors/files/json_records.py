"""The records inside a JSON document, as a table."""

import json
import re
from collections.abc import Iterator
from typing import Any

import polars as pl

from connectors.errors import InputError
from connectors.files.grid import MAX_DEPTH, Grid, check_size, cut_short, headed_grid, too_large
from connectors.files.json_layouts import Steps, children, find_lists, is_envelope, listed
from connectors.notes import N_, Note

Record = dict[str, str | None]

# A parent's "id" says little until it is called "assets.id".
_VAGUE = re.compile(r"(?i)id|name|code|type|status|description")
_INNER = N_('Lists inside the records were not read: "{name}". Set records to read one of them instead.')


def parse_json(text: str | bytes, where: str, first_line: int = 1) -> Any:
    """Numbers stay text, so that the id 1.10 and one of twenty digits are kept as written."""
    try:
        return json.loads(text, parse_int=str, parse_float=str, parse_constant=lambda _: None, strict=False)
    except json.JSONDecodeError as error:
        place = f"{where}, line {first_line + error.lineno - 1}"
        raise cut_short(place, f"it is not valid JSON from character {error.colno} of this line") from error
    except UnicodeDecodeError as error:
        raise cut_short(where, "it is not valid JSON") from error
    except RecursionError as error:
        raise _too_deep(where) from error


def records_grid(document: Any, where: str, records_path: str | None = None) -> Grid:
    """The one list of records. The grid's frame is empty where the list is."""
    grids = records_grids(document, where, records_path)
    if len(grids) > 1:
        names = ", ".join(f'"{grid.sheet}"' for grid in grids[:20])
        raise InputError(where, "There are several lists of records.", f"Set records to one of {names}.")
    return grids[0]


def records_grids(document: Any, where: str, records_path: str | None = None) -> list[Grid]:
    """Lists that lie side by side are like the sheets of a workbook."""
    _check_depth(document, where)
    paths = find_lists(document) if records_path is None else [_given(document, records_path, where)]
    return [_grid(document, path, where, ".".join(path) if len(paths) > 1 else None) for path in paths]


def _too_deep(where: str) -> InputError:
    return too_large(where, f"{MAX_DEPTH} levels of nesting")


def _check_depth(document: Any, where: str) -> None:
    level = [document]
    for _ in range(MAX_DEPTH + 1):
        level = [node for node in level if isinstance(node, dict | list)]
        if not level:
            return
        level = [each for node in level for each in (node.values() if isinstance(node, dict) else node)]
    raise _too_deep(where)


def _given(document: Any, records_path: str, where: str) -> Steps:
    nodes, rest = [document], records_path.removeprefix("$").strip(".")
    path: list[str] = []
    while rest:
        inner = children(nodes)
        # A key may itself hold a dot.
        key = max((key for key in inner if f"{rest}.".startswith(f"{key}.")), key=len, default=None)
        if key is None and any(nodes):
            names = ", ".join(f'"{".".join([*path, key])}"' for key in list(inner)[:20])
            mend = f"Set records to one of {names}." if names else "Leave the setting out."
            raise InputError(where, f'There is nothing at records = "{records_path}".', mend)
        key = rest if key is None else key
        nodes, rest = inner.get(key, []), rest[len(key) + 1 :]
        path.append(key)
    return tuple(path)


def _grid(document: Any, path: Steps, where: str, sheet: str | None) -> Grid:
    unread: dict[str, None] = {}
    found = list(_records(document, path, "parent", [], unread))
    own = dict.fromkeys(name for record, _ in found for name in record)
    records = [_inherited(parents, own) | record if parents else record for record, parents in found]
    names = list(dict.fromkeys(name for record in records for name in record))
    check_size(len(records), len(names), where)
    cells = pl.DataFrame({name: _column([record.get(name) for record in records]) for name in names})
    notes = [Note("inner_lists", "info", _INNER, {"name": '", "'.join(list(unread)[:5])})] if unread else []
    return headed_grid(cells, where, sheet=sheet, notes=tuple(notes))


def _column(values: list[str | None]) -> pl.Series:
    try:
        return pl.Series(values, dtype=pl.String)
    except UnicodeEncodeError:  # A text cut in the middle of an emoji leaves half a surrogate pair.
        return pl.Series([value and value.encode(errors="replace").decode() for value in values])


def _records(
    node: Any, path: Steps, name: str, parents: list[tuple[str, Record]], unread: dict[str, None]
) -> Iterator[tuple[Record, list[tuple[str, Record]]]]:
    """Each record, with the fields of the objects around it."""
    if not path:
        items = listed(node)
        for item in [node] if items is None else items:
            if isinstance(item, dict):
                yield dict(_fields(item, "", unread)), parents
        return
    for item in node if isinstance(node, list) else [node]:
        if isinstance(item, dict) and path[0] in item:
            beside = {
                key: value
                for key, value in item.items()
                if key != path[0] and (item is not node or not is_envelope(key))
            }
            fields = dict(_fields(beside, "", {}))
            around = [*parents, (name, fields)] if fields else parents
            yield from _records(item[path[0]], path[1:], path[0], around, unread)


def _inherited(parents: list[tuple[str, Record]], own: dict[str, None]) -> Record:
    fields: Record = {}
    for parent, record in parents:
        for key, value in record.items():
            fields[f"{parent}.{key}" if key in own or key in fields or _VAGUE.fullmatch(key) else key] = value
    return fields


def _fields(item: dict[str, Any], prefix: str, unread: dict[str, None]) -> Iterator[tuple[str, str | None]]:
    for key, value in item.items():
        if isinstance(value, dict):
            yield from _fields(value, f"{prefix}{key}.", unread)
        elif not isinstance(value, list):
            yield f"{prefix}{key}", _text(value)
        elif any(isinstance(each, dict | list) for each in value):
            unread[f"{prefix}{key}"] = None
        elif value:
            yield f"{prefix}{key}", ", ".join(filter(None, map(_text, value)))


def _text(value: Any) -> str | None:
    if value is None or isinstance(value, str):
        return value
    return str(value).lower() if isinstance(value, bool) else str(value)
