"""The exposure tables, read back for the estimators."""

import polars as pl

from connectors.warehouse.reader import Reader
from connectors.warehouse.sql_files import sql_beside
from pipelines.estimate.levels import Fleet, WholeLog
from pipelines.exposure.records import IS_PLANNED

EVENTS = sql_beside(__file__, "events")
MONTHS = (
    "SELECT months.*, asset_type FROM asset_months AS months JOIN asset_windows USING (asset_id) ORDER BY ALL"
)


def read_fleet(warehouse: Reader, timezone: str) -> Fleet:
    day = pl.col("started_at").dt.convert_time_zone(timezone).dt.date()
    events = warehouse.frame(EVENTS).with_columns(day=day, month=day.dt.month_start())
    months = warehouse.frame(MONTHS)
    return Fleet(
        windows=warehouse.table("asset_windows"),
        events=events,
        months=months,
        components=warehouse.table("component_downtime"),
        lives=warehouse.table("component_lives"),
        register=warehouse.frame("SELECT asset_id, covariates::VARCHAR AS covariates FROM assets"),
        renewal_checks=warehouse.table("renewal_checks"),
        whole=WholeLog(
            first_month=months.select(pl.min("month")).item(),
            last_month=months.select(pl.max("month")).item(),
            has_defects=(events["kind"] == "defect").any(),
            has_planned=events.select(IS_PLANNED.any()).item(),
            has_spending={column: events[column].count() > 0 for column in ("labour_h", "cost")},
        ),
    )
