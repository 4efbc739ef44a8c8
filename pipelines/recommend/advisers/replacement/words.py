"""How advice on replacement reads."""

from collections.abc import Mapping, Sequence
from typing import Any

from connectors.notes import N_
from dashboards.language import Language
from pipelines.exposure.records import UNASSIGNED, UNTYPED
from pipelines.recommend.advice import Saving
from pipelines.recommend.mandatory import CHECK_FIRST
from pipelines.recommend.rounding import round_amount

Row = Mapping[str, Any]
_MOST_NAMED = 10
_TITLES = {
    "start": N_("Replace {part} after every {age} of use."),
    "shorten": N_("Replace {part} after {age} of use, instead of about {present}."),
    "lengthen": N_("Let {part} run for {age} before replacement, instead of about {present}."),
    "stop": N_("Stop replacing {part} every {present}, and replace it when it fails."),
}
_RATIOS = {
    "money": N_("A failure costs {ratio} times as much as a planned change."),
    "downtime_h": N_(
        "A failure takes {ratio} times the downtime of a planned change; no money costs are known."
    ),
}
_SAVINGS = {
    "money": N_("Saves about {value} a year ({lo} to {hi})."),
    "downtime_h": N_("Cuts downtime by about {value} h a year ({lo} to {hi})."),
    "failures": N_("Failures avoided in a year: about {value} ({lo} to {hi})."),
}


def title(lang: Language, row: Row) -> str:
    present = _use(lang, row, round_amount(row["present_at"] or 0))
    return lang.text(
        _TITLES[row["move"]], part=_part(lang, row), age=_use(lang, row, row["rounded"]), present=present
    )


def reason(lang: Language, row: Row, saving: Saving | None, overdue: int) -> str:
    said = [title(lang, row), _why(lang, row)]
    if row["priced"]:
        ratio = lang.number(round_amount(row["failure_cost"] / row["planned_cost"]))
        said.append(lang.text(_RATIOS[row["measure"]], ratio=ratio))
    elif row["move"] == "start":
        said.append(
            lang.text(
                "This pays only if a failure costs over {ratio} times as much as a planned change; give both "
                "costs in the parts list to get the best age.",
                ratio=lang.number(round_amount(row["break_even"])),
            )
        )
    if saving is not None:
        value, lo, hi = (lang.number(round_amount(one)) for one in (saving.value, saving.lo, saving.hi))
        said.append(lang.text(_SAVINGS[saving.measure], value=value, lo=lo, hi=hi))
    elif row["priced"] and row["move"] == "start":
        share = lang.percent(1 - row["rounded_rate"] / row["failing_rate"], 0)
        said.append(lang.text("That is about {share} less than running to failure.", share=share))
    if overdue:
        said.append(_past(lang, overdue))
    if row["move"] == "lengthen" and row["ideal"] > row["reach"]:
        said.append(lang.text("Older parts have not been seen, so review this step before going further."))
    if row["move"] in ("lengthen", "stop"):
        said.append(lang.text(CHECK_FIRST))
    return " ".join(said)


def overdue_title(lang: Language, row: Row, assets: Sequence[str]) -> str:
    return lang.plural(
        "Replace {part} now on {count} asset.",
        "Replace {part} now on {count} assets.",
        len(assets),
        part=_part(lang, row),
    )


def overdue_reason(lang: Language, row: Row, assets: Sequence[str]) -> str:
    named = ", ".join(assets[:_MOST_NAMED]) + (", …" if len(assets) > _MOST_NAMED else "")
    past = lang.text(
        "Past the advised {age}, oldest first: {assets}.", age=_use(lang, row, row["rounded"]), assets=named
    )
    counted = lang.text("The saving is counted under the advice to replace at that age.")
    return " ".join([overdue_title(lang, row, assets), past, _why(lang, row), counted])


def _past(lang: Language, count: int) -> str:
    return lang.plural(
        "{count} asset is already past that age.", "{count} assets are already past that age.", count
    )


def _why(lang: Language, row: Row) -> str:
    record = lang.plural("{count} failure", "{count} failures", round(row["failures"]))
    if row["assets"]:
        record = lang.plural(
            "{failures} on {count} asset", "{failures} on {count} assets", row["assets"], failures=record
        )
    if row["move"] == "lengthen":
        return lang.text(
            "It is being replaced too early: it seldom fails by that age ({record}).", record=record
        )
    if row["move"] != "stop":
        return lang.text("It wears out ({record}).", record=record)
    if row["shape_hi"] <= 1:
        return lang.text(
            "It does not wear out, so a new one is no safer than an old one ({record}).", record=record
        )
    return lang.text(
        "Even the fastest wear that the records allow would not repay this work ({record}).", record=record
    )


def _part(lang: Language, row: Row) -> str:
    kind, part = row["asset_type"], row["component"]
    if part in (None, UNASSIGNED):
        return lang.text("the whole item") if kind == UNTYPED else lang.text("the whole “{kind}”", kind=kind)
    return (
        lang.text("“{part}”", part=part)
        if kind == UNTYPED
        else lang.text("“{part}” on “{kind}”", part=part, kind=kind)
    )


def _use(lang: Language, row: Row, value: float) -> str:
    return f"{lang.number(value)} {lang.unit(row['unit'])}"
