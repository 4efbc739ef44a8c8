"""The policy chosen for each part and task, beside what is done now."""

from dashboards import links
from dashboards.language import N_, Language
from dashboards.pages.sections import Section, type_column
from dashboards.results import Row
from dashboards.tables import Column, table

_PER_USE = 1000
_POLICIES = {
    "run_to_failure": N_("Run to failure"),
    "age_replacement": N_("Replace at a set age"),
    "block_replacement": N_("Replace all on a schedule"),
    "present_practice": N_("Carry on as now"),
    "irregular": N_("Replace at no set age"),
    "minimal_repair": N_("Repair as it fails"),
    "overhaul": N_("Overhaul"),
    "new_unit": N_("Buy a new unit"),
    "routine_condition": N_("Service by condition"),
    "routine_whichever_first": N_("Service by date or use, whichever is first"),
    "periodic_check": N_("Check regularly"),
    "routine_calendar": N_("Service by the calendar"),
    "routine_usage": N_("Service by use"),
}
_VERDICTS = {
    "pays": N_("It wears out, and a planned change pays."),
    "pays_above_break_even": N_(
        "It wears out; this pays if a failure costs enough more than a planned change."
    ),
    "cannot_pay": N_("Planned changes cost more than they save."),
    "not_renewed": N_("Repairs do not renew it, so no age can be set."),
    "costs_in_doubt": N_("Its costs are in doubt."),
    "mandatory": N_("The work is mandatory."),
    "too_few_failures": N_("There are too few failures to judge."),
    "no_wear_shown": N_("No wear is shown."),
    "no_costs": N_("The costs needed to judge are missing."),
    "no_price": N_("The costs needed to judge are missing."),
    "not_scheduled": N_("The records do not support a longer interval."),
    "beyond_ages_seen": N_("The best age lies beyond those seen."),
    "gain_too_small": N_("A change would gain too little."),
    "keep": N_("The records give no ground for a change."),
    "shorten": N_("A shorter interval pays."),
    "lengthen": N_("A longer interval pays."),
    "ageing": N_("Failures come faster with age."),
}
_RATES = {
    "money": N_("costs {rate} per {per}"),
    "downtime_h": N_("{rate} h down per {per}"),
    "failures": N_("failures per {per}: {rate}"),
}


def section(rows: list[Row], lang: Language) -> Section:
    name, title = "policies", lang.text("Policies beside present practice")
    if not rows:
        return Section(name, title, lang.text("The data allows no policy to be weighed."))

    def policy(key: str, heading: str, at: str, rate: str) -> Column:
        return Column(
            key,
            heading,
            lambda code: lang.text(_POLICIES.get(code, code)),
            detail=lambda r: _terms(r, at, rate, lang),
        )

    columns = [
        Column("subject", lang.text("Part or task"), link=_evidence),
        type_column(lang),
        policy("present_policy", lang.text("Done now"), "present_at", "present_cost_rate"),
        policy("policy", lang.text("Best supported"), "replace_at", "cost_rate"),
        Column("verdict", lang.text("Why"), lambda code: lang.text(_VERDICTS.get(code, code))),
    ]
    method = lang.text(
        "Each policy's long-run cost for one asset is worked out from the fitted life and the costs of a "
        "failure and of a planned job. Ages here are not rounded. The Actions page lists only the changes "
        "that are worth making, with the uncertainty of their savings."
    )
    named = [row | {"subject": _subject(row, lang)} for row in rows]
    return Section(name, title, "", table(named, columns, lang, "policies"), method)


def _subject(row: Row, lang: Language) -> str:
    if row["task"]:
        return lang.text("Overhaul") if row["task"] == "overhaul" else str(row["task"])
    return (
        lang.text("The whole asset") if row["component"] in (None, "(unassigned)") else str(row["component"])
    )


def _evidence(row: Row) -> str | None:
    return None if row["asset_type"] is None else links.equipment(row["asset_type"], row["component"], "cost")


def _terms(row: Row, at: str, rate: str, lang: Language) -> str:
    unit = lang.text("d") if row["unit"] == "days" else lang.unit(row["unit"] or "")
    terms = [] if row[at] is None else [f"{lang.number(row[at])} {unit}"]
    if row[rate] is not None and row["measure"] in _RATES:
        per = f"{lang.whole(_PER_USE)} {unit}"
        terms.append(lang.text(_RATES[row["measure"]], rate=lang.number(_PER_USE * row[rate]), per=per))
    return " · ".join(terms)
