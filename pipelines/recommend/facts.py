"""What advisers are given: the run's tables as frames, so that they need no database."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, datetime

import polars as pl

from pipelines.settings import Settings


@dataclass(frozen=True)
class Facts:
    settings: Settings
    as_of: datetime | None  # None for ready life data, which has no calendar
    today: date  # no due date is earlier
    tables: Mapping[str, pl.DataFrame]

    def __getitem__(self, table: str) -> pl.DataFrame:
        return self.tables[table]
