"""The entry point for Python callers: one whole run, from paths to published results."""

import os
import secrets
from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import replace
from datetime import UTC, date, datetime
from pathlib import Path

from connectors.warehouse.snapshot import explaining_damage
from dashboards.digest import News, read_news
from pipelines.batches.tuning import tuned_for_batches
from pipelines.batches.workers import workers_for
from pipelines.inputs import resolve_inputs, salvage_inputs
from pipelines.output import working_copy
from pipelines.output.digest import Courier
from pipelines.output.folder import ResultsFolder, drafting
from pipelines.output.run_log import logging_failure
from pipelines.result import RunResult, read_result
from pipelines.run import Run, Stage, StageSummary
from pipelines.settings import DueFrom, Language, Settings

PathLike = str | os.PathLike[str]
# Called with a stage's name and None as it starts, and with its summary as it ends.
Progress = Callable[[str, StageSummary | None], None]


def run_pipeline(
    paths: PathLike | Sequence[PathLike] = (),
    out: PathLike = "fieldrel-out",
    *,
    as_of: datetime | date | str | None = None,
    language: Language | None = None,
    due_from: DueFrom | None = None,
    confirm: Sequence[str] = (),
    forget: Sequence[str] = (),
    prefect: bool | None = None,
    synthetic: bool = False,
    stages: Sequence[Stage] | None = None,
    progress: Progress = lambda stage, summary: None,
    last_settings: Settings | None = None,
) -> RunResult:
    """Do what `fieldrel run` does. A failure is logged and raised, and leaves the last results.

    `prefect` defaults to whether PREFECT_API_URL is set. `synthetic` marks made-up records, which
    never share a warehouse with real ones. Bad input or settings raise `InputError`, and a folder
    that another run is using raises `BusyError`. A digest that cannot be sent is no failure: see the
    result's `digest_errors`. `last_settings` say whom to tell if the present ones cannot be read.
    """
    run_id = f"{datetime.now(UTC):%Y%m%dT%H%M%SZ}-{secrets.token_hex(3)}"
    results = ResultsFolder(Path(out).expanduser().absolute())
    given = [Path(path) for path in ([paths] if isinstance(paths, str | os.PathLike) else paths)]

    def job(wrap: Callable[[Stage], Stage]) -> tuple[RunResult, News]:
        with (
            drafting(results, run_id) as draft,
            explaining_damage(str(results.database)),
            closing(workers_for(settings.dask)) as workers,
        ):
            run = Run(
                run_id=run_id,
                started_at=datetime.now(UTC),
                settings=settings,
                database=draft.database,
                site=draft.site,
                base=base,
                confirmed=tuple(confirm),
                forget=tuple(forget),
                decisions=results.decisions,
                workers=workers,
            )
            working_copy.begin(run, results.database, synthetic=synthetic)
            chosen = _all_stages() if stages is None else stages
            with tuned_for_batches():
                for stage in chosen:
                    progress(stage.__name__, None)
                    progress(stage.__name__, wrap(stage)(run))
            working_copy.seal(run)
            return read_result(run, results), read_news(run.database)

    courier = None
    try:
        with logging_failure(results.log, run_id):
            settings, base = resolve_inputs(given, as_of=as_of, language=language, due_from=due_from)
            courier = Courier(settings, base, results)
            if prefect or (prefect is None and os.environ.get("PREFECT_API_URL")):
                progress("prefect", None)
                from pipelines.flow import run_as_flow

                result, news = run_as_flow(job, run_id)
            else:
                result, news = job(lambda stage: stage)
    except Exception as error:
        if courier is None:
            salvaged, folder = salvage_inputs(given)
            courier = Courier(salvaged or last_settings or Settings(), folder, results)
        for fault in courier.tell_failure(run_id, error):
            error.add_note(fault)
        raise
    return replace(result, digest_errors=courier.tell_news(news))


def _all_stages() -> Sequence[Stage]:
    from pipelines.stage_list import STAGES  # slow to import, and bad settings need not wait for it

    return STAGES
