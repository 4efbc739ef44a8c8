"""Whether repair renews is judged within assets."""

import numpy as np
import polars as pl
import pytest

from pipelines.exposure.lives import renewal_checks


def lives_of(shape, fleets=150, assets=20):
    """Unequal assets of different ages, each a power law of this shape over its own window."""
    random, frames = np.random.default_rng(1), []
    for number in range(fleets * assets):
        entry = random.uniform(0, 2)
        lo, hi = entry**shape, (entry + 1) ** shape
        due = 15 * random.gamma(1.5, 1 / 1.5) * (hi - lo) / (2**shape - 1)
        failures = np.sort(random.uniform(lo, hi, random.poisson(due)))
        ages = np.array([lo, *failures, hi]) ** (1 / shape)
        for life, (began, time) in enumerate(zip(ages, np.diff(ages), strict=False)):
            frames.append((f"{number // assets}", f"{number}", began, time, life < len(failures), life > 0))
    names = ["asset_type", "asset_id", "asset_age", "time", "failed", "start_seen"]
    return pl.DataFrame(frames, schema=names, orient="row").with_columns(component=pl.lit("seal"))


@pytest.mark.parametrize(("shape", "least", "most"), [(1, 0, 0.03), (3, 0.85, 1)])
def test_only_a_true_trend_marks_a_component_as_repaired(shape, least, most):
    checks, _ = renewal_checks(lives_of(shape))
    assert least <= 1 - checks["renewed"].mean() <= most
