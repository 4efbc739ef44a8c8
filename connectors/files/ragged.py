"""Lines of a text file with more or fewer cells than the others."""

import math
from collections import Counter

import polars as pl

from connectors.errors import InputError
from connectors.files.grid import ROW, WIDTH, Grid, Row, cell_names, cell_rows
from connectors.files.shapes import Shape, shape
from connectors.notes import N_, Note

_SAMPLE = 300
# A mended row must fit its columns this much better than any other reading.
_MARGIN = math.log(2)
_REJOINED = N_(
    "Rows with more cells than the header: {count}. A separator inside a cell seems to be the cause, "
    'so the pieces were joined, as in row {row}: "{example}".'
)
_LONG = N_(
    "Rows with more cells than the header: {count} (the first is row {row}). They were read from the left, "
    "with the rest in an unnamed column. Check that their values are in the right columns."
)
_SHORT = N_(
    "Rows with fewer cells than the header: {count} (the first is row {row}). "
    "The missing cells were taken to be the last ones, and empty."
)


def mend_ragged(body: pl.DataFrame, grid: Grid, named: int, where: str) -> tuple[pl.DataFrame, list[Note]]:
    """`named` is the number of columns up to the last that has a name."""
    if grid.separator is None or body.is_empty():
        return body, []
    notes = []
    short = body.filter(pl.col(WIDTH) < named)[ROW]
    if len(short):
        if grid.open_ended and body.height > 1 and short[0] == grid.frame[ROW][-1]:
            raise InputError(
                f"{where}, row {short[0]}",
                "The file is truncated: its last row stops short.",
                "Export or copy it again. If the row is whole, end it with a line break.",
            )
        notes.append(Note("short_rows", "warning", _SHORT, {"count": len(short), "row": short[0]}))
    header_width = grid.frame.filter(pl.col(ROW) < body[ROW][0])[WIDTH][-1]
    # Some exports end every record, but not the header, with a separator.
    spare = cell_names(body)[max(named, header_width) :]
    if not spare:
        return body, notes
    width = max(named, header_width)
    spills = pl.any_horizontal(pl.col(spare).is_not_null())
    if not body.select(spills.mean() > 0.5).item():
        width = max(width, body.select(pl.col(WIDTH).mode().min()).item())
    long = body.filter(pl.col(WIDTH) > width)
    mended, examples = _rejoin(long, body.filter(pl.col(WIDTH) == width), width, grid.separator)
    if examples:
        body = pl.concat([body.filter(~pl.col(ROW).is_in(mended[ROW].to_list())), mended]).sort(ROW)
        parameters: dict[str, str | int] = {
            "count": mended.height,
            "row": mended[ROW][0],
            "example": examples[0],
        }
        notes.append(Note("rejoined_rows", "warning", _REJOINED, parameters))
    if len(left := body.filter(spills)[ROW]):
        notes.append(Note("long_rows", "warning", _LONG, {"count": len(left), "row": left[0]}))
    return body, notes


def _rejoin(
    long: pl.DataFrame, whole: pl.DataFrame, width: int, separator: str
) -> tuple[pl.DataFrame, list[str]]:
    sample = cell_rows(whole.gather_every(whole.height // _SAMPLE + 1))
    profiles = [Counter(map(shape, column)) for column in zip(*sample, strict=True)][:width]
    rows, examples = [], []
    for *cells, number, own_width in long.iter_rows() if profiles else ():
        if best := _best_join(tuple(cells[:own_width]), profiles, separator):
            row, place = best
            rows.append((*row, *[None] * (len(cells) - width), number, width))
            examples.append((row[place] or "")[:80])
    return pl.DataFrame(rows, schema=long.schema, orient="row"), examples


def _best_join(row: Row, profiles: list[Counter[Shape]], separator: str) -> tuple[Row, int] | None:
    def fit(cells: Row) -> float:
        return sum(
            math.log(profile[shape(cell)] + 0.1) for cell, profile in zip(cells, profiles, strict=False)
        )

    span = len(row) - len(profiles) + 1
    joins = []
    for place in range(len(profiles)):
        pieces = [piece for piece in row[place : place + span] if piece]
        glue = separator if all(shape(piece) == "number" for piece in pieces) else f"{separator} "
        joins.append(((*row[:place], glue.join(pieces) or None, *row[place + span :]), place))
    best = max(joins, key=lambda join: fit(join[0]))
    if fit(best[0]) > fit(row) + _MARGIN:
        return best
    # Nothing is shifted if the surplus belongs to a last column of free text.
    last, is_prose = joins[-1], profiles[-1].most_common(1)[0][0] == "text"
    return last if is_prose and any(row[len(profiles) :]) and fit(last[0]) >= fit(best[0]) else None
