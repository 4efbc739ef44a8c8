"""Whether it is the log that has ended, rather than the machines."""

from dataclasses import dataclass
from datetime import date, timedelta

import polars as pl

from connectors.notes import N_

LOG_ENDED = N_(
    "The records of {assets} stop together, about {day}: the log has ended, rather than the "
    "machines. For forecasts and due dates, run with --as-of {day}, or add the later records."
)
_TOGETHER = timedelta(days=90)


@dataclass(frozen=True)
class LogEnd:
    day: date  # the as-of date to use
    assets: tuple[str, ...]  # those still active then


def find_log_end(asset_ids: pl.Series, last_days: pl.Series) -> LogEnd | None:
    """From each asset's last regular record, where all are silent. One alone may just be withdrawn."""
    rows = pl.DataFrame({"asset_id": asset_ids, "day": last_days})
    together = rows.filter(pl.col("day") >= pl.max("day") - _TOGETHER)
    if len(together) < 2:
        return None
    # As of the very last record, the others could already look withdrawn.
    middle = together["day"].sort()[(len(together) - 1) // 2]
    return LogEnd(middle, tuple(together["asset_id"].sort()))
