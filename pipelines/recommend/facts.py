"""What advisers are given: the run's tables as frames, so that they need no database."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from zoneinfo import ZoneInfo

import polars as pl

from pipelines.exposure.log_end import LogEnd
from pipelines.recommend.advice import Advice
from pipelines.settings import Settings


@dataclass(frozen=True)
class Facts:
    settings: Settings
    as_of: datetime | None  # None for ready life data, which has no calendar
    today: date  # no due date is earlier
    tables: Mapping[str, pl.DataFrame]
    log_end: LogEnd | None = None  # where the whole log stops long before the as-of time
    dismissed: frozenset[str] = frozenset()  # recommendation ids
    advice: Sequence[Advice] = ()  # of the advisers before, less what is dismissed

    @property
    def advised(self) -> pl.Expr:
        """The rows of `asset_windows` that advice is for: in service, or so when the log ended."""
        last_active = list(self.log_end.assets) if self.log_end else []
        return (pl.col("end_basis") == "as_of") | pl.col("asset_id").is_in(last_active)

    @property
    def described(self) -> date:
        """The local day that the data describes, which `today` may lie beyond."""
        if self.as_of is None:
            return self.today
        return min(self.today, self.as_of.astimezone(ZoneInfo(self.settings.timezone)).date())

    @property
    def lag_days(self) -> int:
        return (self.today - self.described).days

    def __getitem__(self, table: str) -> pl.DataFrame:
        return self.tables[table]
