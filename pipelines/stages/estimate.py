"""The estimate stage: indicators, curves and fits for every series."""

from functools import partial
from itertools import chain

from connectors.warehouse.sql_files import sql_beside
from connectors.warehouse.writer import Writer, open_writer
from pipelines.batches.split import shared_settings
from pipelines.estimate import batches
from pipelines.estimate.fleet import StoredFleet
from pipelines.estimate.indicators import duration_notes
from pipelines.estimate.levels import Fleet, level_of
from pipelines.estimate.ready import ready_histories, ready_lives
from pipelines.estimate.series import KEY, LifeSeries
from pipelines.estimate.tables import Tables, log_tables
from pipelines.run import Run, StageSummary
from pipelines.settings import Settings

SERIES_TABLES = sql_beside(__file__, "series_tables")
KEEP_HISTORY = sql_beside(__file__, "keep_indicators")


def estimate(run: Run) -> StageSummary:
    with open_writer(run.database) as warehouse:
        # Rows go to disk as they come, beside the batches, instead of waiting in memory for the commit.
        warehouse.connection.execute("SET write_buffer_row_group_count = 1")
        # The batches keep the cores busy, and DuckDB's own threads would only double its work.
        warehouse.connection.execute("SET threads = 1")
        for name in warehouse.frame(SERIES_TABLES).to_series():
            warehouse.connection.execute(f"DELETE FROM {name}")
        for name, rows in _tables(warehouse, run):
            warehouse.append(name, rows)
        warehouse.connection.execute("RESET threads")
        warehouse.connection.execute(KEEP_HISTORY, [run.run_id])
        series = warehouse.frame("SELECT count(*) FROM indicators").item()
    return StageSummary(f"{series:,} series")


def _tables(warehouse: Writer, run: Run) -> Tables:
    fleet = StoredFleet(warehouse, run.settings.timezone)
    settings, most_rows = shared_settings(run.settings), run.settings.batch_rows
    lives = ready_lives(warehouse.table("lifetimes"))
    histories = ready_histories(warehouse.table("histories"), fleet.windows)
    warehouse.add_notes(histories.notes)
    if len(fleet.windows):
        # A log's series need only know which of them have ready lifetimes.
        job = partial(batches.log_estimates, LifeSeries(lives.keys, lives.rows.clear()), settings)
        of_types = run.workers.map(job, fleet.batches(most_rows))
        yield from _fleet_tables(warehouse, fleet.whole(), lives, settings)
        yield from chain.from_iterable(of_types)
    for level in histories.levels:
        if level.name == "fleet":
            yield from batches.history_estimates(level)
        else:
            of_types = run.workers.map(batches.history_estimates, batches.history_batches(level, most_rows))
            yield from chain.from_iterable(of_types)
    if len(lives.keys):
        described = warehouse.frame(f"SELECT {', '.join(KEY)} FROM indicators WHERE asset_id IS NULL")
        life_job = partial(batches.life_estimates, described, settings)
        yield from chain.from_iterable(run.workers.map(life_job, batches.life_batches(lives, most_rows)))


def _fleet_tables(warehouse: Writer, fleet: Fleet, lives: LifeSeries, settings: Settings) -> Tables:
    warehouse.add_notes(duration_notes(fleet.events))
    yield from log_tables(level_of(fleet, "fleet"), lives, settings)
