"""Files of text: decoded once, then read as what they hold, whatever they are called."""

import email
import re
from dataclasses import replace

from connectors.files.delimited import read_delimited
from connectors.files.encodings import decode
from connectors.files.excel_xml import is_excel_xml, read_excel_xml
from connectors.files.grid import Grid, cut_short
from connectors.files.html_tables import is_markup, read_html
from connectors.files.json_text import is_json, read_json
from connectors.files.ruled_lists import is_ruled_list, read_ruled_list
from connectors.source import Source

_READERS = (
    (is_json, read_json),
    (is_excel_xml, read_excel_xml),
    (is_markup, read_html),
    (is_ruled_list, read_ruled_list),
)
# Text copied from a README or a chat, with its code fence.
_FENCED = re.compile(r"(?s)```\w*(\n.*\n)```\s*")
_DECLARED = re.compile(rb"(?i)<(?:meta|\?xml)[^>]*(?:charset|encoding)=[\"']?((?:windows-|cp|koi8-)\w+)")


def read_text(data: bytes, where: str, source: Source) -> list[Grid]:
    if data[:13].lower() == b"mime-version:":
        data = _page_in_archive(data)
    text, notes = decode(data, where, source.encoding)
    if notes and (declared := _DECLARED.search(data[:2048])):
        text, notes = decode(data, where, declared[1].decode())
    text = _plain_lines(text, where)
    if fenced := _FENCED.fullmatch(text):
        text = fenced[1]
    read = next((read for fits, read in _READERS if fits(text)), read_delimited)
    return [replace(grid, notes=(*notes, *grid.notes)) for grid in read(text, where, source)]


def _page_in_archive(data: bytes) -> bytes:
    """SAP's "spreadsheet" is MHTML: pages packed as an e-mail is."""
    parts = (part for part in email.message_from_bytes(data).walk() if part.get_content_type() == "text/html")
    pages = (part.get_payload(decode=True) for part in parts)
    return b"<html>" + b"".join(page for page in pages if isinstance(page, bytes))


def _plain_lines(text: str, where: str) -> str:
    if text.endswith("\0" * 16):
        raise cut_short(where, "it ends in zero bytes")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    # Files joined end to end keep their byte-order marks, and DOS ends a file with Ctrl-Z.
    return text.replace("\ufeff", "").replace("\0", "").removesuffix("\x1a")
