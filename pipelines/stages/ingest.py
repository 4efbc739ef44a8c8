"""Read the sources, update the store, and derive the input tables from it."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import datetime

import polars as pl

from connectors.errors import InputError
from connectors.keywords.labels import apply_rules
from connectors.notes import Note
from connectors.remote.copies import load_copies, save_copies
from connectors.store import locations
from connectors.store.exports import Export, Piece, load_exports, save_exports
from connectors.store.merge import Entry, Merged, merge
from connectors.store.update import Outcome, update
from connectors.tables import READY
from connectors.warehouse.writer import Writer, open_writer
from pipelines.ingest.ledger import Ledger
from pipelines.ingest.outages import Outage, missed_files
from pipelines.ingest.readings import Reading, Sheet, as_export, pieces_of, scope_of, settings_hash
from pipelines.ingest.remarks import down_note, stored_notes
from pipelines.ingest.sightings import cover, last_seen
from pipelines.ingest.sources import read_sources
from pipelines.ingest.usable_input import read_nothing_usable
from pipelines.run import Run, StageSummary

_COUNTS = ("rows_read", "rows_loaded", "rows_merged", "rows_rejected")


def ingest(run: Run) -> StageSummary:
    readings, outages = read_sources(run)
    with open_writer(run.database) as writer:
        summary = store_readings(writer, readings, run, outages)
    spared = sum(reading.spared for reading in readings)
    return StageSummary(f"{summary.text}; {spared:,} rows needed no fetching") if spared else summary


def store_readings(
    writer: Writer, readings: Sequence[Reading], run: Run, outages: Sequence[Outage] = ()
) -> StageSummary:
    timezone = run.settings.timezone
    pieces = {sheet: own for reading in readings for sheet, own in pieces_of(reading, timezone).items()}
    read = [as_export(reading, pieces, run.run_id, timezone) for reading in readings]
    outcomes = _updated(load_exports(writer), read, run)
    outcomes = _marked_down(outcomes, outages)
    outages = [*outages, *missed_files(outcomes, run.settings.source, run.base)]
    outcomes = _marked_down(outcomes, outages)
    down = {outcome.export.location for outcome in outcomes if outcome.status == "down"}
    seen = last_seen(writer, outcomes, [replace(o, locations=o.locations & down) for o in outages])
    labels = locations.labels({r.location for r in readings} | {o.export.location for o in outcomes})
    entries = [entry for outcome in outcomes for entry in _entries(outcome, labels)]
    merged = apply_rules(merge(entries), run.settings.components, run.settings.failure_modes)

    ledger = _account(readings, pieces, outcomes, entries, merged, labels, seen)
    _require_events(merged, ledger, run)
    settings = {scope_of(source): settings_hash(source, timezone) for source in run.settings.source}
    notes = [n for o in outcomes for n in stored_notes(o, labels[o.export.location], ledger, settings)]
    notes += [down_note(labels[place], o.reason) for o in outages for place in sorted(o.locations & down)]

    save_exports(writer, [outcome.export for outcome in outcomes])
    copies = {place: copy for place, copy in (load_copies(writer) if down else {}).items() if place in down}
    writer.replace("store.cover", cover(outcomes, seen))
    save_copies(writer, copies | {reading.location: reading.copy for reading in readings if reading.copy})
    for table, rows in merged.tables.items():
        writer.replace(table, rows)
    writer.replace("rejected_rows", ledger.rejected())
    writer.add_notes(_once([*ledger.notes, *notes, *merged.notes]))
    return _record_counts(writer, ledger.sources(), merged, run)


def _updated(stored: Sequence[Export], read: Sequence[Export], run: Run) -> list[Outcome]:
    forgotten = _named(run.forget, "--forget", [export.location for export in stored], run)
    remembered = [export for export in stored if export.location not in forgotten]
    known = {export.location for export in remembered}
    read = [export for export in read if export.pieces or export.location in known]
    confirmed = _named(run.confirmed, "--confirm", [export.location for export in read], run)
    return update(remembered, read, {scope_of(source): source for source in run.settings.source}, confirmed)


def _marked_down(outcomes: Sequence[Outcome], outages: Sequence[Outage]) -> list[Outcome]:
    """An export that was found in another place is not down."""
    down = {location for outage in outages for location in outage.locations}
    return [
        replace(o, status="down") if o.status == "stored" and o.export.location in down else o
        for o in outcomes
    ]


def _named(names: Iterable[str], option: str, known: Collection[str], run: Run) -> set[str]:
    found = set()
    for name in names:
        matches = locations.named(name, known, run.base)
        if len(matches) != 1:
            labels = locations.labels(known)
            choices = ", ".join(sorted(labels[location] for location in matches or known))
            what = "several exports have this name." if matches else "there is no such export."
            raise InputError(
                f"{option} {name}", what, f"Name one of: {choices}." if known else "Leave it out."
            )
        found.update(matches)
    return found


def _entries(outcome: Outcome, labels: Mapping[str, str]) -> Iterable[Entry]:
    export = outcome.export
    for piece in export.pieces:
        present = piece.version == export.version
        origin = locations.sheet_label(labels[export.location], piece.sheet)
        fresh = present and outcome.status == "read"
        yield Entry(piece, origin, fresh, outdated=not present or outcome.status == "held_back")


def _account(
    readings: Sequence[Reading],
    pieces: Mapping[Sheet, Sequence[Piece]],
    outcomes: Sequence[Outcome],
    entries: Sequence[Entry],
    merged: Merged,
    labels: Mapping[str, str],
    seen: Mapping[str, datetime],
) -> Ledger:
    standing = merged.standing.partition_by("entry", as_dict=True)
    ledger = Ledger({entries[n].piece: rows["source_row"] for (n,), rows in standing.items()})
    doubts = {outcome.export.location: outcome.doubt for outcome in outcomes}
    for reading in readings:
        file = labels[reading.location]
        for sheet in reading.sheets:
            raw = replace(sheet.raw, name=file)
            if doubt := doubts.get(reading.location):
                ledger.hold_back(
                    raw, None if isinstance(sheet.result, InputError) else sheet.result.table, doubt
                )
            elif isinstance(sheet.result, InputError):
                ledger.pass_over(raw, sheet.result)
            else:
                ledger.accept(raw, sheet.result, pieces[sheet])
    for outcome in outcomes:
        status = "stored" if outcome.status == "read" else outcome.status
        for entry in _entries(outcome, labels):
            if not entry.fresh:
                ledger.keep(entry, status, seen.get(outcome.export.location))
    return ledger


def _require_events(merged: Merged, ledger: Ledger, run: Run) -> None:
    useless = read_nothing_usable(ledger, merged.tables["assets"], run.settings.source)
    if merged.tables["events"].height and not useless:
        return
    logs = [account.source for account in ledger.accounts.values() if account.input_table == "events"]
    if not (useless or logs) and any(merged.tables[table].height for table in READY):
        return
    wanted = "as an event" if logs else "at all"
    logs = logs or [account.source for account in ledger.accounts.values() if account.input_table in READY]
    for row in ledger.rejected().filter(pl.col("source").is_in(logs)).head(1).iter_rows(named=True):
        raise InputError(
            f"{row['source']}, row {row['source_row']}",
            f"no row could be used {wanted}. The first was rejected for this: {row['reason']}",
            "Mend the file, or name its columns under [source.columns] in fieldrel.toml.",
        )
    for note in ledger.notes:
        if note.code == "passed_over":
            raise InputError(str(note.source), "no events were found.", note.message)
    tables = [f"{a.source} ({a.input_table})" for a in ledger.accounts.values() if a.status != "stored"]
    raise InputError(
        ", ".join(tables) or "fieldrel.toml",
        "no events were found: there is no log of failures or maintenance to read.",
        'Give one, or set table = "events" in its [[source]].',
    )


def _once(notes: Iterable[Note]) -> list[Note]:
    return list({(note.source, note.message): note for note in notes}.values())


def _record_counts(writer: Writer, sources: pl.DataFrame, merged: Merged, run: Run) -> StageSummary:
    writer.replace("sources", sources)
    read, loaded, joined, rejected = sources.select(_COUNTS).sum().row(0)
    held, down = (sources.filter(status=status)["source"] for status in ("held_back", "down"))
    assignments = ", ".join(f"{name} = ?" for name in (*_COUNTS, "status"))
    values = [read, loaded, joined, rejected, "partial" if held.len() or down.len() else "ok", run.run_id]
    writer.connection.execute(f"UPDATE runs SET {assignments} WHERE run_id = ?", values)
    text = f"{read:,} rows read: {loaded:,} loaded, {joined:,} merged, {rejected:,} rejected"
    text += f"; {merged.tables['events'].height:,} events in all"
    text += f"; down: {', '.join(down)}" if down.len() else ""
    return StageSummary(f"{text}; held back: {', '.join(held)}" if held.len() else text)
