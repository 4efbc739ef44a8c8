"""The laws of repair times and of lives to retirement, and Kог(t) from a fitted law."""

from collections.abc import Iterable

import numpy as np
import polars as pl

from estimators.arrays import ratio
from estimators.life.fit import fit
from estimators.life.laws import LAWS, Exponential, Gamma, Law, Lognormal, Weibull, law_from_json
from estimators.life.missions import failure_free_chance
from estimators.life.sample import Sample
from estimators.life.selection import select
from estimators.status import Status
from pipelines.estimate.levels import Level
from pipelines.estimate.series import KEY, LifeSeries, life_series
from pipelines.exposure.records import IS_FAILURE

REPAIR_LAWS = (Exponential, Weibull, Lognormal, Gamma)
# One value this common is the log's default, not a measurement.
DEFAULT_SHARE, FEWEST_FOR_DEFAULT = 0.8, 3
# Above this many repairs, durations within 2% of each other are fitted as their mean.
MOST_EXACT_REPAIRS, CLASS_WIDTH = 200, 0.02


def repair_fits(level: Level) -> pl.DataFrame:
    time, count = pl.col("time"), pl.col("count")
    jobs = (
        level.events.select("series", "kind", time="duration_h", failed=~pl.col("unfinished"))
        .filter(IS_FAILURE, time.is_not_null())
        .group_by("series", "time", "failed")
        .agg(count=pl.len().cast(pl.Float64))
    )
    defaults = (
        jobs.filter("failed")
        .group_by("series")
        .agg(default=count.max() >= pl.max_horizontal(DEFAULT_SHARE * count.sum(), FEWEST_FOR_DEFAULT))
        .filter("default")["series"]
        .to_list()
    )
    many = count.sum().over("series") > MOST_EXACT_REPAIRS
    classes = (
        jobs.with_columns(like=pl.when(many).then((time.log() / CLASS_WIDTH).floor()).otherwise(time))
        .group_by("series", "failed", "like")
        .agg((time * count).sort().sum() / count.sum(), count.sum())
    )
    series = life_series(level.keys, classes)
    rows = _fits(series, REPAIR_LAWS).rename(
        {"lives": "repairs", "ended": "finished", "mean_life": "mean_h", "t50": "median_h", "t10": "p90_h"}
    )
    default = pl.col("series").is_in(defaults)
    rows = rows.drop("t90").with_columns(
        pl.when(~default).then(pl.col("parameters", "log_likelihood", "aicc", "mean_h", "median_h", "p90_h")),
        status=pl.when(default).then(pl.lit(Status.NO_FINITE_ESTIMATE.value)).otherwise("status"),
        selected=pl.col("selected") & ~default,
        default_durations=default,
    )
    return level.keyed(rows, unit=False)


def retirement_fits(life: str, series: LifeSeries) -> pl.DataFrame:
    return series.keyed(_fits(series, LAWS.values()).drop("t10")).with_columns(life=pl.lit(life))


def _fits(series: LifeSeries, laws: Iterable[type[Law]]) -> pl.DataFrame:
    sample = Sample.of(series.lives)
    fits = [fit(law, sample) for law in laws]
    chosen, frames = select(fits), []
    for position, one in enumerate(fits):
        ages = {f"t{percent}": one.law.quantile(1 - percent / 100) for percent in (90, 50, 10)}
        ages["mean_life"] = one.law.mean_life()
        parameters = pl.DataFrame(one.law.parameters()).to_struct().struct.json_encode()
        columns = {
            "series": np.arange(len(chosen)),
            "status": pl.Series(one.status.tolist(), dtype=pl.String),
            "lives": sample.count,
            "ended": sample.failures,
            "log_likelihood": one.log_likelihood,
            "aicc": one.aicc,
            "selected": chosen == position,
        } | {name: np.where((age > 0) & np.isfinite(age), age, np.nan) for name, age in ages.items()}
        frames.append(
            pl.DataFrame(columns).with_columns(
                distribution=pl.lit(one.law.name), parameters=pl.when(pl.Series(one.ok)).then(parameters)
            )
        )
    return pl.concat(frames).filter(pl.col("lives") > 0)


def with_fitted_readiness(
    readiness: pl.DataFrame, level: Level, availability: pl.Series, life_fits: pl.DataFrame | None
) -> pl.DataFrame:
    """A renewed component takes its selected life law; any other series a constant rate."""
    size, failures = len(level.keys), level.histories.failures
    rate = np.where(failures > 0, ratio(failures, level.histories.exposure), np.nan)
    model = np.full(size, "constant", dtype=object)
    missions = readiness["mission"].unique(maintain_order=True).to_numpy()
    chance = np.exp(-missions[:, None] * rate)
    if life_fits is not None and level.name == "component":
        chosen = life_fits.filter("selected").join(
            level.keys.select("series", *KEY), on=KEY, nulls_equal=True
        )
        for rows in chosen.partition_by("distribution"):
            law, series = (
                law_from_json(rows["distribution"][0], rows["parameters"]),
                rows["series"].to_numpy(),
            )
            model[series] = law.name
            with np.errstate(all="ignore"):
                chance[:, series] = [failure_free_chance(law, mission) for mission in missions]
    fitted = pl.Series(chance.ravel()).fill_nan(None)
    return readiness.with_columns(
        model=pl.when(fitted.is_not_null()).then(pl.Series(model.tolist() * len(missions), dtype=pl.String)),
        fitted_p_no_failure=fitted,
        fitted_readiness=(fitted * np.tile(availability.to_numpy(), len(missions))).fill_nan(None),
    )
