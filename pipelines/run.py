"""What every stage is given, and what it gives back."""

from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Protocol

from pipelines.batches.workers import IN_PROCESS, Workers
from pipelines.settings import Settings


@dataclass(frozen=True)
class Run:
    """One run. Stages share nothing else: they pass their results on through `database`."""

    run_id: str
    started_at: datetime
    settings: Settings
    database: Path  # the working copy of the warehouse
    site: Path  # the folder that becomes the dashboard once the run is whole
    base: Path = Path()  # where relative source paths start
    confirmed: tuple[str, ...] = ()  # held-back exports to accept
    forget: tuple[str, ...] = ()  # stored exports to drop
    decisions: Path | None = None  # the file of planners' decisions
    last_try: bool = True  # False while a stage that fails will be tried again
    workers: Workers = IN_PROCESS  # what computes the batches of equipment types


@dataclass(frozen=True)
class StageSummary:
    """One line for the progress display and for Prefect's log."""

    text: str


class Stage(Protocol):
    """A plain function of the run. It may be called again after a failure."""

    @property
    def __name__(self) -> str: ...

    def __call__(self, run: Run, /) -> StageSummary: ...
