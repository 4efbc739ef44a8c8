"""Work orders that record nothing that happened, and those that name a location instead of an asset."""

import polars as pl

from connectors.notes import N_
from connectors.recognition.kinds import is_cancelled_kind, says_cancelled, says_status
from connectors.recognition.samples import Sample
from connectors.recognition.words import cut, whole
from connectors.tidy.cells import EMPTY_CELL, Cells, translate, where
from connectors.tidy.event_kinds import Kinds
from connectors.values.ids import clean_ids

CANCELLED = N_('The work was cancelled: "{header}" is "{value}".')
NOT_BEGUN = N_('The work has not been done yet: "{header}" is "{value}".')
TASK = N_('The row is a task of another work order, not an event of its own: "{header}" is "{value}".')
BY_LOCATION = N_('Where "{header}" is empty, the asset was taken from "{other}": {count}, such as row {row}.')
NAMESAKES = N_(
    'Names in "{header}" that occur under more than one "{other}" were each read as one asset: {count}, '
    'such as "{value}". If they are different assets, list both headers for asset_id in [source.columns].'
)

_PLACE = [
    "site|plant|line|area|station|depot|цех|лінія|линия|дільниця|участок",
    "підрозділ|подразделение|майданчик|площадка",
]
_LOCATION = ["functional|func|funct loc|location", "floc", "техническое|технічне место|місце"]


def read_assets(cells: Cells) -> pl.Series:
    """A functional location stands for its only equipment, or for itself if it never has any."""
    ids = cells.ids("asset_id")
    header = next((header for header in cells.layout.unused if whole(_LOCATION, cut(header))), None)
    if header and ids.has_nulls() and len(cells.headers("asset_id")) == 1:
        frame = pl.DataFrame({"id": ids, "place": clean_ids(cells.under(header))})
        held = pl.col("id").drop_nulls()
        only = pl.when(held.n_unique() <= 1).then(held.first().fill_null(pl.col("place").first()))
        found = frame.select(pl.when(pl.col("place").is_not_null()).then(only.over("place"))).to_series()
        filled = ids.is_null() & found.is_not_null()
        cells.findings.note_rows(
            filled, "asset_by_location", "warning", BY_LOCATION, header=cells.label("asset_id"), other=header
        )
        ids = ids.fill_null(found)
    cells.findings.reject(ids.is_null(), EMPTY_CELL, header=cells.label("asset_id"))
    _note_namesakes(cells, ids)
    return ids


def _note_namesakes(cells: Cells, ids: pl.Series) -> None:
    """Every line may have its own "Filler", and every shop its "Pump 1"."""
    for header in (*cells.layout.unused, *cells.layout.counters):
        if header in cells.headers("asset_id"):
            continue
        if whole(_PLACE, cut(header), "id no code name") and not Sample(cells.under(header)).is_counter:
            frame = pl.DataFrame({"id": ids, "place": cells.under(header).str.to_lowercase()})
            names = frame.drop_nulls().unique()["id"]
            if len(shared := names.filter(names.is_duplicated()).unique().sort()):
                said = {"header": cells.label("asset_id"), "other": header, "value": shared[0]}
                cells.findings.note("namesakes", "warning", NAMESAKES, count=len(shared), **said)
                return


def has_status(cells: Cells, status: str) -> pl.Series:
    return translate(cells.text("status"), lambda text: says_status(text, status), pl.Boolean).fill_null(
        False
    )


def reject_unreal(cells: Cells, kinds: Kinds) -> None:
    reject, status = cells.findings.reject, cells.text("status")
    for name, rows in (
        ("status", translate(status, says_cancelled, pl.Boolean)),
        ("kind", translate(where(~kinds.by_setting, kinds.text), is_cancelled_kind, pl.Boolean)),
        ("is_cancelled", cells.flag("is_cancelled")),
    ):
        reject(rows, CANCELLED, header=cells.label(name), value=cells.text(name))
    reject(cells.flag("is_task"), TASK, header=cells.label("is_task"), value=cells.text("is_task"))
    waiting = has_status(cells, "waiting")
    if (start := cells.layout.choices.get("started_at")) and start.weak:
        # With a true start, open work is under way; with only the day it was raised, it may not be.
        waiting |= has_status(cells, "open")
    ended = cells.every_row(False, pl.Boolean)
    for header in cells.headers("restored_at")[:1]:
        ended = cells.under(header).is_not_null()
    # A failure has happened even if its repair has not.
    planned = ~kinds.kind.is_in(["failure", "defect"]).fill_null(True)
    undone = waiting & planned & ~ended & ~has_status(cells, "done")
    reject(undone, NOT_BEGUN, header=cells.label("status"), value=status)
