"""The ranked actions, each with a link to its evidence, and the work plan."""

from dataclasses import dataclass

from dashboards import links
from dashboards.language import N_, Language
from dashboards.results import Results, Row
from dashboards.tables import Column, Table, table
from dashboards.workbook.files import IMPORT_FILE, WORKBOOK
from dashboards.workbook.sheets import job_title, named

MAX_JOBS = 500
KINDS = {
    "replace_at_age": N_("Replace at an age"),
    "replace_now": N_("Replace now"),
    "drop_preventive": N_("Stop a planned replacement"),
    "change_interval": N_("Change a service interval"),
    "investigate_bad_actor": N_("Investigate an asset"),
    "review_early_failures": N_("Review early failures"),
    "overhaul_or_retire": N_("Overhaul or retire"),
    "act_before_limit": N_("Act before a limit"),
    "order_spares": N_("Order spares"),
    "below_requirement": N_("Meet a missed target"),
    "improve_data": N_("Improve the records"),
}
_STATES = {"new": N_("new"), "standing": N_("standing"), "accepted": N_("accepted")}
_GRADES = {"strong": N_("strong evidence"), "moderate": N_("moderate evidence")}
_SAVINGS = {
    "money": N_("saved a year"),
    "downtime_h": N_("hours of downtime saved a year"),
    "failures": N_("failures avoided a year"),
}
_SHOWN = {"replace_at_age": "cost", "drop_preventive": "cost", "replace_now": "life"}


@dataclass(frozen=True)
class Action:
    """`row` is its row of `recommendations`; the rest is worded for the page."""

    row: Row
    title: str
    why: str
    state: str
    grade: str
    due: str
    saving: str
    saving_unit: str
    interval: str
    link: str
    evidence: str


def worded(row: Row, lang: Language) -> Action:
    title, saving = row[f"title_{lang.code}"], row["saving_per_year"]
    interval = ""
    if saving and None not in (row["saving_lo"], row["saving_hi"]):
        lo, hi = (lang.rounded(row[end]) for end in ("saving_lo", "saving_hi"))
        interval = lang.text("95%: {lo} to {hi}", lo=lo, hi=hi)
    return Action(
        row=row,
        title=title,
        why=row[f"reason_{lang.code}"].removeprefix(title).strip(),
        state=lang.text(_STATES[row["decision"] or row["state"]]),
        grade=lang.text(_GRADES[row["evidence"]]),
        due=lang.text("Due {day}", day=lang.day(row["due_on"])) if row["due_on"] else "",
        saving=lang.rounded(saving) if saving else "",
        saving_unit=lang.text(_SAVINGS[row["saving_unit"]]) if saving else "",
        interval=interval,
        link=links.action(row["recommendation_id"]),
        evidence=evidence(row),
    )


def evidence(row: Row) -> str:
    action = row["action"]
    if action == "order_spares":
        return "maintenance.html#spares"
    if action == "improve_data":
        return "quality.html#notes" if row["subject"] == "out_of_service" else "quality.html#unlocks"
    if row["asset_id"] is not None and action not in _SHOWN:
        return links.asset(row["asset_id"], show="drift" if action == "act_before_limit" else None)
    if action == "change_interval":
        return "maintenance.html"
    if row["asset_type"] is not None:
        return links.equipment(row["asset_type"], row["component"], _SHOWN.get(action, "flow"))
    return "index.html#whole"


def content(results: Results, lang: Language) -> dict[str, object]:
    (run,) = results.rows("run")
    rows, plan = results.rows("actions"), results.kept("work_plan")
    jobs = plan.head(MAX_JOBS).to_dicts()
    scopes = {scope["recommendation_id"]: scope for scope in results.rows("action_scopes")}
    marks = {row["recommendation_id"]: _marks(row, scopes[row["recommendation_id"]]) for row in rows}
    return {
        "actions": [worded(row, lang) for row in rows],
        "marks": marks,
        "filters": _filters(list(marks.values()), lang),
        "plan": _plan(jobs, len(plan), lang),
        "job_marks": [
            marks[job["recommendation_id"]] | ({"site": [job["site"]]} if job["site"] else {}) for job in jobs
        ],
        "closed": results.rows("closed_actions", run["run_id"]),
        "workbook": WORKBOOK,
        "import_file": IMPORT_FILE,
    }


def _marks(row: Row, scope: Row) -> dict[str, list[str]]:
    """The values of each filter that keep an action in view."""
    states = [state for state in (row["state"], row["decision"]) if state]
    return {"site": scope["sites"], "type": scope["types"], "action": [row["action"]], "state": states}


def _filters(marks: list[dict[str, list[str]]], lang: Language) -> list[tuple[str, str, dict[str, str]]]:
    def options(name: str, words: dict[str, str]) -> dict[str, str]:
        values = sorted({value for mark in marks for value in mark[name]}, key=str.casefold)
        return {value: lang.text(words[value]) if value in words else value for value in values}

    return [
        ("site", lang.text("Site"), options("site", {})),
        ("type", lang.text("Type"), options("type", {})),
        ("action", lang.text("Kind of action"), options("action", KINDS)),
        ("state", lang.text("Status"), options("state", _STATES)),
    ]


def _plan(jobs: list[Row], total: int, lang: Language) -> Table:
    rows = [
        job | {"total": total, "job": job_title(job, lang), "type": named(job["asset_type"])} for job in jobs
    ]

    def where(key: str, heading: str) -> Column:
        link = {"asset_id": links.to_asset, "type": links.to_type}.get(key)
        return Column(key, heading, absent=lambda job: "—", link=link)

    places = {"asset_id": lang.text("Asset"), "type": lang.text("Type"), "site": lang.text("Site")}
    columns = [
        Column("due_on", lang.text("Due"), lang.day),
        *(where(key, heading) for key, heading in places.items() if any(row[key] for row in rows)),
        Column(
            "job",
            lang.text("What to do"),
            detail=lambda job: lang.text("awaits the order") if job["in_stock"] is False else "",
            link=lambda job: links.action(job["recommendation_id"]),
        ),
        Column("rank", lang.text("Action no."), lang.whole, numeric=True),
    ]
    return table(rows, columns, lang, "work_plan")
