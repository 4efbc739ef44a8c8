"""What the vocabulary says of each table and its columns; vocabulary/shared.toml explains the keys."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Literal

from connectors.recognition.words import load
from connectors.tables import TableName


@dataclass(frozen=True)
class ColumnSpec:
    name: str
    value: Literal["id", "text", "moment", "duration", "number", "flag"]
    names: Sequence[str] = ()
    weak: Sequence[str] = ()
    doubtful: Sequence[str] = ()
    addends: Sequence[str] = ()
    cells: str = ""
    beside: str = ""
    never: str = ""
    loose: bool = False
    years: bool = False
    titled: bool = False
    weight: float = 0


@dataclass(frozen=True)
class TableSpec:
    name: TableName
    columns: Mapping[str, ColumnSpec]
    titles: Sequence[str]
    needs: Sequence[Sequence[str]]
    weight: float
    unique: str | None = None
    unlike: str = ""


@cache
def table_spec(table: TableName) -> TableSpec:
    entries = load(f"tables/{table}")
    columns = {
        name: ColumnSpec(name, **{**load("shared").get(name, {}), **own})
        for name, own in entries["columns"].items()
    }
    return TableSpec(table, **{**entries, "columns": columns})
