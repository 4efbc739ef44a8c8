"""Letting go of old history, so that the warehouse stops growing."""

from datetime import timedelta
from pathlib import Path

from connectors.warehouse.writer import Writer
from pipelines.run import Run

_FATES = (Path(__file__).parent / "history_fates.sql").read_text(encoding="utf-8")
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
        writer.connection.execute(f"""
            DELETE FROM {table} WHERE run_id IN (SELECT run_id FROM fates WHERE expired)
                OR ({detail} AND run_id IN (SELECT run_id FROM fates WHERE thinned))
        """)
