"""Which character parts the cells of a text file."""

import re
from collections import Counter

from connectors.files.shapes import is_value

_CANDIDATES = "\t;|,"
_QUOTED = re.compile(r'(?<![^\t;|,\n])"(?:[^"]|"")*"(?![^\t;|,\n])')
_SAMPLE = 65_536
# Stands in where the file has one column: text has no use for it.
NO_SEPARATOR = "\x1f"


def find_separator(text: str) -> str:
    lines = _sample_lines(text)
    first = next((line for line in lines if any(mark in line for mark in _CANDIDATES)), "")
    scores = {mark: _score(lines, mark, first) for mark in _CANDIDATES}
    best = max(scores, key=lambda mark: scores[mark])
    return best if scores[best] else NO_SEPARATOR


def usual_width(text: str, separator: str) -> int:
    widths = Counter(line.count(separator) + 1 for line in _sample_lines(text) if separator in line)
    return widths.most_common(1)[0][0] if widths else 1


def _sample_lines(text: str) -> list[str]:
    return [line for line in _QUOTED.sub("q", text[:_SAMPLE]).split("\n") if line.strip()][:200]


def _score(lines: list[str], mark: str, first: str) -> float:
    """The right mark is in most lines, equally often, the header too, and leaves no other mark in cells."""
    rows = [line.split(mark) for line in lines if mark in line]
    if not rows or (mark not in lines[0] and len(rows) < max(2, len(lines) / 4)):
        return 0.0
    if mark == "," and mark not in lines[0] and all(is_value(line) for line in lines[1:]):
        return 0.0
    width, regular = Counter(map(len, rows)).most_common(1)[0]
    cells = [cell for row in rows for cell in row]
    others = re.compile(r"[\t;|]|,(?! )(?!\d+\W*$)")
    clean = sum(not others.search(cell) for cell in cells) / len(cells)
    heads = first.count(mark) + 1 == width
    return (len(rows) + regular) / len(lines) + 1.5 * clean + 0.5 * heads
