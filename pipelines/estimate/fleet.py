"""The exposure tables, read back for the estimators: whole, or a batch of types at a time."""

from collections.abc import Iterator

import polars as pl

from connectors.warehouse.reader import Reader
from connectors.warehouse.sql_files import sql_beside
from pipelines.batches.split import of_assets, of_types, sized_batches
from pipelines.estimate.levels import Fleet, WholeLog

EVENTS, MONTHS, TYPE_ROWS, WHOLE_LOG = (
    sql_beside(__file__, name) for name in ("events", "months", "type_rows", "whole_log")
)
LIVES = "FROM component_lives WHERE asset_type IN (SELECT unnest($1::VARCHAR[]))"


class StoredFleet:
    """The large tables are read only when asked for, so that a run never holds them beside its batches."""

    def __init__(self, warehouse: Reader, timezone: str) -> None:
        self._warehouse, self._timezone = warehouse, timezone
        self.windows = warehouse.table("asset_windows")
        self._components = warehouse.table("component_downtime")
        self._register = warehouse.frame("SELECT asset_id, covariates::VARCHAR AS covariates FROM assets")
        self._renewal_checks = warehouse.table("renewal_checks")
        self._whole = WholeLog(**warehouse.frame(WHOLE_LOG).row(0, named=True))

    def whole(self) -> Fleet:
        """For the fleet's own series, which has no use for components' lives."""
        return self._read(self.windows["asset_type"].unique().to_list(), with_lives=False)

    def batches(self, most_rows: int) -> Iterator[Fleet]:
        rows = dict(self._warehouse.frame(TYPE_ROWS).iter_rows())
        return (self._read(types, with_lives=True) for types in sized_batches(rows, most_rows))

    def _read(self, types: list[str], *, with_lives: bool) -> Fleet:
        read, windows = self._warehouse.frame, of_types(self.windows, types)
        day = pl.col("started_at").dt.convert_time_zone(self._timezone).dt.date()
        return Fleet(
            windows=windows,
            events=read(EVENTS, [types]).with_columns(day=day, month=day.dt.month_start()),
            months=read(MONTHS, [types]),
            components=of_types(self._components, types),
            lives=read(LIVES, [types if with_lives else []]),
            register=of_assets(self._register, windows),
            renewal_checks=of_types(self._renewal_checks, types),
            whole=self._whole,
        )
