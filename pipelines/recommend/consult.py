"""Reads the facts, asks every adviser, and stores their tables and notes."""

from dataclasses import replace
from zoneinfo import ZoneInfo

import polars as pl

from connectors.warehouse.reader import Reader
from connectors.warehouse.writer import Writer
from pipelines.batches.workers import Workers
from pipelines.exposure.records import UNTYPED
from pipelines.recommend.advice import Advice, Counsel
from pipelines.recommend.adviser_list import FLEET_ADVISERS, LOG_ADVISERS, QUERIES, TABLES, TYPE_ADVISERS
from pipelines.recommend.batches import fact_batches
from pipelines.recommend.ended_log import conditional, log_end
from pipelines.recommend.facts import Facts
from pipelines.recommend.listing import dismissed_ids
from pipelines.recommend.ranking import recommendation_id
from pipelines.run import Run


def read_facts(warehouse: Reader, run: Run) -> Facts:
    tables = {name: warehouse.frame(QUERIES.get(name, f"FROM {name}")) for name in TABLES}
    as_of = warehouse.frame("SELECT as_of FROM runs WHERE run_id = ?", [run.run_id]).item()
    if run.settings.as_of is None and tables["asset_windows"].is_empty():
        # With no log the run's as_of is merely the clock, and time left counts from the last reading.
        as_of = tables["remaining_life"].select(pl.max("counted_from")).item() or as_of
    today = (as_of or run.started_at).astimezone(ZoneInfo(run.settings.timezone)).date()
    types = {*tables["asset_windows"]["asset_type"], *tables["lifetimes"]["asset_type"].fill_null(UNTYPED)}
    if types == {UNTYPED}:
        # Where the records give no types, each row of the parts table serves any.
        tables["parts"] = tables["parts"].with_columns(asset_type=pl.lit(None, pl.String))
    ended = log_end(tables["asset_windows"], run.settings.timezone)
    return Facts(run.settings, as_of, today, tables, ended, dismissed_ids(warehouse, run, today))


def consult(warehouse: Writer, facts: Facts, workers: Workers) -> list[Advice]:
    by_batch = workers.map(_type_counsels, fact_batches(facts), bulky=True)
    of_log = [adviser(facts) for adviser in LOG_ADVISERS]
    counsels = [counsel for by_adviser in zip(*by_batch, strict=True) for counsel in by_adviser] + of_log
    for adviser in FLEET_ADVISERS:
        given = (one for counsel in counsels for one in counsel.advice)
        live = [one for one in given if recommendation_id(one) not in facts.dismissed]
        counsels.append(adviser(replace(facts, tables={**facts.tables, **_tables(counsels)}, advice=live)))
    for name, rows in _tables(counsels).items():
        warehouse.replace(name, rows)
    warehouse.add_notes({(n.source, n.message): n for c in counsels for n in c.notes}.values())
    return conditional([advice for counsel in counsels for advice in counsel.advice], facts)


def _type_counsels(batch: Facts) -> list[Counsel]:
    return [adviser(batch) for adviser in TYPE_ADVISERS]


def _tables(counsels: list[Counsel]) -> dict[str, pl.DataFrame]:
    """Several advisers may give rows to one table."""
    names = dict.fromkeys(name for counsel in counsels for name in counsel.tables)
    return {
        name: pl.concat([c.tables[name] for c in counsels if name in c.tables], how="diagonal_relaxed")
        for name in names
    }
