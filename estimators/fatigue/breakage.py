"""A normal strength against a normal load: u = (1 − n) / √(n²v₁² + v₂²), and P(break) = Φ(u)."""

import math
from dataclasses import dataclass

from scipy.special import ndtr, ndtri

from estimators.status import demand


@dataclass(frozen=True)
class Breakage:
    safety_factor: float
    score: float
    probability: float


def breakage(safety_factor: float, strength_variation: float, load_variation: float) -> Breakage:
    """The safety factor is mean strength over mean load; a variation is a deviation over its mean."""
    _check(strength_variation, load_variation)
    demand(0 < safety_factor < math.inf, "The safety factor", safety_factor, "above 0")
    score = (1 - safety_factor) / math.hypot(safety_factor * strength_variation, load_variation)
    return Breakage(safety_factor, score, float(ndtr(score)))


def factor_needed(probability: float, strength_variation: float, load_variation: float) -> Breakage:
    _check(strength_variation, load_variation)
    least = float(ndtr(-1 / strength_variation)) if strength_variation else 0.0
    rule = f"below 0.5 and above {least:.3g}, which no safety factor betters at this variation of strength"
    demand(least < probability < 0.5, "The probability of breakage", probability, rule)
    strength, load = (1 - (float(ndtri(probability)) * v) ** 2 for v in (strength_variation, load_variation))
    return breakage((1 + math.sqrt(1 - strength * load)) / strength, strength_variation, load_variation)


def _check(strength_variation: float, load_variation: float) -> None:
    demand(0 <= strength_variation < 1, "The variation of strength", strength_variation, "from 0 to below 1")
    demand(0 <= load_variation < 1, "The variation of load", load_variation, "from 0 to below 1")
    demand(strength_variation + load_variation > 0, "The sum of the variations", 0, "above 0")
