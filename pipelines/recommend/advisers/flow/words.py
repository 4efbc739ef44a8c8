"""Phrases that these advisers share."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from dashboards.language import Language
from estimators.arrays import Floats
from pipelines.exposure.records import UNTYPED
from pipelines.recommend.advice import Action, Advice, Measure, Saving, in_each_language
from pipelines.recommend.mandatory import CHECK_FIRST
from pipelines.recommend.rounding import round_amount

_MOST_NAMES = 5
Say = Callable[[Language], Sequence[str]]


def advise(action: Action, say: Say, strong: bool, less_work: bool = False, **fields: Any) -> Advice:
    """`say` gives the order and then the reasons; the saving is put after them."""
    titles = {}

    def reason(lang: Language) -> str:
        said = say(lang)
        titles[lang.code] = said[0]
        last = [lang.text(CHECK_FIRST)] if less_work else []
        return " ".join([*said, *_worth(lang, fields.get("saving")), *last])

    reasons = in_each_language(reason)
    return Advice(action, titles, reasons, "strong" if strong else "moderate", **fields)


def interval(draws: Floats) -> tuple[float, float]:
    lo, hi = np.quantile(draws, [0.025, 0.975])
    return float(lo), float(hi)


def saving_of(measure: Measure, value: float, draws: Floats) -> Saving:
    lo, hi = interval(draws)
    return Saving(measure, float(value), min(lo, float(value)), max(hi, float(value)))


def about(lang: Language, value: float) -> str:
    return lang.number(round_amount(value))


def span(lang: Language, value: float, lo: float, hi: float) -> dict[str, str]:
    return {"value": about(lang, value), "lo": about(lang, lo), "hi": about(lang, hi)}


def failures(lang: Language, count: float) -> str:
    return lang.plural("{count} failure", "{count} failures", round(count))


def days(lang: Language, count: float) -> str:
    return lang.plural("{count} day", "{count} days", max(1, round(count)))


def type_name(lang: Language, asset_type: str) -> str:
    return lang.text("all equipment") if asset_type == UNTYPED else asset_type


def names(lang: Language, items: Sequence[str]) -> str:
    listed = ", ".join(items[:_MOST_NAMES])
    if len(items) <= _MOST_NAMES:
        return listed
    return lang.text("{names} and {count} more", names=listed, count=lang.whole(len(items) - _MOST_NAMES))


def _worth(lang: Language, saving: Saving | None) -> list[str]:
    if saving is None:
        return []
    figures = span(lang, saving.value, saving.lo, saving.hi)
    if saving.measure == "money":
        return [lang.text("That would save about {value} a year ({lo} to {hi}).", **figures)]
    if saving.measure == "downtime_h":
        return [lang.text("That would save about {value} h of downtime a year ({lo} to {hi}).", **figures)]
    return [lang.text("That would cut the failures in a year by about {value} ({lo} to {hi}).", **figures)]
