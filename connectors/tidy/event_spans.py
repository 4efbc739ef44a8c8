"""When each event began and ended, and how long it took."""

from dataclasses import replace

import polars as pl

from connectors.notes import N_
from connectors.recognition.words import any_of, cut
from connectors.tidy.cells import Cells, where
from connectors.tidy.findings import Parameter
from connectors.tidy.orders import has_status
from connectors.tidy.pairs import Pairs
from connectors.tidy.times import IN_FUTURE, NOT_A_DATE, Moments, Times

STAND_IN = N_('Where "{header}" is empty, the start was taken from "{other}": {count}, such as row {row}.')
FROM_END = N_(
    "Rows with an end and no start were taken to start at the end less any duration: "
    "{count}, such as row {row}."
)
END_BEFORE_START = N_(
    'Ends in "{header}" that come before the start were emptied: {count}, such as "{value}" in row {row}.'
)
END_IN_FUTURE = N_(
    'Ends in "{header}" that have not come yet were emptied: {count}, such as "{value}" in row {row}.'
)
ALL_ZERO = N_('{share}% of the durations from "{header}" are zero, so zero was read as unknown.')
ALL_ALIKE = N_(
    '{share}% of the durations from "{header}" are {hours} h, which looks like a default. Repair times and '
    'availability rest on them; to leave them out, set {column} = "" in [source.columns].'
)

_MICROSECONDS_IN_HOUR = 3_600_000_000
_RAISED = "report* notif* raised opened open creat* entered заявк* реєстрац* регистрац* створ* созда*"
_LONGEST_H = 100 * 8766
_NEARLY_ALL = 0.9
_FEWEST_TO_JUDGE = 20
_FEWEST_ZEROS = 5


def read_start(cells: Cells, times: Times, kind: pl.Series) -> Moments:
    start = times.read("started_at")
    choice = cells.layout.choices.get("started_at")
    for headers in (*choice.stand_ins, *choice.late_stand_ins) if choice else ():
        other = times.read_headers(headers, "started_at")
        rows = start.text.is_null() & other.at.is_not_null()
        if choice and headers in choice.late_stand_ins:
            rows &= kind.is_in(["failure", "defect"]).fill_null(False) | has_status(cells, "done")
        cells.findings.reject(
            rows & times.is_future(other.at), IN_FUTURE, value=other.text, header=other.header
        )
        cells.findings.note_rows(
            rows, "stand_in_start", "info", STAND_IN, header=start.header, other=other.header
        )
        start = start.filled_from(other, rows)
    return _without_paperwork(cells, times, start, kind)


def _without_paperwork(cells: Cells, times: Times, start: Moments, kind: pl.Series) -> Moments:
    """An order for planned work is raised weeks ahead, and the asset runs on until the work is done."""
    choice = cells.layout.choices.get("started_at")
    if not (choice and choice.weak and any_of(_RAISED).among(cut(choice.headers[0]))):
        return start
    planned = kind.is_in(["preventive", "inspection", "replacement", "overhaul"]).fill_null(False)
    kept = ~planned | times.read("restored_at").at.is_null()
    return replace(start, at=where(kept, start.at), text=where(kept, start.text))


def within_night_run(cells: Cells, times: Times, start: Moments, on: Moments, off_at: pl.Series) -> Moments:
    """A journal's row is dated by its switching on, so 02:00 in a run from 20:00 to 08:00 is the next day."""
    if len(cells.headers("started_at")) < 2 or not on.dayless.any():
        return start
    early = on.dayless & ~start.bare & (start.at < on.at)
    in_run = (early & (times.next_day(where(early, start.at)) <= off_at)).fill_null(False)
    return replace(start, at=times.after(replace(start, dayless=in_run), on.at))


def read_spans(
    cells: Cells, times: Times, start: Moments, on: Moments, events: pl.Series, pairs: Pairs | None
) -> dict[str, pl.Series]:
    """Rows with no usable start are rejected. In a journal, `on` dates the rows that are not events."""
    findings = cells.findings
    findings.reject(start.unreadable, NOT_A_DATE, value=start.text, header=start.header)
    end = pairs.ends(start) if pairs else times.read("restored_at")
    downtime = cells.hours("downtime_h", most=_LONGEST_H)
    downtime = pairs.last(downtime) if pairs else downtime
    if end.text.is_not_null().any():
        # Systems show a duration of zero until the end is entered.
        downtime = where((downtime != 0) | end.text.is_not_null(), downtime)
    stated = _without_placeholders(cells, where(events, downtime), "downtime_h")
    before_end = end.at - (stated.fill_null(0) * _MICROSECONDS_IN_HOUR).round().cast(pl.Int64).cast(
        pl.Duration("us")
    )
    started = start.at.fill_null(before_end).fill_null(on.at)
    times.require(started, start, end, on)
    findings.note_rows(start.at.is_null() & end.at.is_not_null(), "start_from_end", "info", FROM_END)

    ended = _possible_ends(cells, times, start, end)
    same_day = end.bare & (times.day(ended) == times.day(start.at))
    elapsed = where(
        ~same_day & stated.is_null(), (ended - start.at).dt.total_microseconds() / _MICROSECONDS_IN_HOUR
    )
    return {
        "started_at": started,
        "restored_at": ended,
        "downtime_h": downtime,
        "duration_h": stated.fill_null(_without_placeholders(cells, elapsed, "restored_at")),
    }


def _possible_ends(cells: Cells, times: Times, start: Moments, end: Moments) -> pl.Series:
    cells.note_unreadable(end.text, end.at, end.header)
    ended = times.after(end, start.at)
    early = ((ended < start.at) & ~(end.bare & (times.day(ended) == times.day(start.at)))).fill_null(False)
    late = times.is_future(ended) & start.at.is_not_null()
    for rows, code, template in (
        (early, "end_before_start", END_BEFORE_START),
        (late, "end_in_future", END_IN_FUTURE),
    ):
        cells.findings.note_rows(rows, code, "warning", template, header=end.header, value=end.text)
    return where(~early & ~late, ended)


def _without_placeholders(cells: Cells, hours: pl.Series, column: str) -> pl.Series:
    known = hours.filter(cells.findings.kept).drop_nulls()
    if len(known) < _FEWEST_ZEROS or not cells.headers(column):
        return hours
    usual = known.mode().sort()[0]
    share = float((known == usual).sum()) / len(known)
    if share < _NEARLY_ALL:
        return hours
    said: dict[str, Parameter] = {"share": round(100 * share), "header": cells.label(column)}
    if usual == 0:
        cells.findings.note("zero_durations", "warning", ALL_ZERO, **said)
        return where(hours != 0, hours)
    if len(known) >= _FEWEST_TO_JUDGE:
        cells.findings.note(
            "default_durations", "warning", ALL_ALIKE, **said, hours=f"{usual:g}", column=column
        )
    return hours
