"""Where a table's header is, and what its columns are called."""

import re
from dataclasses import dataclass
from statistics import median

from connectors.errors import InputError
from connectors.files.grid import ROW, Grid, Merge, Row, cell_rows, row_text
from connectors.files.shapes import is_value, shape

_SAMPLE = 150
_DEEPEST = 50
_NO_LABEL = ("-", "–", "—")
_UNIT = re.compile(
    r"[(\[].*[)\]]|(?:h|hrs?|hours|min|days|km|usd|eur|uah|[$€£₴]|год|хв|грн|км|шт|ч|мин|руб)\.?"
)


@dataclass(frozen=True)
class Header:
    """`rows` are the grid's first rows, down to the last that is not a record; `titles` come first."""

    names: list[str | None]
    rows: list[Row]
    titles: list[Row]


def find_header(grid: Grid, header_row: int | None, where: str) -> Header:
    depth = _SAMPLE + min(max(header_row or 0, 0), grid.frame.height)
    rows, numbers = cell_rows(grid.frame.head(depth)), grid.frame[ROW].head(depth).to_list()
    valued = _valued_columns(rows)
    if header_row is None:
        first = last = _likeliest(rows, valued)
        _refuse_record(rows[first:], f"{where}, row {numbers[first]}")
        while (
            first and numbers[first - 1] == numbers[first] - 1 and _is_upper_tier(rows[first - 1 : last + 1])
        ):
            first -= 1
    elif header_row in numbers:
        first = last = numbers.index(header_row)
    else:
        raise InputError(where, f"Row {header_row} is empty.", "Set header_row to the row of column names.")
    while last + 2 < len(rows) and _is_lower_tier(rows[first : last + 2], valued):
        last += 1
    tiers = zip(rows[first : last + 1], numbers[first : last + 1], strict=True)
    merged = [_unmerge(row, number, grid.merges) for row, number in tiers]
    if last + 1 < len(rows) and _is_numbering(rows[last + 1], rows[last + 2 :]):
        last += 1
    return Header(_names(merged), rows[: last + 1], rows[:first])


def _filled(row: Row) -> int:
    return sum(cell is not None for cell in row)


def _valued_columns(rows: list[Row]) -> set[int]:
    """The columns of dates and numbers."""
    columns = ([cell for cell in column if cell] for column in zip(*rows[len(rows) // 3 :], strict=True))
    return {
        place for place, cells in enumerate(columns) if cells and 2 * sum(map(is_value, cells)) >= len(cells)
    }


def _label_count(row: Row) -> int:
    """Lines such as "Shop: | 3" above a table do not name columns."""
    labels = [cell for cell in row if cell and not is_value(cell)]
    keys = sum(cell.endswith(":") for cell in labels)
    return (
        len(labels)
        if keys == _filled(row)
        else min(len(labels), 1)
        if keys * 2 >= len(labels)
        else len(labels)
    )


def _likeliest(rows: list[Row], valued: set[int]) -> int:
    """The first row above the records that has nearly as many labels as any."""
    usual = median(_filled(row) for row in rows[len(rows) // 2 :])
    enough = min(max(2, usual / 2), usual)
    counts: list[int] = []
    for row in rows[:_DEEPEST]:
        is_record = _filled(row) >= max(enough, 0.7 * usual) and any(is_value(row[place]) for place in valued)
        if is_record and max(counts, default=0) >= enough:
            break
        counts.append(_label_count(row))
    records = [any(is_value(row[place]) for place in valued) for row in rows[: len(counts)]]
    if not all(records):
        best = max(count for count, record in zip(counts, records, strict=True) if not record)
        if best >= enough:
            counts = [0 if record else count for count, record in zip(counts, records, strict=True)]
    share = 0.8 if valued else 0.66
    return next(place for place, count in enumerate(counts) if count >= share * max(counts))


def _refuse_record(rows: list[Row], where: str) -> None:
    for place, cell in enumerate(rows[0]):
        if shape(cell) == "date" and any(shape(row[place]) == "date" for row in rows[1:4]):
            raise InputError(
                where,
                f'There is no header: "{row_text(rows[0])[:80]}" is a record.',
                "Add a row of column names above it, or set header_row.",
            )


def _is_upper_tier(tiers: list[Row]) -> bool:
    """It is part of the header if it names a column that has no name, or tells two of one name apart."""
    upper = tiers[0]
    if _label_count(upper) < max(2, _filled(upper)):
        return False
    return len(set(_names(tiers)) - {None}) > len(set(_names(tiers[1:])) - {None})


def _is_lower_tier(tiers: list[Row], valued: set[int]) -> bool:
    lower = tiers[-1]
    if any(map(is_value, lower)):
        return False
    if all(_UNIT.fullmatch(cell.lower()) for cell in lower if cell not in _NO_LABEL and cell):
        return any(lower[place] for place in valued)
    above = _names(tiers[:-1])
    gaps = [
        place
        for place in range(1, len(lower))
        if lower[place] and lower[place - 1] and above[place] in (None, above[place - 1])
    ]
    # A record fills a nameless column too, but leaves no blank under a name and has no word over dates.
    blanks = any(name and not cell for name, cell in zip(above, lower, strict=True))
    return bool(gaps) and (any(lower[place] for place in valued) or (blanks and bool(valued)))


def _is_numbering(row: Row, below: list[Row]) -> bool:
    """The 1, 2, 3… under the header of a printed form, unless the records look just like it."""
    cells = [cell for cell in row if cell]
    if len(cells) < 2 or cells != [str(number) for number in range(1, len(cells) + 1)]:
        return False
    shapes = {shape(cell) for other in below[:5] for cell, own in zip(other, row, strict=True) if own}
    return not below or bool(shapes - {"number", "empty"})


def _unmerge(row: Row, number: int, merges: tuple[Merge, ...]) -> Row:
    cells = [None if cell in _NO_LABEL else cell for cell in row]
    for merge in merges:
        if merge.top == number:
            for place in range(merge.left + 1, min(merge.right + 1, len(cells))):
                cells[place] = cells[merge.left]
    return tuple(cells)


def _names(tiers: list[Row]) -> list[str | None]:
    """A label reaches right over the blanks beside it, for as long as the tier below goes on."""
    names: list[str | None] = []
    before: list[str | None] = [None] * len(tiers)
    for column in zip(*tiers, strict=True):
        labels = list(column)
        own = next((depth for depth, label in enumerate(labels) if label), 0)
        if any(before[own:]):
            labels[:own] = before[:own]
        names.append(row_text(tuple(dict.fromkeys(labels))) or None)
        before = labels
    return names
