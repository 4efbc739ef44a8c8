"""How near the selected replacement policies come to the best, through whole runs on synthetic logs.

OMP_NUM_THREADS=1 python benchmarks/policies.py [PARTS_A_CASE]
"""

import sys
import tempfile
import time
from dataclasses import asdict, dataclass, replace
from datetime import datetime
from itertools import product
from math import gamma
from pathlib import Path

import numpy as np
import polars as pl
from scipy.special import gammainc

from connectors.warehouse.writer import open_writer
from estimators.arrays import Floats
from pipelines.recommend.adviser_list import TABLES
from pipelines.recommend.advisers.replacement.adviser import advise_replacement
from pipelines.recommend.facts import Facts
from pipelines.recommend.rounding import round_interval
from pipelines.runner import run_pipeline
from pipelines.settings import Settings

ASSETS, HOURS, PLANNED_COST = 30, 5 * 8766, 100
START = datetime(2021, 1, 1)


@dataclass(frozen=True)
class Case:
    shape: float
    ratio: float
    lives_in_log: float
    old: bool  # commissioned up to five lives before the log began
    schedule: float = np.inf  # the age of planned replacement, in mean lives

    @property
    def mean_life(self) -> float:
        return HOURS / self.lives_in_log

    def cost_rate(self, age: Floats | float) -> Floats:
        """The closed form under the true law."""
        hazard = (np.asarray(age) / self.mean_life * gamma(1 + 1 / self.shape)) ** self.shape
        cost = PLANNED_COST * (1 - (self.ratio - 1) * np.expm1(-hazard))
        return np.asarray(cost / (self.mean_life * gammainc(1 / self.shape, hazard)))

    def least_rate(self) -> float:
        return float(self.cost_rate(self.mean_life * np.geomspace(0.01, 100, 2000)).min())


def plant_files(cases: list[Case], seed: int) -> dict[str, str]:
    """Each case is a type of its own, named by its position."""
    random = np.random.default_rng(seed)
    events, assets, parts = [], [], []
    for number, case in enumerate(cases):
        kind, ids = f"type{number}", np.array([f"A{number}-{n}" for n in range(ASSETS)])
        born = -random.uniform(0, 5 * case.mean_life, ASSETS) * case.old
        due = case.schedule * case.mean_life
        draws = int(30 + 3 * (HOURS + 5 * case.mean_life) / min(due, case.mean_life))
        lives = case.mean_life / gamma(1 + 1 / case.shape) * random.weibull(case.shape, (ASSETS, draws))
        ends = born[:, None] + np.minimum(lives, due).cumsum(axis=1)
        seen = (ends > 0) & (ends < HOURS)
        kinds = np.where(lives[seen] < due, "failure", "replacement")
        events.append(
            pl.DataFrame({"asset_id": ids[seen.nonzero()[0]], "kind": kinds, "started_at": ends[seen]})
        )
        assets.append(
            pl.DataFrame({"asset_id": ids, "asset_type": kind, "commissioned_on": born, "observed_from": 0.0})
        )
        parts.append((kind, "seal", PLANNED_COST, PLANNED_COST * case.ratio))
    dated = pl.col(pl.Float64)
    moments = (pl.lit(START) + pl.duration(seconds=(dated * 3600).cast(pl.Int64))).name.keep()
    tables = {
        "events.csv": pl.concat(events).with_columns(moments, component=pl.lit("seal")),
        "assets.csv": pl.concat(assets).with_columns(moments),
        "parts.csv": pl.DataFrame(
            parts, ["asset_type", "component", "planned_cost", "failure_cost"], orient="row"
        ),
    }
    files = {name: rows.write_csv(datetime_format="%Y-%m-%d %H:%M:%S") for name, rows in tables.items()}
    return files | {"fieldrel.toml": "as_of = 2026-01-01T06:00:00\n"}


def outcomes(cases: list[Case], seed: int, folder: Path) -> pl.DataFrame:
    (folder / "plant").mkdir()
    for name, text in plant_files(cases, seed).items():
        (folder / "plant" / name).write_text(text)
    run_pipeline(folder / "plant" / "fieldrel.toml", folder / "out")
    with open_writer(folder / "out" / "fieldrel.duckdb") as warehouse:
        tables = {name: warehouse.table(name) for name in (*TABLES, "policies", "recommendations")}
    return _scored(cases, tables).with_columns(seconds=_adviser_seconds(tables))


