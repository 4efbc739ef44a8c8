"""What the report pages share: a titled table with its finding, and the columns that name equipment."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from dashboards import links
from dashboards.language import Language
from dashboards.results import Row
from dashboards.tables import Column, Table


@dataclass(frozen=True)
class Section:
    """With no table, the headline says why. `method` is shown on demand."""

    name: str
    title: str
    headline: str
    table: Table | None = None
    method: str = ""
    remarks: tuple[str, ...] = ()


def type_name(name: str, lang: Language) -> str:
    return lang.text("no type") if name == "all" else name


def type_column(lang: Language) -> Column:
    return Column("asset_type", lang.text("Type"), lambda name: type_name(name, lang), link=links.to_type)


def asset_column(lang: Language) -> Column:
    return Column("asset_id", lang.text("Asset"), link=links.to_asset)


def component_column(lang: Language) -> Column:
    def show(name: str) -> str:
        return lang.text("not named") if name == "(unassigned)" else name

    return Column("component", lang.text("Component"), show, link=links.to_component)


def number(key: str, heading: str, show: Callable[[Any], str], **options: Any) -> Column:
    return Column(key, heading, show, numeric=True, **options)


def share(lang: Language) -> Callable[[float], str]:
    return lambda value: lang.percent(value, decimals=0)


def chance(lang: Language) -> Callable[[float], str]:
    """A model's chance is never shown as a certainty, nor with digits that it cannot bear."""

    def show(value: float) -> str:
        return "> 99%" if value > 0.99 else "< 1%" if value < 0.01 else lang.percent(value, decimals=0)

    return show


def interval(lo: str, hi: str, lang: Language, whole: bool = False) -> Callable[[Row], str]:
    """Words the 95% interval that these two columns hold."""
    end = lang.whole if whole else lang.number

    def show(row: Row) -> str:
        if row[lo] is None:
            return ""
        if row[hi] is None:
            return lang.text("95%: at least {lo}", lo=end(row[lo]))
        return lang.text("95%: {lo} to {hi}", lo=end(row[lo]), hi=end(row[hi]))

    return show
