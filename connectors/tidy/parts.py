"""Spare parts and their costs."""

import polars as pl

from connectors.tables import TableName
from connectors.tidy.cells import Cells
from connectors.tidy.times import Times


def tidy_parts(cells: Cells, times: Times) -> dict[TableName, pl.DataFrame]:
    columns = {
        "component": cells.required_ids("component"),
        "asset_type": cells.ids("asset_type"),
        **{name: cells.number(name) for name in ("planned_cost", "failure_cost", "unit_cost", "on_hand")},
        "lead_time_days": cells.hours("lead_time_days", default_unit="d") / 24,
        "mandatory": cells.flag("mandatory"),
    }
    return {"parts": cells.table("parts", columns)}
