"""The asset that the name of a sheet, or the title above a table, speaks of."""

import re

from connectors.recognition.specs import table_spec
from connectors.recognition.words import any_of, cut, whole, within
from connectors.tables import COLUMNS

_MONTHS = """jan january feb february mar march apr april may jun june jul july aug august sep sept
september oct october nov november dec december січ січень лют лютий бер березень кві квіт квітень тра трав
травень чер черв червень лип липень сер серп серпень вер вересень жов жовт жовтень лис листопад гру груд
грудень янв январь фев февраль мар март апр апрель май июн июнь июл июль авг август сен сент сентябрь окт
октябрь ноя нояб ноябрь дек декабрь"""
_NO_ASSET = f"""{_MONTHS} sheet аркуш лист table таблиц* tabelle feuil hoja page сторінк* страниц* data дані
данные export* експорт* экспорт* report* звіт* отчет* query result* log journal журнал* all total* summary
зведен* свод* разом усі всі все итог* copy копія копия old new archive архів архив year рік год fy quarter
кв квартал* півріч* полугод* week тиждень неделя month місяць месяц shift зміна смена site shop plant area
цех* дільниц* участ* завод* філі* филиал* planned unplanned open closed"""
_YEAR = r"(?:19|20)\d\d"
_PERIOD = re.compile(
    rf"(?i)(?:(?:\d\d?|[qh]\d)[-./_ ]){{0,2}}{_YEAR}(?:[-./_ ]*[qh]?\d+){{0,2}}\s*(?:[рг]\.?)?|q[1-4]|h[12]"
)
_LAST_YEAR = re.compile(rf"(?<=\d)[\s_,(]+{_YEAR}\s*(?:[рг]\.?)?\)?$")
_CODE = r"(?:№\s*|#\s*|No\.?\s*)?([^\W\d]{0,6}[-‑]?\d[\w/.-]*(?<!\.))"
# A label of up to two words, and its value as far as the next label.
_LABEL = re.compile(r"(?<!\S)(?=((?:[^\s:]+ )?[^\s:]+): *([^:;,\n]+?)(?= +[^\s:]+:|[;,\n]|$))")


def asset_in_sheet_name(name: str, *, among_others: bool) -> str | None:
    """A name with no number in it counts only among sheets of the same form."""
    name = _LAST_YEAR.sub("", name.strip())
    words = cut(name)
    if not words or _PERIOD.fullmatch(name) or any_of(_NO_ASSET).among(words):
        return None
    if any(within(table_spec(table).titles, words) for table in COLUMNS) and not _code_after_machine(name):
        return None
    if re.search(rf"\s{_YEAR}$", name):
        return None
    if name.isdigit():
        # Sheets 1 to 12 are as likely months.
        return name if len(name) > 2 or int(name) > 12 else None
    return name if among_others or re.search(r"\d", name) else None


def asset_in_title(title: str) -> str | None:
    """As in "Equipment: P-101" or "Журнал відмов насоса Н-1"."""
    spec = table_spec("events").columns["asset_id"]
    # By the value's place, the longest label before it.
    labels = {found.start(2): found.groups() for found in reversed(list(_LABEL.finditer(title)))}
    for _, (label, value) in sorted(labels.items()):
        words = cut(label)
        if any(whole([*spec.names, *spec.weak], words[-count:]) for count in (1, 2)) and not any_of(
            "@type @failure @work"
        ).among(words[-2:]):
            return str(value).strip()
    return _code_after_machine(title)


def _code_after_machine(text: str) -> str | None:
    """None where there are several, as in "pump P1 and pump P2"."""
    codes = {
        code
        for word, code in re.findall(rf"([^\W\d]+)\s+(?={_CODE})", text)
        if any_of("@asset @machine").among(cut(word)) and not _PERIOD.fullmatch(code)
    }
    return str(codes.pop()) if len(codes) == 1 else None
