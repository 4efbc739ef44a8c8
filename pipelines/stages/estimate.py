"""The estimate stage: indicators and curves for every series."""

from connectors.warehouse.writer import open_writer
from pipelines.estimate.descriptive import TABLES, descriptive_tables
from pipelines.estimate.fleet import read_fleet
from pipelines.estimate.indicators import duration_notes
from pipelines.estimate.levels import levels
from pipelines.run import Run, StageSummary

KEEP_HISTORY = """
INSERT INTO indicators_history BY NAME
SELECT ? AS run_id, level, asset_type, component, asset_id, unit, failures, exposure, mtbf, mtbf_lo, mtbf_hi,
    mttr_h, availability, utilisation, repair_downtime_h, planned_downtime_h, cost
FROM indicators
"""


def estimate(run: Run) -> StageSummary:
    series = 0
    with open_writer(run.database) as warehouse:
        fleet = read_fleet(warehouse, run.settings.timezone)
        for name in TABLES:
            warehouse.connection.execute(f"DELETE FROM {name}")
        for level in levels(fleet):
            series += len(level.keys)
            for name, rows in descriptive_tables(level, run.settings).items():
                warehouse.append(name, rows)
        warehouse.add_notes(duration_notes(fleet.events))
        warehouse.connection.execute(KEEP_HISTORY, [run.run_id])
    return StageSummary(f"{series:,} series")
