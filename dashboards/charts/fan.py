"""Forecast charts as patterns: `x` and `y` name lists, which reports.js takes from the chosen series."""

from dashboards.charts.figure import AMBER, BLUE, GREY, Json, axis, figure, label
from dashboards.language import Language

_INK = "#1b2733"


def ahead(lang: Language) -> Json:
    recorded = _trace("past_month", "recorded", lang.text("Recorded")) | {
        "type": "bar",
        "marker": {"color": "#9aa7b4"},
        "xperiod": "M1",
        "xperiodalignment": "start",
    }
    return _figure([recorded, *_forecast(lang)], lang.text("Failures a month"), lang)


def replayed(lang: Language) -> Json:
    flat = _trace("month", "flat", lang.text("Flat rate")) | {
        "mode": "lines",
        "line": {"color": AMBER, "width": 2, "dash": "dash"},
    }
    recorded = _trace("month", "recorded", lang.text("Recorded")) | {
        "mode": "markers",
        "marker": {"color": _INK, "size": 6},
        "cliponaxis": False,
    }
    return _figure([*_forecast(lang), flat, recorded], lang.text("Failures in 30 days"), lang)


def _trace(x: str, y: str, name: str) -> Json:
    return {"x": x, "y": y, "name": label(name), "hovertemplate": "%{y:,}"}


def _forecast(lang: Language) -> list[Json]:
    traces = []
    for level, opacity in ((95, 0.12), (80, 0.2)):
        edge = {"mode": "lines", "line": {"width": 0, "color": GREY}}
        band = _trace("month", f"hi{level}", lang.text("{level}% range", level=level)) | {
            "fill": "tonexty",
            "fillcolor": f"rgba(11, 98, 164, {opacity})",
            "customdata": f"lo{level}",
            "hovertemplate": "%{customdata:,}\N{EN DASH}%{y:,}",
        }
        traces += [
            edge | {"x": "month", "y": f"lo{level}", "showlegend": False, "hoverinfo": "skip"},
            edge | band,
        ]
    expected = _trace("month", "expected", lang.text("Forecast"))
    return [*traces, expected | {"mode": "lines", "line": {"color": BLUE, "width": 2}}]


def _figure(traces: list[Json], y_title: str, lang: Language) -> Json:
    months = axis("", type="date", hoverformat="%b %Y", tickformat="%b<br>%Y")
    drawn = figure(traces, months, axis(y_title, rangemode="tozero"), lang)
    legend = {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "traceorder": "normal"}
    drawn["layout"] |= {
        "hovermode": "x unified",
        "showlegend": True,
        "legend": legend | {"itemclick": False, "itemdoubleclick": False},
    }
    return drawn
