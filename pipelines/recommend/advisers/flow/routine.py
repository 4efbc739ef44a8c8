"""`change_interval` for routine maintenance (ТО), costed from ω against the time since the last one."""

from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from connectors.notes import N_
from dashboards.language import Language
from estimators.arrays import Floats, is_first, spread
from estimators.policy.routine import LONGEST, BuildUp, build_up
from pipelines.recommend.advice import Advice, Counsel, Measure
from pipelines.recommend.advisers.flow import words
from pipelines.recommend.advisers.flow.defects import defects_found
from pipelines.recommend.advisers.flow.log import Log, Row
from pipelines.recommend.advisers.flow.policy_rows import policy_table
from pipelines.recommend.advisers.flow.schedules import MISSED, MOST_STRETCH, order, rounded, schedules

FEWEST_FAILURES = 20
# Twice the log-likelihood ratio that shows failures building up, and that shows it strongly.
SHOWN, STRONG = 12.0, 25.0
# Of today's cost. Doing less needs more, since good maintenance hides the wear that justifies it.
LEAST_GAIN, LEAST_GAIN_FROM_LESS = 0.05, 0.13
SHORTEST = 0.25
# With no costs, more work is advised only if it pays once a failure costs this many services.
MOST_BREAK_EVEN = 5
ALIKE_DUTY = 1.3
CLEARER_CLOCK = 6.0
CONDITION_SHARE = 0.5
_BASES = {
    "condition": N_(
        "Most faults are found before they stop a unit, so this work suits being done by condition."
    ),
    "alike": N_("The units work much the same hours, so a calendar period suits."),
    "calendar": N_(
        "Failures follow the days since the work more closely than the use, so a calendar period suits."
    ),
    "usage": N_(
        "Failures follow use more closely than days, so plan it by the meter: about every {use} {unit}."
    ),
    "whichever_first": N_(
        "The units' duties differ, and the records do not show whether days or use matter more: do it after "
        "{days} or {use} {unit}, whichever comes first."
    ),
}


@dataclass(frozen=True)
class _Costs:
    measure: Measure
    failure: float
    planned: float | None


def routine_periods(log: Log) -> Counsel:
    tasks, visits = schedules(log, "preventive")
    if tasks.is_empty():
        return Counsel()
    visits = visits.join(
        tasks.select("number", "period_days", "period_use"), on="number", maintain_order="left"
    )
    by_days, by_use = _fits(log, visits, len(tasks))
    found = defects_found(log, visits, len(tasks))
    advice, rows = [], []
    for task in tasks.with_columns(defects=found).to_dicts():
        number = task["number"]
        fit = by_use if task["by_use"] else by_days
        task["basis"] = _basis(task, fit.failures[number], by_use.gain[number] - by_days.gain[number])
        one, row = _weigh(log, task, fit)
        advice += [one] if one else []
        rows.append(row)
    return Counsel(advice, policy_table(rows))


def _fits(log: Log, visits: pl.DataFrame, tasks: int) -> tuple[BuildUp, BuildUp]:
    """On the calendar, and on the meter."""
    column = {name: visits[name].to_numpy() for name in visits.columns if visits[name].dtype.is_numeric()}
    watched = np.where(
        column["gap"] > MISSED * column["period"], column["period"] / column["gap"].clip(1e-9), 1
    )
    # A day on either side is left out: a visit's own findings, and failures that called it early.
    opens = column["end"] + np.minimum(1, column["period_days"] / 10)
    closes = np.maximum(
        column["start"] + column["days"] * watched - np.minimum(1, column["period_days"] / 10), opens
    )
    first, last = (log.incidents_until(column["asset"], moment) for moment in (opens, closes))
    cycle, rank = spread(last - first)
    rows = first[cycle] + rank
    new = is_first(column["member"])
    task, member = column["number"][new], np.cumsum(new) - 1
    pace = column["use"] / column["days"].clip(1e-9)

    def fit(clock: str, per_day: Floats | float, period: Floats) -> BuildUp:
        since = (log.incidents[clock].to_numpy()[rows] - column[clock][cycle]).clip(0) / period[cycle]
        start, end = ((moment - column["start"]) * per_day / period for moment in (opens, closes))
        return build_up(task, member, start, end, cycle, since, tasks)

    return fit("start", 1.0, column["period_days"]), fit("age", pace, column["period_use"])


def _basis(task: Row, failures: float, for_use: float) -> str:
    if (
        task["defects"] > CONDITION_SHARE * (task["defects"] + failures)
        and task["defects"] >= FEWEST_FAILURES
    ):
        return "condition"
    if task["duty_spread"] < ALIKE_DUTY:
        return "alike"
    if abs(for_use) < CLEARER_CLOCK:
        return "whichever_first"
    return "usage" if for_use > 0 else "calendar"


def _costs(costs: Row, task: Row) -> _Costs:
    if task["negative"] or costs["doubt"]:
        return _Costs("failures", 1, None)
    if costs["measure"] == "money" and task["direct"]:
        return _Costs("money", costs["failure_cost"], task["direct"] + (task["lost"] or 0))
    if costs["failure_h"] and task["down_h"]:
        return _Costs("downtime_h", costs["failure_h"], task["down_h"])
    return _Costs("failures", 1, None)


