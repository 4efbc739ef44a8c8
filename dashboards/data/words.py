"""What static/app/lang.js needs to speak as `Language` does."""

from pathlib import Path

from dashboards.catalogue import translations
from dashboards.data.files import write_value
from dashboards.language import UNITS, Language


def write_words(folder: Path, lang: Language, timezone: str) -> None:
    months = lang.locale.months
    names = {
        "months": months["stand-alone"]["wide"],
        "shortMonths": months["stand-alone"]["abbreviated"],
        "monthsInDates": months["format"]["abbreviated"],
    }
    words = {
        "timezone": timezone,
        "decimalMark": lang.decimal_mark,
        "groupMark": lang.group_mark,
        "units": UNITS,
        "translations": list(translations(lang.code).items()),
    } | {key: [by_number[n] for n in range(1, 13)] for key, by_number in names.items()}
    write_value(folder, f"words-{lang.code}", words)
