"""Counts each failure's saving once, where several actions would prevent the same failures."""

from collections import defaultdict
from collections.abc import Mapping

import numpy as np
import polars as pl

from pipelines.recommend.advice import Advice

# The other actions save planned work or waiting, which these leave alone.
_PREVENT_FAILURES = frozenset(
    {
        "replace_at_age",
        "replace_now",
        "change_interval",
        "investigate_bad_actor",
        "review_early_failures",
        "overhaul_or_retire",
    }
)


def counted_shares(by_worth: Mapping[str, Advice], losses: pl.DataFrame) -> dict[str, float]:
    """The share of each saving that the larger ones leave, by id.

    An action removes the fraction saving / losses from the failures of its type, component or asset,
    and the next works on the rest. Two cures for one asset or one component are alternatives.
    """
    by_type: dict[str | None, dict[str, Advice]] = defaultdict(dict)
    for key, advice in by_worth.items():
        if advice.saving and advice.saving.from_failures and advice.action in _PREVENT_FAILURES:
            by_type[advice.asset_type][key] = advice
    cells = losses.partition_by("asset_type", as_dict=True)
    shares: dict[str, float] = {}
    for asset_type, rivals in by_type.items():
        shares |= _within_type(rivals, cells.get((asset_type,), losses.clear()))
    return shares


def _within_type(rivals: Mapping[str, Advice], cells: pl.DataFrame) -> dict[str, float]:
    column = {name: cells[name].to_numpy() for name in cells.columns}
    left = np.ones(len(cells))
    cured = set()
    shares = {}
    for key, advice in rivals.items():
        assert advice.saving
        scope = (advice.asset_id, advice.component)
        if any(scope) and scope in cured:
            shares[key] = 0.0
            continue
        cured.add(scope)
        inside = np.ones(len(cells), dtype=bool)
        for name, value in zip(("asset_id", "component"), scope, strict=True):
            if value is not None:
                inside &= column[name] == value
        if not inside.any():
            continue
        lost = np.nan_to_num(column[advice.saving.measure][inside])
        weights = lost if lost.sum() > 0 else column["failures"][inside]
        shares[key] = float(np.average(left[inside], weights=weights))
        left[inside] *= max(0, 1 - advice.saving.value / lost.sum()) if lost.sum() > 0 else 0
    return shares
