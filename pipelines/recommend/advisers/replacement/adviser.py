"""Replace at an age, replace now, or stop replacing: the advice, and the `policies` behind it."""

from collections.abc import Iterator
from datetime import timedelta
from functools import partial

import polars as pl

from pipelines.recommend.advice import Action, Advice, Counsel, Evidence, Job, Saving, in_each_language
from pipelines.recommend.advisers.replacement import words
from pipelines.recommend.advisers.replacement.choice import decided, policy_rows
from pipelines.recommend.advisers.replacement.figures import with_figures
from pipelines.recommend.advisers.replacement.series import replacement_series
from pipelines.recommend.advisers.replacement.words import Row
from pipelines.recommend.costs import PART, cost_notes, series_costs
from pipelines.recommend.facts import Facts
from pipelines.recommend.rounding import PLAN_DAYS, due_date

_STRONG_FAILURES = 20
_MORE_WORK = ("start", "shorten")


def advise_replacement(facts: Facts) -> Counsel:
    costs = series_costs(facts)
    series, running = replacement_series(facts, costs)
    has_law = pl.col("distribution").is_not_null() & (pl.col("reach") > 0).fill_null(False)
    found = [with_figures(rows) for rows in series.filter(has_law).partition_by("distribution")]
    rows = decided(pl.concat([series.filter(~has_law), *(rows for rows, _ in found)], how="diagonal"))
    tables = {"policies": policy_rows(rows)}
    if found:
        tables["cost_curves"] = pl.concat(curves for _, curves in found).sort(*PART, "replace_at")

    # A type that has left service needs no advice.
    advised = rows.drop_nulls("move").filter(pl.col("to_law").is_null() | (pl.col("use_per_year") > 0))
    parts = _due_soon(facts, running, advised).partition_by(PART, as_dict=True)
    advice = [
        one
        for row in advised.sort(PART).to_dicts()
        for one in _advice(facts, row, parts.get((row["asset_type"], row["component"])))
    ]
    return Counsel(advice, tables, cost_notes(costs))


def _due_soon(facts: Facts, running: pl.DataFrame, advised: pl.DataFrame) -> pl.DataFrame:
    ages = advised.filter(pl.col("move").is_in(_MORE_WORK)).select(*PART, "rounded")
    return (
        running.join(ages, on=PART, nulls_equal=True)
        .select(*PART, "asset_id", "use_per_day", left=pl.col("rounded") - pl.col("age"))
        .filter(pl.col("left") <= (PLAN_DAYS + facts.lag_days) * pl.col("use_per_day").fill_null(0))
        .sort(*PART, "left", "asset_id")
    )


def _advice(facts: Facts, row: Row, parts: pl.DataFrame | None) -> Iterator[Advice]:
    late, coming = [], []
    last_day = facts.today + timedelta(days=PLAN_DAYS)
    for asset_id, per_day, left in [] if parts is None else parts.drop(PART).iter_rows():
        due_on = due_date(facts, left, per_day)
        if left <= 0:
            late.append(Job(asset_id, facts.today, row["component"]))
        elif due_on is not None and due_on <= last_day:
            coming.append(Job(asset_id, due_on, row["component"]))

    saving = _saving(row)
    strong = row["failures"] >= _STRONG_FAILURES and row["fit_verdict"] != "poor" and row["priced"]
    strong = strong and row["measure"] == "money" and not row["with_first_lives"]
    evidence: Evidence = "strong" if strong else "moderate"
    about = partial(Advice, evidence=evidence, asset_type=row["asset_type"], component=row["component"])
    yield about(
        _action(row),
        in_each_language(lambda lang: words.title(lang, row)),
        in_each_language(lambda lang: words.reason(lang, row, saving, len(late))),
        due_on=min((job.due_on for job in late + coming), default=None),
        saving=saving,
        jobs=coming,
    )
    if late:
        assets = [job.asset_id for job in late]
        yield about(
            "replace_now",
            in_each_language(lambda lang: words.overdue_title(lang, row, assets)),
            in_each_language(lambda lang: words.overdue_reason(lang, row, assets)),
            due_on=facts.today,
            jobs=late,
        )


def _action(row: Row) -> Action:
    if row["move"] in _MORE_WORK:
        return "replace_at_age"
    return "drop_preventive" if row["cannot_pay"] else "change_interval"


def _saving(row: Row) -> Saving | None:
    if not row["use_per_year"]:
        return None
    names = (
        ("failing_rate", "drop_lo", "drop_hi")
        if row["move"] == "stop"
        else ("rounded_rate", "age_lo", "age_hi")
    )
    rate, lo, hi = (row[name] for name in names)
    value = row["present_cost_rate"] - rate
    # With no planned cost, only the failures avoided can be counted.
    measure, per_year = row["measure"], row["use_per_year"]
    if not row["priced"] and measure == "money":
        measure, per_year = "failures", per_year / row["failure_cost"]
    if value <= 0:
        return None
    value, lo, hi = (one * per_year for one in (value, min(lo, value), max(hi, value)))
    return Saving(measure, value, lo, hi, from_failures=row["move"] in _MORE_WORK)
