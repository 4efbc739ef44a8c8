"""The failure flow ω(t) of one series, by calendar month and by age."""

import math
from dataclasses import dataclass
from datetime import timedelta

from dashboards.charts.figure import BLUE, GREY, Chart, Json, axis, band, figure, label, line, points
from dashboards.language import N_, Language
from dashboards.results import Row

# An interval with less than this share of the usual exposure has a band wide enough to flatten the rest.
THIN_SHARE = 0.2
WHOLE_SHARE = 0.8


@dataclass(frozen=True)
class _Interval:
    name: str
    start: float | str
    middle: float | str
    end: float | str
    row: Row

    @property
    def thin(self) -> bool:
        return bool(self.row["exposure"] < THIN_SHARE * self.row["usual_exposure"])


def scale(series: Row) -> int:
    """The power of ten of the unit that puts the series' mean ω from 1 to 10."""
    return int(10 ** max(0, math.ceil(math.log10(series["mtbf"]))))


class _Rates:
    """Words ω per `scale` units."""

    def __init__(self, series: Row, lang: Language) -> None:
        self.lang = lang
        self.unit = lang.unit(series["unit"])
        self.scale = scale(series)
        self.per = f"{lang.whole(self.scale)}\N{NO-BREAK SPACE}{self.unit}"
        self.overall = self.scale / series["mtbf"]

    def number(self, omega: float) -> str:
        return self.lang.number(omega * self.scale)

    def hover(self, interval: _Interval) -> str:
        row, lang = interval.row, self.lang
        return label(
            interval.name,
            lang.text("{rate} per {per}", rate=self.number(row["omega"]), per=self.per),
            lang.text("95%: {lo} to {hi}", lo=self.number(row["omega_lo"]), hi=self.number(row["omega_hi"])),
            lang.plural(
                "{count} failure in {exposure} {unit}",
                "{count} failures in {exposure} {unit}",
                row["failures"],
                exposure=lang.number(row["exposure"]),
                unit=self.unit,
            ),
        )


def by_month(series: Row, rows: list[Row], lang: Language, judge: bool = True) -> Chart:
    """Without `judge` the log's end is ragged, or too near its start, and no month is called unusual."""
    name, subject = "flow-by-month", lang.text("Failure flow ω(t) by month")
    if not series["mtbf"] or len(rows) < 2:
        return Chart(name, subject, lang.text("A chart needs a failure, and use in two months or more."))
    rates = _Rates(series, lang)
    intervals = [_month(row, lang) for row in rows]
    solid = [interval.row for interval in intervals if not interval.thin]
    # The month under way still lacks the records that are written late.
    if (
        len(solid) > 1
        and solid[-1] is rows[-1]
        and solid[-1]["exposure"] < WHOLE_SHARE * solid[-2]["exposure"]
    ):
        solid.pop()
    *earlier, latest = solid
    mean = N_("The mean failure rate is {overall} per {per}")
    headline = lang.text(
        _month_verdict(latest, earlier, 1 / series["mtbf"]) if judge else mean,
        per=rates.per,
        rate=rates.number(latest["omega"]),
        month=lang.month(latest["month"]),
        overall=lang.number(rates.overall),
    )
    x_axis = axis("", type="date", **_month_ticks(len(rows)))
    return Chart(name, subject, headline, _figure(intervals, rates, x_axis), _caption(intervals, lang))


def by_age(series: Row, rows: list[Row], periods: list[Row], age_title: str, lang: Language) -> Chart:
    name, subject = "flow-by-age", lang.text("Failure flow ω(t) by age")
    if not series["mtbf"] or len(rows) < 2:
        return Chart(name, subject, lang.text("There are too few failures to compare one age with another."))
    rates = _Rates(series, lang)
    intervals = [_ages(row, rates) for row in rows]
    figure = _figure(intervals, rates, axis(age_title))
    caption = _caption(intervals, lang)
    return Chart(name, subject, _age_verdict(periods, rates), figure, caption)


def _age_verdict(periods: list[Row], rates: _Rates) -> str:
    lang, named = rates.lang, {period["period"]: period for period in periods}
    ages = {
        key: f"{lang.rounded(named[period][edge], 3)}\N{NO-BREAK SPACE}{rates.unit}"
        for key, period, edge in (("first", "run_in", "age_to"), ("last", "wear_out", "age_from"))
        if period in named
    }
    if not periods:
        return lang.text(
            "The mean failure rate is {overall} per {per}", overall=lang.number(rates.overall), per=rates.per
        )
    if any(period["confounded"] for period in periods):
        return lang.text("The rate changed, but the log cannot tell whether with age or with the calendar")
    if len(ages) == 2:
        return lang.text("Run-in ends at about {first}, and wear-out begins at about {last}", **ages)
    if "first" in ages:
        return lang.text("Failures are more frequent until an age of about {first}", **ages)
    if "last" in ages:
        return lang.text("Failures become more frequent from an age of about {last}", **ages)
    return lang.text("By the asset's age, no distinct period of run-in or wear-out was found")


