"""A binary decision diagram in layers of arrays, and the probabilities that it gives.

Working and failing are summed separately, from positive terms, so neither loses digits near 1.
"""

from dataclasses import dataclass

import numpy as np

from estimators.arrays import Floats, Ints

FAILS, WORKS = 0, 1
_CELLS_AT_ONCE = 4_000_000


@dataclass(frozen=True)
class Layer:
    """The nodes numbered from `first`, which ask about one input and lead to `down` or `up`."""

    input: int
    first: int
    down: Ints
    up: Ints

    @property
    def nodes(self) -> slice:
        return slice(self.first, self.first + len(self.up))


@dataclass(frozen=True)
class Diagram:
    """Layers lead only to later ones, or to FAILS and WORKS. The root is node 2."""

    layers: tuple[Layer, ...]

    @property
    def size(self) -> int:
        return int(self.layers[-1].nodes.stop)

    def chances(self, inputs: Floats) -> Floats:
        """From (inputs, 2, cases) to (2, cases); the axis of 2 is failing, then working."""
        step = max(1, _CELLS_AT_ONCE // self.size)
        cases = range(0, inputs.shape[2], step)
        return np.hstack([self._values(inputs[:, :, at : at + step])[2].copy() for at in cases])

    def slopes(self, inputs: Floats) -> Floats:
        """Birnbaum importance of each input, in one case: (inputs, 2) to (inputs,)."""
        values = self._values(inputs[:, :, None])[:, :, 0]
        reach, slopes = np.zeros(self.size), np.zeros(len(inputs))
        reach[2] = 1
        for layer in self.layers:
            here, down, up = reach[layer.nodes], values[layer.down], values[layer.up]
            # The difference is taken between the smaller pair.
            gap = np.where(down[:, FAILS] < 0.5, (down - up)[:, FAILS], (up - down)[:, WORKS])
            slopes[layer.input] += here @ gap.clip(min=0)
            np.add.at(reach, layer.down, here * inputs[layer.input, FAILS])
            np.add.at(reach, layer.up, here * inputs[layer.input, WORKS])
        return slopes

    def _values(self, inputs: Floats) -> Floats:
        values = np.empty((self.size, *inputs.shape[1:]))
        values[:2] = np.eye(2)[:, :, None]
        for layer in reversed(self.layers):
            fails, works = inputs[layer.input]
            down, up = values.take(layer.down, axis=0), values.take(layer.up, axis=0)
            down *= fails
            up *= works
            np.add(down, up, out=values[layer.nodes])
        return values


def vote_diagram(need: int, members: int) -> Diagram:
    """A node for each count of working members that leaves the outcome open."""
    layers, first = [], 2
    for asked in range(members):
        working = np.arange(max(0, need - (members - asked)), min(asked, need - 1) + 1)
        least = max(0, need - (members - asked - 1))
        onward = first + len(working) + working - least
        down, up = np.where(working < least, FAILS, onward), np.where(working + 1 == need, WORKS, onward + 1)
        layers.append(Layer(asked, first, down, up))
        first += len(working)
    return Diagram(tuple(layers))
