"""The long run, by Grassmann-Taksar-Heyman state reduction: with no subtraction, it suits stiff rates."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse.csgraph import connected_components

from estimators.arrays import Bools, Floats
from estimators.markov.graph import StateGraph, reached
from estimators.status import InvalidValueError


@dataclass(frozen=True)
class LongRun:
    """`endings` are the groups of states that can be reached and never left; a repairable system has one."""

    probability: Floats
    availability: float
    unavailability: float
    throughput: float
    failure_frequency: float
    mean_up_time: float
    mean_down_time: float
    endings: tuple[tuple[int, ...], ...]
    unreachable: tuple[int, ...]


def long_run(graph: StateGraph, level: float = 1.0) -> LongRun:
    """The limit from the graph's start; the system is up where it gives `level` of its nominal output."""
    up, links = graph.up(level), graph.rates > 0
    live = reached(links, graph.start > 0)
    _, group = connected_components(links, connection="strong")
    leaving = (links & (group[:, None] != group)).any(axis=1)
    passing = np.isin(group, group[leaving])
    arrival, _ = _first_exit(graph.rates, graph.start, passing & live)
    endings = [np.flatnonzero(group == one) for one in np.unique(group[live & ~passing])]
    chance = np.zeros(len(up))
    for members in endings:
        chance[members] = arrival[members].sum() * _stationary(graph.rates[np.ix_(members, members)])
    if not abs(chance.sum() - 1) < 1e-6:
        raise InvalidValueError(0, "the spread of the rates", "beyond floating point", "narrower")
    available, unavailable = float(chance[up].sum()), float(chance[~up].sum())
    frequency = float(chance[up] @ graph.rates[np.ix_(up, ~up)].sum(axis=1))
    # With several endings, time in one that never fails would be counted as a stretch between failures.
    cycles = frequency if frequency > 0 and len(endings) == 1 else np.nan
    return LongRun(
        probability=chance,
        availability=min(available, 1.0),
        unavailability=min(unavailable, 1.0),
        throughput=float(chance @ graph.capacity),
        failure_frequency=frequency,
        mean_up_time=available / cycles,
        mean_down_time=unavailable / cycles,
        endings=tuple(tuple(members.tolist()) for members in endings),
        unreachable=tuple(np.flatnonzero(~live).tolist()),
    )


def mean_time_to_failure(graph: StateGraph, level: float = 1.0) -> float:
    """From the start to the first down state, with repairs on the way; infinite if that may never come."""
    up = graph.up(level)
    links = (graph.rates > 0) & up[:, None]
    visited = reached(links, graph.start > 0) & up
    if (visited & ~reached(links.T, ~up)).any():
        return np.inf
    return _first_exit(graph.rates, graph.start, visited)[1]


def _first_exit(rates: Floats, start: Floats, inside: Bools) -> tuple[Floats, float]:
    """Where the process is on first being outside `inside`, and the mean time until then."""
    flow = np.vstack([rates * inside[:, None], start])
    time = np.append(np.ones(len(start)), 0.0)
    with np.errstate(all="ignore"):
        for state in np.flatnonzero(inside):
            flow[state, state] = 0
            sources, out = np.flatnonzero(flow[:, state]), flow[state].sum()
            if out > 0:
                flow[sources] += np.outer(flow[sources, state], flow[state] / out)
            time[sources] += flow[sources, state] * (time[state] / out)
            flow[state], flow[:, state] = 0, 0
    return flow[-1], float(time[-1])


def _stationary(rates: Floats) -> Floats:
    flow, size = rates.copy(), len(rates)
    out, chance = np.zeros(size), np.ones(size)
    with np.errstate(all="ignore"):
        for last in range(size - 1, 0, -1):
            out[last] = flow[last, :last].sum()
            flow[:last, :last] += np.outer(flow[:last, last], flow[last, :last] / out[last])
        for state in range(1, size):
            chance[state] = chance[:state] @ flow[:state, state] / out[state]
            chance[: state + 1] /= chance[: state + 1].sum()
    return chance
