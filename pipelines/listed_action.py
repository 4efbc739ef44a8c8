"""A row of `recommendations`, as the command line and Python callers see it."""

from dataclasses import dataclass, fields
from datetime import date


@dataclass(frozen=True)
class ListedAction:
    rank: int
    recommendation_id: str
    action: str
    title: str
    reason: str
    due_on: date | None
    saving_per_year: float | None
    saving_unit: str | None
    evidence: str
    state: str
    first_seen_on: date
    decision: str | None
    decision_note: str | None


LISTED_ACTIONS = (
    f"SELECT {', '.join(f.name for f in fields(ListedAction))} FROM recommendations ORDER BY rank"
)
