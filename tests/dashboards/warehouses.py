"""A small invented warehouse, written row by row so that each test controls what the pages must show."""

import json
from datetime import UTC, date, datetime

import polars as pl

from connectors.warehouse.schema import migrate
from connectors.warehouse.writer import open_writer

START, END = datetime(2025, 1, 1, tzinfo=UTC), datetime(2025, 4, 30, 22, 30, tzinfo=UTC)
RUN = {
    "run_id": "run-1",
    "started_at": END,
    "as_of": END,
    "status": "ok",
    "rows_read": 1240,
    "rows_loaded": 1234,
    "rows_merged": 5,
    "rows_rejected": 1,
    "timezone": "UTC",
    "language": "en",
    "synthetic": False,
    "program_version": "0",
}


def series(level="fleet", **changes):
    counts = {
        "assets": 1,
        "failures": 1234,
        "defects": 0,
        "exposure": 578000.0,
        "watched_h": 1,
        "uptime_h": 1,
    }
    return {"level": level, "unit": "h", "mtbf": 468.4, "mtbf_lo": 443.0, "mtbf_hi": 496.0} | counts | changes


def window(asset_id, **changes):
    zeros = ("age_from", "hours_from", "repair_downtime_h", "planned_downtime_h", "other_downtime_h")
    return {
        "asset_id": asset_id,
        "asset_type": "all",
        "known_from": "log",
        "watched_from": START,
        "watched_to": END,
        "start_basis": "log_start",
        "end_basis": "as_of",
        "age_known": False,
        "clock": "uptime",
        "unit": "h",
        **dict.fromkeys(zeros, 0),
        **dict.fromkeys(("age_to", "hours_to", "watched_h", "uptime_h"), 2880),
    } | changes


def month(number, failures=2, exposure=1000.0, unit="h"):
    omega = failures / exposure
    return {
        "level": "fleet",
        "unit": unit,
        "axis": "calendar",
        "month": date(2025, number, 1),
        "failures": failures,
        "exposure": exposure,
        "omega": omega,
        "omega_lo": omega / 4,
        "omega_hi": omega * 3,
    }


def worded(column, template, **parameters):
    return {column: template.format(**parameters), "template": template, "parameters": json.dumps(parameters)}


def write(database, **tables):
    with open_writer(database) as writer:
        migrate(writer.connection)
        for name, rows in ({"runs": [RUN]} | tables).items():
            writer.append(name, pl.DataFrame(rows, infer_schema_length=None))


def period(verdict="chance"):
    row = {"days": 90, "ended_at": END, "unit": "h", "exposure": 3000.0, "previous_exposure": 3000.0}
    names = ("availability", "failures", "repair_downtime_h", "cost")
    return [row | {"indicator": name, "latest": 1.0, "previous": 1.0, "verdict": verdict} for name in names]
