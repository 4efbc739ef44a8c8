"""Processor time to solve diagrams of about 200 blocks exactly."""

import time
from itertools import product

from estimators.life.laws import Exponential, Weibull
from estimators.systems.exact import ExactSystem
from estimators.systems.structure import Block, Network, Part, SystemModelError, Vote, blocks_of


def blocks(count: int) -> tuple[Block, ...]:
    return tuple(Block(str(n), Weibull(1.5, 1000 + n), repair=Exponential(5)) for n in range(count))


def grid(rows: int, columns: int) -> Network:
    names = {(0, 0): "in", (rows - 1, columns - 1): "out"}
    cells = set(product(range(rows), range(columns)))
    pairs = [((r, c), to) for r, c in sorted(cells) for to in ((r + 1, c), (r, c + 1)) if to in cells]
    links = tuple((names.get(a, str(a)), names.get(b, str(b))) for a, b in pairs)
    return Network(f"grid {rows} x {columns}", blocks(len(links)), links)


def systems() -> list[Part]:
    some = blocks(200)
    ring = tuple(Vote("", (some[n - 2], some[n - 1], some[n]), 2) for n in range(200))
    pairs = tuple(Vote("", (some[n], some[n + 100]), 2) for n in range(100))
    return [
        Vote("100 of 200", some, 100),
        Vote("ring of overlapping votes", ring, 200),
        Vote("100 blocks that appear twice", (Vote("", some[:100], 95), Vote("", pairs, 1)), 2),
        *(grid(*size) for size in ((2, 67), (4, 29), (6, 18), (7, 16), (8, 13), (10, 10), (14, 14))),
    ]


def main() -> None:
    for system in systems():
        start = time.process_time()
        try:
            exact = ExactSystem(system)
            exact.mission(100)
            exact.long_run()
            solved = time.process_time()
            exact.mttf()
            outcome = f"{solved - start:.2f} s, and {time.process_time() - start:.2f} s with MTTF"
        except SystemModelError:
            outcome = f"refused after {time.process_time() - start:.2f} s"
        print(f"{system.name} ({len(blocks_of(system))} blocks): {outcome}", flush=True)


if __name__ == "__main__":
    main()
