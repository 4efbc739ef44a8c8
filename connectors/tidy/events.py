"""Logs of failures and work. A journal's records of use go to `meters` as well."""

import polars as pl

from connectors.notes import N_
from connectors.recognition.kinds import says_running
from connectors.recognition.samples import Sample
from connectors.recognition.words import any_of, cut
from connectors.tables import TableName
from connectors.tidy.cells import Cells, translate, where
from connectors.tidy.event_kinds import Kinds, kind_column, read_kinds
from connectors.tidy.event_spans import read_spans, read_start, within_night_run
from connectors.tidy.kind_notes import note_kinds
from connectors.tidy.meters import NO_USE, has_use, read_use
from connectors.tidy.orders import read_assets, reject_unreal
from connectors.tidy.pairs import Pairs, pair_records
from connectors.tidy.times import Moments, Times
from connectors.values.flags import parse_flags

NEGATIVE_COSTS = N_(
    'Negative costs in "{header}" were kept as credits: {count}, such as "{value}" in row {row}.'
)
USE_ONLY = N_(
    "Rows that record use and no failure or work were read as meter records: {count}, such as row {row}."
)
_FIGURES = r"^[0-9 :.,/+-]*$"


def tidy_events(cells: Cells, times: Times) -> dict[TableName, pl.DataFrame]:
    findings = cells.findings
    asset_id = read_assets(cells)
    kinds = read_kinds(cells)
    reject_unreal(cells, kinds)
    use = read_use(cells, times, unit_column="meter_unit")
    events = ~_records_only_use(cells, kinds, use)
    findings.reject(~events & ~has_use(use) & use["meter"].is_null(), NO_USE)
    start, on = read_start(cells, times, kinds.kind), times.read("on_at")
    start = within_night_run(cells, times, start, on, use["off_at"])
    pairs = _pairs(cells, times, start, asset_id, kinds)
    spans = read_spans(cells, times, start, on, events, pairs)
    note_kinds(cells, kinds, events)
    findings.note_rows(~events, "use_only_rows", "info", USE_ONLY)

    cost = cells.number("cost", least=None)
    findings.note_rows(
        cost < 0,
        "negative_costs",
        "info",
        NEGATIVE_COSTS,
        header=cells.label("cost"),
        value=cells.text("cost"),
    )
    columns = {
        **{name: cells.ids(name) for name in ("event_id", "asset_type", "component")},
        **{name: cells.text(name) for name in ("failure_mode", "description")},
        **{name: cells.hours(name) for name in ("waiting_h", "labour_h")},
        **spans,
        "asset_id": asset_id,
        "kind": kinds.kind.fill_null("other"),
        "kind_text": kinds.text,
        "cost": cost,
        "meter": use["meter"],
        "meter_unit": where(use["meter"].is_not_null(), use["unit"]),
    }
    if pairs:
        # What was wrong is best known at the start, and what it took at the end.
        columns |= {name: pairs.first(columns[name]) for name in ("component", "failure_mode", "description")}
        columns |= {name: pairs.last(columns[name]) for name in ("waiting_h", "labour_h", "cost")}
    tables: dict[TableName, pl.DataFrame] = {"events": cells.table("events", columns, events)}
    if (in_use := (has_use(use) | ~events) & findings.kept).any():
        read_at = use["on_at"].fill_null(spans["started_at"])
        readings = {**use, "asset_id": asset_id, "read_at": read_at, "meter": where(~events, use["meter"])}
        tables["meters"] = cells.table("meters", readings, in_use)
    return tables


def _pairs(cells: Cells, times: Times, start: Moments, asset_id: pl.Series, kinds: Kinds) -> Pairs | None:
    if not cells.layout.has("phase"):
        return None
    names = [cells.ids("event_id"), cells.ids("component"), cells.text("failure_mode"), kinds.kind]
    return pair_records(cells, times, start, asset_id, names, runs=False)


def _records_only_use(cells: Cells, kinds: Kinds, use: dict[str, pl.Series]) -> pl.Series:
    """The rows of a journal that tell of no failure and no work."""
    layout, column = cells.layout, kind_column(cells)
    is_journal = layout.has("worked") or layout.has("on_at")
    if not is_journal and not (layout.has("meter") and column == "kind"):
        return cells.every_row(False, pl.Boolean)
    running = translate(kinds.text, says_running, pl.Boolean).fill_null(False) & ~kinds.by_setting
    if column == "is_failure":
        running |= ~parse_flags(kinds.text).fill_null(True)
    unsaid = kinds.text.is_null()
    return running | _silent(cells, unsaid if is_journal else unsaid & use["meter"].is_not_null())


def _silent(cells: Cells, rows: pl.Series) -> pl.Series:
    """Those of these rows in which no cell tells of an event."""
    # A date that the rows of use share says nothing, but a time of failure does.
    for header in cells.headers("started_at"):
        if any_of("@failure").among(cut(header)) or (
            cells.layout.has("on_at") and Sample(cells.under(header)).is_clock
        ):
            rows = rows & cells.under(header).is_null()
    # Words are slow to read, so free text comes last, when the fewest rows are left.
    for name in ("downtime_h", "restored_at", "labour_h", "cost", "component", "failure_mode", "description"):
        choice = cells.layout.choices.get(name)
        if choice and not choice.weak:
            text = where(rows, cells.text(name))
            words = where(~text.str.contains(_FIGURES), text)
            running = translate(words, says_running, pl.Boolean).fill_null(False)
            rows = rows & (text.str.contains(r"^[0:.,]+$") | running).fill_null(True)
    return rows
