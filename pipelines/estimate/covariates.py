"""The `covariate_effects` table and its findings. Each type is judged on its own."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import polars as pl

from connectors.notes import N_
from estimators.covariates.cox import cox_log_ratio
from estimators.covariates.effects import Effect, covariate_effects
from estimators.flow.histories import Histories
from pipelines.estimate.findings import Finding, findings
from pipelines.estimate.levels import Level
from pipelines.estimate.register_columns import SITE, RegisterColumn, register_columns
from pipelines.estimate.series import SeriesSet
from pipelines.exposure.records import IS_FAILURE

# lifelines takes about a second for this many, so it checks a type's clearest effect alone.
MOST_COX_FAILURES = 2000
_LARGEST_LOG = 50

_AT_SITE = N_("Assets at {group} fail {ratio:,} times as often as at {reference} ({lo:,} to {hi:,}).")
_IN_GROUP = N_(
    "Assets whose {covariate} is {group} fail {ratio:,} times as often as those with {reference} "
    "({lo:,} to {hi:,})."
)
_BY_NUMBER = N_(
    "Each rise of {step:,g} in {covariate} multiplies the failure rate by {ratio:,} ({lo:,} to {hi:,})."
)
_CONFOUNDED = N_("The effect of {covariate} may be partly or wholly that of {others}: they go together.")

_COLUMNS = pl.Schema(
    {"series": pl.Int64}
    | dict.fromkeys(("covariate", "group_value", "reference_value", "confounded_with"), pl.String)
    | dict.fromkeys(("assets", "failures"), pl.Int64)
    | dict.fromkeys(("step", "rate_ratio", "rate_ratio_lo", "rate_ratio_hi"), pl.Float64)
    | dict.fromkeys(("cox_rate_ratio", "p_value", "q_value"), pl.Float64)
    | {"significant": pl.Boolean()}
)


@dataclass(frozen=True)
class _Judged:
    """An effect with its series' number and its names. `cox` is the log ratio of its clearest comparison."""

    series: int
    effect: Effect
    column: RegisterColumn
    others: str | None
    cox: float

    @property
    def significant(self) -> bool:
        contradicted = self.cox * self.effect.log_ratio[self.effect.clearest] < 0
        return self.effect.significant and not contradicted


def covariate_tables(types: Level) -> Iterator[tuple[str, pl.DataFrame]]:
    """From the type level, for its components too: a type's tests share one limit on false discoveries."""
    assets = types.members.join(types.fleet.register, on="asset_id", how="left", maintain_order="left")
    failures = types.events.select("series", "member", "component", "age", "kind").filter(IS_FAILURE)
    by_type = failures.partition_by("series", as_dict=True)
    keys: list[tuple[str, str, str | None, None]] = []
    judged: list[_Judged] = []
    for key, members in assets.partition_by("series", as_dict=True).items():
        columns = register_columns(members) if key in by_type else []
        if columns:
            components, effects = _type_effects(members, by_type[key], columns, len(keys))
            name = members["asset_type"][0]
            keys += [("type", name, None, None), *(("component", name, part, None) for part in components)]
            judged += effects
    if judged:
        schema = dict.fromkeys(("level", "asset_type", "component", "asset_id"), pl.String)
        series = SeriesSet(pl.DataFrame(keys, schema=schema, orient="row"))
        rows = pl.DataFrame([row for one in judged for row in _rows(one)], schema=_COLUMNS, orient="row")
        yield "covariate_effects", series.keyed(rows, unit=False)
        yield "findings", findings(series, _findings(judged))


def _type_effects(
    members: pl.DataFrame, failures: pl.DataFrame, columns: list[RegisterColumn], first: int
) -> tuple[list[str], list[_Judged]]:
    member = failures["member"].to_numpy() - members["member"][0]
    entry, exit_ = members["age_from"].to_numpy(), members["age_to"].to_numpy()
    components = failures["component"].unique().sort().to_list()
    counts = np.zeros((len(components) + 1, len(members)), dtype=np.int64)
    np.add.at(counts, (failures["component"].rank("dense").to_numpy(), member), 1)
    counts[0] = counts.sum(axis=0)
    # A lone component would only repeat its type.
    tested = counts if len(components) > 1 else counts[:1]
    effects = covariate_effects(tested, entry, exit_, [column.covariate for column in columns])

    checkable = (e for e in effects if e.series == 0 and e.significant and e.failures <= MOST_COX_FAILURES)
    checked = min(checkable, key=lambda effect: effect.p_value, default=None)

    def judged(effect: Effect) -> _Judged:
        column, cox = columns[effect.covariate], np.nan
        if effect is checked:
            values = column.covariate.values
            if effect.pairs:
                values = np.select([values == code for code in effect.pairs[effect.clearest]], [1, 0], np.nan)
            age = np.clip(failures["age"].to_numpy(), entry[member], exit_[member])
            cox = cox_log_ratio(
                Histories(1, np.zeros(len(entry), np.int64), entry, exit_, member, age), values
            )
        others = ", ".join(columns[number].name for number in effect.confounded_with)
        return _Judged(first + effect.series, effect, column, others or None, cox)

    return components, [judged(effect) for effect in effects]


def _ratios(log_ratio: float, margin: float) -> list[float]:
    logs = (log_ratio, log_ratio - margin, log_ratio + margin)
    return [math.exp(min(log, _LARGEST_LOG)) for log in logs]


def _rows(one: _Judged) -> Iterator[tuple[object, ...]]:
    effect, column, clearest, significant = one.effect, one.column, one.effect.clearest, one.significant
    for number, (log_ratio, margin) in enumerate(zip(effect.log_ratio, effect.margin, strict=True)):
        groups = [column.groups[code] for code in effect.pairs[number]] if effect.pairs else [None, None]
        yield (
            *(one.series, column.name, *groups, one.others, effect.assets, effect.failures, column.step),
            *_ratios(log_ratio, margin),
            math.exp(one.cox) if number == clearest else None,
            *(effect.p_value, effect.q_value, bool(significant and abs(log_ratio) > margin)),
        )


def _findings(judged: list[_Judged]) -> Iterator[Finding]:
    """An effect on a whole type is not said again for each of its components."""
    found = [one for one in judged if one.significant]
    on_type = {(one.series, one.effect.covariate) for one in found if one.effect.series == 0}
    for one in found:
        effect, column = one.effect, one.column
        if effect.series and (one.series - effect.series, effect.covariate) in on_type:
            continue
        log_ratio = effect.log_ratio[effect.clearest]
        words: dict[str, str | float] = {"covariate": column.name}
        if column.step is None:
            worse, better = effect.pairs[effect.clearest][:: 1 if log_ratio > 0 else -1]
            words |= {"group": column.groups[worse], "reference": column.groups[better]}
            template, log_ratio = _AT_SITE if column.name == SITE else _IN_GROUP, abs(log_ratio)
        else:
            template, words["step"] = _BY_NUMBER, column.step
        ratios = map(_rounded, _ratios(log_ratio, effect.margin[effect.clearest]))
        words |= dict(zip(("ratio", "lo", "hi"), ratios, strict=True))
        yield Finding(one.series, "covariate_effect", template, words)
        if one.others:
            names = {"covariate": column.name, "others": one.others}
            yield Finding(one.series, "covariate_confounded", _CONFOUNDED, names)


def _rounded(ratio: float) -> float:
    """Two digits, and three near 1, where two would hide the effect."""
    return float(f"{ratio:.{3 if 0.95 < ratio < 1.2 else 2}g}")
