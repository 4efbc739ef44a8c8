"""The `[spares]` section of fieldrel.toml."""

from typing import Annotated, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, model_validator

from pipelines.settings.values import Count, Positive

LONGEST_DAYS = 3650
Days = Annotated[Positive, Field(le=LONGEST_DAYS)]
Chance = Annotated[Positive, Field(lt=1)]

_PERIODIC = ("periodic", "periodic_emergency")
# A setting, the choice that it belongs to, and whether that choice needs it.
_BELONGS = (
    ("period_days", "replenishment", _PERIODIC, True),
    ("emergency_days", "replenishment", ("periodic_emergency",), True),
    ("repair_days", "replenishment", ("repair",), False),
    ("batch", "replenishment", ("by_level",), False),
    ("group_size", "kit", ("group",), False),
    ("shop_share", "kit", ("repair_shop",), False),
)
_GOALS = ("target_p_no_shortage", "target_availability", "target_delay_h", "budget")


class SparesSettings(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)

    service_level: Chance = 0.95
    lead_time_days: Days | None = None

    replenishment: Literal["by_level", "periodic", "periodic_emergency", "repair"] = "by_level"
    batch: Annotated[Count, Field(le=10_000)] | None = None
    period_days: Days | None = None
    emergency_days: Days | None = None
    repair_days: Days | None = None

    kit: Literal["single", "group", "repair_shop"] = "group"
    group_size: Count | None = None
    shop_share: Annotated[Positive, Field(le=1)] | None = None

    target_p_no_shortage: Chance | None = None
    target_availability: Chance | None = None
    target_delay_h: Positive | None = None
    budget: Positive | None = None

    @property
    def has_goal(self) -> bool:
        return any(getattr(self, name) is not None for name in _GOALS)

    @model_validator(mode="after")
    def _check_together(self) -> Self:
        for name, choice, values, needed in _BELONGS:
            chosen, given = getattr(self, choice), getattr(self, name) is not None
            if given and chosen not in values:
                raise ValueError(f'{name} has no use here. Remove it, or set {choice} = "{values[0]}".')
            if needed and not given and chosen in values:
                raise ValueError(f'{choice} = "{chosen}" needs {name}. Add it.')
        if len(goals := [name for name in _GOALS if getattr(self, name) is not None]) > 1:
            raise ValueError(f"Keep only one of {' and '.join(goals)}.")
        return self
