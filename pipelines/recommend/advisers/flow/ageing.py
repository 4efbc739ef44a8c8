"""The types whose failures quicken with age."""

import json
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import polars as pl

from estimators.flow.histories import Histories
from estimators.policy.overhaul import Ageing, plausible_ageing
from estimators.process.analysis import AGEING, analyse_processes
from pipelines.exposure.records import UNASSIGNED
from pipelines.recommend.advisers.flow.log import Log, Row

LEAST_SHAPE = 1.15  # at its lower limit
FEWEST_FAILURES = 20
FEWEST_OVERHAULS = 3
LEAST_PRICE = 3  # of an overhaul, in failures
HELPED = 0.75  # of the failures that age alone would have brought


@dataclass(frozen=True)
class AgeingType:
    """`assets` are in service, with `age` since new or their last overhaul; `period` is today's, if any."""

    asset_type: str
    laws: Ageing
    failures: int
    assets: pl.DataFrame
    logged_cost: float | None = None
    period: float | None = None


def ageing_types(log: Log) -> Iterator[AgeingType]:
    fits = log.facts["process_fits"].filter(level="type", status="ok")
    chosen = fits.filter("selected", ~pl.col("confounded"), pl.col("model").is_in(AGEING))
    # The quiet start of new parts also fits a power law, but is no period of wear-out.
    worn = log.facts["life_periods"].filter(~pl.col("confounded"), level="type", period="wear_out")
    powers = fits.filter(model="power_law").join(chosen, on="asset_type", how="semi")
    by_age = {row["asset_type"]: row for row in powers.join(worn, on="asset_type", how="semi").to_dicts()}
    money = pl.when(pl.col("direct").count() > 0).then(pl.sum("direct") + pl.sum("lost"))
    overhauls = (
        log.events.filter(kind="overhaul", component=UNASSIGNED)
        .group_by("asset_type", "asset", "day")
        .agg(origin=pl.min("age"), cost=money)
    )
    overhauled = set(overhauls["asset_type"])
    for asset_type in sorted(log.types.keys() & (by_age.keys() | overhauled)):
        assets = log.assets.filter(asset_type=asset_type)
        failures = log.failures.filter(pl.col("asset").is_between(assets["asset"][0], assets["asset"][-1]))
        jobs = overhauls.filter(asset_type=asset_type)
        found = _since_overhaul(asset_type, assets, failures, jobs) if len(jobs) >= FEWEST_OVERHAULS else None
        if found is None and asset_type in by_age:
            found = _since_new(log.types[asset_type], by_age[asset_type], assets, failures, jobs)
        if found and not found.assets.is_empty():
            yield found


def _laws(fit: Row, failures: int, windows: pl.DataFrame) -> Ageing | None:
    if failures < FEWEST_FAILURES or not (fit["shape_lo"] or 0) >= LEAST_SHAPE:
        return None
    spread = float(np.nan_to_num(fit.get("asset_variance") or 0))
    entry, exit_ = windows["entry"].to_numpy(), windows["exit"].to_numpy()
    return plausible_ageing(fit["shape"], fit["shape_lo"], fit["shape_hi"], failures, entry, exit_, spread)


def _mean_cost(jobs: pl.DataFrame) -> float | None:
    costs = jobs["cost"].filter(jobs["cost"] != 0).sort().to_numpy()
    return float(costs.mean()) if len(costs) and costs[0] > 0 else None


def _since_new(
    costs: Row, fit: Row, assets: pl.DataFrame, failures: pl.DataFrame, jobs: pl.DataFrame
) -> AgeingType | None:
    """Ageing from commissioning. The few overhauls count unless they are small jobs or did not help."""
    laws = _laws(json.loads(fit["parameters"]) | fit, len(failures), assets)
    if laws is None:
        return None
    serving = assets.filter("in_service", "age_known").with_columns(age="exit")
    price = _mean_cost(jobs)
    if price is not None and price >= LEAST_PRICE * costs["failure_cost"]:
        last = jobs.group_by("asset").agg(pl.max("origin"))
        after = len(failures.join(last, on="asset").filter(pl.col("age") > pl.col("origin")))
        ages = assets.join(last, on="asset").select("origin", "exit").to_numpy()
        unhelped = np.diff(laws.failures(ages[..., None])[..., 0]).sum()
        if unhelped < FEWEST_FAILURES / 4 or after < HELPED * unhelped:
            serving = serving.join(last, on="asset", how="left", maintain_order="left")
            serving = serving.with_columns(age=pl.col("exit") - pl.col("origin").fill_null(0))
            return AgeingType(costs["asset_type"], laws, len(failures), serving, price)
    return AgeingType(costs["asset_type"], laws, len(failures), serving)


def _since_overhaul(
    asset_type: str, assets: pl.DataFrame, failures: pl.DataFrame, jobs: pl.DataFrame
) -> AgeingType | None:
    """Ageing on a clock that each overhaul restarts, if the records bear that clock out."""
    starts = pl.concat(
        [assets.select("asset", origin=0.0, new=True), jobs.select("asset", "origin", new=False)]
    )
    cycles = (
        starts.join(assets, on="asset")
        .sort("asset", "origin", ~pl.col("new"))
        .with_columns(next=pl.col("origin").shift(-1).over("asset"))
        .with_columns(
            entry=(pl.col("entry") - pl.col("origin")).clip(0),
            exit=pl.coalesce("next", "exit") - pl.col("origin"),
        )
    )
    # A unit that was already old when the log began may have been overhauled unseen.
    cycles = cycles.filter(
        ~pl.col("new") | (pl.col("start_basis") == "commissioned"), pl.col("exit") > pl.col("entry")
    )
    cycles = cycles.with_columns(member=pl.int_range(pl.len()))
    inside = (
        failures.select("asset", "age")
        .join_asof(cycles, left_on="age", right_on="origin", by="asset", check_sortedness=False)
        .with_columns(pl.col("age") - pl.col("origin"))
        .filter(pl.col("age") > pl.col("entry"), pl.col("age") <= pl.col("exit"))
    )
    if len(inside) < FEWEST_FAILURES:
        return None
    columns = [cycles["entry"], cycles["exit"], inside["member"], inside["age"]]
    found = analyse_processes(Histories(1, np.zeros(len(cycles), np.int64), *(c.to_numpy() for c in columns)))
    if found.selected[0] not in AGEING or found.confounded[0]:
        return None
    power = found.fits["power_law"]
    fit = {**power.parameters, "shape_lo": power.shape_lo, "shape_hi": power.shape_hi}
    laws = _laws({name: float(values[0]) for name, values in fit.items()}, len(inside), cycles)
    closed = cycles.drop_nulls("next")["exit"].to_numpy()
    if laws is None:
        return None
    return AgeingType(
        asset_type,
        laws,
        len(inside),
        cycles.filter("in_service", pl.col("next").is_null()).with_columns(age="exit"),
        _mean_cost(jobs),
        float(np.median(closed)) if len(closed) >= FEWEST_OVERHAULS else None,
    )
