"""From a definition to its structure. A name is one physical thing; `copies` makes more of them."""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace

from connectors.errors import InputError
from estimators.systems.structure import (
    Block,
    Circuit,
    Network,
    Part,
    Standby,
    SystemModelError,
    Vote,
    blocks_of,
    check_private,
)
from pipelines.settings.systems import GroupEntry, SystemDefinition
from pipelines.settings.values import suggest

MAX_BLOCKS = 1_000
MAX_APPEARANCES = 10_000
MAX_DEPTH = 100
_OPTIONS = {
    "series": ("copies",),
    "parallel": ("copies", "switch"),
    "vote": ("copies", "need", "switch"),
    "standby": ("copies", "need", "idle_share", "switch"),
    "network": ("one_way",),
    "paths": (),
}


@contextmanager
def explaining(where: str) -> Iterator[None]:
    try:
        yield
    except SystemModelError as error:
        raise InputError(where, str(error), "docs/calc/system.md describes the format.") from None


class Assembly:
    """`origin` gives each block's name in the definition. `bare` leaves all redundancy out."""

    def __init__(
        self, definition: SystemDefinition, make: Callable[[str], Block], bare: bool = False
    ) -> None:
        self._definition, self._make, self._bare = definition, make, bare
        self._made: dict[tuple[str, int], Part] = {}
        self._sizes: dict[Part, int] = {}
        self._copies: Counter[str] = Counter()
        self._scopes = 0
        self._in_circuit: set[Block] = set()
        self.origin: dict[Block, str] = {}
        self.system = self._part(_top(definition), 0, ())
        check_private(self.system)
        for block, name in self.origin.items():
            if block.short_share and not bare and block not in self._in_circuit:
                raise SystemModelError(name, "can fail short, so a group around it needs circuit = true")

    def _part(self, name: str, scope: int, path: tuple[str, ...]) -> Part:
        """Each copy has a scope of its own; the system's is 0."""
        if name in path:
            raise SystemModelError(name, "contains itself")
        if len(path) > MAX_DEPTH:
            raise SystemModelError(name, f"lies more than {MAX_DEPTH} groups deep")
        block = self._definition.blocks.get(name)
        scope = 0 if block and block.shared else scope
        if (name, scope) not in self._made:
            self._copies[name] += bool(scope)
            label = f"{name} #{self._copies[name]}" if scope else name
            part = (
                replace(self._make(name), name=label) if block else self._group(label, scope, (*path, name))
            )
            if isinstance(part, Block):
                self.origin[part] = name
            if len(self.origin) > MAX_BLOCKS:
                raise SystemModelError(path[0], f"has more than {MAX_BLOCKS:,} blocks, which is the limit")
            self._made[name, scope] = part
        return self._made[name, scope]

    def _group(self, label: str, scope: int, path: tuple[str, ...]) -> Part:
        entry = self._definition.groups[path[-1]]
        members: list[Part] = []
        for _ in range(entry.copies or 1):
            self._scopes += 1
            inner = self._scopes if entry.copies else scope
            members += [self._part(name, inner, path) for name in _members(entry)]
            size = 1 + sum(self._sizes.get(member, 1) for member in members)
            if size > MAX_APPEARANCES:
                raise SystemModelError(label, f"names its parts over {MAX_APPEARANCES:,} times, the limit")
        group = self._joined(label, entry, members)
        if entry.circuit:
            group = Circuit(label, (group,))
            self._in_circuit.update(blocks_of(group))
        self._sizes[group] = size
        return group

    def _joined(self, label: str, entry: GroupEntry, members: list[Part]) -> Part:
        if entry.network:
            junctions = tuple((start, end) for start, _, end in entry.network)
            network = Network(label, tuple(members), junctions, bool(entry.one_way))
            return _series(label, _shortest_path(network)) if self._bare else network
        if entry.paths:
            rest = iter(members)
            members = [_series("", [next(rest) for _ in path]) for path in entry.paths]
        elif len(set(members)) < len(members):
            raise SystemModelError(label, "lists one part twice. For several alike, use copies")
        need = len(members) if entry.series else entry.need or 1
        if self._bare:
            return _series(label, members[:need])
        if entry.standby:
            switch = 1 if entry.switch is None else entry.switch
            return Standby(label, tuple(members), need, entry.idle_share or 0, switch)
        if entry.switch is not None:
            switches = [Block(f"{m.name} (switch)", failure_probability=1 - entry.switch) for m in members]
            members = [_series("", list(pair)) for pair in zip(switches, members, strict=True)]
        return Vote(label, tuple(members), need)


def _series(name: str, members: list[Part]) -> Vote:
    return Vote(name, tuple(members), len(members))


def _shortest_path(network: Network) -> list[Part]:
    links = [(a, b, member) for (a, b), member in zip(network.junctions, network.members, strict=True)]
    links += [] if network.one_way else [(b, a, member) for a, b, member in links]
    paths: dict[str, list[Part]] = {"in": []}
    while "out" not in paths:
        paths |= {b: [*paths[a], member] for a, b, member in reversed(links) if a in paths and b not in paths}
    return paths["out"]


def _members(entry: GroupEntry) -> list[str]:
    listed = [link[1] for link in entry.network or ()] + [name for path in entry.paths or () for name in path]
    return listed or entry.series or entry.parallel or entry.vote or entry.standby or []


def _top(definition: SystemDefinition) -> str:
    """The one name that no group uses."""
    names = [*definition.blocks, *definition.groups]
    used = set()
    for name, entry in definition.groups.items():
        if name in definition.blocks:
            raise SystemModelError(name, "is both a block and a group")
        _check_group(name, entry)
        for member in _members(entry):
            if member not in definition.blocks and member not in definition.groups:
                known = f"{suggest(member, names)}The names are {', '.join(names[:40])}"
                raise SystemModelError(name, f'has the unknown block "{member}". {known}')
            used.add(member)
    tops = [name for name in names if name not in used]
    if not tops:
        raise SystemModelError(
            definition.name, "has a group that contains itself" if names else "has no blocks"
        )
    reached = {tops[-1]}
    while (
        fresh := {m for g in reached & definition.groups.keys() for m in _members(definition.groups[g])}
        - reached
    ):
        reached |= fresh
    if loose := [name for name in (*tops, *names) if name not in reached]:
        raise SystemModelError(
            loose[0], f'is disconnected from "{tops[-1]}". Put it in a group, or remove it'
        )
    return tops[0]


def _check_group(name: str, entry: GroupEntry) -> None:
    kinds = entry.given(*_OPTIONS)
    if len(kinds) != 1:
        raise SystemModelError(name, f"needs exactly one of {', '.join(_OPTIONS)}")
    for key in entry.given("copies", "need", "idle_share", "switch", "one_way"):
        if key not in _OPTIONS[kinds[0]]:
            takers = " or ".join(kind for kind, keys in _OPTIONS.items() if key in keys)
            raise SystemModelError(name, f"has {key}, which goes with {takers}, not with {kinds[0]}")
    if any(len(link) != 3 for link in entry.network or ()):
        raise SystemModelError(name, 'needs each link as ["junction", "block", "junction"]')
    if not _members(entry) or not all(entry.paths or ()):
        raise SystemModelError(name, "has an empty list")
    if entry.vote and not entry.need:
        raise SystemModelError(name, "does not say how many members must work. Add need")
    if entry.copies and entry.copies > MAX_BLOCKS:
        raise SystemModelError(name, f"has more than {MAX_BLOCKS:,} blocks, which is the limit")
