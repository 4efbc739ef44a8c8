"""One `[[source]]` of fieldrel.toml: where records come from and how to read them."""

from datetime import date, datetime
from typing import Annotated, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict

from connectors.tables import Kind, TableName

DateOrder = Literal["dmy", "mdy", "ymd"]
DurationUnit = Literal["s", "min", "h", "d"]


def _day_or_moment(value: object) -> object:
    if isinstance(value, int | float):
        raise ValueError("it must be a date or a time, such as 2024-03-30")
    return date.fromisoformat(value) if isinstance(value, str) and len(value) == len("2024-03-30") else value


class Source(BaseModel):
    """Whatever is left unset is recognised from the data."""

    model_config = ConfigDict(extra="forbid", frozen=True, coerce_numbers_to_str=True)

    name: str | None = None
    table: TableName | None = None
    path: str | list[str] | None = None

    sheet: str | list[str] | None = None
    encoding: str | None = None
    separator: str | None = None
    header_row: int | None = None
    # The dotted path to the list of records in JSON, such as "data.items".
    records: str | None = None

    timezone: str | None = None
    date_order: DateOrder | None = None
    decimal: Literal[".", ","] | None = None
    duration_unit: DurationUnit | None = None
    # Times that are plain numbers count `time_unit` from `origin`.
    origin: Annotated[datetime | date | None, BeforeValidator(_day_or_moment)] = None
    time_unit: DurationUnit | None = None

    # Our name = their header; a list of headers is joined, and "" turns a recognised column off.
    columns: dict[str, str | list[str]] = {}
    # Our name = a value for every row, such as asset_type = "lift" or kind = "preventive".
    constants: dict[str, str] = {}
    kinds: dict[Kind, list[str]] = {}
    # Their values that mark a record as a start or as an end.
    phases: dict[Literal["start", "end"], list[str]] = {}
