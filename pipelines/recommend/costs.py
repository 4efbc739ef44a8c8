"""What a failure and a planned job cost: in money where any is given, else in downtime, else in failures."""

from collections.abc import Sequence

import polars as pl

from connectors.notes import N_, Note
from connectors.values.ids import id_key
from pipelines.exposure.records import UNASSIGNED
from pipelines.recommend.facts import Facts

PART = ["asset_type", "component"]
_PRICES = ("planned_cost", "failure_cost", "unit_cost")
_MOST_CREDITS = 0.25
_FEWEST_TIMED, _NEARLY_ALL = 20, 0.9
_DOUBTS = {
    "negative": N_("The costs of {name} are negative, so no advice rests on them. Check their signs."),
    "conflicting": N_("The parts list gives {name} different costs in two rows, so no advice rests on them."),
    "planned_dearer": N_(
        "The parts list makes a planned replacement of {name} dearer than its failure, so no advice rests on "
        "these costs. Check whether the columns are swapped."
    ),
    "below_price": N_(
        "The parts list makes replacing {name} cheaper than the spare alone, so no advice rests on these "
        "costs. Give the whole cost of the job."
    ),
}


def priced_events(facts: Facts) -> pl.DataFrame:
    """`counted_events` with `direct` (the log's cost), `down_h` and `lost` (that downtime in money).

    Records that overlap share their stoppage, so that no hour is counted twice.
    """
    rate = pl.col("downtime_cost_per_h")
    rates = (
        facts["asset_windows"]
        .select("asset_id", "asset_type")
        .join(facts["assets"].select("asset_id", rate).unique("asset_id"), on="asset_id", how="left")
        .select("asset_id", rate=rate.fill_null(rate.mean().over("asset_type")))
    )
    start, hours = (
        pl.col("started_at").dt.epoch("s") / 3600,
        pl.when(~pl.col("unfinished")).then("duration_h"),
    )
    end, reached = start + hours.fill_null(0), pl.col("reached")
    return (
        facts["counted_events"]
        .join(facts["events"].select("event_no", direct="cost"), on="event_no", how="left")
        .join(rates, on="asset_id", how="left")
        .sort("asset_id", "started_at", "event_no")
        .with_columns(reached=end.cum_max().shift().over("asset_id"))
        .with_columns(
            stop=(start >= reached - 1e-6).fill_null(True).cum_sum(),
            added=(end - pl.max_horizontal(start, reached)).clip(lower_bound=0),
        )
        .with_columns(share=(pl.sum("added") / hours.sum()).over("stop"))
        .with_columns(
            down_h=pl.when((pl.len().over("stop") > 1) & (hours > 0))
            .then(hours * pl.col("share"))
            .otherwise(hours)
        )
        .with_columns(lost=pl.col("down_h") * pl.col("rate"))
        .drop("reached", "stop", "added", "share")
    )


def mean_costs(events: pl.DataFrame, by: Sequence[str], prefix: str = "") -> pl.DataFrame:
    """Means of priced events' `direct`, `lost` and `down_h`, null where unknown, and whether `negative`."""
    direct = pl.col("direct")
    negative = (direct.mean() < 0) | ((direct < 0).mean() > _MOST_CREDITS) | (pl.min("rate") < 0)
    means = [
        pl.when(pl.mean(name) > 0).then(pl.mean(name)).alias(name) for name in ("direct", "lost", "down_h")
    ]
    found = events.group_by(by).agg(*means, negative=negative.fill_null(False))
    return found.rename({name: prefix + name for name in found.columns if name not in by})


def series_costs(facts: Facts, events: pl.DataFrame | None = None) -> pl.DataFrame:
    """A row for each type (`component` null) and each component. `events` saves pricing them again.

    `failure_cost` is never null, and `planned_cost` (of a replacement) is null unless it is known in the same
    `measure`. Where `doubt` is not null the costs given were set aside, and the measure is failures.
    """
    events = priced_events(facts) if events is None else events
    failures = events.filter(kind="failure")
    replaced = facts["component_lives"].filter(ended_by="replacement").select("event_no", "component")
    # A job that renews several components is shared among them.
    planned = (
        events.drop("component")
        .join(replaced, on="event_no")
        .with_columns(pl.col("direct", "lost", "down_h") / pl.len().over("event_no"))
    )
    whole = pl.lit(None, pl.String).alias("component")
    of_failures = pl.concat(
        [mean_costs(failures, PART, "f_"), mean_costs(failures.with_columns(whole), PART, "f_")]
    )
    of_plans = mean_costs(planned, PART, "p_")
    of_plans = pl.concat([of_plans, of_plans.filter(component=UNASSIGNED).with_columns(whole)])
    keys = pl.concat(
        [facts[name].select(PART) for name in ("life_fits", "component_lives")] + [of_failures.select(PART)]
    )
    keys = pl.concat([keys, keys.with_columns(whole), facts["asset_windows"].select("asset_type", whole)])
    rows = (
        _with_prices(keys.drop_nulls("asset_type").unique(), facts["parts"])
        .join(of_failures, on=PART, how="left", nulls_equal=True)
        .join(of_plans, on=PART, how="left", nulls_equal=True)
    )
    return _chosen(rows, by_hours=not _default_durations(events)).sort(PART)


