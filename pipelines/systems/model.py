"""A definition together with the field data that it names."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Self

from connectors.errors import InputError
from estimators.systems.logic import Logic
from estimators.systems.structure import Block, SystemModelError
from pipelines.settings.systems import SystemDefinition
from pipelines.systems.assembly import Assembly, explaining
from pipelines.systems.blocks import make_block

if TYPE_CHECKING:
    from pipelines.calc.field_data import FieldData, FieldSeries


@dataclass(frozen=True)
class Model:
    definition: SystemDefinition
    series: Mapping[str, "FieldSeries"]  # by the block's name
    unit: str | None

    @classmethod
    def alone(cls, definition: SystemDefinition) -> Self:
        return cls(definition, {}, definition.unit)

    @classmethod
    def from_field(cls, definition: SystemDefinition, field: "FieldData") -> Self:
        from pipelines.calc.field_data import common_unit

        series = {name: field.series(entry.field) for name, entry in definition.blocks.items() if entry.field}
        named: dict[str | None, str] = {}
        for name, each in series.items():
            if each.asset_id and named.setdefault(each.asset_id, name) != name:
                raise SystemModelError(
                    name, f'is the same asset as "{named[each.asset_id]}". Use one name for it'
                )
        return cls(definition, series, common_unit(series.values(), definition.unit))

    def assemble(self, bare: bool = False, rate_end: int | None = None) -> Assembly:
        """`rate_end` puts every observed rate at the low (0) or high (1) end of its 95% interval."""

        def make(name: str) -> Block:
            series = self.series.get(name)
            factor = (
                series.rate_interval()[rate_end] / series.rate() if series and rate_end is not None else 1
            )
            return make_block(name, self.definition.blocks[name], series, factor)

        return Assembly(self.definition, make, bare)


def check_systems(definitions: Sequence[SystemDefinition], file: str) -> None:
    """Find every mistake that needs no field data, before a run starts."""
    for number, definition in enumerate(definitions, 1):
        where = f"{file}, [[system]] {number}"
        if definition.name in (other.name for other in definitions[: number - 1]):
            raise InputError(
                where, f'another system is named "{definition.name}".', "Give each its own name."
            )
        with explaining(where):
            Logic(Model.alone(definition).assemble().system)
