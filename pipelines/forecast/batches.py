"""Batches of whole equipment types, which can be forecast apart and in any order."""

from collections.abc import Iterator, Sequence
from dataclasses import fields

import numpy as np
import polars as pl

from estimators.arrays import Floats, Ints, ratio
from estimators.forecast.panel import HORIZONS, Panel, PartLives
from estimators.forecast.replay import Counts, Replay
from pipelines.batches.split import runs_of
from pipelines.forecast.inputs import Inputs

BY_ORIGIN = {"types", "enough", "weights", "failures", "use", "use_ahead"}


def type_numbers(rows: pl.DataFrame) -> Ints:
    return rows["asset_type"].rle_id().to_numpy().astype(np.int64)


def panels(inputs: Inputs, most_rows: int) -> Iterator[Panel]:
    """A type's rows are its failures, and a row for each of its assets in each period."""
    asset_type, component_type = type_numbers(inputs.assets), type_numbers(inputs.components)
    rows = np.bincount(asset_type) * (len(inputs.calendar.edges) - 1)
    rows += np.bincount(asset_type[inputs.failures["asset"].to_numpy()], minlength=len(rows))
    for run in runs_of(rows, most_rows):
        types = (run.start, run.stop)
        assets, parts = (slice(*np.searchsorted(numbers, types)) for numbers in (asset_type, component_type))
        yield _panel(inputs, assets, parts, asset_type[assets] - types[0], component_type[parts] - types[0])


def joined(replays: Sequence[Replay]) -> Replay:
    """The batches' results as those of one batch."""

    def join(name: str) -> object:
        parts, axis = [getattr(one, name) for one in replays], int(name in BY_ORIGIN)
        if not isinstance(parts[0], Counts):
            return np.concatenate(parts, axis)
        return Counts(*(np.concatenate([getattr(p, f.name) for p in parts], axis) for f in fields(Counts)))

    return Replay(**{field.name: join(field.name) for field in fields(Replay)})  # type: ignore[arg-type]


def outcomes(group: Ints, day: Floats, groups: int, edges: Floats) -> Floats:
    """Failures after each origin and up to each horizon, by origin, group and horizon."""

    def until(ends: Floats) -> Floats:
        return np.cumsum(_counts(group, np.searchsorted(ends, day), groups, len(ends) + 1), axis=1)[:, :-1].T

    return np.stack([until(edges + days) for days in HORIZONS], axis=-1) - until(edges)[..., None]


def _counts(row: Ints, column: Ints, rows: int, columns: int) -> Floats:
    counts = np.bincount(row.astype(np.int64) * columns + column, minlength=rows * columns)
    return counts.reshape(rows, columns).astype(np.float64)


def _panel(inputs: Inputs, assets: slice, parts: slice, asset_type: Ints, component_type: Ints) -> Panel:
    def own(rows: pl.DataFrame) -> pl.DataFrame:
        kept = rows.filter(pl.col("asset").is_between(assets.start, assets.stop - 1))
        return kept.with_columns(pl.col("asset") - assets.start, pl.col("^part$") - parts.start)

    edges, register, failures = inputs.calendar.edges, inputs.assets[assets], own(inputs.failures)
    periods = len(edges) - 1
    asset, day = failures["asset"].to_numpy(), failures["day"].to_numpy()
    period = np.searchsorted(edges[1:-1], day)
    named = failures["part"].is_not_null().to_numpy()
    mixed = pl.col("unit").n_unique().over("asset_type") > 1
    return Panel(
        edges=edges,
        asset_type=asset_type,
        failures=_counts(asset, period, len(register), periods),
        duty=_duty(own(inputs.months), len(register), periods),
        watched_from=inputs.watched_from[assets],
        watched_to=inputs.watched_to[assets],
        retires=register["retires"].fill_null(np.inf).to_numpy(),
        age=register.select(pl.when(mixed).then("hours_from").otherwise("age_from")).to_series().to_numpy(),
        age_known=register["age_known"].to_numpy(),
        outcomes=outcomes(asset_type[asset], day, asset_type[-1] + 1, edges),
        component_type=component_type,
        component_failures=_counts(
            failures["part"].drop_nulls().to_numpy(), period[named], len(component_type), periods
        ),
        lives=_lives(own(inputs.lives)),
        seen_until=register["seen_until"].to_numpy(),
    )


def _duty(months: pl.DataFrame, assets: int, periods: int) -> Floats:
    """Outside today's window, where an earlier run may have watched an asset, its mean duty stands in."""
    duty = np.full((assets, periods), np.nan)
    duty[months["asset"].to_numpy(), months["period"].to_numpy()] = months["duty"].to_numpy()
    usual = ratio(np.nansum(duty, axis=1), np.isfinite(duty).sum(axis=1), 0)
    return np.where(np.isnan(duty), usual[:, None], duty)


def _lives(lives: pl.DataFrame) -> PartLives:
    lives = lives.sort("asset", "part").with_columns(slot=pl.struct("asset", "part").rle_id())
    slots = lives.unique("slot", maintain_order=True)
    lives = lives.sort("began", "slot", "ended", "length")
    return PartLives(
        *(slots[name].cast(pl.Int64).to_numpy() for name in ("asset", "part")),
        *(lives[name].to_numpy() for name in ("slot", "began", "ended", "use_before", "length", "failed")),
    )
