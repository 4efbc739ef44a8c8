"""The fleet-wide step: the types' results, summed and named, as the warehouse's tables."""

import numpy as np
import polars as pl

from connectors.notes import N_
from estimators.arrays import Floats, Ints, ratio
from estimators.forecast.candidates import MODELS
from estimators.forecast.counts import predict
from estimators.forecast.fleet import fleet_counts
from estimators.forecast.panel import HORIZONS, total
from estimators.forecast.replay import Counts, Replay
from pipelines.exposure.moments import DAY, from_seconds
from pipelines.forecast.batches import outcomes, type_numbers
from pipelines.forecast.consequences import consequences
from pipelines.forecast.inputs import Inputs

REASONS = {
    "retired": N_("Retired, so there is nothing to forecast."),
    "out_of_service": N_("Presumed out of service, since its records stop."),
    "too_little_history": N_("Too little history for a forecast."),
    "idle": N_("Long out of use, so there is no use ahead to forecast from."),
    "no_calendar": N_("These records have no dates to forecast from."),
}
FIRST_BACKTEST_DAYS = 30
MOST_BACKTESTS = 180
INTERVALS = ("lo80", "hi80", "lo95", "hi95")


def forecast_tables(inputs: Inputs, found: Replay) -> dict[str, pl.DataFrame]:
    calendar, group = inputs.calendar, type_numbers(inputs.assets)
    names = inputs.assets["asset_type"].unique(maintain_order=True)
    keys = pl.DataFrame({"level": ["fleet", *["type"] * len(names)], "asset_type": [None, *names]})

    def failures_after(rows: pl.DataFrame) -> Floats:
        return outcomes(group[rows["asset"].to_numpy()], rows["day"].to_numpy(), len(names), calendar.edges)

    fleet, fleet_path = fleet_counts(
        calendar.edges, failures_after(inputs.failures), found.types, found.path, calendar.month_ends
    )
    counts, path = _stacked(fleet, found.types), _stacked(fleet_path, found.path)
    flat = _flat(found, one_unit=inputs.assets["unit"].n_unique() == 1)
    weighted = found.weights * found.types.expected[..., :1]
    model = np.concatenate([weighted.sum(axis=1, keepdims=True), found.weights], axis=1).argmax(axis=-1)
    actual = failures_after(inputs.failures.filter("counted"))
    actual = np.concatenate([actual.sum(axis=1, keepdims=True), actual], axis=1)

    origins = pl.DataFrame({"day": calendar.edges})
    replayed = _rows(origins.join(keys, how="cross", maintain_order="left_right"), counts, model, flat)
    start, now = inputs.assets["start"].min(), calendar.edges[-1]
    backtests = replayed.with_columns(actual=actual.ravel().astype(np.int64)).filter(
        pl.col("expected") > 0,
        pl.col("day") - FIRST_BACKTEST_DAYS >= start,
        pl.col("day") >= calendar.edges[-MOST_BACKTESTS - 1 :][0],
        pl.col("day") + pl.col("horizon_days") <= now,
    )
    top = _rows(keys, Counts(counts.expected[-1], counts.dispersion[-1]), model[-1], flat[-1])
    months = pl.DataFrame({"month": calendar.months_ahead, "days": np.diff(calendar.month_ends, prepend=0)})
    paths = keys.join(months, how="cross", maintain_order="left_right").with_columns(
        expected=path.expected.ravel(), dispersion=path.dispersion.ravel()
    )
    paths = paths.filter(pl.sum("expected").over("level", "asset_type") > 0)
    weights = keys[1:].join(pl.DataFrame({"model": MODELS}), how="cross", maintain_order="left_right")
    return {
        "forecasts": _forecasts(inputs, found, top, model[-1, 1:]),
        "forecast_path": _with_intervals(paths).drop("dispersion", "p_any"),
        "forecast_weights": weights.with_columns(weight=found.weights[-1].ravel()).filter(
            np.repeat(found.types.expected[-1, :, 0] > 0, len(MODELS))
        ),
        "backtests": _with_intervals(backtests)
        .with_columns(origin=from_seconds((pl.col("day") * DAY).round()))
        .drop("day", "dispersion", "p_any"),
    }


