"""What an analyst would write instead: pandas for the lives, and a loop of lifelines fits.

It trusts the file to be clean, counts calendar hours, and stops at MTBF, MTTR and a Weibull law for
each component of each type.
"""

from pathlib import Path
from typing import Any

import pandas as pd
from lifelines import WeibullFitter

HOUR: Any = pd.Timedelta(hours=1)  # columns of times have no known type to divide
SERIES = ["Asset Type", "Component"]


def analyse(folder: Path) -> None:
    orders = pd.read_csv(folder / "work_orders.csv", parse_dates=["Actual Start", "Actual Finish"])
    assets = pd.read_csv(folder / "asset_register.csv", parse_dates=["Commissioning Date"])
    orders = orders.merge(assets, on="Asset ID").sort_values("Actual Start")
    end = orders["Actual Start"].max()

    failures = orders[orders["Work Type"] == "Breakdown"]
    repair_h = (failures["Actual Finish"] - failures["Actual Start"]) / HOUR
    watched_h = ((end - assets["Commissioning Date"]) / HOUR).groupby(assets["Asset Type"]).sum()
    by_type = repair_h.groupby(failures["Asset Type"])
    pd.DataFrame({"mtbf": watched_h / by_type.size(), "mttr": by_type.mean()}).to_csv(folder / "mtbf.csv")

    fits = []
    for series, lives in _lives(orders.dropna(subset="Component"), end).groupby(SERIES):
        fit = WeibullFitter().fit(lives["hours"], lives["failed"])
        fits.append((*series, fit.rho_, fit.lambda_))
    pd.DataFrame(fits, columns=[*SERIES, "shape", "scale"]).to_csv(folder / "weibull.csv", index=False)


def _lives(renewals: pd.DataFrame, end: pd.Timestamp) -> pd.DataFrame:
    slots = renewals.groupby(["Asset ID", "Component"])
    began = slots["Actual Start"].shift().fillna(renewals["Commissioning Date"])
    ended = renewals[SERIES].assign(
        hours=(renewals["Actual Start"] - began) / HOUR, failed=renewals["Work Type"] == "Breakdown"
    )
    last = slots.tail(1)
    running = last[SERIES].assign(hours=(end - last["Actual Start"]) / HOUR, failed=False)
    return pd.concat([ended, running]).query("hours > 0")
