"""The types whose failures quicken with age, and the prices of making a unit young again."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import polars as pl

from connectors.values.ids import id_key
from estimators.flow.histories import Histories
from estimators.policy.overhaul import Ageing, plausible_ageing
from estimators.process.analysis import AGEING, analyse_processes
from pipelines.exposure.records import UNASSIGNED
from pipelines.recommend.advisers.flow.log import Log, Row

LEAST_SHAPE = 1.15  # at its lower limit
FEWEST_FAILURES = 20
FEWEST_OVERHAULS = 3
_PRICE_HEADER = re.compile(
    r"(new[ _]unit|replacement|purchase)[ _](cost|price|value)\b|(ціна|вартість)[ _](нового|заміни)"
    r"|(цена|стоимость)[ _](нового|замены)",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class AgeingType:
    """`assets` are in service, with `age` since new or their last overhaul; `period` is today's, if any."""

    asset_type: str
    laws: Ageing
    failures: int
    assets: pl.DataFrame
    logged_cost: float | None = None
    period: float | None = None


def ageing_types(log: Log) -> Iterator[AgeingType]:
    fits = log.facts["process_fits"].filter(level="type", status="ok")
    chosen = fits.filter("selected", ~pl.col("confounded"), pl.col("model").is_in(AGEING))
    # The quiet start of new parts also fits a power law, but is no period of wear-out.
    worn = log.facts["life_periods"].filter(~pl.col("confounded"), level="type", period="wear_out")
    powers = fits.filter(model="power_law").join(chosen, on="asset_type", how="semi")
    by_age = {row["asset_type"]: row for row in powers.join(worn, on="asset_type", how="semi").to_dicts()}
    overhauls = log.events.filter(kind="overhaul", component=UNASSIGNED)
    overhauled = set(overhauls["asset_type"])
    for asset_type in sorted(log.types.keys() & (by_age.keys() | overhauled)):
        assets = log.assets.filter(asset_type=asset_type)
        failures = log.failures.filter(pl.col("asset").is_between(assets["asset"][0], assets["asset"][-1]))
        found = None
        if asset_type in overhauled:
            found = _since_overhaul(asset_type, assets, failures, overhauls.filter(asset_type=asset_type))
        if found is None and asset_type in by_age:
            fit = by_age[asset_type]
            laws = _laws(json.loads(fit["parameters"]) | fit, len(failures), assets)
            serving = assets.filter("in_service", "age_known").with_columns(age="exit")
            found = laws and AgeingType(asset_type, laws, len(failures), serving)
        if found and not found.assets.is_empty():
            yield found


def _laws(fit: Row, failures: int, windows: pl.DataFrame) -> Ageing | None:
    if failures < FEWEST_FAILURES or not (fit["shape_lo"] or 0) >= LEAST_SHAPE:
        return None
    spread = float(np.nan_to_num(fit.get("asset_variance") or 0))
    entry, exit_ = windows["entry"].to_numpy(), windows["exit"].to_numpy()
    return plausible_ageing(fit["shape"], fit["shape_lo"], fit["shape_hi"], failures, entry, exit_, spread)


def _since_overhaul(
    asset_type: str, assets: pl.DataFrame, failures: pl.DataFrame, overhauls: pl.DataFrame
) -> AgeingType | None:
    """Ageing on a clock that each overhaul restarts, if the records bear that clock out."""
    money = pl.when(pl.col("direct").count() > 0).then(pl.sum("direct") + pl.sum("lost"))
    jobs = overhauls.group_by("asset", "day").agg(origin=pl.min("age"), cost=money)
    starts = pl.concat(
        [assets.select("asset", origin=0.0, new=True), jobs.select("asset", "origin", new=False)]
    )
    cycles = (
        starts.join(assets, on="asset")
        .sort("asset", "origin", ~pl.col("new"))
        .with_columns(next=pl.col("origin").shift(-1).over("asset"))
        .with_columns(
            entry=(pl.col("entry") - pl.col("origin")).clip(0),
            exit=pl.coalesce("next", "exit") - pl.col("origin"),
        )
    )
    # A unit that was already old when the log began may have been overhauled unseen.
    cycles = cycles.filter(
        ~pl.col("new") | (pl.col("start_basis") == "commissioned"), pl.col("exit") > pl.col("entry")
    )
    cycles = cycles.with_columns(member=pl.int_range(pl.len()))
    inside = (
        failures.select("asset", "age")
        .join_asof(cycles, left_on="age", right_on="origin", by="asset", check_sortedness=False)
        .with_columns(pl.col("age") - pl.col("origin"))
        .filter(pl.col("age") > pl.col("entry"), pl.col("age") <= pl.col("exit"))
    )
    if len(jobs) < FEWEST_OVERHAULS or len(inside) < FEWEST_FAILURES:
        return None
    columns = [cycles["entry"], cycles["exit"], inside["member"], inside["age"]]
    found = analyse_processes(Histories(1, np.zeros(len(cycles), np.int64), *(c.to_numpy() for c in columns)))
    if found.selected[0] not in AGEING or found.confounded[0]:
        return None
    power = found.fits["power_law"]
    fit = {**power.parameters, "shape_lo": power.shape_lo, "shape_hi": power.shape_hi}
    laws = _laws({name: float(values[0]) for name, values in fit.items()}, len(inside), cycles)
    closed = cycles.drop_nulls("next")["exit"].to_numpy()
    costs = jobs["cost"].drop_nulls().to_numpy()
    return laws and AgeingType(
        asset_type,
        laws,
        len(inside),
        cycles.filter("in_service", pl.col("next").is_null()).with_columns(age="exit"),
        float(costs.mean()) if len(costs) and costs.min() > 0 else None,
        float(np.median(closed)) if len(closed) >= FEWEST_OVERHAULS else None,
    )


def prices(log: Log, found: AgeingType) -> dict[str, tuple[float, str]]:
    """The cost of each known remedy by policy, and where it comes from."""
    settings = log.facts.settings
    offers = {
        "overhaul": [(_setting(settings.overhaul_cost, found), "settings"), (found.logged_cost, "log")],
        "new_unit": [
            (_setting(settings.new_unit_cost, found), "settings"),
            (_listed(log, found), "register"),
        ],
    }
    return {name: (cost, basis) for name, given in offers.items() for cost, basis in given[::-1] if cost}


def _setting(value: float | dict[str, float] | None, found: AgeingType) -> float | None:
    if not isinstance(value, dict):
        return value
    own, *keys = id_key(pl.Series([found.asset_type, *value]))
    return dict(zip(keys, value.values(), strict=True)).get(own)


def _listed(log: Log, found: AgeingType) -> float | None:
    """The median of the register's column of prices. Only plain numbers count: "12,500" is ambiguous."""
    cells = log.facts["assets"].join(found.assets, on="asset_id", how="semi")["covariates"].drop_nulls()
    texts = [
        re.sub(r"\s", "", text)
        for cell in cells
        for header, text in json.loads(cell).items()
        if text and _PRICE_HEADER.match(header)
    ]
    values = [float(text.replace(",", ".")) for text in texts if re.fullmatch(r"\d+([.,]\d\d?)?", text)]
    return float(np.median(values)) if values else None
