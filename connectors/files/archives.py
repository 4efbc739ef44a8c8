"""Workbooks that are zip archives."""

import io
import zipfile
import zlib
from xml.etree import ElementTree

import fastexcel

from connectors.errors import InputError
from connectors.files.grid import MAX_BYTES, Grid, cut_short, too_large
from connectors.files.ods import read_ods
from connectors.files.xlsx import read_xlsx
from connectors.source import Source

_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    KeyError,
    OSError,
    RuntimeError,
    ValueError,
    ElementTree.ParseError,
    fastexcel.FastExcelError,
)


def read_archive(data: bytes, where: str, source: Source) -> list[Grid]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_BYTES:
                raise too_large(where, f"{MAX_BYTES // 2**30} GB once unpacked")
            if archive.testzip():
                raise cut_short(where, "a part of it fails its checksum")
            members = archive.namelist()
            if "xl/workbook.xml" in members:
                return read_xlsx(archive, data, where, source)
            if "content.xml" in members:
                return read_ods(archive, where, source)
    except _DAMAGE as error:
        raise cut_short(where, "it cannot be opened as a workbook") from error
    raise InputError(
        where,
        "The file is an archive, but not an xlsx or ods workbook.",
        "Unpack it, or save it as xlsx or CSV.",
    )
