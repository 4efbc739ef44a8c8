"""Writes the workbook and the CSV."""

import csv
import re
from functools import lru_cache
from pathlib import Path

from xlsxwriter import Workbook

from dashboards.language import Language
from dashboards.results import Results, Row
from dashboards.workbook import sheets
from dashboards.workbook.sheet import add_sheet

WORKBOOK = "recommendations.xlsx"
IMPORT_FILE = "work_plan.csv"
_FORMULA = re.compile(r"""(^|[;\t])(?=[\s"]*[=+\-@])""")
_IMPORT_COLUMNS = (
    *("job_id", "due_on", "site", "asset_type", "asset_id", "component", "action", "title", "reason"),
    *("rank", "decision", "recommendation_id"),
)


def write_files(results: Results, run: Row, lang: Language, folder: Path) -> None:
    _write_workbook(results, run, lang, folder / WORKBOOK)
    _write_import_file(results, lang, folder / IMPORT_FILE)


def _write_workbook(results: Results, run: Row, lang: Language, file: Path) -> None:
    about = [lang.text("Computed {moment}", moment=lang.moment(run["started_at"]))]
    if run["as_of"]:
        about.insert(0, lang.text("Data as of {moment}", moment=lang.moment(run["as_of"])))
    if run["synthetic"]:
        about.append(lang.text("Synthetic data"))
    if run["status"] == "partial":
        about.append(lang.text("A source was down or held back, so these figures may be out of date."))
    shown = [sheet(results, lang) for sheet in (sheets.actions, sheets.work_plan, sheets.order_list)]
    closed = sheets.closed(results, lang, run["run_id"])
    with file.open("wb") as stream, Workbook(stream, {"in_memory": True}) as book:
        book.set_properties({"comments": run["run_id"], "created": run["started_at"].replace(tzinfo=None)})
        for sheet in [*shown, closed] if closed.rows else shown:
            add_sheet(book, sheet, lang, " · ".join(about))


def _write_import_file(results: Results, lang: Language, file: Path) -> None:
    """Its headers, dates and separator are the same in every language, so an import mapping lasts."""
    with file.open("w", encoding="utf-8-sig", newline="") as stream:
        writer = csv.writer(stream, quoting=csv.QUOTE_ALL)
        writer.writerow(_IMPORT_COLUMNS)
        for job in results.rows("work_plan"):
            row = job | {"title": sheets.job_title(job, lang), "reason": job[f"reason_{lang.code}"]}
            row |= {name: sheets.named(job[name]) for name in ("asset_type", "component")}
            writer.writerow(_inert(row[name]) for name in _IMPORT_COLUMNS)


def _inert(value: object) -> object:
    return _inert_text(value) if isinstance(value, str) else value


@lru_cache(maxsize=16384)  # an action's text stands on each of its jobs
def _inert_text(text: str) -> str:
    # A spreadsheet set to split at semicolons or tabs ignores quotes in the middle of a line.
    return _FORMULA.sub(r"\1'", " ".join(text.splitlines()))
