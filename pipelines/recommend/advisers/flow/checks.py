"""`change_interval` for checks that find hidden faults."""

from dashboards.language import Language
from estimators.arrays import Floats
from estimators.policy.checks import check_period, hidden_rate, idle_share
from pipelines.recommend.advice import Advice, Counsel, Saving
from pipelines.recommend.advisers.flow import words
from pipelines.recommend.advisers.flow.defects import defects_found
from pipelines.recommend.advisers.flow.log import Log, Row
from pipelines.recommend.advisers.flow.policy_rows import policy_table
from pipelines.recommend.advisers.flow.schedules import MOST_STRETCH, order, rounded, schedules

FEWEST_FINDS = 5
# A defect need not disable a unit, so more checks are advised only if faults wait this share of the time.
LEAST_HIDDEN = 0.1
# How far today's period must be from the best, at either limit of the rate, and the longest step down.
FAR, SHORTEST = 2.0, 0.25


def check_periods(log: Log) -> Counsel:
    tasks, visits = schedules(log, "inspection")
    if tasks.is_empty():
        return Counsel()
    advice, rows = [], []
    for task in tasks.with_columns(found=defects_found(log, visits, len(tasks))).to_dicts():
        if task["found"] < FEWEST_FINDS or not task["down_h"]:
            continue
        # A check's hours, on the clock of the period.
        check = task["down_h"] / 24 * task["period"] / task["period_days"]
        period = task["period"]
        rates = hidden_rate(task["found"], task["visits"], period)
        best, longest, shortest = check_period(check, rates).tolist()
        verdict, new = "keep", period
        if longest * FAR < period and idle_share(period, 0, rates[1]) >= LEAST_HIDDEN:
            verdict, new = "shorten", rounded(task, max(best, SHORTEST * period))
        elif shortest > FAR * period and not task["mandatory"]:
            verdict, new = "lengthen", rounded(task, min(best, MOST_STRETCH * task["longest"]))
        if abs(new / period - 1) < 0.1:
            verdict, new = "keep", period
        else:
            advice.append(_advice(log, task, check, rates, new))
        rows.append(
            {
                **{name: task[name] for name in ("asset_type", "task", "mandatory")},
                "policy": "periodic_check",
                "unit": log.types[task["asset_type"]]["unit"] if task["by_use"] else "days",
                "replace_at": float(new),
                "selected": True,
                "verdict": verdict,
                "present_policy": "periodic_check",
                "present_at": period,
            }
        )
        rows.append(rows[-1] | {"policy": "least_idle_check", "replace_at": best, "selected": False})
    return Counsel(advice, policy_table(rows))


def _advice(log: Log, task: Row, check: float, rates: Floats, new: float) -> Advice:
    now, then = (idle_share(period, check, rates) for period in (task["period"], new))
    longer = new > task["period"]
    hours = (now - then) * task["yearly"] * 24 * task["period_days"] / task["period"]

    def say(lang: Language) -> list[str]:
        shares = {"now": now[0], "lo": now[1], "hi": now[2], "then": then[0]}
        said = [
            order(lang, log, task, new),
            lang.text(
                "Checks that found a fault: {found} of {checks}. A unit spends {now} of its time "
                "({lo} to {hi}) being checked or with a fault not yet found; that would fall to {then}.",
                found=lang.whole(task["found"]),
                checks=lang.whole(task["visits"]),
                **{name: lang.percent(float(share), 1) for name, share in shares.items()},
            ),
            lang.text("Such faults show only when looked for, so the checks need a fixed period."),
        ]
        if not longer:
            said.append(lang.text("This is worth doing if they leave a unit unfit for its duty."))
        return said

    return words.advise(
        "change_interval",
        say,
        False,
        less_work=longer,
        asset_type=task["asset_type"],
        subject=f"{task['kind']}: {task['task']}",
        # Time with an unfound fault is no recorded downtime, so only hours saved on checks are counted.
        saving=Saving("downtime_h", hours[0], hours.min(), hours.max(), from_failures=False)
        if longer
        else None,
    )
