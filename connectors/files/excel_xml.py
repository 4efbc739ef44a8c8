"""Excel 2003's XML spreadsheets, which many systems save with an .xls name."""

import re
from xml.etree import ElementTree

from connectors.files.grid import Grid, Merge, check_size, cut_short
from connectors.files.sheets import chosen_grids
from connectors.files.typed_cells import number_text, typed_rows
from connectors.source import Source

_SS = "{urn:schemas-microsoft-com:office:spreadsheet}"
_OPENING = re.compile(r"\s*(?:<[?!][^>]*>\s*)*<(?:\w+:)?Workbook\b")


def is_excel_xml(text: str) -> bool:
    return bool(_OPENING.match(text))


def read_excel_xml(text: str, where: str, source: Source) -> list[Grid]:
    try:
        sheets = ElementTree.fromstring(text.lstrip()).iterfind(f"{_SS}Worksheet")
        return chosen_grids([_grid(sheet, where) for sheet in sheets], source, where)
    except (ElementTree.ParseError, ValueError) as error:
        raise cut_short(where, "it cannot be opened as an XML workbook") from error


def _grid(sheet: ElementTree.Element, where: str) -> Grid:
    rows: list[list[str | None]] = []
    merges = []
    for row in sheet.iter(f"{_SS}Row"):
        number = int(row.get(f"{_SS}Index", len(rows) + 1))
        cells: list[str | None] = []
        place = 0
        for cell in row.iterfind(f"{_SS}Cell"):
            place = int(cell.get(f"{_SS}Index", place + 1))
            check_size(number, place, where)
            cells += [*[None] * (place - 1 - len(cells)), _value(cell.find(f"{_SS}Data"))]
            down, across = (int(cell.get(f"{_SS}Merge{way}", 0)) for way in ("Down", "Across"))
            if down or across:
                merges.append(Merge(number, number + down, place - 1, place - 1 + across))
            place += across
        check_size(number, 1, where)
        rows += [[]] * (number - 1 - len(rows)) + [cells]
    return typed_rows(rows, sheet.get(f"{_SS}Name", ""), merges, where)


def _value(data: ElementTree.Element | None) -> str | None:
    text = "" if data is None else "".join(data.itertext())
    if data is None or not text.strip():
        return None
    match data.get(f"{_SS}Type"):
        case "Number" if re.fullmatch(r"-?[\d.]+(?:[eE][-+]?\d+)?", text):
            return number_text(float(text))
        case "DateTime":
            return text.replace("T", " ").removesuffix(".000")
        case "Boolean":
            return "true" if text == "1" else "false"
        case "Error":
            return None
    return text
