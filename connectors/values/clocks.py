"""Written times of day."""

import re
from typing import NamedTuple

import polars as pl

# Only abbreviations with one meaning: CST, IST and BST have several.
_ZONE_HOURS = {"z": 0, "utc": 0, "gmt": 0, "cet": 1, "cest": 2, "eet": 2, "eest": 3, "msk": 3, "мск": 3}
_ZONE_HOURS |= {"est": -5, "edt": -4, "cdt": -5, "mst": -7, "mdt": -6, "pst": -8, "pdt": -7}
_CLOCK = re.compile(
    r"(?:t|at |о |об |в |- )?(?P<hour>\d{1,2})"
    r"(?:(?P<mark>[:.,-]?| ?(?:h|год|ч)\.? ?)(?P<minute>\d\d)"
    r"(?:(?P=mark)(?P<second>\d\d)(?:[.,:](?P<fraction>\d+))?)?)?"
    r" ?(?:(?P<half>[ap])\.?m\.?|(?:hrs|h|год|хв|ч|мин)\.?)?"
    rf" ?(?P<zone>{'|'.join(_ZONE_HOURS)})?"
    r" ?(?:(?P<sign>[+-])(?P<zone_hours>0?\d|1[0-4])(?::?(?P<zone_minutes>00|30|45))?)?(?: utc)?"
)
_FRACTION = r"^[0-9]{2}:[0-9]{2}:[0-9]{2}\.[0-9]+$"
_DAY_SECONDS = 86_400


class Clock(NamedTuple):
    """Microseconds after midnight (None if unreadable), and seconds east of UTC if the text says."""

    microseconds: int | None = None
    offset: int | None = None


def read_clocks(texts: pl.Series) -> pl.DataFrame:
    """Each text's `Clock`. Fractions of a second would make every text distinct, so they are read apart."""
    text = pl.col("text")
    parted = text.str.contains(_FRACTION)
    fraction = pl.when(parted).then(text.str.slice(len("00:00:00."), 6)).str.pad_end(6, "0").cast(pl.Int64)
    rows = texts.to_frame("text").select(
        text=pl.when(parted).then(text.str.head(len("00:00:00"))).otherwise(text),
        fraction=fraction.fill_null(0),
    )
    clocks = pl.DataFrame(
        [(each, *read_clock(each)) for each in rows["text"].drop_nulls().unique().to_list()],
        schema={"text": pl.String, "microseconds": pl.Int64, "offset": pl.Int64},
        orient="row",
    )
    rows = rows.join(clocks, on="text", how="left", maintain_order="left")
    return rows.select(pl.col("microseconds") + pl.col("fraction"), "offset")


def read_clock(text: str) -> Clock:
    """`text` is in lower case, with plain spaces and dashes."""
    match = _CLOCK.fullmatch(text.strip(" _"))
    if not match or _is_period(match):
        return Clock()
    hour, minute, second = (int(match[part] or 0) for part in ("hour", "minute", "second"))
    if match["half"] and hour <= 12:
        hour = hour % 12 + (12 if match["half"] == "p" else 0)
    seconds = hour * 3600 + minute * 60 + second
    if minute > 59 or second > 60 or seconds > _DAY_SECONDS:
        return Clock()
    fraction = int((match["fraction"] or "").ljust(6, "0")[:6])
    return Clock(seconds * 1_000_000 + fraction, _offset(match))


def _is_period(match: re.Match[str]) -> bool:
    """8:00-12:00 is from eight to noon, not eight o'clock twelve hours west of Greenwich."""
    if match["sign"] != "-" or match["second"] or match["zone"] or match.string.startswith("t"):
        return False
    return not re.search(r" -\d{4}$", match.string)


def _offset(match: re.Match[str]) -> int | None:
    if match["sign"]:
        seconds = int(match["zone_hours"]) * 3600 + int(match["zone_minutes"] or 0) * 60
        return seconds if match["sign"] == "+" else -seconds
    return _ZONE_HOURS[match["zone"]] * 3600 if match["zone"] else None
