"""Where a JSON document keeps its records."""

import re
from collections import defaultdict
from typing import Any

from connectors.files.shapes import shape

Steps = tuple[str, ...]

_SAMPLE = 200
# What an API or an exporter says about the answer, not about the records.
_ENVELOPE = re.compile(
    r"(?i)[@_$](?!embedded).*|(?:links?|errors?|warnings?|messages?|included|meta(?:data)?|schema|columns|fields"
    r"|status|success|ok|code|type|kind|object|version|size|limit|offset|start|end|from|to|since|until|date"
    r"|time|timestamp|href|self|url|first|last|title|description)"
    r"|(?:total|count|next|prev|pag|per_?page|cursor|has_?more|generated|export|created|updated|re(?:quest|sponse)).*"
)
_HISTORY = re.compile(
    r"(?i)(?:events|failures|faults|breakdowns|outages|incidents|repairs|maintenance|orders|notifications"
    r"|readings|measurements|records|history|події|відмови|ремонти|записи|события|отказы|ремонты)$"
)


def is_envelope(key: str) -> bool:
    return bool(_ENVELOPE.fullmatch(key))


def listed(node: Any) -> list[Any] | None:
    """The node as a list, if it is one or holds a table in one of the layouts that data frames write."""
    if isinstance(node, list):
        is_rows = bool(node) and all(isinstance(row, list) for row in node)
        return _named(node[0], node[1:]) if is_rows else node
    if not isinstance(node, dict) or not node:
        return None
    names, rows = node.get("columns"), node.get("data", node.get("rows"))
    if isinstance(names, list) and isinstance(rows, list) and all(isinstance(row, list) for row in rows):
        return _named([name.get("name") if isinstance(name, dict) else name for name in names], rows)
    values = list(node.values())
    if all(isinstance(each, list) and each and _is_flat(each) for each in values):
        return _named(list(node), list(zip(*values, strict=True))) if len({*map(len, values)}) == 1 else None
    if len(values) < 2 or not all(isinstance(each, dict) and _is_flat(each.values()) for each in values):
        return None
    if all(key.isdigit() for key in values[0]):
        keys = dict.fromkeys(key for column in values for key in column)
        return [{name: column.get(key) for name, column in node.items()} for key in keys]
    return [{"key": key} | record for key, record in node.items()]


def children(nodes: list[Any]) -> dict[str, list[Any]]:
    """By key, the lists and objects that lie directly in these objects or lists of objects."""
    inner = defaultdict(list)
    for node in nodes:
        for item in node if isinstance(node, list) else [node]:
            for key, value in item.items() if isinstance(item, dict) else ():
                if isinstance(value, dict | list):
                    inner[key].append(value)
    return inner


def find_lists(document: Any) -> list[Steps]:
    """The path to each list of records. With none, the document is itself one record."""
    return _lists([document], ()) or _empty_lists([document], ())[:1] or [()]


def _lists(nodes: list[Any], path: Steps) -> list[Steps]:
    # Under a record, an object of objects or of lists is one of its fields, not a table.
    tables = (listed(node) or [] for node in nodes if len(nodes) == 1 or isinstance(node, list))
    records = [item for table in tables for item in table if isinstance(item, dict)]
    inner = children([records] if records else nodes)
    below = [
        found for key in inner if not is_envelope(key) for found in _lists_under(inner[key], (*path, key))
    ]
    if not records:
        return below
    # Orders with a list of parts are the records; assets with a list of events are not.
    dated = _is_dated(records)
    histories = [
        steps
        for steps in below
        if (not dated or (_HISTORY.search(steps[-1]) and not _HISTORY.search(path[-1] if path else "")))
        and _is_dated(_reach(nodes, steps[len(path) :]))
        and not (dated and _is_order(records))
    ]
    return histories or [path]


def _lists_under(nodes: list[Any], path: Steps) -> list[Steps]:
    return _lists(nodes, path) if any(nodes) else []


def _empty_lists(nodes: list[Any], path: Steps) -> list[Steps]:
    if [] in nodes:
        return [path]
    inner = children(nodes)
    return [
        found for key in inner if not is_envelope(key) for found in _empty_lists(inner[key], (*path, key))
    ]


def _reach(nodes: list[Any], path: Steps) -> list[Any]:
    for key in path:
        nodes = children(nodes).get(key, [])
    return [item for node in nodes for item in listed(node) or [] if isinstance(item, dict)]


def _is_dated(records: list[Any]) -> bool:
    return any(
        re.search(r"(?i)date|time$|_at$|дата", key)
        or (isinstance(value, str) and shape(value[:40]) == "date")
        or (isinstance(value, dict) and _is_dated([value]))
        for record in records[:_SAMPLE]
        for key, value in record.items()
    )


def _is_order(records: list[Any]) -> bool:
    """A work order's "history" is its changes of status."""
    return any(
        re.match(r"(?i)wo(?:num|_|$)|work_?(?:order|type)|order|event|fail", key) for key in _own(records[0])
    )


def _own(record: dict[str, Any]) -> list[str]:
    return [key for key, value in record.items() if not isinstance(value, list)]


def _is_flat(values: Any) -> bool:
    return not any(isinstance(each, dict | list) for each in values)


def _named(names: list[Any], rows: list[Any]) -> list[Any]:
    return [dict(zip(map(str, names), row, strict=False)) for row in rows]
