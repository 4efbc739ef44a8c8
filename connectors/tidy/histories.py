"""Repairs by age."""

from pathlib import PurePath

import polars as pl

from connectors.recognition.statuses import FAILURES, SURVIVALS
from connectors.tables import TableName
from connectors.tidy import ages
from connectors.tidy.cells import EMPTY_CELL, Cells
from connectors.tidy.times import Times

_KINDS = dict.fromkeys(FAILURES, "failure") | dict.fromkeys(SURVIVALS, "end") | {"start": "start"}


def tidy_histories(cells: Cells, times: Times) -> dict[TableName, pl.DataFrame]:
    ages.note_rival(cells)
    own_name = "/".join(filter(None, (PurePath(cells.raw.name).with_suffix("").as_posix(), cells.raw.sheet)))
    asset_id = cells.required_ids("asset_id") if cells.layout.has("asset_id") else cells.every_row(own_name)
    age = ages.read_ages(cells, "age")
    cells.findings.reject(age.is_null(), EMPTY_CELL, header=cells.label("age"))
    columns = {
        "asset_id": asset_id,
        "asset_type": cells.ids("asset_type"),
        "age": age,
        "kind": ages.statuses(cells, "kind", tuple(_KINDS)).replace(_KINDS),
        "unit": ages.read_units(cells, "age"),
    }
    return {"histories": cells.table("histories", columns)}
