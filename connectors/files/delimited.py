"""CSV, TSV and their kin."""

import io
import re

import polars as pl

from connectors.errors import InputError
from connectors.files.grid import ROW, WIDTH, Grid, check_size, cut_short, grid_frame
from connectors.files.quoting import requote
from connectors.files.separators import find_separator, usual_width
from connectors.notes import N_, Note
from connectors.source import Source

_DECLARED = re.compile(r'"?sep=(.)"?[\t;, ]*(?=\n|$)', re.IGNORECASE)
_SEPARATOR_NAMES = {"tab": "\t", "\\t": "\t"}
_UNCLOSED = N_(
    "Rows with a quotation mark that is never closed: {count} (the first is row {row}). "
    "The mark was read as ordinary text."
)


def read_delimited(text: str, where: str, source: Source) -> list[Grid]:
    notes: tuple[Note, ...] = ()
    declared = _DECLARED.match(text)
    if declared:
        text = text[declared.end() :]
    separator = _chosen_separator(source, where) or (declared[1] if declared else find_separator(text))
    if not separator.isascii():
        text, separator = text.replace(separator, "\x1f"), "\x1f"
    # The line in front keeps polars from taking the first letters for the mark of a compressed file.
    lines = pl.read_lines(b"\n%b\n" % text.encode()).to_series()[1:]
    requoted = requote(lines, separator, usual_width(text, separator))
    if requoted.unclosed:
        if requoted.unclosed[-1] == len(lines) - 1:
            raise cut_short(f"{where}, row {len(lines)}", "it ends inside a quoted cell")
        parameters = {"count": len(set(requoted.unclosed)), "row": requoted.unclosed[0] + 1}
        notes += (Note("unclosed_quote", "warning", _UNCLOSED, parameters),)
    frame = _split(requoted.records, separator, where)
    return [Grid(frame, separator=separator, open_ended=not text.endswith("\n"), notes=notes)]


def _chosen_separator(source: Source, where: str) -> str | None:
    if source.separator is None:
        return None
    separator = _SEPARATOR_NAMES.get(source.separator, source.separator)
    if len(separator) != 1 or separator in '"\r\n':
        raise InputError(
            where, f'"{separator}" cannot be a separator.', 'Set separator to one character, or to "tab".'
        )
    return separator


def _split(records: pl.Series, separator: str, where: str) -> pl.DataFrame:
    record = pl.col("record")
    widths = record.str.replace_all('"[^"]*"', "").str.count_matches(separator, literal=True) + 1
    numbered = records.to_frame("record").lazy().with_row_index(ROW, 1).filter(record != "")
    frame = numbered.with_columns(pl.col(ROW).cast(pl.Int64), widths.alias(WIDTH)).collect()
    if frame.is_empty():
        return pl.DataFrame()
    width: int = frame.select(pl.col(WIDTH).max()).item()
    check_size(frame.height, width, where)
    return grid_frame(_cells(frame["record"], separator, width), frame[ROW], frame[WIDTH])


def _cells(records: pl.Series, separator: str, width: int) -> pl.DataFrame:
    # A header as wide as the widest line, so that none is cut.
    buffer = io.BytesIO()
    buffer.write(separator.join(f'"{position}"' for position in range(width)).encode() + b"\n")
    records.to_frame().write_csv(buffer, include_header=False, quote_style="never")
    return pl.read_csv(buffer.getvalue(), separator=separator, infer_schema=False)
