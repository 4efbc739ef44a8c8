"""The mean cumulative function H(t) of one series."""

from dashboards.charts.figure import Chart, Json, axis, band, figure, label, line, points
from dashboards.language import N_, Language
from dashboards.results import Row


def chart(rows: list[Row], first_age: float, age_title: str, lang: Language) -> Chart:
    """`first_age` is the least age at which any asset was watched: the count begins there."""
    name, subject = "mcf", lang.text("Mean cumulative failures H(t)")
    if len(rows) < 2:
        return Chart(name, subject, lang.text("A chart needs failures at two ages or more."))
    # The curve's far end rests on a few old assets, so the headline stops short of it.
    most_at_risk = max(row["at_risk"] for row in rows)
    quoted = [row for row in rows if 2 * row["at_risk"] >= most_at_risk][-1]
    headline = lang.text(
        N_("An average asset fails about {mcf} times between ages {first} and {last} {unit}")
        if first_age
        else N_("An average asset fails about {mcf} times in its first {last} {unit}"),
        first=lang.rounded(first_age, 3),
        last=lang.rounded(quoted["age"], 3),
        unit=lang.unit(quoted["unit"]),
        mcf=lang.rounded(quoted["mcf"]),
    )
    caption = lang.text(
        "The band is the 95% interval. A curve that bends upward means that failures come faster with age."
    )
    y_axis = axis(lang.text("Failures per asset"), rangemode="tozero")
    x_axis = axis(age_title, range=[first_age, rows[-1]["age"] + 0.02 * (rows[-1]["age"] - first_age)])
    return Chart(
        name, subject, headline, figure(_traces(rows, first_age, lang), x_axis, y_axis, lang), caption
    )


def _traces(rows: list[Row], first_age: float, lang: Language) -> list[Json]:
    ages, heights = [row["age"] for row in rows], [row["mcf"] for row in rows]
    bounded = [row for row in rows if _has_interval(row)]
    edges = [row["age"] for row in bounded for _ in range(2)][1:]
    lo, hi = ([row[end] for row in bounded for _ in range(2)][:-1] for end in ("lo", "hi"))
    curve = line([first_age, *ages], [0, *heights])
    curve["line"]["shape"] = "hv"
    labels = [_hover(row, lang) for row in rows]
    return [band(edges, lo, hi), curve, points(ages, heights, labels, {"opacity": 0})]


def _has_interval(row: Row) -> bool:
    return row["lo"] is not None and row["hi"] is not None


def _hover(row: Row, lang: Language) -> str:
    lines = [f"H({lang.number(row['age'])} {lang.unit(row['unit'])}) = {lang.number(row['mcf'])}"]
    if _has_interval(row):
        lines.append(lang.text("95%: {lo} to {hi}", lo=lang.number(row["lo"]), hi=lang.number(row["hi"])))
    return label(*lines, lang.plural("{count} asset watched", "{count} assets watched", row["at_risk"]))
