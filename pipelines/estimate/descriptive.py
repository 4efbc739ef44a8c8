"""The tables that need no fitted law."""

import polars as pl

from pipelines.estimate.flow import failure_flow, mcf
from pipelines.estimate.indicators import indicators, readiness
from pipelines.estimate.levels import Level
from pipelines.estimate.survival import survival_tables
from pipelines.estimate.work import duration_curves, maintenance_indicators, task_indicators
from pipelines.settings import Settings

TABLES = (
    "indicators",
    "readiness",
    "failure_flow",
    "mcf",
    "maintenance_indicators",
    "task_indicators",
    "duration_curves",
    "survival_curves",
    "observed_lives",
)


def descriptive_tables(level: Level, settings: Settings) -> dict[str, pl.DataFrame]:
    main = indicators(level)
    return {
        "indicators": main,
        "readiness": readiness(level, main["availability"], settings.missions),
        "failure_flow": failure_flow(level),
        "mcf": mcf(level),
        "maintenance_indicators": maintenance_indicators(level),
        "task_indicators": task_indicators(level),
        "duration_curves": duration_curves(level),
        **survival_tables(level),
    }
