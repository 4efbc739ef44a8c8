"""`review_early_failures`: failures that cluster after planned work."""

from dataclasses import asdict

import numpy as np
import polars as pl

from dashboards.language import Language
from estimators.arrays import sum_by
from estimators.discoveries import q_values
from estimators.process.after_work import clustering_after_work
from pipelines.recommend.advice import Advice, Counsel, Saving
from pipelines.recommend.advisers.flow import words
from pipelines.recommend.advisers.flow.log import TASK, YEAR, Log, Row

WINDOWS_DAYS = (7, 30)
CONTROL_WINDOWS = 6
# Work this soon after a failure may be its repair, and a failure this soon after work may be what it found.
AFTER_FAILURE_DAYS, BLIND_DAYS = 3, 1
FALSE_DISCOVERIES = 0.01
STRONG_Q = 0.0001
LEAST_RATIO = 1.5
FEWEST_JOBS = 5


def after_work(log: Log) -> Counsel:
    if log.visits.is_empty() or log.incidents.is_empty():
        return Counsel()
    jobs = _jobs(log)
    rows = pl.concat(_tested(log, jobs, window) for window in WINDOWS_DAYS)
    found = (
        rows.with_columns(q_value=pl.Series(q_values(rows["p_value"].to_numpy())).fill_nan(None))
        .fill_nan(None)
        .filter(
            pl.col("q_value") <= FALSE_DISCOVERIES,
            pl.col("ratio") >= LEAST_RATIO,
            pl.col("ratio_lo") > 1,
            pl.col("struck") >= FEWEST_JOBS,
            pl.col("yearly_days") > 0,
        )
        # Tasks done together share their failures, so a type gets its clearest one.
        .sort("p_value", *TASK)
        .unique("asset_type", keep="first", maintain_order=True)
    )
    return Counsel([_advice(log, row) for row in found.to_dicts()])


def _jobs(log: Log) -> pl.DataFrame:
    """Visits, each watched from `opens` until its task is done again."""
    number = pl.struct(TASK).rle_id().cast(pl.Int64)
    jobs = log.visits.with_columns(
        log.assets.select("since", "until", "in_service")[log.visits["asset"]], number=number
    )
    again = (pl.col("number") == pl.col("number").shift(-1)) & (pl.col("asset") == pl.col("asset").shift(-1))
    asset = jobs["asset"].to_numpy()
    last = log.incidents_until(asset, jobs["end"].to_numpy()) - 1
    repair = (log.incidents["asset"].to_numpy()[last] == asset) & (last >= 0)
    repair &= log.incidents["end"].to_numpy()[last] >= jobs["start"].to_numpy() - AFTER_FAILURE_DAYS
    return jobs.with_columns(
        opens=pl.col("end") + BLIND_DAYS,
        closes=pl.when(again).then(pl.col("start").shift(-1)).otherwise("until"),
        repair=repair,
    )


def _tested(log: Log, jobs: pl.DataFrame, window: int) -> pl.DataFrame:
    tasks = jobs.select(TASK).unique(maintain_order=True)
    number, asset, opens = (jobs[name].to_numpy() for name in ("number", "asset", "opens"))
    # Whole days, so that a log of bare dates has as many chances in each stretch as it has time.
    length = np.floor(jobs["closes"].to_numpy() - opens - BLIND_DAYS).clip(0) * ~jobs["repair"].to_numpy()
    early, whole = np.minimum(length, window), np.minimum(length, CONTROL_WINDOWS * window)
    before, within, after = (log.incidents_until(asset, opens + days) for days in (0, early, whole))
    found = clustering_after_work(number, early, whole - early, within - before, after - within, len(tasks))

    compared = whole > early
    recent = jobs.select(pl.col("in_service") & (pl.col("start") > pl.col("until") - 2 * YEAR)).to_series()
    years = np.clip((jobs["until"] - jobs["since"]).to_numpy() / YEAR, 0.25, 2)
    return tasks.hstack(pl.DataFrame(asdict(found))).with_columns(
        window=window,
        struck=sum_by(number, (within > before) & compared, len(tasks)),
        early_days=sum_by(number, early * compared, len(tasks)),
        yearly_days=sum_by(number, early * recent.to_numpy() / years, len(tasks)),
    )


def _advice(log: Log, row: Row) -> Advice:
    costs = log.types[row["asset_type"]]
    base = row["early"] / row["early_days"] / row["ratio"] * row["yearly_days"] * costs["failure_cost"]
    ratios = [row[name] for name in ("ratio", "ratio_lo", "ratio_hi")]

    def say(lang: Language) -> list[str]:
        return [
            lang.text(
                'Review how "{task}" is done and checked: {type}.',
                task=row["task"],
                type=words.type_name(lang, row["asset_type"]),
            ),
            lang.text(
                "For {days} after it, the same units fail {value} times as often as later ({lo} to {hi}; "
                "{failures}).",
                days=words.days(lang, row["window"]),
                failures=words.failures(lang, row["early"]),
                **words.span(lang, *ratios),
            ),
            lang.text("Unless these orders are for faults that the work found, remove what causes them."),
        ]

    # The early failures of new parts belong to the part's own policy, which counts them.
    counted = row["kind"] != "replacement"
    return words.advise(
        "review_early_failures",
        say,
        row["q_value"] < STRONG_Q,
        asset_type=row["asset_type"],
        subject="maintenance",
        saving=Saving(costs["measure"], *(base * (times - 1) for times in ratios)) if counted else None,
    )
