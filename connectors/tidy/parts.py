"""Spare parts and their costs."""

import polars as pl

from connectors.tables import TableName
from connectors.tidy.cells import Cells
from connectors.tidy.times import Times


def tidy_parts(cells: Cells, times: Times) -> dict[TableName, pl.DataFrame]:
    columns = {
        "component": cells.required_ids("component"),
        "asset_type": cells.ids("asset_type"),
        "on_hand": cells.number("on_hand"),
        # Negatives are kept for the advisers to refuse: an emptied cell would be filled with a default.
        **{name: cells.number(name, least=None) for name in ("planned_cost", "failure_cost", "unit_cost")},
        "lead_time_days": cells.hours("lead_time_days", default_unit="d", least=None) / 24,
        "mandatory": cells.flag("mandatory"),
    }
    return {"parts": cells.table("parts", columns)}
