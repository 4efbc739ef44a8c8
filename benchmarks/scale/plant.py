"""A seeded synthetic plant of any size: work orders, a register, a parts list and its settings.

    python -m benchmarks.scale.plant FOLDER [ASSETS] [TYPES] [YEARS]

Each asset has ten work orders a year. About seven are failures or planned changes of its ten
components, whose lives are Weibull; inspections and servicing make up the rest.
"""

import sys
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

import numpy as np
import polars as pl
from scipy.special import gamma

COMPONENTS = ("Bearing", "Seal", "Belt", "Coupling", "Filter", "Motor", "Valve", "Sensor", "Cable", "Relay")
SHAPES = (2.2, 2.8, 3.2, 1.8, 2.5, 1.0, 1.3, 1.0, 0.8, 1.0)
CHANGED_ON_AGE = (False, False, True, False, True, False, False, False, False, False)
FAMILIES = ("Pump", "Fan", "Conveyor", "Compressor", "Mixer", "Press", "Crane", "Dryer", "Mill", "Chiller")
MODES = ("Wear", "Leak", "Overheating", "Fracture")
PHRASES = {
    "Breakdown": ("failed, replaced", "worn out, fitted new", "noisy and hot, changed", "u/s - renewed"),
    "Planned replacement": ("changed to schedule", "replaced on hours", "renewed at shutdown", "swapped"),
    "Inspection": ("Monthly checks", "Walk-round, nothing found", "Vibration route", "Guards checked"),
    "Preventive": ("Greased", "Cleaned and adjusted", "Oil topped up", "Bolts tightened"),
}
SHIFTS = ("day shift", "night shift", "weekend crew", "contractor")
ORDERS_AN_ASSET_YEAR = 10
HOURS_A_YEAR = 8760
END = datetime(2025, 12, 31)
SETTINGS = """# A synthetic plant: all its records are simulated.
timezone = "UTC"
observed_from = {start:%Y-%m-%d}
as_of = {end:%Y-%m-%d}

[[source]]
path = ["work_orders.csv", "asset_register.csv", "spare_parts.csv"]
"""


@dataclass(frozen=True)
class Plant:
    assets: int = 10_000
    types: int = 100
    years: int = 10

    @property
    def events(self) -> int:
        return self.assets * self.years * ORDERS_AN_ASSET_YEAR

    @property
    def hours(self) -> int:
        return self.years * HOURS_A_YEAR


def write_plant(folder: Path, plant: Plant, seed: int = 1) -> None:
    rng = np.random.default_rng(seed)
    start = END - np.timedelta64(plant.hours, "h").item()
    types = pl.Series([f"{FAMILIES[n % 10]} {'ABCDEFGHIJ'[n // 10 % 10]}{n}" for n in range(plant.types)])
    register = pl.DataFrame(
        {
            "Asset ID": [f"EQ-{n:05}" for n in range(plant.assets)],
            "Asset Type": types.gather(np.arange(plant.assets) % plant.types),
            "Site": pl.Series(["North", "South", "East"]).gather(rng.integers(3, size=plant.assets)),
            "Commissioning Date": start.date(),
            "Hours per Day": rng.choice([16.0, 20.0, 24.0], plant.assets),
        }
    )
    prices = np.round(rng.lognormal(5.5, 0.8, (plant.types, len(COMPONENTS))))
    work = _work(plant, register["Hours per Day"].to_numpy() / 24, prices, rng)
    folder.mkdir(parents=True, exist_ok=True)
    orders = _orders(work, register["Asset ID"], start, rng)
    orders.write_csv(folder / "work_orders.csv", datetime_format="%Y-%m-%d %H:%M")
    register.write_csv(folder / "asset_register.csv")
    _parts(types, prices, rng).write_csv(folder / "spare_parts.csv")
    (folder / "fieldrel.toml").write_text(SETTINGS.format(start=start, end=END), encoding="utf-8")


