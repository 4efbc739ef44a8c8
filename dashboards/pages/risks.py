"""What is likeliest to fail next: assets, wearing parts and drifting parameters."""

from dashboards import links
from dashboards.language import Language
from dashboards.pages.sections import (
    Section,
    asset_column,
    chance,
    component_column,
    interval,
    number,
    type_column,
)
from dashboards.results import Results, Row
from dashboards.tables import Column, table

_MAX_ROWS = 10


def sections(results: Results, lang: Language) -> list[Section]:
    return [
        _assets(results.rows("assets_at_risk", _MAX_ROWS), lang),
        _parts(results.rows("least_life_left", False, _MAX_ROWS), lang),
        _parameters(results.rows("least_life_left", True, _MAX_ROWS), lang),
    ]


def _assets(rows: list[Row], lang: Language) -> Section:
    name, title = "risks", lang.text("Assets most at risk, in the whole fleet")
    if not rows:
        return Section(name, title, lang.text("No asset in service has a forecast."))
    columns = [
        asset_column(lang),
        type_column(lang),
        number("p_any", lang.text("Chance within 30 days"), chance(lang)),
        number("expected", lang.text("Failures expected"), lang.number),
        number("times_typical", lang.text("Times its type's average"), lang.number),
        number("expected_downtime_h", lang.text("Repair downtime, h"), lang.number),
        number("expected_cost", lang.text("Cost"), lang.number),
    ]
    headline = lang.text(
        "{asset} is the likeliest to fail within 30 days: {chance}",
        asset=rows[0]["asset_id"],
        chance=chance(lang)(rows[0]["p_any"]),
    )
    return Section(name, title, headline, table(rows, columns, lang, "asset_risks"))


def _parts(rows: list[Row], lang: Language) -> Section:
    name, title = "life-left", lang.text("Wearing parts with the least life left")
    if not rows:
        return Section(name, title, lang.text("No part in service is shown to wear out."))

    def bound(row: Row) -> str:
        return lang.text("at least") if row["age_is_lower_bound"] else ""

    columns = [
        asset_column(lang),
        component_column(lang),
        number(
            "age",
            lang.text("Use since renewal"),
            lang.number,
            unit=lambda r: lang.unit(r["unit"] or ""),
            detail=bound,
        ),
        *_time_left(rows, lang.text("Risk reaches 10% by"), lang),
    ]
    method = lang.text(
        "From the part's fitted life and its present age. Half of such parts last longer than the time "
        "shown. The date to act by is when the risk of failure reaches 10%."
    )
    return Section(name, title, "", table(rows, columns, lang, "remaining_life"), method)


def _parameters(rows: list[Row], lang: Language) -> Section:
    name, title = "drift", lang.text("Parameters nearest their limits")
    if not rows:
        return Section(name, title, lang.text("No measured parameter is shown to drift toward a limit."))
    columns = [
        asset_column(lang),
        Column(
            "parameter", lang.text("Parameter"), link=lambda row: links.asset(row["asset_id"], show="drift")
        ),
        *_time_left(rows, lang.text("Act by"), lang),
    ]
    method = lang.text(
        "The path of the readings is carried on to the limit. "
        "The date to act by is when the risk of reaching it is 2.5%."
    )
    return Section(name, title, "", table(rows, columns, lang, "remaining_life"), method)


def _time_left(rows: list[Row], deadline: str, lang: Language) -> list[Column]:
    columns = [
        number(
            "median_days",
            lang.text("Days left"),
            lang.whole,
            detail=interval("lo_days", "hi_days", lang, whole=True),
        ),
        number(
            "median_left", lang.text("Use left"), lang.number, unit=lambda row: lang.unit(row["unit"] or "")
        ),
        number("p_30_days", lang.text("Chance within 30 days"), chance(lang)),
        number("act_by", deadline, lang.day),
    ]
    if any(row["reason"] for row in rows):
        columns.append(Column("reason", lang.text("Note"), lang.text, absent=lambda _: ""))
    return columns
