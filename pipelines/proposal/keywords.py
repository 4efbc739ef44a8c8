"""The proposed [components] and [failure_modes], for logs that have descriptions and name no components."""

from collections.abc import Sequence

import polars as pl

from connectors.keywords.rules import Matcher, Rules, name_texts
from connectors.keywords.terms import propose_components, propose_modes
from pipelines.proposal.survey import Group
from pipelines.proposal.toml_text import comment, one_line, string

_MOST_TEXTS = 100_000
_ADVICE = {
    "components": "Proposed from the frequent terms of the descriptions: strike out what is no part, and join "
    "what is one. A rule fills in the component where the log has none. The keyword of most words wins, "
    "and then the rule listed first.",
    "failure_modes": "The same for failure modes.",
}


def keyword_rules(groups: Sequence[Group]) -> tuple[list[str], list[str]]:
    """The sections of settings, and their lines of the report."""
    tables = [batch.tables for group in groups for batch in group.batches]
    logs = [found["events"] for found in tables if "events" in found]
    logs = [log for log in logs if log["description"].count() and not log["component"].count()]
    if not logs:
        return [], []
    events = pl.concat(log.select("kind", "description", "failure_mode") for log in logs)
    events = events.drop_nulls("description")
    texts = _telling(events)
    named = [rows for found in tables for rows in found.values() if "asset_type" in rows.columns]
    names = {name for rows in named for name in rows["asset_type"].drop_nulls().unique()}
    proposed = {"components": propose_components(texts, sorted(names))}
    if not events["failure_mode"].count():
        proposed["failure_modes"] = propose_modes(texts)
    sections, report = [], []
    for table, rules in proposed.items():
        if not rules:
            continue
        labelled = _labelled(events["description"], rules, table)
        sections.append(_section(table, rules, labelled))
        commonest = ", ".join(labelled["name"].head(8))
        report.append(
            f"[{table}]: {len(rules)} rules proposed from the descriptions, which label "
            f"{labelled['rows'].sum():,} of {events.height:,} rows. The commonest: {commonest}."
        )
    return sections, report


def _telling(events: pl.DataFrame) -> pl.Series:
    """Routine work repeats its own words, which would crowd out the parts that fail."""
    unplanned = events.filter(~pl.col("kind").is_in(["preventive", "inspection"]))
    texts = (events if unplanned.is_empty() else unplanned)["description"].sort()
    return texts.gather_every(1 + texts.len() // _MOST_TEXTS)


def _labelled(texts: pl.Series, rules: Rules, table: str) -> pl.DataFrame:
    chosen = name_texts(texts, Matcher(rules, modes=table == "failure_modes")).with_columns(text=texts)
    counts = chosen.drop_nulls("name").group_by("name").agg(rows=pl.len(), example=pl.col("text").first())
    return counts.sort("rows", "name", descending=[True, False])


def _section(table: str, rules: Rules, labelled: pl.DataFrame) -> str:
    remarks = {name: f"rows: {rows}; {one_line(text)[:48]}" for name, rows, text in labelled.iter_rows()}
    lines = [
        f"{string(name)} = [{', '.join(map(string, keywords))}]  # {remarks.get(name, 'rows: 0')}"
        for name, keywords in rules.items()
    ]
    return "\n".join([*comment(_ADVICE[table]), f"[{table}]", *lines])
