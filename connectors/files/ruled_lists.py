"""Lists drawn with bars and dashes, as SAP saves them "unconverted"."""

import re
from collections import Counter
from itertools import pairwise

from connectors.files.grid import Grid, cut_short, rows_cells, sheet_grid
from connectors.source import Source

_RULE = re.compile(r"[-+|= ]*-{3}[-+|= ]*")
_OPENING = re.compile(r"(?m)^ *[-+][-+]{4,} *\n *\|.*\|.*\| *$")
_SAMPLE = 8192


def is_ruled_list(text: str) -> bool:
    return bool(_OPENING.search(text[:_SAMPLE]))


def read_ruled_list(text: str, where: str, source: Source) -> list[Grid]:
    lines = [line.strip() for line in text.split("\n")]
    boxed = [line for line in lines if line.startswith("|") and not _RULE.fullmatch(line)]
    last = max(number for number, line in enumerate(lines, 1) if line.startswith("|"))
    if not any(_RULE.fullmatch(line) and line[0] != "|" for line in lines[last:]):
        raise cut_short(f"{where}, row {last}", "the list has no closing line")
    # A box of statistics may stand above the list, and a description may hold a bar.
    usual = Counter(line.count("|") for line in boxed if line.count("|") > 2)
    count = max(usual, key=lambda bars: usual[bars] * bars)
    header = next(line for line in boxed if line.count("|") == count)
    bars = [place for place, character in enumerate(header) if character == "|"]
    first = lines.index(header)
    rows = [[None if _RULE.fullmatch(line) else line.replace("|", " ")] for line in lines[:first]]
    rows += [_cells(line, bars) for line in lines[first:]]
    return [sheet_grid(rows_cells(rows, where), None, ())]


def _cells(line: str, bars: list[int]) -> list[str | None]:
    """Outside the box are only the headings of pages."""
    if not line.startswith("|") or _RULE.fullmatch(line):
        return []
    cells: list[str | None]
    if all(line[place : place + 1] == "|" for place in bars):
        cells = [line[left + 1 : right] for left, right in pairwise(bars)]
    else:
        cells = list(line[1:].removesuffix("|").split("|"))
    # SAP marks its rows of sums with stars.
    if re.match(r"\| *\*+[ |]", line):
        cells = [
            "* Total",
            *(cell if cell and re.fullmatch(r"[\d\s.,:-]+", cell) else None for cell in cells[1:]),
        ]
    return cells
