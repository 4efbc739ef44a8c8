"""The jack-knife plot: how often each thing fails against how long it takes to repair."""

import math

from dashboards.charts.figure import AMBER, BLUE, GREY, Chart, Json, axis, figure, label, points
from dashboards.language import Language
from dashboards.results import Row

NUMBERED = 10
# By (acute, chronic).
_SYMBOLS = {(True, True): "diamond", (True, False): "triangle-up", (False, True): "square"}


def quadrant(row: Row, lang: Language) -> str:
    if row["acute"]:
        return lang.text("acute and chronic") if row["chronic"] else lang.text("acute: long repairs")
    return lang.text("chronic: frequent") if row["chronic"] else lang.text("neither")


def chart(rows: list[Row], lang: Language) -> Chart:
    name, subject = "jack-knife", lang.text("How often against how long (jack-knife plot)")
    if not rows:
        return Chart(name, subject, lang.text("This needs repair times for three components or assets."))
    top = rows[0]
    counts = {"count": lang.whole(top["both_ways"]), "total": lang.whole(top["total"])}
    if not top["both_ways"]:
        headline = lang.text("Nothing both fails more often and takes longer to repair than the average")
    elif top["component"]:
        headline = lang.text(
            "Components both frequent to fail and slow to repair: {count} of {total}", **counts
        )
    else:
        headline = lang.text("Assets both frequent to fail and slow to repair: {count} of {total}", **counts)
    caption = lang.text(
        "The dashed lines are the averages: {failures} failures and {hours} h a repair. Above, shorten the "
        "repair; to the right, remove the cause. A point with few failures may lie there by chance.",
        failures=lang.number(top["usual_failures"]),
        hours=lang.number(top["usual_mttr_h"]),
    )
    if top["total"] > len(rows):
        caption += " " + lang.text(
            "Only the {count} with most repair time are drawn.", count=lang.whole(len(rows))
        )
    return Chart(name, subject, headline, _figure(rows, lang), caption)


def _figure(rows: list[Row], lang: Language) -> Json:
    failures, hours = [row["failures"] for row in rows], [row["mttr_h"] for row in rows]
    colours = [
        AMBER if row["acute"] and row["chronic"] else BLUE if row["acute"] or row["chronic"] else GREY
        for row in rows
    ]
    symbols = [_SYMBOLS.get((row["acute"], row["chronic"]), "circle-open") for row in rows]
    marker = {"size": 10, "color": colours, "symbol": symbols}
    marks = points(failures, hours, [_hover(row, lang) for row in rows], marker) | {
        "mode": "markers+text",
        "text": [str(row["place"]) if row["place"] <= NUMBERED else "" for row in rows],
        "textposition": "middle right",
    }
    x, y = rows[0]["usual_failures"], rows[0]["usual_mttr_h"]
    drawn = figure(
        [marks],
        _log_axis(lang.text("Failures (log scale)"), [*failures, x], lang),
        _log_axis(lang.text("Mean repair, h (log scale)"), [*hours, y], lang),
        lang,
    )
    dashed = {"type": "line", "layer": "below", "line": {"color": GREY, "width": 1, "dash": "dash"}}
    corners = {(0, 1): (True, False), (1, 1): (True, True), (1, 0): (False, True)}
    drawn["layout"] |= {
        "hovermode": "closest",
        "shapes": [
            dashed | {"x0": x, "x1": x, "yref": "paper", "y0": 0, "y1": 1},
            dashed | {"y0": y, "y1": y, "xref": "paper", "x0": 0, "x1": 1},
        ],
        "annotations": [
            {"xref": "paper", "yref": "paper", "x": right, "y": up, "showarrow": False}
            | {"text": label(quadrant({"acute": acute, "chronic": chronic}, lang))}
            for (right, up), (acute, chronic) in corners.items()
        ],
    }
    return drawn


def _log_axis(title: str, values: list[float], lang: Language) -> Json:
    """With ticks in full: Plotly's own would mark 20 and 200 alike as "2"."""
    lo, hi = math.log10(min(values)), math.log10(max(values))
    room = max(0.2, 0.12 * (hi - lo))
    steps = (1,) if hi - lo > 3 else (1, 2, 5)
    ticks = [step * 10.0**power for power in range(math.floor(lo) - 1, math.ceil(hi) + 1) for step in steps]
    texts = [lang.number(tick) for tick in ticks]
    return axis(title, type="log", range=[lo - room, hi + room], tickvals=ticks, ticktext=texts)


def _hover(row: Row, lang: Language) -> str:
    return label(
        row["component"] or row["asset_id"],
        *([] if row["asset_type"] == "all" else [row["asset_type"]]),
        f"{lang.text('Failures')}: {lang.whole(row['failures'])}",
        f"{lang.text('MTTR')}: {lang.number(row['mttr_h'])} {lang.unit('h')}",
    )
