"""Invented exports: each line gives a header, a cell, and the column that it must become."""

import pytest

from connectors.errors import InputError
from connectors.recognition.errors import UnrecognisedTable
from connectors.recognition.tables import recognise
from connectors.source import Source
from tests.connectors.tidy.tables import raw_table

DAY = "25.01.2024"
EXPORTS = {
    "events: Maximo": f"""WONUM|1001|event_id; DESCRIPTION|Seal leak|description; ASSETNUM|11430|asset_id;
        LOCATION|BR430|; WORKTYPE|CM|kind; STATUS|COMP|status; TARGSTARTDATE|{DAY}|; SCHEDSTART|{DAY}|;
        REPORTDATE|{DAY}|; STATUSDATE|{DAY}|; ACTSTART|{DAY}|started_at; ACTFINISH|{DAY}|restored_at;
        DOWNTIME|1|; ESTDUR|4|; ACTLABHRS|3|labour_h; ACTMATCOST|5|; ACTLABCOST|7|; ACTTOTALCOST|12|cost;
        FAILURECODE|PUMPS|failure_mode; SITEID|BED|""",
    "events: SAP": f"""Order|4000123|event_id; Order Type|PM01|kind; Functional Loc.|A-1-2|;
        Equipment|10004|asset_id; Description|Leak|description; Description (2)|Pump|;
        Bas. start date|{DAY}|; Malfunct. start|{DAY}|started_at; Malfunct.end|{DAY}|restored_at;
        Start Malfn (T)|08:00:00|started_at; Malfunction end|09:00:00|restored_at; Breakdown|X|is_failure;
        Breakdown dur.|1,5|downtime_h; Unit|H|duration_unit; Total act.costs|10|cost; TotalPlnndCosts|9|;
        System status|TECO|status""",
    "events: downtime sheet": f"""#|1|; Date|{DAY}|started_at; Line|2|; Machine|Filler|asset_id;
        From|22:00|started_at; To|01:00|restored_at; Down Time (mins)|180|downtime_h; Downtime Cost|900|;
        Root Cause|Jam|failure_mode; Comments|cleared|description; Technician|AB|""",
    "events: fleet": f"""Unit #|T-12|asset_id; Date Reported|{DAY}|; Failed On|{DAY}|started_at;
        Back in service|{DAY}|restored_at; Odometer (km)|120400|meter; Parts Cost|5|cost;
        Labor Cost|7|cost; Due Date|{DAY}|; Category|Breakdown|kind""",
    "events: snake case": f"""id|1|; equipment_tag|P-1|asset_id; equipment_type|Pump|asset_type;
        failure_date|{DAY}|started_at; repair_date|{DAY}|restored_at; repair_time_hours|4|downtime_h;
        failure_type|Leak|failure_mode; install_date|{DAY}|""",
    "events: planned dates": f"""Asset No.|P-1|asset_id; Planned Start|{DAY}|; Est. Completion|{DAY}|;
        Date Completed|{DAY}|restored_at; Maintenance Type|PM|kind; Hours Worked|2|labour_h""",
    "events: журнал відмов": f"""№ з/п|1|; Найменування обладнання|Насос|; Інв. №|0042|asset_id;
        Дата|{DAY}|started_at; Час зупинки|08:00|started_at; Час пуску|09:00|restored_at;
        Простій, хв|60|downtime_h; Вузол|Вал|component; Причина відмови|Пошкодження|failure_mode;
        Підпис|АБ|; Примітка|ні чого|description""",
    "events: журнал ремонтів": f"""Заводський номер|77|asset_id; Вид ремонту|Поточний|kind;
        Планова дата|{DAY}|; Дата початку ремонту|{DAY}|started_at;
        Дата закінчення ремонту|{DAY}|restored_at; Тривалість ремонту, год|4|downtime_h;
        Витрати, тис. грн|1,2|cost; Напрацювання з початку експлуатації, год|9000|meter;
        Виконані роботи|Заміна|description""",
    "events: журнал отказов": f"""№ п/п|1|; Инв. номер|42|asset_id; Тип оборудования|Насос|asset_type;
        Дата и время отказа|{DAY} 08:00|started_at; Дата и время устранения|{DAY} 09:00|restored_at;
        Время простоя, ч|1:00|downtime_h; Отказавший элемент|Вал|component;
        Описание неисправности|Течь|description; Трудозатраты, чел.-ч|2|labour_h""",
    "events: журнал дефектів": f"""Дата виявлення|{DAY}|started_at; Час|08:00|started_at;
        Назва обладнання|Т-1|asset_id; Дата усунення|{DAY}|restored_at; Час (2)|09:00|restored_at;
        Вид ТО|ТО-1|kind""",
    "events: апаратний журнал": f"""Дата|{DAY}|started_at; Виріб|Р-1|asset_id; Час увімкнення|08:00|on_at;
        Час вимкнення|20:00|off_at; Час відмови|10:00|started_at; Час відновлення, хв|30|downtime_h;
        Наробіток за добу, год|12|worked""",
    "assets: register": f"""Tag|P-1|asset_id; Description|Feed pump|; Model|X2|asset_type;
        Plant|North|site; Manufacturer|Acme|; In-Service Date|{DAY}|commissioned_on;
        Decommissioned|{DAY}|retired_on; Last Service Date|{DAY}|; Operating hrs/day|16|hours_per_day;
        Downtime cost per hour|90|downtime_cost_per_h; Design life (h)|9000|assigned_life""",
    "assets: реестр": """Инвентарный №|7|asset_id; Марка|К-80|asset_type; Цех|1|site; Год выпуска|2001|;
        Год ввода в эксплуатацию|2003|commissioned_on; Назначенный ресурс, ч|40000|assigned_life""",
    "meters: readings": f"Vehicle|T-1|asset_id; Date|{DAY}|read_at; Reading|1200|meter; UOM|km|unit",
    "meters: shifts": f"Machine ID|M1|asset_id; Shift Date|{DAY}|read_at; Shift|A|; Hours Worked|7.5|worked",
    "meters: run hours": f"""Unit|G1|asset_id; Date|{DAY}|read_at; Run Hours|7.5|worked;
        No. of starts|2|starts""",
    "meters: вмикання": f"""Дата|{DAY}|read_at; Апаратура|Р-1|asset_id; Увімкнено|08:00|on_at;
        Вимкнено|20:00|off_at""",
    "meters: моточасы": f"Дата|{DAY}|read_at; Гос. номер|АА1|asset_id; Отработано, м/ч|8|worked",
    "parts: stores": """Part No|A-1|; Part Name|Seal|component; Unit Price|4|unit_cost;
        In Stock|2|on_hand; Lead time, weeks|2|lead_time_days; Statutory|no|mandatory""",
    "parts: склад": """Наименование|Вал|component; Цена, руб.|4|unit_cost; Остаток|2|on_hand;
        Срок поставки, дн.|9|lead_time_days""",
}


