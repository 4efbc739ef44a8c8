"""The kind of each row of a log."""

from dataclasses import dataclass

import polars as pl

from connectors.recognition.kinds import (
    kind_of_title,
    known_kind,
    says_defects,
    says_idle,
    set_kinds,
)
from connectors.recognition.tables import titles_of
from connectors.recognition.words import any_of, cut
from connectors.tables import Kind
from connectors.tidy.cells import Cells, translate, where
from connectors.values.flags import parse_flags

FLAGS: dict[str, tuple[Kind, Kind]] = {
    "is_planned": ("preventive", "failure"),
    "is_failure": ("failure", "preventive"),
}
KIND_COLUMNS = ("kind", *FLAGS)
_LONGEST_REASON = 60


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
        usual = constant or kind_of_all(cells)
        reason = _reasons(cells) if usual == "failure" and not constant else cells.every_row(None)
        by_setting = set_kinds(reason, cells.source).zip_with(reason.is_not_null(), reason)
        kind = by_setting.fill_null(translate(reason, _kind_of_reason, pl.String))
        return Kinds(
            kind.fill_null(usual), where(kind.is_not_null(), reason), by_setting.is_not_null(), never
        )
    text = cells.text(column)
    by_setting = set_kinds(text, cells.source)
    by_word = translate(text, _kind_of_word, pl.String)
    by_word = _with_breakdown(cells, text, by_word)
    stated = by_setting.fill_null(by_word) if column == "kind" else by_setting
    kind = stated
    for name in FLAGS:
        kind = kind.fill_null(_by_flag(cells, name))
    by_flag = stated.is_null() & kind.is_not_null()
    return Kinds(kind.fill_null(constant) if constant else kind, text, by_setting.is_not_null(), by_flag)


def _kind_of_word(text: str) -> Kind | None:
    found = known_kind(text)
    return "other" if says_idle(text) else found.kind if found else None


def _reasons(cells: Cells) -> pl.Series:
    """Not every reason for a stop is a failure. The cause of a failure is no such reason."""
    words = cut(cells.label("failure_mode"))
    of_stops = any_of("reason причин* @stop").among(words) and not any_of("@failure").among(words)
    return cells.text("failure_mode") if of_stops else cells.every_row(None)


def _kind_of_reason(text: str) -> Kind | None:
    return "other" if says_idle(text) else planned_kind(text)


def planned_kind(text: str) -> Kind | None:
    """ "Планове ТО" is planned work, but "lack of lubrication" is why something broke."""
    found = known_kind(text[:_LONGEST_REASON])
    if not found or found.kind not in ("preventive", "inspection", "overhaul"):
        return None
    words = cut(text)
    if any_of("no lack poor missed during after without без немає нет після после під при").among(words):
        return None
    says_planned = any_of("planned scheduled preventive планов* профілакт* профилакт* то ппр").among(words)
    return (
        found.kind
        if says_planned or (found.exact and not any_of("lubric* greas* змащ* смазк*").among(words))
        else None
    )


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
    yes, no = flag_kinds(cells, name)
    return pl.select(pl.when(flags).then(pl.lit(yes)).when(~flags).then(pl.lit(no))).to_series()


def flag_kinds(cells: Cells, name: str) -> tuple[Kind, Kind]:
    if name == "is_failure" and any(map(says_defects, titles_of(cells.raw))):
        return "failure", "defect"
    return FLAGS[name]


def kind_of_all(cells: Cells) -> Kind:
    only_components = cells.layout.has("component") and not any(
        map(cells.layout.has, ("description", "failure_mode", "downtime_h", "restored_at", "labour_h"))
    )
    headers = (header for name in ("started_at", "failure_mode") for header in cells.headers(name))
    if any(any_of("@failure").among(cut(header)) for header in headers):
        return "failure"
    kinds = (kind_of_title(title, only_components=only_components) for title in titles_of(cells.raw))
    return next(filter(None, kinds), "failure")
