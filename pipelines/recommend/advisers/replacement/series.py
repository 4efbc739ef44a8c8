"""The series that replacement is weighed for, each with its law, costs, present practice and duty."""

from typing import Literal

import polars as pl

from connectors.recognition.units import HOURS_IN
from pipelines.exposure.records import UNASSIGNED, UNTYPED
from pipelines.recommend.advisers.replacement.practice import AGES, present_practice
from pipelines.recommend.advisers.replacement.refit import refitted
from pipelines.recommend.costs import PART
from pipelines.recommend.facts import Facts
from pipelines.recommend.mandatory import is_mandatory, may_be_mandatory
from pipelines.recommend.rounding import assets_in_service

LEAST_FAILURES = 5
_BEYOND_SEEN = 1.25
_RIVAL_LEAD = 4  # of AICc: a smaller lead over the Weibull is often chance
STEEP_SHAPE = 4.0


def replacement_series(facts: Facts, costs: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The series, and the parts now running in them. Ages and use are in the law's unit."""
    ready = (
        facts["lifetimes"]
        .with_columns(pl.col("asset_type").fill_null(UNTYPED))
        .group_by(PART)
        .agg(oldest_ready=_oldest_ready())
    )
    # Ready lives of the whole item speak for a log that names no components.
    whole = pl.col("asset_type").is_in(ready.filter(pl.col("component").is_null())["asset_type"].implode())
    lives = facts["component_lives"].with_columns(
        component=pl.when(~(whole & (pl.col("component") == UNASSIGNED))).then("component")
    )
    keys = pl.concat([ready.select(PART), lives.select(PART).unique()]).unique()
    fits = facts["life_fits"].filter(pl.col("level").is_in(["type", "component"]))
    laws = _laws(_joined(keys, fits, how="inner"))

    hours = [
        pl.col(name).replace_strict(HOURS_IN, default=None, return_dtype=pl.Float64)
        for name in ("log", "unit")
    ]
    units = _joined(lives.select(*PART, log="unit").unique(), laws.select(*PART, "unit"), how="inner").select(
        *PART, to_law=pl.when(pl.col("log") == pl.col("unit")).then(1.0).otherwise(hours[0] / hours[1])
    )
    lives = _joined(lives, units.drop_nulls("to_law"), how="inner").with_columns(
        pl.col("time", "asset_age") * pl.col("to_law")
    )
    running = (
        lives.filter(ended_by="window_end")
        .join(assets_in_service(facts).select("asset_id", "use_per_day"), on="asset_id")
        .select(*PART, "asset_id", age="time", use_per_day=pl.col("use_per_day") * pl.col("to_law"))
        .sort(*PART, "asset_id")
    )
    seen = (
        lives.filter("start_seen")
        .group_by(PART)
        .agg(
            oldest=pl.max("time"),
            assets=pl.n_unique("asset_id"),
            stress=(pl.col("time") ** STEEP_SHAPE).sum(),
        )
    )
    duty = running.group_by(PART).agg(use_per_year=365.25 * pl.sum("use_per_day"))
    practice = present_practice(lives.with_columns(pl.col("component").fill_null(""))).with_columns(
        pl.col("component").replace("", None)
    )
    rows = laws
    for more in (ready, seen, duty, practice, costs, units.with_columns(logged=True)):
        rows = _joined(rows, more)
    from_log = pl.col("oldest_ready").is_null()
    # A few regular replacements among many parts that run on are not the plant's practice.
    scheduled = pl.col(AGES[len(AGES) // 2]).is_not_null() & pl.col("present_policy").is_not_null()
    rows = rows.with_columns(
        pl.when(from_log).then(pl.col("assets", "stress")),
        mandatory=is_mandatory(facts, rows.with_columns(kind=pl.lit("replacement")), ["component", "kind"])
        | may_be_mandatory(facts, rows),
        reach=_BEYOND_SEEN * pl.coalesce("oldest_ready", "oldest"),
        present_policy=pl.when(scheduled)
        .then("present_policy")
        .when(pl.col("to_law").is_not_null())
        .then(pl.lit("run_to_failure")),
        present_at=pl.when(scheduled).then("present_at"),
    )
    return _with_steep_law(_with_first_lives(facts, refitted(facts, rows, lives))).sort(PART), running


def _oldest_ready() -> pl.Expr:
    hours = pl.col("unit").replace_strict(HOURS_IN, default=None, return_dtype=pl.Float64)
    return pl.when(pl.n_unique("unit") > 1).then((pl.col("time") * hours).max()).otherwise(pl.max("time"))


def _laws(fits: pl.DataFrame) -> pl.DataFrame:
    """The Weibull judges wear. It gives the costs too, unless another law is clearly better."""
    constant = fits.filter(distribution="exponential").select(*PART, constant="log_likelihood")
    lead = 2 * (pl.col("log_likelihood") - pl.col("constant")).clip(lower_bound=0)
    weibull = _joined(fits.filter(distribution="weibull"), constant).select(
        *("level", *PART, "unit", "renewed", "failures", "shape", "shape_hi", "scale"),
        weibull_covariance="covariance",
        wear_score=lead.sqrt() * (pl.col("shape") - 1).sign(),
    )
    law = pl.col("distribution")
    usable = law.is_in(["weibull", "lognormal", "gamma"]) | (pl.col("selected") & (law == "normal"))
    # A far longer life than the Weibull's is a guess about ages that were not seen.
    usable &= pl.col("mean_life") <= _BEYOND_SEEN * pl.col("mean_life").filter(law == "weibull").max().over(
        PART
    )
    best = (
        fits.filter(usable, pl.col("failures") >= LEAST_FAILURES, status="ok", renewed=True)
        .filter((law == "weibull").any().over(PART))
        .sort(pl.col("aicc") - _RIVAL_LEAD * (law == "weibull"), "distribution", nulls_last=True)
        .unique(PART, keep="first")
        .select(*PART, "distribution", "parameters", "covariance", "fit_verdict")
    )
    return _joined(weibull, best)


def _with_first_lives(facts: Facts, rows: pl.DataFrame) -> pl.DataFrame:
    """On a short log, the Weibull that also learns from first lives replaces that of `life_fits`."""
    unscheduled = rows.filter(pl.col("present_at").is_null(), pl.col("oldest_ready").is_null(), "renewed")
    fits = facts["short_log_fits"].filter("trusted").join(unscheduled.select(*PART, "distribution"), on=PART)
    is_weibull = pl.when(pl.col("distribution").fill_null("weibull") == "weibull")
    found = fits.select(
        *(*PART, "shape", "shape_hi", "scale", "wear_score"),
        is_weibull.then("failures"),
        is_weibull.then("covariance"),
        weibull_covariance="covariance",
        distribution=is_weibull.then(pl.lit("weibull")),
        parameters=is_weibull.then(pl.struct("shape", "scale").struct.json_encode()),
        with_first_lives=True,
    )
    return rows.with_columns(with_first_lives=False).update(found, on=PART)


def _with_steep_law(rows: pl.DataFrame) -> pl.DataFrame:
    """A schedule that leaves too few failures to fit is judged as if wear were steep, the cautious guess."""
    guessed = (
        pl.col("distribution").is_null() & pl.col("renewed") & (pl.col("present_at") * pl.col("stress") > 0)
    )
    count = pl.col("failures") + 1
    law = pl.struct(shape=pl.lit(STEEP_SHAPE), scale=(pl.col("stress") / count) ** (1 / STEEP_SHAPE))
    guesses = rows.filter(guessed).with_columns(
        distribution=pl.lit("weibull"), parameters=law.struct.json_encode()
    )
    spread = [[[0.0, 0.0], [0.0, 1 / ((n + 1) * STEEP_SHAPE**2)]] for n in guesses["failures"]]
    guesses = guesses.with_columns(covariance=pl.Series(spread, dtype=rows["covariance"].dtype), fitted=False)
    rest = rows.filter(~guessed.fill_null(False)).with_columns(fitted=pl.col("distribution").is_not_null())
    return pl.concat([rest, guesses])


def _joined(rows: pl.DataFrame, more: pl.DataFrame, how: Literal["left", "inner"] = "left") -> pl.DataFrame:
    return rows.join(more, on=PART, how=how, nulls_equal=True)
