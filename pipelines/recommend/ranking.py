"""The order of the list."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from hashlib import sha256
from itertools import chain, zip_longest
from json import dumps

from pipelines.recommend.advice import Advice, Measure, Saving
from pipelines.recommend.decisions import OCCASIONAL, Decision

URGENT_WITHIN = timedelta(days=30)
_MEASURES = ("money", "downtime_h", "failures")


def short_id(*parts: object) -> str:
    """Starts with a letter that no spreadsheet reads as part of a number."""
    return "R" + sha256(dumps(parts).encode()).hexdigest()[:9].upper()


def recommendation_id(advice: Advice) -> str:
    return short_id(advice.action, advice.asset_type, advice.component, advice.asset_id, advice.subject)


@dataclass(frozen=True)
class Entry:
    """Advice with its place in the list's history. `saving` is what the list counts for it."""

    id: str
    advice: Advice
    saving: Saving | None
    state: str
    first_seen_on: date
    decision: Decision | None

    @property
    def dismissed(self) -> bool:
        return self.decision is not None and self.decision.decision == "dismissed"

    def is_urgent(self, today: date) -> bool:
        due_on = self.advice.due_on
        return self.advice.action in OCCASIONAL and due_on is not None and due_on <= today + URGENT_WITHIN


def by_saving(entries: Sequence[Entry], per_failure: Mapping[Measure, float]) -> list[Entry]:
    """Those with a saving, largest first. Measures are compared as so many of the plant's mean failures."""
    savings = [(entry, entry.saving) for entry in entries if entry.saving]
    comparable = all(saving.measure in per_failure for _, saving in savings)

    def place(entry: Entry, saving: Saving) -> tuple[int, float, str]:
        if comparable:
            return 0, -saving.value / per_failure[saving.measure], entry.id
        return _MEASURES.index(saving.measure), -saving.value, entry.id

    return [entry for entry, _ in sorted(savings, key=lambda pair: place(*pair))]


def ranked(entries: Sequence[Entry], per_failure: Mapping[Measure, float], today: date) -> list[Entry]:
    """Savings and urgent work take turns, so that neither can bury the other."""
    live = [entry for entry in entries if not entry.dismissed]
    unpriced = sorted((entry for entry in live if not entry.saving), key=_soonest)
    urgent = [entry for entry in unpriced if entry.is_urgent(today)]
    turns = chain.from_iterable(zip_longest(by_saving(live, per_failure), urgent))
    return [
        *_after_their_rules(list(filter(None, turns))),
        *(entry for entry in unpriced if not entry.is_urgent(today)),
        *sorted((entry for entry in entries if entry.dismissed), key=_soonest),
    ]


def _after_their_rules(entries: Sequence[Entry]) -> list[Entry]:
    """`replace_now` makes sense only once the age that it applies has been read."""
    rules = {
        (entry.advice.asset_type, entry.advice.component): place
        for place, entry in enumerate(entries)
        if entry.advice.action == "replace_at_age"
    }

    def moved(place: int) -> float:
        advice = entries[place].advice
        rule = rules.get((advice.asset_type, advice.component), -1) if advice.action == "replace_now" else -1
        return max(place, rule + 0.5)

    return [entries[place] for place in sorted(range(len(entries)), key=moved)]


def _soonest(entry: Entry) -> tuple[bool, bool, date, bool, bool, str]:
    advice = entry.advice
    return (
        advice.action == "improve_data",
        advice.action != "below_requirement",
        advice.due_on or date.max,
        advice.action != "act_before_limit",
        advice.evidence != "strong",
        entry.id,
    )
