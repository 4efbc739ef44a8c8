"""What a page of an API says around its records: where the next page is, and how many records there are."""

import re
from collections.abc import Iterator
from typing import Any

from connectors.files.json_layouts import Steps

_LINK = re.compile(r"(?:odata)?next(?:page|records)?(?:link|ur[li]|href)?")
_CURSORS = {
    "nextcursor": "cursor",
    "nextpagecursor": "cursor",
    "endcursor": "after",
    "nextoffset": "offset",
    "nextpage": "page",
    "next": "cursor",
    "cursor": "cursor",
    "after": "after",
}
_TOKEN = re.compile(r"nextpagetoken|nexttoken|continuation(?:token)?")
_TOTAL = re.compile(r"total(?:count|records|items|results|elements|size|rows|entries)?|odatacount")
_MORE = re.compile(r"has(?:more|next)(?:pages?|records|results)?|more(?:records|results)?")
_LAST = re.compile(r"(?:is)?last(?:page)?|done")
_PAGES = re.compile(r"totalpages|pagecount|lastpage|numpages|pages")
_URL = re.compile(r"https?://|\.{0,2}/|\?|[\w./-]+\?\S+=")


def plain(key: str) -> str:
    return re.sub(r"[\W_]", "", key).lower()


class Envelope:
    def __init__(self, document: Any, records: Steps) -> None:
        self.fields = dict(sorted(_fields(document, (), records), key=lambda field: len(field[0])))

    def at(self, dotted: str) -> str | None:
        return next((_filled(v) for path, v in self.fields.items() if ".".join(path) == dotted), None)

    def names(self, dotted: str) -> bool:
        return any(".".join(path) == dotted for path in self.fields)

    @property
    def link(self) -> str | None:
        for path, value in self.fields.items():
            steps = [plain(key) for key in path]
            name = steps[-2] if len(steps) > 1 and steps[-1] in ("href", "url", "link", "uri") else steps[-1]
            if _LINK.fullmatch(name) and is_link(_filled(value)):
                return str(value)
        return None

    @property
    def cursor(self) -> tuple[str, str] | None:
        """The field that holds the cursor, and the parameter that usually takes it back."""
        for path, value in self.fields.items():
            if _TOKEN.fullmatch(plain(path[-1])) and _filled(value):
                return ".".join(path), re.sub(r"^next_?(p)(?=age)", "p", path[-1], flags=re.I)
        for name, parameter in _CURSORS.items():
            for path, value in self.fields.items():
                if plain(path[-1]) == name and _filled(value):
                    return ".".join(path), parameter
        return None

    @property
    def total(self) -> int | None:
        return self.number(_TOTAL)

    @property
    def pages(self) -> int | None:
        return self.number(_PAGES)

    @property
    def more(self) -> bool | None:
        for path, value in self.fields.items():
            if isinstance(value, bool) and _MORE.fullmatch(plain(path[-1])):
                return value
            if isinstance(value, bool) and _LAST.fullmatch(plain(path[-1])):
                return not value
        return None

    @property
    def failed(self) -> bool:
        """Some servers report an error under the status 200."""
        return any(
            (plain(path[0]) in ("error", "errors") and value not in (None, False, "", "0", []))
            or (path in (("success",), ("ok",)) and value is False)
            or (path == ("status",) and str(value).lower() in ("error", "fail", "failed"))
            for path, value in self.fields.items()
        )

    def number(self, name: str | re.Pattern[str]) -> int | None:
        found = (str(value) for path, value in self.fields.items() if re.fullmatch(name, plain(path[-1])))
        return next((int(text) for text in found if re.fullmatch(r"[0-9]{1,18}", text)), None)


def is_link(text: str | None) -> bool:
    return bool(text and _URL.match(text))


def _filled(value: Any) -> str | None:
    return value if isinstance(value, str) and value else None


def _fields(node: Any, path: Steps, records: Steps) -> Iterator[tuple[Steps, Any]]:
    if path == records:
        return
    if isinstance(node, dict) and len(path) < 4:
        for key, value in node.items():
            yield from _fields(value, (*path, key), records)
    elif path:
        yield path, node
        for item in node if isinstance(node, list) and path != records[: len(path)] else ():
            if isinstance(item, dict) and isinstance(item.get("rel"), str):
                yield (*path, item["rel"]), item.get("href")
