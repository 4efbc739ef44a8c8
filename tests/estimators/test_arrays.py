"""The helpers that choose their method by size give one answer at every size."""

import numpy as np
import pandas as pd
import pytest

from estimators.arrays import change_over, cummax_within, cumsum_within, order_by


@pytest.mark.parametrize(("rows", "groups"), [(0, 1), (200, 30), (20_000, 3), (20_000, 9000)])
def test_running_values_and_order_agree_with_pandas(rows, groups):
    random = np.random.default_rng(1)
    group, values = np.sort(random.integers(0, groups, rows))[::-1], random.normal(size=rows).round(1)
    frame = pd.DataFrame({"group": group, "value": values})
    by_group = frame.groupby("group")["value"]
    np.testing.assert_allclose(cumsum_within(group, values), by_group.cumsum(), atol=1e-9)
    np.testing.assert_array_equal(cummax_within(group, values), by_group.cummax())
    np.testing.assert_array_equal(order_by(group, values), frame.sort_values(["group", "value"]).index)


def test_rows_already_in_order_and_rows_nearly_so():
    group, values = np.repeat(np.arange(100), 50), np.tile(np.arange(50.0), 100)
    np.testing.assert_array_equal(order_by(group, values), np.arange(5000))
    values[-1] = -1
    np.testing.assert_array_equal(order_by(group, values), np.lexsort((values, group)))


def test_change_over_spans_that_meet_and_spans_that_do_not():
    group, start, end = np.array([1, 1, 1, 2]), np.array([0.0, 2, 5, 7]), np.array([2.0, 3, 7, 9])
    assert change_over(lambda own, time: own * time**2, group, start, end).tolist() == [4, 5, 24, 64]
