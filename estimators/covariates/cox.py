"""Andersen and Gill's model by lifelines: a rate ratio that assumes nothing about the course of ageing."""

import numpy as np

from estimators.arrays import Floats, is_first, order_by, previous_within
from estimators.flow.histories import Histories
from estimators.quiet import quietly


def cox_log_ratio(histories: Histories, values: Floats) -> float:
    """For a rise of one in `values`, by member; NaN leaves a member out. NaN where there is no estimate."""
    member = np.concatenate([histories.member, np.arange(len(values))])
    stop = np.concatenate([histories.age, histories.exit])
    order = order_by(member, stop)
    member, stop, failed = member[order], stop[order], order < len(histories.age)
    # Failures of one asset at one age count once.
    first = is_first(member, stop)
    member, stop, failed = member[first], stop[first], failed[first]
    start = previous_within(member, stop, histories.entry[member])
    kept = (stop > start) & np.isfinite(values[member])
    if len(np.unique(values[member[kept & failed]])) < 2:
        return np.nan
    spells = {"start": start, "stop": stop, "failed": failed, "value": values[member]}
    with quietly():
        import pandas as pd
        from lifelines import CoxTimeVaryingFitter

        try:
            fit = CoxTimeVaryingFitter().fit(pd.DataFrame(spells)[kept], event_col="failed")
        except (ValueError, ArithmeticError):
            return np.nan
        return float(fit.params_["value"]) if fit.standard_errors_["value"] < 10 else np.nan
