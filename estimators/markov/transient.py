"""The course in time: e^(Qt) by uniformisation over a short step, then squaring, with no negative term."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from estimators.arrays import Floats
from estimators.markov.graph import StateGraph
from estimators.status import InvalidValueError, require

_TERMS = 14
_EXTRA_HALVINGS = 6
_MOST_JUMPS = 1e30


@dataclass(frozen=True)
class Course:
    """A row for each time. `reliability` is the chance of never having been down; means are over (0, t)."""

    time: Floats
    probability: Floats
    availability: Floats
    unavailability: Floats
    reliability: Floats
    throughput: Floats
    mean_availability: Floats
    mean_throughput: Floats


def course(graph: StateGraph, times: ArrayLike, level: float = 1.0) -> Course:
    time = np.atleast_1d(np.asarray(times, dtype=np.float64))
    require(np.isfinite(time) & (time >= 0), "time", time, "finite, 0 or more")
    up = graph.up(level)
    chance, mean = _walk(graph.rates, graph.start, time)
    unfailed, _ = _walk(graph.rates * up[:, None], graph.start, time)
    return Course(
        time=time,
        probability=chance,
        availability=np.minimum(chance @ up, 1),
        unavailability=np.minimum(chance @ ~up, 1),
        reliability=np.minimum(unfailed @ up, 1),
        throughput=chance @ graph.capacity,
        mean_availability=np.minimum(mean @ up, 1),
        mean_throughput=mean @ graph.capacity,
    )


def _walk(rates: Floats, start: Floats, time: Floats) -> tuple[Floats, Floats]:
    """The states' probabilities at each time and their means so far; an even grid costs one exponential."""
    chance, mean = np.empty((2, len(time), len(start)))
    now, state, spent, length = 0.0, start, np.zeros(len(start)), 0.0
    step = average = np.eye(len(start))
    for row in np.argsort(time):
        gap = float(time[row]) - now
        if not math.isclose(gap, length, rel_tol=1e-12):
            length, (step, average) = gap, _exponential(rates, gap)
        now, state, spent = float(time[row]), state @ step, spent + gap * (state @ average)
        chance[row], mean[row] = state, spent / now if now > 0 else state
    return chance, mean


def _exponential(rates: Floats, time: float) -> tuple[Floats, Floats]:
    """e^(Qt), and its mean over (0, t)."""
    out, identity = rates.sum(axis=1), np.eye(len(rates))
    fastest = float(out.max())
    jumps = fastest * time
    if jumps == 0:
        return identity, identity
    if jumps > _MOST_JUMPS:
        raise InvalidValueError(0, "time × the fastest rate", jumps, f"at most {_MOST_JUMPS:g}")
    halvings = max(math.ceil(math.log2(jumps)), 0) + _EXTRA_HALVINGS
    jump = (rates + np.diag(fastest - out)) / fastest
    poisson = np.cumprod(np.append(1, jumps / 2**halvings / np.arange(1, _TERMS + 1)))
    beyond = np.cumsum((poisson / np.arange(1, _TERMS + 2))[::-1])[::-1]
    step, average, power = np.zeros_like(rates), np.zeros_like(rates), identity
    for exactly, more in zip(poisson, beyond, strict=True):
        step, average, power = step + exactly * power, average + more * power, power @ jump
    step, average = _stochastic(step), _stochastic(average)
    for _ in range(halvings):
        step, average = _stochastic(step @ step), _stochastic(average + step @ average)
    return step, average


def _stochastic(matrix: Floats) -> Floats:
    # Rows are scaled back to 1, or each squaring would double their rounding error.
    return np.asarray(matrix / matrix.sum(axis=1, keepdims=True))