def _month_verdict(row: Row, earlier: list[Row], mean: float) -> str:
    """Reads the chart aloud: whether the month's band clears the dashed line, as few months' do."""
    few = len(earlier) // 10
    higher = sum(other["omega"] >= row["omega"] for other in earlier)
    lower = sum(other["omega"] <= row["omega"] for other in earlier)
    if row["omega_lo"] > mean and higher <= few:
        return N_("{month} was worse than usual: a failure rate of {rate} per {per}, against {overall}")
    if row["omega_hi"] < mean and lower <= few:
        return N_("{month} was better than usual: a failure rate of {rate} per {per}, against {overall}")
    if not row["omega_lo"] <= mean <= row["omega_hi"]:
        return N_(
            "{month} was like many earlier months: a failure rate of {rate} per {per}, against {overall}"
        )
    return N_("{month} was within chance of the usual: a failure rate of {rate} per {per}, against {overall}")


def _month(row: Row, lang: Language) -> _Interval:
    start = row["month"]
    end = (start + timedelta(days=31)).replace(day=1)
    return _Interval(lang.month(start), str(start), str(start.replace(day=16)), str(end), row)


def _month_ticks(months: int) -> Json:
    # Left alone, Plotly marks single days on a short axis.
    return {"dtick": "M1", "tickformat": "%b<br>%Y", "ticklabelmode": "period"} if months <= 6 else {}


def _ages(row: Row, rates: _Rates) -> _Interval:
    start, end = row["age_from"], row["age_to"]
    name = f"{rates.lang.number(start)}–{rates.lang.number(end)}\N{NO-BREAK SPACE}{rates.unit}"
    return _Interval(name, start, (start + end) / 2, end, row)


def _figure(intervals: list[_Interval], rates: _Rates, x_axis: Json) -> Json:
    solid = [interval for interval in intervals if not interval.thin]
    top = 1.05 * max(rates.overall, *(interval.row["omega_hi"] * rates.scale for interval in solid))
    traces = [trace for stretch in _stretches(solid) for trace in _steps(stretch, rates.scale)]
    span = [intervals[0].start, intervals[-1].end]
    traces.append(line(span, [rates.overall] * 2) | {"line": {"color": GREY, "width": 1, "dash": "dash"}})
    heights = [interval.row["omega"] * rates.scale for interval in intervals]
    marker = {
        "color": BLUE,
        "size": 7,
        "opacity": [int(interval.thin) for interval in intervals],
        "symbol": ["triangle-up-open" if height > top else "circle-open" for height in heights],
    }
    middles = [interval.middle for interval in intervals]
    labels = [rates.hover(interval) for interval in intervals]
    traces.append(points(middles, [min(height, top) for height in heights], labels, marker))
    y_axis = axis(rates.lang.text("Failures per {per}", per=rates.per), range=[-0.01 * top, top])
    return figure(traces, x_axis | {"range": span}, y_axis, rates.lang)


def _stretches(intervals: list[_Interval]) -> list[list[_Interval]]:
    """Runs of touching intervals, so that no line crosses a time when nothing was watched."""
    stretches: list[list[_Interval]] = []
    for interval in intervals:
        if not stretches or stretches[-1][-1].end != interval.start:
            stretches.append([])
        stretches[-1].append(interval)
    return stretches


def _steps(stretch: list[_Interval], scale: float) -> list[Json]:
    x = [edge for interval in stretch for edge in (interval.start, interval.end)]
    omega, lo, hi = (
        [interval.row[column] * scale for interval in stretch for _ in range(2)]
        for column in ("omega", "omega_lo", "omega_hi")
    )
    return [band(x, lo, hi), line(x, omega)]


def _caption(intervals: list[_Interval], lang: Language) -> str:
    caption = lang.text("The band is the 95% interval; the dashed line is the mean of the whole period.")
    if any(interval.thin for interval in intervals):
        caption += " " + lang.text(
            "Hollow marks rest on too little use to trust; a triangle lies above the scale."
        )
    return caption
