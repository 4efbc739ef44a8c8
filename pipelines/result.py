"""What a finished run tells its caller."""

from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from zoneinfo import ZoneInfo

from connectors.warehouse.reader import open_reader
from connectors.warehouse.sql_files import sql_beside
from dashboards.language import Language
from pipelines.listed_action import LISTED_ACTIONS, ListedAction
from pipelines.output.folder import ResultsFolder
from pipelines.run import Run


@dataclass(frozen=True)
class Headline:
    """The fleet's row of `indicators`."""

    unit: str
    assets: int
    failures: int
    mtbf: float | None
    mtbf_lo: float | None
    mtbf_hi: float | None
    mttr_h: float | None
    availability: float | None


@dataclass(frozen=True)
class RunResult:
    """The run's row of `runs`, with `as_of` in the plant's zone, and where the results are."""

    run_id: str
    status: str
    synthetic: bool
    as_of: datetime | None
    rows_read: int
    rows_loaded: int
    rows_merged: int
    rows_rejected: int
    fleet: Headline | None
    warnings: tuple[str, ...]
    database: Path
    page: Path
    actions: tuple[ListedAction, ...] = ()  # by rank, without the dismissed
    workbook: Path | None = None
    digest_errors: tuple[str, ...] = ()  # a line for each channel that could not be told
    language: str = "en"  # of the warnings, and of the actions' titles and reasons


_RUN = sql_beside(__file__, "run")
_FLEET = sql_beside(__file__, "headline")
_WARNINGS = sql_beside(__file__, "warnings")


def _warning(lang: Language, source: str | None, template: str, parameters: str, english: str) -> str:
    message = english if lang.code == "en" else lang.stored(template, parameters, english)
    return f"{lang.source(source)}: {message}" if source else message


def read_result(run: Run, results: ResultsFolder) -> RunResult:
    lang = Language(run.settings.language, run.settings.timezone)
    with open_reader(run.database) as reader:
        row = reader.frame(_RUN, [run.run_id]).row(0, named=True)
        fleet = reader.frame(_FLEET).to_dicts()
        warnings = tuple(_warning(lang, *note) for note in reader.frame(_WARNINGS).rows())
        actions = [ListedAction(**action) for action in reader.frame(LISTED_ACTIONS).to_dicts()]
    if row["as_of"]:
        row["as_of"] = row["as_of"].astimezone(ZoneInfo(run.settings.timezone))
    return RunResult(
        **row,
        fleet=Headline(**fleet[0]) if fleet else None,
        warnings=warnings,
        database=results.database,
        page=results.page,
        actions=tuple(action for action in actions if action.decision != "dismissed"),
        workbook=results.workbook,
        language=lang.code,
    )
