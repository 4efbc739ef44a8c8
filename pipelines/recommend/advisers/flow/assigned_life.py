"""`overhaul_or_retire`: assets whose assigned life is nearly spent."""

import polars as pl

from connectors.notes import N_
from dashboards.language import Language
from pipelines.recommend.advice import Advice, Counsel, Job
from pipelines.recommend.advisers.flow import words
from pipelines.recommend.advisers.flow.log import YEAR, Log, Row
from pipelines.recommend.rounding import due_date
from pipelines.remarks import about_assets

NEARLY_SPENT = 0.9
# From this share on, a year's use left is near too.
WELL_USED = 0.75
IMPLAUSIBLE = 5
_OTHER_UNIT = N_(
    "Assets more than five times as old as their assigned_life ({count}) get no advice on it: {assets}. "
    "Give it in the unit of the asset's clock, such as running hours, and not in years."
)


def assigned_life(log: Log) -> Counsel:
    lives = log.facts["assets"].select("asset_id", "assigned_life").filter(pl.col("assigned_life") > 0)
    own_unit = log.facts["asset_windows"].select("asset_id", own_unit="unit")
    spent = pl.col("age_to") / pl.col("assigned_life")
    own_per_hour = (pl.col("age_to") - pl.col("age_from")) / (pl.col("exit") - pl.col("entry"))
    rows = (
        log.assets.filter("in_service")
        .join(lives.unique("asset_id"), on="asset_id")
        .join(own_unit, on="asset_id")
        .with_columns(
            left=pl.col("assigned_life") - pl.col("age_to"),
            per_day=(pl.col("use_per_day") * own_per_hour).fill_nan(0),
        )
        .filter(
            (spent >= NEARLY_SPENT) | ((spent >= WELL_USED) & (pl.col("left") <= YEAR * pl.col("per_day")))
        )
        .sort("asset")
    )
    notes = about_assets("assigned_life_unit", "warning", _OTHER_UNIT, rows.filter(spent > IMPLAUSIBLE))
    return Counsel([_advice(log, row) for row in rows.filter(spent <= IMPLAUSIBLE).to_dicts()], notes=notes)


def _advice(log: Log, row: Row) -> Advice:
    due_on = due_date(log.facts, row["left"], row["per_day"])

    def say(lang: Language) -> list[str]:
        said = [
            lang.text(
                "Overhaul or retire {asset}, or have its assigned life extended.", asset=row["asset_id"]
            ),
            lang.text(
                "It has run {age} {unit} of an assigned {life}.",
                age=lang.whole(row["age_to"]),
                unit=lang.unit(row["own_unit"]),
                life=lang.whole(row["assigned_life"]),
            ),
        ]
        if row["left"] > 0 and due_on:
            left = words.days(lang, (due_on - log.facts.today).days)
            said.append(lang.text("At its present duty the rest will last about {days}.", days=left))
        if not row["age_known"]:
            said.append(lang.text("Its date of commissioning is not known, so it may be older."))
        return said

    return words.advise(
        "overhaul_or_retire",
        say,
        row["age_known"],
        asset_type=row["asset_type"],
        asset_id=row["asset_id"],
        subject="assigned_life",
        due_on=due_on,
        jobs=[Job(row["asset_id"], due_on)] if due_on else [],
    )
