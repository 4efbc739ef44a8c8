"""The entry point for Python callers: one whole run, from paths to published results."""

import os
import secrets
from collections.abc import Callable, Sequence
from contextlib import closing
from datetime import UTC, date, datetime
from pathlib import Path

from connectors.warehouse.snapshot import explaining_damage
from pipelines import working_copy
from pipelines.batches.workers import workers_for
from pipelines.inputs import resolve_inputs
from pipelines.result import RunResult, read_result
from pipelines.results_folder import ResultsFolder, drafting
from pipelines.run import Run, Stage, StageSummary
from pipelines.run_log import logging_failure
from pipelines.settings import Language

PathLike = str | os.PathLike[str]
# Called with a stage's name and None as it starts, and with its summary as it ends.
Progress = Callable[[str, StageSummary | None], None]


def run_pipeline(
    paths: PathLike | Sequence[PathLike] = (),
    out: PathLike = "fieldrel-out",
    *,
    as_of: datetime | date | str | None = None,
    language: Language | None = None,
    confirm: Sequence[str] = (),
    forget: Sequence[str] = (),
    prefect: bool | None = None,
    synthetic: bool = False,
    stages: Sequence[Stage] | None = None,
    progress: Progress = lambda stage, summary: None,
) -> RunResult:
    """Do what `fieldrel run` does. A failure is logged and raised, and leaves the last results.

    `prefect` defaults to whether PREFECT_API_URL is set. `synthetic` marks made-up records, which
    never share a warehouse with real ones. Bad input or settings raise `InputError`, and a folder
    that another run is using raises `BusyError`.
    """
    run_id = f"{datetime.now(UTC):%Y%m%dT%H%M%SZ}-{secrets.token_hex(3)}"
    results = ResultsFolder(Path(out).expanduser().absolute())
    given = [paths] if isinstance(paths, str | os.PathLike) else paths

    def job(wrap: Callable[[Stage], Stage]) -> RunResult:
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
            for stage in _all_stages() if stages is None else stages:
                progress(stage.__name__, None)
                progress(stage.__name__, wrap(stage)(run))
            working_copy.seal(run)
            return read_result(run, results)

    with logging_failure(results.log, run_id):
        settings, base = resolve_inputs([Path(path) for path in given], as_of=as_of, language=language)
        if prefect or (prefect is None and os.environ.get("PREFECT_API_URL")):
            progress("prefect", None)
            from pipelines.flow import run_as_flow

            return run_as_flow(job, run_id)
        return job(lambda stage: stage)


def _all_stages() -> Sequence[Stage]:
    from pipelines.stage_list import STAGES  # slow to import, and bad settings need not wait for it

    return STAGES
