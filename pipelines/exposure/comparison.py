"""The `period_comparison` table: the fleet's latest days beside as many days before them."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from estimators.arrays import Floats
from estimators.flow.change import change_p_value
from pipelines.exposure.clocks import Clocks
from pipelines.exposure.moments import DAY, HOUR, from_seconds
from pipelines.exposure.records import IS_FAILURE
from pipelines.exposure.stoppages import Stoppages

PERIOD_DAYS = (90, 30)
BLOCKS = 10  # in each period
ALPHA = 0.05
ENOUGH = 0.8  # of the durations or costs known, and of the use on assets watched throughout
SILENT_RECORDS = 7  # a steady log misses so many in a row about once in a thousand nights
_COLUMNS = pl.Schema(
    {"indicator": pl.String, "latest": pl.Float64, "previous": pl.Float64}
    | {"p_value": pl.Float64, "verdict": pl.String}
)


@dataclass(frozen=True)
class _Measure:
    """`shown` is for the period before and the latest one; the rest is what the test takes."""

    shown: list[float | None]
    totals: Floats
    per: Floats
    sizes: pl.Series
    complete: bool = True


def period_comparison(
    windows: pl.DataFrame, counted: pl.DataFrame, stoppages: Stoppages, clocks: Clocks
) -> pl.DataFrame:
    first, last = windows.select(pl.min("from"), pl.max("to")).row(0)
    days = next((days for days in PERIOD_DAYS if len(windows) and last - first >= 2 * days * DAY), None)
    if days is None:
        return pl.DataFrame(schema=_COLUMNS)
    edges = np.linspace(last - 2 * days * DAY, last, 2 * BLOCKS + 1)
    one_unit = windows["unit"].n_unique() == 1
    cuts = edges.clip(windows["from"].to_numpy()[:, None], windows["to"].to_numpy()[:, None])
    asset, start, end = (
        windows["asset"].to_numpy().repeat(2 * BLOCKS),
        cuts[:, :-1].ravel(),
        cuts[:, 1:].ravel(),
    )
    clock = clocks.own if one_unit else clocks.hours
    use = (clock.age(asset, end) - clock.age(asset, start)).clip(min=0)
    time = {name: _by_block(hours) for name, hours in stoppages.split(asset, start, end).items()}
    exposure = _by_block(use)
    measures = _measures(counted, edges, exposure, time)

    # An asset that fell silent has an end chosen by its own records, which flatters its last weeks.
    steady = (pl.col("from") <= edges[0]) & (pl.col("to") >= last) & (pl.col("end_basis") != "last_record")
    steady_use = _by_block(use * windows.select(steady).to_series().to_numpy().repeat(2 * BLOCKS))
    previous_use, latest_use = used = exposure.sum(axis=1)
    obstacle = None
    if (used == 0).any() or (steady_use.sum(axis=1) < ENOUGH * used).any():
        obstacle = "fleet_changed"
    elif _falls_silent(counted["start"].to_numpy(), edges):
        obstacle = "log_silent"
    rows = [(name, *reversed(m.shown), *_judge(m, obstacle)) for name, m in measures.items()]
    return pl.DataFrame(rows, schema=_COLUMNS, orient="row").with_columns(
        days=days,
        ended_at=from_seconds(pl.lit(last)),
        unit=pl.lit(windows["unit"][0] if one_unit else "h"),
        exposure=latest_use,
        previous_exposure=previous_use,
    )


def _by_block(values: Floats) -> Floats:
    return np.asarray(values.reshape(-1, 2, BLOCKS).sum(axis=0))


def _measures(
    counted: pl.DataFrame, edges: Floats, exposure: Floats, time: dict[str, Floats]
) -> dict[str, _Measure]:
    block = np.searchsorted(edges, counted.select(pl.min_horizontal("start", "to")).to_series()) - 1
    records = counted.select("kind", "duration_h", "unfinished", "cost", block=block).filter(
        pl.col("block") >= 0
    )
    failures = records.filter(IS_FAILURE)

    def added(rows: pl.DataFrame, value: pl.Expr) -> Floats:
        weights = rows.with_columns(value=value.cast(pl.Float64))["value"].fill_null(0)
        return np.bincount(rows["block"], weights, 2 * BLOCKS).reshape(2, BLOCKS).astype(np.float64)

    def known(
        name: str, rows: pl.DataFrame, everything: pl.DataFrame, totals: Floats
    ) -> tuple[list[float | None], Floats, Floats]:
        """Each period's total, its records, and how many of them give `name`."""
        count, given = (added(rows, value).sum(axis=1) for value in (pl.lit(1), pl.col(name).is_not_null()))
        sums = totals.sum(axis=1)
        is_known = (given > 0) | (sums != 0) | ((count == 0) & everything[name].is_not_null().any())
        return [float(total) if ok else None for total, ok in zip(sums, is_known, strict=True)], count, given

    down, costs = time["repair_downtime_h"], added(records, pl.col("cost"))
    hours, count, timed = known("duration_h", failures, counted.filter(IS_FAILURE), down)
    spent, jobs, priced = known("cost", records, counted, costs)
    # A repair that began earlier counts by the part of it that falls in the periods.
    within = (pl.min_horizontal("end", "to") - pl.col("start").clip(lower_bound=edges[0])) / HOUR
    repairs = (
        counted.filter(IS_FAILURE, pl.col("end") > edges[0]).select(within.clip(lower_bound=0)).to_series()
    )
    enough_timed = (timed >= ENOUGH * count - 1e-9) & np.array([total is not None for total in hours])

    mttr = failures.filter(~pl.col("unfinished")).select(pl.mean("duration_h")).item() or 0.0
    imputed = (count - timed) * mttr
    up, lost = time["uptime_h"].sum(axis=1) - imputed, down.sum(axis=1) + imputed
    availability = [
        float(max(u, 0) / (u + d)) if ok and u + d > 0 else None
        for u, d, ok in zip(up, lost, enough_timed, strict=True)
    ]
    return {
        "availability": _Measure(availability, down, time["uptime_h"], repairs, all(enough_timed)),
        "failures": _Measure(
            count.tolist(), added(failures, pl.lit(1)), exposure, pl.ones(len(failures), eager=True)
        ),
        "repair_downtime_h": _Measure(hours, down, exposure, repairs, all(enough_timed)),
        "cost": _Measure(spent, costs, exposure, records["cost"], all(priced >= ENOUGH * jobs - 1e-9)),
    }


def _falls_silent(starts: Floats, edges: Floats) -> bool:
    """Whether the log ends too long before the period does, at the pace that it kept until then."""
    if len(starts) == 0:
        return False
    moments = np.unique(starts[starts >= starts.max() - np.ptp(edges)])
    silence = edges[-1] - moments[-1]
    # Even a busy log is quiet over a weekend or a holiday.
    return bool(silence > 4 * DAY and len(moments) > 5 and silence > SILENT_RECORDS * np.diff(moments).mean())


def _judge(measure: _Measure, obstacle: str | None) -> tuple[float | None, str]:
    per = measure.per.sum(axis=1)
    if obstacle or None in measure.shown or not measure.complete or (per == 0).any():
        return None, obstacle or "incomplete"
    p_value = change_p_value(measure.totals, measure.per, float((measure.sizes**2).sum()))
    previous, latest = measure.totals.sum(axis=1) / per
    return p_value, "chance" if p_value >= ALPHA else "worse" if latest > previous else "better"
