"""Simulates a plant, and gathers its records into the input tables."""

from collections import Counter
from dataclasses import dataclass

import numpy as np
import polars as pl

from data_samples.simulator.clocks import minute_of, start_clocks
from data_samples.simulator.history import live
from data_samples.simulator.intensities import Floats
from data_samples.simulator.plant import Plant
from data_samples.simulator.processes import Drifting, start_processes
from data_samples.simulator.records import MOMENT, Records

_TEXT, _NUMBER = pl.String(), pl.Float64()
_MEASUREMENTS = pl.Schema(
    {"asset_id": _TEXT, "parameter": _TEXT, "measured_at": MOMENT}
    | dict.fromkeys(("value", "lower_limit", "upper_limit"), _NUMBER)
)
_DRIFTS = pl.Schema(
    {"asset_id": _TEXT, "asset_type": _TEXT, "parameter": _TEXT, "value": _NUMBER, "left_h": _NUMBER}
)
_ASSETS = pl.Schema(
    dict.fromkeys(("asset_id", "asset_type", "site", "maker"), _TEXT)
    | dict.fromkeys(("commissioned_on", "observed_from", "retired_on"), pl.Date())
    | {"hours_per_day": _NUMBER}
)
_PARTS = pl.Schema(
    {"asset_type": _TEXT, "component": _TEXT}
    | dict.fromkeys(("planned_cost", "failure_cost", "unit_cost", "on_hand", "lead_time_days"), _NUMBER)
    | {"mandatory": pl.Boolean()}
)


@dataclass(frozen=True)
class Truth:
    plant: Plant  # the true laws and the planted stories
    assets: pl.DataFrame  # each watched asset's level, window, ages, running hours, failures and downtime
    drifts: pl.DataFrame  # each parameter's noiseless value at the end, and its running hours to the limit


@dataclass(frozen=True)
class Simulation:
    """The input tables under fieldrel's own column names, with times in UTC."""

    events: pl.DataFrame
    assets: pl.DataFrame
    meters: pl.DataFrame
    parts: pl.DataFrame
    measurements: pl.DataFrame
    truth: Truth


def simulate(plant: Plant, seed: int) -> Simulation:
    """Each type has its own random stream, so a change to one leaves the others' records alone."""
    _check(plant)
    records = []
    for number, asset_type in enumerate(plant.types):
        clocks = start_clocks(plant, asset_type, np.random.default_rng([seed, number]))
        records.append(Records(asset_type.name, live(clocks, start_processes(asset_type, clocks))))
    drifts = [(r, p) for r in records for p in r.history.processes if isinstance(p, Drifting)]
    rounds = _rounds(plant)
    events = pl.concat(r.events() for r in records).sort("started_at", "asset_id")
    return Simulation(
        events=events.select(pl.int_range(1, pl.len() + 1).cast(pl.String).alias("event_id"), pl.all()),
        assets=_register(plant),
        meters=pl.concat(r.meters(rounds) for r in records),
        parts=_parts(plant),
        measurements=pl.concat([_MEASUREMENTS.to_frame(), *(r.measurements(p, rounds) for r, p in drifts)]),
        truth=Truth(
            plant=plant,
            assets=pl.concat(r.true_assets() for r in records),
            drifts=pl.concat([_DRIFTS.to_frame(), *(r.true_drift(p) for r, p in drifts)]),
        ),
    )


def _check(plant: Plant) -> None:
    if plant.log_to <= plant.log_from:
        raise ValueError("The plant's log_to must be after its log_from.")
    if not plant.types or not all(asset_type.assets for asset_type in plant.types):
        raise ValueError("A plant needs a type, and each type needs an asset.")
    assets = [asset for asset_type in plant.types for asset in asset_type.assets]
    uses = Counter(asset.asset_id for asset in assets)
    for asset in assets:
        if uses[asset.asset_id] > 1:
            raise ValueError(f"Two assets have the id {asset.asset_id}; give each fleet its own prefix.")
        if not (0 < asset.hours_per_day <= 24 and asset.level > 0):
            raise ValueError(f"{asset.asset_id} needs hours_per_day in (0, 24] and a positive level.")


def _rounds(plant: Plant) -> Floats:
    days = pl.date_range(plant.log_from, plant.log_to, plant.readings_every, eager=True)
    return np.array([minute_of(day, plant.timezone) for day in (*days, plant.log_to)])


def _register(plant: Plant) -> pl.DataFrame:
    rows = [
        vars(asset) | {"asset_type": asset_type.name, "observed_from": plant.log_from}
        for asset_type in plant.types
        for asset in asset_type.assets
    ]
    return pl.DataFrame(rows, schema=_ASSETS)


def _parts(plant: Plant) -> pl.DataFrame:
    rows = [
        {
            "asset_type": asset_type.name,
            "component": part.name,
            "planned_cost": part.replacement.cost,
            "failure_cost": part.repair.cost,
            **(vars(part.spare) if part.spare else {}),
        }
        for asset_type in plant.types
        for part in asset_type.components
    ]
    return pl.DataFrame(rows, schema=_PARTS)
