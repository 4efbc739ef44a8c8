"""One `[[source]]` of fieldrel.toml: where records come from and how to read them."""

from datetime import date, datetime
from typing import Annotated, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, SecretStr, model_validator

from connectors.tables import Kind, TableName

DateOrder = Literal["dmy", "mdy", "ymd"]
DurationUnit = Literal["s", "min", "h", "d"]
Paging = Literal["link", "cursor", "page", "offset", "none"]

DATABASE_SETTINGS = ("query", "watermark", "look_back_days")
API_SETTINGS = ("token_env", "token_header", "paging", "page_parameter", "next_field")
URL_SETTINGS = ("url", "timeout_s", *DATABASE_SETTINGS, *API_SETTINGS)


def _as_secret(value: object) -> object:
    """Anything is taken as text, since a complaint about its type would quote it."""
    return value if value is None or isinstance(value, SecretStr) else str(value)


def _day_or_moment(value: object) -> object:
    if isinstance(value, int | float):
        raise ValueError("it must be a date or a time, such as 2024-03-30")
    return date.fromisoformat(value) if isinstance(value, str) and len(value) == len("2024-03-30") else value


class Limits(BaseModel):
    """The least and the greatest value allowed of one measured parameter."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    lower_limit: float | None = None
    upper_limit: float | None = None

    @model_validator(mode="after")
    def _in_order(self) -> "Limits":
        lower, upper = self.lower_limit, self.upper_limit
        if lower is not None and upper is not None and lower >= upper:
            raise ValueError("lower_limit must be below upper_limit")
        return self


class Source(BaseModel):
    """Whatever is left unset is recognised from the data."""

    model_config = ConfigDict(extra="forbid", frozen=True, coerce_numbers_to_str=True)

    name: str | None = None
    table: TableName | None = None
    path: str | list[str] | None = None

    url: Annotated[SecretStr | None, BeforeValidator(_as_secret)] = None
    timeout_s: Annotated[float, Field(gt=0, le=86_400)] | None = None
    query: str | None = None
    watermark: str | None = None
    look_back_days: Annotated[float, Field(ge=0, le=36_500)] | None = None
    token_env: str | None = None
    token_header: str | None = None
    paging: Paging | None = None
    page_parameter: str | None = None
    next_field: str | None = None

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
    # A measured parameter = its limits, which beat those in the export.
    limits: dict[str, Limits] = {}
    # Their values that mark a record as a start or as an end.
    phases: dict[Literal["start", "end"], list[str]] = {}
