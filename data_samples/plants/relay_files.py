"""The radio-relay line's journals as its staff keep them: workbooks, and CSV saved by a Ukrainian Excel."""

import polars as pl

from data_samples.plants.relay import PLANT, SEED
from data_samples.plants.sample import Flaw, Sample, describe, headed, local, spoil_meters, spoil_orders
from data_samples.plants.workbook import titled_workbook
from data_samples.simulator import simulate

_SYNTHETIC = "Синтетичні дані: підприємство та всі записи вигадані"
_PHRASES = {
    "Втрата синхронізації": (
        "Зрив синхронізації, модем переналаштовано",
        "Пропав потік, відновлено контакт у роз'ємі",
    ),
    "Збій ПЗ": ("Не відповідає на команди, перезавантажено", "Зависання, відновлено конфігурацію"),
    "Порушення юстування": (
        "Низький рівень прийому, антену від'юстовано",
        "Після вітру підтягнуто кріплення антени",
    ),
    "Волога у фідері": ("Зріс КСХ, фідер просушено", "Вода в роз'ємі, відновлено герметизацію"),
    "Спад потужності": ("Потужність нижча за допуск, передавач замінено",),
    "Заклинювання": (
        "Вентилятор не обертається, замінено",
        "Перегрів апаратної, встановлено вентилятор із ЗІП",
    ),
    "Знос підшипника": (
        "Сильний шум і зупинка, вентилятор замінено",
        "Люфт вала, встановлено новий вентилятор",
    ),
    "Витік холодоагенту": ("Не охолоджує, трубку запаяно, дозаправлено", "Низький тиск, усунуто витік"),
    "Підгоряння контактів": (
        "Не запускається, реле замінено",
        "Стартер не вмикається, встановлено реле із ЗІП",
    ),
    "Обрив обмотки": ("Реле не спрацьовує, замінено",),
    "Підсмоктування повітря": (
        "Глухне під навантаженням, систему прокачано",
        "Плавають оберти, підтягнуто штуцери",
    ),
    "Теча палива": ("Теча паливопроводу, усунуто", "Підтікання біля форсунки, ущільнено"),
    "Перегрів": ("Зупинка за температурою, промито радіатор", "Витік антифризу, підтягнуто патрубок"),
    "Відмова ПНВТ": ("Немає подачі палива, насос відправлено в ремонт",),
    "Спрацювання захисту": ("Вимкнувся після стрибка напруги, відновлено", "Немає 48 В, відновлено контакт"),
    "ТО-1": ("Огляд, чищення, перевірка кріплень", "Виконано за технологічною картою", "Зауважень немає"),
    "ТО-2": ("Річне ТО з вимірюванням параметрів", "Повний обсяг робіт, регулювання"),
    "replacement": ("Реле стартера замінено за графіком", "Заміна реле після 500 год"),
    "defect": (
        "Ослаблене заземлення, підтягнуто",
        "Окиснені клеми, зачищено",
        "Потерта ізоляція, відновлено",
    ),
}
_JOURNAL = {
    "start_day": "Дата відмови",
    "start_time": "Час відмови",
    "asset_id": "Обладнання",
    "component": "Складова частина",
    "failure_mode": "Характер відмови",
    "description": "Опис несправності та вжиті заходи",
    "end_day": "Дата відновлення",
    "end_time": "Час відновлення",
    "waiting_h": "Очікування, год",
    "labour_h": "Трудовитрати, люд.-год",
    "cost": "Вартість, грн",
}
_MAINTENANCE = {
    "event_id": "№ наряду",
    "asset_id": "Обладнання",
    "kind": "Вид робіт",
    "component": "Складова частина",
    "started_at": "Початок",
    "restored_at": "Закінчення",
    "labour_h": "Трудовитрати, люд.-год",
    "cost": "Вартість, грн",
    "description": "Зміст робіт",
}
_REGISTER = {
    "asset_id": "Обладнання",
    "asset_type": "Тип обладнання",
    "site": "Місце встановлення",
    "commissioned_on": "Дата введення в експлуатацію",
    "retired_on": "Дата списання",
    "hours_per_day": "Годин роботи на добу",
}
_METERS = {
    "read_at": "Дата",
    "asset_id": "Обладнання",
    "meter": "Показання лічильника, год",
    "starts": "Кількість пусків",
}
_PARTS = {
    "asset_type": "Тип обладнання",
    "component": "Складова частина",
    "unit_cost": "Ціна, грн",
    "on_hand": "Залишок, шт.",
    "lead_time_days": "Термін постачання, днів",
    "planned_cost": "Вартість планової заміни, грн",
    "failure_cost": "Вартість аварійної заміни, грн",
}
_MEASUREMENTS = {
    "measured_at": "Дата",
    "asset_id": "Обладнання",
    "parameter": "Параметр",
    "value": "Значення",
    "lower_limit": "Нижня межа",
}
_METER_FLAWS = (Flaw("meter_reset", "ДГ-05", "2023-09-01"), Flaw("meter_typo", "КД-03", "2022-11-01"))


