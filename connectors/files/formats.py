"""The file formats. A new one is a module with a reader, and a line in FORMATS."""

from collections.abc import Callable
from dataclasses import dataclass

from connectors.errors import InputError
from connectors.files.archives import read_archive
from connectors.files.grid import Grid
from connectors.files.parquet import read_parquet
from connectors.files.text import read_text
from connectors.files.xls import read_xls
from connectors.source import Source


@dataclass(frozen=True)
class Format:
    """`extensions` pick files out of a folder; `signature`, the first bytes, picks the reader."""

    extensions: tuple[str, ...]
    signature: bytes
    read: Callable[[bytes, str, Source], list[Grid]]


FORMATS = (
    Format((".xlsx", ".xlsm", ".ods"), b"PK\x03\x04", read_archive),
    Format((".xls",), b"\xd0\xcf\x11\xe0", read_xls),
    # Excel 2 to 4, which dBase-era programs still write.
    *(
        Format((), start, read_xls)
        for start in (b"\x09\x00\x04\x00", b"\x09\x02\x06\x00", b"\x09\x04\x06\x00")
    ),
    Format((".parquet",), b"PAR1\x15", read_parquet),
    Format((".csv", ".tsv", ".tab", ".txt", ".json", ".jsonl", ".ndjson", ".mhtml"), b"", read_text),
)
EXTENSIONS = tuple(extension for each in FORMATS for extension in each.extensions)

_UNREAD = {
    b"%PDF-": "a PDF",
    b"\x1f\x8b": "a gzip archive",
    b"SQLite format 3": "a SQLite database",
}


def format_of(data: bytes, where: str) -> Format:
    """By content, since exports are often misnamed."""
    fitting = (each for each in FORMATS if data.startswith(each.signature))
    best = max(fitting, key=lambda each: len(each.signature))
    for signature, name in _UNREAD.items():
        if not best.signature and data.startswith(signature):
            raise InputError(
                where, f"The file is binary: it is {name}.", "Save it as a plain xlsx or CSV file."
            )
    return best
