"""One run of the deployment, in a process of its own, so that its memory and its faults end with it."""

import sys
from datetime import datetime
from pathlib import Path
from uuid import UUID
from zoneinfo import ZoneInfo

from cronsim import CronSim

from pipelines.commands.terminal import complain, prepare_streams
from pipelines.settings import Settings

# The exit status of a run that failed, and has itself logged it and sent its digest.
REPORTED = 3


def is_owed(database: Path, settings: Settings, now: datetime) -> bool:
    """Whether there are no results, or the schedule has come round since the last were made."""
    import duckdb

    from connectors.warehouse.reader import open_reader

    try:
        with open_reader(database) as reader:
            rows = reader.connection.execute(
                "SELECT max(started_at) FROM runs WHERE NOT synthetic"
            ).fetchall()
    except duckdb.Error:  # the run will say what is wrong with it
        return True
    if rows[0][0] is None:
        return True
    following = next_run(settings, rows[0][0])
    return following is not None and following <= now


def next_run(settings: Settings, after: datetime) -> datetime | None:
    return next(CronSim(settings.schedule, after.astimezone(ZoneInfo(settings.timezone))), None)


def run_night(flow_run: UUID, path: Path, out: Path, last_settings: Settings) -> None:
    from pipelines.commands.run import run_and_report
    from pipelines.flow import carry_out

    def job() -> None:
        try:
            run_and_report([path], out, prefect=True, due_from="today", last_settings=last_settings)
        except Exception as error:
            reported.append(error)
            complain("\n".join([f"Error: {error}", *getattr(error, "__notes__", ())]))
            raise

    reported: list[Exception] = []
    prepare_streams()
    try:
        carry_out(flow_run, job)
    except Exception:
        if not reported:
            raise
        sys.exit(REPORTED)
