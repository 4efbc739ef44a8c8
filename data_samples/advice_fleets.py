"""Synthetic fleets with one story each, or none, on which the advice from failure flows is measured."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date

import numpy as np
import polars as pl

from data_samples.simulator import AssetType, Constant, Flow, Piecewise, PowerLaw, Routine, Work, fleet

LOG_FROM, LOG_TO = date(2021, 1, 1), date(2026, 1, 1)
Alter = Callable[[pl.DataFrame, np.random.Generator], pl.DataFrame]


@dataclass(frozen=True)
class Design:
    """`action` is the advice that the fleet calls for, and `alter` edits its simulated log."""

    fleet: AssetType
    action: str | None = None
    alter: Alter = lambda events, rng: events

    def is_true(self, action: str, asset_id: str | None) -> bool:
        return action == self.action and (asset_id is None or asset_id.endswith("A03"))


_REPAIR = Work(4, 1000)
_FLAT = Flow(Constant(3000), "motor", _REPAIR)
_SERVICE = Routine("ТО-1", 90, work=Work(2, 100))
_CHECK = Routine("Inspection", 90, "inspection", Work(1, 30), defect_chance=0.06)


def _type(
    *flows: Flow, count: int = 12, level: float = 1, new: bool = False, work: tuple[Routine, ...] = ()
) -> AssetType:
    span = (date(2019, 1, 1), date(2025, 1, 1)) if new else (date(2014, 1, 1), date(2020, 6, 1))
    assets = [replace(a, level=level) if a.asset_id == "A03" else a for a in fleet("A", count, span)]
    return AssetType("unit", tuple(assets), flows=flows or (_FLAT,), routines=work)


def _echoes(kind: str, chance: float, copies: int, days: float) -> Alter:
    """Follow some records of a kind by more failures, within so many days."""

    def alter(events: pl.DataFrame, rng: np.random.Generator) -> pl.DataFrame:
        causes = events.filter(kind=kind)
        more = pl.concat([causes.filter(rng.random(len(causes)) < chance)] * copies)
        delay = pl.duration(minutes=pl.lit(pl.Series(rng.integers(0, int(days * 1440), len(more)))))
        more = more.with_columns(
            pl.col("started_at", "restored_at") + delay, kind=pl.lit("failure"), cost=1000.0
        )
        return pl.concat([events, more], how="vertical_relaxed")

    return alter


def _work_after_failures(events: pl.DataFrame, rng: np.random.Generator) -> pl.DataFrame:
    work = events.filter(kind="failure").with_columns(
        pl.col("started_at", "restored_at") + pl.duration(hours=12), kind=pl.lit("preventive")
    )
    return pl.concat([_echoes("failure", 0.3, 2, 10)(events, rng), work], how="vertical_relaxed")


def _cured(events: pl.DataFrame, rng: np.random.Generator) -> pl.DataFrame:
    late = pl.col("asset_id").str.ends_with("A03") & (pl.col("started_at").dt.year() >= 2024)
    return events.filter(~late | pl.Series(rng.random(len(events)) < 1 / 5))


def _gone_bad(events: pl.DataFrame, rng: np.random.Generator) -> pl.DataFrame:
    early = pl.col("asset_id").str.ends_with("A03") & (pl.col("started_at").dt.year() < 2025)
    return events.filter(~early | pl.Series(rng.random(len(events)) < 1 / 6))


_AGEING = Flow(PowerLaw(3, 22_000), "motor", _REPAIR)
_BUILDING = Flow(PowerLaw(3, 2500), "filter", _REPAIR, restarted_by="ТО-1")
_BAD, _EARLY = "investigate_bad_actor", "review_early_failures"
DESIGNS = {
    "healthy": Design(_type()),
    "healthy, with ТО and checks": Design(_type(work=(_SERVICE, _CHECK))),
    "healthy, 40 units, many new, with ТО": Design(_type(count=40, new=True, work=(_SERVICE,))),
    "healthy, bursts and repeats, with ТО": Design(
        _type(work=(_SERVICE,)), alter=_echoes("failure", 0.25, 4, 10)
    ),
    "healthy, bursts, work after each failure": Design(_type(), alter=_work_after_failures),
    "one unit ×5 until two years ago": Design(_type(level=5), alter=_cured),
    "one unit ×2": Design(_type(level=2), _BAD),
    "one unit ×3": Design(_type(level=3), _BAD),
    "one unit ×3 of five": Design(_type(level=3, count=5), _BAD),
    "one unit ×6 in the last year": Design(_type(level=6), _BAD, _gone_bad),
    "run-in ×5 for 2,000 h": Design(
        _type(Flow(Piecewise((600, 3000), (2000,)), "motor", _REPAIR), count=20, new=True), _EARLY
    ),
    "a failure in the week after 20% of ТО": Design(
        _type(work=(_SERVICE,)), _EARLY, _echoes("preventive", 0.2, 1, 7)
    ),
    "ageing, shape 3": Design(_type(_AGEING), "overhaul_or_retire"),
    "ТО too rare": Design(_type(_FLAT, _BUILDING, work=(_SERVICE,)), "change_interval"),
    "ТО costs 5 times the failures": Design(
        _type(work=(Routine("ТО-1", 30, work=Work(2, 1200)),)), "change_interval"
    ),
    "40% of checks find a fault": Design(
        _type(work=(replace(_CHECK, defect_chance=0.4),)), "change_interval"
    ),
}
LARGE = Design(
    _type(_FLAT, replace(_AGEING, intensity=PowerLaw(3, 24_000)), count=100, level=4, work=(_SERVICE, _CHECK))
)
