"""`act_before_limit`: measured parameters that are at a limit, or soon will be."""

from datetime import UTC, date, datetime, time, timedelta
from typing import Any

import polars as pl

from dashboards.language import Language
from pipelines.recommend.advice import Advice, Counsel, Job, in_each_language
from pipelines.recommend.facts import Facts

_AHEAD_DAYS = 90
# A wide interval alone can reach into the plan; the likeliest crossing must be in sight too.
_LIKELY_DAYS = 180
# With no calendar: the use left, as a share of the path so far.
_LIKELY_SHARE = 0.25
_STRONG_READINGS = 8
Row = dict[str, Any]


def act_before_limit(facts: Facts) -> Counsel:
    paths = facts["drift_fits"].drop("level", "asset_type", "component", "status", "model", "unit")
    soon_by_use = pl.col("median_left") <= _LIKELY_SHARE * (pl.col("last_age") - pl.col("start_age"))
    in_plan = pl.col("act_by") <= facts.today + timedelta(days=_AHEAD_DAYS)
    soon_by_date = in_plan & (pl.col("median_days") <= _LIKELY_DAYS + facts.lag_days)
    soon = pl.when(pl.col("act_by").is_null()).then(soon_by_use).otherwise(soon_by_date)
    rows = (
        facts["remaining_life"]
        .join(paths, on=["asset_id", "parameter"])
        .filter(
            pl.col("status").is_in(["limit_crossed", "reading_overdue"])
            | ((pl.col("status") == "ok") & (soon | pl.col("warning")))
        )
        .sort("asset_id", "parameter")
    )
    return Counsel([_advice(row, facts.today) for row in rows.to_dicts()])


def _advice(row: Row, today: date) -> Advice:
    due_on = row["act_by"] and max(today, row["act_by"]) if row["status"] == "ok" else today
    return Advice(
        "act_before_limit",
        in_each_language(lambda lang: _title(lang, row)),
        in_each_language(lambda lang: " ".join([_title(lang, row), *_why(lang, row, due_on)])),
        "strong" if _is_sure(row) else "moderate",
        asset_type=row["asset_type"],
        asset_id=row["asset_id"],
        subject=row["parameter"],
        due_on=due_on,
        jobs=[Job(row["asset_id"], due_on)] if due_on else [],
    )


def _is_sure(row: Row) -> bool:
    if row["readings"] < _STRONG_READINGS or row["fitted_value"] is None:
        return False
    if row["status"] == "limit_crossed":
        return bool((row["fitted_value"] >= row[f"{row['side']}_limit"]) == (row["side"] == "upper"))
    return bool(row["status"] == "ok" and row["hi"] is not None)


def _title(lang: Language, row: Row) -> str:
    names = {"asset": row["asset_id"], "parameter": row["parameter"]}
    if row["status"] == "limit_crossed":
        return lang.text("Service {asset} now: “{parameter}” has reached its limit.", **names)
    if row["status"] == "reading_overdue":
        return lang.text("Measure “{parameter}” on {asset} now: it has probably reached its limit.", **names)
    return lang.text("Service {asset} before “{parameter}” reaches its limit.", **names)


def _why(lang: Language, row: Row, due_on: date | None) -> list[str]:
    sentences = [
        lang.text(
            "The last reading is {value}, and the limit is {limit} (readings: {readings}).",
            value=lang.format("{:.6g}", row["last_value"]),
            limit=lang.format("{:.6g}", row[f"{row['side']}_limit"]),
            readings=lang.whole(row["readings"]),
        )
    ]
    if row["status"] == "limit_crossed" and not _is_sure(row):
        sentences.append(lang.text("Repeat the reading first, to rule out an error."))
    if row["status"] != "ok":
        return sentences
    if due_on and row["median_days"] is not None:
        days = lang.plural("{count} day", "{count} days", max(1, round(row["median_days"])))
        sentences.append(
            lang.text(
                "At the present drift it gets there in about {days}; to be safe, act by {day}.",
                days=days,
                day=lang.day(datetime.combine(due_on, time(12), UTC)),
            )
        )
    else:
        unit = lang.unit(row["unit"]) if row["unit"] else lang.text("units of age")
        sentences.append(
            lang.text(
                "At the present drift it gets there in about {left} {unit}; to be safe, act within {least}.",
                left=lang.number(row["median_left"]),
                least=lang.number(row["lo"]),
                unit=unit,
            )
        )
    if row["warning"]:
        sentences.append(lang.text("It may cross before the next routine reading."))
    return sentences
