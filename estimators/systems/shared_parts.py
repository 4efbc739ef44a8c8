"""One decision diagram for groups whose members share parts, built with Bryant's if-then-else."""

import sys
from collections.abc import Collection
from contextlib import suppress
from itertools import groupby

import numpy as np

from estimators.systems.diagram import FAILS, WORKS, Diagram, Layer, vote_diagram
from estimators.systems.frontier import link_order, network_diagram
from estimators.systems.structure import Group, Network, Part, SystemModelError, Vote

MAX_STEPS = 500_000


class _OutOfStepsError(Exception):
    pass


def shared_diagram(group: Group, independent: Collection[Part]) -> tuple[Diagram, list[Part]]:
    """The diagram and its inputs, which are the outermost `independent` parts below the group."""
    seen = _appearances(group, independent)
    orders = [list(dict.fromkeys(seen)), _interleaved(seen), _interleaved(seen[::-1])]
    depth = sys.getrecursionlimit()
    sys.setrecursionlimit(depth + len(orders[0]))
    try:
        # The order of the inputs decides the size, so each gets a short try before any gets a long one.
        for steps in (MAX_STEPS // 25, MAX_STEPS):
            for order in orders:
                with suppress(_OutOfStepsError):
                    builder = _Builder(order, steps)
                    return builder.diagram(builder.node_of(group)), order
    finally:
        sys.setrecursionlimit(depth)
    raise SystemModelError(
        group.name,
        f"is too entangled to solve exactly in {MAX_STEPS:,} steps. Use `fieldrel calc simulate`",
    )


def _appearances(group: Group, independent: Collection[Part]) -> list[Part]:
    found: list[Part] = []
    for at in link_order(group) if isinstance(group, Network) else range(len(group.members)):
        member = group.members[at]
        inner = isinstance(member, Group) and member not in independent
        found += _appearances(member, independent) if inner and isinstance(member, Group) else [member]
    return found


def _interleaved(seen: list[Part]) -> list[Part]:
    """Each new part goes just after the part that was met before it."""
    order: list[Part] = []
    at = 0
    for part in seen:
        if part not in order:
            order.insert(at, part)
        at = order.index(part) + 1
    return order


class _Builder:
    def __init__(self, order: list[Part], steps: int) -> None:
        self._steps = steps
        self._nodes = [(len(order), FAILS, FAILS), (len(order), WORKS, WORKS)]  # input, down, up
        self._numbers: dict[tuple[int, int, int], int] = {}
        self._chosen: dict[tuple[int, int, int], int] = {}
        self._parts = {part: self._node(at, FAILS, WORKS) for at, part in enumerate(order)}

    def node_of(self, part: Part) -> int:
        if part not in self._parts:
            assert isinstance(part, Vote | Network)
            members = [self.node_of(member) for member in part.members]
            if isinstance(part, Vote):
                members.sort(key=lambda node: self._nodes[node][0])
                self._parts[part] = self._compose(vote_diagram(part.need, len(members)), members)
            elif part.one_way:
                self._parts[part] = self._spread(part, members)
            else:
                self._parts[part] = self._compose(network_diagram(part), members)
        return self._parts[part]

    def diagram(self, root: int) -> Diagram:
        used = {root}
        for node in range(root, WORKS, -1):
            if node in used:
                used.update(self._nodes[node][1:])
        ordered = sorted(used - {FAILS, WORKS}, key=self._nodes.__getitem__)
        number = {node: at for at, node in enumerate([FAILS, WORKS, *ordered])}
        layers, first = [], 2
        for asked, nodes in groupby((self._nodes[node] for node in ordered), key=lambda node: node[0]):
            down, up = np.array([(number[down], number[up]) for _, down, up in nodes]).T
            layers.append(Layer(asked, first, down, up))
            first += len(up)
        return Diagram(tuple(layers))

    def _compose(self, diagram: Diagram, members: list[int]) -> int:
        nodes = list(range(diagram.size))
        for layer in reversed(diagram.layers):
            pairs = zip(layer.down.tolist(), layer.up.tolist(), strict=True)
            nodes[layer.nodes] = [self._choose(members[layer.input], nodes[d], nodes[u]) for d, u in pairs]
        return nodes[2]

    def _spread(self, network: Network, members: list[int]) -> int:
        """When each junction leads to "out", widened until nothing changes."""
        leads: dict[str, int] = {"out": WORKS}
        before: dict[str, int] = {}
        order = link_order(network)[::-1]
        while leads != before:
            before = dict(leads)
            for link in order:
                start, end = network.junctions[link]
                through = self._choose(members[link], FAILS, leads.get(end, FAILS))
                leads[start] = self._choose(through, leads.get(start, FAILS), WORKS)
        return leads["in"]

    def _node(self, asked: int, down: int, up: int) -> int:
        if down == up:
            return up
        number = self._numbers.setdefault((asked, down, up), len(self._nodes))
        if number == len(self._nodes):
            self._nodes.append((asked, down, up))
        return number

    def _choose(self, test: int, down: int, up: int) -> int:
        """The node that is `up` where `test` works, and `down` elsewhere."""
        if test == WORKS or down == up:
            return up
        if test == FAILS:
            return down
        if (down, up) == (FAILS, WORKS):
            return test
        key = (test, down, up)
        if key not in self._chosen:
            if len(self._chosen) > self._steps:
                raise _OutOfStepsError
            (a, a0, a1), (b, b0, b1), (c, c0, c1) = self._nodes[test], self._nodes[down], self._nodes[up]
            top = min(a, b, c)
            low = self._choose(a0 if a == top else test, b0 if b == top else down, c0 if c == top else up)
            high = self._choose(a1 if a == top else test, b1 if b == top else down, c1 if c == top else up)
            self._chosen[key] = self._node(top, low, high)
        return self._chosen[key]
