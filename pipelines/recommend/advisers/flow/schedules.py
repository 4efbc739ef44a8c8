"""Today's period of each routine task, as the log shows it."""

import polars as pl

from dashboards.language import Language
from pipelines.recommend.advisers.flow import words
from pipelines.recommend.advisers.flow.log import TASK, YEAR, Log, Row
from pipelines.recommend.costs import mean_costs
from pipelines.recommend.mandatory import is_mandatory
from pipelines.recommend.rounding import round_days, round_interval

FEWEST_INTERVALS = 10
RECENT_INTERVALS = 4
# The middle half of the intervals may span this share of their median; more is no schedule.
MOST_SCATTER = 0.5
# A gap of this many periods is a visit missed or made under another name.
MISSED = 1.6
MOST_STRETCH = 1.25


def schedules(log: Log, kind: str) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The regular tasks of a kind that are still done, by `number`, and their visits and gaps.

    A task's `period` is in use where `by_use`, else in days, and so are `longest` and `yearly`, the time that
    its assets in service pass in a year.
    """
    visits = log.visits.filter(kind=kind)
    facts = log.assets.select("until", "exit", "in_service", "use_per_day")[visits["asset"]]
    again = pl.col("member") == pl.col("member").shift(-1)
    visits = (
        visits.hstack(facts)
        .with_columns(member=pl.struct(*TASK, "asset").rle_id().cast(pl.Int64))
        .with_columns(
            closed=again.fill_null(False),
            days=pl.when(again).then(pl.col("start").shift(-1)).otherwise("until") - pl.col("start"),
            use=pl.when(again).then(pl.col("age").shift(-1)).otherwise("exit") - pl.col("age"),
        )
    )
    recent = visits.filter(
        "closed",
        "in_service",
        ~pl.col("closed").shift(-RECENT_INTERVALS, fill_value=False)
        | (pl.col("member") != pl.col("member").shift(-RECENT_INTERVALS)),
    )

    def scatter(name: str) -> pl.Expr:
        return ((pl.quantile(name, 0.75) - pl.quantile(name, 0.25)) / pl.median(name)).fill_nan(None)

    by_use = (pl.col("use_scatter") < 0.5 * pl.col("days_scatter") - 0.01).fill_null(False)
    tasks = (
        recent.group_by(TASK)
        .agg(
            period_days=pl.median("days"),
            period_use=pl.median("use"),
            days_scatter=scatter("days"),
            use_scatter=scatter("use"),
        )
        .with_columns(by_use=by_use)
        .filter(
            pl.when("by_use").then("use_scatter").otherwise("days_scatter") <= MOST_SCATTER,
            pl.col("period_use") > 0,
        )
        .with_columns(period=pl.when("by_use").then("period_use").otherwise("period_days"))
    )
    visits = visits.join(tasks.select(*TASK, "by_use", "period"), on=TASK, maintain_order="left")
    visits = visits.with_columns(gap=pl.when("by_use").then("use").otherwise("days"))
    kept = pl.col("gap") <= MISSED * pl.col("period")
    current = ~pl.col("closed") & pl.col("in_service") & (pl.col("gap") <= 2 * pl.col("period"))
    duty = pl.col("use_per_day").filter(current)
    totals = visits.group_by(TASK).agg(
        visits=pl.len(),
        intervals=pl.sum("closed"),
        longest=pl.col("gap").filter(pl.col("closed") & kept).quantile(0.9),
        yearly=YEAR * pl.when(pl.first("by_use")).then(duty.sum()).otherwise(current.sum()),
        duty_spread=duty.quantile(0.9) / duty.quantile(0.1),
    )
    tasks = (
        tasks.join(totals, on=TASK)
        .filter(pl.col("intervals") >= FEWEST_INTERVALS, pl.col("yearly") > 0)
        .join(mean_costs(visits, TASK), on=TASK)
        .sort(TASK)
        .with_columns(number=pl.int_range(pl.len()))
    )
    visits = visits.join(tasks.select(*TASK, "number"), on=TASK, maintain_order="left")
    return tasks.with_columns(mandatory=_mandatory(log, tasks, kind)), visits


def _mandatory(log: Log, tasks: pl.DataFrame, kind: str) -> pl.Series:
    """A task is mandatory if it is named so, or is ever done on a component that is."""
    done = log.events.filter(kind=kind).select(*TASK, "component").unique()
    marked = done.filter(is_mandatory(log.facts, done, ("component", "task", "kind")))
    marked = marked.select(*TASK, marked=True).unique()
    return tasks.join(marked, on=TASK, how="left", maintain_order="left")["marked"].fill_null(False)


def rounded(task: Row, period: float) -> float:
    """A period that a planner would use, never more than a quarter beyond those observed."""
    limit = MOST_STRETCH * task["longest"]
    if task["by_use"]:
        return round_interval(period, limit)
    days = round_days(period, limit)
    # The calendar's usual periods are too far apart for a small step.
    near = abs(days / min(period, limit) - 1) < 0.1
    return days if near else max(1, int(round_interval(period, limit)))


def period_words(lang: Language, log: Log, task: Row, period: float) -> str:
    if task["by_use"]:
        return f"{words.about(lang, period)} {lang.unit(log.types[task['asset_type']]['unit'])}"
    return words.days(lang, period)


def order(lang: Language, log: Log, task: Row, period: float) -> str:
    return lang.text(
        'Change the period of "{task}" from {old} to {new}: {type}.',
        task=task["task"],
        old=period_words(lang, log, task, task["period"]),
        new=period_words(lang, log, task, period),
        type=words.type_name(lang, task["asset_type"]),
    )
