"""The exposure stage: who was watched when, and how much they were used."""

from datetime import UTC, datetime

from connectors.errors import InputError
from connectors.warehouse.sql_files import sql_beside
from connectors.warehouse.writer import open_writer
from pipelines.exposure.records import records_as_of
from pipelines.exposure.tables import exposure_tables
from pipelines.run import Run, StageSummary

EVENTS = sql_beside(__file__, "events")


def exposure(run: Run) -> StageSummary:
    with open_writer(run.database) as warehouse:
        events, assets, meters = warehouse.frame(EVENTS), warehouse.table("assets"), warehouse.table("meters")
        if len(events) > run.settings.batch_rows:
            run.workers.warm_up()
        records = records_as_of(events, assets, meters, run.settings, run.started_at)
        found = exposure_tables(records, run.settings, warehouse.table("store.cover"))
        watched, counted = len(found.tables["asset_windows"]), len(found.tables["counted_events"])
        if not watched and not events.is_empty():
            raise InputError(
                "the register",
                "no asset was in service while records were kept.",
                "Check its dates, and the as_of and observed_from settings.",
            )
        for name, rows in found.tables.items():
            warehouse.replace(name, rows)
        warehouse.add_notes(found.notes)
        as_of = datetime.fromtimestamp(records.as_of, UTC)
        warehouse.connection.execute("UPDATE runs SET as_of = ? WHERE run_id = ?", [as_of, run.run_id])
    return StageSummary(f"{watched:,} assets watched, {counted:,} records counted")
