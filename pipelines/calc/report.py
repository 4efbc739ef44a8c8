"""A tool's answer, shown as a readable table or as one JSON object."""

import json
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from connectors.errors import InputError
from pipelines.commands.terminal import complain, say
from pipelines.plain_text import printable

if TYPE_CHECKING:
    from dashboards.calc_plots import CalcChart
    from pipelines.calc.field_data import FieldSeries


@dataclass(frozen=True)
class Table:
    title: str
    columns: Mapping[str, str]
    rows: Sequence[Sequence[object]]


@dataclass
class Report:
    """Keys are the public names in JSON; labels are for people. None is null, and is not printed."""

    title: str
    values: dict[str, tuple[str, object]] = field(default_factory=dict)
    tables: dict[str, Table] = field(default_factory=dict)
    remarks: list[str] = field(default_factory=list)
    field_data: list[dict[str, object]] = field(default_factory=list)
    chart: "CalcChart | None" = None

    def add(self, key: str, label: str, value: object) -> None:
        self.values[key] = (label, _plain(value))

    def table(
        self, key: str, title: str, columns: Mapping[str, str], rows: Iterable[Sequence[object]]
    ) -> None:
        """`columns` maps each key to its heading."""
        self.tables[key] = Table(title, columns, [[_plain(cell) for cell in row] for row in rows])

    def remark(self, text: str) -> None:
        if text not in self.remarks:
            self.remarks.append(text)

    def cite(self, series: "FieldSeries", used: str) -> None:
        """Say that `used`, such as "failure rate", came from the field, and what it rests on."""
        row = {"name": series.name, "used": used, "failures": series.failures}
        row |= {"exposure": series.exposure, "unit": series.unit}
        if row not in self.field_data:
            self.field_data.append(row)

    def as_json(self) -> str:
        answer: dict[str, object] = {key: value for key, (_, value) in self.values.items()}
        for key, table in self.tables.items():
            answer[key] = [dict(zip(table.columns, row, strict=True)) for row in table.rows]
        answer |= {"field_data": self.field_data, "remarks": self.remarks}
        return json.dumps(_finite(answer), ensure_ascii=False, indent=2, allow_nan=False)

    def as_text(self) -> str:
        values = [(label, shown(value)) for label, value in self.values.values() if value is not None]
        blocks = [[printable(self.title), *_aligned(values, [False, False])]]
        blocks += [_table_lines(table) for table in self.tables.values() if table.rows]
        if self.field_data:
            headings = {key: key.capitalize() for key in self.field_data[0]}
            rows = [list(row.values()) for row in self.field_data]
            blocks.append(_table_lines(Table("From the field", headings, rows)))
        if self.remarks:
            blocks.append([printable(f"Note: {text}") for text in self.remarks])
        return "\n\n".join("\n".join(block) for block in blocks)

    def show(self, format: str, plot: Path | None = None) -> None:
        if plot is not None:
            self._draw(plot.expanduser())
        say(self.as_json() if format == "json" else self.as_text())

    def _draw(self, file: Path) -> None:
        from dashboards.calc_plots import chart_page

        if self.chart is None:
            raise InputError("--plot", "this question has no chart.", "Leave the flag out.")
        if file.suffix.lower() not in (".html", ".htm"):
            raise InputError(str(file), "the chart is a web page.", "Give a name that ends in .html.")
        try:
            file.write_text(chart_page(self.chart), encoding="utf-8")
        except OSError as error:
            what = f"it cannot be written ({error.strerror})."
            raise InputError(str(file), what, "Check the folder and its permissions.") from None
        complain(f"The chart is in {file}")


def shown(value: object) -> str:
    """Six digits, and more where a probability would otherwise round to 1."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list):
        return ", ".join(map(shown, value))
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return "-"
    if not isinstance(value, float):
        return str(value)
    if math.isinf(value):
        return "infinite" if value > 0 else "-infinite"
    if 0.9999 < value < 1:
        return f"{value:.{min(15, 2 - math.floor(math.log10(1 - value)))}g}"
    return f"{value:.0f}" if 1e5 <= abs(value) < 1e12 else f"{value + 0.0:.6g}"


def _plain(value: Any) -> object:
    if isinstance(value, list | tuple):
        return [_plain(each) for each in value]
    return value.tolist() if hasattr(value, "tolist") else value


def _finite(value: object) -> object:
    if isinstance(value, dict):
        return {key: _finite(each) for key, each in value.items()}
    if isinstance(value, list):
        return [_finite(each) for each in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _table_lines(table: Table) -> list[str]:
    """A column with nothing in it is left out."""
    columns = zip(table.columns.values(), *table.rows, strict=True)
    filled = [column for column in columns if any(cell is not None for cell in column[1:])]
    right = [any(type(cell) in (int, float) for cell in column) for column in filled]
    rows = [[shown(cell) for cell in row] for row in zip(*filled, strict=True)]
    return [printable(table.title), *_aligned(rows, right)]


def _aligned(rows: Sequence[Sequence[str]], right: Sequence[bool]) -> list[str]:
    cells = [[printable(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    pads = [str.rjust if is_number else str.ljust for is_number in right]
    return [
        "".join(f"  {pad(cell, width)}" for pad, cell, width in zip(pads, row, widths, strict=True)).rstrip()
        for row in cells
    ]
