"""The fleet's failure flow by month, carried on into the next 90 days."""

from dataclasses import replace
from datetime import timedelta

from dashboards.charts import flow
from dashboards.charts.figure import BLUE, Chart, Json, band, label, line, points
from dashboards.language import Language
from dashboards.results import Row

_UNSETTLED = ("fleet_changed", "log_silent")


def chart(fleet: Row, months: list[Row], forecast: Row | None, period: Row | None, lang: Language) -> Chart:
    """`period` is any row of `period_comparison`, which tells whether the log's end can be trusted."""
    settled = period is not None and period["verdict"] not in _UNSETTLED
    past = flow.by_month(fleet, months, lang, judge=settled)
    if forecast is None:
        return past
    if forecast["expected"] is None:
        why = lang.text("No forecast. {reason}", reason=lang.text(forecast["reason"] or ""))
        return replace(past, caption=f"{past.caption} {why}")
    headline = lang.plural(
        "Expect about {count} failure in the next 90 days (95%: {lo} to {hi})",
        "Expect about {count} failures in the next 90 days (95%: {lo} to {hi})",
        round(forecast["expected"]),
        lo=lang.whole(forecast["lo95"]),
        hi=lang.whole(forecast["hi95"]),
    )
    if past.figure is None:
        return replace(past, headline=f"{headline}. {past.headline}")
    caption = f"{past.headline}. {past.caption}"
    if period is not None and settled:
        _draw_ahead(past.figure, flow.scale(fleet), forecast, period, headline, lang)
        caption += " " + lang.text("The forecast is drawn at the latest period's use.")
    return replace(past, headline=headline, caption=caption)


def _draw_ahead(figure: Json, scale: float, forecast: Row, period: Row, hover: str, lang: Language) -> None:
    days = forecast["horizon_days"]
    use = period["exposure"] * days / period["days"]
    rate, lo, hi = (scale * forecast[name] / use for name in ("expected", "lo95", "hi95"))
    start, middle, end = (str(period["ended_at"].date() + timedelta(days=days * n // 2)) for n in range(3))
    for trace in figure["data"]:  # the month under way stops where the forecast begins
        trace["x"] = [min(day, start) for day in trace["x"]]
    figure["data"][:0] = [
        band([start, end], [lo, lo], [hi, hi]) | {"fillcolor": "rgba(230, 159, 0, 0.3)"},
        line([start, end], [rate, rate]) | {"line": {"color": BLUE, "width": 2, "dash": "dot"}},
        points([middle], [rate], [label(hover)], {"color": BLUE, "size": 8, "symbol": "diamond"}),
    ]
    layout = figure["layout"]
    layout["xaxis"]["range"][1] = end
    layout["yaxis"]["range"][1] = max(layout["yaxis"]["range"][1], 1.15 * hi)
    name = label(lang.text("Next 90 days") + " ↓")
    layout["annotations"] = [
        {"x": end, "y": 1, "yref": "paper", "xanchor": "right", "text": name, "showarrow": False}
    ]
