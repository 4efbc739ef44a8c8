"""Every page of a JSON API as one table, or an error: never a part that passes for the whole."""

import hashlib
import json
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import count
from typing import Any

import polars as pl

from connectors.errors import InputError, TransientError
from connectors.files.grid import Grid, check_size, headed_grid
from connectors.files.json_layouts import Steps, find_lists, listed
from connectors.files.json_records import records_grid
from connectors.files.read import table_of
from connectors.raw import RawTable
from connectors.remote.address import HIDDEN, Address
from connectors.remote.client import Page, Refused, Server, connect
from connectors.remote.envelope import Envelope
from connectors.remote.paging import choose_pager
from connectors.source import Source

MAX_PAGES = 100_000
# A shorter credential may be an ordinary word of the records.
_DISTINCTIVE_LENGTH = 12
_MEND = "Set paging, and page_parameter or next_field, as the API's manual describes."


@dataclass
class _Tally:
    """A hash of each page read, and how many records and pages the server says there are."""

    pages: set[bytes] = field(default_factory=set)
    records: int = 0
    total: int | None = None
    page_count: int | None = None
    at_least: int = 0

    @property
    def is_complete(self) -> bool:
        if self.total is not None:
            return self.records >= self.total
        return self.page_count is not None and len(self.pages) >= self.page_count

    @property
    def is_short(self) -> bool:
        announced = (self.total, self.page_count) != (None, None)
        return self.records > 0 and (not self.is_complete if announced else self.records < self.at_least)


def read_api(address: Address, source: Source) -> RawTable:
    where = address.label
    frames, notes, height = [], {}, 0
    with connect(address, source) as server:
        for grid in _grids(server, source, where):
            frames.append(grid.frame.select(pl.nth(n).alias(name) for n, name in enumerate(grid.names or ())))
            notes |= {note.message: note for note in grid.notes}
            check_size(height := height + grid.frame.height, grid.frame.width, where)
    cells = pl.concat(frames, how="diagonal", rechunk=True) if frames else pl.DataFrame()
    if echoes := sorted((s for s in address.credentials if len(s) >= _DISTINCTIVE_LENGTH), key=len):
        cells = cells.select(pl.all().str.replace_many(echoes[::-1], [HIDDEN]))
    return table_of(headed_grid(cells, where, notes=tuple(notes.values())), where, source)


def _grids(server: Server, source: Source, label: str) -> Iterator[Grid]:
    page = server.get(server.start, label)
    path = _records_path(page.document, source, label)
    pager = choose_pager(source, server.start, page, Envelope(page.document, path), label)
    tally, asked, where = _Tally(), {str(page.url)}, label
    for number in count(1):
        path = path if tally.records else _records_path(page.document, source, where)
        envelope, items = Envelope(page.document, path), _items(page.document, path)
        if not items and envelope.failed:
            raise TransientError(f"{where}: the server reports an error in place of records.")
        _note_totals(tally, page, envelope, pager.counts, where)
        content = hashlib.sha256(json.dumps(items).encode()).digest()
        if items and content not in tally.pages:
            tally.pages.add(content)
            tally.records += len(items)
            grid = records_grid(page.document, where, ".".join(path))
            yield from [grid] if grid.frame.height else []
        # Whether pages count from 0 or from 1 is learnt by asking for page 1.
        elif not (number == 2 and pager.style == "page" and pager.first is None and items):
            if items and not (tally.is_complete or (pager.counts and len(tally.pages) > 1)):
                raise InputError(where, "the server gave the same records again.", _MEND)
            if items or pager.counts:
                break
        link = pager.after(page, envelope, number, tally.records)
        url = None if link is None else server.follow(page.url, link, where)
        if url is None or (str(url) in asked and not items):
            if envelope.more and pager.style != "none":
                raise InputError(where, "the server has more records, but no next page was found.", _MEND)
            break
        if number == MAX_PAGES:
            raise InputError(label, f"there are over {MAX_PAGES:,} pages.", "Ask for larger pages in url.")
        asked.add(str(url))
        where = f"{label}, page {number + 1}"
        try:
            page = server.get(url, where)
        except Refused as error:
            if pager.counts and (tally.is_complete or (error.status in (404, 416) and not envelope.more)):
                break
            raise
    if tally.is_short and pager.style != "none":
        total = tally.total or tally.at_least
        announced = f"{total:,} records" if total > tally.records else f"{tally.page_count} pages"
        raise InputError(label, f"the server has {announced}, but gave {tally.records:,} records.", _MEND)


def _note_totals(tally: _Tally, page: Page, envelope: Envelope, counting: bool, where: str) -> None:
    header = page.headers.get("x-total-count", "")
    total = int(header) if header.isdecimal() else envelope.total
    # A record added or removed shifts the later pages, so that another is read twice or not at all.
    if counting and total and tally.total and total != tally.total:
        raise TransientError(f"{where}: the records changed while they were being read.")
    if total or not tally.records:
        tally.total = total
    # "count" is as often the page's own as the whole, so it can only show that records are missing.
    tally.at_least = envelope.number("count") or 0
    tally.page_count = envelope.pages or tally.page_count


def _records_path(document: Any, source: Source, where: str) -> Steps:
    if source.records is not None:
        dotted = source.records.removeprefix("$").strip(".")
        if isinstance(document, dict) and dotted in document:
            return (dotted,)
        path = tuple(filter(None, dotted.split(".")))
        if not _items(document, path) and any(_items(document, other) for other in find_lists(document)):
            records_grid(document, where, source.records)  # Names the paths that there are.
        return path
    paths = find_lists(document)
    if len(paths) > 1:
        records_grid(document, where)  # Names the lists to choose from.
    if paths[0] == () and listed(document) is None:
        mend = "Check url and the token, or set records to the list's path."
        raise InputError(where, "the answer has no list of records.", mend)
    return paths[0]


def _items(document: Any, path: Steps) -> list[Any]:
    """The outermost list on the way to the records, which is what a server counts."""
    for key in path:
        if not isinstance(document, dict):
            break
        document = document.get(key)
    return listed(document) or []
