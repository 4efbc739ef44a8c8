"""What every life law offers to its users, and to the fitter."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, fields
from typing import ClassVar, Self

import numpy as np
from numpy.typing import ArrayLike

from estimators.arrays import Floats, Ints

Values = Floats | float
# A logarithm with its derivatives by the working coordinates: value, a, b, aa, ab, bb.
Terms = tuple[Floats, ...]


@dataclass(frozen=True)
class Law(ABC):
    """The fields are the parameters: numbers, or arrays that broadcast against the ages asked about.

    The fitter measures ages in a typical age of their series, and moves in two working coordinates
    (a, b), chosen so that a likelihood with no maximum rises along a straight ridge.
    """

    name: ClassVar[str]
    # Parameters that may be negative. The uncertainty of the others is that of their logarithms.
    signed: ClassVar[tuple[str, ...]] = ()
    # The least and greatest (a, b): beyond them the law is its limit, as far as rounding can tell.
    reach: ClassVar[tuple[tuple[float, float], tuple[float, float]]] = ((-700, -30), (700, 30))
    # More starting points, for a law whose likelihood can have several peaks when lives enter late.
    late_entry_starts: ClassVar[tuple[tuple[float, float], ...]] = ()

    def log_survival(self, age: ArrayLike) -> Floats:
        with np.errstate(all="ignore"):
            return self._log_survival(np.asarray(age, dtype=np.float64))

    def log_density(self, age: ArrayLike) -> Floats:
        with np.errstate(all="ignore"):
            return self._log_density(np.asarray(age, dtype=np.float64))

    def quantile(self, failed_share: ArrayLike) -> Floats:
        with np.errstate(all="ignore"):
            return self._quantile(np.asarray(failed_share, dtype=np.float64))

    def mean_life(self) -> Floats:
        with np.errstate(all="ignore"):
            return np.asarray(self._mean_life(), dtype=np.float64)

    def survival(self, age: ArrayLike) -> Floats:
        return np.exp(self.log_survival(age))

    @classmethod
    def parameter_names(cls) -> list[str]:
        return [field.name for field in fields(cls)]

    def parameters(self) -> dict[str, Floats]:
        return {name: np.asarray(getattr(self, name), dtype=np.float64) for name in self.parameter_names()}

    def take(self, rows: Ints) -> Self:
        return type(self)(*(values[rows] for values in self.parameters().values()))

    def unbounded(self) -> Floats:
        """The parameters on the scale of their covariance, along the last axis."""
        columns = [v if name in self.signed else np.log(v) for name, v in self.parameters().items()]
        return np.stack(np.broadcast_arrays(*columns), axis=-1)

    def drawn(self, covariance: Floats, standard_normal: Floats) -> Self:
        """Laws drawn from a fit's uncertainty. The scores' last axis has one for each parameter."""
        spread, axes = np.linalg.eigh(np.nan_to_num(covariance))
        root = (axes * np.sqrt(spread.clip(min=0))[..., None, :]) @ np.swapaxes(axes, -1, -2)
        moved = np.moveaxis(self.unbounded() + (root @ standard_normal[..., None])[..., 0], -1, 0)
        named = zip(self.parameter_names(), moved, strict=True)
        with np.errstate(over="ignore"):
            return type(self)(*(v if name in self.signed else np.exp(v) for name, v in named))

    @abstractmethod
    def _log_survival(self, age: Floats) -> Floats: ...

    @abstractmethod
    def _log_density(self, age: Floats) -> Floats: ...

    @abstractmethod
    def _quantile(self, share: Floats) -> Floats: ...

    @abstractmethod
    def _mean_life(self) -> Values: ...

    @classmethod
    @abstractmethod
    def at(cls, a: Floats, b: Floats, typical_age: Floats) -> Self:
        """The law at these working coordinates."""

    @staticmethod
    @abstractmethod
    def start(spread: Floats, failed_share: Floats) -> tuple[Floats, Floats]:
        """Coordinates at which log life has about this spread, and this share fails by the typical age."""

    @staticmethod
    @abstractmethod
    def constants(a: Floats, b: Floats) -> Terms:
        """What the terms need of the coordinates, worked out once for each series."""

    @staticmethod
    @abstractmethod
    def density_terms(age: Floats, log_age: Floats, constants: Terms) -> Terms:
        """Of the density of log age, which has no unit."""

    @staticmethod
    @abstractmethod
    def survival_terms(age: Floats, log_age: Floats, constants: Terms) -> Terms: ...
