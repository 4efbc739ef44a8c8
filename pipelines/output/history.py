"""Letting go of old history, so that the warehouse stops growing."""

from datetime import timedelta

from connectors.warehouse.sql_files import sql_beside
from connectors.warehouse.writer import Writer
from pipelines.run import Run

_FATES = sql_beside(__file__, "fates")
_TRIM = sql_beside(__file__, "trim")
# The bulk of each table, which a thinned run gives up.
_DETAIL = {
    "indicators_history": "level IN ('asset', 'component')",
    "forecasts_history": "level IN ('asset', 'component')",
    "recommendations_history": "state = 'standing'",
    "forecast_scores": "false",
}


def trim_history(writer: Writer, run: Run) -> None:
    kept, detailed = run.settings.history_days, run.settings.history_detail_days
    limits = [run.started_at - timedelta(days=min(days, 100_000)) for days in (kept, detailed)]
    writer.connection.execute(_FATES, [*limits, run.run_id])
    for table, detail in _DETAIL.items():
        writer.connection.execute(_TRIM.format(table=table, detail=detail))
