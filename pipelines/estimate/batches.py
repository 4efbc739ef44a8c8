"""The estimates of a batch of types, as pure functions, and the batches themselves."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

import polars as pl

from pipelines.batches.split import of_types, type_batches
from pipelines.estimate.levels import Fleet, level_of
from pipelines.estimate.periods import life_period_tables
from pipelines.estimate.ready_indicators import history_indicators, life_indicators
from pipelines.estimate.series import KEY, LifeSeries, RepairedSeries
from pipelines.estimate.tables import life_tables, log_tables, repaired_tables
from pipelines.settings import Settings

Estimates = list[tuple[str, pl.DataFrame]]


def log_estimates(ready: LifeSeries, settings: Settings, batch: Fleet) -> Estimates:
    """Every level below the fleet's, one at a time, since each holds columns of its own for the events."""
    levels = (level_of(batch, name) for name in ("type", "component", "asset"))
    return _by_table(table for level in levels for table in log_tables(level, ready, settings))


def _by_table(tables: Iterable[tuple[str, pl.DataFrame]]) -> Estimates:
    """Each table once: the warehouse takes a few large inserts in half the time of many small ones."""
    parts = defaultdict(list)
    for name, rows in tables:
        parts[name].append(rows)
    return [(name, pl.concat(rows, how="diagonal_relaxed")) for name, rows in parts.items()]


def history_batches(level: RepairedSeries, most_rows: int) -> Iterator[RepairedSeries]:
    """For a level below the fleet's. Its series and members are numbered in the order of their types."""
    events = level.members.select("asset_type")[level.events["member"]]
    for types in type_batches([level.members, events], most_rows):
        members = of_types(level.members, types)
        series, member = (pl.col(name) - members[name][0] for name in ("series", "member"))
        own = level.events.filter(pl.col("member").is_between(members["member"][0], members["member"][-1]))
        yield RepairedSeries(
            of_types(level.keys, types).with_columns(series),
            level.name,
            members.with_columns(series, member),
            own.with_columns(series, member),
        )


def history_estimates(level: RepairedSeries) -> Estimates:
    return [("indicators", history_indicators(level)), *repaired_tables(level)]


def life_batches(lives: LifeSeries, most_rows: int) -> Iterator[LifeSeries]:
    rows = lives.keys.select("asset_type")[lives.rows["series"]]
    for types in filter(None, type_batches([lives.keys, rows], most_rows)):
        keys = of_types(lives.keys, types)
        renumbered = pl.col("series").replace_strict(keys["series"], pl.int_range(len(keys), eager=True))
        own = lives.rows.filter(pl.col("series").is_in(keys["series"].implode()))
        yield LifeSeries(keys.with_columns(renumbered), own.with_columns(renumbered))


def life_estimates(described: pl.DataFrame, settings: Settings, lives: LifeSeries) -> Estimates:
    """`described` has the keys of the series that a log or histories have given indicators."""
    return [
        ("indicators", life_indicators(lives).join(described, on=KEY, how="anti", nulls_equal=True)),
        *life_period_tables(lives, described),
        *life_tables(lives, settings),
    ]
