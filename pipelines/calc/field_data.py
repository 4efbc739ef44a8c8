"""The warehouse's figures for a type ("Feed pump"), a component ("Feed pump/Seal") or an asset."""

import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from connectors.errors import InputError
from connectors.warehouse.reader import Reader
from connectors.warehouse.sandbox import open_sandbox
from connectors.warehouse.sql_files import sql_beside
from estimators.life.laws import Law, law_from_json
from pipelines.output.folder import ResultsFolder
from pipelines.settings.values import suggest

_MOST_LISTED = 40
_OWN_NUMBER = "Give the figure yourself, or name a wider series."


@dataclass(frozen=True)
class FieldSeries:
    """A row of `indicators` with its selected laws. The methods refuse what the data do not give."""

    name: str
    level: str
    asset_type: str | None
    component: str | None
    asset_id: str | None
    unit: str
    assets: int | None
    failures: int
    exposure: float
    mtbf_lo: float | None
    mtbf_hi: float | None
    mttr_h: float | None
    availability: float | None
    uptime_h: float | None
    renewed: bool
    life_distribution: str | None
    life_parameters: str | None
    repair_distribution: str | None
    repair_parameters: str | None

    def rate(self) -> float:
        """Failures of one item for each `unit` of its use."""
        if not (self.failures and self.exposure > 0):
            raise self._lacks("no failures" if self.exposure > 0 else "no exposure", "failure rate")
        return self.failures / self.exposure

    def rate_interval(self) -> tuple[float, float]:
        """At 95%. It exists with no failures too."""
        if not self.mtbf_lo:
            raise self._lacks("no exposure", "failure rate")
        return 1 / self.mtbf_hi if self.mtbf_hi else 0.0, 1 / self.mtbf_lo

    def mttr(self) -> float:
        """In hours, whatever `unit` is."""
        if not self.mttr_h:
            raise self._lacks("no repairs of known duration", "repair time")
        return self.mttr_h

    def life_law(self) -> Law:
        if self.life_distribution is None or self.life_parameters is None:
            why = "no fitted lives" if self.renewed else "repairs that do not renew it"
            raise self._lacks(why, "life law")
        return law_from_json(self.life_distribution, self.life_parameters)

    def repair_law(self) -> Law:
        """In hours, whatever `unit` is."""
        if self.repair_distribution is None or self.repair_parameters is None:
            raise self._lacks("no fitted repair times", "repair law")
        return law_from_json(self.repair_distribution, self.repair_parameters)

    def _lacks(self, why: str, what: str) -> InputError:
        return InputError(f'"{self.name}"', f"it has {why} in the warehouse, and so no {what}.", _OWN_NUMBER)


@dataclass(frozen=True)
class ComponentAge:
    """`series` is the type's component, which holds the life law."""

    series: FieldSeries
    age: float
    unit: str
    is_lower_bound: bool


class FieldData:
    """Over any connection to a warehouse, the nightly run's draft included."""

    def __init__(self, reader: Reader) -> None:
        self.reader = reader

    def rows(self, query: str, *parameters: object) -> list[dict[str, Any]]:
        """The rows of a query in pipelines/calc/sql."""
        cursor = self.reader.connection.execute(sql_beside(__file__, query), parameters)
        names = [column[0] for column in cursor.description]
        return [dict(zip(names, row, strict=True)) for row in cursor.fetchall()]

    @cached_property
    def all(self) -> list[FieldSeries]:
        return [FieldSeries(**row) for row in self.rows("field_series")]

    @cached_property
    def _by_name(self) -> dict[str, list[FieldSeries]]:
        index: dict[str, list[FieldSeries]] = {}
        for series in self.all:
            for name in {series.name, f"{series.level}:{series.name}", series.component or series.name}:
                index.setdefault(_folded(name), []).append(series)
        return index

    def series(self, name: str) -> FieldSeries:
        """A component's bare name will do where only one type has it; "asset:" or "type:" settles a tie."""
        found = self._by_name.get(_folded(name), [])
        found = [each for each in found if each.name == name] or found
        if len(found) == 1:
            return found[0]
        if len({(each.level, each.name) for each in found}) == 1:
            units = " and ".join(sorted(each.unit for each in found))
            raise InputError(f'"{name}"', f"its records are in mixed units, {units}.", _OWN_NUMBER)
        if found:
            choices = " or ".join(f'"{each.level}:{each.name}"' for each in found[:_MOST_LISTED])
            raise InputError(f'"{name}"', "it names several things in the warehouse.", f"Write {choices}.")
        names = [each.name for each in self.all]
        more = f" and {len(names) - _MOST_LISTED} more" if len(names) > _MOST_LISTED else ""
        raise InputError(
            f'"{name}"',
            "the warehouse has no such type, component or asset.",
            f"{suggest(name, names)}It has {', '.join(names[:_MOST_LISTED]) or 'none'}{more}.",
        )

    def components(self, asset_type: str | None) -> list[FieldSeries]:
        return [each for each in self.all if each.level == "component" and each.asset_type == asset_type]

    def present_ages(self, asset: FieldSeries) -> list[ComponentAge]:
        """The use of each of the asset's components since it was last renewed."""
        if asset.level != "asset":
            raise InputError(f'"{asset.name}"', f"it is a {asset.level}, not an asset.", "Name one asset.")
        by_name = {each.component: each for each in self.components(asset.asset_type)}
        return [
            ComponentAge(by_name[row["component"]], row["age"], row["unit"], row["is_lower_bound"])
            for row in self.rows("present_ages", asset.asset_id)
            if row["component"] in by_name
        ]


@contextmanager
def open_field(out: Path) -> Iterator[FieldData]:
    with open_sandbox(ResultsFolder(out.expanduser()).database) as connection:
        yield FieldData(Reader(connection))


def common_unit(series: Iterable[FieldSeries], stated: str | None = None) -> str | None:
    """The one unit of these series and of the user's own figures."""
    units = {each.unit: f'"{each.name}"' for each in series} | ({stated: "your figures"} if stated else {})
    if len(units) > 1:
        listed = ", ".join(f"{name} in {unit}" for unit, name in units.items())
        raise InputError("The field data", f"the units differ: {listed}.", "Give all figures in one unit.")
    return next(iter(units), None)


def _folded(name: str) -> str:
    words = " ".join(unicodedata.normalize("NFC", name).casefold().split())
    return "/".join(part.strip() for part in words.replace(": ", ":").split("/"))
