"""`improve_data`: gaps in the records that block a conclusion worth having. At most one of each kind."""

from collections.abc import Callable, Sequence

import polars as pl

from connectors.notes import N_
from dashboards.language import Language
from pipelines.exposure.log_end import LOG_ENDED
from pipelines.exposure.records import UNASSIGNED
from pipelines.recommend.advice import Advice, Counsel, in_each_language
from pipelines.recommend.facts import Facts

# With fewer failures, mending the gap would show little yet.
_LEAST_FAILURES = 30
# Above this mean an asset that never failed is rare, so a register would hardly move the MTBF.
_FEW_FAILURES_EACH = 3
_LEAST_ASSETS = 5
_NAMES_SHOWN = 3


def improve_data(facts: Facts) -> Counsel:
    found = (gap(facts) for gap in (_costs, _durations, _components, _register, _ended, _service))
    return Counsel([advice for advice in found if advice])


def _costs(facts: Facts) -> Advice | None:
    if (policies := facts.tables.get("policies")) is None or "break_even_ratio" not in policies.columns:
        return None
    key = ["asset_type", "component"]
    wearing = facts["life_fits"].filter(pl.col("shape_lo") > 1, "renewed", distribution="weibull")
    unpriced = policies.filter("selected", pl.col("break_even_ratio") > 0, pl.col("measure") != "money")
    parts = wearing.join(unpriced, on=key, how="semi", nulls_equal=True)
    names = [
        ", ".join(name for name in part if name not in (None, "all", UNASSIGNED))
        for part in parts.sort(-pl.col("failures"), *key).select(key).iter_rows()
    ]
    if not any(names):
        return None
    return _gap(
        "costs",
        N_("Give the costs of the parts that wear out."),
        lambda lang: lang.text(
            "Without them, planned replacement cannot be priced for: {names}. "
            "Put planned_cost and failure_cost in the parts table.",
            names=_some(lang, list(filter(None, names)), "; "),
        ),
    )


def _durations(facts: Facts) -> Advice | None:
    failures = facts["counted_events"].filter(kind="failure")
    unknown = failures["duration_h"].null_count()
    blocked = facts["indicators"].filter(pl.col("availability").is_null(), level="fleet")
    if len(failures) < _LEAST_FAILURES or not unknown or blocked.is_empty():
        return None
    return _gap(
        "durations",
        N_("Record when each repair ends."),
        lambda lang: lang.text(
            "Failures with no duration: {unknown} of {failures}. "
            "Without it, availability and the downtime that an action saves cannot be told.",
            unknown=lang.whole(unknown),
            failures=lang.whole(len(failures)),
        ),
    )


def _components(facts: Facts) -> Advice | None:
    failures = facts["counted_events"].filter(kind="failure")
    unnamed = len(failures.filter(component=UNASSIGNED))
    if unnamed < max(_LEAST_FAILURES, len(failures) / 2):
        return None
    return _gap(
        "components",
        N_("Record which component failed."),
        lambda lang: lang.text(
            "Failures that name none: {unnamed} of {failures}. Without it, worn parts and the spares to hold "
            "cannot be found. Add a column, or keywords under [components] in fieldrel.toml.",
            unnamed=lang.whole(unnamed),
            failures=lang.whole(len(failures)),
        ),
    )


def _register(facts: Facts) -> Advice | None:
    assets, failures = len(facts["asset_windows"]), len(facts["counted_events"].filter(kind="failure"))
    if len(facts["assets"]) or facts.settings.fleet_size or assets < _LEAST_ASSETS:
        return None
    if not _LEAST_FAILURES <= failures < _FEW_FAILURES_EACH * assets:
        return None
    return _gap(
        "register",
        N_("Add the equipment register."),
        lambda lang: lang.text(
            "Failures are rare (a mean of {each} an asset), so some assets have probably never failed and "
            "are missing, which understates the MTBF. Give the register, or fleet_size in fieldrel.toml.",
            each=lang.number(failures / assets),
        ),
    )


def _ended(facts: Facts) -> Advice | None:
    if (end := facts.log_end) is None:
        return None
    return _gap(
        "log_ended",
        N_("Bring the log up to date."),
        lambda lang: lang.text(LOG_ENDED, assets=_some(lang, end.assets, ", "), day=end.day.isoformat()),
    )


def _service(facts: Facts) -> Advice | None:
    withdrawn = facts["asset_windows"].filter(~facts.advised, end_basis="last_record")
    silent = withdrawn["asset_id"].sort().to_list()
    if not silent:
        return None
    return _gap(
        "out_of_service",
        N_("Confirm which assets are out of service."),
        lambda lang: lang.text(
            "The records of these stopped long ago, so they get no forecast and no advice: {names}. "
            "Give each a retired_on date, or set in_service = true in fieldrel.toml.",
            names=_some(lang, silent, ", "),
        ),
    )


def _gap(subject: str, title: str, why: Callable[[Language], str]) -> Advice:
    return Advice(
        "improve_data",
        in_each_language(lambda lang: lang.text(title)),
        in_each_language(lambda lang: f"{lang.text(title)} {why(lang)}"),
        "strong",
        subject=subject,
    )


def _some(lang: Language, names: Sequence[str], separator: str) -> str:
    shown, more = separator.join(names[:_NAMES_SHOWN]), len(names) - _NAMES_SHOWN
    return lang.text("{names} and {more} more", names=shown, more=lang.whole(more)) if more > 0 else shown
