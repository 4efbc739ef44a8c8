"""Remaining life by age and by drift: the inputs as frames, and the tables as a pure function of them."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import polars as pl

from connectors.warehouse.reader import Reader
from connectors.warehouse.sql_files import sql_beside
from connectors.warehouse.writer import Writer
from pipelines.batches.split import of_assets, of_types, shared_settings, type_batches
from pipelines.exposure.moments import seconds
from pipelines.exposure.records import UNTYPED
from pipelines.forecast.drift import fit_drift, present_paths
from pipelines.forecast.drift_restarts import with_paths
from pipelines.forecast.drift_tables import drift_act_ages, drift_fits, drift_paths
from pipelines.forecast.drift_tracks import clock_knots, tracks_of
from pipelines.forecast.health import health_index
from pipelines.forecast.remaining_life_by_age import by_age
from pipelines.forecast.remaining_life_rows import DUTY_MONTHS, duties, finite, remaining_rows
from pipelines.run import Run
from pipelines.settings import Settings

TABLES = ("remaining_life", "drift_fits", "drift_paths", "drift_act_ages", "health_index")


@dataclass(frozen=True)
class LifeInputs:
    """The frames may be cut down to some types' assets without changing those types' results."""

    windows: pl.DataFrame
    months: pl.DataFrame
    running_lives: pl.DataFrame
    fits: pl.DataFrame
    measurements: pl.DataFrame
    events: pl.DataFrame
    now: float | None


def write_remaining_life(warehouse: Writer, run: Run) -> None:
    batches = life_batches(read_life_inputs(warehouse, run), run.settings.batch_rows)
    for name in TABLES:
        warehouse.connection.execute(f"DELETE FROM {name}")
    job = partial(remaining_life_tables, settings=shared_settings(run.settings))
    for tables in run.workers.map(job, batches):
        for name, rows in tables.items():
            warehouse.append(name, rows)


def life_batches(inputs: LifeInputs, most_rows: int) -> Iterator[LifeInputs]:
    watched = inputs.windows.select("asset_id", "asset_type")
    readings = inputs.measurements.join(watched, on="asset_id", how="left", maintain_order="left")
    readings = readings.with_columns(asset_type=pl.coalesce("asset_type", "registered_type", pl.lit(UNTYPED)))
    for types in type_batches([watched, inputs.running_lives, readings], most_rows):
        windows = of_types(inputs.windows, types)
        yield LifeInputs(
            windows=windows,
            months=of_assets(inputs.months, windows),
            running_lives=of_types(inputs.running_lives, types),
            fits=of_types(inputs.fits, types),
            measurements=of_types(readings, types).drop("asset_type"),
            events=of_assets(inputs.events, windows),
            now=inputs.now,
        )


def read_life_inputs(warehouse: Reader, run: Run) -> LifeInputs:
    as_of = warehouse.frame("SELECT epoch(as_of) FROM runs WHERE run_id = ?", [run.run_id]).item()
    is_set = run.settings.as_of is not None
    measurements = warehouse.frame(
        sql_beside(__file__, "remaining_life_readings"), [as_of if is_set else None, as_of]
    )
    windows = warehouse.table("asset_windows")
    # With no as-of time set, the present is the latest record, and a reading is a record too.
    latest = [measurements.select(seconds(pl.max("measured_at"))).item(), as_of if len(windows) else None]
    return LifeInputs(
        windows=windows,
        months=warehouse.frame(DUTY_MONTHS),
        running_lives=warehouse.frame("FROM component_lives WHERE ended_by = 'window_end'"),
        fits=warehouse.frame("FROM life_fits WHERE level = 'component'"),
        measurements=measurements,
        events=warehouse.frame(sql_beside(__file__, "remaining_life_events")),
        now=as_of if is_set else max((time for time in latest if time is not None), default=None),
    )


def remaining_life_tables(inputs: LifeInputs, settings: Settings) -> dict[str, pl.DataFrame]:
    windows = inputs.windows.join(duties(inputs.months), on="asset_id", how="left")
    aged = remaining_rows(by_age(inputs.running_lives, inputs.fits, windows), settings.timezone)
    if inputs.measurements.is_empty():
        return {"remaining_life": aged}

    measured = windows.join(inputs.measurements, on="asset_id", how="semi")
    knots = clock_knots(measured, inputs.months, settings.timezone)
    tracks, readings = tracks_of(inputs.measurements, measured, knots, inputs.now)
    readings, paths = with_paths(tracks, readings, inputs.events)
    drift = fit_drift(tracks, paths, readings)
    present = present_paths(drift)
    return {
        "remaining_life": pl.concat([aged, remaining_rows(present, settings.timezone)]),
        "drift_fits": finite(drift_fits(present)),
        "drift_paths": finite(drift_paths(drift, present, readings)),
        "drift_act_ages": finite(drift_act_ages(drift, settings.within_limits_percent / 100)),
        "health_index": finite(health_index(drift, present)),
    }
