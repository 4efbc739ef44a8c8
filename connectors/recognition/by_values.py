"""Choices that a header cannot settle, and the cells can."""

from itertools import product

import polars as pl

from connectors.raw import RawTable
from connectors.recognition.columns import Samples
from connectors.recognition.headers import is_ruled_out
from connectors.recognition.kinds import known_kind
from connectors.recognition.layout import Choice
from connectors.recognition.numeric_times import find_numeric_times
from connectors.recognition.orders import settle_orders
from connectors.recognition.phases import find_phase
from connectors.recognition.samples import share
from connectors.recognition.specs import TableSpec
from connectors.recognition.stops import (
    doubt_bare_downtime,
    find_end_of_stop,
    find_in_and_out,
    see_alarm_in_run,
)
from connectors.recognition.units import scale_of, unit_words
from connectors.recognition.words import cut, whole, within
from connectors.source import DateOrder, Source
from connectors.values.ambiguity import AmbiguousValue
from connectors.values.durations import parse_durations
from connectors.values.moments import parse_moments
from connectors.values.numbers import parse_numbers

_MAY_BE_KIND = ["@type|reason|event|@work|action|операці*|операци*|подія|событие|причин*|характер|запис*"]
# Initials and shifts look like codes: CM, AB, PM.
_NEVER_KIND = [
    "tech|technician|operator|by|initials|shift|crew",
    "підпис|подпись|виконав|виконавець|исполнит*|хто|кто|зміна|смена",
]
_SURELY_CUMULATIVE = [
    "meter|odo*|counter|hourmeter|smu|smr|cum*|total|reading|лічильн*|счетчик*|одометр*|показ*|експл*|экспл*"
]
_ROWS_JUDGED = 5000


def settle(
    raw: RawTable, spec: TableSpec, samples: Samples, choices: dict[str, Choice], source: Source
) -> None:
    """Amend `choices`, leaving the columns that the user set."""
    fixed = {*source.columns, *source.constants}
    if spec.name in ("events", "meters"):
        if not {"on_at", "off_at", "started_at", "restored_at"} & fixed and source.table != "meters":
            see_alarm_in_run(samples, choices, is_log=spec.name == "events")
        find_numeric_times(spec, samples, choices, fixed, relative=source.origin is not None)
        find_phase(raw, samples, choices, fixed, source, runs=spec.name == "meters")
        if "worked" not in fixed | choices.keys():
            _find_shifts(samples, choices)
    if spec.name == "events":
        if not {"kind"} & (fixed | choices.keys()):
            _find_kind(raw, samples, choices, fixed)
        _see_flag_in_kind(spec, samples, choices)
        _drop_varying_type(raw, choices)
        if not {"started_at", "restored_at"} & choices.keys() and "started_at" not in fixed:
            _find_only_date(spec, samples, choices)
        if "restored_at" not in fixed | choices.keys():
            find_end_of_stop(samples, choices, fixed)
        if not {"started_at", "restored_at"} & fixed:
            find_in_and_out(samples, choices)
        if "downtime_h" in choices and "downtime_h" not in fixed:
            doubt_bare_downtime(raw, samples, choices)
        _find_duration_unit(samples, choices, fixed)
        settle_orders(raw, spec, samples, choices, fixed)
    if "unit" in choices and "asset_id" not in choices and not {"unit", "asset_id"} & fixed:
        _see_asset_in_unit(samples, choices)
    if "meter" in choices and not {"meter", "worked"} & fixed and "worked" not in choices:
        _tell_meter_from_worked(raw, spec, choices)
    if "on_at" in choices and "off_at" not in choices and "on_at" not in fixed:
        del choices["on_at"]
    if "off_at" in choices and "on_at" not in choices and "off_at" not in fixed:
        del choices["off_at"]


def _holder(choices: dict[str, Choice], header: str) -> str | None:
    return next((name for name, choice in choices.items() if header in choice.headers), None)


def _find_kind(raw: RawTable, samples: Samples, choices: dict[str, Choice], fixed: set[str]) -> None:
    for header, sample in samples.items():
        holder = _holder(choices, header)
        if (
            holder in fixed
            or holder not in (None, "asset_type", "failure_mode", "description")
            or sample.is_flag
        ):
            continue
        if holder and sample.words == cut(holder):
            continue
        may_be = within(_MAY_BE_KIND, sample.words)
        if not may_be and within(_NEVER_KIND, sample.words):
            continue
        enough = 0.5 if may_be else 0.8
        fits = sample.kind_share(exact=not may_be) >= enough
        if fits and holder in ("failure_mode", "description"):
            # Causes often hold words such as "damage"; they are kinds only where planned work is among them.
            found = {
                reading.kind
                for cell in sample.cells.unique()
                if (reading := known_kind(cell)) and reading.exact
            }
            fits = bool(found & {"preventive", "inspection", "overhaul"})
        if fits or (
            holder == "asset_type" and choices[holder].weak and _varies_within_assets(raw, choices, header)
        ):
            if holder:
                del choices[holder]
            choices["kind"] = Choice((header,))
            return


