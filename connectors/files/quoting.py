"""Lines whose quotes are not simple: cells of several lines, bare quotes and quotes never closed."""

import re
from dataclasses import dataclass, field

import polars as pl

from connectors.files.shapes import is_value
from connectors.values.matching import matching

_LONGEST_CELL = 1_000  # lines


@dataclass
class Requoted:
    """One text for each line, properly quoted; null where the line belongs to the record above."""

    records: pl.Series
    unclosed: list[int] = field(default_factory=list)


def requote(lines: pl.Series, separator: str, width: int) -> Requoted:
    mark = f"\\x{ord(separator):02x}"
    cell = rf'(?:"(?:[^"]|"")*"|[^"{mark}]*)'
    odd = (~matching(lines, rf"^{cell}(?:{mark}{cell})*$")).arg_true()
    if odd.is_empty():
        return Requoted(lines)
    reader = _Reader(lines.to_list(), separator, width)
    records: list[str | None] = list(reader.lines)
    for start in odd:
        if records[start] is not None:
            cells, end = reader.record(start)
            records[start] = separator.join('"' + cell.replace('"', '""') + '"' for cell in cells)
            records[start + 1 : end + 1] = [None] * (end - start)
    return Requoted(pl.Series(records, dtype=pl.String), reader.unclosed)


class _Reader:
    def __init__(self, lines: list[str], separator: str, width: int) -> None:
        self.lines, self.separator, self.width = lines, separator, width
        self.unclosed: list[int] = []
        mark = re.escape(separator)
        self.opening = re.compile(r' *"')
        self.inside = re.compile(r'(?:[^"]|"")*+')
        self.closing = re.compile(rf'" *(?={mark}|$)')
        # "ТОВ "Насос", Київ": the inner quotes come in pairs, but were not doubled.
        self.undoubled = re.compile(rf'((?:[^"]*+(?<!{mark})"[^"]*+")+?[^"]*+)" *(?={mark}|$)')

    def record(self, line: int) -> tuple[list[str], int]:
        """The cells of the record that starts on this line, and the line on which it ends."""
        cells, position = [], 0
        while position <= len(self.lines[line]):
            cell, line, end = self._quoted(line, position) or self._bare(line, position)
            cells.append(cell)
            position = end + 1
        return cells, line

    def _bare(self, line: int, position: int) -> tuple[str, int, int]:
        cell = self.lines[line][position:].partition(self.separator)[0]
        if self.opening.match(cell) and cell.count('"') == 1:
            self.unclosed.append(line)
        return cell, line, position + len(cell)

    def _quoted(self, first: int, position: int) -> tuple[str, int, int] | None:
        if not (opening := self.opening.match(self.lines[first], position)):
            return None
        pieces, start = [], opening.end()
        for line in range(first, min(first + _LONGEST_CELL, len(self.lines))):
            text = self.lines[line]
            end = inside.end() if (inside := self.inside.match(text, start)) else start
            pieces.append(text[start:end].replace('""', '"'))
            if closing := self.closing.match(text, end):
                return None if self._swallows(first, line) else ("\n".join(pieces), line, closing.end())
            if end < len(text):
                break
            start = 0
        undoubled = self.undoubled.match(self.lines[first], opening.end())
        return (undoubled[1], first, undoubled.end()) if undoubled else None

    def _swallows(self, first: int, last: int) -> bool:
        """Whether these lines are whole records, between two quotes that only happen to pair."""
        if first == last:
            return False
        rows = [line.split(self.separator) for line in self.lines[first : last + 1] if line.strip()]
        # Records hold dates and numbers in the same columns; the pieces of one record do not.
        places = _value_places(rows[0])
        whole = [len(row) >= max(self.width, 2) and bool(places & _value_places(row)) for row in rows]
        return whole[0] and sum(whole[1:]) > len(whole[1:]) / 2


def _value_places(row: list[str]) -> set[int]:
    """Counted from both ends, since a separator inside a cell shifts one of the counts."""
    return {place for n, cell in enumerate(row) if is_value(cell) for place in (n, n - len(row))}
