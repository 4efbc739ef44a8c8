"""What a system is made of. One `Block` object that appears twice is one physical block."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from estimators.life.laws import Exponential, Law
from estimators.status import InvalidValueError


class SystemModelError(InvalidValueError):
    """The model is invalid or too large; `column` names the part at fault."""

    def __init__(self, part: str, problem: str) -> None:
        super().__init__(0, part, None, problem)

    def __str__(self) -> str:
        return f'"{self.column}" {self.rule}.'


class NoExactAnswerError(SystemModelError):
    """Only simulation can answer."""


def check_share(part: str, name: str, value: float) -> None:
    if not 0 <= value <= 1:
        raise SystemModelError(part, f"has {name} {value}, which must lie from 0 to 1")


@dataclass(frozen=True, eq=False)
class Block:
    """Has a `life`, or else a fixed `failure_probability`: such a block is up or down throughout."""

    name: str
    life: Law | None = None
    failure_probability: float | None = None
    repair: Law | None = None
    short_share: float = 0  # of its failures; counts inside a Circuit

    def __post_init__(self) -> None:
        if (self.life is None) == (self.failure_probability is None):
            raise SystemModelError(self.name, "needs either a life or a fixed probability")
        check_share(self.name, "failure probability", self.failure_probability or 0)
        check_share(self.name, "short share", self.short_share)
        for law in filter(None, (self.life, self.repair)):
            for name, value in law.parameters().items():
                if not math.isfinite(value) or (value <= 0 and name not in law.signed):
                    raise SystemModelError(self.name, f"has {name} {value}, which must be above 0 and finite")
            if not 0 < law.mean_life() < math.inf:
                raise SystemModelError(self.name, "has a law whose mean is not above 0 and finite")

    @property
    def rate(self) -> float | None:
        """The failure rate, where it is constant."""
        return 1 / float(self.life.scale) if isinstance(self.life, Exponential) else None


@dataclass(frozen=True, eq=False)
class Group:
    name: str
    members: tuple["Part", ...]


Part = Block | Group


@dataclass(frozen=True, eq=False)
class Vote(Group):
    """Works while `need` members do: all of them is a series, and one is a parallel."""

    need: int

    def __post_init__(self) -> None:
        _check_need(self, self.need)


@dataclass(frozen=True, eq=False)
class Network(Group):
    """Member i joins the two `junctions[i]`. Works while working members join "in" to "out"."""

    junctions: tuple[tuple[str, str], ...]
    one_way: bool = False

    def __post_init__(self) -> None:
        onward, back = list(self.junctions), [(b, a) for a, b in self.junctions]
        reached = _reached("in", onward if self.one_way else onward + back)
        if "out" not in reached:
            raise SystemModelError(self.name, 'is disconnected: no path leads from "in" to "out"')
        useful = reached & _reached("out", back) if self.one_way else reached
        ends = [end for pair in self.junctions for end in set(pair)]
        for a, b in self.junctions:
            if a == b:
                raise SystemModelError(self.name, f'joins "{a}" to itself')
            for end in (a, b):
                if end not in useful or (ends.count(end) == 1 and end not in ("in", "out")):
                    raise SystemModelError(self.name, f'is disconnected: the junction "{end}" leads nowhere')


@dataclass(frozen=True, eq=False)
class Standby(Group):
    """`need` members work; the rest wait in order, ageing at `idle_share` of the working pace.

    A switch-over succeeds with probability `switch`. One that does not stops the group.
    """

    need: int = 1
    idle_share: float = 0
    switch: float = 1

    def __post_init__(self) -> None:
        _check_need(self, self.need)
        check_share(self.name, "idle share", self.idle_share)
        check_share(self.name, "switch", self.switch)
        for part in walk(self):
            if isinstance(part, Block) and part.life is None:
                raise SystemModelError(part.name, "is on standby, so it needs a life, not a probability")
            if part is not self and isinstance(part, Group) and not isinstance(part, Vote | Network):
                raise SystemModelError(self.name, "cannot hold another standby group or a circuit")


@dataclass(frozen=True, eq=False)
class Circuit(Group):
    """Its one member is wiring: it fails when it is cut, and also when shorted blocks bridge it."""

    def __post_init__(self) -> None:
        if any(isinstance(part, Standby | Circuit) for part in walk(self.members[0])):
            raise SystemModelError(self.name, "cannot hold a standby group or another circuit")


def walk(part: Part) -> Iterator[Part]:
    """Every appearance of every part, groups before their members."""
    yield part
    if isinstance(part, Group):
        for member in part.members:
            yield from walk(member)


def blocks_of(part: Part) -> list[Block]:
    return list(dict.fromkeys(each for each in walk(part) if isinstance(each, Block)))


def is_series(part: Part) -> bool:
    """Whether the failure of any block inside fails it, by its very form."""
    return all(isinstance(p, Block) or (isinstance(p, Vote) and p.need == len(p.members)) for p in walk(part))


def check_private(system: Part) -> None:
    """Standby members and circuits are solved on their own, so they must not share their blocks."""
    parts = list(walk(system))
    for group in dict.fromkeys(part for part in parts if isinstance(part, Standby | Circuit)):
        for member in group.members:
            inside = list(walk(member))
            for block in blocks_of(member):
                if parts.count(block) != parts.count(group) * inside.count(block):
                    raise SystemModelError(
                        block.name, f'is part of "{group.name}", so it cannot appear anywhere else'
                    )


def _check_need(group: Group, need: int) -> None:
    if not 1 <= need <= len(group.members):
        raise SystemModelError(group.name, f"needs {need} of its {len(group.members)} members")


def _reached(start: str, links: list[tuple[str, str]]) -> set[str]:
    reached = {start}
    while fresh := {b for a, b in links if a in reached} - reached:
        reached |= fresh
    return reached
