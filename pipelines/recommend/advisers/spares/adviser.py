"""The stock that each spare part needs, and `order_spares` where there are too few."""

from typing import Any

import polars as pl

from connectors.notes import N_
from dashboards.language import Language
from pipelines.recommend.advice import Advice, Counsel, in_each_language
from pipelines.recommend.advisers.spares.demand import SERIES, pooled_demand
from pipelines.recommend.advisers.spares.parts import match_parts, note_parts
from pipelines.recommend.advisers.spares.stock import MEASURES, kit_rows, with_stock
from pipelines.recommend.facts import Facts

# Replacements on record.
MODERATE_EVIDENCE, STRONG_EVIDENCE = 3, 15
REASONS = {
    "bad_values": N_("The part's stock, price or lead time is negative, implausible or contradictory."),
    "not_in_log": N_("No component of the log has this name."),
    "no_lead_time": N_(
        "The lead time is not known. Give lead_time_days in the parts table or under [spares]."
    ),
    "no_forecast": N_("The failures of this part cannot be forecast from these records."),
    "no_stock_count": N_("The number in stock is not known. Give on_hand in the parts table."),
}
UNPRICED = N_(
    "Parts with no price are left out of the kit's target or budget, and stocked to the service level: "
    '{count}, such as "{part}".'
)
_COLUMNS = (
    *("asset_type", "component", "used_by", "status", "lead_time_days", "cover_days", "kits", "stock"),
    *("on_hand", "order_now", "unit_cost", "order_cost", "model", "expected_demand", "planned_demand"),
    *("plan_jobs", "plan_extra", "poisson_stock", *MEASURES, *(f"stock_{name}" for name in MEASURES)),
)


def advise_spares(facts: Facts) -> Counsel:
    settings = facts.settings.spares
    named = [facts["component_lives"], facts["forecasts"].filter(level="component"), facts["life_fits"]]
    series = pl.concat(rows.select(SERIES).drop_nulls().unique() for rows in named).unique()
    catalogue = match_parts(facts["parts"], series)
    parts = (
        catalogue.parts.with_columns(
            lead_time_days=pl.when(~pl.col("bad")).then(
                pl.coalesce(pl.lit(settings.repair_days), "lead_time_days", pl.lit(settings.lead_time_days))
            )
        )
        .with_columns(cover_days=pl.col("lead_time_days") + (settings.period_days or 0))
        .with_columns(days=pl.col("cover_days").clip(1))
    )
    users = catalogue.users.join(parts.select("part", "days").drop_nulls(), on="part")
    parts = parts.join(pooled_demand(facts, users), on="part", how="left", maintain_order="left")
    parts = parts.with_columns(status=_status())
    known = pl.col("status").is_in(["ok", "no_stock_count"])
    stocked = with_stock(parts.filter(known), settings)
    rows = pl.concat(
        [stocked, parts.filter(~known).drop("model", "plan_jobs", "plan_extra")], how="diagonal"
    ).sort("part")
    tables = {
        "spares": rows.select(
            *_COLUMNS,
            level=pl.lit("component"),
            service_level=pl.lit(settings.service_level),
            reason=pl.col("status").replace_strict(REASONS, default=None, return_dtype=pl.String),
        )
    }
    if len(stocked):
        tables["spares_kit"] = kit_rows(stocked, settings)
    unpriced = stocked.filter(pl.col("unit_cost").is_null() & settings.has_goal)
    short = stocked.filter(pl.col("order_now") > 0, pl.col("renewals") >= MODERATE_EVIDENCE)
    return Counsel(
        [_order(row, facts) for row in short.iter_rows(named=True)],
        tables,
        catalogue.notes + note_parts(unpriced, "spares_unpriced", UNPRICED),
    )


def _status() -> pl.Expr:
    faults = {
        "bad_values": pl.col("bad"),
        "not_in_log": ~pl.col("in_log"),
        "no_lead_time": pl.col("lead_time_days").is_null(),
        "no_forecast": pl.col("mean").is_null(),
        "no_stock_count": pl.col("on_hand").is_null(),
    }
    return pl.coalesce(*(pl.when(fault).then(pl.lit(name)) for name, fault in faults.items()), pl.lit("ok"))


def _order(part: dict[str, Any], facts: Facts) -> Advice:
    title = in_each_language(lambda lang: _title(lang, part))
    return Advice(
        "order_spares",
        title,
        in_each_language(lambda lang: " ".join([title[lang.code], *_why(lang, part)])),
        "strong" if part["renewals"] >= STRONG_EVIDENCE else "moderate",
        asset_type=part["asset_type"],
        component=part["component"],
        due_on=facts.today,
    )


def _title(lang: Language, part: dict[str, Any]) -> str:
    types = [name for name in part["used_by"] if name != "all"]
    users = ", ".join([*types[:3], "…"] if len(types) > 3 else types)
    name = f"{part['component']} ({users})" if types else part["component"]
    return lang.plural(
        "Order {count} spare: {part}.", "Order {count} spares: {part}.", part["order_now"], part=name
    )


def _why(lang: Language, part: dict[str, Any]) -> list[str]:
    def risk(enough: float) -> str:
        return lang.percent(min(max(1 - enough, 1e-6), 0.99), 0)

    sentences = [
        lang.plural(
            "Stock is {on_hand}, and about {demand} will be needed in the {count} day until a delivery.",
            "Stock is {on_hand}, and about {demand} will be needed in the {count} days until a delivery.",
            max(round(part["cover_days"]), 1),
            on_hand=lang.number(part["on_hand"]),
            demand=lang.number(float(f"{part['expected_demand']:.2g}")),
        ),
        lang.plural(
            "That rests on {count} replacement on record.",
            "That rests on {count} replacements on record.",
            part["renewals"],
        ),
    ]
    if part["stock"] > part["on_hand"]:
        sentences.append(
            lang.text(
                "A stock of {stock} cuts the risk of running out from {now} to {then}.",
                stock=lang.whole(part["stock"]),
                now=risk(part["p_no_shortage"]),
                then=risk(part["stock_p_no_shortage"]),
            )
        )
    if part["plan_extra"]:
        sentences.append(
            lang.text(
                "The work plan's replacements in that time take {extra} more. The order covers them on top "
                "of a stock of {stock}.",
                extra=lang.whole(part["plan_extra"]),
                stock=lang.whole(part["stock"]),
            )
        )
    if part["kits"] > 1:
        sentences.append(
            lang.plural(
                "The stock is split among {count} kit, and the risk is that of each.",
                "The stock is split among {count} kits, and the risk is that of each.",
                part["kits"],
            )
        )
    if part["order_cost"]:
        sentences.append(lang.text("The order costs {cost}.", cost=lang.number(part["order_cost"])))
    return sentences
