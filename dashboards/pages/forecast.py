"""The forecast page: what is expected of the fleet and of each type, and how such forecasts have fared."""

from collections import defaultdict
from dataclasses import dataclass

from dashboards import links
from dashboards.charts import fan
from dashboards.charts.figure import Json
from dashboards.language import Language
from dashboards.pages import risks, track_record
from dashboards.pages.figures import Figure
from dashboards.pages.sections import Section, chance, type_name
from dashboards.results import Results, Row

_MONTHS_BACK = 36
_REPLAYS = 60


@dataclass(frozen=True)
class Outlook:
    """Of the fleet, where `asset_type` is None. With no figures, the headline says why."""

    asset_type: str | None
    name: str
    link: str | None
    headline: str
    figures: list[Figure]
    ahead: Json | None
    record: Section
    replay: Json | None


def content(results: Results, lang: Language) -> dict[str, object]:
    forecasts = _by_type(results.rows("forecast_figures"))
    accuracy = _by_type(results.rows("forecast_accuracy"))
    fans = {
        row["asset_type"]: row["past"] | row["ahead"] for row in results.rows("forecast_fans", _MONTHS_BACK)
    }
    replays = {row["asset_type"]: row["replay"] for row in results.rows("forecast_replays", _REPLAYS)}
    outlooks = [
        Outlook(
            key,
            lang.text("The whole fleet") if key is None else type_name(key, lang),
            links.to_type(rows[0]),
            _headline(rows, lang),
            [_figure(row, lang) for row in rows if row["expected"] is not None],
            fans.get(key),
            track_record.replayed(accuracy[key], lang),
            replays[key] if key in replays and len(replays[key]["month"]) > 1 else None,
        )
        for key, rows in forecasts.items()
        if key != "all" or len(forecasts) > 2
    ]
    any_forecast = any(outlook.figures for outlook in outlooks)
    sections = risks.sections(results, lang) + ([track_record.stored(results, lang)] if any_forecast else [])
    return {
        "outlooks": outlooks,
        "left_out": sum(
            key is not None and r[0]["status"] == "too_little_history" for key, r in forecasts.items()
        ),
        "patterns": {"ahead": fan.ahead(lang), "replay": fan.replayed(lang)} if fans or replays else None,
        "sections": sections,
    }


def _by_type(rows: list[Row]) -> dict[str | None, list[Row]]:
    groups = defaultdict(list)
    for row in rows:
        groups[row["asset_type"]].append(row)
    return groups


def _about(value: float, lang: Language) -> str:
    return lang.whole(value) if value >= 10 else lang.number(float(f"{value:.2g}"))


def _headline(rows: list[Row], lang: Language) -> str:
    row = min(rows, key=lambda row: abs(row["horizon_days"] - 90))
    if row["expected"] is None:
        if not row["reason"]:
            return lang.text("There is no forecast.")
        return lang.text("No forecast. {reason}", reason=lang.text(row["reason"]))
    return lang.text(
        "Failures expected in the next {days} days: about {expected}, and probably {lo} to {hi}",
        days=row["horizon_days"],
        expected=_about(row["expected"], lang),
        lo=lang.whole(row["lo80"]),
        hi=lang.whole(row["hi80"]),
    )


def _figure(row: Row, lang: Language) -> Figure:
    ends = {end: lang.whole(row[end]) for end in ("lo80", "hi80", "lo95", "hi95")}
    remarks = [lang.text("80%: {lo80} to {hi80}. 95%: {lo95} to {hi95}.", **ends)]
    if row["lo80"] == 0 and row["p_any"] is not None:
        remarks.append(lang.text("Chance of any: {chance}.", chance=chance(lang)(row["p_any"])))
    if row["expected_downtime_h"] is not None:
        remarks.append(lang.text("Repairs: about {hours} h.", hours=_about(row["expected_downtime_h"], lang)))
    if row["expected_cost"] is not None:
        cost = lang.number(float(f"{row['expected_cost']:.3g}"))
        remarks.append(lang.text("Cost: about {cost}.", cost=cost))
    formula = lang.text(
        "A blend of steady, recent, ageing and seasonal rates, weighted by how well each has forecast this "
        "log. The count should fall in the 80% range four times in five."
    )
    title = lang.text("Failures in the next {days} days", days=row["horizon_days"])
    return Figure(
        f"expected_{row['horizon_days']}", title, _about(row["expected"], lang), "\n".join(remarks), formula
    )
