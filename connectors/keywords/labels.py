"""Fill in the merged events' components and failure modes. The stored rows are never touched."""

from dataclasses import replace

import polars as pl

from connectors.keywords.rules import Matcher, Rules, name_texts
from connectors.notes import N_, Note
from connectors.store.merge import Merged

IS_ROUTINE = pl.col("kind").is_in(["preventive", "inspection"])

_LABELLED = {
    "component": N_(
        "The keyword rules of [components] gave a component to events that had none. Labelled: {labelled}; "
        "still unassigned: {unassigned}. Labelled events that matched several rules: {contested}."
    ),
    "failure_mode": N_(
        "The keyword rules of [failure_modes] gave a failure mode to events that had none. Labelled: "
        "{labelled}; still unassigned: {unassigned}. Labelled events that matched several rules: {contested}."
    ),
}
_NO_TEXT = N_(
    "The keyword rules for {column} labelled nothing, as the events without one have no description. "
    "Name the column of text as description under [source.columns]."
)


def lacking(column: str) -> pl.Expr:
    """The events that rules may label. A routine "leak check" has no failure mode."""
    return pl.col(column).is_null() & ~IS_ROUTINE if column == "failure_mode" else pl.col(column).is_null()


def apply_rules(merged: Merged, components: Rules, failure_modes: Rules) -> Merged:
    events, notes = merged.tables["events"], list(merged.notes)
    for column, rules in (("component", components), ("failure_mode", failure_modes)):
        empty = events.select(lacking(column)).to_series()
        if not rules or not empty.any():
            continue
        texts = events.select(pl.when(empty).then("description")).to_series()
        chosen = name_texts(texts, Matcher(_as_spelt(rules, merged, column), modes=column == "failure_mode"))
        if column == "component":
            # An overhaul of no component renews them all, which is nearer the truth than one of several.
            several = chosen["contested"].fill_null(False) & (events["kind"] == "overhaul")
            chosen = chosen.select(pl.when(~several).then(pl.all()).name.keep())
        events = events.with_columns(pl.col(column).fill_null(chosen["name"]))
        counts = {
            "labelled": chosen["name"].count(),
            "unassigned": int(empty.sum()) - chosen["name"].count(),
            "contested": int(chosen["contested"].sum()),
        }
        if texts.count():
            notes.append(Note(f"{column}_rules", "info", _LABELLED[column], counts))
        else:
            notes.append(Note(f"{column}_rules", "warning", _NO_TEXT, {"column": column}))
    return replace(merged, tables={**merged.tables, "events": events}, notes=notes)


def _as_spelt(rules: Rules, merged: Merged, column: str) -> Rules:
    """A rule named "pump" joins the records' own "Pump", and does not start a second series beside it."""
    spellings: dict[str, str] = {}
    for rows in merged.tables.values():
        if column in rows.columns:
            for name in rows[column].drop_nulls().unique().sort():
                spellings.setdefault(_folded(name), name)
    renamed: dict[str, list[str]] = {}
    for name, keywords in rules.items():
        renamed.setdefault(spellings.setdefault(_folded(name), name.strip()), []).extend(keywords)
    return renamed


def _folded(name: str) -> str:
    return "".join(name.casefold().split())
