"""The maintenance page: how much work is planned, what it takes, and what it prevents."""

from dashboards.language import N_, Language
from dashboards.pages import policies, spares
from dashboards.pages.figures import Figure
from dashboards.pages.sections import Section, number, share, type_column
from dashboards.results import Results, Row
from dashboards.tables import MAX_ROWS, Column, table

_KINDS = {
    "failure": N_("Repair after failure"),
    "defect": N_("Defect mended"),
    "preventive": N_("Preventive maintenance"),
    "inspection": N_("Inspection"),
    "replacement": N_("Planned replacement"),
    "overhaul": N_("Overhaul"),
    "other": N_("Other stoppage"),
}
_PER_USE = 1000


def content(results: Results, lang: Language) -> dict[str, object]:
    fleet = results.row("series", "fleet", 1)
    return {
        "figures": [_planned(fleet, lang), _prevention(fleet, lang), _utilisation(fleet, lang)]
        if fleet
        else [],
        "sections": [
            _kinds(results.rows("work_kinds"), lang),
            _tasks(results.rows("work_tasks", MAX_ROWS), lang),
            *_types(results.rows("series", "type", MAX_ROWS), lang),
            policies.section(results.rows("chosen_policies", MAX_ROWS), lang),
            spares.stock(results, lang),
            *spares.orders(results, lang),
        ],
    }


def _planned(fleet: Row, lang: Language) -> Figure:
    name, title = "planned_share", lang.text("Planned share of work")
    formula = lang.text("Planned records ÷ (planned records + failures). Defects mended count as planned.")
    if fleet[name] is None:
        return Figure(name, title, None, lang.text("The log records no planned work."), formula)
    return Figure(
        name, title, share(lang)(fleet[name]), lang.text("The rest is repair after failure."), formula
    )


def _prevention(fleet: Row, lang: Language) -> Figure:
    name, title = "prevention_effectiveness", lang.text("Prevention effectiveness")
    formula = lang.text("Defects ÷ (defects + failures), if each defect would have become a failure.")
    if fleet[name] is None:
        return Figure(name, title, None, lang.text("The log records no defects found."), formula)
    remark = lang.text(
        "Defects caught in time: {defects}. Failures: {failures}.",
        defects=lang.whole(fleet["defects"]),
        failures=lang.whole(fleet["failures"]),
    )
    return Figure(name, title, share(lang)(fleet[name]), remark, formula)


def _utilisation(fleet: Row, lang: Language) -> Figure:
    name, title = "utilisation", lang.text("Utilisation")
    formula = lang.text("Uptime ÷ (uptime + repair downtime + planned downtime).")
    if fleet[name] is None:
        return Figure(name, title, None, lang.text("Too few durations are known."), formula)
    hours = fleet["planned_downtime_h"]
    remark = (
        lang.text("Planned work stopped assets for {hours} h.", hours=lang.number(hours)) if hours else ""
    )
    return Figure(name, title, lang.percent(fleet[name]), remark, formula)


def _kinds(rows: list[Row], lang: Language) -> Section:
    name, title = "kinds", lang.text("Work by kind")
    if not rows:
        return Section(name, title, lang.text("There is no log of work."))
    columns = [
        Column("kind", lang.text("Kind of work"), lambda kind: lang.text(_KINDS[kind])),
        *_effort(lang),
    ]
    method = lang.text(
        "The interval is the median between one such job and the next on the same asset. Totals add up the "
        "known values. Figures per unit of use need 80% of the values, and estimate the rest from those."
    )
    return Section(name, title, "", table(rows, columns, lang, "maintenance_indicators"), method)


def _tasks(rows: list[Row], lang: Language) -> Section:
    name, title = "tasks", lang.text("Planned tasks")
    if not rows:
        return Section(name, title, lang.text("The log names no planned tasks."))

    def kind(row: Row) -> str:
        words = lang.text(_KINDS[row["kind"]])
        return "" if words.casefold().startswith(row["kind_text"].casefold()) else words

    task = Column("kind_text", lang.text("Task"), detail=kind)
    return Section(
        name, title, "", table(rows, [task, type_column(lang), *_effort(lang)], lang, "task_indicators")
    )


def _effort(lang: Language) -> list[Column]:
    def hours(row: Row) -> str:
        return lang.unit("h")

    def days(row: Row) -> str:
        if row["period_days"] is None:
            return ""
        return lang.text("{days} d", days=lang.number(row["period_days"]))

    def total(key: str, rate: str, heading: str) -> Column:
        def per_use(row: Row) -> str:
            if row[rate] is None:
                return ""
            per = f"{lang.whole(_PER_USE)} {lang.unit(row['unit'])}"
            return lang.text("{rate} per {per}", rate=lang.number(_PER_USE * row[rate]), per=per)

        return number(key, heading, lang.number, detail=per_use)

    return [
        number("events", lang.text("Jobs"), lang.whole),
        number(
            "period",
            lang.text("Usual interval"),
            lang.number,
            unit=lambda r: lang.unit(r["unit"]),
            detail=days,
        ),
        number("mean_duration_h", lang.text("Mean duration"), lang.number, unit=hours),
        total("duration_h", "duration_per_unit", lang.text("Total duration, h")),
        total("labour_h", "labour_per_unit", lang.text("Labour, person-hours")),
        total("cost", "cost_per_unit", lang.text("Cost")),
    ]


def _types(rows: list[Row], lang: Language) -> list[Section]:
    if len(rows) < 2 or all(row["planned_share"] is None for row in rows):
        return []
    columns = [
        type_column(lang),
        number("failures", lang.text("Failures"), lang.whole),
        number("planned_share", lang.text("Planned share of work"), share(lang)),
        number("prevention_effectiveness", lang.text("Prevention effectiveness"), share(lang)),
        number("utilisation", lang.text("Utilisation"), lang.percent),
    ]
    return [Section("types", lang.text("Planned work by type"), "", table(rows, columns, lang, "indicators"))]
