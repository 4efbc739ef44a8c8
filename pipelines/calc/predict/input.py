"""A parts list, with its stresses and the phases of its duty."""

import math
from pathlib import Path
from typing import Self

from pydantic import Field, NonNegativeFloat, model_validator

from estimators.prediction.parts import load_factor, temperature_factor
from pipelines.calc.files import Strict, checked, read_rows, read_toml
from pipelines.calc.lookups import require_distinct, require_known


class Part(Strict):
    name: str
    count: int = Field(1, ge=0)
    rate: NonNegativeFloat | None = None
    rate_low: NonNegativeFloat | None = None
    rate_high: NonNegativeFloat | None = None
    rate_of: str | None = None
    k_load: NonNegativeFloat = 1
    k_temperature: NonNegativeFloat = 1
    k_environment: NonNegativeFloat = 1
    k_quality: NonNegativeFloat = 1
    k_other: NonNegativeFloat = 1
    load: NonNegativeFloat | None = None
    load_exponent: NonNegativeFloat | None = None
    temperature_c: float | None = None
    reference_c: float | None = None
    activation_ev: NonNegativeFloat | None = None
    observed: str | None = None

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if (self.rate is None) == (self.rate_of is None):
            raise ValueError("it needs exactly one of rate and rate_of.")
        together = (
            ("rate_low", "rate_high"),
            ("load", "load_exponent"),
            ("temperature_c", "reference_c", "activation_ev"),
        )
        for keys in together:
            if len({getattr(self, key) is None for key in keys}) > 1:
                raise ValueError(f"it needs all of {', '.join(keys)}, or none.")
        if self.rate_low is not None and self.rate_high is not None:
            if self.rate is None:
                raise ValueError("rate_of brings its own low and high rates.")
            if not self.rate_low <= self.rate <= self.rate_high:
                raise ValueError("its rate must lie from rate_low to rate_high.")
        return self

    def factor(self) -> float:
        factors = [self.k_load, self.k_temperature, self.k_environment, self.k_quality, self.k_other]
        if self.load is not None and self.load_exponent is not None:
            factors.append(load_factor(self.load, self.load_exponent))
        if self.activation_ev is not None and self.temperature_c is not None and self.reference_c is not None:
            factors.append(temperature_factor(self.activation_ev, self.temperature_c, self.reference_c))
        return math.prod(factors)


class Phase(Strict):
    """A part named in `parts` takes its own factor in place of the phase's."""

    name: str
    duration: NonNegativeFloat
    factor: NonNegativeFloat = 1
    parts: dict[str, NonNegativeFloat] = Field(default_factory=dict)


class PartsFile(Strict):
    parts: list[Part] = Field(min_length=1)
    phases: list[Phase] = Field(default_factory=list)


def read_parts(path: Path) -> PartsFile:
    if path.suffix.lower() != ".toml":
        return checked(PartsFile, {"parts": read_rows(path, Part)}, str(path))
    file = read_toml(path, PartsFile)
    names = [part.name for part in file.parts]
    require_distinct(path, (phase.name for phase in file.phases))
    for phase in file.phases:
        require_known(f'{path}, phase "{phase.name}"', phase.parts, names)
    return file
