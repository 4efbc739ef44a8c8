"""Planners' decisions. They have a file and a lock of their own, so a run never blocks or overwrites one."""

import os
import shutil
from collections.abc import Iterable
from datetime import date
from pathlib import Path
from typing import Literal

from filelock import FileLock
from pydantic import AwareDatetime, BaseModel, TypeAdapter, ValidationError

from connectors.errors import InputError

Verdict = Literal["accepted", "dismissed", "reopened"]
# One occasion's decision must not silence the next occasion, years later.
OCCASIONAL = frozenset({"act_before_limit", "replace_now", "order_spares"})
_WAIT_S = 30


class Decision(BaseModel, frozen=True):
    recommendation_id: str
    decision: Verdict
    note: str | None = None
    decided_at: AwareDatetime
    first_seen_on: date


_FILE = TypeAdapter(list[Decision])


def read_decisions(file: Path) -> list[Decision]:
    try:
        return _FILE.validate_json(file.read_bytes().removeprefix(b"\xef\xbb\xbf"))
    except FileNotFoundError:
        return []
    except ValidationError:
        raise InputError(
            str(file),
            "this record of decisions is damaged.",
            "Restore it, or move it away: the warehouse keeps the decisions made before the last run.",
        ) from None


def record(file: Path, decision: Decision) -> None:
    draft = file.with_name(f".{file.name}.new")
    with FileLock(file.with_name(f".{file.name}.lock"), timeout=_WAIT_S):
        with draft.open("wb") as stream:
            stream.write(_FILE.dump_json([*read_decisions(file), decision], indent=1))
            stream.flush()
            os.fsync(stream.fileno())
        if file.exists():
            shutil.copymode(file, draft)
        draft.replace(file)


def all_decisions(stored: Iterable[dict[str, object]], file: Path | None) -> list[Decision]:
    """The warehouse's and the file's, each once, oldest first: either one survives the other's loss."""
    both = [*_FILE.validate_python(list(stored)), *(read_decisions(file) if file else ())]
    return list(dict.fromkeys(both))


class Decided:
    """The decisions in force."""

    def __init__(self, decisions: Iterable[Decision]) -> None:
        self._latest = {decision.recommendation_id: decision for decision in decisions}

    def on(self, recommendation_id: str, action: str, first_seen_on: date) -> Decision | None:
        latest = self._latest.get(recommendation_id)
        if latest is None or latest.decision == "reopened":
            return None
        return None if action in OCCASIONAL and latest.first_seen_on != first_seen_on else latest
