"""Telling a source that is down from one that never worked."""

import glob
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path

import polars as pl

from connectors.source import Source
from connectors.store.exports import Export
from connectors.store.update import Outcome
from connectors.values.ids import id_key
from pipelines.ingest.source_checks import patterns_of

# A file has no successor when fewer than this share of its assets are in the files that are left.
SHARED_ASSETS = 0.10


@dataclass(frozen=True)
class Outage:
    """The stored exports of one url or one path, and why they could not be read."""

    locations: frozenset[str]
    reason: str


def stored_under(pattern: str, base: Path, locations: Iterable[str]) -> frozenset[str]:
    """The stored files that a path, folder or glob would find if they were still there."""
    path = base / Path(pattern).expanduser()
    given = Path(pattern).expanduser().parts
    free = len(given) - next((n for n, part in enumerate(given) if glob.has_magic(part)), len(given))
    root, wanted = Path(*path.parts[: len(path.parts) - free]).resolve(), path.parts[len(path.parts) - free :]
    named = path.parent.resolve() / path.name
    return frozenset(
        location
        for location in locations
        if (file := Path(location)).is_relative_to(named)
        or (file.is_relative_to(root) and _matches(file.relative_to(root).parts, wanted))
    )


def _matches(parts: Sequence[str], wanted: Sequence[str]) -> bool:
    if not wanted:
        return True
    if wanted[0] == "**":
        return any(_matches(parts[n:], wanted[1:]) for n in range(len(parts)))
    return bool(parts) and fnmatchcase(parts[0], wanted[0]) and _matches(parts[1:], wanted[1:])


def missed_files(outcomes: Sequence[Outcome], sources: Sequence[Source], base: Path) -> list[Outage]:
    """Logs gone from a folder that still holds others, for the same dates but for other assets.

    One site's log has then gone missing. A daily or yearly file that is cleared away has successors.
    """
    absent = {o.export.location: o.export for o in outcomes if o.status == "stored" and o.export.of("events")}
    patterns = [pattern for source in sources for pattern in patterns_of(source)]
    expected = {location for pattern in patterns for location in stored_under(pattern, base, absent)}
    logs = [_log(o.export) for o in outcomes if expected and o.status != "stored" and o.export.of("events")]
    if not logs:
        return []
    named = id_key(pl.concat(logs)["asset_id"].unique()).implode()
    missed = []
    for location in sorted(expected):
        log, at = _log(absent[location]), pl.col("started_at")
        if log.is_empty():
            continue
        first, last = log.select(first=at.min(), last=at.max()).row(0)
        beside = any(other.select((at.min() < last) & (at.max() > first)).item() for other in logs)
        shared = id_key(log["asset_id"].unique()).is_in(named)
        if beside and shared.sum() < SHARED_ASSETS * len(shared):
            missed.append(Outage(frozenset([location]), "There is no such file."))
    return missed


def _log(export: Export) -> pl.DataFrame:
    return pl.concat(piece.rows.select("asset_id", "started_at") for piece in export.of("events"))
