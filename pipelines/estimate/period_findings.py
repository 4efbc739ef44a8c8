"""Life periods and level shifts in words."""

from collections.abc import Iterator

import polars as pl

from connectors.notes import N_
from pipelines.estimate.findings import Finding

_RUN_IN = N_("Failures are more frequent early in life, until an age of about {age} {unit} ({lo} to {hi}).")
_WEAR_OUT = N_("Failures become more frequent from an age of about {age} {unit} ({lo} to {hi}).")
_START_UP = N_(
    "Failures are rare at first and then settle at a steady rate, as they do with new parts that wear and"
    " are replaced. This is not counted as wear-out of the asset."
)
_UNEVEN = N_(
    "The failure rate changes within normal operation in a way that is neither run-in nor wear-out, so "
    "its figure for that period is an average."
)
_CONFOUNDED = N_(
    "The records cannot tell whether the change in the failure rate follows age or the calendar: the ages"
    " are unknown or too alike. Check what changed at the plant before acting on age."
)
_SHIFT = N_("Around {date} ({lo} to {hi}) the failure rate changed to {ratio} times its earlier level.")
_ONSET = N_("Failures began around {date} ({lo} to {hi}), after a stretch with none on record.")


def period_findings(periods: pl.DataFrame) -> Iterator[Finding]:
    told = periods.filter(
        (pl.col("period") != "normal") | pl.any_horizontal("start_up", "uneven", "confounded")
    )
    for row in told.iter_rows(named=True):
        series, period = row["series"], row["period"]
        if period == "normal":
            for flag, code, template in (
                ("start_up", "start_up_transient", _START_UP),
                ("uneven", "uneven_normal_period", _UNEVEN),
                ("confounded", "age_or_calendar", _CONFOUNDED),
            ):
                if row[flag]:
                    yield Finding(series, code, template, {})
            continue
        edge, template = ("age_to", _RUN_IN) if period == "run_in" else ("age_from", _WEAR_OUT)
        ages = {name: _rounded(row[edge + end]) for name, end in (("age", ""), ("lo", "_lo"), ("hi", "_hi"))}
        yield Finding(series, period, template, {**ages, "unit": row["unit"]})


def shift_findings(shifts: pl.DataFrame) -> Iterator[Finding]:
    for row in shifts.iter_rows(named=True):
        ends = (("date", ""), ("lo", "_lo"), ("hi", "_hi"))
        dates = {name: row["shifted_on" + end].isoformat() for name, end in ends}
        if row["omega_before"] > 0:
            change = _rounded(row["omega_after"] / row["omega_before"], 2)
            yield Finding(row["series"], "level_shift", _SHIFT, {**dates, "ratio": change})
        else:
            yield Finding(row["series"], "level_shift", _ONSET, dates)


def _rounded(value: float, digits: int = 3) -> int | float:
    rounded = float(f"{value:.{digits}g}")
    return int(rounded) if rounded.is_integer() else rounded
