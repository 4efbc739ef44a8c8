"""Exact P(t), MTTF and long-run availability of a system, and the importance of its blocks."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from estimators.arrays import Floats
from estimators.systems.convolution import Curve, convolved, law_chances
from estimators.systems.diagram import FAILS, WORKS
from estimators.systems.logic import Chances, Logic
from estimators.systems.quadrature import mean_life
from estimators.systems.standby import chain_availability, chain_chances, constant_rates
from estimators.systems.structure import (
    Block,
    Circuit,
    NoExactAnswerError,
    Part,
    Standby,
    SystemModelError,
    blocks_of,
    check_private,
)


@dataclass(frozen=True)
class Importance:
    """Of a block, a standby group or a circuit."""

    part: Part
    down: float
    birnbaum: float  # P(system up | it is up) − P(system up | it is down)
    criticality: float  # the share of the system's `down` that a perfect one would remove
    gain: float  # the fall in the system's `down` with an independent twin working beside it


@dataclass(frozen=True)
class Outcome:
    """Probabilities at the end of a mission, or long-run shares of time. The weakest block is first."""

    up: float
    down: float
    blocks: tuple[Importance, ...]
    stoppage_rate: float | None = None  # long run only: per unit of time


class ExactSystem:
    """Blocks fail independently. P(t) and MTTF are from new, with no repair."""

    def __init__(self, system: Part) -> None:
        check_private(system)
        self.system = system
        self.blocks = blocks_of(system)
        self._logic = Logic(system)
        self._curves = {unit: _curve(unit) for unit in self._logic.units}

    def chances(self, times: ArrayLike) -> Floats:
        """Q(t), then P(t), along the first axis."""
        return self._at(times)[self.system]

    def mission(self, time: float) -> Outcome:
        return self._outcome(self._at(time))

    def mttf(self) -> float | None:
        """None where blocks of fixed probability can keep it up for ever."""
        means = [float(block.life.mean_life()) for block in self.blocks if block.life]
        if not means or self.chances(max(means) * 1e30)[WORKS, 0] > 1e-200:
            return None
        return mean_life(lambda times: self.chances(times)[WORKS], min(means) / len(means))

    def long_run(self) -> Outcome | None:
        """No block waits for its repair. None unless every block with a life has a repair law."""
        timed = [block for block in self.blocks if block.life]
        if not timed or not all(block.repair for block in timed):
            return None
        states = {unit: _long_run(unit) for unit in self._logic.units}
        outcome = self._outcome(self._logic.chances({u: np.array(s[:2])[:, None] for u, s in states.items()}))
        rate = sum(each.birnbaum * states[each.part][2] for each in outcome.blocks)
        return Outcome(outcome.up, outcome.down, outcome.blocks, rate if math.isfinite(rate) else None)

    def _at(self, times: ArrayLike) -> Chances:
        at = np.atleast_1d(np.asarray(times, dtype=np.float64))
        if not (np.isfinite(at) & (at >= 0)).all():
            raise SystemModelError("time", "must be finite, and 0 or more")
        return self._logic.chances({unit: curve(at) for unit, curve in self._curves.items()})

    def _outcome(self, known: Chances) -> Outcome:
        down, up = known[self.system][:, 0].tolist()
        rows = []
        for unit, slope in self._logic.importances(known).items():
            fails, works = known[unit][:, 0].tolist()
            rows.append(Importance(unit, fails, slope, slope * fails / (down or 1), slope * fails * works))
        # Rounded, so that equal blocks keep their order.
        return Outcome(up, down, tuple(sorted(rows, key=lambda row: -float(f"{row.criticality:.9e}"))))


def _curve(unit: Part) -> Curve:
    if isinstance(unit, Standby):
        rates = constant_rates(unit)
        return convolved(unit) if rates is None else lambda times: chain_chances(unit, rates, times)
    if isinstance(unit, Circuit):
        wiring = Logic(unit.members[0])
        return lambda times: _circuit(wiring, {block: _curve(block)(times) for block in wiring.units})
    assert isinstance(unit, Block)
    life, fails = unit.life, unit.failure_probability or 0
    if life:
        return lambda times: law_chances(life, times)
    return lambda times: np.outer([fails, 1 - fails], np.ones(len(times)))


def _circuit(wiring: Logic, blocks: Chances) -> Floats:
    """It is cut where open blocks break every path, and shorted where shorted ones make a path."""
    conducting: Chances = {}
    shorted: Chances = {}
    for block, (fails, works) in blocks.items():
        assert isinstance(block, Block)
        opens, shorts = fails * (1 - block.short_share), fails * block.short_share
        conducting[block] = np.stack([opens, works + shorts])
        shorted[block] = np.stack([works + opens, shorts])
    cut, conducts = wiring.chances(conducting)[wiring.system]
    bridged = wiring.chances(shorted)[wiring.system][WORKS]
    return np.stack([cut + bridged, (conducts - bridged).clip(min=0)])


def _long_run(unit: Part) -> tuple[float, float, float]:
    """Shares of time down and up, and stoppages per unit of time."""
    if isinstance(unit, Standby):
        return chain_availability(unit)
    if isinstance(unit, Circuit):
        wiring = Logic(unit.members[0])
        shares = _circuit(wiring, {block: np.array(_long_run(block)[:2])[:, None] for block in wiring.units})
        return shares[FAILS, 0], shares[WORKS, 0], math.nan
    assert isinstance(unit, Block)
    if unit.failure_probability is not None:
        return unit.failure_probability, 1 - unit.failure_probability, 0
    if not (unit.life and unit.repair):
        raise NoExactAnswerError(unit.name, "has no repair time")
    life, repair = float(unit.life.mean_life()), float(unit.repair.mean_life())
    return repair / (life + repair), life / (life + repair), 1 / (life + repair)
