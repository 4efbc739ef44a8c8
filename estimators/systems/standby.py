"""Standby groups of constant failure rates, as Markov chains."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from estimators.arrays import Floats
from estimators.systems.structure import Block, NoExactAnswerError, Standby, blocks_of, is_series

MAX_STATES = 150


class _State(NamedTuple):
    """Members by number; equal members all have the same one."""

    working: tuple[int, ...]
    waiting: tuple[int, ...]
    broken: tuple[int, ...]


def constant_rates(group: Standby) -> list[float] | None:
    rates = [[block.rate for block in blocks_of(member)] for member in group.members]
    if all(map(is_series, group.members)) and all(map(all, rates)):
        return [sum(filter(None, member)) for member in rates]
    return None


def chain_chances(group: Standby, rates: list[float], times: Floats) -> Floats:
    """exp(Gt) by scaling and squaring, with no subtraction, so tiny probabilities keep their digits."""
    moves, up = _chain(group, rates, None)
    leaving = moves.sum(axis=1)
    pace, size = leaving.max(), len(moves)
    jumps = (moves + np.diag(pace - leaving)) / pace
    terms = [np.eye(size)]
    for power in range(1, size + 18):
        terms.append(terms[-1] @ jumps / power)
    squarings = np.ceil(np.log2(np.maximum(pace * times, 1))).astype(int)
    steps = times / 2.0**squarings
    weights = np.exp(-pace * steps)[:, None] * (pace * steps)[:, None] ** np.arange(len(terms))
    matrices = np.tensordot(weights, np.array(terms), axes=1)
    for done in range(1, squarings.max() + 1):
        rows = np.flatnonzero(squarings >= done)
        squared = matrices[rows] @ matrices[rows]
        squared[:, range(size), range(size)] = np.exp(-np.outer(steps[rows] * 2.0**done, leaving))
        matrices[rows] = squared
    return np.stack([matrices[:, 0] @ (1 - up), matrices[:, 0] @ up])


def chain_availability(group: Standby) -> tuple[float, float, float]:
    """Shares of time down and up, and stoppages per unit of time, with a crew for every member."""
    rates = constant_rates(group)
    repairs = [1 / float(m.repair.mean_life()) for m in group.members if isinstance(m, Block) and m.repair]
    if rates is None or len(repairs) < len(rates):
        raise NoExactAnswerError(
            group.name, "has an exact availability only if its members are single blocks of constant rate"
        )
    moves, up = _chain(group, rates, repairs)
    reduced = moves.copy()
    for last in range(len(moves) - 1, 0, -1):  # Grassmann, Taksar and Heyman's elimination
        reduced[:last, last] /= reduced[last, :last].sum()
        reduced[:last, :last] += np.outer(reduced[:last, last], reduced[last, :last])
    shares = np.ones(len(moves))
    for state in range(1, len(moves)):
        shares[state] = shares[:state] @ reduced[:state, state]
    shares /= shares.sum()
    return float(shares @ (1 - up)), float(shares @ up), float(shares * up @ moves @ (1 - up))


def _chain(group: Standby, rates: list[float], repairs: list[float] | None) -> tuple[Floats, Floats]:
    alike = len(set(rates)) == 1 and len(set(repairs or ())) <= 1
    members = tuple(0 if alike else at for at in range(len(rates)))
    states = [_State(members[: group.need], members[group.need :], ())]
    moves = np.zeros((MAX_STATES, MAX_STATES))
    for at, state in enumerate(states):
        for rate, target in _moves(group, state, rates, repairs):
            following = _State(*(tuple(sorted(each)) for each in target))
            if repairs is None and len(following.working) < group.need:
                following = _State((), (), ())
            if rate and following not in states:
                states.append(following)
            if len(states) > MAX_STATES:
                raise NoExactAnswerError(group.name, f"has more than {MAX_STATES} states")
            if rate:
                moves[at, states.index(following)] += rate
    up = np.array([len(state.working) == group.need for state in states], dtype=float)
    return moves[: len(states), : len(states)], up


def _moves(
    group: Standby, state: _State, rates: list[float], repairs: list[float] | None
) -> Iterator[tuple[float, _State]]:
    working, waiting, broken = state
    for at, member in enumerate(working):
        rest, switch = _without(working, at), group.switch if waiting else 0
        yield rates[member] * switch, _State(rest + waiting[:1], waiting[1:], (*broken, member))
        yield rates[member] * (1 - switch), _State(rest, waiting, (*broken, member))
    for at, member in enumerate(waiting):
        yield rates[member] * group.idle_share, _State(working, _without(waiting, at), (*broken, member))
    for at, member in enumerate(broken):
        if repairs and len(working) < group.need:
            yield repairs[member], _State((*working, member), waiting, _without(broken, at))
        elif repairs:
            yield repairs[member], _State(working, (*waiting, member), _without(broken, at))


def _without(members: tuple[int, ...], at: int) -> tuple[int, ...]:
    return members[:at] + members[at + 1 :]
