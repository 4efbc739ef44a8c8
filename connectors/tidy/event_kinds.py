"""The kind of each row of a log."""

from dataclasses import dataclass

import polars as pl

from connectors.notes import N_
from connectors.recognition.kinds import kind_of_title, known_kind, says_maintenance, set_kinds
from connectors.recognition.tables import titles_of
from connectors.recognition.words import any_of, cut
from connectors.tables import Kind
from connectors.tidy.cells import Cells, translate, where
from connectors.values.flags import parse_flags

UNKNOWN = N_(
    'Rows whose kind in "{header}" is not known were counted as other, not as failures: {count}. '
    "The values are {values}. Give them kinds in [source.kinds]."
)
EMPTY = N_(
    'Rows with nothing in "{header}" were counted as other, not as failures: {count}, such as row {row}. '
    'To give them a kind, list "" in [source.kinds].'
)
DOUBTFUL = N_(
    'Plants differ over {values} in "{header}", which was read as {kind}. [source.kinds] changes that.'
)
BY_FLAG = N_('Yes in "{header}" was read as {yes}, and no as {no}. [source.kinds] changes that.')
NO_COLUMN = N_(
    "No column gives the kind of event, so every row was read as {kind}. "
    "To change that, set kind in [source.columns] or [source.constants]."
)

_FLAGS: dict[str, tuple[Kind, Kind]] = {
    "is_planned": ("preventive", "failure"),
    "is_failure": ("failure", "preventive"),
}
KIND_COLUMNS = ("kind", *_FLAGS)
_MOST_LISTED = 12


@dataclass(frozen=True)
class Kinds:
    """`kind` is null where it is unknown. `by_setting` and `by_flag` mark the rows that those decided."""

    kind: pl.Series
    text: pl.Series
    by_setting: pl.Series
    by_flag: pl.Series


def kind_column(cells: Cells) -> str | None:
    return next((name for name in KIND_COLUMNS if name in cells.layout.choices), None)


def read_kinds(cells: Cells) -> Kinds:
    column, constant = kind_column(cells), cells.layout.constants.get("kind")
    never = cells.every_row(False, pl.Boolean)
    if column is None:
        return Kinds(cells.every_row(constant or _kind_of_all(cells)), cells.every_row(None), never, never)
    text = cells.text(column)
    by_setting = set_kinds(text, cells.source)
    by_word = translate(text, lambda value: (found := known_kind(value)) and found.kind, pl.String)
    by_word = _with_breakdown(cells, text, by_word)
    stated = by_setting.fill_null(by_word) if column == "kind" else by_setting
    kind = stated
    for name in _FLAGS:
        kind = kind.fill_null(_by_flag(cells, name))
    by_flag = stated.is_null() & kind.is_not_null()
    return Kinds(kind.fill_null(constant) if constant else kind, text, by_setting.is_not_null(), by_flag)


def _with_breakdown(cells: Cells, text: pl.Series, kind: pl.Series) -> pl.Series:
    """Where a plant ticks breakdowns, the tick makes a failure, and a mere request with none is a defect."""
    ticked = parse_flags(cells.text("is_failure")).fill_null(False)
    if "breakdown" not in cut(cells.label("is_failure")) or not ticked.any():
        return kind
    doubtful = translate(text, lambda value: (found := known_kind(value)) and found.doubtful, pl.Boolean)
    request = pl.when(doubtful & (kind == "failure")).then(pl.lit("defect")).otherwise(kind)
    return pl.select(pl.when(ticked).then(pl.lit("failure")).otherwise(request)).to_series()


def _by_flag(cells: Cells, name: str) -> pl.Series:
    text = cells.text(name)
    flags = parse_flags(text)
    if name == "is_failure" and flags.any() and flags.all() and kind_column(cells) == name:
        # A tick box is left empty for no.
        flags = flags.zip_with(text.is_not_null(), cells.every_row(False, pl.Boolean))
    yes, no = _FLAGS[name]
    return pl.select(pl.when(flags).then(pl.lit(yes)).when(~flags).then(pl.lit(no))).to_series()


def _kind_of_all(cells: Cells) -> Kind:
    only_components = cells.layout.has("component") and not any(
        map(cells.layout.has, ("description", "failure_mode", "downtime_h", "restored_at", "labour_h"))
    )
    headers = (header for name in ("started_at", "failure_mode") for header in cells.headers(name))
    if any(any_of("@failure").among(cut(header)) for header in headers):
        return "failure"
    kinds = (kind_of_title(title, only_components=only_components) for title in titles_of(cells.raw))
    return next(filter(None, kinds), "failure")


def note_kinds(cells: Cells, kinds: Kinds, events: pl.Series) -> None:
    """Say what was assumed about the kinds of the rows that are events."""
    findings, column = cells.findings, kind_column(cells)
    events = events & findings.kept
    if column is None:
        if events.any() and "kind" not in cells.layout.constants:
            kind = kinds.kind[0]
            doubtful = kind != "failure" or any(map(says_maintenance, titles_of(cells.raw)))
            findings.note("no_kind_column", "warning" if doubtful else "info", NO_COLUMN, kind=kind)
        return
    header = cells.label(column)
    unknown = events & kinds.kind.is_null()
    if len(values := kinds.text.filter(unknown).drop_nulls()):
        findings.note(
            "unknown_kinds", "warning", UNKNOWN, header=header, count=len(values), values=_counted(values)
        )
    findings.note_rows(unknown & kinds.text.is_null(), "empty_kinds", "warning", EMPTY, header=header)
    for name, (yes, no) in _FLAGS.items():
        if cells.layout.has(name) and (events & kinds.by_flag).any():
            findings.note("kinds_by_flag", "info", BY_FLAG, header=cells.label(name), yes=yes, no=no)
    by_word = where(events & ~kinds.by_setting, kinds.text)
    doubtful = translate(
        by_word, lambda value: (found := known_kind(value)) and found.doubtful, pl.Boolean
    ).fill_null(False)
    for kind in kinds.kind.filter(doubtful).drop_nulls().unique().sort():
        listed = _counted(kinds.text.filter(doubtful & (kinds.kind == kind)))
        findings.note("doubtful_kinds", "warning", DOUBTFUL, values=listed, header=header, kind=kind)


def _counted(values: pl.Series) -> str:
    counts = values.alias("value").value_counts().sort("count", "value", descending=[True, False])
    listed = [f'"{value[:60]}" ({count})' for value, count in counts.head(_MOST_LISTED).iter_rows()]
    return ", ".join(listed + ["…"] * (counts.height > _MOST_LISTED))
