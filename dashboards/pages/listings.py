"""The overview's tables: the assets at risk and the types, or what stands in where there are none."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from dashboards import links
from dashboards.language import N_, Language
from dashboards.results import Results, Row
from dashboards.tables import MAX_ROWS, Column, Table, table

TOP_RISKS = 8
_STATUS = {
    "as_of": N_("in service"),
    "retired": N_("retired"),
    "last_record": N_("presumed out of service"),
}


@dataclass(frozen=True)
class Listing:
    name: str
    title: str
    table: Table


def listings(results: Results, lang: Language) -> list[Listing]:
    types, components, assets = (
        results.rows("series", level, MAX_ROWS) for level in ("type", "component", "asset")
    )
    typed = any(row["asset_type"] != "all" for row in types)

    def type_name(name: str) -> str:
        return lang.text("no type") if name == "all" else name

    def named(key: str, heading: str) -> Column:
        def show(name: str) -> str:
            return lang.text("not named") if key == "component" and name == "(unassigned)" else name

        link = links.to_asset if key == "asset_id" else links.to_component
        return Column(
            key, heading, show, detail=lambda row: type_name(row["asset_type"]) if typed else "", link=link
        )

    def listed(rows: list[Row], before: list[Column], after: list[Column]) -> Table:
        return table(rows, [*before, *_indicators(lang), *after], lang, "indicators")

    found = []
    if risks := results.rows("top_risks", TOP_RISKS):
        at_risk = table(
            risks, [named("asset_id", lang.text("Asset")), *_risk(risks, lang)], lang, "asset_risks"
        )
        found.append(Listing("risks", lang.text("Assets most likely to fail in the next 30 days"), at_risk))
    if typed:
        by_type = [
            Column("asset_type", lang.text("Type"), type_name, link=links.to_type),
            Column("assets", lang.text("Assets"), lang.whole, numeric=True),
        ]
        found.append(Listing("types", lang.text("Equipment types"), listed(types, by_type, [])))
    elif any(row["component"] != "(unassigned)" for row in components):
        by_component = listed(components, [named("component", lang.text("Component"))], [])
        found.append(Listing("components", lang.text("Components"), by_component))
    if assets and not risks:
        by_asset = listed(assets, [named("asset_id", lang.text("Asset"))], _window(lang))
        found.append(Listing("assets", lang.text("Assets"), by_asset))
    return found


def _risk(rows: list[Row], lang: Language) -> list[Column]:
    number = partial(Column, show=lang.number, numeric=True)
    columns = [
        number("p_any", lang.text("Chance of a failure"), show=_chance(lang)),
        number("expected", lang.text("Expected failures")),
        number("times_typical", lang.text("Against its type's mean"), unit=lambda row: "×"),
        number("expected_downtime_h", lang.text("Expected downtime"), unit=lambda row: lang.unit("h")),
        number("expected_cost", lang.text("Expected cost"), show=lang.rounded),
    ]
    return [column for column in columns if any(row[column.key] is not None for row in rows)]


def _chance(lang: Language) -> Callable[[float], str]:
    return lambda chance: "> 99%" if chance > 0.99 else lang.percent(chance, decimals=0)


def _indicators(lang: Language) -> list[Column]:
    def no_mtbf(row: Row) -> str:
        return lang.text("unknown") if row["failures"] else lang.text("no failures")

    def unit(row: Row) -> str:
        return lang.unit(row["unit"])

    def hours(row: Row) -> str:
        return lang.unit("h")

    def interval(row: Row) -> str:
        if not row["mtbf_lo"]:
            return ""
        lo = lang.number(row["mtbf_lo"])
        return f"> {lo} {unit(row)}" if row["mtbf_hi"] is None else f"{lo}–{lang.number(row['mtbf_hi'])}"

    number = partial(Column, show=lang.number, numeric=True)
    return [
        number("failures", lang.text("Failures")),
        number("exposure", lang.text("Use"), unit=unit),
        number("mtbf", lang.text("MTBF (95%)"), unit=unit, detail=interval, absent=no_mtbf),
        number("mttr_h", lang.text("MTTR"), unit=hours),
        number("availability", lang.text("Availability"), show=lang.percent),
        number("repair_downtime_h", lang.text("Repair downtime"), unit=hours),
        number("cost", lang.text("Cost")),
    ]


def _window(lang: Language) -> list[Column]:
    def until(row: Row) -> str:
        return lang.text("to {day}", day=lang.day(row["watched_to"]))

    return [
        Column("watched_from", lang.text("Watched"), lang.day, numeric=True, detail=until),
        Column("end_basis", lang.text("Status"), lambda basis: lang.text(_STATUS[basis])),
    ]
