"""A table as people keep it in a spreadsheet: a title above the header, numbered rows, real date cells."""

from datetime import datetime
from io import BytesIO

import polars as pl
import xlsxwriter

_HEADER_ROW = 3
_NUMBER_FORMATS = {pl.Date: "dd.mm.yyyy", pl.Time: "hh:mm"}


def titled_workbook(frame: pl.DataFrame, sheet_name: str, title: str, subtitle: str) -> bytes:
    frame = frame.with_row_index("№ з/п", offset=1)
    content = BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        # A fixed date keeps the file the same from one making to the next.
        book.set_properties({"title": title, "comments": subtitle, "created": datetime(2025, 12, 31)})
        sheet = book.add_worksheet(sheet_name)
        sheet.merge_range(0, 0, 0, frame.width - 1, title, book.add_format({"bold": True, "font_size": 14}))
        sheet.merge_range(1, 0, 1, frame.width - 1, subtitle, book.add_format({"italic": True}))
        header = book.add_format({"bold": True, "border": 1, "text_wrap": True, "valign": "top"})
        sheet.write_row(_HEADER_ROW, 0, frame.columns, header)
        sheet.freeze_panes(_HEADER_ROW + 1, 0)
        for place, column in enumerate(frame):
            shown_as = next(
                (code for dtype, code in _NUMBER_FORMATS.items() if column.dtype == dtype), "General"
            )
            cells = book.add_format({"border": 1, "num_format": shown_as})
            sheet.write_column(_HEADER_ROW + 1, place, column.to_list(), cells)
            sheet.set_column(place, place, max(12, *(len(str(value)) + 2 for value in column)))
    return content.getvalue()
