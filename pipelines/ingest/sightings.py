"""How far the rows of an export reach when it is down or held back, and which assets that concerns."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from typing import cast

import polars as pl

from connectors.store.exports import Export
from connectors.store.keys import IDENTITY
from connectors.store.update import Outcome
from connectors.tables import MOMENT
from connectors.values.ids import id_key
from connectors.warehouse.reader import Reader
from pipelines.ingest.outages import Outage

_COVER = pl.Schema({"asset_key": pl.String(), "seen_until": MOMENT})


def last_seen(reader: Reader, outcomes: Sequence[Outcome], outages: Sequence[Outage]) -> dict[str, datetime]:
    """By location. The files of one path were all in sight for as long as any of them was."""
    exports = {outcome.export.location: outcome.export for outcome in outcomes}
    groups = [outage.locations & exports.keys() for outage in outages]
    groups += [frozenset([o.export.location]) for o in outcomes if o.status == "held_back"]
    if not groups:
        return {}
    runs = {row[0]: row[1:] for row in reader.frame("SELECT run_id, started_at, as_of FROM runs").rows()}
    seen: dict[str, datetime] = {}
    for group in groups:
        if moments := [moment for place in group for moment in _reach(exports[place], runs)]:
            seen |= dict.fromkeys(group, max(moments))
    return seen


def _reach(export: Export, runs: Mapping[str, tuple[datetime, datetime | None]]) -> Iterator[datetime]:
    """The moment that its last reading described, and its latest records up to that reading."""
    read_at, as_of = runs.get(export.run_id or "") or max(runs.values(), key=lambda run: run[0])
    if as_of:
        yield min(as_of, read_at)
    for piece in export.pieces:
        if date := IDENTITY[piece.table].date:
            dates = piece.rows[date]
            if latest := dates.filter(dates <= read_at).max():
                yield cast(datetime, latest)


def cover(outcomes: Sequence[Outcome], seen: Mapping[str, datetime]) -> pl.DataFrame:
    """The rows of store.cover. An asset in several logs is in sight only while all of them are."""
    rows = [
        pl.DataFrame({"asset_key": id_key(piece.rows["asset_id"].unique())}).with_columns(
            seen_until=pl.lit(seen.get(outcome.export.location), MOMENT)
        )
        for outcome in outcomes
        if seen and outcome.status != "stored"
        for piece in outcome.export.of("events")
    ]
    return pl.concat([pl.DataFrame(schema=_COVER), *rows]).group_by("asset_key").min().sort("asset_key")
