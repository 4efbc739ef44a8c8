"""Fills the tables of forecast failures."""

from datetime import UTC
from functools import partial

from connectors.notes import N_, Note
from connectors.warehouse.sql_files import sql_beside
from connectors.warehouse.writer import Writer
from estimators.forecast.replay import replay
from pipelines.forecast.batches import joined, panels
from pipelines.forecast.inputs import read_inputs
from pipelines.forecast.tables import REASONS, forecast_tables
from pipelines.remarks import listing
from pipelines.run import Run

TABLES = (
    *("forecasts", "forecast_path", "forecast_weights", "forecast_scores"),
    *("backtests", "backtest_accuracy", "asset_risks"),
)
LEFT_OUT = N_("These types have too little history for a forecast, and the fleet's leaves them out: {types}.")
TOO_NEW = "SELECT DISTINCT asset_type FROM forecasts WHERE level = 'type' AND status = 'too_little_history'"


def write_forecasts(warehouse: Writer, run: Run) -> None:
    connection = warehouse.connection
    for name in TABLES:
        connection.execute(f"DELETE FROM {name}")
    connection.execute("DELETE FROM data_notes WHERE code = 'forecast_leaves_out'")
    if warehouse.frame("SELECT count(*) FROM asset_windows").item():
        as_of = warehouse.frame("SELECT as_of FROM runs WHERE run_id = ?", [run.run_id]).item()
        inputs = read_inputs(warehouse, as_of.astimezone(UTC), run.settings)
        job = partial(replay, month_ends=inputs.calendar.month_ends)
        found = joined(list(run.workers.map(job, panels(inputs, run.settings.batch_rows))))
        for name, rows in forecast_tables(inputs, found).items():
            warehouse.append(name, rows)
        left_out = warehouse.frame(TOO_NEW).to_series().sort().to_list()
        if left_out and found.types.expected[-1].any():
            warehouse.add_notes(
                [Note("forecast_leaves_out", "warning", LEFT_OUT, {"types": listing(left_out)})]
            )
    connection.execute("SET VARIABLE run_id = ?", [run.run_id])
    connection.execute("SET VARIABLE no_calendar = ?", [REASONS["no_calendar"]])
    connection.execute(sql_beside(__file__, "summaries"))
