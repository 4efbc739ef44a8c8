"""The TOML form of a system: a file of its own, or a [[system]] of fieldrel.toml."""

from typing import Annotated, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field

from pipelines.settings.values import Count, Positive

Share = Annotated[float, Field(ge=0, le=1, strict=True)]
Names = Annotated[list[str], BeforeValidator(lambda value: [value] if isinstance(value, str) else value)]
# { law = "weibull", shape = 2, scale = 1000 }, or the warehouse's selected law.
LawEntry = dict[str, str | Annotated[float, Field(strict=True)]] | Literal["fitted"]


class _Entry(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    def given(self, *keys: str) -> list[str]:
        return [key for key in keys if getattr(self, key) is not None]


class BlockEntry(_Entry):
    probability: Share | None = None
    failure_probability: Share | None = None
    rate: Positive | None = None
    mtbf: Positive | None = None
    life: LawEntry | None = None
    field: str | None = None
    mttr: Positive | None = None
    repair: LawEntry | None = None
    open: Share | None = None
    short: Share | None = None
    short_share: Share | None = None
    shared: bool = False


class GroupEntry(_Entry):
    series: Names | None = None
    parallel: Names | None = None
    vote: Names | None = None
    standby: Names | None = None
    network: list[list[str]] | None = None
    paths: list[list[str]] | None = None
    copies: Count | None = None
    need: Count | None = None
    idle_share: Share | None = None
    switch: Share | None = None
    one_way: bool | None = None
    circuit: bool = False


class SystemDefinition(_Entry):
    name: Annotated[str, Field(min_length=1)] = "System"
    unit: str | None = None
    time: Positive | None = None
    blocks: dict[str, BlockEntry]
    groups: dict[str, GroupEntry] = {}
