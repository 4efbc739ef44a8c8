"""The estimate stage: indicators, curves and fits for every series."""

from connectors.warehouse.writer import Writer, open_writer
from pipelines.estimate.fleet import read_fleet
from pipelines.estimate.indicators import duration_notes
from pipelines.estimate.levels import levels
from pipelines.estimate.periods import life_period_tables
from pipelines.estimate.ready import ready_histories, ready_lives
from pipelines.estimate.ready_indicators import history_indicators, life_indicators
from pipelines.estimate.series import KEY
from pipelines.estimate.tables import Tables, life_tables, log_tables, repaired_tables
from pipelines.run import Run, StageSummary
from pipelines.settings import Settings

# Every table of series that describes one run, whichever stage fills it: none may outlive its estimates.
SERIES_TABLES = """
SELECT table_name FROM duckdb_columns() SEMI JOIN duckdb_tables() USING (table_oid)
WHERE schema_name = 'main' AND column_name = 'level' AND NOT ends_with(table_name, '_history')
"""
KEEP_HISTORY = """
INSERT INTO indicators_history BY NAME
SELECT ? AS run_id, level, asset_type, component, asset_id, unit, failures, exposure, mtbf, mtbf_lo, mtbf_hi,
    mttr_h, availability, utilisation, repair_downtime_h, planned_downtime_h, cost
FROM indicators
"""


def estimate(run: Run) -> StageSummary:
    with open_writer(run.database) as warehouse:
        for name in warehouse.frame(SERIES_TABLES).to_series():
            warehouse.connection.execute(f"DELETE FROM {name}")
        for name, rows in _tables(warehouse, run.settings):
            warehouse.append(name, rows)
        warehouse.connection.execute(KEEP_HISTORY, [run.run_id])
        series = warehouse.frame("SELECT count(*) FROM indicators").item()
    return StageSummary(f"{series:,} series")


def _tables(warehouse: Writer, settings: Settings) -> Tables:
    fleet = read_fleet(warehouse, settings.timezone)
    lives = ready_lives(warehouse.table("lifetimes"))
    histories = ready_histories(warehouse.table("histories"), fleet.windows)
    warehouse.add_notes([*duration_notes(fleet.events), *histories.notes])
    for level in levels(fleet):
        yield from log_tables(level, lives, settings)
    for ready in histories.levels:
        yield "indicators", history_indicators(ready)
        yield from repaired_tables(ready)
    if len(lives.keys):
        described = warehouse.frame(f"SELECT {', '.join(KEY)} FROM indicators")
        yield "indicators", life_indicators(lives).join(described, on=KEY, how="anti", nulls_equal=True)
        yield from life_period_tables(lives, described)
        yield from life_tables(lives, settings)
