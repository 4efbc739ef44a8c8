"""Every page of a JSON API as one table, or an error: never a part that passes for the whole."""

from collections.abc import Iterator
from itertools import count
from typing import Any

import polars as pl

from connectors.errors import InputError, TransientError
from connectors.files.grid import Grid, check_size, headed_grid
from connectors.files.json_layouts import Steps, find_lists, is_envelope, listed
from connectors.files.json_records import records_grid
from connectors.files.read import table_of
from connectors.notes import Note
from connectors.raw import RawTable
from connectors.remote.address import HIDDEN, Address
from connectors.remote.client import Refused, Server, connect
from connectors.remote.envelope import Envelope
from connectors.remote.paging import choose_pager
from connectors.remote.tally import PAGING_MEND, Tally
from connectors.source import Source

MAX_PAGES = 100_000
# A shorter credential may be an ordinary word of the records.
_DISTINCTIVE_LENGTH = 12


def read_api(address: Address, source: Source) -> RawTable:
    where = address.label
    frames, height = [], 0
    notes: dict[str, Note] = {}
    with connect(address, source) as server:
        for grid in _grids(server, source, where):
            notes |= {note.message: note for note in grid.notes}
            check_size(height := height + grid.frame.height, grid.frame.width, where)
            if grid.frame.height:
                frames.append(grid.frame.select(pl.nth(n).alias(x) for n, x in enumerate(grid.names or ())))
    cells = pl.concat(frames, how="diagonal", rechunk=True) if frames else pl.DataFrame()
    if echoes := sorted((s for s in address.credentials if len(s) >= _DISTINCTIVE_LENGTH), key=len):
        cells = cells.select(pl.all().str.replace_many(echoes[::-1], [HIDDEN]))
    return table_of(headed_grid(cells, where, notes=tuple(notes.values())), where, source)


def _grids(server: Server, source: Source, label: str) -> Iterator[Grid]:
    page = server.get(server.start, label)
    path = _records_path(page.document, source, label)
    pager = choose_pager(source, server.start, page, Envelope(page.document, path), label)
    tally, asked, where = Tally(), {str(page.url)}, label
    for number in count(1):
        path = path if tally.records else _records_path(page.document, source, where)
        envelope, items = Envelope(page.document, path), _items(page.document, path)
        tally.expect(page, envelope, pager.counts, where)
        if not items:
            _check_empty(page.document, path, envelope, tally, where)
        if tally.add(items):
            yield records_grid(page.document, where, ".".join(path))
        elif items and number == 2 and pager.style == "page" and pager.first is None:
            pass  # Page 1 was the first page, so the server counts from 1.
        elif items and not (tally.is_complete or (pager.counts and len(tally.pages) > 1)):
            raise InputError(where, "the server gave the same records again.", PAGING_MEND)
        elif items or pager.counts:
            break
        link = pager.after(page, envelope, number, tally.records)
        url = None if link is None else server.follow(page.url, link, where)
        if url is None or (str(url) in asked and not items):
            if envelope.more and pager.style != "none":
                raise InputError(where, "the server has more records, but shows no next page.", PAGING_MEND)
            if number == 1 and pager.style != "none":
                yield Grid(pl.DataFrame(), notes=tuple(tally.doubts(page, envelope, source, label)))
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
    if pager.style != "none":
        tally.check_whole(label)


def _check_empty(document: Any, path: Steps, envelope: Envelope, tally: Tally, where: str) -> None:
    """An empty list may be left out, but an answer of another kind is not the last page."""
    if envelope.failed:
        raise TransientError(f"{where}: the server reports an error in place of records.")
    if tally.is_complete or not isinstance(document, dict) or ".".join(path) in document:
        return
    foreign = any(key.lower().startswith(("message", "error")) or not is_envelope(key) for key in document)
    if foreign and not (path and path[0] in document):
        raise _no_records(where)


def _no_records(where: str) -> InputError:
    mend = "Check url and the token, or set records to the list's path."
    return InputError(where, "the answer has no list of records.", mend)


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
        raise _no_records(where)
    return paths[0]


def _items(document: Any, path: Steps) -> list[Any]:
    """The outermost list on the way to the records, which is what a server counts."""
    for key in path:
        if not isinstance(document, dict):
            break
        document = document.get(key)
    return listed(document) or []
