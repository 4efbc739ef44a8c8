"""The three kinds of kit, and the sufficiency of a kit of many parts."""

from dataclasses import dataclass

import numpy as np

from estimators.arrays import Floats, Ints, ratio
from estimators.spares.demand import Demand
from estimators.spares.sufficiency import Sufficiency


@dataclass(frozen=True)
class Kits:
    """By part: how many like kits hold it, and the demand on each."""

    count: Ints
    demand: Demand


def single_kits(fleet: Demand, assets: Ints) -> Kits:
    """ЗІП-О: each asset has its own, and lends nothing."""
    return group_kits(fleet, assets, 1)


def group_kits(fleet: Demand, assets: Ints, group_size: int | None = None) -> Kits:
    """ЗІП-Г: equal groups of at most `group_size` assets each share one; by default all do."""
    count = np.ones_like(assets) if group_size is None else np.maximum(-(-assets // group_size), 1)
    return Kits(count, fleet.thinned(1 / count))


def repair_shop_kit(fleet: Demand, share: float) -> Kits:
    """ЗІП-Р: one kit, at a shop that does this share of the whole fleet's replacements."""
    return Kits(np.ones(len(fleet.per_day), dtype=np.int64), fleet.thinned(share))


def whole_kit(parts: Sufficiency, per_day: Floats) -> Sufficiency:
    """Parts run short independently. The delay is the mean over all demands, and adds to MTTR."""
    return Sufficiency(
        np.asarray(parts.p_no_shortage.prod()),
        np.asarray(parts.availability.prod()),
        ratio(per_day @ parts.mean_delay_days, per_day.sum(), 0),
    )
