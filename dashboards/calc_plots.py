"""A calculation's chart, as one page that needs no other file."""

import html
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from dashboards.charts.figure import BLUE, GREY, Json, axis, label

Style = Literal["line", "dashed", "dotted", "steps", "points", "open_points", "bars"]

_COLOURS = (BLUE, "#b4500f", "#1b2733", GREY, "#2e7d5b", "#7a4fa3")
_LOOKS: dict[Style, Json] = {
    "line": {"mode": "lines"},
    "dashed": {"mode": "lines", "line": {"dash": "dash"}},
    "dotted": {"mode": "lines", "line": {"dash": "dot"}},
    "steps": {"mode": "lines", "line": {"shape": "hv"}},
    "points": {"mode": "markers", "marker": {"size": 9}},
    "open_points": {"mode": "markers", "marker": {"size": 9, "symbol": "triangle-right-open"}},
    "bars": {"type": "bar"},
}


@dataclass(frozen=True)
class Trace:
    """Bars stand over names in `x`."""

    name: str
    x: Iterable[Any]
    y: Iterable[Any]
    style: Style = "line"


@dataclass(frozen=True)
class CalcChart:
    title: str
    x_title: str
    y_title: str
    traces: Sequence[Trace]
    log_x: bool = False
    log_y: bool = False


def chart_page(chart: CalcChart) -> str:
    from plotly.io import to_html

    bars = any(trace.style == "bars" for trace in chart.traces)
    x_kind = "category" if bars else "log" if chart.log_x else "linear"
    layout = {
        "xaxis": _axis(chart.x_title, x_kind),
        "yaxis": _axis(chart.y_title, "log" if chart.log_y else "linear"),
        "colorway": _COLOURS,
        "showlegend": len(chart.traces) > 1,
        "legend": {"orientation": "h", "y": 1.02, "yanchor": "bottom"},
        "margin": {"t": 40, "l": 20, "r": 20, "b": 20},
        "font": {"family": "system-ui, sans-serif", "size": 13, "color": GREY},
    }
    figure = {"data": [_trace(trace) for trace in chart.traces], "layout": layout}
    config = {"displayModeBar": False, "showSendToCloud": False, "responsive": True}
    plot = to_html(figure, config, full_html=False, validate=False, default_height="560px", div_id="chart")
    title = html.escape(chart.title)
    return (
        f'<!doctype html>\n<html lang="en"><meta charset="utf-8"><title>{title}</title>'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        '<body style="font-family: system-ui, sans-serif; max-width: 60rem; margin: 1rem auto">'
        f'<h1 style="font-size: 1.2rem; margin: 1rem">{title}</h1>{plot}</body></html>\n'
    )


def _axis(title: str, kind: str) -> Json:
    logarithmic = {"exponentformat": "power"} if kind == "log" else {}
    return axis(title, type=kind, fixedrange=False) | logarithmic


def _trace(trace: Trace) -> Json:
    x = [label(value) if isinstance(value, str) else float(value) for value in trace.x]
    return {"name": label(trace.name), "x": x, "y": [float(y) for y in trace.y], **_LOOKS[trace.style]}
