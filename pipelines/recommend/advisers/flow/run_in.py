"""`review_early_failures`: failures that cluster after commissioning."""

import math

import numpy as np
import polars as pl

from dashboards.language import Language
from pipelines.recommend.advice import Advice, Counsel, Saving
from pipelines.recommend.advisers.flow import words
from pipelines.recommend.advisers.flow.log import YEAR, Log, Row

LEAST_RATIO = 1.5  # at its lower limit
STRONG_RATIO = 2.5
FEWEST_ASSETS = 3
# With no unit put into service for this long, there is no commissioning left to review.
LONGEST_YEARS = 5


def run_in(log: Log) -> Counsel:
    periods = log.facts["life_periods"].filter(~pl.col("confounded"), level="type", basis="omega")
    normal = periods.filter(period="normal").select("asset_type", usual="omega", usual_hi="omega_hi")
    rows = periods.filter(period="run_in").join(normal, on="asset_type").filter(pl.col("usual") > 0)
    found = (
        _advice(log, row) for row in rows.sort("asset_type").to_dicts() if row["asset_type"] in log.types
    )
    return Counsel([advice for advice in found if advice])


def _advice(log: Log, row: Row) -> Advice | None:
    asset_type, end = row["asset_type"], row["age_to"]
    times = row["omega"] / row["usual"]
    margin = math.exp(
        math.hypot(math.log(row["omega_hi"] / row["omega"]), math.log(row["usual_hi"] / row["usual"]))
    )
    young = log.assets.filter("age_known", pl.col("entry") < end, asset_type=asset_type)
    failed = log.incidents.filter(pl.col("age") <= end).join(young, on="asset", how="semi")
    serving = log.in_service(asset_type)
    if times / margin < LEAST_RATIO or failed["asset"].n_unique() < FEWEST_ASSETS or serving.is_empty():
        return None
    if (log.facts.today - young["commissioned_on"].dt.date().sort()[-1]).days > LONGEST_YEARS * YEAR:
        return None

    costs = log.types[asset_type]
    excess = row["usual"] * (np.array([times, times / margin, times * margin]) - 1)
    ahead = serving.filter("age_known", pl.col("exit") < end)
    use = np.minimum(end - ahead["exit"].to_numpy(), YEAR * ahead["use_per_day"].to_numpy()).sum()
    each = excess * (end - row["age_from"])

    def say(lang: Language) -> list[str]:
        said = [
            lang.text(
                "Review how new units are installed and run in: {type}.",
                type=words.type_name(lang, asset_type),
            ),
            lang.text(
                "In their first {age} {unit} they fail {value} times as often as later "
                "({lo} to {hi}; {failures}).",
                age=words.about(lang, end),
                unit=lang.unit(row["unit"]),
                failures=words.failures(lang, row["failures"]),
                **words.span(lang, times, times / margin, times * margin),
            ),
            lang.text(
                "Extra failures for each new unit: about {value} ({lo} to {hi}).", **words.span(lang, *each)
            ),
        ]
        if costs["measure"] == "money":
            cost = words.about(lang, each[0] * costs["failure_cost"])
            said.append(lang.text("They cost about {cost}.", cost=cost))
        if not use:
            return [
                *said,
                lang.text("No working unit is that young now, so the gain comes with the next one."),
            ]
        units = words.names(lang, ahead["asset_id"].to_list())
        return [*said, lang.text("Remove the cause on those still running in: {assets}.", assets=units)]

    return words.advise(
        "review_early_failures",
        say,
        times / margin >= STRONG_RATIO,
        asset_type=asset_type,
        subject="commissioning",
        saving=Saving(costs["measure"], *(excess * use * costs["failure_cost"]).tolist()) if use else None,
    )
