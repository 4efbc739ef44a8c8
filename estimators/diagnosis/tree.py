"""The fault-finding tree of least mean time, by dynamic programming over the sets of suspects left."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache

from numpy.typing import ArrayLike

from estimators.given import positive, shares_of
from estimators.status import InvalidValueError

MAX_SUSPECTS = 16
MAX_CHECKS = 40
MAX_IN_CHAIN = 100


@dataclass(frozen=True)
class Node:
    """`mean_time` is what is still to spend here. A leaf has no check: none can tell its suspects apart."""

    suspects: tuple[int, ...]
    probability: float
    mean_time: float
    check: int | None = None
    failed: "Node | None" = None
    passed: "Node | None" = None


def best_tree(chance: ArrayLike, covers: Sequence[Iterable[int]], test_time: ArrayLike) -> Node:
    """A check fails when the fault is among the suspects that it covers."""
    share = shares_of("probability", chance).tolist()
    time = positive("test time", test_time, len(covers)).tolist() if covers else []
    masks = [_mask(row, covered, len(share)) for row, covered in enumerate(covers)]
    _require_small(len(share), masks)

    @cache
    def solve(left: int) -> tuple[float, int | None]:
        weight = sum(share[suspect] for suspect in _members(left))
        least, best = 0.0, None
        for check, mask in enumerate(masks):
            inside = left & mask
            if inside and inside != left:
                cost = weight * time[check] + solve(inside)[0] + solve(left ^ inside)[0]
                if best is None or cost < least * (1 - 1e-12):
                    least, best = cost, check
        return least, best

    def grow(left: int) -> Node:
        (cost, check), suspects = solve(left), _members(left)
        weight = sum(share[suspect] for suspect in suspects)
        if check is None:
            return Node(suspects, weight, 0.0)
        mean = cost / weight if weight else float("nan")
        return Node(suspects, weight, mean, check, grow(left & masks[check]), grow(left & ~masks[check]))

    return grow((1 << len(share)) - 1)


def chain_checks(suspects: int) -> list[range]:
    """Along a signal's path, a check at a block's output covers it and all before it."""
    return [range(last + 1) for last in range(suspects)]


def _members(mask: int) -> tuple[int, ...]:
    return tuple(bit for bit in range(mask.bit_length()) if mask >> bit & 1)


def _mask(row: int, covered: Iterable[int], suspects: int) -> int:
    members = set(covered)
    if not members <= set(range(suspects)):
        raise InvalidValueError(row, "what a check covers", sorted(members), f"among 0 to {suspects - 1}")
    return sum(1 << member for member in members)


def _require_small(suspects: int, masks: list[int]) -> None:
    # Nested checks leave only n²/2 sets of suspects, where others may leave 2ⁿ.
    nested = all(one & other in (one, other) for one in masks for other in masks)
    most_suspects, most_checks = (MAX_IN_CHAIN, 2 * MAX_IN_CHAIN) if nested else (MAX_SUSPECTS, MAX_CHECKS)
    if suspects > most_suspects:
        rule = f"at most {MAX_SUSPECTS} for an exact tree, or {MAX_IN_CHAIN} along a chain"
        raise InvalidValueError(0, "the number of suspects", suspects, rule)
    if len(masks) > most_checks:
        raise InvalidValueError(0, "the number of checks", len(masks), f"at most {most_checks}")
