"""How past forecasts turned out: replayed over the log, and as earlier runs stored them."""

from dashboards import links
from dashboards.language import N_, Language
from dashboards.pages.sections import Section, number, share, type_name
from dashboards.results import Results, Row
from dashboards.tables import MAX_ROWS, Column, table

# A smaller gain or loss is worded as a draw.
_DRAW = 0.02
_FEW_REPLAYS = 12
# An 80% range that holds fewer outcomes than this is called too narrow.
_TOO_NARROW = 0.7


def replayed(rows: list[Row], lang: Language) -> Section:
    """`rows` are one series' accuracy, by horizon."""
    name, title = "backtests", lang.text("How past forecasts turned out")
    if not rows:
        return Section(name, title, lang.text("The log is too short to check a forecast against it."))
    first = rows[0]
    headline = lang.text(
        _verdict(first),
        days=first["horizon_days"],
        error=lang.number(first["mae"]),
        flat=lang.text("unknown") if first["flat_mae"] is None else lang.number(first["flat_mae"]),
    )
    remarks = [
        lang.text("The 80% range held {share} of those outcomes.", share=share(lang)(first["coverage80"]))
    ]
    if first["origins"] < _FEW_REPLAYS:
        remarks.append(lang.text("So few checks prove little either way."))
    elif narrow := [str(row["horizon_days"]) for row in rows if row["coverage80"] < _TOO_NARROW]:
        remarks.append(
            lang.text(
                "At {days} days the ranges have been too narrow: allow for more.", days=", ".join(narrow)
            )
        )
    winners = {1: lang.text("the forecast"), 0: lang.text("about equal"), -1: lang.text("the flat rate")}
    columns = [
        number("horizon_days", lang.text("Days ahead"), lang.whole),
        number("origins", lang.text("Forecasts checked"), lang.whole),
        number("coverage80", lang.text("Within the 80% range"), share(lang)),
        number("coverage95", lang.text("Within the 95% range"), share(lang)),
        number("mae", lang.text("Average miss, failures"), lang.number),
        number("flat_mae", lang.text("The flat rate's miss"), lang.number),
        Column("closer", lang.text("Which was closer")),
    ]
    method = lang.text(
        "The forecast is made again from what was known at the start of each past month, and set beside "
        "what followed. The flat rate is all failures until then ÷ all use until then, times the use ahead. "
        "Longer horizons overlap, so their checks are not independent. "
        "The chart shows the last five years at most."
    )
    rows = [row | {"closer": None if row["flat_mae"] is None else winners[_lead(row)]} for row in rows]
    return Section(
        name, title, headline, table(rows, columns, lang, "backtest_accuracy"), method, tuple(remarks)
    )


def _lead(row: Row) -> int:
    """1 where the forecast was closer, and -1 where the flat rate was."""
    if row["flat_mae"] is None or abs(row["flat_mae"] - row["mae"]) <= _DRAW * row["flat_mae"]:
        return 0
    return 1 if row["mae"] < row["flat_mae"] else -1


def _verdict(row: Row) -> str:
    return {
        1: N_(
            "Forecasts beat the flat rate: over {days} days they missed by {error} on average, against {flat}"
        ),
        0: N_(
            "Forecasts did no better than the flat rate: "
            "over {days} days they missed by {error}, against {flat}"
        ),
        -1: N_("The flat rate did better: over {days} days it missed by {flat} on average, against {error}"),
    }[_lead(row)]


def stored(results: Results, lang: Language) -> Section:
    name, title = "scores", lang.text("Forecasts of earlier runs")
    rows = results.rows("forecast_scores", MAX_ROWS)
    if not rows:
        return Section(
            name, title, lang.text("None is due yet: a stored forecast is scored once its days have passed.")
        )

    def ranges(row: Row) -> str:
        return f"80%: {lang.whole(row['lo80'])}\N{EN DASH}{lang.whole(row['hi80'])}"

    def outcome(row: Row) -> str:
        return lang.text("within the range") if row["within80"] else lang.text("outside the range")

    columns = [
        number("as_of", lang.text("Made on"), lang.day),
        Column(
            "asset_type",
            lang.text("Type"),
            lambda name: type_name(name, lang),
            absent=lambda _: lang.text("The whole fleet"),
            link=links.to_type,
        ),
        number("horizon_days", lang.text("Days ahead"), lang.whole),
        number("expected", lang.text("Forecast"), lang.number, detail=ranges),
        number("flat_expected", lang.text("Flat rate"), lang.number),
        number("actual", lang.text("Recorded"), lang.whole, detail=outcome),
    ]
    headline = lang.text(
        "Outcomes within the 80% range: {count} of {total}",
        count=lang.whole(rows[0]["held"]),
        total=lang.whole(rows[0]["total"]),
    )
    return Section(name, title, headline, table(rows, columns, lang, "forecast_scores"))