def _work(plant: Plant, duty: np.ndarray, prices: np.ndarray, rng: np.random.Generator) -> pl.DataFrame:
    """Every component's renewals, all positions at once, and routine work up to the plant's count."""
    asset, component = (grid.ravel() for grid in np.indices((plant.assets, len(COMPONENTS))))
    kind = asset % plant.types
    shape = np.array(SHAPES)[component]
    mean_life = rng.uniform(7_000, 20_000, prices.shape)[kind, component] / duty[asset]
    scale = mean_life / gamma(1 + 1 / shape)
    limit = np.where(np.array(CHANGED_ON_AGE)[component], mean_life, np.inf)
    clock, alive, rounds = np.zeros(asset.size), np.arange(asset.size), []
    while alive.size:
        life = scale[alive] * rng.weibull(shape[alive])
        clock[alive] += np.minimum(life, limit[alive]) + 1
        inside = clock[alive] < plant.hours
        alive, failed = alive[inside], (life < limit[alive])[inside]
        columns = {
            "asset": asset[alive],
            "component": component[alive],
            "hour": clock[alive],
            "kind": np.where(failed, 0, 1),
            "cost": prices[kind[alive], component[alive]] * np.where(failed, 6.0, 1.5),
        }
        rounds.append(pl.DataFrame(columns))
    count = plant.events - sum(map(len, rounds))
    routine = {
        "asset": rng.integers(plant.assets, size=count),
        "hour": rng.uniform(0, plant.hours, count),
        "kind": rng.integers(2, 4, count),
        "cost": np.full(count, 60.0),
    }
    return pl.concat([*rounds, pl.DataFrame(routine)], how="diagonal").sort("hour")


def _orders(work: pl.DataFrame, assets: pl.Series, start: datetime, rng: np.random.Generator) -> pl.DataFrame:
    count, kind = len(work), work["kind"].to_numpy()

    def any_of(words: tuple[str, ...]) -> pl.Series:
        return pl.Series(words).gather(rng.integers(len(words), size=count))

    component = pl.Series(COMPONENTS).gather(work["component"])
    phrases = pl.Series([phrase for group in PHRASES.values() for phrase in group])
    started = pl.lit(start) + pl.duration(minutes=pl.lit(work["hour"] * 60).cast(pl.Int64))
    minutes = 10 + rng.lognormal(np.log([240, 90, 25, 45])[kind], 0.6).astype(np.int64)
    # A permit number makes most descriptions unlike any other, as typed text is.
    permit = pl.format("permit {}", pl.Series(rng.integers(100_000, size=count)))
    told = pl.concat_str(
        component, phrases.gather(4 * kind + rng.integers(4, size=count)), separator=" ", ignore_nulls=True
    )
    columns: dict[str, pl.Expr | pl.Series] = {
        "Work Order": pl.format("WO-{}", pl.int_range(count) + 1_000_001),
        "Asset ID": assets.gather(work["asset"]),
        "Work Type": pl.Series(list(PHRASES)).gather(kind),
        "Component": component,
        "Failure Mode": pl.when(work["kind"] == 0).then(any_of(MODES)),
        "Description": pl.concat_str(told, any_of(SHIFTS), permit, separator=", "),
        "Actual Start": started,
        "Actual Finish": started + pl.duration(minutes=pl.lit(pl.Series(minutes))),
        "Total Cost": (work["cost"] * rng.lognormal(0, 0.3, count)).round(2),
    }
    return pl.select(column.alias(name) for name, column in columns.items())


def _parts(types: pl.Series, prices: np.ndarray, rng: np.random.Generator) -> pl.DataFrame:
    kind, component = (grid.ravel() for grid in np.indices(prices.shape))
    return pl.DataFrame(
        {
            "Asset Type": types.gather(kind),
            "Component": pl.Series(COMPONENTS).gather(component),
            "Unit Cost": prices.ravel(),
            "Qty on Hand": rng.integers(0, 20, prices.size),
            "Lead Time (days)": rng.choice([7, 14, 30, 60], prices.size),
        }
    )


if __name__ == "__main__":
    write_plant(Path(sys.argv[1]), Plant(*map(int, sys.argv[2:])))
