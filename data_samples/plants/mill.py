"""The English sample: the utilities and conveyors of a synthetic paper mill. Money is in pounds."""

from datetime import date, datetime

from data_samples.simulator import (
    Asset,
    AssetType,
    Component,
    Constant,
    Drift,
    Flow,
    Incident,
    Piecewise,
    Plant,
    PowerLaw,
    Routine,
    Spare,
    Story,
    Work,
    fleet,
)

# Chosen so that every story shows clearly; tests/data_samples/test_stories.py checks that.
SEED = 3

_SITES = ("North mill", "South mill")
_SERVICE = Routine("Service", 182, work=Work(3, 180, crew=2), defect_chance=0.15, mending=Work(1.5, 120))
_INSPECTION = Routine("Inspection", 91, "inspection", Work(0.75, 35), 0.06, Work(1, 90))

_PUMPS = AssetType(
    "Feed pump",
    fleet("P-1", 12, (date(2016, 3, 14), date(2020, 9, 7)), hours_per_day=(20, 22, 18), sites=_SITES),
    components=(
        Component(
            "Mechanical seal",
            shape=3.2,
            scale=6500,
            repair=Work(6, 3600, waiting_h=4, crew=2),
            replacement=Work(3, 600, crew=2),
            spare=Spare(380, on_hand=1, lead_time_days=75),
            modes=("Seal leak", "Seal face damage"),
        ),
    ),
    flows=(Flow(Constant(14_000), "Motor", Work(4, 700, waiting_h=2), ("Overload trip", "Earth fault")),),
    drifts=(
        Drift("Vibration, mm/s", "Bearing", 1.8, 7.1, 26_000, 0.3, 0.12, Work(9, 2400, 5, 2), ("Vibration",)),
    ),
    routines=(_SERVICE,),
)

_COMPRESSORS = AssetType(
    "Air compressor",
    fleet(
        "AC-2",
        8,
        (date(2013, 5, 20), date(2020, 6, 1)),
        hours_per_day=(20, 18),
        starts_per_day=(6, 3, 10),
        sites=_SITES,
    ),
    components=(
        Component(
            "Solenoid valve",
            shape=0.8,
            scale=4800,
            repair=Work(2, 620, waiting_h=1),
            replacement=Work(1.5, 480),
            replace_at=2000,
            spare=Spare(340, on_hand=8, lead_time_days=14),
            modes=("Valve stuck", "Coil burnt out"),
        ),
    ),
    flows=(
        Flow(PowerLaw(4, 30_000), "Air end", Work(8, 1900, 6, 2), ("Overheating", "Low pressure")),
        Flow(PowerLaw(3.5, 33_000), "Oil circuit", Work(4, 650, 2), ("Oil leak", "Oil carry-over")),
    ),
    routines=(_SERVICE, _INSPECTION),
    incidents=(
        Incident("AC-202", datetime(2025, 12, 27, 14, 20), "Air end", Work(400, sigma=0), ("Seized",)),
    ),
)

_CONVEYORS = AssetType(
    "Belt conveyor",
    (
        Asset("CV-301", date(2015, 4, 13), date(2023, 8, 31), hours_per_day=16, site="North mill"),
        Asset("CV-302", date(2018, 10, 1), hours_per_day=16, site="South mill", level=6),
        *fleet(
            "CV-3", 3, (date(2019, 2, 4), date(2020, 3, 2)), hours_per_day=(16,), sites=_SITES, first_number=3
        ),
        *fleet(
            "CV-3",
            9,
            (date(2021, 2, 15), date(2024, 4, 8)),
            hours_per_day=(16,),
            sites=_SITES,
            first_number=6,
        ),
    ),
    flows=(
        Flow(Piecewise((550, 4500), (2000,)), "Belt", Work(2.5, 420, 1, 2), ("Mistracking", "Belt slip")),
        Flow(Piecewise((800, 6000), (2000,)), "Drive", Work(3.5, 680, 2), ("Drive trip", "Misalignment")),
    ),
    routines=(_INSPECTION,),
)

_FANS = AssetType(
    "Extract fan",
    fleet("EF-4", 8, (date(2017, 6, 5), date(2020, 11, 16)), sites=_SITES),
    flows=(
        Flow(Constant(16_000), "Motor", Work(3, 450, 1.5), ("Overload trip", "Earth fault")),
        Flow(Constant(20_000), "Damper", Work(2, 260, 1), ("Damper stuck",)),
    ),
    routines=(_SERVICE,),
)

PLANT = Plant(
    types=(_PUMPS, _COMPRESSORS, _CONVEYORS, _FANS),
    log_from=date(2021, 1, 1),
    log_to=date(2025, 12, 31),
    timezone="Europe/London",
    day_shift=True,
    stories=(
        Story("run_in", "Belt conveyor"),
        Story("worn_part", "Feed pump", "Mechanical seal"),
        Story("ageing", "Air compressor"),
        Story("bad_actor", "Belt conveyor", asset_id="CV-302"),
        Story("wasteful_maintenance", "Air compressor", "Solenoid valve"),
        Story("drift", "Feed pump", "Bearing", "P-109"),
        Story("short_spare", "Feed pump", "Mechanical seal"),
        Story("healthy", "Extract fan"),
    ),
)
