"""The folder of results, and how a run's files replace the last ones without a moment of damage."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from connectors.errors import InputError
from connectors.warehouse.lock import locked
from connectors.warehouse.snapshot import write_ahead_log
from pipelines.output.swap import swap_in


@dataclass(frozen=True)
class ResultsFolder:
    path: Path

    @property
    def database(self) -> Path:
        return self.path / "fieldrel.duckdb"

    @property
    def site(self) -> Path:
        return self.path / "dashboard"

    @property
    def page(self) -> Path:
        return self.site / "index.html"

    @property
    def workbook(self) -> Path:
        return self.path / "recommendations.xlsx"

    @property
    def decisions(self) -> Path:
        return self.path / "decisions.json"

    @property
    def log(self) -> Path:
        return self.path / "runs.log"


@contextmanager
def drafting(results: ResultsFolder, run_id: str) -> Iterator[ResultsFolder]:
    """Lock the folder and give an empty draft of it, which is published if the block succeeds.

    Renaming the draft to `whole` is the point of no return: if the process dies after it, the next
    run finishes moving the files. A draft that dies before it is thrown away.
    """
    create_folder(results.path)
    work = results.path / ".work"
    draft, whole = work / "draft", work / "whole"
    with locked(results.path, run_id):
        _finish(whole, results)
        _refuse_foreign_site(results)
        _refuse_foreign_files(results)
        draft.mkdir(parents=True)
        try:
            yield ResultsFolder(draft)
            for path in [*draft.rglob("*"), draft]:
                _flush(path)
        except BaseException:
            shutil.rmtree(work, ignore_errors=True)
            raise
        draft.rename(whole)
        _flush(work)
        _finish(whole, results)


def create_folder(folder: Path) -> None:
    mend = "Give another folder with --out."
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except (FileExistsError, NotADirectoryError):
        raise InputError(str(folder), "a file is in the way of this folder of results.", mend) from None
    except PermissionError:
        raise InputError(str(folder), "you may not create this folder.", mend) from None
    if not os.access(folder, os.W_OK):
        raise InputError(str(folder), "you may not write to this folder.", mend)


def _refuse_foreign_site(results: ResultsFolder) -> None:
    site, page = results.site, results.page
    if not site.exists() or (site.is_dir() and (results.database.exists() or not any(site.iterdir()))):
        return
    if not (page.is_file() and b'name="run-id"' in page.read_bytes()):
        raise InputError(
            str(site),
            "fieldrel did not make this, and the dashboard would replace it.",
            "Move it away, or give another folder with --out.",
        )


def _refuse_foreign_files(results: ResultsFolder) -> None:
    if results.database.exists() or results.page.exists():
        return
    for file in (results.workbook, results.path / "work_plan.csv"):
        if file.exists():
            raise InputError(
                str(file),
                "this file is not from a run in this folder, and the results would replace it.",
                "Move it away, or give another folder with --out.",
            )


def _finish(whole: Path, results: ResultsFolder) -> None:
    """Move what is left of a whole run into place, the database first, and clear the work folder."""
    work = whole.parent
    if whole.exists():
        database = ResultsFolder(whole).database
        if database.exists():
            # A client's .wal belongs to the old file, and would make the new one unopenable.
            write_ahead_log(results.database).unlink(missing_ok=True)
            _replace_file(database, results.database)
        for entry in sorted(whole.iterdir()):
            if entry.is_dir():
                swap_in(entry, results.path, work)
            else:
                entry.replace(results.path / entry.name)
        _flush(results.path)
        whole.rename(work / "spent")
    if work.exists():
        shutil.rmtree(work)


def _replace_file(new: Path, old: Path) -> None:
    """Whoever could read the old warehouse, and nobody else, can read the new one."""
    if old.exists():
        shutil.copymode(old, new)
    new.replace(old)


def _flush(path: Path) -> None:
    if path.is_file():
        with path.open("rb+") as file:
            os.fsync(file.fileno())
        return
    # Windows and some network file systems cannot flush a folder.
    with suppress(OSError):
        descriptor = os.open(path, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