def _weigh(log: Log, task: Row, fit: BuildUp) -> tuple[Advice | None, Row]:
    number, period = task["number"], task["period"]
    costs = _costs(log.types[task["asset_type"]], task)
    shown = fit.gain[number] >= SHOWN

    def cost(periods: Floats) -> Floats:
        """In the length of today's period. Defects that wait longer are taken to become failures."""
        missed = np.maximum(periods - 1, 0)[:, None] * task["defects"] / task["visits"]
        failures = fit.failure_rate(number, periods) + missed
        total: Floats = (costs.planned or 0) / periods[:, None] + costs.failure * failures
        return total

    # Planned hours are cheaper than a breakdown's, so hours alone never justify less work.
    may_lengthen = costs.measure == "money" and not task["mandatory"]
    longest = min(MOST_STRETCH * task["longest"] / period, LONGEST) if may_lengthen else 1
    choices = np.geomspace(SHORTEST if shown else 1, max(longest, 1), 40)
    best = period * (choices[cost(choices).mean(1).argmin()] if costs.planned else 0.5 if shown else 1)
    new = rounded(task, best)
    present, proposed = cost(np.array([1, new / period]))
    gains = (present - proposed) * task["yearly"] / period
    saving = words.saving_of(costs.measure, gains.mean(), gains)
    ratios = (period / new - 1) / np.maximum(present - proposed, 1e-12)
    least = LEAST_GAIN if new < period else LEAST_GAIN_FROM_LESS

    if fit.failures[number] < FEWEST_FAILURES:
        verdict = "too_few_failures"
    elif shown and not costs.planned:
        verdict = "shorten" if new < period and words.interval(ratios)[1] <= MOST_BREAK_EVEN else "no_costs"
    elif best != period and saving.lo > 0 and proposed.mean() <= (1 - least) * present.mean():
        verdict = "shorten" if new < period else "lengthen" if may_lengthen else "keep"
    else:
        verdict = "keep"
    changed = verdict in ("shorten", "lengthen")
    known = verdict != "too_few_failures" and costs.planned
    row = {
        **{name: task[name] for name in ("asset_type", "task", "mandatory")},
        "policy": "routine_" + task["basis"].replace("alike", "calendar"),
        "unit": log.types[task["asset_type"]]["unit"] if task["by_use"] else "days",
        "replace_at": best if changed else period,
        "cost_rate": (proposed if changed else present).mean() / period if known else None,
        "selected": True,
        "verdict": verdict,
        "measure": costs.measure,
        "failure_cost": costs.failure,
        "planned_cost": costs.planned,
        "break_even_ratio": np.median(ratios) if shown and not costs.planned else None,
        "present_policy": "routine_usage" if task["by_use"] else "routine_calendar",
        "present_at": period,
        "present_cost_rate": present.mean() / period if known else None,
    }
    if not changed:
        return None, row
    advice = words.advise(
        "change_interval",
        lambda lang: _say(lang, log, task, fit, new, row),
        verdict == "shorten" and float(fit.gain[number]) >= STRONG and costs.planned is not None,
        less_work=verdict == "lengthen",
        asset_type=task["asset_type"],
        subject=task["task"],
        saving=replace(saving, from_failures=verdict == "shorten"),
    )
    return advice, row


def _say(lang: Language, log: Log, task: Row, fit: BuildUp, new: float, row: Row) -> list[str]:
    number, times = task["number"], new / task["period"]
    share, studied = fit.share[number], words.failures(lang, float(fit.failures[number]))
    lo, hi = (lang.percent(round(end, 2), 0) for end in words.interval(share))
    said = [order(lang, log, task, new)]
    if times < 1:
        said.append(
            lang.text(
                "Failures build up between visits: about {share} of them ({lo} to {hi}; {failures} studied).",
                share=lang.percent(round(share.mean(), 2), 0),
                lo=lo,
                hi=hi,
                failures=studied,
            )
        )
    else:
        said.append(
            lang.text(
                "The work costs {times} times as much as all the failures, and at most {hi} of those "
                "build up between visits ({failures} studied). Longer periods have not been tried, so go "
                "no further until new records bear this one out.",
                times=words.about(
                    lang, row["planned_cost"] / (row["failure_cost"] * fit.rate[number].mean())
                ),
                hi=hi,
                failures=studied,
            )
        )
    unit = lang.unit(log.types[task["asset_type"]]["unit"])
    use, days = words.about(lang, task["period_use"] * times), words.days(lang, task["period_days"] * times)
    said.append(lang.text(_BASES[task["basis"]], use=use, unit=unit, days=days))
    if row["planned_cost"] is None:
        ratio = words.about(lang, row["break_even_ratio"])
        said.append(
            lang.text("It pays if a failure costs over {ratio} times as much as a visit.", ratio=ratio)
        )
    return said
