"""The blocks among which a target is shared: from flags, a file, or a type in the warehouse."""

from pathlib import Path
from typing import Self

from pydantic import NonNegativeFloat, PositiveFloat, model_validator

from connectors.errors import InputError
from estimators.given import positive
from pipelines.calc.field_data import common_unit, open_field
from pipelines.calc.files import Strict, read_rows
from pipelines.calc.lookups import cited_rate, failing_components, look_up, require_distinct
from pipelines.calc.options import numbers
from pipelines.calc.report import Report


class Block(Strict):
    name: str
    count: PositiveFloat | None = None
    rate: PositiveFloat | None = None
    rate_of: str | None = None
    cost: PositiveFloat | None = None
    exponent: PositiveFloat = 1
    best_rate: NonNegativeFloat = 0

    @model_validator(mode="after")
    def _one_rate(self) -> Self:
        if self.rate is not None and self.rate_of is not None:
            raise ValueError("it has both rate and rate_of.")
        return self


def gather_blocks(
    report: Report,
    out: Path,
    file: Path | None,
    equal: int | None,
    counts: str | None,
    rates: str | None,
    like: str | None,
) -> list[Block]:
    """From whichever is given."""
    report.add("unit", "Unit of use", None)
    if file is not None:
        return _from_file(report, out, file)
    if like is not None:
        return _from_type(report, out, like)
    if counts is not None:
        sizes = positive("--counts", numbers(counts, "--counts"))
        return [Block(name=str(n), count=size) for n, size in enumerate(sizes, 1)]
    if rates is not None:
        present = positive("--rates", numbers(rates, "--rates"))
        return [Block(name=str(n), rate=rate) for n, rate in enumerate(present, 1)]
    return [Block(name=str(n + 1)) for n in range(equal or 0)]


def _from_file(report: Report, out: Path, file: Path) -> list[Block]:
    blocks = read_rows(file, Block)
    if not blocks:
        raise InputError(str(file), "it lists no blocks.", "Give a row for each.")
    require_distinct(file, (block.name for block in blocks))
    field = look_up(out, (block.rate_of for block in blocks))
    report.add("unit", "Unit of use", common_unit(field.values()))
    return [
        block.model_copy(update={"rate": cited_rate(report, field[block.rate_of])})
        if block.rate_of
        else block
        for block in blocks
    ]


def _from_type(report: Report, out: Path, name: str) -> list[Block]:
    with open_field(out) as field:
        series = field.series(name)
        if series.level != "type":
            raise InputError("--like", f'"{series.name}" is not a type.', f'Try "{series.asset_type}".')
        components = failing_components(field, series.asset_type)
    report.add("unit", "Unit of use", common_unit(components))
    return [Block(name=each.component or each.name, rate=cited_rate(report, each)) for each in components]
