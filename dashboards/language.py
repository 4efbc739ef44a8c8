"""Words, numbers and dates as a reader of one language expects them."""

import json
import math
import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from datetime import date, datetime
from string import Formatter
from typing import Any
from zoneinfo import ZoneInfo

from babel import Locale
from babel.dates import format_date
from babel.numbers import get_decimal_symbol, get_group_symbol

from dashboards.catalogue import translations

LANGUAGES = {"en": "English", "uk": "Українська"}

_LOCALES = {"en": "en_GB", "uk": "uk_UA"}
_DATE_PATTERNS = {"en": "d MMM y", "uk": "dd.MM.y"}
_PLURAL_FORMS = ("one", "few", "many")
# Told by name, since a user's cell or id that looks like a date must stay as it was written.
_DATE_NAMES = re.compile(r"(.+_)?(day|date|on|lo|hi|first|last|since|until)")
_ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d")
_LISTED_DATE = re.compile(rf"(?<= \(){_ISO_DATE.pattern}(?=\))")


def N_(template: str) -> str:
    """Mark a template for the catalogues where it is translated later."""
    return template


# The units that are translated, here and in the browser; any other is the user's own word.
UNITS = (
    *(N_("s"), N_("min"), N_("h"), N_("d"), N_("days"), N_("weeks"), N_("months"), N_("year"), N_("years")),
    *(N_("km"), N_("cycles"), N_("units")),
)


class Language(Formatter):
    """Everything that it returns is plain text, to be escaped by whatever shows it."""

    def __init__(self, code: str, timezone: str = "UTC") -> None:
        self.code = code
        self.locale = Locale.parse(_LOCALES[code])
        self.decimal_mark = get_decimal_symbol(self.locale)
        self.group_mark = get_group_symbol(self.locale)
        self._marks = str.maketrans({".": self.decimal_mark, ",": self.group_mark})
        self._days: dict[date, str] = {}
        self._zone = ZoneInfo(timezone)
        self._translations = translations(code)

    def text(self, template: str, /, **values: object) -> str:
        return self.format(self._translations.get(template, (template,))[0], **values)

    def plural(self, one: str, many: str, count: int, /, **values: object) -> str:
        """The form that suits `count`, which fills {count}."""
        forms = self._translations.get(one)
        if forms:
            template = forms[_PLURAL_FORMS.index(self.locale.plural_form(count))]
        else:
            template = one if count == 1 else many
        return self.format(template, count=self.whole(count), **values)

    def stored(self, template: str, parameters: str, english: str) -> str:
        """A note or reason from the warehouse; as stored where no translation fits its values."""
        if template in self._translations or self.code == "en":
            with suppress(LookupError, ValueError, TypeError):
                values = {name: self._local(name, value) for name, value in json.loads(parameters).items()}
                return self.text(template, **values)
        return english

    def _local(self, name: str, value: object) -> object:
        if not isinstance(value, str):
            return value
        if name == "unit" or name.endswith("_unit"):
            return self.unit(value)
        if name == "assets":
            return _LISTED_DATE.sub(lambda found: self._iso_day(found[0]), value)
        return self._iso_day(value) if _DATE_NAMES.fullmatch(name) and _ISO_DATE.fullmatch(value) else value

    def _iso_day(self, text: str) -> str:
        try:
            return self.day(date.fromisoformat(text))
        except ValueError:
            return text

    def format_field(self, value: Any, format_spec: str) -> str:
        if not isinstance(value, int | float):
            return format(value, format_spec)
        # Four digits may be a year, which takes no separator.
        return format(value, format_spec or ("," if abs(value) >= 10_000 else "")).translate(self._marks)

    def unit(self, unit: str) -> str:
        return self.text(unit) if unit in UNITS else unit

    def whole(self, value: float) -> str:
        return self._fixed(value, 0)

    def number(self, value: float) -> str:
        """Three significant digits, but every digit before the decimal mark."""
        if value == 0 or not math.isfinite(value):
            return self._fixed(value, 0)
        return self._fixed(value, max(0, 2 - math.floor(math.log10(abs(value)))))

    def rounded(self, value: float, digits: int = 2) -> str:
        return self.number(float(f"{value:.{digits}g}"))

    def column(self, values: Iterable[float]) -> Callable[[float], str]:
        """`number` with the same decimals for all these values, but for any that they would round away."""
        sizes = [abs(value) for value in values if value and math.isfinite(value)]
        decimals = 0
        if any(size % 1 for size in sizes):
            least, most = (math.floor(math.log10(size)) for size in (min(sizes), max(sizes)))
            decimals = max(0, 2 - most, min(1 - least, 4 - most))
        return lambda value: (
            self.number(value)
            if 0 < abs(value) < 10**-decimals
            else self._fixed(value, decimals, padded=True)
        )

    def source(self, name: str) -> str:
        """An export's name, in which only the word before a sheet's name is ours."""
        return name.replace(', sheet "', f', {self.text("sheet")} "', 1)

    def percent(self, share: float, decimals: int = 2) -> str:
        """With more decimals where fewer would round a real loss, or a real share, away."""
        while 0 < share < 1 and round(100 * share, decimals) in (0, 100) and decimals < 8:
            decimals += 1
        return self._fixed(100 * share, decimals, padded=True) + "%"

    def day(self, moment: date) -> str:
        day = moment.astimezone(self._zone).date() if isinstance(moment, datetime) else moment
        if day not in self._days:
            self._days[day] = format_date(day, _DATE_PATTERNS[self.code], self.locale)
        return self._days[day]

    def moment(self, moment: datetime) -> str:
        return f"{self.day(moment)}, {moment.astimezone(self._zone):%H:%M}"

    def month(self, first_day: date) -> str:
        return format_date(first_day, "LLLL y", self.locale)

    def _fixed(self, value: float, decimals: int, padded: bool = False) -> str:
        text = f"{value:z,.{decimals}f}".replace("inf", "∞")
        return (text.rstrip("0").rstrip(".") if decimals and not padded else text).translate(self._marks)
