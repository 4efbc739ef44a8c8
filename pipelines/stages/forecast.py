"""The forecast stage: what will fail next, and how good such forecasts have been."""

from connectors.warehouse.writer import open_writer
from pipelines.forecast.counts import write_forecasts
from pipelines.forecast.remaining_life import write_remaining_life
from pipelines.run import Run, StageSummary


def forecast(run: Run) -> StageSummary:
    with open_writer(run.database) as warehouse:
        write_forecasts(warehouse, run)
        write_remaining_life(warehouse, run)
        series = warehouse.frame("SELECT count(expected) FROM forecasts WHERE horizon_days = 30").item()
    return StageSummary(f"{series:,} series")
