"""Sheets of typed cells, saved in each format. Merges are (top, bottom, left, right), counted from 0."""

import csv
import html
import io
import json
import quopri
from datetime import date, datetime, time, timedelta

import openpyxl
import polars as pl
import xlwt
from odf.opendocument import OpenDocumentSpreadsheet
from odf.table import CoveredTableCell, Table, TableCell, TableRow
from odf.text import P


def _saved(write):
    buffer = io.BytesIO()
    write(buffer)
    return buffer.getvalue()


def _only(sheets):
    (rows,) = sheets.values()
    return rows


def _text(cell):
    return "" if cell is None else str(cell)


def _spans(merges, row, column):
    """Rows and columns spanned; None for a covered cell."""
    for top, bottom, left, right in merges:
        if top <= row <= bottom and left <= column <= right:
            return (bottom - top + 1, right - left + 1) if (row, column) == (top, left) else None
    return 1, 1


def delimited(sheets, separator=",", encoding="utf-8"):
    buffer = io.StringIO()
    csv.writer(buffer, delimiter=separator).writerows(_only(sheets))
    return buffer.getvalue().encode(encoding)


def xlsx(sheets, merges=()):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        for top, bottom, left, right in merges:
            sheet.merge_cells(None, top + 1, left + 1, bottom + 1, right + 1)
    return _saved(book.save)


def xls(sheets, merges=()):
    book = xlwt.Workbook()
    formats = {date: "dd.mm.yy", datetime: "dd.mm.yy h:mm", time: "h:mm", timedelta: "[h]:mm:ss"}
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for r, row in enumerate(rows):
            for c, cell in enumerate(row):
                if cell is not None:
                    style = xlwt.easyxf(num_format_str=formats.get(type(cell), "General"))
                    sheet.write(r, c, cell / timedelta(1) if type(cell) is timedelta else cell, style)
        for merge in merges:
            sheet.merge(*merge)
    return _saved(book.save)


def _ods_value(cell):
    match cell:
        case date():
            return {"valuetype": "date", "datevalue": cell.isoformat()}
        case time():
            return {"valuetype": "time", "timevalue": f"PT{cell.hour}H{cell.minute}M00S"}
        case timedelta():
            return {"valuetype": "time", "timevalue": f"PT{cell // timedelta(hours=1)}H00M00S"}
        case int() | float():
            return {"valuetype": "float", "value": cell}
    return {}


def ods(sheets, merges=()):
    book = OpenDocumentSpreadsheet()
    for name, rows in sheets.items():
        book.spreadsheet.addElement(table := Table(name=name))
        for r, row in enumerate(rows):
            table.addElement(line := TableRow())
            for c, cell in enumerate(row):
                if not (spans := _spans(merges, r, c)):
                    line.addElement(CoveredTableCell())
                    continue
                made = TableCell(
                    numberrowsspanned=spans[0], numbercolumnsspanned=spans[1], **_ods_value(cell)
                )
                made.addElement(P(text=_text(cell)))
                line.addElement(made)
            line.addElement(TableCell(numbercolumnsrepeated=16_000))
        table.addElement(rest := TableRow(numberrowsrepeated=1_048_000))
        rest.addElement(TableCell(numbercolumnsrepeated=16_384))
    return _saved(book.write)


def excel_xml(sheets, merges=()):
    space = "urn:schemas-microsoft-com:office:spreadsheet"
    text = f'<?xml version="1.0"?>\n<?mso-application progid="Excel.Sheet"?><Workbook xmlns="{space}" '
    text += f'xmlns:ss="{space}">'
    for name, rows in sheets.items():
        text += f'<Worksheet ss:Name="{name}"><Table>'
        for r, row in enumerate(rows):
            text += "<Row>"
            for c, cell in enumerate(row):
                if cell is not None and (spans := _spans(merges, r, c)):
                    kind = {int: "Number", float: "Number", datetime: "DateTime"}.get(type(cell), "String")
                    value = cell.isoformat(timespec="milliseconds") if kind == "DateTime" else str(cell)
                    text += f'<Cell ss:Index="{c + 1}" ss:MergeDown="{spans[0] - 1}" '
                    text += f'ss:MergeAcross="{spans[1] - 1}"><Data ss:Type="{kind}">{html.escape(value)}'
                    text += "</Data></Cell>"
            text += "</Row>"
        text += "</Table></Worksheet>"
    return f"{text}</Workbook>".encode()


def page(sheets, merges=()):
    text = '<html><head><meta charset="windows-1251"><style>td {}</style></head><body><table>'
    for r, row in enumerate(_only(sheets)):
        text += "\n<tr>"
        for c, cell in enumerate(row):
            if spans := _spans(merges, r, c):
                text += f"<td rowspan={spans[0]} colspan={spans[1]}><b>{html.escape(_text(cell))}</b>&nbsp;"
    return f"{text}</table></body></html>".encode("cp1251")


def mhtml(sheets):
    head = b'MIME-Version: 1.0\nContent-Type: multipart/related; boundary="part"\n\n--part\n'
    head += b"Content-Type: text/html\nContent-Transfer-Encoding: quoted-printable\n\n"
    return head + quopri.encodestring(page(sheets)) + b"\n--part--\n"


def ruled(sheets):
    header, *rows = ("|" + "|".join(_text(cell).ljust(30) for cell in row) + "|" for row in _only(sheets))
    rule = "-" * len(header)
    lines = []
    for number, part in enumerate((rows[:2], rows[2:]), 1):
        lines += [f"05.03.2024   Dynamic List Display   {number}", rule, header, f"|{rule[2:]}|", *part, rule]
    return "\r\n".join(lines).encode()


def _records(sheets):
    header, *rows = _only(sheets)
    return [dict(zip(header, row, strict=True)) for row in rows]


def json_array(sheets):
    return json.dumps(_records(sheets), default=str, indent=1).encode()


def json_nested(sheets):
    return json.dumps({"total": 4, "data": {"items": _records(sheets)}}, default=str).encode()


def json_lines(sheets):
    return "".join(json.dumps(record, default=str) + "\n" for record in _records(sheets)).encode()


def parquet(sheets):
    return _saved(pl.DataFrame(_records(sheets)).write_parquet)


WORKBOOKS = {"log.xlsx": xlsx, "log.xls": xls, "log.ods": ods, "xml.xls": excel_xml}
MARKED_ENDS = WORKBOOKS | {
    "page.xls": page,
    "log.mhtml": mhtml,
    "list.txt": ruled,
    "log.json": json_array,
    "nested.json": json_nested,
    "log.jsonl": json_lines,
    "log.parquet": parquet,
}
FORMATS = MARKED_ENDS | {
    "log.tsv": lambda sheets: delimited(sheets, "\t"),
    "text.xls": lambda sheets: delimited(sheets, "\t", "utf-16"),
}
