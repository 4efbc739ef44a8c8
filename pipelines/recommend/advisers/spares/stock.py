"""From each part's demand to its stock and sufficiency, by the rule, kit and goal of the settings."""

from dataclasses import replace

import numpy as np
import polars as pl

from estimators.arrays import Floats, Ints
from estimators.spares import sufficiency
from estimators.spares.allocation import best_for_budget, cheapest_for_target
from estimators.spares.demand import Demand
from estimators.spares.kits import Kits, group_kits, repair_shop_kit, single_kits, whole_kit
from estimators.spares.sufficiency import Curves, Sufficiency
from pipelines.settings.spares import SparesSettings

MEASURES = ("p_no_shortage", "kit_availability", "mean_delay_h")


def with_stock(parts: pl.DataFrame, settings: SparesSettings) -> pl.DataFrame:
    """Every part has a demand and a lead time."""
    kits = _kits(parts, settings)
    lead = parts["lead_time_days"].to_numpy()
    curves = _curves(kits.demand, lead, settings)
    stock = curves.stock_for(settings.service_level)
    priced = parts["unit_cost"].is_not_null().to_numpy()
    if settings.has_goal and priced.any():
        stock[priced] = _allocated(parts.filter(priced), settings)
    poisson = _curves(Demand.poisson(kits.demand.per_day), lead, settings).stock_for(settings.service_level)
    held = parts["on_hand"].fill_null(0).to_numpy() // kits.count
    counted = pl.col("on_hand").is_not_null()
    lacking = pl.col("stock") + pl.col("plan_extra") - pl.col("on_hand").floor()
    batch = pl.min_horizontal(settings.batch or 1, pl.col("stock") // pl.col("kits")).clip(1)
    return (
        parts.with_columns(
            *(pl.when(counted).then(column).alias(column.name) for column in _columns(curves.at(held))),
            *_columns(curves.at(stock), "stock_"),
            kits=pl.Series(kits.count),
            stock=pl.Series(stock * kits.count),
            poisson_stock=pl.Series(poisson * kits.count),
            expected_demand=pl.col("mean") * _share_served(settings),
            planned_demand=pl.col("planned") * _share_served(settings),
            plan_extra=(pl.col("plan_extra") * (settings.shop_share or 1)).ceil().cast(pl.Int64),
            per_day=pl.Series(kits.demand.per_day * kits.count),
        )
        .with_columns(order_now=pl.when(lacking >= batch).then(lacking).when(counted).then(0).cast(pl.Int64))
        .with_columns(order_cost=pl.col("order_now") * pl.col("unit_cost"))
    )


def kit_rows(parts: pl.DataFrame, settings: SparesSettings) -> pl.DataFrame:
    rows = []
    for holding, count, prefix in (("advised", "stock", "stock_"), ("on_hand", "on_hand", "")):
        if len(held := parts.drop_nulls(count)):
            enough, available, delay_h = (held[prefix + name].to_numpy() for name in MEASURES)
            kit = whole_kit(Sufficiency(enough, available, delay_h / 24), held["per_day"].to_numpy())
            cost = held[count] * held["unit_cost"]
            rows.append(
                {"holding": holding, "kit": settings.kit, "replenishment": settings.replenishment}
                | {"parts": len(held), "cost": None if cost.has_nulls() else cost.sum()}
                | {column.name: column.item() for column in _columns(kit)}
            )
    return pl.DataFrame(rows)


def _share_served(settings: SparesSettings) -> pl.Expr:
    """Demand is worked out for a day at least, even where delivery is at once."""
    return (settings.shop_share or 1) * pl.col("cover_days") / pl.col("days")


def _columns(found: Sufficiency, prefix: str = "") -> list[pl.Series]:
    values = (found.p_no_shortage, found.availability, found.mean_delay_days * 24)
    return [pl.Series(prefix + name, np.atleast_1d(v)) for name, v in zip(MEASURES, values, strict=True)]


def _kits(parts: pl.DataFrame, settings: SparesSettings) -> Kits:
    fleet = Demand.of_moments(*(parts[name].to_numpy() for name in ("mean", "variance", "days")))
    assets = parts["assets"].cast(pl.Int64).to_numpy()
    if settings.kit == "single":
        return single_kits(fleet, assets)
    if settings.kit == "repair_shop":
        return repair_shop_kit(fleet, settings.shop_share or 1)
    return group_kits(fleet, assets, settings.group_size)


def _curves(demand: Demand, lead: Floats, settings: SparesSettings) -> Curves:
    if settings.period_days and settings.emergency_days:
        return sufficiency.periodic_with_emergency(
            demand, settings.period_days, settings.emergency_days, lead
        )
    if settings.period_days:
        return sufficiency.periodic(demand, settings.period_days, lead)
    if settings.replenishment == "repair":
        return sufficiency.by_repair(demand, lead)
    return sufficiency.by_level(demand, lead, settings.batch or 1)


def _allocated(parts: pl.DataFrame, settings: SparesSettings) -> Ints:
    kits = _kits(parts, settings)
    curves = _curves(kits.demand, parts["lead_time_days"].to_numpy(), settings)
    price = parts["unit_cost"].to_numpy() * kits.count
    if settings.target_p_no_shortage:
        return cheapest_for_target(curves, price, "p_no_shortage", settings.target_p_no_shortage)
    if settings.target_availability:
        return cheapest_for_target(curves, price, "availability", settings.target_availability)
    # A delay is the mean over the demands on all kits, so each part weighs as many kits as hold it.
    every_kit = replace(
        curves, waiting=curves.waiting * kits.count[curves.part], per_day=curves.per_day * kits.count
    )
    if settings.target_delay_h:
        return cheapest_for_target(every_kit, price, "mean_delay_days", settings.target_delay_h / 24)
    return best_for_budget(curves, price, "availability", settings.budget or 0)
