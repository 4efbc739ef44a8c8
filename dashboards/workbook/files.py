"""Writes the workbook and the CSV."""

import re
from pathlib import Path

import polars as pl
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
    jobs = results.kept("work_plan").with_columns(
        title=pl.Series([sheets.job_title(job, lang) for job in results.rows("work_plan")], dtype=pl.String),
        reason=f"reason_{lang.code}",
    )
    columns = (
        _inert(
            jobs[name].replace(sheets.NO_NAMES, None) if name in ("asset_type", "component") else jobs[name]
        )
        for name in _IMPORT_COLUMNS
    )
    pl.DataFrame(columns).write_csv(file, include_bom=True, quote_style="always", line_terminator="\r\n")


def _inert(column: pl.Series) -> pl.Series:
    if column.dtype != pl.String:
        return column.cast(pl.String).fill_null("")
    # An action's text stands on each of its jobs.
    texts = column.drop_nulls().unique()
    # A spreadsheet set to split at semicolons or tabs ignores quotes in the middle of a line.
    inert = [_FORMULA.sub(r"\1'", " ".join(text.splitlines())) for text in texts]
    return column.replace(texts, pl.Series(inert, dtype=pl.String)).fill_null("")
