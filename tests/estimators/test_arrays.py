"""The helpers that choose their method by size give one answer at every size."""

import numpy as np
import pandas as pd
import pytest

from estimators.arrays import cummax_within, cumsum_within, order_by


@pytest.mark.parametrize(("rows", "groups"), [(0, 1), (200, 30), (20_000, 3), (20_000, 9000)])
def test_running_values_and_order_agree_with_pandas(rows, groups):
    random = np.random.default_rng(1)
    group, values = np.sort(random.integers(0, groups, rows))[::-1], random.normal(size=rows).round(1)
    frame = pd.DataFrame({"group": group, "value": values})
    by_group = frame.groupby("group")["value"]
    np.testing.assert_allclose(cumsum_within(group, values), by_group.cumsum(), atol=1e-9)
    np.testing.assert_array_equal(cummax_within(group, values), by_group.cummax())
    np.testing.assert_array_equal(order_by(group, values), frame.sort_values(["group", "value"]).index)
