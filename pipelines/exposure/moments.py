"""Moments in time: as settings give them, as numbers for arithmetic, and as notes show them."""

from datetime import UTC, date, datetime, time
from zoneinfo import ZoneInfo

import polars as pl

from connectors.tables import MOMENT

HOUR = 3600.0
DAY = 24 * HOUR


def moment(value: datetime | date, timezone: str) -> datetime:
    """A bare date is the start of that day, and a time with no offset is the plant's."""
    local = value if isinstance(value, datetime) else datetime.combine(value, time())
    return (local if local.tzinfo else local.replace(tzinfo=ZoneInfo(timezone))).astimezone(UTC)


def seconds(moments: pl.Expr) -> pl.Expr:
    """Seconds since 1970. Whole seconds are exact as floats, so downtimes add up exactly."""
    microseconds = moments.dt.epoch("us")
    return (microseconds // 1_000_000).cast(pl.Float64) + (microseconds % 1_000_000) / 1e6


def from_seconds(values: pl.Expr) -> pl.Expr:
    return (values * 1e6).round().cast(pl.Int64).cast(MOMENT)


def local(values: pl.Expr, timezone: str) -> pl.Expr:
    return from_seconds(values).dt.convert_time_zone(timezone)


def day_text(value: float, timezone: str) -> str:
    return datetime.fromtimestamp(value, ZoneInfo(timezone)).date().isoformat()
