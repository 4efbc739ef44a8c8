"""Advice from a log that ended long ago: what its history supports, on a condition and with no dates."""

from collections.abc import Sequence
from dataclasses import replace

import polars as pl

from connectors.notes import N_
from dashboards.language import Language
from pipelines.exposure.log_end import LogEnd, find_log_end
from pipelines.recommend.advice import Advice, Words, in_each_language
from pipelines.recommend.facts import Facts

_NEED_TODAYS_AGES = ("replace_now", "order_spares")
_HOLD_ANYWAY = ("improve_data", "below_requirement", "act_before_limit")
_IF_ONE = N_("If it is still in service, {advice}")
_IF_MANY = N_("If they are still in service, {advice}")


def log_end(windows: pl.DataFrame, timezone: str) -> LogEnd | None:
    if (windows["end_basis"] == "as_of").any():
        return None
    silent = windows.filter(end_basis="last_record")
    return find_log_end(silent["asset_id"], silent["watched_to"].dt.convert_time_zone(timezone).dt.date())


def conditional(advice: Sequence[Advice], facts: Facts) -> list[Advice]:
    if facts.log_end is None:
        return list(advice)
    types = set(facts["asset_windows"].filter(facts.advised)["asset_type"])
    return [
        _if_in_service(one) if one.asset_type in types and one.action not in _HOLD_ANYWAY else one
        for one in advice
        if one.action not in _NEED_TODAYS_AGES
    ]


def _if_in_service(advice: Advice) -> Advice:
    def opened(words: Words) -> Words:
        def say(lang: Language) -> str:
            text = words[lang.code]
            return lang.text(_IF_ONE if advice.asset_id else _IF_MANY, advice=text[0].lower() + text[1:])

        return in_each_language(say)

    return replace(advice, title=opened(advice.title), reason=opened(advice.reason), due_on=None, jobs=())
