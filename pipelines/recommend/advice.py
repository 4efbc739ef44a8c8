"""What an adviser gives back."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Literal

import polars as pl

from connectors.notes import Note
from dashboards.language import LANGUAGES, Language

Action = Literal[
    "replace_at_age",
    "replace_now",
    "drop_preventive",
    "change_interval",
    "investigate_bad_actor",
    "review_early_failures",
    "overhaul_or_retire",
    "act_before_limit",
    "order_spares",
    "below_requirement",
    "improve_data",
]
# There is no weak grade: weak evidence means no advice.
Evidence = Literal["strong", "moderate"]
Measure = Literal["money", "downtime_h", "failures"]
# Plain text by language code.
Words = Mapping[str, str]

_LANGUAGES = [Language(code) for code in LANGUAGES]


def in_each_language(say: Callable[[Language], str]) -> Words:
    return {lang.code: say(lang) for lang in _LANGUAGES}


@dataclass(frozen=True)
class Saving:
    """A year's gain over present practice, with its 95% interval."""

    measure: Measure
    value: float
    lo: float
    hi: float
    from_failures: bool = True  # False where it comes from doing less planned work


@dataclass(frozen=True)
class Job:
    """One line of the work plan."""

    asset_id: str
    due_on: date
    component: str | None = None


@dataclass(frozen=True)
class Advice:
    """`action`, the series key and `subject` make its id, so none of them may hold a figure that moves."""

    action: Action
    title: Words  # the order, in one sentence
    reason: Words  # the title, then why, then what it is worth
    evidence: Evidence
    asset_type: str | None = None
    component: str | None = None
    asset_id: str | None = None
    subject: str | None = None  # the task, parameter or gap, where a series can have several
    due_on: date | None = None
    saving: Saving | None = None  # None where other advice already counts it, or it has no measure
    jobs: Sequence[Job] = ()


@dataclass(frozen=True)
class Counsel:
    """All that one adviser found. `tables` holds rows for the warehouse by table name."""

    advice: Sequence[Advice] = ()
    tables: Mapping[str, pl.DataFrame] = field(default_factory=dict)
    notes: Sequence[Note] = ()
