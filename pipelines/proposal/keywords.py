"""The proposed [components] and [failure_modes], for events that have a description and lack those."""

from collections.abc import Sequence

import polars as pl

from connectors.keywords.labels import IS_ROUTINE, lacking
from connectors.keywords.rules import Matcher, Rules, name_texts
from connectors.keywords.terms import MOST_COMPONENTS, propose_components, propose_modes
from connectors.keywords.tokens import phrases
from pipelines.proposal.survey import Group
from pipelines.proposal.toml_text import comment, one_line, string

_MOST_TEXTS = 100_000
_COLUMNS = {"components": "component", "failure_modes": "failure_mode"}
_ADVICE = {
    "components": "Proposed from the log's own frequent terms: strike out what is no part, "
    "and join what is one. A rule fills in the component where the log has none. The keyword of most words "
    "wins, and then the rule listed first.",
    "failure_modes": "Proposed from the log's own words. A rule fills in the failure mode "
    "where the log has none.",
}


def keyword_rules(groups: Sequence[Group]) -> tuple[list[str], list[str]]:
    """The sections of settings, and their lines of the report."""
    tables = [batch.tables for group in groups for batch in group.batches]
    logs = [found["events"] for found in tables if "events" in found]
    if not logs:
        return [], []
    events = pl.concat(log.select("kind", "description", *_COLUMNS.values()) for log in logs)
    assets = _asset_names([rows for found in tables for rows in found.values()])
    sections, report = [], []
    for table, column in _COLUMNS.items():
        bare = events.filter(lacking(column)).drop_nulls("description")
        if bare.is_empty():
            continue
        if events[column].count():
            rules = _own_names(events[column])
        elif table == "components":
            rules = propose_components(_telling(bare), assets)
        else:
            rules = propose_modes(_telling(bare))
        labelled = _labelled(bare["description"], rules, table)
        if labelled.is_empty():
            continue
        rules = {name: keywords for name, keywords in rules.items() if name in labelled["name"]}
        sections.append(_section(table, rules, labelled))
        commonest = ", ".join(labelled["name"].head(8))
        report.append(
            f"[{table}]: {len(rules)} rules proposed, which by the descriptions label "
            f"{labelled['rows'].sum():,} of {bare.height:,} rows. The commonest: {commonest}."
        )
    return sections, report


def _asset_names(tables: Sequence[pl.DataFrame]) -> list[str]:
    columns = (rows[name] for rows in tables for name in ("asset_id", "asset_type") if name in rows.columns)
    return sorted({name for column in columns for name in column.drop_nulls().unique()})


def _own_names(named: pl.Series) -> Rules:
    """Where the log names some itself, new names beside those would split its series."""
    counts = named.drop_nulls().rename("name").value_counts().sort("count", "name", descending=[True, False])
    names = counts["name"].head(MOST_COMPONENTS).reverse().to_list()
    # A code such as "12" would match any number in a text.
    return {
        name: [" ".join(words)]
        for name, words in zip(names, phrases(names), strict=True)
        if any(len(word) > 2 and not word.isdigit() for word in words)
    }


def _telling(events: pl.DataFrame) -> pl.Series:
    """Routine work repeats its own words, which would crowd out the parts that fail."""
    unplanned = events.filter(~IS_ROUTINE)
    texts = (events if unplanned.is_empty() else unplanned)["description"].sort()
    return texts.gather_every(1 + texts.len() // _MOST_TEXTS)


def _labelled(texts: pl.Series, rules: Rules, table: str) -> pl.DataFrame:
    chosen = name_texts(texts, Matcher(rules, modes=table == "failure_modes")).with_columns(text=texts)
    counts = chosen.drop_nulls("name").group_by("name").agg(rows=pl.len(), example=pl.col("text").first())
    return counts.sort("rows", "name", descending=[True, False])


def _section(table: str, rules: Rules, labelled: pl.DataFrame) -> str:
    remarks = {name: f"rows: {rows}; {one_line(text)[:48]}" for name, rows, text in labelled.iter_rows()}
    lines = [
        f"{string(name)} = [{', '.join(map(string, keywords))}]  # {remarks[name]}"
        for name, keywords in rules.items()
    ]
    return "\n".join([*comment(_ADVICE[table]), f"[{table}]", *lines])
