"""Join the record of a start with the record of its end."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby

import polars as pl

from connectors.notes import N_
from connectors.recognition.errors import quoted
from connectors.recognition.phases import read_phases, tells_of_alarms
from connectors.tidy.cells import Cells, where
from connectors.tidy.times import Moments, Times
from connectors.values.ids import name_key

PAIRED = N_(
    'In "{header}", {starts} was read as a start and {ends} as its end; pairs found: {count}. '
    "[source.phases] changes that."
)
STILL_OPEN = N_("Starts with no end in this file were left open: {count}, such as row {row}.")
LONE_ENDS = N_("Ends with no start in this file were left out: {count}, such as row {row}.")
NO_START = N_('"{value}" in "{header}" ends something whose start is not in this file.')

# How many of an asset's open starts an end is compared with.
_LOOK_BACK = 100

Key = tuple[str | None, ...]


@dataclass(frozen=True)
class Pairs:
    """`partner` is the place of each start's end. `joined` marks the rows that became part of another."""

    partner: pl.Series
    joined: pl.Series

    def ends(self, moments: Moments) -> Moments:
        at, bare, text = (values.gather(self.partner) for values in (moments.at, moments.bare, moments.text))
        return replace(moments, at=at, bare=bare.fill_null(False), dayless=bare.is_null() & False, text=text)

    def first(self, values: pl.Series) -> pl.Series:
        return values.fill_null(values.gather(self.partner))

    def last(self, values: pl.Series) -> pl.Series:
        return values.gather(self.partner).fill_null(values)


@dataclass(frozen=True)
class _Record:
    place: int
    phase: str
    key: Key
    text: str | None

    def may_be(self, other: "_Record") -> bool:
        return all(a == b or a is None or b is None for a, b in zip(self.key, other.key, strict=True))


def pair_records(
    cells: Cells, times: Times, moments: Moments, asset: pl.Series, names: Sequence[pl.Series], *, runs: bool
) -> Pairs:
    """`names` are the columns that may tell an asset's overlapping faults apart."""
    findings, text, header = cells.findings, cells.text("phase"), cells.label("phase")
    values = text.drop_nulls().unique().sort().to_list()
    meaning = read_phases(values, cells.source, runs=runs, alarms=tells_of_alarms(cells.raw, header))
    times.require(moments.at, moments)
    phase = where(findings.kept, text.replace_strict(meaning, default=None, return_dtype=pl.String))
    frame = pl.DataFrame({"asset": name_key(asset), "at": moments.at.dt.epoch("us"), "phase": phase})
    keys = [key for key in map(name_key, names) if _is_shared(frame, key)]
    frame = frame.with_columns(cells.text("description").alias("text"))
    frame = frame.with_columns(key.alias(f"key{n}") for n, key in enumerate(keys))
    partner, repeats = _match(frame)

    places = pl.int_range(frame.height, eager=True)
    pairs = Pairs(partner, places.is_in(partner.drop_nulls().implode()) | places.is_in(repeats))
    said = {end: quoted(v for v in meaning if (meaning[v] == "end") == end) for end in (False, True)}
    findings.note(
        "paired_records",
        "info",
        PAIRED,
        header=header,
        starts=said[False],
        ends=said[True],
        count=partner.count(),
    )
    findings.join(pairs.joined)
    findings.note_rows((phase != "end") & partner.is_null(), "open_starts", "warning", STILL_OPEN)
    findings.note_rows(phase == "end", "lone_ends", "warning", LONE_ENDS)
    findings.reject(phase == "end", NO_START, value=text, header=header)
    return pairs


def _is_shared(frame: pl.DataFrame, key: pl.Series) -> bool:
    """Whether ends repeat their starts' values, unlike a number that each record has to itself."""
    filled = frame.with_columns(key=key).drop_nulls(["key", "phase"])
    ends, starts = filled.filter(phase="end"), filled.filter(pl.col("phase") != "end")
    return 2 * ends.join(starts, on=["asset", "key"], how="semi").height >= max(1, ends.height)


def _match(frame: pl.DataFrame) -> tuple[pl.Series, list[int]]:
    """Each start's end, and the records that only repeat the one before."""
    partner: list[int | None] = [None] * frame.height
    repeats: list[int] = []
    polled = bool((frame["phase"] == "enter").any())
    rows = frame.with_row_index("place").drop_nulls("phase").sort(frame.columns, maintain_order=True)
    for _, own in groupby(rows.iter_rows(), key=lambda row: row[1]):
        waiting: list[_Record] = []
        ended = False
        for _, at_once in groupby(own, key=lambda row: row[2]):
            records = [_Record(row[0], row[3], row[5:], row[4]) for row in at_once]
            # At one moment, an end belongs to an earlier start if it can, and else to one of that moment.
            early = [end for end in records if end.phase == "end" and not _close(end, waiting, partner)]
            repeats += _open([start for start in records if start.phase != "end"], waiting)
            lone = [end.place for end in early if not _close(end, waiting, partner)]
            repeats += lone if polled and ended else []
            ended = ended or any(record.phase == "end" for record in records)
    return pl.Series(partner, dtype=pl.Int64), repeats


def _open(starts: list[_Record], waiting: list[_Record]) -> list[int]:
    repeats, seen = [], set()
    for start in starts:
        again = start.phase == "enter" and any(map(start.may_be, waiting[-_LOOK_BACK:]))
        if again or (start.key, start.text) in seen:
            repeats.append(start.place)
        else:
            waiting.append(start)
        seen.add((start.key, start.text))
    return repeats


def _close(end: _Record, waiting: list[_Record], partner: list[int | None]) -> bool:
    """The latest likely start takes the end, so that one lost end does not shift every later pair."""
    likely = [n for n in range(len(waiting))[-_LOOK_BACK:] if end.may_be(waiting[n])]
    if likely:
        best = max(likely, key=lambda n: (waiting[n].key == end.key, waiting[n].text == end.text, n))
        partner[waiting.pop(best).place] = end.place
    return bool(likely)