def _stacked(fleet: Counts, types: Counts) -> Counts:
    return Counts(
        np.concatenate([fleet.expected, types.expected], axis=-2),
        np.concatenate([fleet.dispersion, types.dispersion], axis=-2),
    )


def _flat(found: Replay, *, one_unit: bool) -> Floats:
    ahead = found.use_ahead * found.enough[..., None]
    types = ratio(found.failures, found.use, 0)[..., None] * ahead
    pooled = ratio(found.failures.sum(axis=1), found.use.sum(axis=1), 0)[:, None] * ahead.sum(axis=1)
    return np.concatenate([(pooled if one_unit else types.sum(axis=1))[:, None], types], axis=1)


def _rows(keys: pl.DataFrame, counts: Counts, model: Ints, flat: Floats) -> pl.DataFrame:
    """A row for each of `keys` and each horizon."""
    return keys[np.repeat(np.arange(len(keys)), len(HORIZONS))].with_columns(
        horizon_days=np.tile(HORIZONS.astype(np.int32), len(keys)),
        model=pl.Series(MODELS).gather(np.repeat(model.ravel(), len(HORIZONS))),
        expected=counts.expected.ravel(),
        dispersion=counts.dispersion.ravel(),
        flat_expected=pl.Series(flat.ravel()).fill_nan(None),
    )


def _with_intervals(rows: pl.DataFrame) -> pl.DataFrame:
    prediction = predict(rows["expected"].to_numpy(), rows["dispersion"].to_numpy())
    bounds = {name: getattr(prediction, name).astype(np.int64) for name in INTERVALS}
    return rows.with_columns(**bounds, p_any=prediction.p_any)


def _forecasts(inputs: Inputs, found: Replay, top: pl.DataFrame, model: Ints) -> pl.DataFrame:
    assets, parts = inputs.assets, inputs.components
    group, part_group = type_numbers(assets), type_numbers(parts)
    # Places in REASONS, and 4 for a forecast. A group has the highest state of its members.
    state = np.select([assets["end_basis"] == "retired", assets["end_basis"] == "last_record"], [0, 1], 4)
    state[(state == 4) & ~found.enough[-1, group]] = 2
    state[(state == 4) & (found.assets.expected[:, -1] == 0)] = 3
    of_type = np.maximum.reduceat(state, np.flatnonzero(np.diff(group, prepend=-1)))
    states = np.concatenate([[of_type.max()], of_type, of_type[part_group], state])

    part_flat = ratio(parts["failures"].to_numpy(), found.use[-1, part_group])[:, None]
    part_keys = parts.select("asset_type", "component", level=pl.lit("component"))
    asset_keys = assets.select("asset_type", "asset_id", level=pl.lit("asset"))
    # An asset follows its type unless something tells the assets apart better than their lasting rates.
    own_model = found.asset_weights.argmax(axis=1)
    rows = pl.concat(
        [
            top,
            _rows(
                part_keys, found.components, model[part_group], part_flat * found.use_ahead[-1, part_group]
            ),
            _rows(
                asset_keys, found.assets, np.where(own_model > 0, own_model, model)[group], found.asset_flat
            ),
        ],
        how="diagonal",
    )
    for name, per_failure in consequences(parts).items():
        by_part = np.where(found.components.expected > 0, found.components.expected * per_failure[:, None], 0)
        by_type = total(part_group, by_part)
        by_asset = found.assets.expected * ratio(by_type, found.types.expected[-1], 0)[group]
        amounts = np.concatenate([by_type.sum(axis=0, keepdims=True), by_type, by_part, by_asset])
        if not np.isnan(per_failure).all():
            rows = rows.with_columns(pl.Series(name, amounts.ravel()).fill_nan(None))
    status = pl.Series([*list(REASONS)[:4], "ok"]).gather(np.repeat(states, len(HORIZONS)))
    rows = rows.with_columns(status=status).filter(
        (pl.col("level") != "component") | pl.col("component").is_not_null()
    )
    unmade = rows.filter(pl.col("status") != "ok").select(
        *("level", "asset_type", "component", "asset_id", "horizon_days", "status"),
        reason=pl.col("status").replace(REASONS),
    )
    return pl.concat([_with_intervals(rows.filter(status="ok")), unmade], how="diagonal")
