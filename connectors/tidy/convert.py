"""From a table as its source gave it to tidy rows, rejected rows and notes."""

from collections.abc import Callable
from datetime import datetime

import polars as pl

from connectors.batch import Batch
from connectors.notes import N_
from connectors.raw import RawTable
from connectors.recognition.errors import quoted
from connectors.recognition.tables import recognise
from connectors.source import Source
from connectors.tables import TableName
from connectors.tidy.assets import tidy_assets
from connectors.tidy.cells import Cells
from connectors.tidy.events import tidy_events
from connectors.tidy.histories import tidy_histories
from connectors.tidy.lifetimes import tidy_lifetimes
from connectors.tidy.measurements import tidy_measurements
from connectors.tidy.meters import tidy_meters
from connectors.tidy.parts import tidy_parts
from connectors.tidy.times import Times

TAKEN = N_("Read as {table}, with {columns}. [source.columns] changes that.")
UNUSED = N_("These columns were not used: {headers}.")
COVARIATES = N_("These columns were kept as covariates: {headers}.")
RIVALS = N_(
    '"{header}" was taken for {column}, but {rivals} is as likely. '
    "Set {column} in [source.columns] to choose."
)
GUESSED = N_(
    '"{header}" was taken for {column}, which is a guess. '
    "Set {column} in [source.columns] to confirm or change it."
)

TIDIERS: dict[TableName, Callable[[Cells, Times], dict[TableName, pl.DataFrame]]] = {
    "events": tidy_events,
    "assets": tidy_assets,
    "meters": tidy_meters,
    "parts": tidy_parts,
    "measurements": tidy_measurements,
    "lifetimes": tidy_lifetimes,
    "histories": tidy_histories,
}


def tidy(raw: RawTable, source: Source, *, timezone: str, now: datetime) -> Batch:
    layout = recognise(raw, source)
    cells = Cells(raw, layout, source)
    _note_layout(cells)
    tables = TIDIERS[layout.spec.name](cells, Times(cells, source.timezone or timezone, now))
    return Batch(
        raw.where,
        layout.spec.name,
        raw.cells.height,
        tables,
        cells.findings.rejected,
        tuple(cells.findings.notes),
        cells.findings.rows_joined,
    )


def _note_layout(cells: Cells) -> None:
    layout, note = cells.layout, cells.findings.note
    taken = ", ".join(f'{name} = "{choice.label}"' for name, choice in layout.choices.items())
    note("columns_taken", "info", TAKEN, table=layout.spec.name, columns=taken)
    if layout.unused:
        note(
            "columns_unused",
            "info",
            COVARIATES if layout.spec.name == "assets" else UNUSED,
            headers=quoted(layout.unused),
        )
    for name, choice in layout.choices.items():
        if choice.rivals:
            note(
                "columns_alike",
                "warning",
                RIVALS,
                header=choice.label,
                column=name,
                rivals=quoted(choice.rivals),
            )
        elif choice.guessed:
            note("column_guessed", "warning", GUESSED, header=choice.label, column=name)
