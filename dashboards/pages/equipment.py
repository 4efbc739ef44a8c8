"""The data of equipment.html, which static/equipment/ draws: every type and every component."""

from pathlib import Path

import polars as pl

from dashboards.data.files import write_items, write_rows
from dashboards.language import Language
from dashboards.results import Results

KEY = ("asset_type", "component")
MOST_RECORDS, MOST_ASSETS, MOST_READY_ROWS = 50, 10, 200

# The tables that are shown whole, each with the order of its rows.
_TABLES = {
    "findings": "code",
    "life_periods": "age_from",
    "level_shifts": "shifted_on",
    "forecasts": "horizon_days",
    "forecast_path": "month",
    "policies": "policy",
    "readiness": "mission",
    "observed_lives": "life",
    "life_fits": "aicc",
    "short_log_fits": "status",
    "mode_fits": "failure_mode",
    "mixture_fits": "distribution",
    "repair_fits": "aicc",
    "process_fits": "aicc",
    "trend_tests": "test",
    "covariate_effects": "q_value",
}
# Curves make most of the files, so they keep only the columns and digits that are drawn.
_CURVES = {
    "failure_flow": ("age_from", "age_to", "month", "failures", "exposure", "omega", "omega_lo", "omega_hi"),
    "mcf": ("age", "at_risk", "mcf", "lo", "hi"),
    "survival_curves": ("age", "at_risk", "survival", "lo", "hi"),
    "fitted_curves": ("age", "survival", "survival_lo", "survival_hi", "hazard", "hazard_lo", "hazard_hi"),
    "observed_hazards": ("age_from", "age_to", "failures", "exposure", "hazard", "hazard_lo", "hazard_hi"),
    "duration_curves": ("duration_h", "at_risk", "p_done", "p_done_lo", "p_done_hi"),
    "cost_curves": ("replace_at", "task", "policy", "cost_rate", "lo", "hi"),
}
_ONLY = {"survival_curves": pl.col("life") == "to_failure", "duration_curves": pl.col("kind") == "failure"}


def content(results: Results, lang: Language) -> dict[str, object]:
    return {}


def write_data(results: Results, folder: Path) -> None:
    series = results.frame("equipment/series").with_row_index("item")
    parts = {
        name: results.frame("equipment/table", name).sort(order, nulls_last=True)
        for name, order in _TABLES.items()
    }
    parts["life_fits"] = parts["life_fits"].drop("covariance", "standard_errors")
    parts["short_log_fits"] = parts["short_log_fits"].filter("trusted").drop("covariance")
    parts |= {name: _curve(results, name) for name in _CURVES}
    parts |= {
        "actions": results.frame("equipment/actions"),
        "assets": results.frame("equipment/assets"),
        "failing_assets": results.frame("equipment/failing_assets", MOST_ASSETS),
        "failures": results.frame("equipment/failures", MOST_RECORDS),
        "ready_rows": results.frame("equipment/ready_rows", MOST_READY_ROWS),
    }
    items = series.select("item", *KEY)
    numbered = {
        name: rows.join(items, on=KEY, nulls_equal=True, maintain_order="left").drop(KEY)
        for name, rows in parts.items()
    }
    write_rows(folder, "equipment/series", series)
    write_items(folder, "equipment", numbered, per_file=4)


def _curve(results: Results, name: str) -> pl.DataFrame:
    columns = _CURVES[name]
    rows = results.frame("equipment/table", name).filter(_ONLY.get(name, True)).select(*KEY, *columns)
    order = ("month", "age_from") if name == "failure_flow" else columns[:1]
    return rows.sort(order).cast({pl.Float64: pl.Float32})
