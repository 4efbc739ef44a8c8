"""Checking the records read from an API against what its server says of them."""

import hashlib
import json
import re
from dataclasses import dataclass, field
from typing import Any

from connectors.errors import InputError, TransientError
from connectors.notes import N_, Note
from connectors.remote.client import Page
from connectors.remote.envelope import Envelope, plain
from connectors.source import Source

PAGING_MEND = "Set paging, and page_parameter or next_field, as the API's manual describes."

_PAGE_SIZE = re.compile(r"(?:sysparm)?limit|perpage|(?:oslc)?pagesize|maxresults|top")
_USUAL_PAGE_SIZES = (10, 20, 25, 30, 50, 100, 200, 250, 500, 1000, 2000, 5000, 10_000)
_ONE_PAGE = N_(
    "{source} gave one page and no way to the next, so records may be missing. Records read: {count}. "
    'Check paging and next_field, or set paging = "none" if these are all.'
)


@dataclass
class Tally:
    """A hash of each page read, and how many records and pages the server says there are."""

    pages: set[bytes] = field(default_factory=set)
    records: int = 0
    total: int | None = None
    page_count: int | None = None
    # A field called "count" is as often the page's own as the whole, so it can only show a lack.
    at_least: int = 0

    @property
    def is_complete(self) -> bool:
        if self.total is not None:
            return self.records >= self.total
        return self.page_count is not None and len(self.pages) >= self.page_count

    def add(self, items: list[Any]) -> bool:
        """Whether the page brought records that no other did."""
        content = hashlib.sha256(json.dumps(items).encode()).digest()
        if not items or content in self.pages:
            return False
        self.pages.add(content)
        self.records += len(items)
        return True

    def expect(self, page: Page, envelope: Envelope, counting: bool, where: str) -> None:
        header = page.headers.get("x-total-count", "")
        total = int(header) if header.isdecimal() else envelope.total
        # A record added or removed shifts the later pages, so that another is read twice or not at all.
        if counting and total and self.total and total != self.total:
            raise TransientError(f"{where}: the records changed while they were being read.")
        self.total = total or self.total
        self.at_least = envelope.number("count") or self.at_least
        self.page_count = envelope.pages or self.page_count

    def check_whole(self, where: str) -> None:
        if self.records < (total := self.total or self.at_least):
            what = f"the server has {total:,} records, but gave {self.records:,}."
            raise InputError(where, what, PAGING_MEND)
        if self.records and self.page_count and not self.is_complete:
            what = f"the server has {self.page_count:,} pages, but gave {len(self.pages):,}."
            raise InputError(where, what, PAGING_MEND)

    def doubts(self, page: Page, envelope: Envelope, source: Source, where: str) -> list[Note]:
        """Of a lone page that looks full, or that lacks the field which the settings name."""
        ends = envelope.more is False or any(plain(path[-1]).startswith("next") for path in envelope.fields)
        if self.is_complete or ends or not self.records:
            return []
        asked = [size for name, size in page.url.params.items() if _PAGE_SIZE.fullmatch(plain(name))]
        full = self.records in (*_USUAL_PAGE_SIZES, envelope.number(_PAGE_SIZE)) or str(self.records) in asked
        if full or (source.next_field and not envelope.names(source.next_field)):
            return [Note("one_page", "warning", _ONE_PAGE, {"source": where, "count": self.records}, where)]
        return []
