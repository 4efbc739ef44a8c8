"""Bringing the store up to date with the exports that a run has read."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from connectors.recognition.kinds import apply_kind_settings
from connectors.source import Source
from connectors.store.exports import Export, Piece
from connectors.store.locations import predecessors
from connectors.store.surprises import NewColumns, Shrinkage, surprise
from connectors.store.versions import Loss, succeed

Doubt = Loss | Shrinkage | NewColumns


@dataclass(frozen=True)
class Outcome:
    """An export as it is now stored. `doubt` is why its new version was held back."""

    export: Export
    status: Literal["read", "held_back", "down", "stored"]
    doubt: Doubt | None = None


def update(
    stored: Sequence[Export],
    read: Sequence[Export],
    sources: Mapping[str, Source],
    confirmed: Collection[str] = (),
) -> list[Outcome]:
    """`sources` are this run's, by scope; `confirmed` are locations whose new version is to be trusted."""
    before = predecessors(read, stored)
    renamed = _renamed_scopes(stored, read, before, sources)
    outcomes = []
    for new in read:
        if new not in before:
            outcomes.append(Outcome(new, "read"))
            continue
        old = _resettled(before[new], renamed | _scope_changes(before[new], new), sources)
        succession = succeed(old, new)
        sudden = surprise(old, new)
        doubt = sudden if isinstance(sudden, NewColumns) else succession.suspicious or sudden
        if doubt and new.location not in confirmed:
            outcomes.append(Outcome(replace(old, location=new.location), "held_back", doubt))
        else:
            outcomes.append(Outcome(succession.export, "read"))
    continued, occupied = set(before.values()), {new.location for new in read}
    for old in stored:
        if old not in continued:
            # Another stored export was renamed onto this one's path, which must name one export only.
            location = _vacant(old.location, occupied)
            occupied.add(location)
            outcomes.append(Outcome(replace(_resettled(old, renamed, sources), location=location), "stored"))
    return sorted(outcomes, key=lambda outcome: outcome.export.location)


def _vacant(location: str, occupied: Collection[str]) -> str:
    while location in occupied:
        location += " (overwritten)"
    return location


def _scopes(exports: Sequence[Export]) -> set[str]:
    return {piece.scope for export in exports for piece in export.of("events")}


def _scope_changes(old: Export, new: Export) -> dict[str, str]:
    now = _scopes([new])
    return dict.fromkeys(_scopes([old]) - now, min(now)) if now else {}


def _renamed_scopes(
    stored: Sequence[Export],
    read: Sequence[Export],
    before: Mapping[Export, Export],
    sources: Mapping[str, Source],
) -> dict[str, str]:
    """A source that is gone lives on in the one that now reads its files, else in the only new one."""
    gone, arrived = _scopes(stored) - set(sources), _scopes(read) - _scopes(stored)
    renamed = dict.fromkeys(gone, min(arrived)) if len(gone) == len(arrived) == 1 else {}
    for new, old in before.items():
        renamed |= {was: now for was, now in _scope_changes(old, new).items() if was in gone}
    return renamed


def _resettled(export: Export, renamed: Mapping[str, str], sources: Mapping[str, Source]) -> Export:
    """Stored events follow their source's present name and kinds, though they cannot be read again."""

    def resettle(piece: Piece) -> Piece:
        scope = renamed.get(piece.scope, piece.scope)
        if piece.table != "events" or scope not in sources:
            return piece
        return replace(piece, scope=scope, rows=apply_kind_settings(piece.rows, sources[scope]))

    return replace(export, pieces=tuple(map(resettle, export.pieces)))
