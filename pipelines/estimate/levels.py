"""The four levels of a log's series, each with its members and their events in the series' own unit."""

from dataclasses import dataclass
from datetime import date

import polars as pl

from pipelines.estimate.series import LevelName, RepairedSeries, keys_of, numbered


@dataclass(frozen=True)
class WholeLog:
    """What is true of the whole log, and so must not be judged from one batch of its types."""

    first_month: date | None
    last_month: date | None
    has_defects: bool
    has_planned: bool
    has_spending: dict[str, bool]  # by column of events


@dataclass(frozen=True)
class Fleet:
    """The exposure tables. `events` is counted_events with the log's own columns and each one's `month`."""

    windows: pl.DataFrame
    events: pl.DataFrame
    months: pl.DataFrame
    components: pl.DataFrame
    lives: pl.DataFrame
    register: pl.DataFrame
    renewal_checks: pl.DataFrame
    whole: WholeLog


@dataclass(frozen=True)
class Level(RepairedSeries):
    """`members` has the columns of asset_windows too, and `events` those of the fleet's."""

    fleet: Fleet


def level_of(fleet: Fleet, name: LevelName) -> Level:
    members, by = fleet.windows, ["asset_id"]
    if name == "component":
        members = members.join(fleet.components.select("asset_type", "component"), on="asset_type")
        by.append("component")
    members = (
        numbered(members, name)
        .with_columns(mixed=pl.col("unit").n_unique().over("series") > 1)
        .with_columns(
            unit=pl.when("mixed").then(pl.lit("h")).otherwise("unit"),
            age_from=pl.when("mixed").then("hours_from").otherwise("age_from"),
            age_to=pl.when("mixed").then("hours_to").otherwise("age_to"),
        )
    )
    # Only the keys are joined, so that every level shares the fleet's other columns.
    places = fleet.events.select(by).join(
        members.select(*by, "series", "member", "mixed"), on=by, how="left", maintain_order="left"
    )
    events = (
        fleet.events.hstack(places.drop(by))
        .drop_nulls("member")
        .with_columns(age=pl.when("mixed").then("hours").otherwise("age"))
        .drop("mixed", "hours")
    )
    return Level(keys_of(members, name, "mixed"), name, members, events, fleet)
