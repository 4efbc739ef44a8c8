"""Tell ready life data from repairs by age, and both from every other table."""

from dataclasses import dataclass, replace

import polars as pl

from connectors.raw import RawTable
from connectors.recognition.columns import Samples
from connectors.recognition.layout import Layout
from connectors.recognition.numeric_times import are_serials
from connectors.recognition.samples import share
from connectors.recognition.statuses import FAILURES, SURVIVALS, read_statuses
from connectors.recognition.words import any_of, cut, within
from connectors.source import Source
from connectors.values.numbers import parse_numbers

_ONLY_OF_LIVES = ("count", "entry", "time_upper", "component")


def rough_numbers(column: pl.Series) -> pl.Series:
    """Good enough to compare; the decimal mark is settled when the table is tidied."""
    point, comma = parse_numbers(column, decimal="."), parse_numbers(column, decimal=",")
    return point if point.count() >= comma.count() else comma


def is_named(layout: Layout, *names: str) -> bool:
    """Whether these columns go by our own names."""
    return all(name in layout.choices and cut(layout.choices[name].label) == cut(name) for name in names)


@dataclass(frozen=True)
class _Shape:
    """`closed`: each asset has at most one row that is no failure, at its greatest age."""

    said: frozenset[str]
    repeats: bool
    rising: bool
    closed: bool


def choose_lives(
    raw: RawTable, samples: Samples, source: Source, lives: Layout, repairs: Layout, *, register: bool
) -> Layout | None:
    """`register` says that the table's title is that of a list of assets."""
    age = repairs.choices.get("age") or lives.choices.get("time")
    if age is None or samples[age.headers[0]].cells.is_empty():
        return None
    status = lives.choices.get("failed") or repairs.choices.get("kind")
    shape = _shape(raw, source, repairs, age.headers[0], status.headers[0] if status else None)
    explicit = bool(shape.said & {"censored", "end"})
    if any(sample.is_date and not sample.is_number for sample in samples.values()):
        # Beside dates, hours and a yes or no are those of a log.
        return lives if {"censored", "failure"} <= shape.said and not lives.missing else None
    if is_named(repairs, "age", "kind"):
        return repairs
    if is_named(lives, "time", "failed") and not (shape.repeats and _may_be_dates(samples, lives, repairs)):
        return replace(lives, rival="histories") if shape.repeats and shape.closed else lives
    if not explicit and (_may_be_dates(samples, lives, repairs) or (register and repairs.has("asset_id"))):
        return None
    if status is None:
        return _without_status(samples, lives, repairs, shape)
    if not shape.said or (repairs.has("asset_id") and not (explicit or shape.said & set(FAILURES))):
        return None
    return _with_status(lives, repairs, shape)


def _may_be_dates(samples: Samples, lives: Layout, repairs: Layout) -> bool:
    """Beside an asset, numbers under "Time" may be a spreadsheet's dates."""
    time = samples[(lives.choices.get("time") or repairs.choices["age"]).headers[0]]
    return repairs.has("asset_id") and within(["time|час|время"], time.words[-1:]) and are_serials(time)


def _shape(raw: RawTable, source: Source, repairs: Layout, age: str, status: str | None) -> _Shape:
    asset = repairs.choices.get("asset_id")
    rows = pl.DataFrame({"age": rough_numbers(raw.cells[age])}).with_columns(
        asset=raw.cells[asset.headers[-1]] if asset else pl.lit(""),
        status=read_statuses(raw.cells[status], source.kinds) if status else pl.lit(None, pl.String),
    )
    over, ages = pl.col("status").is_in(SURVIVALS), pl.col("age")
    assets = (
        rows.drop_nulls("age")
        .group_by("asset")
        .agg(
            repeats=pl.len() > 1,
            rising=(ages.diff() >= 0).all(),
            closed=(over.sum() <= 1) & (ages.filter(over) == ages.max()).all(),
        )
    )
    return _Shape(
        frozenset(rows["status"].drop_nulls().unique()),
        repeats=asset is not None and assets["repeats"].any(),
        rising=assets["rising"].all() and assets["repeats"].any(),
        closed=share(assets.filter("repeats")["closed"]) >= 0.9,
    )


def _without_status(samples: Samples, lives: Layout, repairs: Layout, shape: _Shape) -> Layout | None:
    aged = "age" in repairs.choices and not repairs.choices["age"].weak
    if aged and not repairs.unused and (shape.repeats or (lives.missing and not repairs.has("asset_id"))):
        return repairs
    if lives.missing:
        return None
    unused = [samples[header] for header in lives.unused]
    bare = all(sample.is_counter and not any_of("@asset").among(sample.words) for sample in unused)
    says_life = within(["@failure|lifetime*|ttf|tbf"], cut(lives.choices["time"].label))
    if not (bare or says_life):
        return None
    doubtful = shape.rising and not any(map(lives.has, (*_ONLY_OF_LIVES, "failure_mode")))
    return replace(lives, rival="histories") if doubtful else lives


def _with_status(lives: Layout, repairs: Layout, shape: _Shape) -> Layout:
    if lives.missing or repairs.missing:
        return repairs if lives.missing else lives
    if "start" in shape.said or (shape.repeats and "end" in shape.said):
        return repairs
    if any(map(lives.has, _ONLY_OF_LIVES)):
        return replace(lives, rival="histories") if shape.repeats and shape.closed else lives
    repaired = bool(shape.said & {"repair", "replacement"})
    if shape.repeats:
        if not shape.closed:
            return lives
        if repaired:
            return repairs
        ended = shape.rising or bool(shape.said & set(SURVIVALS))
        return replace(repairs, rival="lifetimes") if ended else replace(lives, rival="histories")
    if repairs.has("asset_id"):
        return replace(repairs, rival="lifetimes") if "end" in shape.said else lives
    if not shape.closed:
        return lives
    if shape.rising and (repaired or "end" in shape.said):
        return repairs
    return replace(lives, rival="histories") if shape.rising or "end" in shape.said else lives
