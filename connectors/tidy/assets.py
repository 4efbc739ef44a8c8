"""The equipment register."""

import polars as pl

from connectors.tables import TableName
from connectors.tidy.cells import Cells
from connectors.tidy.times import Times


def tidy_assets(cells: Cells, times: Times) -> dict[TableName, pl.DataFrame]:
    asset_id = cells.required_ids("asset_id")
    commissioned, retired = times.optional("commissioned_on"), times.optional("retired_on")
    columns = {
        "asset_id": asset_id,
        "asset_type": cells.ids("asset_type"),
        "site": cells.ids("site"),
        "commissioned_on": commissioned.at,
        "observed_from": times.optional("observed_from").at,
        "retired_on": cells.empty_impossible(
            retired.at, retired.at < commissioned.at, retired.text, retired.header
        ),
        "hours_per_day": _above_zero(cells, "hours_per_day", cells.hours("hours_per_day", most=24)),
        "downtime_cost_per_h": cells.number("downtime_cost_per_h"),
        "assigned_life": _above_zero(cells, "assigned_life", cells.number("assigned_life")),
        "covariates": _covariates(cells),
    }
    return {"assets": cells.table("assets", columns)}


def _above_zero(cells: Cells, name: str, values: pl.Series) -> pl.Series:
    return cells.empty_impossible(values, values == 0, cells.text(name), cells.label(name))


def _covariates(cells: Cells) -> pl.Series:
    others = [cells.under(header) for header in cells.layout.unused]
    return pl.DataFrame(others).to_struct().struct.json_encode() if others else cells.every_row(None)
