"""Spares: the stock against the need, and what to order."""

from dashboards import links
from dashboards.language import Language
from dashboards.pages.sections import Section, chance, number, type_name
from dashboards.results import Results, Row
from dashboards.tables import MAX_ROWS, Column, table


def stock(results: Results, lang: Language) -> Section:
    name, title = "spares", lang.text("Spares: stock against need")
    rows = results.rows("spares_stock", MAX_ROWS)
    unsized = tuple(
        lang.text(
            "Parts not sized: {count}. {reason}",
            count=lang.whole(row["parts"]),
            reason=lang.text(row["reason"]),
        )
        for row in results.rows("spares_unsized")
    )
    if not rows:
        return Section(name, title, lang.text("No stock of spares could be sized."), remarks=unsized)
    counts = {"count": lang.whole(rows[0]["short"]), "total": lang.whole(rows[0]["counted"])}
    if rows[0]["counted"]:
        headline = lang.text("Parts with less in stock than they need: {count} of {total} counted", **counts)
    else:
        headline = lang.text("The stock has not been counted, so only the need is shown")

    def cover(row: Row) -> str:
        return (
            "" if row["cover_days"] is None else lang.text("in {days} d", days=lang.number(row["cover_days"]))
        )

    columns = [
        *_part(lang),
        number("expected_demand", lang.text("Expected use"), lang.number, detail=cover),
        number("stock", lang.text("Stock needed"), lang.whole),
        number("on_hand", lang.text("In stock"), lang.number),
        number("p_no_shortage", lang.text("Chance of no shortage now"), chance(lang)),
        number(
            "mean_delay_h", lang.text("Mean wait for a spare, h"), lambda hours: lang.number(round(hours, 1))
        ),
    ]
    method = lang.text(
        "The stock needed covers failures and planned changes until the next delivery, with a {share} chance "
        "of no shortage unless a target or budget is set for the whole kit.",
        share=lang.percent(rows[0]["service_level"], decimals=1),
    )
    return Section(name, title, headline, table(_typed(rows), columns, lang, "spares"), method, unsized)


def orders(results: Results, lang: Language) -> list[Section]:
    """The workbook's order list; none where no stock was counted."""
    name, title = "orders", lang.text("Order list")
    rows = results.rows("order_list")
    if not rows:
        checked = results.rows("stock_checked")
        return [Section(name, title, lang.text("There is nothing to order now."))] if checked else []

    def advice(row: Row) -> str | None:
        return links.action(row["recommendation_id"]) if row["recommendation_id"] else None

    columns = [
        *_part(lang),
        number("order_now", lang.text("To order"), lang.whole, link=advice),
        number("on_hand", lang.text("In stock"), lang.number),
        number("planned_jobs", lang.text("The work plan takes"), lang.whole, absent=lambda _: "0"),
        number("lead_time_days", lang.text("Lead time, days"), lang.number),
        number("order_cost", lang.text("Order cost"), lang.number),
        number(
            "stock_p_no_shortage",
            lang.text("With the order"),
            chance(lang),
            detail=lambda _: lang.text("no shortage"),
        ),
    ]
    shown = [row | {"total": len(rows)} for row in _typed(rows[:MAX_ROWS])]
    remarks = [lang.text("Take off whatever is already on order.")]
    if any((row["planned_jobs"] or 0) > (row["on_hand"] or 0) for row in rows):
        remarks.append(
            lang.text(
                "The order covers the work plan's jobs that fall due before a delivery. "
                "Later ones join it as they near."
            )
        )
    return [Section(name, title, "", table(shown, columns, lang, "spares"), remarks=tuple(remarks))]


def _typed(rows: list[Row]) -> list[Row]:
    """`user` is the one type that uses a part, where there is just one."""
    return [row | {"user": row["used_by"][0] if len(row["used_by"] or ()) == 1 else None} for row in rows]


def _part(lang: Language) -> list[Column]:
    def users(row: Row) -> str:
        return ", ".join(type_name(name, lang) for name in row["used_by"] or ())

    def to_part(row: Row) -> str | None:
        return links.equipment(row["used_by"][0], row["component"]) if row["used_by"] else None

    return [
        Column("component", lang.text("Spare part"), link=to_part),
        Column(
            "user",
            lang.text("Used by"),
            lambda name: type_name(name, lang),
            absent=users,
            link=lambda row: links.equipment(row["user"]),
        ),
    ]