def make_sample() -> Sample:
    simulation = simulate(PLANT, SEED)
    events = local(simulation.events, PLANT.timezone).with_columns(
        pl.col("waiting_h", "labour_h").round(1), description=describe(simulation.events, _PHRASES)
    )
    failed = pl.col("kind") == "failure"
    orders, flaws = spoil_orders(_maintenance(events.filter(~failed)), "30.02.2024 08:00", "уточнити")
    meters = spoil_meters(local(simulation.meters, PLANT.timezone), *_METER_FLAWS)
    measurements = local(simulation.measurements, PLANT.timezone).with_columns(pl.col("value").round(2))
    files = {
        "апаратний_журнал.xlsx": _workbook(_journal(events.filter(failed)), "Апаратний журнал"),
        "журнал_ТО.csv": _csv(headed(orders, _MAINTENANCE)),
        "формуляр.xlsx": _workbook(headed(simulation.assets, _REGISTER), "Формуляр"),
        "журнал_обліку_роботи.csv": _csv(headed(meters.sort("read_at", "asset_id"), _METERS)),
        "ЗІП.xlsx": _workbook(headed(simulation.parts, _PARTS), "Відомість ЗІП"),
        "вимірювання.csv": _csv(headed(measurements, _MEASUREMENTS)),
    }
    return Sample(simulation, files, (*flaws, *_METER_FLAWS))


def _journal(failures: pl.DataFrame) -> pl.DataFrame:
    start, end = pl.col("started_at").dt, pl.col("restored_at").dt
    split = failures.with_columns(
        start_day=start.date(), start_time=start.time(), end_day=end.date(), end_time=end.time()
    )
    return headed(split, _JOURNAL)


def _maintenance(events: pl.DataFrame) -> pl.DataFrame:
    kinds = {"defect": "Усунення пошкодження", "replacement": "Планова заміна"}
    return events.with_columns(
        pl.col("started_at", "restored_at").dt.strftime("%d.%m.%Y %H:%M"),
        event_id=pl.format("Н-{}", pl.int_range(pl.len()) + 2001),
        kind=pl.col("kind").replace_strict(kinds, default=pl.col("routine")),
        cost=pl.col("cost").cast(pl.Decimal(12, 2)).cast(pl.String).str.replace(".", ",", literal=True),
    )


def _workbook(frame: pl.DataFrame, name: str) -> bytes:
    return titled_workbook(frame, name, f"{name} радіорелейної лінії", _SYNTHETIC)


def _csv(frame: pl.DataFrame) -> bytes:
    text = frame.write_csv(
        separator=";", decimal_comma=True, line_terminator="\r\n", datetime_format="%d.%m.%Y"
    )
    return text.encode("cp1251")
