"""The warehouse that a run works on: last night's, brought up to date and given this run's row."""

from importlib.metadata import version
from pathlib import Path

import polars as pl

from connectors.errors import InputError
from connectors.warehouse.compaction import compact, is_wasteful
from connectors.warehouse.reader import open_reader
from connectors.warehouse.schema import migrate
from connectors.warehouse.snapshot import (
    copy_database,
    explaining_damage,
    is_warehouse,
    refuse_other_formats,
    write_ahead_log,
)
from connectors.warehouse.writer import open_writer
from pipelines.output.history import trim_history
from pipelines.run import Run


def begin(run: Run, published: Path, *, synthetic: bool) -> None:
    if published.exists():
        refuse_other_formats(published)
        copy_database(published, run.database)
        if not _holds_real_records(run.database, str(published)):
            run.database.unlink()
        elif synthetic:
            raise InputError(
                str(published),
                "this warehouse holds real records, and the demo's are synthetic.",
                "Give the demo a folder of its own: fieldrel demo --out fieldrel-demo",
            )
    row = {
        "run_id": run.run_id,
        "started_at": run.started_at,
        "status": "ok",
        **dict.fromkeys(("rows_read", "rows_loaded", "rows_merged", "rows_rejected"), 0),
        "timezone": run.settings.timezone,
        "language": run.settings.language,
        "synthetic": synthetic,
        "program_version": version("fieldrel"),
    }
    with open_writer(run.database) as writer:
        migrate(writer.connection)
        writer.append("runs", pl.DataFrame([row]))
        writer.connection.execute("DELETE FROM data_notes")
        trim_history(writer, run)


def seal(run: Run) -> None:
    """Fold everything into the one file, which is all that gets published."""
    with open_writer(run.database) as writer:
        writer.connection.commit()
        writer.connection.execute("CHECKPOINT")
        writer.connection.begin()
    if write_ahead_log(run.database).exists():
        raise RuntimeError("A stage left the working copy of the warehouse open.")
    if is_wasteful(run.database):
        compact(run.database)


def _holds_real_records(copy: Path, where: str) -> bool:
    with explaining_damage(where, opening=True), open_reader(copy) as reader:
        if not is_warehouse(reader.connection, where):
            return False
        return bool(reader.connection.execute("SELECT run_id FROM runs WHERE NOT synthetic").fetchall())
