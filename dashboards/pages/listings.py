"""The tables of types, components and assets."""

from dataclasses import dataclass
from functools import partial

from dashboards.language import N_, Language
from dashboards.results import Results, Row
from dashboards.tables import MAX_ROWS, Column, Table, table

_STATUS = {
    "as_of": N_("in service"),
    "retired": N_("retired"),
    "last_record": N_("presumed out of service"),
}


@dataclass(frozen=True)
class Listing:
    """With no table, `instead` says why."""

    name: str
    title: str
    table: Table | None
    instead: str = ""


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

        return Column(key, heading, show, detail=lambda row: type_name(row["asset_type"]) if typed else "")

    def listed(rows: list[Row], before: list[Column], after: list[Column]) -> Table:
        return table(rows, [*before, *_indicators(lang), *after], lang, "indicators")

    by_type = [
        Column("asset_type", lang.text("Type"), type_name),
        Column("assets", lang.text("Assets"), lang.whole, numeric=True),
    ]
    has_components = any(row["component"] != "(unassigned)" for row in components)
    return [
        Listing(
            "types",
            lang.text("Equipment types"),
            listed(types, by_type, []) if typed else None,
            lang.text("The data names no equipment types."),
        ),
        Listing(
            "components",
            lang.text("Components"),
            listed(components, [named("component", lang.text("Component"))], []) if has_components else None,
            lang.text("The log names no components."),
        ),
        Listing(
            "assets",
            lang.text("Assets"),
            listed(assets, [named("asset_id", lang.text("Asset"))], _window(lang)) if assets else None,
            lang.text("No assets were watched."),
        ),
    ]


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
