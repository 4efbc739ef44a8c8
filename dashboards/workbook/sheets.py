"""What each sheet of the workbook shows."""

from collections.abc import Callable
from functools import lru_cache
from operator import itemgetter as field

from dashboards.language import N_, Language
from dashboards.results import Results, Row
from dashboards.workbook.sheet import Column, Sheet

SAVING_UNITS = {
    "money": N_("money"),
    "downtime_h": N_("hours of downtime"),
    "failures": N_("failures avoided"),
}
_WORDS = {
    "strong": N_("strong"),
    "moderate": N_("moderate"),
    "new": N_("new"),
    "standing": N_("standing"),
    "accepted": N_("accepted"),
    "dismissed": N_("dismissed"),
    "resolved": N_("resolved"),
    **SAVING_UNITS,
}
# These actions cover many assets, so their titles do not say what to do on one.
_JOBS = {"replace_at_age": N_("Replace: {component}"), "replace_now": N_("Replace: {component}")}
NO_NAMES = ["all", "(unassigned)"]


def job_title(job: Row, lang: Language) -> str:
    if job["action"] in _JOBS and job["asset_id"]:
        return _job_on(lang, job["action"], named(job["component"]) or job["asset_id"])
    return str(job[f"title_{lang.code}"])


@lru_cache(maxsize=4096)  # many jobs are on the same component
def _job_on(lang: Language, action: str, component: str) -> str:
    return lang.text(_JOBS[action], component=component)


def named(name: str | None) -> str | None:
    return None if name in NO_NAMES else name


def _word(lang: Language, code: str | None) -> str | None:
    return lang.text(_WORDS[code]) if code else None


def _rounded(name: str) -> Callable[[Row], float | None]:
    return lambda row: None if row[name] is None else float(f"{row[name]:.3g}")


def actions(results: Results, lang: Language) -> Sheet:
    def state(row: Row) -> str:
        urgent = lang.text("urgent") if row["urgent"] else None
        words = (urgent, _word(lang, row["decision"] or row["state"]), row["decision_note"])
        return ", ".join(filter(None, words))

    def why(row: Row) -> str:
        return str(row[f"reason_{lang.code}"].removeprefix(row[f"title_{lang.code}"]).strip())

    columns = [
        Column(lang.text("No."), 5, field("rank")),
        Column(lang.text("What to do"), 32, field(f"title_{lang.code}"), bold=True),
        Column(lang.text("Why"), 60, why),
        Column(lang.text("Site"), 13, field("site"), optional=True),
        Column(lang.text("Due"), 12, field("due_on")),
        Column(lang.text("Saving a year"), 11, _rounded("saving_per_year"), bold=True),
        Column(lang.text("95%: from"), 10, _rounded("saving_lo")),
        Column(lang.text("95%: to"), 10, _rounded("saving_hi")),
        Column(
            lang.text("Saving in"), 11, lambda row: _word(lang, row["saving_per_year"] and row["saving_unit"])
        ),
        Column(lang.text("Evidence"), 12, lambda row: _word(lang, row["evidence"])),
        Column(lang.text("Status"), 12, state),
        Column("ID", 13, field("recommendation_id")),
    ]
    remark = lang.text("Savings are against present practice. Money is in the currency of your records.")
    return Sheet(
        lang.text("Actions"),
        columns,
        results.rows("actions"),
        remark,
        lang.text("The records call for no action."),
    )


def work_plan(results: Results, lang: Language) -> Sheet:
    spare = {True: lang.text("in stock"), False: lang.text("awaits the order")}
    columns = [
        Column(lang.text("Due"), 12, field("due_on"), bold=True),
        Column(lang.text("Site"), 19, field("site"), optional=True),
        Column(lang.text("Type"), 22, lambda row: named(row["asset_type"]), optional=True),
        Column(lang.text("Asset"), 16, field("asset_id"), bold=True),
        Column(lang.text("What to do"), 56, lambda row: job_title(row, lang)),
        Column(lang.text("Spare part"), 18, lambda row: spare.get(row["in_stock"]), optional=True),
        Column(lang.text("Action no."), 9, field("rank")),
        Column(lang.text("Job ID"), 13, field("job_id")),
        Column(lang.text("Done on, by"), 24, lambda row: None),
    ]
    return Sheet(
        lang.text("Work plan"),
        columns,
        results.rows("work_plan"),
        lang.text("The next 90 days. Work that is overdue has the first day's date."),
        lang.text("No work falls due in the next 90 days."),
    )


def order_list(results: Results, lang: Language) -> Sheet:
    columns = [
        Column(lang.text("Spare part"), 28, field("component"), bold=True),
        Column(lang.text("Used by"), 28, lambda row: ", ".join(filter(named, row["used_by"] or ()))),
        Column(lang.text("To order"), 11, field("order_now"), bold=True),
        Column(lang.text("In stock"), 11, field("on_hand")),
        Column(lang.text("Stock needed"), 11, field("stock")),
        Column(lang.text("The work plan takes"), 12, field("planned_jobs"), optional=True),
        Column(lang.text("Lead time, days"), 12, field("lead_time_days")),
        Column(lang.text("Chance of no shortage now"), 14, field("p_no_shortage"), "share"),
        Column(lang.text("With the order"), 14, field("stock_p_no_shortage"), "share"),
        Column(lang.text("Unit price"), 12, field("unit_cost"), "price", optional=True),
        Column(lang.text("Order cost"), 14, field("order_cost"), "price", optional=True),
        Column("ID", 13, field("recommendation_id"), optional=True),
    ]
    counted = results.rows("stock_checked")
    return Sheet(
        lang.text("Order list"),
        columns,
        results.rows("order_list"),
        lang.text("Take off whatever is already on order."),
        lang.text("Nothing needs ordering among the parts whose stock is known.")
        if counted
        else lang.text("No stock was checked: that needs a parts table with on_hand and lead_time_days."),
    )


def closed(results: Results, lang: Language, run_id: str) -> Sheet:
    columns = [
        Column(lang.text("What to do"), 70, field(f"title_{lang.code}")),
        Column(lang.text("Status"), 14, lambda row: _word(lang, row["outcome"])),
        Column(lang.text("Note"), 50, field("decision_note"), optional=True),
        Column("ID", 13, field("recommendation_id")),
    ]
    remark = lang.text(
        "Dismissed actions, and those that the records have ceased to call for since the last run."
    )
    return Sheet(lang.text("Off the list"), columns, results.rows("closed_actions", run_id), remark, "")
