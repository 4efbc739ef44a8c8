"""Reads the facts, asks every adviser, and stores their tables and notes."""

from dataclasses import replace
from zoneinfo import ZoneInfo

import polars as pl

from connectors.warehouse.writer import Writer
from pipelines.recommend.advice import Advice, Counsel
from pipelines.recommend.adviser_list import FLEET_ADVISERS, TABLES, TYPE_ADVISERS
from pipelines.recommend.facts import Facts
from pipelines.run import Run


def read_facts(warehouse: Writer, run: Run) -> Facts:
    tables = {name: warehouse.table(name) for name in TABLES}
    as_of = warehouse.frame("SELECT as_of FROM runs WHERE run_id = ?", [run.run_id]).item()
    if run.settings.as_of is None and tables["asset_windows"].is_empty():
        # With no log the run's as_of is merely the clock, and time left counts from the last reading.
        as_of = tables["remaining_life"].select(pl.max("counted_from")).item() or as_of
    today = (as_of or run.started_at).astimezone(ZoneInfo(run.settings.timezone)).date()
    return Facts(run.settings, as_of, today, tables)


def consult(warehouse: Writer, facts: Facts) -> list[Advice]:
    counsels = [adviser(facts) for adviser in TYPE_ADVISERS]
    for adviser in FLEET_ADVISERS:
        counsels.append(adviser(replace(facts, tables={**facts.tables, **_tables(counsels)})))
    for name, rows in _tables(counsels).items():
        warehouse.replace(name, rows)
    warehouse.add_notes({(n.source, n.message): n for c in counsels for n in c.notes}.values())
    return [advice for counsel in counsels for advice in counsel.advice]


def _tables(counsels: list[Counsel]) -> dict[str, pl.DataFrame]:
    """Several advisers may give rows to one table."""
    names = dict.fromkeys(name for counsel in counsels for name in counsel.tables)
    return {
        name: pl.concat([c.tables[name] for c in counsels if name in c.tables], how="diagonal_relaxed")
        for name in names
    }