def _drop_varying_type(raw: RawTable, choices: dict[str, Choice]) -> None:
    """A "Category" that changes from one of an asset's rows to the next is the work's."""
    choice = choices.get("asset_type")
    if choice and choice.weak and _varies_within_assets(raw, choices, choice.headers[0]):
        del choices["asset_type"]


def _varies_within_assets(raw: RawTable, choices: dict[str, Choice], header: str) -> bool:
    if "asset_id" not in choices:
        return False
    by_asset = raw.cells.head(_ROWS_JUDGED).group_by(choices["asset_id"].headers)
    return (
        share(by_asset.agg(pl.nth(raw.cells.columns.index(header)).drop_nulls().n_unique())[header] > 1) > 0.3
    )


def _see_flag_in_kind(spec: TableSpec, samples: Samples, choices: dict[str, Choice]) -> None:
    """kind = "Preventive" may name a true/false column."""
    if "kind" in choices and (sample := samples[choices["kind"].headers[0]]).is_flag:
        for name in ("is_planned", "is_failure"):
            if within(spec.columns[name].names, sample.words):
                choices[name] = choices.pop("kind")
                return


def _see_asset_in_unit(samples: Samples, choices: dict[str, Choice]) -> None:
    """Where nothing else names the asset, a "Unit" that holds no units of measure does."""
    sample = samples[choices["unit"].headers[0]]
    if sample.words == ("unit",) and not sample.is_unit:
        choices["asset_id"] = Choice(choices.pop("unit").headers, weak=True)


def _find_only_date(spec: TableSpec, samples: Samples, choices: dict[str, Choice]) -> None:
    dates = [
        header
        for header, sample in samples.items()
        if _holder(choices, header) is None
        and not is_ruled_out(spec.columns["started_at"], sample)
        and sample.is_date
        and not sample.is_number
    ]
    if len(dates) == 1:
        choices["started_at"] = Choice((dates[0],), weak=True, guessed=True)


def _find_shifts(samples: Samples, choices: dict[str, Choice]) -> None:
    """A column of hours for each shift adds up to the day's work."""
    spare = f"{unit_words()} i ii iii a b c st nd rd а я ша га тя day night денна нічна дневная ночная"
    shifts = tuple(
        header
        for header, sample in samples.items()
        if whole(["shift|зміна|смена"], sample.words, spare) and sample.is_duration
    )
    if len(shifts) > 1:
        for name in [name for name, choice in choices.items() if choice.headers[0] in shifts]:
            del choices[name]
        choices["worked"] = Choice(shifts)


def _find_duration_unit(samples: Samples, choices: dict[str, Choice], fixed: set[str]) -> None:
    """A column of units just after a duration or a meter is its unit."""
    order = list(samples)
    for measured, name in (("downtime_h", "duration_unit"), ("meter", "meter_unit")):
        if measured in choices and name not in fixed and name not in choices:
            for header in order[order.index(choices[measured].headers[0]) + 1 :][:1]:
                if samples[header].is_unit and _holder(choices, header) is None:
                    choices[name] = Choice((header,))


def _tell_meter_from_worked(raw: RawTable, spec: TableSpec, choices: dict[str, Choice]) -> None:
    """ "Operating hours" is a running total at one plant and the day's work at another."""
    header = choices["meter"].headers[0]
    if within(_SURELY_CUMULATIVE, cut(header)):
        return
    cells = raw.cells.head(_ROWS_JUDGED)
    values = parse_numbers(cells[header], decimal=",").fill_null(parse_durations(cells[header], decimal="."))
    within_a_day = share(values.drop_nulls() * scale_of(header) <= 24) >= 0.9
    steps = _steps(cells, values, choices)
    moves = steps.filter(steps != 0)
    if not within_a_day and (steps.is_empty() or share(moves > 0) >= 0.75):
        return
    choice = choices.pop("meter")
    # Beside failures, large values that rise and fall are times between failures, not use.
    if within_a_day or spec.name == "meters":
        choices["worked"] = choice
    elif whole(["mileage|пробіг|пробег"], cut(header)) and moves.is_empty():
        choices["meter"] = choice


def _steps(cells: pl.DataFrame, values: pl.Series, choices: dict[str, Choice]) -> pl.Series:
    """The changes in each asset's values, in order of time."""
    frame = pl.DataFrame({"value": values}).with_row_index("at").with_columns(asset=pl.lit(""))
    if "asset_id" in choices:
        frame = frame.with_columns(asset=cells[choices["asset_id"].headers[-1]])
    dated = next(
        (choices[name] for name in ("read_at", "started_at", "restored_at") if name in choices), None
    )
    orders: tuple[DateOrder | None, ...] = (None, "dmy")
    for header, order in product(dated.headers[:1] if dated else (), orders):
        try:
            frame = frame.with_columns(at=parse_moments(cells[header], timezone="UTC", order=order)["at"])
            break
        except AmbiguousValue:
            continue
    return (
        frame.drop_nulls()
        .sort("at", "value")
        .select(pl.col("value").diff().over("asset"))
        .to_series()
        .drop_nulls()
    )
