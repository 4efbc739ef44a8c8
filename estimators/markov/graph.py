"""A state graph: states with a capacity, joined by constant rates."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np

from estimators.arrays import Bools, Floats
from estimators.status import InvalidValueError, require

MAX_STATES = 500


@dataclass(frozen=True)
class StateGraph:
    """`rates[i, j]` leads from i to j, with a zero diagonal; `capacity` is a share of the nominal output."""

    states: tuple[str, ...]
    capacity: Floats
    rates: Floats
    start: Floats

    def up(self, level: float = 1.0) -> Bools:
        """The states that give at least `level` of the nominal output."""
        if not 0 < level <= 1:
            raise InvalidValueError(0, "level", level, "above 0 and at most 1")
        return self.capacity >= level * (1 - 1e-12)


def state_graph(
    capacity: Mapping[str, float],
    transitions: Iterable[tuple[str, str, float]],
    start: str | Mapping[str, float] | None = None,
) -> StateGraph:
    """Transitions are (from, to, rate), and repeated ones add up. The start defaults to the first state."""
    states = tuple(capacity)
    if not 1 <= len(states) <= MAX_STATES:
        raise InvalidValueError(0, "the number of states", len(states), f"from 1 to {MAX_STATES}")
    shares = np.array(list(capacity.values()), dtype=np.float64)
    require((shares >= 0) & (shares <= 1), "capacity", shares, "from 0 to 1")
    rates, drawn = np.zeros((len(states), len(states))), np.zeros((len(states), len(states)), dtype=bool)
    for row, (source, target, rate) in enumerate(transitions):
        link = _position(states, source, row), _position(states, target, row)
        if source == target:
            raise InvalidValueError(row, f'the transition from "{source}"', "to itself", "to another state")
        if not 0 <= rate < np.inf:
            raise InvalidValueError(row, f'the rate from "{source}" to "{target}"', rate, "finite, 0 or more")
        rates[link] += rate
        drawn[link] = True
    _require_reached(states, drawn | drawn.T, np.arange(len(states)) == 0, f'disconnected from "{states[0]}"')
    return StateGraph(states, shares, rates, _start(states, states[0] if start is None else start))


def crew_graph(
    units: int,
    need: int,
    crews: int,
    rate: float,
    repair_rate: float,
    standby_rate: float | None = None,
    stop_below: float = 0.0,
) -> StateGraph:
    """Like units, of which `need` give full output; a state is the number failed.

    Spares fail at `standby_rate` (by default hot, at `rate`). Below a capacity of `stop_below` nothing fails.
    """
    if not 1 <= units < MAX_STATES:
        raise InvalidValueError(0, "units", units, f"from 1 to {MAX_STATES - 1}")
    if not 1 <= need <= units:
        raise InvalidValueError(0, "need", need, f"from 1 to the number of units, {units}")
    idle_rate = rate if standby_rate is None else standby_rate
    given = {"crews": crews, "rate": rate, "repair rate": repair_rate, "standby rate": idle_rate}
    for name, value in given.items():
        if not 0 <= value < np.inf:
            raise InvalidValueError(0, name, value, "finite, 0 or more")
    failed = np.arange(units + 1)
    running = np.minimum(units - failed, need)
    failing = running * rate + (units - failed - running) * idle_rate
    failing = np.where(running / need >= stop_below * (1 - 1e-12), failing, 0.0)
    rates = np.diag(failing[:-1], 1) + np.diag(np.minimum(failed[1:], crews) * repair_rate, -1)
    return StateGraph(tuple(f"{n} failed" for n in failed), running / need, rates, (failed == 0) * 1.0)


def reached(links: Bools, start: Bools) -> Bools:
    """The states that some path along `links` leads to from `start`, which is among them."""
    seen, newest = start.copy(), start
    while newest.any():
        newest = links[newest].any(axis=0) & ~seen
        seen |= newest
    return seen


def _require_reached(states: tuple[str, ...], links: Bools, start: Bools, fault: str) -> None:
    apart = np.flatnonzero(~reached(links, start))
    if len(apart):
        row = int(apart[0])
        raise InvalidValueError(row, f'state "{states[row]}"', fault, "joined to it by transitions")


def _position(states: tuple[str, ...], name: str, row: int) -> int:
    if name not in states:
        raise InvalidValueError(row, "a state", f'"{name}"', "one of: " + ", ".join(states))
    return states.index(name)


def _start(states: tuple[str, ...], start: str | Mapping[str, float]) -> Floats:
    chances = np.zeros(len(states))
    for name, chance in ({start: 1.0} if isinstance(start, str) else start).items():
        chances[_position(states, name, 0)] = chance
    require((chances >= 0) & (chances <= 1), "a starting probability", chances, "from 0 to 1")
    if abs(chances.sum() - 1) > 1e-6:
        raise InvalidValueError(0, "the sum of the starting probabilities", float(chances.sum()), "1")
    return np.asarray(chances / chances.sum())
