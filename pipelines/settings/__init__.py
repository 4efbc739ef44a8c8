"""The settings of fieldrel.toml. Every one is optional."""

from typing import Literal

from pydantic import BaseModel, ConfigDict

from connectors.keywords.setting import KeywordRules
from connectors.notify.setting import DigestSettings
from connectors.source import Source
from pipelines.settings.requirements import Requirement
from pipelines.settings.spares import SparesSettings
from pipelines.settings.systems import SystemDefinition
from pipelines.settings.values import (
    Count,
    Cron,
    DaskAddress,
    HoursPerDay,
    Moment,
    MomentOrNow,
    Percent,
    Positive,
    Zone,
)

Language = Literal["en", "uk"]
DueFrom = Literal["as_of", "today"]


class AssetSettings(BaseModel):
    """`[asset."ID"]`: facts about one asset, which beat the register and any assumption."""

    model_config = ConfigDict(extra="forbid", frozen=True)

    commissioned_on: Moment | None = None
    observed_from: Moment | None = None
    retired_on: Moment | None = None
    hours_per_day: HoursPerDay | None = None
    in_service: bool = False


class Settings(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)

    language: Language = "en"
    timezone: Zone = "UTC"
    as_of: MomentOrNow | None = None
    due_from: DueFrom = "as_of"
    schedule: Cron = "30 2 * * *"
    digest: DigestSettings = DigestSettings()
    dask: DaskAddress | None = None
    batch_rows: Count = 250_000
    history_days: Count = 730
    history_detail_days: Count = 14
    source: list[Source] = []
    components: KeywordRules = {}
    failure_modes: KeywordRules = {}

    observed_from: Moment | None = None
    hours_per_day: HoursPerDay = 24
    # All assets, or assets by type, the never-failed ones included.
    fleet_size: Count | dict[str, Count] | None = None
    trim_silence: bool = True
    open_failures: Literal["auto", "still_down", "unknown"] = "auto"
    missions: list[Positive] = [8, 24, 168, 720]
    gamma_percents: list[Percent] = [50, 80, 90, 95, 99]
    within_limits_percent: Percent = 95
    # Types, components, tasks or kinds of work, alone or as "type / name".
    mandatory: list[str] = []
    # The whole cost for one unit of any type, or by type.
    overhaul_cost: Positive | dict[str, Positive] | None = None
    new_unit_cost: Positive | dict[str, Positive] | None = None
    requirement: list[Requirement] = []
    system: list[SystemDefinition] = []
    asset: dict[str, AssetSettings] = {}
    spares: SparesSettings = SparesSettings()
