"""The data-quality page: where every row went, what was assumed, and what more data would give."""

import json

from dashboards.language import N_, Language
from dashboards.results import Results, Row
from dashboards.tables import MAX_ROWS, Column, Table, table

_MAX_RAW_LENGTH = 400

_SOURCE_STATUS = {
    "read": N_("read"),
    "held_back": N_("held back until confirmed"),
    "down": N_("down; its stored rows are used"),
    "stored": N_("kept from an earlier run"),
}

# By column of gaps.sql: what to add, and what it would give.
_UNLOCKS = {
    "events": ("events", N_("A log of failures gives MTBF, the failure flow and every other indicator.")),
    "durations": (
        "events.restored_at / downtime_h",
        N_("The end or the duration of each repair gives MTTR, availability and downtime."),
    ),
    "register": ("assets", N_("A register of assets brings in those that never failed, so MTBF is fair.")),
    "commissioning": (
        "assets.commissioned_on",
        N_("Commissioning dates give true ages, which show run-in and wear-out."),
    ),
    "use": (
        "meters / assets.hours_per_day",
        N_("Meter readings or daily hours give rates by real use rather than by the clock."),
    ),
    "types": ("asset_type", N_("Equipment types give indicators for each type.")),
    "components": ("events.component", N_("The part that failed gives each component's rate and life.")),
    "kinds": (
        "events.kind",
        N_("Records of planned work give maintenance indicators and the planned share."),
    ),
    "costs": ("events.cost", N_("Costs show which assets and components take the money.")),
    "labour": ("events.labour_h", N_("Labour hours give the workload of each kind of work.")),
    "modes": ("events.failure_mode", N_("Failure modes show which ways of failing take the most.")),
    "defects": ("events.kind = defect", N_("Defects found in time show how much the inspections prevent.")),
    "history": (
        "events.started_at",
        N_("A longer log gives forecasts for the types that have too little history."),
    ),
    "part_costs": (
        "parts.planned_cost / failure_cost",
        N_("The costs of a planned change and of a failure give replacement ages, with savings in money."),
    ),
    "downtime_cost": (
        "assets.downtime_cost_per_h",
        N_("The cost of an hour's downtime lets the advice count lost production."),
    ),
    "lead_times": ("parts.lead_time_days", N_("Delivery times give the stock that each spare part needs.")),
    "stock": ("parts.on_hand", N_("A count of the stock gives the risk of a shortage, and the order list.")),
    "measurements": (
        "measurements",
        N_("Readings such as vibration or wear show drift, and the time left until a limit."),
    ),
    "limits": (
        "measurements.lower_limit / upper_limit",
        N_("Limits turn the drift of a reading into a date to act by."),
    ),
}


def content(results: Results, lang: Language) -> dict[str, object]:
    (gaps,) = results.rows("gaps")
    notes = results.rows("notes", MAX_ROWS)
    return {
        "sources": _sources(results.rows("sources", MAX_ROWS), lang),
        "notes": [note | {"text": _worded(note, "message", lang)} for note in notes],
        "reasons": _reasons(results.rows("rejection_reasons", MAX_ROWS), lang),
        "rejected": _rejected(results.rows("rejected_rows", MAX_ROWS), lang),
        "unlocks": [(add, lang.text(gain)) for gap, (add, gain) in _UNLOCKS.items() if gaps[gap]],
    }


def _worded(row: Row, english: str, lang: Language) -> str:
    return lang.stored(row["template"], row["parameters"], row[english])


def _sources(rows: list[Row], lang: Language) -> Table:
    counts = {
        "rows_read": lang.text("Read"),
        "rows_loaded": lang.text("Loaded"),
        "rows_merged": lang.text("Merged"),
        "rows_rejected": lang.text("Rejected"),
    }
    if any(row["rows_kept"] for row in rows):
        counts["rows_kept"] = lang.text("Kept from earlier")
    columns = [
        Column("source", lang.text("Source"), lang.source, detail=lambda row: row["input_table"]),
        *(Column(key, heading, lang.whole, numeric=True) for key, heading in counts.items()),
        Column("status", lang.text("Status"), lambda status: lang.text(_SOURCE_STATUS[status])),
    ]
    return table(rows, columns, lang, "sources")


def _reasons(rows: list[Row], lang: Language) -> Table:
    columns = [
        Column("reason", lang.text("Reason, as in its first row")),
        Column("rows", lang.text("Rows"), lang.whole, numeric=True),
    ]
    return table(
        [row | {"reason": _worded(row, "reason", lang)} for row in rows], columns, lang, "rejected_rows"
    )


def _rejected(rows: list[Row], lang: Language) -> Table:
    columns = [
        Column("source", lang.text("Source"), lang.source),
        Column("source_row", lang.text("Row"), numeric=True),
        Column("reason", lang.text("Reason, and the row as read"), detail=lambda row: _cells(row["raw"])),
    ]
    return table(
        [row | {"reason": _worded(row, "reason", lang)} for row in rows], columns, lang, "rejected_rows"
    )


def _cells(raw: str) -> str:
    text = " · ".join(
        f"{header}: {cell}" for header, cell in json.loads(raw).items() if cell not in (None, "")
    )
    return text if len(text) <= _MAX_RAW_LENGTH else text[:_MAX_RAW_LENGTH] + "…"
