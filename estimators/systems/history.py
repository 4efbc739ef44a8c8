"""Simulated histories of a system: all runs advance together, each by its own next event."""

from dataclasses import dataclass

import numpy as np

from estimators.arrays import Bools, Floats, Ints
from estimators.life.laws import Law
from estimators.systems.structure import (
    Block,
    Circuit,
    Network,
    Part,
    Standby,
    SystemModelError,
    Vote,
    blocks_of,
    walk,
)

MAX_EVENTS = 50_000  # in one run


@dataclass(frozen=True)
class Histories:
    """One value a run."""

    first_failure: Floats  # infinite where there was none
    downtime: Floats
    stoppages: Floats
    up_at_end: Bools


class _Draws:
    """Durations from one law, drawn in bulk because some quantiles are slow to start."""

    def __init__(self, law: Law, random: np.random.Generator) -> None:
        self._law, self._random, self._stock = law, random, np.empty(0)

    def take(self, count: int) -> Floats:
        if count > len(self._stock):
            self._stock = self._law.quantile(self._random.random(max(count, 2048))).clip(min=0)
        taken, self._stock = self._stock[:count], self._stock[count:]
        return taken


class Runs:
    """Arrays are (blocks, runs). Crews take blocks in the order in which they failed."""

    def __init__(self, system: Part, runs: int, crews: int | None, random: np.random.Generator) -> None:
        self._system, self._random, self._runs = system, random, np.arange(runs)
        self._blocks = blocks_of(system)
        self._row = {block: at for at, block in enumerate(self._blocks)}
        self._crews = crews or len(self._blocks)
        self._draws = [
            [_Draws(law, random) if law else None for law in (block.repair, block.life)]
            for block in self._blocks
        ]
        shape = (len(self._blocks), runs)
        self._up = random.random(shape) >= np.array([[b.failure_probability or 0] for b in self._blocks])
        self._short_shares = np.array([block.short_share for block in self._blocks])
        self._shorts = random.random(shape) < self._short_shares[:, None]
        self._left = np.array([life.take(runs) if life else np.full(runs, np.inf) for _, life in self._draws])
        self._queued = np.full(shape, np.inf)  # since when it has waited for a crew
        self._busy = np.zeros(runs, dtype=int)
        self._at_work = {
            group: np.repeat(np.arange(len(group.members))[:, None] < group.need, runs, axis=1)
            for group in walk(system)
            if isinstance(group, Standby)
        }
        self._able = {group: np.ones_like(at_work) for group, at_work in self._at_work.items()}

    def play(self, time: float) -> Histories:
        """Up to `time`; if that is infinite, up to each run's first failure."""
        now, downtime = np.zeros((2, len(self._runs)))
        works = self._works(self._system, self._up)
        first, stoppages = np.where(works, np.inf, 0), (~works).astype(np.float64)
        going = works.copy() if np.isinf(time) else np.ones_like(works)
        for _ in range(MAX_EVENTS):
            pace = self._pace()
            due = np.divide(self._left, pace, out=np.full_like(pace, np.inf), where=pace > 0)
            rows = due.argmin(axis=0)
            wait = due[rows, self._runs]
            happens = going & (now + wait < time)
            step = np.where(happens, wait, 0 if np.isinf(time) else going * (time - now))
            downtime += step * ~works
            now += step
            if not happens.any():
                return Histories(first, downtime, stoppages, works)
            self._left = (self._left - pace * step).clip(min=0)
            self._turn(rows[happens], self._runs[happens], now)
            before, works = works, self._works(self._system, self._up)
            stoppages += before & ~works
            first = np.where(works, first, np.minimum(first, now))
            going = happens & works if np.isinf(time) else happens
        raise SystemModelError(
            self._system.name, f"needs over {MAX_EVENTS:,} events in one run. Give a time, or a shorter one"
        )

    def _pace(self) -> Floats:
        pace: Floats = np.isinf(self._queued).astype(np.float64)
        for group, at_work in self._at_work.items():
            for member, working in zip(group.members, at_work, strict=True):
                for row in map(self._row.__getitem__, blocks_of(member)):
                    pace[row, self._up[row] & ~working] = group.idle_share
        return pace

    def _turn(self, rows: Ints, runs: Ints, now: Floats) -> None:
        """Each of these blocks fails, or comes back from repair."""
        self._up[rows, runs] ^= True
        up = self._up[rows, runs]
        for row in np.unique(rows):
            for state, draws in enumerate(self._draws[row]):
                turned = runs[(rows == row) & (up == state)]
                self._left[row, turned] = draws.take(len(turned)) if draws else np.inf
                if draws and not state:
                    self._queued[row, turned] = now[turned]
        self._shorts[rows, runs] = self._random.random(len(runs)) < self._short_shares[rows]
        self._busy[runs] -= up
        longest = self._queued[:, runs].argmin(axis=0)
        starts = np.isfinite(self._queued[longest, runs]) & (self._busy[runs] < self._crews)
        self._queued[longest[starts], runs[starts]] = np.inf
        self._busy[runs] += starts
        for group in self._at_work:
            self._switch(group)

    def _switch(self, group: Standby) -> None:
        able = np.array([self._works(member, self._up) for member in group.members])
        at_work = self._at_work[group]
        lost = (at_work & ~able).any(axis=0)
        at_work &= able
        at_work |= able & ~self._able[group] & (at_work.sum(axis=0) < group.need)
        waiting = able & ~at_work
        switched = lost & waiting.any(axis=0) & (self._random.random(len(self._runs)) < group.switch)
        at_work[waiting.argmax(axis=0)[switched], self._runs[switched]] = True
        self._able[group] = able

    def _works(self, part: Part, up: Bools) -> Bools:
        if isinstance(part, Block):
            return np.array(up[self._row[part]])
        if isinstance(part, Standby):
            return np.asarray(self._at_work[part].sum(axis=0) >= part.need)
        if isinstance(part, Circuit):
            shorted = ~up & self._shorts
            return self._works(part.members[0], up | shorted) & ~self._works(part.members[0], shorted)
        members = [self._works(member, up) for member in part.members]
        if isinstance(part, Network):
            return _joined(part, members)
        assert isinstance(part, Vote)
        return np.asarray(np.sum(members, axis=0) >= part.need)


def _joined(network: Network, members: list[Bools]) -> Bools:
    reached = {end: np.full_like(members[0], end == "in") for pair in network.junctions for end in pair}
    links = [(a, b, member) for (a, b), member in zip(network.junctions, members, strict=True)]
    links += [] if network.one_way else [(b, a, member) for a, b, member in reversed(links)]
    count = -1
    while count != (count := sum(map(np.count_nonzero, reached.values()))):
        for a, b, member in links:
            reached[b] |= reached[a] & member
    return reached["out"]
