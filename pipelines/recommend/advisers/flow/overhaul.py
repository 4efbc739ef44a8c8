"""`overhaul_or_retire`: a rising failure flow that makes an overhaul or a new unit cheaper."""

from typing import Any

import numpy as np
import polars as pl

from dashboards.language import Language
from estimators.policy.overhaul import overhaul_age
from pipelines.recommend.advice import Advice, Counsel, Job
from pipelines.recommend.advisers.flow import words
from pipelines.recommend.advisers.flow.ageing import AgeingType, ageing_types
from pipelines.recommend.advisers.flow.log import YEAR, Log, Row
from pipelines.recommend.advisers.flow.policy_rows import policy_table
from pipelines.recommend.advisers.flow.prices import prices
from pipelines.recommend.rounding import due_date, round_interval

# In failures, at its lower limit: no overhaul is cheaper than this.
LEAST_BREAK_EVEN = 5
STRONG_SHAPE = 1.5
# Of today's cost, where overhauls are already regular.
LEAST_GAIN = 0.05


def overhauls(log: Log) -> Counsel:
    advice, rows = [], []
    for found in ageing_types(log):
        costs = log.types[found.asset_type]
        offers = prices(log, found) if costs["measure"] == "money" else {}
        best = min(offers, key=lambda name: offers[name][0], default=None)
        one = _priced(log, found, best, offers[best][0]) if best else _break_even(log, found)
        advice += [one] if one else []
        rows += _policies(found, costs, offers, best)
    return Counsel(advice, policy_table(rows))


def _policies(
    found: AgeingType, costs: Row, offers: dict[str, tuple[float, str]], best: str | None
) -> list[Row]:
    laws, failure = found.laws, costs["failure_cost"]
    ages = found.assets["age"].to_numpy()
    now = float(
        failure * np.mean(laws.shape[0] / laws.scale[0] * (ages / laws.scale[0]) ** (laws.shape[0] - 1))
    )
    regular = found.period is not None and "overhaul" in offers
    shared = {
        **{name: costs[name] for name in ("asset_type", "unit", "measure", "failure_cost", "cost_basis")},
        "task": "overhaul",
        "verdict": "ageing" if best else "no_price",
        "distribution": "power_law",
        "present_policy": "overhaul" if found.period else "minimal_repair",
        "present_at": found.period,
        "present_cost_rate": laws.cost_rate(found.period or 0, offers["overhaul"][0], failure)[0]
        if regular
        else now,
        "break_even_ratio": 1 / laws.break_even(ages.max())[0],
    }
    rows = [{**shared, "policy": "minimal_repair", "cost_rate": now, "selected": best is None}]
    for policy, (price, basis) in offers.items():
        age = float(overhaul_age(laws.shape[0], laws.scale[0], price, failure))
        figures = {
            "replace_at": age,
            "cost_rate": laws.cost_rate(age, price, failure)[0],
            "planned_cost": price,
        }
        rows.append({**shared, **figures, "policy": policy, "cost_basis": basis, "selected": policy == best})
    return rows


