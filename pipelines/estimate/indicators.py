"""The `indicators` and `readiness` tables."""

from collections.abc import Sequence

import polars as pl

from connectors.notes import N_, Note
from estimators.flow.missions import failure_free_share
from estimators.flow.rate import mean_time_between_failures
from pipelines.estimate.levels import Level
from pipelines.exposure.records import IS_FAILURE, IS_PLANNED

# With fewer of its durations known than this, a total would be mostly guesswork.
ENOUGH_KNOWN = 0.8
FINISHED_DURATION = pl.when(~pl.col("unfinished")).then("duration_h")

# A defect is mended while the asset works, so one with no duration hides no stoppage.
_CAUSES = {
    "repair": IS_FAILURE,
    "planned": IS_PLANNED & ((pl.col("kind") != "defect") | pl.col("duration_h").is_not_null()),
    "other": pl.col("kind") == "other",
}


def known_sum(values: pl.Expr) -> pl.Expr:
    """Null, not zero, where no value is known."""
    return pl.when(values.count() > 0).then(values.sum())


def indicators(level: Level) -> pl.DataFrame:
    histories, whole = level.histories, level.fleet.whole
    mtbf = mean_time_between_failures(histories.failures, histories.exposure)
    totals = (
        _time_spent(level)
        .join(_event_totals(level), on="series", how="left", maintain_order="left")
        .with_columns(pl.col("^.*_(records|known)$", "defects", "planned_work").fill_null(0))
        .with_columns(failures=histories.failures, exposure=histories.exposure)
    )
    failures, defects, planned = pl.col("failures"), pl.col("defects"), pl.col("planned_work")
    has_defects, has_planned = whole.has_defects, whole.has_planned

    def spent(total: str, column: str, records: pl.Expr) -> pl.Expr:
        """Nothing was spent where nothing was done, provided that the log records such spending."""
        return pl.when((records == 0) & whole.has_spending[column]).then(0.0).otherwise(total)

    all_records = failures + planned + pl.col("other_records")
    availability = _share_up("repair")
    return level.keyed(
        totals.select(
            *(
                "series",
                "assets",
                "failures",
                "exposure",
                "mttr_h",
                "watched_h",
                "uptime_h",
                "mean_waiting_h",
                "defects",
            ),
            *(_downtime(cause) for cause in _CAUSES),
            mtbf=mtbf.value,
            mtbf_lo=mtbf.lo,
            mtbf_hi=mtbf.hi,
            availability=availability,
            unavailability=1 - availability,
            utilisation=_share_up("repair", "planned"),
            uptime_share=pl.lit(None, pl.Float64) if level.name == "component" else _share_up(*_CAUSES),
            known_repair_share=pl.col("repair_known") / failures,
            labour_h=spent("labour_h", "labour_h", all_records),
            cost=spent("cost", "cost", all_records),
            failure_cost=spent("failure_cost", "cost", failures),
            planned_share=pl.when(has_planned).then(planned / (planned + failures)),
            prevention_effectiveness=pl.when(has_defects).then(defects / (defects + failures)),
            prevention_gain=pl.when(has_defects & (failures > 0)).then((defects + failures) / failures),
        )
    )


def _time_spent(level: Level) -> pl.DataFrame:
    downtimes = [f"{cause}_downtime_h" for cause in _CAUSES]
    time = level.members.group_by("series", maintain_order=True).agg(
        pl.sum("watched_h", "uptime_h", *downtimes), assets=pl.len()
    )
    if level.name != "component":
        return time
    own = level.keys.join(level.fleet.components, on=["asset_type", "component"], maintain_order="left")
    return time.with_columns(own["repair_downtime_h"], own["planned_downtime_h"], other_downtime_h=None)


def _event_totals(level: Level) -> pl.DataFrame:
    by_cause = [
        total
        for cause, is_cause in _CAUSES.items()
        for total in (
            is_cause.sum().alias(f"{cause}_records"),
            (is_cause & pl.col("duration_h").is_not_null()).sum().alias(f"{cause}_known"),
            pl.when(is_cause).then(FINISHED_DURATION).mean().alias(f"{cause}_mean_h"),
        )
    ]
    return (
        level.events.group_by("series")
        .agg(
            *by_cause,
            defects=(pl.col("kind") == "defect").sum(),
            planned_work=IS_PLANNED.sum(),
            mean_waiting_h=pl.when(IS_FAILURE).then("waiting_h").mean(),
            labour_h=known_sum(pl.col("labour_h")),
            cost=known_sum(pl.col("cost")),
            failure_cost=known_sum(pl.when(IS_FAILURE).then("cost")),
        )
        .with_columns(mttr_h="repair_mean_h")
    )


def _downtime(cause: str) -> pl.Expr:
    hours = pl.col(f"{cause}_downtime_h")
    unknown = (pl.col(f"{cause}_records") > 0) & (pl.col(f"{cause}_known") == 0) & (hours == 0)
    return pl.when(~unknown).then(hours).alias(f"{cause}_downtime_h")


def _share_up(*causes: str) -> pl.Expr:
    """Uptime's share of uptime and these downtimes. Unknown stoppages lie inside the measured uptime."""
    up, down = pl.col("uptime_h"), pl.lit(0.0)
    for cause in causes:
        records, known = pl.col(f"{cause}_records"), pl.col(f"{cause}_known")
        imputed = (
            pl.when(known == records)
            .then(0.0)
            .when(known >= ENOUGH_KNOWN * records - 1e-9)
            .then((records - known) * pl.col(f"{cause}_mean_h"))
        )
        up, down = up - imputed, down + pl.col(f"{cause}_downtime_h") + imputed
    return up.clip(lower_bound=0) / (up + down)


def readiness(level: Level, availability: pl.Series, missions: Sequence[float]) -> pl.DataFrame:
    tables = [
        level.keys.select(
            "series",
            mission=pl.lit(float(mission)),
            p_no_failure=failure_free_share(level.histories, mission),
        ).with_columns(readiness=pl.col("p_no_failure") * availability)
        for mission in sorted(set(missions))
    ]
    return level.keyed(pl.concat(tables))


def duration_notes(events: pl.DataFrame) -> list[Note]:
    repairs = N_(
        "Failures of unknown duration: {unknown} of {count}. They take nothing from exposure, and MTTR "
        "uses the known ones. Availability counts each as an average repair where at least 80% are known, "
        "and is not given elsewhere."
    )
    planned = N_(
        "Planned records of unknown duration: {unknown} of {count}. Utilisation counts each as an average "
        "job where at least 80% are known, and is not given elsewhere."
    )
    notes = []
    for cause, template in (("repair", repairs), ("planned", planned)):
        durations = events.filter(_CAUSES[cause])["duration_h"]
        if durations.has_nulls():
            counts = {"unknown": durations.null_count(), "count": len(durations)}
            notes.append(
                Note(
                    f"unknown_{cause}_durations", "warning" if cause == "repair" else "info", template, counts
                )
            )
    return notes
