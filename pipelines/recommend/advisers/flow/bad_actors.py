"""`investigate_bad_actor`, and the table `bad_actors`."""

from dataclasses import asdict

import polars as pl

from dashboards.language import Language
from estimators.arrays import sum_by
from estimators.discoveries import q_values
from estimators.process.bad_actors import TOLERATED, compare_with_peers
from pipelines.exposure.records import UNASSIGNED, UNTYPED
from pipelines.recommend.advice import Advice, Counsel, Job, Saving
from pipelines.recommend.advisers.flow import words
from pipelines.recommend.advisers.flow.log import YEAR, Log, Row

FALSE_DISCOVERIES = 0.05
STRONG_Q = 0.001
LEAST_RATIO = 1.5
LEAST_EXCESS = 4
# The chance of a false discovery is shared between the whole record and its last year.
_LOOKS = {"whole": 0.7, "last_year": 0.3}
_DRIVING_SHARE = 0.2
_COLUMNS = ("span", "failures", "expected", "ratio", "ratio_lo", "ratio_hi", "p_value", "q_value", "verdict")


def bad_actors(log: Log) -> Counsel:
    whole, recent = (_compared(log, span) for span in _LOOKS)
    # A long record is the better evidence, unless only the last year shows the trouble.
    lately = (recent["p_value"] < whole["p_value"]) & (whole["over"] | (whole["p_value"] > STRONG_Q))
    lately = lately.fill_null(False)
    rows = pl.concat([whole.filter(~lately), recent.filter(lately)]).sort("asset")
    tested = rows.select(pl.when("in_service").then("p_value")).to_series().to_numpy()
    excess = pl.col("failures") - pl.col("expected")
    rows = rows.with_columns(q_value=pl.Series(q_values(tested)).fill_nan(None)).with_columns(
        verdict=pl.when(~pl.col("in_service"))
        .then(pl.lit("out_of_service"))
        .when(pl.col("p_value").is_null())
        .then(pl.lit("too_few_peers"))
        .when((pl.col("q_value") > FALSE_DISCOVERIES) | (pl.col("ratio_lo") < TOLERATED))
        .then(pl.lit("within_chance"))
        .when((pl.col("ratio") < LEAST_RATIO) | (excess < LEAST_EXCESS))
        .then(pl.lit("small_excess"))
        .when("over")
        .then(pl.lit("recovered"))
        .otherwise(pl.lit("bad_actor"))
    )
    found = rows.filter(verdict="bad_actor")
    drivers = _drivers(log, found)
    table = rows.select("asset_type", "asset_id", *_COLUMNS, level=pl.lit("asset"))
    advice = [_advice(log, row, drivers.get(row["asset"], [])) for row in found.to_dicts()]
    return Counsel(advice, {"bad_actors": table})


def _compared(log: Log, span: str) -> pl.DataFrame:
    assets = log.assets.with_columns(dated=pl.mean("age_known").over("type") > 0.5, origin=0.0)
    if span == "last_year":
        begins = pl.max_horizontal(pl.col("exit") - YEAR * pl.col("use_per_day"), "entry")
        # Time since watching began is no age, so undated assets are compared as of one age.
        assets = assets.with_columns(entry=begins, origin=pl.when("dated").then(0.0).otherwise(begins))
    types, entry, exit_, origin = (assets[name].to_numpy() for name in ("type", "entry", "exit", "origin"))
    asset, age = log.incidents["asset"].to_numpy(), log.incidents["age"].to_numpy()
    kept = (age > entry[asset]) | (span == "whole")
    found = compare_with_peers(
        types, entry - origin, exit_ - origin, asset[kept], (age - origin[asset])[kept]
    )
    records = sum_by(asset[kept], log.incidents["records"].to_numpy()[kept], len(assets))
    return assets.hstack(pl.DataFrame(asdict(found)).fill_nan(None)).with_columns(
        p_value=(pl.col("p_value") / _LOOKS[span]).clip(upper_bound=1),
        failures=pl.col("observed").cast(pl.Int64),
        records=records,
        span=pl.lit(span),
        # Trouble within the last year is not long over.
        over=pl.col("over") & (span == "whole"),
    )


