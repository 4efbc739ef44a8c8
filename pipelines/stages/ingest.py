"""Read the sources, update the store, and derive the input tables from it."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace

import polars as pl

from connectors.errors import InputError
from connectors.keywords.labels import apply_rules
from connectors.notes import Note
from connectors.remote.copies import save_copies
from connectors.store import locations
from connectors.store.exports import Export, Piece, load_exports, save_exports
from connectors.store.merge import Entry, Merged, merge
from connectors.store.update import Outcome, update
from connectors.tables import READY
from connectors.warehouse.writer import Writer, open_writer
from pipelines.ingest.ledger import Ledger
from pipelines.ingest.readings import Reading, Sheet, as_export, pieces_of, scope_of, settings_hash
from pipelines.ingest.remarks import stored_notes
from pipelines.ingest.sources import read_sources
from pipelines.run import Run, StageSummary
from pipelines.usable_input import read_nothing_usable

_COUNTS = ("rows_read", "rows_loaded", "rows_merged", "rows_rejected")


def ingest(run: Run) -> StageSummary:
    readings = read_sources(run)
    with open_writer(run.database) as writer:
        summary = store_readings(writer, readings, run)
    spared = sum(reading.spared for reading in readings)
    return StageSummary(f"{summary.text}; {spared:,} rows needed no fetching") if spared else summary


def store_readings(writer: Writer, readings: Sequence[Reading], run: Run) -> StageSummary:
    timezone = run.settings.timezone
    pieces = {sheet: own for reading in readings for sheet, own in pieces_of(reading, timezone).items()}
    read = [export for reading in readings if (export := as_export(reading, pieces)).pieces]
    outcomes = _updated(load_exports(writer), read, run)
    labels = locations.labels({r.location for r in readings} | {o.export.location for o in outcomes})
    entries = [entry for outcome in outcomes for entry in _entries(outcome, labels)]
    merged = apply_rules(merge(entries), run.settings.components, run.settings.failure_modes)

    ledger = _account(readings, pieces, outcomes, entries, merged, labels)
    _require_events(merged, ledger, run)
    settings = {scope_of(source): settings_hash(source, timezone) for source in run.settings.source}
    notes = [n for o in outcomes for n in stored_notes(o, labels[o.export.location], ledger, settings)]

    save_exports(writer, [outcome.export for outcome in outcomes])
    save_copies(writer, {reading.location: reading.copy for reading in readings if reading.copy})
    for table, rows in merged.tables.items():
        writer.replace(table, rows)
    writer.replace("rejected_rows", ledger.rejected())
    writer.add_notes(_once([*ledger.notes, *notes, *merged.notes]))
    return _record_counts(writer, ledger.sources(), merged, run)


def _updated(stored: Sequence[Export], read: Sequence[Export], run: Run) -> list[Outcome]:
    forgotten = _named(run.forget, "--forget", [export.location for export in stored], run)
    confirmed = _named(run.confirmed, "--confirm", [export.location for export in read], run)
    remembered = [export for export in stored if export.location not in forgotten]
    return update(remembered, read, {scope_of(source): source for source in run.settings.source}, confirmed)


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
) -> Ledger:
    standing = merged.standing.partition_by("entry", as_dict=True)
    ledger = Ledger({entries[n].piece: rows["source_row"] for (n,), rows in standing.items()})
    losses = {outcome.export.location: outcome.loss for outcome in outcomes}
    for reading in readings:
        file = labels[reading.location]
        for sheet in reading.sheets:
            raw = replace(sheet.raw, name=file)
            if isinstance(sheet.result, InputError):
                ledger.pass_over(raw, sheet.result)
            elif loss := losses.get(reading.location):
                ledger.hold_back(raw, sheet.result, loss)
            else:
                ledger.accept(raw, sheet.result, pieces[sheet])
    for entry in entries:
        if not entry.fresh:
            ledger.keep(entry)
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
    held = sources.filter(status="held_back")["source"]
    assignments = ", ".join(f"{name} = ?" for name in (*_COUNTS, "status"))
    values = [read, loaded, joined, rejected, "partial" if held.len() else "ok", run.run_id]
    writer.connection.execute(f"UPDATE runs SET {assignments} WHERE run_id = ?", values)
    text = f"{read:,} rows read: {loaded:,} loaded, {joined:,} merged, {rejected:,} rejected"
    text += f"; {merged.tables['events'].height:,} events in all"
    return StageSummary(f"{text}; held back: {', '.join(held)}" if held.len() else text)
