"""Reading the files that the sources name."""

import hashlib
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import polars as pl

from connectors.batch import Batch
from connectors.errors import AbsentError, InputError, TransientError
from connectors.files.discover import find_files
from connectors.files.read import read_file
from connectors.raw import RawTable
from connectors.recognition.errors import UnrecognisedTable
from connectors.source import Source
from connectors.store import locations
from connectors.tidy.convert import tidy
from pipelines.ingest.readings import Reading, Sheet
from pipelines.run import Run

# A file that is damaged or ambiguous may hold records, so only these are passed over unread.
_EMPTY = ("The file is empty", "The file has only a header")


def files_of(pattern: str, base: Path) -> list[Path]:
    # Links keep their own names: latest.csv is one export, wherever it points tonight.
    return [path.parent.resolve() / path.name for path in find_files(pattern, base)]


def read_files(
    source: Source, pattern: str, others: Collection[str], proven: Collection[str], run: Run
) -> list[Reading]:
    """The path must yield something, unless one of its files is `proven`: that one will be held back.

    `others` are the locations that labels must tell these from.
    """
    try:
        files = files_of(pattern, run.base)
    except InputError as error:
        raise AbsentError(error.where, error.what, error.mend) from error
    labels = locations.labels({*others, *map(str, files)})
    readings: dict[Path, Reading] = {}
    for path in files:
        version = _content_hash(path, labels)
        sheets = _read_sheets(path, labels[str(path)], source, run)
        readings[path] = Reading(str(path), version, tuple(sheets))
    results = [sheet.result for reading in readings.values() for sheet in reading.sheets]
    errors = [result for result in results if isinstance(result, InputError)]
    if errors and len(errors) == len(results) and not any(str(path) in proven for path in files):
        raise errors[0]
    for path, reading in readings.items():
        if reading.version != _content_hash(path, labels):
            raise TransientError(f"{labels[str(path)]} changed while it was being read.")
    return list(readings.values())


def joined(readings: Iterable[Reading]) -> list[Reading]:
    """One reading for each export, though several sources read it."""
    whole: dict[str, Reading] = {}
    for reading in readings:
        first = whole.get(reading.location, replace(reading, sheets=()))
        if first.version != reading.version:
            raise TransientError(f"{Path(reading.location).name} changed while it was being read.")
        new = [sheet for sheet in reading.sheets if all(sheet.source != s.source for s in first.sheets)]
        whole[reading.location] = replace(first, sheets=(*first.sheets, *new))
    return [replace(whole[place], sheets=_wanted(whole[place].sheets)) for place in sorted(whole, key=Path)]


def _read_sheets(path: Path, label: str, source: Source, run: Run) -> list[Sheet]:
    try:
        raws = [replace(raw, name=label) for raw in read_file(path, source)]
    except InputError as error:
        labelled = InputError(label + error.where.partition(path.name)[2], error.what, error.mend)
        if not error.what.startswith(_EMPTY):
            raise labelled from error
        return [Sheet(source, RawTable(label, pl.DataFrame(), pl.Series(dtype=pl.Int64)), labelled)]
    return [Sheet(source, raw, _tidied(raw, source, run)) for raw in raws]


def _tidied(raw: RawTable, source: Source, run: Run) -> Batch | InputError:
    try:
        return tidy(raw, source, timezone=run.settings.timezone, now=run.started_at)
    except UnrecognisedTable as error:
        return error


def _wanted(sheets: Sequence[Sheet]) -> tuple[Sheet, ...]:
    """A sheet is not passed over if another source could read it, and never twice."""
    understood = {sheet.raw.sheet for sheet in sheets if isinstance(sheet.result, Batch)}
    refused = {sheet.raw.sheet: sheet for sheet in sheets if sheet.raw.sheet not in understood}
    return (*(sheet for sheet in sheets if isinstance(sheet.result, Batch)), *refused.values())


def _content_hash(path: Path, labels: Mapping[str, str]) -> str:
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError as error:
        mend = "Check its permissions, and that no other program holds it."
        raise AbsentError(labels[str(path)], f"The file cannot be read: {error.strerror}.", mend) from error
