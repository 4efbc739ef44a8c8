"""The losses page: where failures, downtime and money go, and which assets are worse than their peers."""

from dashboards.charts import jack_knife
from dashboards.language import Language
from dashboards.pages import pareto
from dashboards.pages.sections import (
    Section,
    asset_column,
    component_column,
    interval,
    number,
    share,
    type_column,
)
from dashboards.results import Results, Row
from dashboards.tables import MAX_ROWS, Column, Table, table

_FEWEST_POINTS = 3


def content(results: Results, lang: Language) -> dict[str, object]:
    by_level = (results.rows("jack_knife", level, MAX_ROWS) for level in ("component", "asset"))
    repaired = next((rows for rows in by_level if len(rows) >= _FEWEST_POINTS), [])
    return {
        "measures": pareto.measures(results, lang),
        "jack_knife": jack_knife.chart(repaired, lang),
        "repaired": _repaired(repaired, lang) if repaired else None,
        "bad_actors": _bad_actors(results, lang),
    }


def _repaired(rows: list[Row], lang: Language) -> Table:
    columns = [
        number("place", lang.text("No."), lang.whole),
        component_column(lang) if rows[0]["component"] else asset_column(lang),
        type_column(lang),
        number("failures", lang.text("Failures"), lang.whole),
        number("mttr_h", lang.text("MTTR"), lang.number, unit=lambda _: lang.unit("h")),
        number("known_repair_share", lang.text("Durations known"), share(lang)),
        Column("quadrant", lang.text("Kind of problem")),
    ]
    numbered = [row | {"quadrant": jack_knife.quadrant(row, lang)} for row in rows[: jack_knife.NUMBERED]]
    return table(numbered, columns, lang, "indicators")


def _bad_actors(results: Results, lang: Language) -> Section:
    name, title = "bad-actors", lang.text("Bad actors")
    rows = results.rows("bad_actors", MAX_ROWS)
    compared = results.rows("bad_actors_compared")[0]["assets"]
    method = lang.text(
        "Each asset's failures are set against what the other assets of its type would have had at the same "
        "ages and use. Failures of one day or one repair count once. An asset is listed only where the "
        "excess is large, and beyond chance even among so many assets."
    )
    if not compared:
        return Section(name, title, lang.text("No asset in service has enough peers to be compared with."))
    if not rows:
        headline = lang.text(
            "No asset now fails clearly more than its peers. Assets compared: {total}.",
            total=lang.whole(compared),
        )
        return Section(name, title, headline, method=method)

    def span(row: Row) -> str:
        return lang.text("in the last year") if row["span"] == "last_year" else lang.text("in all")

    columns = [
        asset_column(lang),
        type_column(lang),
        number("failures", lang.text("Failures"), lang.whole, detail=span),
        number("expected", lang.text("Its peers would have had"), lang.number),
        number(
            "ratio", lang.text("Times as many"), lang.number, detail=interval("ratio_lo", "ratio_hi", lang)
        ),
    ]
    headline = lang.text(
        "Assets that fail clearly more than their peers: {count} of {total}",
        count=lang.whole(rows[0]["total"]),
        total=lang.whole(compared),
    )
    return Section(name, title, headline, table(rows, columns, lang, "bad_actors"), method)
