"""`[[requirement]]`: a target that field reliability is held to."""

from typing import Annotated, Self

from pydantic import BaseModel, ConfigDict, Field, model_validator

from pipelines.settings.values import Positive

Risk = Annotated[Positive, Field(lt=0.5)]


class Requirement(BaseModel):
    """For the fleet, unless it names a type, a component or an asset."""

    model_config = ConfigDict(extra="forbid", frozen=True)

    asset_type: str | None = None
    component: str | None = None
    asset_id: str | None = None
    mtbf: Positive | None = None
    availability: Annotated[Positive, Field(lt=1)] | None = None
    alpha: Risk = 0.05
    beta: Risk = 0.05

    @model_validator(mode="after")
    def _is_testable(self) -> Self:
        if self.mtbf is None and self.availability is None:
            raise ValueError("Give it a target, such as mtbf = 2000 or availability = 0.99.")
        if self.asset_id is not None and self.component is not None:
            raise ValueError("Give asset_id or component, not both: components are judged over their type.")
        return self