@pytest.mark.parametrize("export", EXPORTS)
@pytest.mark.parametrize("spelling", [str, str.upper])
def test_headers_become_the_right_columns(export, spelling):
    headers, cells, wanted = zip(
        *(entry.strip().split("|") for entry in EXPORTS[export].split(";")), strict=True
    )
    headers = [spelling(header) for header in headers]
    layout = recognise(raw_table("|".join(headers), "|".join(cells)), Source())
    taken = {header: name for name, choice in layout.choices.items() for header in choice.headers}
    assert layout.spec.name == export.split(":")[0]
    assert taken == {header: name for header, name in zip(headers, wanted, strict=True) if name}


def test_our_own_names_win():
    raw = raw_table("Equipment|asset_id|Failure date|started_at", f"A|B|{DAY}|{DAY}")
    assert recognise(raw, Source()).unused == ["Equipment", "Failure date"]


@pytest.mark.parametrize(
    "lines",
    [
        ("Asset|Due date|Cost", f"A|{DAY}|1", f"B|{DAY}|1"),
        ("Asset|When|Cost", "A|soon|1", "B|late|1"),
        ("Asset|Problem|Cost", "A|leak|10", "B|noise|20"),
        ("Asset|Week|Type", "A|W3|CM", "B|W4|PM"),
        ("Equipment|Model|Component|Downtime", "A|m|seal|3", "B|m|shaft|4"),
        ("Prepared by|Approved by", "one|other"),
    ],
)
def test_other_tables_pass_neither_for_a_log_nor_for_a_register(lines):
    with pytest.raises(UnrecognisedTable, match=lines[0].split("|")[1]):
        recognise(raw_table(*lines), Source())


def test_the_error_shows_the_lines_to_write():
    with pytest.raises(UnrecognisedTable, match=r'\[source.columns\]\nasset_id = "its header"'):
        recognise(raw_table("Thing|Date", f"A|{DAY}"), Source())


@pytest.mark.parametrize(
    ("settings", "hint"),
    [
        ({"columns": {"asset": "Asset"}}, 'Did you mean "asset_id"'),
        ({"columns": {"asset_id": "Aset"}}, 'Did you mean "Asset"'),
        ({"constants": {"kind": "preventiv"}}, 'Did you mean "preventive"'),
    ],
)
def test_a_misspelt_setting_names_the_nearest(settings, hint):
    with pytest.raises(InputError, match=hint) as caught:
        recognise(raw_table("Asset|Date", f"A|{DAY}"), Source(**settings))
    assert not isinstance(caught.value, UnrecognisedTable)
