"""One model's fit to every series."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.special import stdtrit

from estimators.arrays import Bools, Floats
from estimators.normal import Z95
from estimators.process.likelihood import Maximum
from estimators.status import Status, Statuses, statuses

LEAST_SHAPE = 0.05


@dataclass(frozen=True)
class ProcessFit:
    """By series. Every number is NaN unless `status` is ok, and where the model has no such number."""

    status: Statuses
    parameters: Mapping[str, Floats]
    shape_lo: Floats
    shape_hi: Floats
    shape_corrected: Floats
    log_likelihood: Floats
    aicc: Floats

    @property
    def ok(self) -> Bools:
        return np.asarray(self.status == Status.OK)


def process_fit(
    top: Maximum,
    parameters: Mapping[str, Floats],
    *,
    enough: Bools,
    finite: Bools,
    log_likelihood: Floats,
    free: NDArray[np.floating],
    failures: Floats,
    power: Floats | float = 1 / 3,
    bias: Floats | float = np.nan,
    poisson: Bools | bool = False,
) -> ProcessFit:
    """`free` counts the parameters. The interval is normal in shape^power, where ℓ is most symmetric."""
    if "scale" in parameters:
        finite = finite & (parameters["scale"] > 0) & np.isfinite(parameters["scale"])
    status = statuses(too_few=~enough, no_finite=top.converged & ~finite, converged=top.converged)
    valid = np.where(status == Status.OK, 1, np.nan)
    shape, reach = parameters.get("shape", np.nan) * valid, valid
    if "shape" in parameters:
        # Beyond a plain Poisson process the normal quantile is too small for a few dozen failures.
        quantile = np.where(poisson, Z95, stdtrit(failures - free, 0.975))
        reach = power * quantile * np.sqrt(top.form_variance[0]) / shape
    room = failures - free - 1
    named = {**parameters, "asset_variance": np.where(top.spread > 0, top.spread, np.nan)}
    return ProcessFit(
        status,
        {name: values * valid for name, values in named.items()},
        shape * np.maximum(1 - reach, 0) ** (1 / power),
        shape * (1 + reach) ** (1 / power),
        np.where(shape > bias, shape - bias, np.nan),
        log_likelihood * valid,
        np.where(room > 0, 2 * free * failures / room - 2 * log_likelihood, np.nan) * valid,
    )