def _drivers(log: Log, found: pl.DataFrame) -> dict[int, list[tuple[str, int]]]:
    """The components that hold most of each asset's excess over its peers' mix, with their failures."""
    part = ["asset_type", "component"]
    peers = log.incidents.join(found, on="asset", how="anti").group_by(part).len()
    mix = peers.select(*part, share=pl.col("len") / pl.sum("len").over("asset_type"))
    own = (
        log.incidents.join(found.select("asset", "entry", "expected"), on="asset")
        .filter(pl.col("age") >= pl.col("entry"))
        .group_by("asset", *part, "expected")
        .len()
        .join(mix, on=part, how="left")
        .with_columns(excess=(pl.col("len") - pl.col("expected") * pl.col("share").fill_null(0)).clip(0))
        .filter(pl.col("component") != UNASSIGNED, pl.col("excess") >= 2)
        .sort("asset", -pl.col("excess"), "component")
    )
    rank = pl.int_range(pl.len()).over("asset")
    own = own.filter(rank < 3, pl.col("excess") >= _DRIVING_SHARE * pl.max("excess").over("asset"))
    drivers: dict[int, list[tuple[str, int]]] = {}
    for asset, component, count in (
        own.select("asset", "component", "len").sort(-pl.col("len").cast(int), "component").rows()
    ):
        drivers.setdefault(asset, []).append((component, count))
    return drivers


def _advice(log: Log, row: Row, drivers: list[tuple[str, int]]) -> Advice:
    costs = log.types[row["asset_type"]]
    # What the peers' rate costs in a year of this asset's present duty.
    yearly = row["expected"] * YEAR * row["use_per_day"] / (row["exit"] - row["entry"])
    base = yearly * costs["failure_cost"] * row["records"] / row["failures"]
    excess = (base * (row[name] - 1) for name in ("ratio", "ratio_lo", "ratio_hi"))

    def say(lang: Language) -> list[str]:
        figures = {
            "failures": words.failures(lang, row["failures"]),
            "expected": words.about(lang, row["expected"]),
            **words.span(lang, row["ratio"], row["ratio_lo"], row["ratio_hi"]),
        }
        count = (
            lang.text(
                "It has had {failures} where its peers, in the same use, would have had {expected}: "
                "{value} times as many ({lo} to {hi}).",
                **figures,
            )
            if row["span"] == "whole"
            else lang.text(
                "In the last year it had {failures} where its peers, in the same use, would have had "
                "{expected}: {value} times as many ({lo} to {hi}).",
                **figures,
            )
        )
        said = [lang.text("Find out why {asset} fails more than its peers.", asset=row["asset_id"]), count]
        aged = row["dated"] and row["age_known"]
        said.append(
            lang.text("Age is allowed for.") if aged else lang.text("Its age is not known: it may be older.")
        )
        if row["records"] > row["failures"]:
            said.append(lang.text("Orders of one day or one repair count once."))
        if drivers:
            listed = ", ".join(f"{name} ({lang.whole(count)})" for name, count in drivers)
            said.append(lang.text("Start with the failures of: {components}.", components=listed))
        if row["asset_type"] == UNTYPED:
            said.append(lang.text("The log gives no types, so first check that the others are comparable."))
        return [*said, lang.text("The aim is to bring it to their level.")]

    return words.advise(
        "investigate_bad_actor",
        say,
        row["q_value"] < STRONG_Q and row["age_known"] and row["asset_type"] != UNTYPED,
        asset_type=row["asset_type"],
        asset_id=row["asset_id"],
        saving=Saving(costs["measure"], *excess) if base > 0 else None,
        jobs=[Job(row["asset_id"], log.facts.today)],
    )
