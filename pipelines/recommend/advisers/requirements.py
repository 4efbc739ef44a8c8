"""`below_requirement`: field MTBF or availability against the targets in the settings."""

from collections.abc import Iterator
from typing import Any

import polars as pl

from connectors.notes import N_, Note
from dashboards.language import Language
from estimators.flow.requirement import availability_tails, mtbf_tails
from pipelines.recommend.advice import Advice, Counsel, in_each_language
from pipelines.recommend.facts import Facts
from pipelines.settings.requirements import Requirement

_NAMES = ("asset_type", "component", "asset_id")
_STRONG = 0.01
_NO_SERIES = N_("Requirement {number} names {names}, which the records do not have, so it was not checked.")
_NO_AVAILABILITY = N_("Requirement {number} sets an availability, but too few repair durations are known.")
Row = dict[str, Any]


def below_requirement(facts: Facts) -> Counsel:
    checks: dict[tuple[object, ...], Row] = {}
    notes = []
    for number, requirement in enumerate(facts.settings.requirement, 1):
        found = _series(facts["indicators"], requirement)
        if not found:
            names = ", ".join(f'"{name}"' for key in _NAMES if (name := getattr(requirement, key))) or "fleet"
            notes.append(
                Note("requirement_unmatched", "warning", _NO_SERIES, {"number": number, "names": names})
            )
        if requirement.availability and any(series["availability"] is None for series in found):
            notes.append(Note("requirement_unchecked", "warning", _NO_AVAILABILITY, {"number": number}))
        for series in found:
            for check in _checks(facts, series, requirement):
                checks[(*(check[key] for key in _NAMES), check["indicator"])] = check
    advice = [_advice(check) for check in checks.values() if check["verdict"] == "below"]
    rows = pl.DataFrame(list(checks.values()), infer_schema_length=None)
    return Counsel(advice, {"requirement_checks": rows.fill_nan(None)} if checks else {}, notes)


def _series(indicators: pl.DataFrame, requirement: Requirement) -> list[Row]:
    named = {key: name for key in _NAMES if (name := getattr(requirement, key)) is not None}
    level = (
        {"asset_type": "type", "component": "component", "asset_id": "asset"}[[*named][-1]]
        if named
        else "fleet"
    )
    rows = indicators.filter(level=level)
    for key, name in named.items():
        exact = rows.filter(pl.col(key) == name)
        rows = exact if len(exact) else rows.filter(pl.col(key).str.to_lowercase() == name.strip().lower())
    return rows.sort(_NAMES).to_dicts()


def _checks(facts: Facts, series: Row, requirement: Requirement) -> Iterator[Row]:
    for indicator in ("mtbf", "availability"):
        if (target := getattr(requirement, indicator)) is None:
            continue
        if indicator == "mtbf":
            tails = mtbf_tails(series["failures"], series["exposure"], target)
        else:
            tails = availability_tails(
                series["failures"], series[indicator], target, _variation(facts, series)
            )
        below, above = float(tails.below), float(tails.above)
        verdict = (
            "below" if below <= requirement.alpha else "met" if above <= requirement.beta else "undecided"
        )
        yield {key: series[key] for key in ("level", *_NAMES, "unit", "failures")} | {
            "indicator": indicator,
            "target": target,
            "observed": series[indicator],
            "alpha": requirement.alpha,
            "beta": requirement.beta,
            "p_below": below,
            "p_above": above,
            "verdict": verdict,
        }


def _variation(facts: Facts, series: Row) -> float:
    own = {key: series[key] for key in _NAMES if series[key] is not None}
    repairs = facts["counted_events"].filter(kind="failure", **own)
    return float(repairs.select(pl.std("duration_h") / pl.mean("duration_h")).item() or 1)


def _advice(check: Row) -> Advice:
    return Advice(
        "below_requirement",
        in_each_language(lambda lang: _title(lang, check)),
        in_each_language(lambda lang: f"{_title(lang, check)} {_why(lang, check)}"),
        "strong" if check["p_below"] <= _STRONG else "moderate",
        subject=check["indicator"],
        **{key: check[key] for key in _NAMES},
    )


def _title(lang: Language, check: Row) -> str:
    what = check["asset_id"] or ", ".join(filter(None, (check["asset_type"], check["component"])))
    what = what if what not in ("", "all") else lang.text("the whole fleet")
    if check["indicator"] == "mtbf":
        return lang.text("Find out why the MTBF is below its target: {what}.", what=what)
    return lang.text("Find out why availability is below its target: {what}.", what=what)


def _why(lang: Language, check: Row) -> str:
    def show(value: float) -> str:
        if check["indicator"] == "mtbf":
            return f"{lang.number(value)} {lang.unit(check['unit'])}"
        return lang.percent(value, 2 if check["target"] - check["observed"] > 0.001 else 4)

    return lang.text(
        "The records show {observed} against the {target} required (failures: {failures}). "
        "The risk that this is only bad luck is within the {alpha} allowed.",
        observed=show(check["observed"] or 0),
        target=show(check["target"]),
        failures=lang.whole(check["failures"]),
        alpha=lang.number(100 * check["alpha"]) + "%",
    )