def _priced(log: Log, found: AgeingType, policy: str, price: float) -> Advice | None:
    costs, laws = log.types[found.asset_type], found.laws
    failure = costs["failure_cost"]
    age = round_interval(float(overhaul_age(laws.shape[0], laws.scale[0], price, failure)))
    rate = laws.cost_rate(age, price, failure)
    now, use = (found.assets[name].to_numpy()[:, None] for name in ("age", "use_per_day"))
    if found.period and found.logged_cost:
        present = laws.cost_rate(found.period, prices(log, found)["overhaul"][0], failure)
        gains = (present - rate) * use.sum() * YEAR
        # Overhauling later is not advised: the ages past today's period have not been seen.
        if age >= found.period or rate[0] > (1 - LEAST_GAIN) * present[0]:
            return None
    else:
        # From its due age, each unit pays the long-run rate, the overhaul included, in place of its failures.
        start, end = np.maximum(now, age), np.maximum(now + YEAR * use, age)
        gains = (failure * (laws.failures(end) - laws.failures(start)) - rate * (end - start)).sum(0)
    saving = words.saving_of("money", gains[0], gains)
    if saving.lo <= 0:
        return None
    due = found.assets.filter(pl.col("age") + YEAR * pl.col("use_per_day") > age).sort("age", descending=True)
    dates = [
        (asset, due_date(log.facts, age - at, duty))
        for asset, at, duty in due.select("asset_id", "age", "use_per_day").rows()
    ]
    jobs = [Job(asset, day) for asset, day in dates if day]
    past = due.filter(pl.col("age") >= age)["asset_id"].to_list()

    def say(lang: Language) -> list[str]:
        figures = {
            "type": words.type_name(lang, found.asset_type),
            "age": lang.number(age),
            "unit": lang.unit(costs["unit"]),
        }
        said = [
            lang.text("Overhaul each unit after {age} {unit}: {type}.", **figures)
            if policy == "overhaul"
            else lang.text("Replace each unit with a new one after {age} {unit}: {type}.", **figures),
            _rise(lang, found, costs),
            lang.text(
                "At {price} a unit, against {cost} a failure, that is cheaper than repairing on.",
                price=lang.number(price),
                cost=words.about(lang, failure),
            ),
        ]
        if policy == "overhaul":
            said.append(lang.text("This takes an overhaul to leave a unit as good as new."))
        if past:
            said.append(lang.text("Already past that age: {assets}.", assets=words.names(lang, past)))
        return said

    due_on = min((job.due_on for job in jobs), default=None)
    return _advise(found, say, saving=saving, jobs=jobs, due_on=due_on)


def _break_even(log: Log, found: AgeingType) -> Advice | None:
    costs = log.types[found.asset_type]
    money = costs["measure"] == "money"
    oldest = (
        found.assets.filter(pl.col("use_per_day") > 0)
        .sort("age", "asset_id", descending=[True, False])
        .head(3)
    )
    worth = {asset: found.laws.break_even(age) for asset, age in oldest.select("asset_id", "age").rows()}
    worth = {asset: draws for asset, draws in worth.items() if words.interval(draws)[0] >= LEAST_BREAK_EVEN}
    if not worth:
        return None

    def say(lang: Language) -> list[str]:
        each = costs["failure_cost"] if money else 1
        limits = "; ".join(
            lang.text(
                "{asset}, {value} ({lo} to {hi})",
                asset=asset,
                **words.span(lang, each * draws[0], *words.interval(each * draws)),
            )
            for asset, draws in worth.items()
        )
        return [
            lang.text(
                "Get a price for overhauling or replacing the oldest units: {type}.",
                type=words.type_name(lang, found.asset_type),
            ),
            _rise(lang, found, costs),
            lang.text("Making a unit as good as new pays now at any price below: {limits}.", limits=limits)
            if money
            else lang.text(
                "Making a unit as good as new pays now if it costs less than this many failures: {limits}.",
                limits=limits,
            ),
            lang.text("Set overhaul_cost or new_unit_cost to get the best age and the saving.")
            if money
            else lang.text(
                "Give the costs of failures, and overhaul_cost or new_unit_cost, to get the best age."
            ),
        ]

    return _advise(found, say)


def _rise(lang: Language, found: AgeingType, costs: Row) -> str:
    oldest, shape = float(found.assets["age"].to_numpy().max()), found.laws.shape
    times = 2 ** (shape - 1)
    return lang.text(
        "Failures quicken with age ({failures} studied): at {age} {unit} they come {value} times "
        "as often as at half that age ({lo} to {hi}).",
        failures=words.failures(lang, found.failures),
        age=words.about(lang, oldest),
        unit=lang.unit(costs["unit"]),
        **words.span(lang, times[0], *words.interval(times)),
    )


def _advise(found: AgeingType, say: words.Say, **fields: Any) -> Advice:
    strong = words.interval(found.laws.shape)[0] >= STRONG_SHAPE
    return words.advise(
        "overhaul_or_retire", say, strong, asset_type=found.asset_type, subject="ageing", **fields
    )
