"""Finding the next page, in the way that the settings name or that the first page shows."""

import re
from dataclasses import dataclass

import httpx

from connectors.errors import InputError
from connectors.remote.client import Page
from connectors.remote.envelope import Envelope, is_link, plain
from connectors.source import Paging, Source

_PARAMETERS: dict[Paging, re.Pattern[str]] = {
    "page": re.compile(r"page(?:no|num|number|index)?"),
    "offset": re.compile(r"(?:sysparm)?offset|skip|startat|startindex"),
}
_CURRENT_PAGE = re.compile(r"(?:current)?page(?:no|num|number|index)?")


@dataclass(frozen=True, repr=False)
class Pager:
    """`first` is the number or offset of the first page, where known; `field` holds the link or cursor."""

    style: Paging
    start: httpx.URL
    parameter: str = ""
    field: str | None = None
    first: int | None = None

    @property
    def counts(self) -> bool:
        return self.style in ("page", "offset")

    def after(self, page: Page, envelope: Envelope, pages: int, records: int) -> str | None:
        """The link to follow once so many pages and records are read."""
        if self.style == "link":
            return envelope.at(self.field) if self.field else page.link or envelope.link
        if self.style == "none" or envelope.more is False:
            return None
        if self.style == "cursor":
            value: str | int | None = envelope.at(self.field or "")
        else:
            value = (self.first or 0) + (pages if self.style == "page" else records)
        return None if value is None else str(self.start.copy_set_param(self.parameter, value))


def choose_pager(source: Source, start: httpx.URL, page: Page, envelope: Envelope, where: str) -> Pager:
    field = source.next_field
    if field and not envelope.names(field) and (page.link or envelope.link or envelope.cursor):
        what = f'the answer has nothing at next_field = "{field}".'
        raise InputError(where, what, "Give its path with dots, or leave the setting out.")
    style = source.paging or _shown_style(source, start, page, envelope)
    if style == "cursor":
        found, parameter = envelope.cursor or (None, "cursor")
        if not (field or found or any(re.search("(?i)cursor|next|token", p[-1]) for p in envelope.fields)):
            raise InputError(where, "no cursor was found in the answer.", "Name its field in next_field.")
        return Pager(style, start, source.page_parameter or parameter, field or found)
    if style not in _PARAMETERS:
        return Pager(style, start, field=field)
    in_body = (path[-1] for path in envelope.fields if _PARAMETERS[style].fullmatch(plain(path[-1])))
    parameter = source.page_parameter or _in_url(style, start) or next(in_body, style)
    given = start.params.get(parameter, "")
    shown = envelope.number(_CURRENT_PAGE if style == "page" else _PARAMETERS[style])
    return Pager(style, start, parameter, first=int(given) if given.isdecimal() else shown)


def _shown_style(source: Source, start: httpx.URL, page: Page, envelope: Envelope) -> Paging:
    if source.next_field:
        return "link" if is_link(envelope.at(source.next_field)) else "cursor"
    if page.link or envelope.link:
        return "link"
    if envelope.cursor:
        return "cursor"
    for style, name in _PARAMETERS.items():
        if _in_url(style, start) or name.fullmatch(plain(source.page_parameter or "")):
            return style
    if envelope.number(_CURRENT_PAGE) is not None:
        return "page"
    # A link that is absent ends the reading at once.
    return "offset" if envelope.number(_PARAMETERS["offset"]) is not None else "link"


def _in_url(style: Paging, url: httpx.URL) -> str | None:
    return next((name for name in url.params if _PARAMETERS[style].fullmatch(plain(name))), None)
