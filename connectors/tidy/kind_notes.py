"""Say what was assumed about the kinds of events."""

import polars as pl

from connectors.notes import N_
from connectors.recognition.kinds import known_kind, says_defects, says_maintenance
from connectors.recognition.tables import titles_of
from connectors.tidy.cells import Cells, translate, where
from connectors.tidy.event_kinds import FLAGS, Kinds, flag_kinds, kind_column, kind_of_all, planned_kind

UNKNOWN = N_(
    'Rows whose kind in "{header}" is not known were counted as other, not as failures: {count}. '
    "The values are {values}. Give them kinds in [source.kinds]."
)
EMPTY = N_(
    'Rows with nothing in "{header}" were counted as other, not as failures: {count}, such as row {row}. '
    'To give them a kind, list "" in [source.kinds].'
)
DOUBTFUL = N_(
    'In "{header}", {values} was read as {kind}. If you use it otherwise, say so in [source.kinds].'
)
BY_FLAG = N_('Yes in "{header}" was read as {yes}, and no as {no}. [source.kinds] changes that.')
NO_COLUMN = N_(
    "No column gives the kind of event, so every row was read as {kind}. "
    "To change that, set kind in [source.columns] or [source.constants]."
)
BY_REASON = N_(
    'No column gives the kind of event, but by "{header}" these rows were read as {kind}: {values}. '
    "[source.kinds] changes that."
)
LOOKS_PLANNED = N_(
    'Rows counted as failures whose "{header}" reads like planned work: {count}, such as "{value}" in row '
    "{row}. To sort them, set kind in [source.columns] and list the values in [source.kinds]."
)

_MOST_LISTED = 12
_MOST_TEXTS_READ = 500


def note_kinds(cells: Cells, kinds: Kinds, events: pl.Series) -> None:
    findings, column = cells.findings, kind_column(cells)
    events = events & findings.kept
    if column is None:
        if events.any() and "kind" not in cells.layout.constants:
            _note_no_column(cells, kinds, events)
        return
    header = cells.label(column)
    unknown = events & kinds.kind.is_null()
    if len(values := kinds.text.filter(unknown).drop_nulls()):
        findings.note(
            "unknown_kinds", "warning", UNKNOWN, header=header, count=len(values), values=_counted(values)
        )
    findings.note_rows(unknown & kinds.text.is_null(), "empty_kinds", "warning", EMPTY, header=header)
    for name in FLAGS:
        yes, no = flag_kinds(cells, name)
        if cells.layout.has(name) and (events & kinds.by_flag).any():
            findings.note("kinds_by_flag", "info", BY_FLAG, header=cells.label(name), yes=yes, no=no)
    by_word = where(events & ~kinds.by_setting, kinds.text)
    doubtful = translate(
        by_word, lambda value: (found := known_kind(value)) and found.doubtful, pl.Boolean
    ).fill_null(False)
    for kind in kinds.kind.filter(doubtful).drop_nulls().unique().sort():
        listed = _counted(kinds.text.filter(doubtful & (kinds.kind == kind)))
        findings.note("doubtful_kinds", "warning", DOUBTFUL, values=listed, header=header, kind=kind)


def _note_no_column(cells: Cells, kinds: Kinds, events: pl.Series) -> None:
    findings, usual, sorted_out = cells.findings, kind_of_all(cells), events & kinds.text.is_not_null()
    for kind in kinds.kind.filter(sorted_out & ~kinds.by_setting).unique().sort():
        listed = _counted(kinds.text.filter(sorted_out & ~kinds.by_setting & (kinds.kind == kind)))
        header = cells.label("failure_mode")
        findings.note("kinds_by_reason", "warning", BY_REASON, header=header, kind=kind, values=listed)
    if not sorted_out.any():
        titles = titles_of(cells.raw)
        doubtful = usual != "failure" or any(says_maintenance(t) or says_defects(t) for t in titles)
        findings.note("no_kind_column", "warning" if doubtful else "info", NO_COLUMN, kind=usual)
    text = where(events & (kinds.kind == "failure"), cells.text("description"))
    common = text.drop_nulls().alias("text").value_counts().sort("count", "text", descending=True)
    planned = [value for value in common["text"].head(_MOST_TEXTS_READ) if planned_kind(value)]
    header = cells.label("description")
    findings.note_rows(
        text.is_in(planned), "looks_planned", "warning", LOOKS_PLANNED, header=header, value=text
    )


def _counted(values: pl.Series) -> str:
    counts = values.alias("value").value_counts().sort("count", "value", descending=[True, False])
    listed = [f'"{value[:60]}" ({count})' for value, count in counts.head(_MOST_LISTED).iter_rows()]
    return ", ".join(listed + ["…"] * (counts.height > _MOST_LISTED))
