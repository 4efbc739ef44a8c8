"""From the advisers' advice to the ranked list, its history and the work plan."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, timedelta
from zoneinfo import ZoneInfo

import polars as pl

from connectors.warehouse.reader import Reader
from connectors.warehouse.sql_files import sql_beside
from connectors.warehouse.writer import Writer
from pipelines.recommend.advice import Advice
from pipelines.recommend.decisions import Decided, all_decisions
from pipelines.recommend.facts import Facts
from pipelines.recommend.overlap import counted_shares
from pipelines.recommend.ranking import Entry, by_saving, ranked, recommendation_id
from pipelines.recommend.rows import Row, plan_rows, recommendation_rows
from pipelines.recommend.worth import per_failure, yearly_losses
from pipelines.run import Run

# An action that is back sooner than this only flickered: it is the same occasion.
_NEW_OCCASION = timedelta(days=30)


def write_list(warehouse: Writer, run: Run, facts: Facts, advice: Sequence[Advice]) -> list[Entry]:
    decisions = all_decisions(warehouse.table("decisions").to_dicts(), run.decisions)
    entries = rank(list(_entries(warehouse, facts, advice, Decided(decisions))), facts)
    tables = {
        "decisions": [decision.model_dump() for decision in decisions],
        "recommendations": list(recommendation_rows(entries, facts)),
        "work_plan": plan_rows(entries, facts),
    }
    for name, rows in tables.items():
        warehouse.replace(name, pl.DataFrame(rows, schema=warehouse.frame(f"FROM {name} LIMIT 0").schema))
    for script in ("resolved", "history"):
        warehouse.connection.execute(sql_beside(__file__, script), {"run_id": run.run_id})
    return entries


def rank(entries: Sequence[Entry], facts: Facts) -> list[Entry]:
    losses = yearly_losses(facts)
    worth = per_failure(losses)
    largest_first = by_saving([entry for entry in entries if not entry.dismissed], worth)
    shares = counted_shares({entry.id: entry.advice for entry in largest_first}, losses)
    counted = [_scaled(entry, 0 if entry.dismissed else shares.get(entry.id, 1)) for entry in entries]
    return ranked(counted, worth, facts.today)


def _scaled(entry: Entry, share: float) -> Entry:
    saving = entry.saving
    if saving is None or share > 0.995:
        return entry
    if share < 0.005:
        return replace(entry, saving=None)
    part = replace(saving, value=saving.value * share, lo=saving.lo * share, hi=saving.hi * share)
    return replace(entry, saving=part)


def _entries(warehouse: Writer, facts: Facts, advice: Sequence[Advice], decided: Decided) -> Iterator[Entry]:
    zone = ZoneInfo(facts.settings.timezone)
    seen = {
        row["recommendation_id"]: row for row in warehouse.frame(sql_beside(__file__, "last_seen")).to_dicts()
    }
    by_id = {recommendation_id(one): one for one in advice}
    if len(by_id) < len(advice):
        raise ValueError("Two pieces of advice share an action, a series and a subject.")
    for key, one in by_id.items():
        last = seen.get(key)
        standing = last is not None and last["state"] != "resolved"
        since = _since(last, facts.described, zone) if last else facts.described
        state = "standing" if standing else "new"
        yield Entry(key, one, one.saving, state, since, decided.on(key, one.action, since))


def dismissed_ids(warehouse: Reader, run: Run, today: date) -> frozenset[str]:
    """The actions that would stand dismissed if they were given today."""
    decided = Decided(all_decisions(warehouse.table("decisions").to_dicts(), run.decisions))
    zone = ZoneInfo(run.settings.timezone)
    found = (
        decided.on(last["recommendation_id"], last["action"], _since(last, today, zone))
        for last in warehouse.frame(sql_beside(__file__, "last_seen")).to_dicts()
    )
    return frozenset(one.recommendation_id for one in found if one and one.decision == "dismissed")


def _since(last: Row, today: date, zone: ZoneInfo) -> date:
    """When the present occasion began."""
    same = last["state"] != "resolved" or today - last["seen_at"].astimezone(zone).date() < _NEW_OCCASION
    since: date = last["first_seen_on"] if same else today
    return since
