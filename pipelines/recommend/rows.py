"""The ranked entries as rows of `recommendations` and `work_plan`."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import timedelta
from typing import Any

import polars as pl

from dashboards.language import Language
from pipelines.recommend.advice import Advice, Job, Words, in_each_language
from pipelines.recommend.facts import Facts
from pipelines.recommend.ranking import Entry, short_id

PLAN_SPAN = timedelta(days=90)
Row = dict[str, Any]


def recommendation_rows(entries: Sequence[Entry], facts: Facts) -> Iterator[Row]:
    sites = _Sites(facts)
    for rank, entry in enumerate(entries, 1):
        advice, saving, decision = entry.advice, entry.saving, entry.decision
        row: Row = {
            "rank": rank,
            "recommendation_id": entry.id,
            "level": _level(advice),
            "site": sites.of(advice),
            "urgent": entry.is_urgent(facts.today),
            "state": entry.state,
            "first_seen_on": entry.first_seen_on,
        }
        for name in ("action", "asset_type", "component", "asset_id", "subject", "due_on", "evidence"):
            row[name] = getattr(advice, name)
        if advice.saving:
            row |= {"saving_unit": advice.saving.measure, "saving_alone": advice.saving.value}
        if saving:
            row |= {"saving_per_year": saving.value, "saving_lo": saving.lo, "saving_hi": saving.hi}
        if decision:
            row |= {"decision": decision.decision, "decision_note": decision.note}
        for name, words in (("title", advice.title), ("reason", _reason(entry))):
            row[name] = words[facts.settings.language]
            row |= {f"{name}_{code}": text for code, text in words.items()}
        yield row


def plan_rows(entries: Sequence[Entry], facts: Facts) -> list[Row]:
    """An action's jobs, or the action itself where it has a date and no jobs. A job is listed once."""
    sites = _Sites(facts)
    types = dict(facts["asset_windows"].select("asset_id", "asset_type").iter_rows())
    # Replacements are numbered on from the part's past lives, so that a finished job's id is not used again.
    turns: Counter[tuple[object, ...]] = Counter(
        {
            ("replace", asset_id, component): lives
            for asset_id, component, lives in facts["component_lives"]
            .group_by("asset_id", "component")
            .len()
            .rows()
        }
    )
    rows: dict[tuple[object, ...], Row] = {}
    for entry in (entry for entry in entries if not entry.dismissed):
        advice = entry.advice
        jobs = advice.jobs or ([Job(advice.asset_id or "", advice.due_on)] if advice.due_on else [])
        work = (
            "replace"
            if advice.action in ("replace_at_age", "replace_now")
            else f"{entry.id} {entry.first_seen_on}"
        )
        for job in sorted(jobs, key=lambda job: job.due_on):
            due_on, component = max(job.due_on, facts.today), job.component or advice.component
            where = (work, job.asset_id or advice.asset_type, component)
            same = (*where, due_on)
            if due_on > facts.today + PLAN_SPAN or same in rows:
                continue
            turns[where] += 1
            rows[same] = {
                "job_id": "J" + short_id(*where, turns[where])[1:],
                "due_on": due_on,
                "recommendation_id": entry.id,
                "action": advice.action,
                "site": sites.by_asset.get(job.asset_id) if job.asset_id else sites.of(advice),
                "asset_type": types.get(job.asset_id, advice.asset_type),
                "asset_id": job.asset_id or None,
                "component": component,
            }
    return sorted(rows.values(), key=lambda row: (row["due_on"], row["site"] or "", row["asset_id"] or ""))


class _Sites:
    def __init__(self, facts: Facts) -> None:
        windows = facts["asset_windows"]
        self.by_asset = dict(windows.select("asset_id", "site").iter_rows())
        only = pl.when(pl.col("site").n_unique() == 1).then(pl.col("site").first())
        self._by_type = dict(windows.filter(facts.advised).group_by("asset_type").agg(only).iter_rows())

    def of(self, advice: Advice) -> str | None:
        return self.by_asset.get(advice.asset_id) if advice.asset_id else self._by_type.get(advice.asset_type)


def _level(advice: Advice) -> str:
    if advice.asset_id is not None:
        return "asset"
    if advice.component is not None:
        return "component"
    return "fleet" if advice.asset_type is None else "type"


def _reason(entry: Entry) -> Words:
    alone, counted = entry.advice.saving, entry.saving
    if alone is None or counted == alone or entry.dismissed:
        return entry.advice.reason

    def overlap(lang: Language) -> str:
        if counted is None:
            return lang.text(
                "Another action prevents the same failures, so this saving is not counted again."
            )
        return lang.text(
            "Other actions prevent some of the same failures, so the list counts {share} of this saving.",
            share=lang.percent(counted.value / alone.value, 0),
        )

    return {code: f"{entry.advice.reason[code]} {text}" for code, text in in_each_language(overlap).items()}
