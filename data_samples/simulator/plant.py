"""The description of a plant, which is also its true laws. Ages and lives are in running hours."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from typing import Literal

from data_samples.simulator.intensities import Intensity


@dataclass(frozen=True)
class Work:
    """One job. Its hours, waiting and cost are lognormal with these means; downtime is hours + waiting."""

    hours: float = 4
    cost: float = 100
    waiting_h: float = 0
    crew: float = 1
    sigma: float = 0.4  # of the logarithm; 0 makes every job alike


@dataclass(frozen=True)
class Spare:
    unit_cost: float
    on_hand: int
    lead_time_days: float
    mandatory: bool = False


@dataclass(frozen=True)
class Component:
    """A part with a Weibull life, as good as new after a failure or a planned replacement."""

    name: str
    shape: float
    scale: float
    repair: Work = Work()
    replacement: Work = Work(hours=1, cost=20)
    replace_at: float | None = None  # the part's age at which it is replaced on schedule
    spare: Spare | None = None
    modes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Flow:
    """Failures whose repair leaves the asset as old as it was: a Poisson process on its age."""

    intensity: Intensity
    component: str | None = None
    repair: Work = Work()
    modes: tuple[str, ...] = ()
    clock: Literal["hours", "starts"] = "hours"  # what the intensity's age counts
    restarted_by: str | None = None  # a routine that sets that age back to zero
    step: tuple[date, float] | None = None  # from this day on, the intensity is multiplied by this
    season: float = 0  # the intensity swings by this share, peaking in mid-July; negative peaks in January


@dataclass(frozen=True)
class Routine:
    """Maintenance or an inspection on a calendar period. A defect that it finds is mended straight after."""

    name: str
    every_days: float
    kind: Literal["preventive", "inspection"] = "preventive"
    work: Work = Work(hours=2, cost=20)
    defect_chance: float = 0
    mending: Work = Work(hours=1, cost=20)


@dataclass(frozen=True)
class Drift:
    """A parameter that moves in a straight line to its limit, where the component fails and is renewed."""

    parameter: str
    component: str
    start: float
    limit: float
    mean_life: float
    sigma: float = 0.3  # of the logarithm of the life
    noise: float = 0  # the standard deviation of a measurement
    repair: Work = Work()
    modes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Incident:
    """One scripted failure, at a local time."""

    asset_id: str
    at: datetime
    component: str | None = None
    repair: Work = Work()
    modes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Asset:
    asset_id: str
    commissioned_on: date
    retired_on: date | None = None
    hours_per_day: float = 24
    starts_per_day: float = 1
    site: str | None = None
    maker: str | None = None
    level: float = 1  # multiplies its flows' intensities and its components' hazards


@dataclass(frozen=True)
class AssetType:
    name: str
    assets: tuple[Asset, ...]
    components: tuple[Component, ...] = ()
    flows: tuple[Flow, ...] = ()
    routines: tuple[Routine, ...] = ()
    drifts: tuple[Drift, ...] = ()
    incidents: tuple[Incident, ...] = ()
    level_spread: float = 0  # the coefficient of variation of a gamma factor on each asset's level


@dataclass(frozen=True)
class Story:
    """Something planted for the analysis to find. It records the intent, and changes nothing."""

    name: Literal[
        "run_in",
        "worn_part",
        "ageing",
        "bad_actor",
        "wasteful_maintenance",
        "drift",
        "short_spare",
        "healthy",
    ]
    asset_type: str
    component: str | None = None
    asset_id: str | None = None


@dataclass(frozen=True)
class Plant:
    """Its log runs from the start of the day `log_from` to the start of the day `log_to`."""

    types: tuple[AssetType, ...]
    log_from: date
    log_to: date
    timezone: str = "UTC"
    site_effects: Mapping[str, float] = field(default_factory=dict)  # factors on the assets' levels
    maker_effects: Mapping[str, float] = field(default_factory=dict)
    day_shift: bool = False  # planned work waits for 08:00 to 15:00
    readings_every: str = "1mo"  # of meters and measurements, as a polars interval
    stories: tuple[Story, ...] = ()


def fleet(
    prefix: str,
    count: int,
    commissioned: date | tuple[date, date],
    *,
    hours_per_day: Sequence[float] = (24,),
    starts_per_day: Sequence[float] = (1,),
    sites: Sequence[str | None] = (None,),
    makers: Sequence[str | None] = (None,),
    first_number: int = 1,
) -> tuple[Asset, ...]:
    """Numbered assets, commissioned on a day or evenly over a span, that take each list's values in turn."""
    first, last = commissioned if isinstance(commissioned, tuple) else (commissioned, commissioned)
    return tuple(
        Asset(
            asset_id=f"{prefix}{first_number + index:02d}",
            commissioned_on=first + (last - first) * index / max(count - 1, 1),
            hours_per_day=hours_per_day[index % len(hours_per_day)],
            starts_per_day=starts_per_day[index % len(starts_per_day)],
            site=sites[index % len(sites)],
            maker=makers[index % len(makers)],
        )
        for index in range(count)
    )
