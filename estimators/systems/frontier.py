"""The decision diagram of a two-way network, by the frontier method.

Links are taken one at a time. A state says only how the junctions that still have links to come are
joined, so the cost grows with the network's width, not with its length.
"""

from collections import Counter, defaultdict

import numpy as np
from numpy.typing import NDArray

from estimators.systems.diagram import FAILS, WORKS, Diagram, Layer
from estimators.systems.structure import Network, SystemModelError

MAX_STATES = 5_000_000
_MAX_SLOTS = 20  # a state is packed as one number below 20!
_ENDS = ("in", "out")

States = NDArray[np.int8]  # for each slot, the least slot that it is joined to


def network_diagram(network: Network) -> Diagram:
    order = link_order(network)
    slots = _width(network, order)[1] + 2
    if slots > _MAX_SLOTS:
        raise _too_wide(network)
    left = Counter(end for pair in network.junctions for end in pair)
    slot_of, free = {"in": 0, "out": 1}, list(range(2, slots))
    weights = np.cumprod([1, *range(1, slots)])
    states: States = np.arange(slots, dtype=np.int8)[None, :]
    layers, first = [], 2
    for link in order:
        ends = network.junctions[link]
        slot_of |= {end: free.pop() for end in ends if end not in slot_of}
        a, b = (states[:, slot_of[end], None] for end in ends)
        both = np.vstack([states, np.where(states == np.maximum(a, b), np.minimum(a, b), states)])
        target = np.where(both[:, 1] == 0, WORKS, -1)
        left.subtract(ends)
        for end in ends:
            if not left[end] and end not in _ENDS:
                _forget(both, slot_of[end])
                free.append(slot_of[end])
        for slot, end in enumerate(_ENDS):
            if not left[end]:
                target[(target < 0) & ~(both[:, 2:] == slot).any(axis=1)] = FAILS
        undecided = target < 0
        both = both[undecided]
        _, kept, numbers = np.unique(both @ weights, return_index=True, return_inverse=True)
        target[undecided] = first + len(states) + numbers
        layers.append(Layer(link, first, target[: len(states)], target[len(states) :]))
        first, states = first + len(states), both[kept]
        if first + len(states) > MAX_STATES:
            raise _too_wide(network)
    return Diagram(tuple(layers))


def link_order(network: Network) -> list[int]:
    """The narrowest of several sweeps across the network."""
    neighbours: dict[str, list[str]] = defaultdict(list)
    for a, b in network.junctions:
        neighbours[a].append(b)
        neighbours[b].append(a)
    starts = dict.fromkeys([*_ENDS, *(_by_distance(end, neighbours)[-1] for end in _ENDS)])
    sweeps = [_by_distance(start, neighbours) for start in starts]
    orders = []
    for sweep in sweeps + [_greedy(sweep, neighbours) for sweep in sweeps]:
        place = {junction: at for at, junction in enumerate(sweep)}
        places = [sorted(place[end] for end in pair) for pair in network.junctions]
        orders.append([link for _, link in sorted((at, link) for link, at in enumerate(places))])
        orders.append([link for _, link in sorted((at[::-1], link) for link, at in enumerate(places))])
    return min(orders, key=lambda order: _width(network, order))


def _by_distance(start: str, neighbours: dict[str, list[str]]) -> list[str]:
    found, seen = [start], {start}
    for junction in found:
        fresh = [other for other in dict.fromkeys(neighbours[junction]) if other not in seen]
        seen.update(fresh)
        found.extend(sorted(fresh, key=lambda other: len(neighbours[other])))
    return found


def _greedy(sweep: list[str], neighbours: dict[str, list[str]]) -> list[str]:
    """Next comes the junction that closes the most links and opens the fewest."""
    place = {junction: at for at, junction in enumerate(sweep)}
    opens = {junction: len(others) for junction, others in neighbours.items()}
    placed: dict[str, None] = {}
    near = {sweep[0]}
    while near:
        chosen = min(near, key=lambda junction: (opens[junction], place[junction]))
        placed[chosen] = None
        for other in neighbours[chosen]:
            opens[other] -= 2
        near = {junction for junction in (*near, *neighbours[chosen]) if junction not in placed}
    return list(placed)


def _width(network: Network, order: list[int]) -> tuple[int, int]:
    """A guess at the number of states, and the most junctions open at once."""
    left = Counter(end for pair in network.junctions for end in pair)
    opened: set[str] = set()
    cost = widest = 0
    for link in order:
        ends = network.junctions[link]
        opened.update(end for end in ends if end not in _ENDS)
        widest = max(widest, len(opened))
        left.subtract(ends)
        opened.difference_update(end for end in ends if not left[end])
        cost += 3 ** len(opened)
    return cost, widest


def _forget(states: States, slot: int) -> None:
    led = states == slot
    led[:, slot] = False
    np.copyto(states, led.argmax(axis=1).astype(np.int8)[:, None], where=led)
    states[:, slot] = slot


def _too_wide(network: Network) -> SystemModelError:
    return SystemModelError(
        network.name,
        f"is too wide to solve exactly: the limits are {MAX_STATES:,} states and {_MAX_SLOTS - 2} junctions "
        "across. Use `fieldrel calc simulate`",
    )