def _default_durations(events: pl.DataFrame) -> bool:
    """Whether nearly all jobs, repairs and planned ones alike, show one duration: a form's default."""
    timed = events.drop_nulls("duration_h")
    if len(timed) < _FEWEST_TIMED:
        return False
    alike = pl.col("duration_h") == pl.col("duration_h").mode().min()
    shares = timed.with_columns(alike=alike).group_by(pl.col("kind") == "failure").agg(pl.mean("alike"))
    return bool(timed.select(alike.mean()).item() >= _NEARLY_ALL and (shares["alike"] > 0.5).all())


def cost_notes(costs: pl.DataFrame) -> list[Note]:
    """The replacement adviser gives these; others need not."""
    doubted = costs.drop_nulls("doubt").filter(
        pl.col("component").is_not_null() | (pl.len().over("asset_type") == 1)
    )
    return [
        Note("costs_" + doubt, "warning", _DOUBTS[doubt], {"name": f"{kind} / {part}" if part else kind})
        for kind, part, doubt in doubted.select(*PART, "doubt").iter_rows()
    ]


def _with_prices(keys: pl.DataFrame, parts: pl.DataFrame) -> pl.DataFrame:
    """A type's own row beats one for any type. A part that bears its type's name is the whole item."""
    given = [pl.when(pl.col(name) != 0).then(name) for name in _PRICES]
    listed = (
        parts.select(*given, type_key=id_key(parts["asset_type"]), key=id_key(parts["component"]))
        .filter(pl.any_horizontal(pl.col(_PRICES).is_not_null()))
        .group_by("type_key", "key")
        .agg(
            pl.col(_PRICES).min(),
            conflicting=pl.any_horizontal(pl.max(name) > pl.min(name) for name in _PRICES[:2]),
        )
    )
    name = keys.select(pl.coalesce(pl.col("component").replace(UNASSIGNED, None), "asset_type")).to_series()
    keys = keys.with_columns(type_key=id_key(keys["asset_type"]), key=id_key(name))
    own = keys.join(listed, on=["type_key", "key"])
    general = listed.filter(pl.col("type_key").is_null()).drop("type_key")
    rest = keys.join(listed, on=["type_key", "key"], how="anti").join(general, on="key", how="left")
    return pl.concat([own, rest])


def _chosen(rows: pl.DataFrame, by_hours: bool) -> pl.DataFrame:
    col = pl.col
    # From the log, the two costs are compared on the ingredients that both have.
    both = {
        name: col("f_" + name).is_not_null() & col("p_" + name).is_not_null() for name in ("direct", "lost")
    }
    comparable = (
        (both["direct"] | both["lost"]) & col("planned_cost").is_null() & col("failure_cost").is_null()
    )

    def logged(side: str) -> pl.Expr:
        direct, lost = (pl.when(~comparable | both[name]).then(side + name) for name in ("direct", "lost"))
        total = pl.sum_horizontal(pl.coalesce(direct, pl.when(lost > 0).then("unit_cost")), lost)
        return pl.when(total > 0).then(total)

    failure = pl.coalesce("failure_cost", logged("f_"))
    planned = pl.coalesce(
        "planned_cost", pl.when(comparable | col("failure_cost").is_not_null()).then(logged("p_"))
    )
    doubt = (
        pl.when(
            (pl.min_horizontal(_PRICES) < 0)
            | (col("failure_cost").is_null() & col("f_negative"))
            | (col("planned_cost").is_null() & col("p_negative"))
        )
        .then(pl.lit("negative"))
        .when("conflicting")
        .then(pl.lit("conflicting"))
        .when(col("planned_cost") > col("failure_cost"))
        .then(pl.lit("planned_dearer"))
        .when(col("unit_cost") > pl.min_horizontal("planned_cost", "failure_cost"))
        .then(pl.lit("below_price"))
    )
    rows = rows.with_columns(doubt=doubt, failure=failure, planned=planned)
    money = col("doubt").is_null() & col("failure").is_not_null()
    hours = col("doubt").is_null() & col("f_down_h").is_not_null() & by_hours
    listed = col("failure_cost").is_not_null()
    basis = (
        pl.when(money & listed & (col("planned_cost").is_not_null() | col("planned").is_null()))
        .then(pl.lit("parts"))
        .when(money & (listed | col("planned_cost").is_not_null()))
        .then(pl.lit("parts_and_log"))
        .when(money)
        .then(pl.lit("log"))
        .when(hours)
        .then(pl.lit("downtime"))
        .otherwise(pl.lit("count"))
    )
    return rows.select(
        *PART,
        "doubt",
        measure=pl.when(money)
        .then(pl.lit("money"))
        .when(hours)
        .then(pl.lit("downtime_h"))
        .otherwise(pl.lit("failures")),
        cost_basis=basis,
        failure_cost=pl.when(money).then("failure").when(hours).then("f_down_h").otherwise(1.0),
        planned_cost=pl.when(money).then("planned").when(hours).then("p_down_h"),
    )