def _scored(cases: list[Case], tables: dict[str, pl.DataFrame]) -> pl.DataFrame:
    def by_type(rows: pl.DataFrame) -> dict[str, dict[str, float]]:
        return {row["asset_type"]: row for row in rows.filter(component="seal").to_dicts()}

    chosen = by_type(tables["policies"].filter("selected"))
    laws = by_type(tables["life_fits"].filter("selected"))
    weibulls = by_type(tables["life_fits"].filter(distribution="weibull"))
    actions = ["replace_at_age", "drop_preventive", "change_interval"]
    advice = by_type(tables["recommendations"].filter(pl.col("action").is_in(actions)))
    rows = []
    for number, case in enumerate(cases):
        policy, told = chosen[f"type{number}"], advice.get(f"type{number}", {})
        rate = float(case.cost_rate(policy["replace_at"] or policy["present_at"] or np.inf))
        if str(policy["policy"]) == "run_to_failure":
            rate = float(case.cost_rate(np.inf))
        advised = rate
        if str(told.get("action")) == "change_interval":
            reach = 1.25 * policy["present_at"]
            advised = float(case.cost_rate(round_interval(reach, reach)))
        saving = (float(case.cost_rate(case.schedule * case.mean_life)) - advised) * ASSETS * 8766
        lives = [fits.get(f"type{number}", {}).get("mean_life") or np.nan for fits in (laws, weibulls)]
        rows.append(
            asdict(case)
            | {
                "excess": rate / case.least_rate() - 1,
                "aged": policy["replace_at"] is not None,
                "action": told.get("action"),
                "covered": told["saving_lo"] <= saving <= told["saving_hi"]
                if told.get("saving_hi")
                else None,
                "life_error": lives[0] / case.mean_life - 1,
                "weibull_error": lives[1] / case.mean_life - 1,
            }
        )
    return pl.DataFrame(rows, infer_schema_length=None).fill_nan(None)


def _adviser_seconds(tables: dict[str, pl.DataFrame]) -> float:
    began = time.process_time()
    advise_replacement(Facts(Settings(), None, START.date(), tables))
    return time.process_time() - began


def main(repeats: int) -> None:
    shapes = (0.8, 1.0, 1.6, 2.5, 4.0)
    cases = [Case(*one) for one in product(shapes, (4.0, 10.0, 20.0), (1.0, 2.0, 5.0), (False, True))]
    cases += [
        replace(Case(shape, 10.0, 5.0, True), schedule=at) for shape in (0.8, 2.5) for at in (0.15, 0.4, 1.0)
    ]
    with tempfile.TemporaryDirectory() as folder:
        found = outcomes(cases * repeats, 1, Path(folder))
    free, planned = (found.filter(pl.col("schedule").is_finite() == flag) for flag in (False, True))

    def percent(*names: str) -> pl.Expr:
        return (pl.col(names).mean() * 100).round(1)

    errors = [
        percent("life_error", "weibull_error"),
        (100 * pl.col("life_error").is_null().mean()).round(1).alias("no_law"),
        (100 * pl.median("life_error")).round(1).alias("median"),
    ]
    with pl.Config(tbl_rows=-1, tbl_cols=-1, fmt_str_lengths=80, tbl_width_chars=160):
        print(free.group_by("shape", "lives_in_log").agg(percent("excess", "aged", "covered")).sort(pl.all()))
        print(
            free.group_by("lives_in_log", wears=pl.col("shape") > 1)
            .agg(pl.len(), percent("excess", "aged", "covered"))
            .sort(pl.all())
        )
        print(free.group_by("lives_in_log", "old").agg(errors).sort(pl.all()))
        shares = [
            (100 * pl.col("action").eq_missing(name).mean()).round().alias(name)
            for name in ("replace_at_age", "drop_preventive", "change_interval")
        ]
        print(planned.group_by("shape", "schedule").agg(*shares, percent("covered")).sort(pl.all()))
    print(f"{len(found):,} series took the adviser {found['seconds'][0]:.1f} s of CPU time")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 20)
