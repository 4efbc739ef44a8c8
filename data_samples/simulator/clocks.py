"""The state of one type's assets. Calendar time is in whole minutes since 1970; age is in running hours."""

from dataclasses import dataclass
from datetime import date, datetime, time
from zoneinfo import ZoneInfo

import numpy as np
from numpy.typing import NDArray

from data_samples.simulator.intensities import Floats
from data_samples.simulator.plant import AssetType, Plant

DAY = 24 * 60
Rows = NDArray[np.intp]


def minute_of(moment: date, timezone: str) -> float:
    local = moment if isinstance(moment, datetime) else datetime.combine(moment, time())
    return local.replace(tzinfo=ZoneInfo(timezone)).timestamp() // 60


def lognormal(rng: np.random.Generator, mean: Floats, sigma: Floats | float) -> Floats:
    """A draw for each mean."""
    return mean * np.exp(sigma * rng.standard_normal(len(mean)) - sigma**2 / 2)


@dataclass(frozen=True)
class Clocks:
    """Arrays by asset. `now` and `age` are moved on in place."""

    plant: Plant
    rng: np.random.Generator
    asset_ids: list[str]
    level: Floats
    pace: Floats  # running hours in a minute of uptime
    starts_per_h: Floats
    born: Floats
    end: Floats
    now: Floats
    age: Floats

    @property
    def everyone(self) -> Rows:
        return np.arange(len(self.asset_ids))


def start_clocks(plant: Plant, asset_type: AssetType, rng: np.random.Generator) -> Clocks:
    assets = asset_type.assets
    born = np.array([minute_of(asset.commissioned_on, plant.timezone) for asset in assets])
    last_days = [min(asset.retired_on or plant.log_to, plant.log_to) for asset in assets]
    return Clocks(
        plant=plant,
        rng=rng,
        asset_ids=[asset.asset_id for asset in assets],
        level=_levels(plant, asset_type, rng),
        pace=np.array([asset.hours_per_day / 24 / 60 for asset in assets]),
        starts_per_h=np.array([asset.starts_per_day / asset.hours_per_day for asset in assets]),
        born=born,
        end=np.array([minute_of(day, plant.timezone) for day in last_days]),
        now=born.copy(),
        age=np.zeros(len(assets)),
    )


def _levels(plant: Plant, asset_type: AssetType, rng: np.random.Generator) -> Floats:
    levels = np.array(
        [
            asset.level
            * plant.site_effects.get(asset.site or "", 1.0)
            * plant.maker_effects.get(asset.maker or "", 1.0)
            for asset in asset_type.assets
        ]
    )
    variance = asset_type.level_spread**2
    return levels * rng.gamma(1 / variance, variance, len(levels)) if variance else levels
