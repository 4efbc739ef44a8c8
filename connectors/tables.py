"""The input tables: their names, columns and types once tidy."""

from typing import Literal, get_args

import polars as pl

TableName = Literal["events", "assets", "meters", "parts", "measurements", "lifetimes", "histories"]
# Any one of these makes a run with no events.
READY: tuple[TableName, ...] = ("lifetimes", "histories", "measurements")
Kind = Literal["failure", "defect", "preventive", "inspection", "replacement", "overhaul", "other"]
KINDS: tuple[Kind, ...] = get_args(Kind)

MOMENT = pl.Datetime("us", "UTC")
_TEXT = pl.String()
_NUMBER = pl.Float64()

# The meaning of each column is its comment in warehouse/migrations.
COLUMNS: dict[TableName, dict[str, pl.DataType]] = {
    "events": {
        "event_id": _TEXT,
        "asset_id": _TEXT,
        "asset_type": _TEXT,
        "component": _TEXT,
        "kind": _TEXT,
        "kind_text": _TEXT,
        "started_at": MOMENT,
        "restored_at": MOMENT,
        "downtime_h": _NUMBER,
        "duration_h": _NUMBER,
        "waiting_h": _NUMBER,
        "labour_h": _NUMBER,
        "cost": _NUMBER,
        "meter": _NUMBER,
        "meter_unit": _TEXT,
        "failure_mode": _TEXT,
        "description": _TEXT,
    },
    "assets": {
        "asset_id": _TEXT,
        "asset_type": _TEXT,
        "site": _TEXT,
        "commissioned_on": MOMENT,
        "observed_from": MOMENT,
        "retired_on": MOMENT,
        "hours_per_day": _NUMBER,
        "downtime_cost_per_h": _NUMBER,
        "assigned_life": _NUMBER,
        "covariates": _TEXT,
    },
    "meters": {
        "asset_id": _TEXT,
        "read_at": MOMENT,
        "meter": _NUMBER,
        "worked": _NUMBER,
        "on_at": MOMENT,
        "off_at": MOMENT,
        "unit": _TEXT,
        "starts": _NUMBER,
    },
    "parts": {
        "asset_type": _TEXT,
        "component": _TEXT,
        "planned_cost": _NUMBER,
        "failure_cost": _NUMBER,
        "unit_cost": _NUMBER,
        "on_hand": _NUMBER,
        "lead_time_days": _NUMBER,
        "mandatory": pl.Boolean(),
    },
    "measurements": {
        "asset_id": _TEXT,
        "parameter": _TEXT,
        "measured_at": MOMENT,
        "age": _NUMBER,
        "value": _NUMBER,
        "lower_limit": _NUMBER,
        "upper_limit": _NUMBER,
    },
    "lifetimes": {
        "asset_type": _TEXT,
        "component": _TEXT,
        "time": _NUMBER,
        "failed": pl.Int32(),
        "count": _NUMBER,
        "entry": _NUMBER,
        "time_upper": _NUMBER,
        "failure_mode": _TEXT,
        "unit": _TEXT,
    },
    "histories": {
        "asset_id": _TEXT,
        "asset_type": _TEXT,
        "age": _NUMBER,
        "kind": _TEXT,
        "unit": _TEXT,
    },
}
