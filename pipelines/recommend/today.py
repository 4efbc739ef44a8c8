"""The day that due dates count from. The days since the data ended move dates, and no statistic."""

from dataclasses import replace
from zoneinfo import ZoneInfo

from connectors.notes import N_, Note
from pipelines.recommend.facts import Facts
from pipelines.run import Run

_LAGGING = N_(
    "Due dates count from {day}, but the data ends on {last}. The days between ({days}) enter no statistic; "
    "parts are taken to have aged at their usual duty."
)
_WARN_AFTER_DAYS = 30


def on_the_day(facts: Facts, run: Run) -> Facts:
    if run.settings.due_from != "today":
        return facts
    today = run.started_at.astimezone(ZoneInfo(run.settings.timezone)).date()
    return replace(facts, today=max(today, facts.today))


def lag_notes(facts: Facts) -> list[Note]:
    if not facts.lag_days:
        return []
    values: dict[str, str | int] = {
        "day": facts.today.isoformat(),
        "last": facts.described.isoformat(),
        "days": facts.lag_days,
    }
    return [
        Note("due_from_today", "warning" if facts.lag_days > _WARN_AFTER_DAYS else "info", _LAGGING, values)
    ]
