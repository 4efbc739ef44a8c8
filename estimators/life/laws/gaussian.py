"""What the laws built on a normal score z share."""

import numpy as np
from scipy.special import erfcx

from estimators.arrays import Floats
from estimators.life.laws.law import Terms


def log_bell(z: Floats) -> Floats:
    return -0.5 * z * z - 0.9189385332046727


def mills(z: Floats) -> Floats:
    """The upper tail over the density."""
    return 1.2533141373155003 * erfcx(z * 0.7071067811865476)


def tail(z: Floats) -> Terms:
    """The logarithm of the upper tail, and its first and second derivatives by z."""
    log_density, ratio = log_bell(z), mills(np.abs(z))
    density = np.exp(log_density)
    lesser = density * ratio
    value = np.where(z < 0, np.log1p(-lesser), log_density + np.log(ratio))
    hazard = np.where(z < 0, density / (1 - lesser), 1 / ratio)
    return value, -hazard, hazard * (z - hazard)


def line_constants(a: Floats, b: Floats) -> Terms:
    """For z = e^b·x − sinh a."""
    return np.sinh(a), np.cosh(a), np.exp(b), b


def line_density(x: Floats, constants: Terms) -> Terms:
    sinh, cosh, slope, b = constants
    u = slope * x
    z = u - sinh
    return log_bell(z) + b, z * cosh, 1 - z * u, z * sinh - cosh * cosh, cosh * u, -u * (u + z)


def line_survival(x: Floats, constants: Terms) -> Terms:
    sinh, cosh, slope, _ = constants
    u = slope * x
    value, first, second = tail(u - sinh)
    bend = second * cosh
    return value, -first * cosh, first * u, bend * cosh - first * sinh, -bend * u, u * (second * u + first)
