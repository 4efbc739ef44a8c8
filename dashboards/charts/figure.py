"""What all charts share: their look, their bands and the escaping of their labels."""

import html
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from dashboards.language import Language

Json = dict[str, Any]

# One blue, one amber and greys: nothing is told apart by hue alone.
BLUE = "#0b62a4"
BAND = "rgba(11, 98, 164, 0.16)"
AMBER = "#b45f06"
GREY = "#5b6773"
_GRID = "#e8ecf0"


@dataclass(frozen=True)
class Chart:
    """With no figure, the headline says why the data cannot support one."""

    name: str
    subject: str
    headline: str
    figure: Json | None = None
    caption: str = ""


def label(*lines: str) -> str:
    """Plotly reads tags and entities in labels, so plain text is escaped for it too."""
    return "<br>".join(html.escape(line, quote=False) for line in lines)


def band(x: Sequence[object], lo: Sequence[float], hi: Sequence[float]) -> Json:
    return {
        "x": [*x, *reversed(x)],
        "y": [*hi, *reversed(lo)],
        "mode": "none",
        "fill": "toself",
        "fillcolor": BAND,
        "hoverinfo": "skip",
    }


def line(x: Sequence[object], y: Sequence[float]) -> Json:
    return {"x": x, "y": y, "mode": "lines", "line": {"color": BLUE, "width": 2}, "hoverinfo": "skip"}


def points(x: Sequence[object], y: Sequence[float], labels: Sequence[str], marker: Json) -> Json:
    return {
        "x": x,
        "y": y,
        "mode": "markers",
        "marker": marker,
        "hovertext": labels,
        "hoverinfo": "text",
        "cliponaxis": False,
    }


def axis(title: str, **settings: object) -> Json:
    return {
        "title": {"text": label(title), "standoff": 10, "font": {"size": 12}} if title else {},
        "gridcolor": _GRID,
        "zerolinecolor": "#c5cdd5",
        "automargin": True,
        "fixedrange": True,
        "exponentformat": "none",
        "separatethousands": True,
        **settings,
    }


def figure(traces: Sequence[Json], x_axis: Json, y_axis: Json, lang: Language) -> Json:
    layout = {
        "xaxis": x_axis | {"showgrid": False, "ticks": "outside", "tickcolor": "#c5cdd5"},
        "yaxis": y_axis | {"ticklabelstandoff": 4},
        "showlegend": False,
        "hovermode": "x",
        "hoverlabel": {"bgcolor": "white", "bordercolor": GREY, "font": {"color": "#1b2733"}},
        "margin": {"l": 10, "r": 12, "t": 12, "b": 10},
        "font": {"family": "system-ui, sans-serif", "size": 12, "color": GREY},
        "separators": lang.decimal_mark + lang.group_mark,
    }
    months = lang.locale.months["stand-alone"]["abbreviated"]
    config = {
        "displayModeBar": False,
        "showSendToCloud": False,
        "responsive": True,
        "locale": lang.code,
        "locales": {lang.code: {"format": {"shortMonths": [months[n] for n in range(1, 13)]}}},
    }
    return {"data": traces, "layout": layout, "config": config}
