"""A structure cut into modules that share nothing, each with a decision diagram of its own."""

from collections import Counter

import numpy as np

from estimators.arrays import Floats
from estimators.systems.diagram import Diagram, vote_diagram
from estimators.systems.frontier import network_diagram
from estimators.systems.shared_parts import shared_diagram
from estimators.systems.structure import Network, Part, Vote

Chances = dict[Part, Floats]  # failing, then working, along the first axis


class Logic:
    """`units` are the independent things that it asks about: blocks, standby groups and circuits."""

    def __init__(self, system: Part) -> None:
        self.system = system
        self._inside: dict[Part, Counter[Part]] = {}
        self._total = self._count(system)
        self.units = list(self._total)
        self._modules = {part for part in self._inside if part in self._total or self._is_module(part)}
        self._steps: dict[Part, tuple[Diagram, list[Part]]] = {}  # inner modules first
        self._build(system)

    def chances(self, units: Chances) -> Chances:
        """Adds the modules, the system among them, to the units' (2, cases) arrays."""
        known = dict(units)
        for module, (diagram, inputs) in self._steps.items():
            known[module] = diagram.chances(np.stack([known[part] for part in inputs])).clip(max=1)
        return known

    def importances(self, known: Chances) -> dict[Part, float]:
        """Birnbaum importance of each unit in the first case of what `chances` gave."""
        slopes = {self.system: 1.0}
        for module, (diagram, inputs) in reversed(self._steps.items()):
            inner = diagram.slopes(np.stack([known[part][:, 0] for part in inputs]))
            slopes |= zip(inputs, (slopes[module] * inner).tolist(), strict=True)
        return {unit: slopes[unit] for unit in self.units}

    def _count(self, part: Part) -> Counter[Part]:
        if part not in self._inside:
            found: Counter[Part] = Counter()
            if isinstance(part, Vote | Network):
                for member in part.members:
                    found.update(self._count(member))
            self._inside[part] = found or Counter([part])
        return self._inside[part]

    def _is_module(self, part: Part) -> bool:
        return all(self._total[unit] == count for unit, count in self._inside[part].items())

    def _build(self, part: Part) -> None:
        if not isinstance(part, Vote | Network):
            return
        inputs = list(part.members)
        apart = self._modules.issuperset(inputs) and len(set(inputs)) == len(inputs)
        if apart and isinstance(part, Vote):
            diagram = vote_diagram(part.need, len(inputs))
        elif apart and isinstance(part, Network) and not part.one_way:
            diagram = network_diagram(part)
        else:
            diagram, inputs = shared_diagram(part, self._modules)
        for inner in inputs:
            self._build(inner)
        self._steps[part] = diagram, inputs
