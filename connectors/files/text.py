"""Files of text: decoded once, then read as what they hold, whatever they are called."""

from dataclasses import replace

from connectors.files.delimited import read_delimited
from connectors.files.encodings import decode
from connectors.files.grid import Grid, cut_short
from connectors.files.json_text import is_json, read_json
from connectors.source import Source

_READERS = ((is_json, read_json),)


def read_text(data: bytes, where: str, source: Source) -> list[Grid]:
    text, notes = decode(data, where, source.encoding)
    text = _plain_lines(text, where)
    read = next((read for fits, read in _READERS if fits(text)), read_delimited)
    return [replace(grid, notes=(*notes, *grid.notes)) for grid in read(text, where, source)]


def _plain_lines(text: str, where: str) -> str:
    if text.endswith("\0" * 16):
        raise cut_short(where, "it ends in zero bytes")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    # Files joined end to end keep their byte-order marks, and DOS ends a file with Ctrl-Z.
    return text.replace("\ufeff", "").replace("\0", "").removesuffix("\x1a")
