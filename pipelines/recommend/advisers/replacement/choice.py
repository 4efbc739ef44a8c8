"""Which policy to follow, whether that is worth saying, and the rows of `policies`."""

import polars as pl

from pipelines.exposure.records import UNASSIGNED
from pipelines.forecast.remaining_life_rows import finite
from pipelines.recommend.costs import PART

WEAR_SCORE = 2.2  # the signed root of the likelihood ratio against a constant hazard
_LEAST_GAIN = 0.02
_WORTH_STARTING = 0.05
_WORTH_CHANGING = 0.10
_FAR = 1.15
# With no costs, an age must pay at ratios that most plants meet: by the fit, and at its least hopeful limit.
_MOST_BREAK_EVEN, _WORST_BREAK_EVEN = 3.0, 5.0
_LEAST_FAILURES_UNPRICED = 15

col = pl.col
_FIGURES = (
    *(
        "ideal",
        "age",
        "rounded",
        "failing_rate",
        "age_rate",
        "rounded_rate",
        "ideal_gain",
        "gain",
        "break_even",
    ),
    *("period", "period_rate", "period_break_even", "present_cost_rate", "present_break_even"),
    *("age_lo", "age_hi", "drop_lo", "drop_hi", "hopeful_break_even", "worst_break_even"),
)


def decided(rows: pl.DataFrame) -> pl.DataFrame:
    """Adds the `verdict`, the `chosen` policy, and the `move` to advise: start, shorten, lengthen or stop."""
    rows = rows.with_columns(
        *(pl.lit(None, pl.Float64).alias(name) for name in _FIGURES if name not in rows.columns),
        wears=(col("fitted") & (col("wear_score") > WEAR_SCORE)).fill_null(False),
        priced=col("planned_cost").is_not_null(),
        planning=col("present_at").is_not_null(),
        sound=col("doubt").is_null(),
    )
    wears, priced, planning, sound = col("wears"), col("priced"), col("planning"), col("sound")
    # Replacement on condition hides failures from the fit, and an overhaul has other reasons.
    may_relax = (
        planning & sound & ~col("mandatory") & ~col("by_overhaul") & (col("present_policy") != "irregular")
    )
    cannot_pay = (col("fitted") & (col("shape_hi") <= 1)) | (
        col("hopeful_break_even") > col("failure_cost") / col("planned_cost")
    )
    stop = (
        may_relax
        & cannot_pay
        & (
            ~priced
            | (
                (col("drop_lo") > 0)
                & (col("ideal_gain") < pl.when(wears).then(_LEAST_GAIN).otherwise(_WORTH_CHANGING))
            )
        )
    )
    longer = planning & (col("age") > col("present_at"))
    plausible = (
        (col("break_even") <= _MOST_BREAK_EVEN)
        & (col("worst_break_even") <= _WORST_BREAK_EVEN)
        & (col("failures") >= _LEAST_FAILURES_UNPRICED)
    )
    # A machine's repairs say little about replacing all of it, unless that has a price.
    by_trial = ~planning & plausible & col("component").ne_missing(UNASSIGNED)
    pays = (
        pl.when(priced)
        .then(pl.when(longer).then("ideal_gain").otherwise("gain") >= _LEAST_GAIN)
        .otherwise(by_trial)
    )
    aged = wears & sound & pays & (~longer | may_relax)
    verdict = _first(
        not_renewed=~col("renewed"),
        costs_in_doubt=~sound,
        mandatory=col("mandatory") & ~aged.fill_null(False),
        too_few_failures=~col("fitted"),
        cannot_pay=stop,
        no_wear_shown=~wears,
        pays=aged & priced,
        pays_above_break_even=aged,
        no_costs=~priced,
        not_scheduled=longer & pays,
        beyond_ages_seen=col("ideal_gain") >= _LEAST_GAIN,
        gain_too_small=pl.lit(True),
    )
    rows = rows.with_columns(verdict=verdict, cannot_pay=cannot_pay.fill_null(False))
    aged, stop = col("verdict").str.starts_with("pays"), col("verdict") == "cannot_pay"
    # A step that stops at the ages seen is only part of the gain.
    worth = pl.when(planning & ~(col("age") < col("ideal"))).then(_WORTH_CHANGING).otherwise(_WORTH_STARTING)
    better = (col("age_lo") > 0) & (col("rounded_rate") <= (1 - worth) * col("present_cost_rate"))
    return rows.with_columns(
        chosen=_first(
            age_replacement=aged,
            present_practice=(planning | col("mandatory")) & ~stop,
            run_to_failure=pl.lit(True),
        ),
        move=_first(
            stop=stop,
            start=aged & better & ~planning,
            shorten=aged & better & (col("rounded") * _FAR < col("present_at")),
            lengthen=may_relax & priced & better & (col("rounded") > _FAR * col("present_at")),
        ),
    )


def policy_rows(rows: pl.DataFrame) -> pl.DataFrame:
    fitted = pl.when("fitted")
    shared: tuple[pl.Expr | str, ...] = (
        *("level", *PART, "unit", "verdict", "measure", "cost_basis", "failure_cost", "planned_cost"),
        *("present_policy", "present_at", "mandatory"),
        fitted.then("distribution"),
        pl.when(col("fitted") & col("present_policy").is_not_null()).then("present_cost_rate"),
    )

    def policy(name: str, offered: pl.Expr, **figures: pl.Expr | str) -> pl.DataFrame:
        return rows.filter(offered).select(
            *shared, policy=pl.lit(name), selected=col("chosen") == name, **figures
        )

    # Offered only where wear is shown, so that no age stands beside a part that does not wear out.
    offered = col("wears") & col("sound") & (col("ideal_gain") > 0) & col("age").is_not_null()
    policies = [
        policy("run_to_failure", pl.lit(True), cost_rate=fitted.then("failing_rate")),
        policy(
            "age_replacement", offered, replace_at="age", cost_rate="age_rate", break_even_ratio="break_even"
        ),
        policy(
            "block_replacement",
            offered,
            replace_at="period",
            cost_rate="period_rate",
            break_even_ratio="period_break_even",
        ),
        policy(
            "present_practice",
            col("planning") | col("mandatory"),
            cost_rate=pl.when(col("fitted") & col("planning")).then("present_cost_rate"),
            break_even_ratio=fitted.then("present_break_even"),
        ),
    ]
    return finite(pl.concat(policies, how="diagonal")).sort(*PART, "policy")


def _first(**cases: pl.Expr) -> pl.Expr:
    """The name of the first case that holds."""
    return pl.coalesce(pl.when(holds).then(pl.lit(name)) for name, holds in cases.items())
