"""Reading the files that the sources name."""

import hashlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path

import polars as pl

from connectors.batch import Batch
from connectors.errors import InputError, TransientError
from connectors.files.discover import find_files
from connectors.files.read import read_file
from connectors.raw import RawTable
from connectors.recognition.errors import UnrecognisedTable
from connectors.source import Source
from connectors.tidy.convert import tidy
from pipelines.ingest.readings import Reading, Sheet
from pipelines.run import Run

# A file that is damaged or ambiguous may hold records, so only these are passed over unread.
_EMPTY = ("The file is empty", "The file has only a header")


@dataclass(frozen=True)
class Request:
    """One path of one source, which must yield something, and the files that it finds."""

    source: Source
    files: tuple[Path, ...]


def find_requests(run: Run) -> list[Request]:
    requests = []
    for number, source in enumerate(run.settings.source, start=1):
        patterns = [source.path] if isinstance(source.path, str) else source.path
        if not patterns or not all(patterns):
            where = f'[[source]] "{source.name}"' if source.name else f"[[source]] number {number}"
            raise InputError(where, "it has no path.", 'Add one, such as path = "logs/*.xlsx".')
        for pattern in patterns:
            # Links keep their own names: latest.csv is one export, wherever it points tonight.
            files = (path.parent.resolve() / path.name for path in find_files(pattern, run.base))
            requests.append(Request(source, tuple(files)))
    return requests


def read_requests(requests: Iterable[Request], labels: Mapping[str, str], run: Run) -> list[Reading]:
    sheets: dict[Path, list[Sheet]] = {}
    versions: dict[Path, str] = {}
    for request in requests:
        asked: list[Sheet] = []
        for path in request.files:
            versions[path] = versions.get(path) or _content_hash(path, labels)
            known = sheets.setdefault(path, [])
            if not any(sheet.source == request.source for sheet in known):
                known += _read_sheets(path, labels[str(path)], request.source, run)
            asked += [sheet for sheet in known if sheet.source == request.source]
        errors = [sheet.result for sheet in asked if isinstance(sheet.result, InputError)]
        if errors and len(errors) == len(asked):
            raise errors[0]
    for path, version in versions.items():
        if version != _content_hash(path, labels):
            raise TransientError(f"{labels[str(path)]} changed while it was being read.")
    return [Reading(str(path), versions[path], _wanted(sheets[path])) for path in sorted(sheets)]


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


def _wanted(sheets: list[Sheet]) -> tuple[Sheet, ...]:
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
        raise InputError(labels[str(path)], f"The file cannot be read: {error.strerror}.", mend) from error
