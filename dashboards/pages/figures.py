"""The headline figures of one series, each with its formula, or the reason that it is unknown."""

from dataclasses import dataclass

from dashboards.language import Language
from dashboards.results import Row


@dataclass(frozen=True)
class Figure:
    name: str  # its column of `indicators`
    title: str
    value: str | None
    remark: str
    formula: str
    unit: str = ""
    verdict: tuple[str, str] | None = None  # its code and its words


def headline_figures(series: Row, lang: Language) -> list[Figure]:
    return [make(series, lang) for make in (_failures, _mtbf, _mttr, _availability, _downtime, _cost)]


def _failures(series: Row, lang: Language) -> Figure:
    remark = lang.plural(
        "{count} asset, {exposure} {unit} of use",
        "{count} assets, {exposure} {unit} of use",
        series["assets"],
        exposure=lang.number(series["exposure"]),
        unit=lang.unit(series["unit"]),
    )
    formula = lang.text(
        "Records of failure that begin while their asset is watched. "
        "Planned work, and defects mended before they became failures, are not counted."
    )
    return Figure("failures", lang.text("Failures"), lang.whole(series["failures"]), remark, formula)


def _mtbf(series: Row, lang: Language) -> Figure:
    title, unit = lang.text("Mean time between failures (MTBF)"), lang.unit(series["unit"])
    formula = lang.text(
        "Use ÷ failures. The 95% chi-square interval assumes a steady rate; "
        "where failures come in bursts or assets differ, the real uncertainty is greater."
    )
    if series["mtbf_lo"] is None or not series["exposure"]:
        return Figure("mtbf", title, None, lang.text("No use was recorded."), formula)
    lo = lang.number(series["mtbf_lo"])
    if series["mtbf"] is None:
        remark = lang.text("No failures yet, so only a lower bound: {lo} {unit}.", lo=lo, unit=unit)
        return Figure("mtbf", title, None, remark, formula)
    remark = lang.text("95%: {lo} to {hi}", lo=lo, hi=lang.number(series["mtbf_hi"]))
    return Figure("mtbf", title, lang.number(series["mtbf"]), f"{remark} {unit}", formula, unit)


def _mttr(series: Row, lang: Language) -> Figure:
    title = lang.text("Mean time to repair (MTTR)")
    formula = lang.text("The mean duration of the finished repairs whose duration is known.")
    if series["mttr_h"] is not None:
        value = lang.number(series["mttr_h"])
        return Figure("mttr_h", title, value, _known_durations(series, lang), formula, lang.unit("h"))
    if series["failures"]:
        return Figure("mttr_h", title, None, lang.text("No finished repair has a known duration."), formula)
    return Figure("mttr_h", title, None, lang.text("No failures were recorded."), formula)


def _availability(series: Row, lang: Language) -> Figure:
    title = lang.text("Availability")
    formula = lang.text(
        "Uptime ÷ (uptime + repair downtime). It needs the durations of 80% of repairs; the rest are "
        "estimated from those. Utilisation also counts planned downtime against the asset."
    )
    if series["availability"] is None:
        return Figure("availability", title, None, _known_durations(series, lang), formula)
    if series["utilisation"] is None:
        remark = lang.text("Planned work is not counted.")
    else:
        remark = lang.text(
            "Utilisation, with planned work: {share}", share=lang.percent(series["utilisation"])
        )
    return Figure("availability", title, lang.percent(series["availability"]), remark, formula)


def _downtime(series: Row, lang: Language) -> Figure:
    name, title, hours = "repair_downtime_h", lang.text("Repair downtime"), lang.unit("h")
    formula = lang.text(
        "Hours known to be down for repair while watched. Overlapping repairs of one asset count once."
    )
    if series[name] is None:
        return Figure(name, title, None, _known_durations(series, lang), formula)
    remarks = []
    if series["failures"] and series["known_repair_share"] != 1:
        remarks.append(lang.text("At least: some durations are unknown."))
    if series["planned_downtime_h"]:
        planned = lang.number(series["planned_downtime_h"])
        remarks.append(lang.text("Planned work took another {hours} h.", hours=planned))
    return Figure(name, title, lang.number(series[name]), " ".join(remarks), formula, hours)


def _cost(series: Row, lang: Language) -> Figure:
    title = lang.text("Recorded cost")
    formula = lang.text(
        "The sum of the known costs of all kinds of work, in the log's currency. Credits are subtracted."
    )
    if series["cost"] is None:
        return Figure("cost", title, None, lang.text("The log gives no costs."), formula)
    remark = ""
    if series["failure_cost"] is not None:
        remark = lang.text("Of which failures: {cost}", cost=lang.number(series["failure_cost"]))
    return Figure("cost", title, lang.number(series["cost"]), remark, formula)


def _known_durations(series: Row, lang: Language) -> str:
    if not series["failures"]:
        return lang.text("No failures were recorded.")
    if not series["known_repair_share"]:
        return lang.text("The log does not say how long repairs took.")
    share = lang.percent(series["known_repair_share"], decimals=0)
    return lang.text("The duration is known for {share} of failures.", share=share)
