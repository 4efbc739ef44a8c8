"""The Ukrainian sample: a synthetic civil radio-relay line and its power plant. Money is in hryvnias."""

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

_SITES = ("Північний вузол", "Центральний вузол", "Південний вузол")
_QUARTERLY = Routine("ТО-1", 91, work=Work(1.5, 650), defect_chance=0.06, mending=Work(1, 800))
_YEARLY = Routine("ТО-2", 365, work=Work(5, 3200, crew=2), defect_chance=0.25, mending=Work(2, 1500))

_STATIONS = AssetType(
    "Радіорелейна станція",
    (
        Asset("РРС-01", date(2014, 9, 15), date(2024, 5, 20), site=_SITES[0]),
        Asset("РРС-02", date(2018, 4, 23), site=_SITES[1]),
        Asset("РРС-03", date(2019, 7, 8), site=_SITES[2], level=5.5),
        *fleet("РРС-", 2, (date(2019, 11, 4), date(2020, 5, 18)), sites=_SITES, first_number=4),
        *fleet("РРС-", 9, (date(2021, 3, 1), date(2024, 5, 20)), sites=_SITES, first_number=6),
    ),
    flows=(
        Flow(Piecewise((800, 7000), (3000,)), "Модем", Work(2, 4200, 2), ("Втрата синхронізації", "Збій ПЗ")),
        Flow(
            Piecewise((1200, 9000), (3000,)),
            "Антенно-фідерний тракт",
            Work(4, 7500, 3, 2),
            ("Порушення юстування", "Волога у фідері"),
        ),
    ),
    drifts=(
        Drift(
            "Вихідна потужність, дБм",
            "Передавач",
            27,
            23,
            36_000,
            0.3,
            0.08,
            Work(4, 38_000, 5),
            ("Спад потужності",),
        ),
    ),
    routines=(_QUARTERLY, _YEARLY),
)

_COOLERS = AssetType(
    "Кондиціонер",
    fleet(
        "КД-",
        10,
        (date(2017, 5, 15), date(2020, 8, 3)),
        hours_per_day=(18, 20),
        starts_per_day=(12, 20, 8),
        sites=_SITES,
    ),
    components=(
        Component(
            "Вентилятор",
            shape=3,
            scale=6000,
            repair=Work(3, 21_000, waiting_h=6, crew=2),
            replacement=Work(1.5, 4200),
            spare=Spare(3100, on_hand=1, lead_time_days=90),
            modes=("Заклинювання", "Знос підшипника"),
        ),
    ),
    flows=(Flow(Constant(15_000), "Холодильний контур", Work(4, 5200, 5), ("Витік холодоагенту",)),),
    routines=(_YEARLY,),
)

_GENERATORS = AssetType(
    "Дизель-генератор",
    fleet(
        "ДГ-",
        8,
        (date(2013, 10, 7), date(2020, 7, 13)),
        hours_per_day=(6, 5),
        starts_per_day=(1, 2, 1.5),
        sites=_SITES,
    ),
    components=(
        Component(
            "Реле стартера",
            shape=0.8,
            scale=1300,
            repair=Work(1, 3300, waiting_h=1.5),
            replacement=Work(0.75, 2600),
            replace_at=500,
            spare=Spare(1900, on_hand=8, lead_time_days=14),
            modes=("Підгоряння контактів", "Обрив обмотки"),
        ),
    ),
    flows=(
        Flow(
            PowerLaw(4, 8800),
            "Паливна система",
            Work(6, 14_000, 8, 2),
            ("Підсмоктування повітря", "Теча палива"),
        ),
        Flow(PowerLaw(3.5, 9600), "Система охолодження", Work(4, 6500, 4), ("Перегрів",)),
    ),
    routines=(_QUARTERLY, _YEARLY),
    incidents=(
        Incident(
            "ДГ-02", datetime(2025, 12, 26, 19, 40), "Паливна система", Work(400, sigma=0), ("Відмова ПНВТ",)
        ),
    ),
)

_RECTIFIERS = AssetType(
    "Випрямляч",
    fleet("ВП-", 8, (date(2017, 3, 20), date(2020, 10, 12)), starts_per_day=(0.05,), sites=_SITES),
    flows=(
        Flow(Constant(17_000), "Силовий модуль", Work(2, 4800, 2), ("Спрацювання захисту",)),
        Flow(Constant(22_000), "Контролер", Work(1.5, 2400, 2), ("Збій ПЗ",)),
    ),
    routines=(_YEARLY,),
)

PLANT = Plant(
    types=(_STATIONS, _COOLERS, _GENERATORS, _RECTIFIERS),
    log_from=date(2021, 1, 1),
    log_to=date(2025, 12, 31),
    timezone="Europe/Kyiv",
    day_shift=True,
    stories=(
        Story("run_in", "Радіорелейна станція"),
        Story("worn_part", "Кондиціонер", "Вентилятор"),
        Story("ageing", "Дизель-генератор"),
        Story("bad_actor", "Радіорелейна станція", asset_id="РРС-03"),
        Story("wasteful_maintenance", "Дизель-генератор", "Реле стартера"),
        Story("drift", "Радіорелейна станція", "Передавач", "РРС-11"),
        Story("short_spare", "Кондиціонер", "Вентилятор"),
        Story("healthy", "Випрямляч"),
    ),
)
