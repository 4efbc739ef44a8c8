"""The settings of fieldrel.toml. Every one is optional."""

from datetime import date, datetime
from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field, PositiveFloat, PositiveInt

from connectors.source import Source

Language = Literal["en", "uk"]
HoursPerDay = Annotated[float, Field(gt=0, le=24)]


class AssetSettings(BaseModel):
    """`[asset."ID"]`: facts about one asset, which beat the register and any assumption."""

    model_config = ConfigDict(extra="forbid", frozen=True)

    commissioned_on: datetime | date | None = None
    observed_from: datetime | date | None = None
    retired_on: datetime | date | None = None
    hours_per_day: HoursPerDay | None = None
    in_service: bool = False


class Settings(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)

    language: Language = "en"
    timezone: str = "UTC"
    as_of: datetime | date | Literal["now"] | None = None
    schedule: str = "30 2 * * *"
    source: list[Source] = []

    observed_from: datetime | date | None = None
    hours_per_day: HoursPerDay = 24
    # All assets, or assets by type, the never-failed ones included.
    fleet_size: PositiveInt | dict[str, PositiveInt] | None = None
    trim_silence: bool = True
    open_failures: Literal["auto", "still_down", "unknown"] = "auto"
    missions: list[PositiveFloat] = [8, 24, 168, 720]
    asset: dict[str, AssetSettings] = {}
