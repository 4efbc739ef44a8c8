"""What is estimated for each sort of series. A new table is one line here."""

from collections.abc import Iterator

import polars as pl

from pipelines.estimate.covariates import covariate_tables
from pipelines.estimate.cyclic_duty import cyclic_duty_tables
from pipelines.estimate.flow import failure_flow, mcf
from pipelines.estimate.indicators import indicators, readiness
from pipelines.estimate.levels import Level
from pipelines.estimate.life_curves import observed_hazards
from pipelines.estimate.life_fits import life_fit_tables
from pipelines.estimate.lives import lives_to_failure, lives_to_retirement
from pipelines.estimate.modes import mixture_tables, mode_tables
from pipelines.estimate.other_laws import repair_fits, retirement_fits, with_fitted_readiness
from pipelines.estimate.periods import flow_period_tables
from pipelines.estimate.processes import process_tables
from pipelines.estimate.series import LifeSeries, RepairedSeries
from pipelines.estimate.short_logs import with_short_log_fits
from pipelines.estimate.survival import survival_tables
from pipelines.estimate.work import duration_curves, maintenance_indicators, task_indicators
from pipelines.settings import Settings

# A table's name and rows for it. A name may come more than once.
Tables = Iterator[tuple[str, pl.DataFrame]]


def log_tables(level: Level, ready: LifeSeries, settings: Settings) -> Tables:
    main = indicators(level)
    yield "indicators", main
    yield "maintenance_indicators", maintenance_indicators(level)
    yield "task_indicators", task_indicators(level)
    yield "duration_curves", duration_curves(level)
    yield from repaired_tables(level)
    yield from cyclic_duty_tables(level)
    if level.name != "asset":
        yield "repair_fits", repair_fits(level)
    if level.name == "type":
        yield from covariate_tables(level)
    yield from _lives_and_readiness(level, ready, main["availability"], settings)
    if level.name in ("fleet", "type"):
        for life, series in lives_to_retirement(level).items():
            yield from survival_tables(life, series).items()
            yield "retirement_fits", retirement_fits(life, series)


def _lives_and_readiness(
    level: Level, ready: LifeSeries, availability: pl.Series, settings: Settings
) -> Tables:
    # One asset has one life, which makes no curve.
    lives = [] if level.name == "asset" else list(_level_life_tables(level, ready, settings))
    yield from lives
    observed = readiness(level, availability, settings.missions)
    yield "readiness", with_fitted_readiness(observed, level, availability, dict(lives).get("life_fits"))


def _level_life_tables(level: Level, ready: LifeSeries, settings: Settings) -> Tables:
    series = lives_to_failure(level, ready)
    if level.name == "component":
        series, fits = with_short_log_fits(series, level.fleet)
        yield from fits
    yield from life_tables(series, settings)


def repaired_tables(level: RepairedSeries) -> Tables:
    """For a log's levels and for ready histories."""
    yield "failure_flow", failure_flow(level)
    yield "mcf", mcf(level)
    yield from process_tables(level)
    yield from flow_period_tables(level)


def life_tables(series: LifeSeries, settings: Settings) -> Tables:
    """For lives to failure, from a log or ready."""
    yield from survival_tables("to_failure", series).items()
    yield "observed_hazards", observed_hazards(series)
    fits = dict(life_fit_tables(series, settings.gamma_percents))
    yield from fits.items()
    yield from mode_tables(series)
    yield from mixture_tables(series, fits["life_fits"])
